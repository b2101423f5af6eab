"""Inspections of chosen items, waivers, and set-ups that are copied."""

from playwright.sync_api import expect

from tianjian.standards import standard


def evaluation(app, office):
    app.sync()
    return office.client("fieldlead", "lead").get(f"/api/v1/trials/{app.trial}/evaluation").json()


def tables(app, scope):
    app.overview()
    app.page.locator(f'[data-scope="{scope}"]').click()
    expect(app.page.locator(f'section a[href*="/{scope}/"]').first).to_be_visible()
    return app.page.locator("section .list a").evaluate_all("all => all.map((a) => a.hash.split('/').pop())")


def test_a_commission_of_two_items_is_begun_offline_and_asks_for_nothing_else(app, phone, office):
    phone.context.set_offline(True)
    app.create("jbt10266", "1WG4.0-90", "commissioned", ["A9", "B29"])
    app.expect_at("setup/machines")
    for value in ("1", "微耕机", "合成农机厂"):
        app.answer(value)
    app.press("同生产单位")
    assert (app.settled(), app.readings()["setup/client"]) == ("", "合成农机厂")
    assert tables(app, "m1") == ["identity", "bench", "noise_site", "noise"]
    expect(app.page.locator('[data-scope="life"]')).to_have_count(0)

    wanted = (
        "m1/noise",
        "m1/mass_kg",
        "m1/serial",
        "m1/made_on",
        "setup/tows",
        "site/place",
        "site/date",
        "setup/power",
        "setup/rated",
    )
    example = standard("jbt10266").example()
    app.record(
        {
            path: value
            for path, value in example.items()
            if path.startswith(wanted) and path not in app.readings()
        }
    )
    app.leaving()
    expect(app.page.get_by_text("读数齐全")).to_be_visible()
    phone.context.set_offline(False)
    judged = evaluation(app, office)
    assert (judged["verdict"], judged["basis"]) == ("pass", "items")


def test_a_kind_picked_in_the_form_leads_to_its_items_which_can_be_changed(app):
    app.seed("jbt6281", {"setup/inspection": "supervision", "setup/machines": "1"})
    app.leaving()
    app.page.get_by_role("link", name="还没有选检验项目").tap()
    for name, count in (("A2 ", 1), ("B4 ", 2), ("A2 ", 1)):
        app.page.get_by_role("checkbox", name=name).tap()
        expect(app.pad).to_contain_text(f"已选 {count} 项")
    shown = tables(app, "m1")
    assert "noise" in shown
    assert "sample" not in shown


def test_a_new_trial_copies_a_set_up_but_not_its_sampling_or_agreed_limits(app):
    example = standard("jbt6281").example()
    earlier = app.seed("jbt6281", example | {"setup/limit/noise_high": "99"})
    app.visit("/new")
    app.page.locator('input[value="jbt6281"]').check()
    app.page.get_by_label("沿用以前试验").select_option(earlier)
    expect(app.page.get_by_label("型号", exact=True)).to_have_value(example["setup/model"])
    app.press("复检")
    app.page.get_by_role("checkbox", name="B4 ").tap()
    app.press("开始记录")
    app.expect_at("setup/retest_of")
    app.overview(app.page.url.split("/")[-3])
    keys = ["machines", "model", "product", "maker", "client", "type", "power", "cut_width_cm"]
    kept = {path: example[path] for path in (f"setup/{key}" for key in keys)}
    copy = app.readings()
    assert (kept | {"setup/inspection": "retest", "setup/item/B4": "yes"}).items() <= copy.items()
    assert not [path for path in copy if "sampl" in path or "limit/" in path or not path.startswith("setup/")]


def test_a_cells_or_a_tables_requirements_are_waived_with_a_reason(app, office):
    app.seed("jbt14649", {"setup/inspection": "type", "setup/machines": "2"})
    app.go("m1/fit/heel_mm")
    app.press("不适用或未检…")
    expect(app.dialog.get_by_role("checkbox", checked=True)).to_have_count(1)
    app.press("不适用")
    expect(app.dialog.get_by_role("button", name="保存")).to_be_disabled()
    app.dialog.get_by_label("每台样机都如此").check()
    app.dialog.get_by_label("理由").fill("没有铲尾")
    app.press("保存")
    app.expect_at("m1/fit/ridger_mm")
    expect(app.cell("m1/fit/heel_mm")).to_have_attribute("data-state", "waived")

    app.go("m1/hilling/1/1/mm")
    app.press("不适用或未检…")
    app.press("未检")
    app.dialog.get_by_label("理由").fill("下雨")
    app.press("保存")
    expect(app.page.locator(".entry-work")).to_contain_text("未检：下雨")
    marks = {(each["machine"], each["mark"], each["reason"]) for each in evaluation(app, office)["waivers"]}
    assert marks == {("m1", "not_tested", "下雨"), *((m, "not_applicable", "没有铲尾") for m in ("m1", "m2"))}
    app.overview()
    expect(app.page.get_by_role("link", name="培土厚度").last).to_contain_text("不适用或未检")
    app.open_table("m1", "hilling")
    app.press("取消，照常检验")
    expect(app.cell("m1/hilling/1/1/mm")).to_have_attribute("data-state", "empty")


def test_not_applicable_on_an_unconditional_line_says_what_follows(app):
    path = "m1/safety/4.2.3"
    app.seed("jbt10266")
    app.go(path)
    app.answer("na")
    expect(app.dialog).to_contain_text("须经负责人认可。没有这个装置，就是不符合。")
    app.press("没有装，记为不符合")
    expect(app.dialog).to_contain_text("应附说明和照片")
    assert app.readings() == {path: "fail"}
