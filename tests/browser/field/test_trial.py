"""A trial from its beginning to its approval, as the phone shows it."""

from playwright.sync_api import expect

from tests.support.field import FieldApp
from tianjian.standards import standard


def test_a_model_code_fills_the_set_up_and_a_mismatch_is_pointed_out(app):
    app.create("jbt8401-2", "1GSMQN-150（3）（2）")
    implied = {"functions": "smq", "drive": "centre", "work_width_cm": "150", "shanks": "3", "ridges": "2"}
    assert {f"setup/{key}": value for key, value in implied.items()}.items() <= app.readings().items()
    app.enter("setup/shanks", "4")
    expect(app.feedback).to_contain_text("与型号不符")


def test_a_colleague_finds_the_trial_on_the_server_and_a_mistyped_code_is_refused(app, browsers, office):
    trial = app.create("jbt6281", "4CS-123Z")
    code = app.code()
    app.wait_synced()
    colleague = FieldApp(browsers.phone(office, "joiner").page)
    colleague.wait_for_forms()
    colleague.page.get_by_role("link", name="加入试验").tap()
    colleague.page.get_by_label("试验码").fill(code[:-1] + str((int(code[-1]) + 1) % 10))
    expect(colleague.page.get_by_role("alert")).to_contain_text("试验码不对")
    colleague.page.get_by_role("searchbox").fill("4cs-123z")
    colleague.page.get_by_role("button", name="4CS-123Z").tap()
    expect(colleague.page.locator(".field-code")).to_have_text(code)
    assert trial in colleague.page.url


def test_offline_the_list_says_what_to_repeat_and_what_is_missing_and_leads_there(app, phone):
    readings = standard("jbt10266").example()
    readings = {path: value for path, value in readings.items() if not path.startswith("site/moisture/")}
    readings |= {f"site/moisture/{point}/{layer}/pct": "31" for point in range(1, 6) for layer in (1, 2)}
    readings |= {f"m1/noise/left/{n}/db": value for n, value in enumerate(("80", "84.5", "81"), 1)}
    readings |= {"m2/noise/background_db": "79", "m1/clods/2/total_kg": "30", "m1/clods/2/fine_kg": "31"}
    for station, side in ((station, side) for station in (10, 11) for side in ("left", "right")):
        readings.pop(f"m2/depth/3/{station}/{side}_cm", None)
    readings["m1/stray/x"] = "7"
    phone.context.set_offline(True)
    app.seed("jbt10266", readings)
    app.go("m1/heat/gearbox_c")
    app.answer("1.2.3")
    app.leaving()
    repeat = app.page.get_by_role("region", name="需要重测或条件不符").get_by_role("link")
    found = ["土壤绝对含水率", "31 > 30", "80, 84.5, 81", "− 79 ="]
    expect(repeat).to_contain_text(found)
    expect(repeat).to_have_count(len(found))
    expect(app.page.get_by_role("link", name="已输入“1.2.3”，尚未保存")).to_be_visible()
    expect(app.page.get_by_role("region", name="不属于任何表格")).to_contain_text("m1/stray/x")
    missing = app.page.get_by_role("region", name="还缺").get_by_role("link")
    expect(missing).to_contain_text("测点数为 9，应不少于 10")
    missing.tap()
    app.expect_at("m2/depth/3/10/left_cm")
    app.answer("12", taps=True)
    app.answer("12", taps=True)
    app.press("返回")
    expect(repeat).to_have_count(len(found))
    expect(missing).to_have_count(0)
    app.press("提交审核")
    app.press("仍然提交")
    expect(app.page.get_by_role("alert")).to_contain_text("暂时不能提交")


def test_the_leaving_check_leads_with_todays_work_and_this_field_and_folds_the_rest(app):
    setup = {path: value for path, value in standard("jbt10266").example().items() if path[:5] == "setup"}
    app.seed("jbt10266", setup | {"m1/bench/mass_kg": "90"})
    app.later(24 * 60)
    app.enter("m1/depth/1/1/left_cm", "12")
    app.leaving()
    expect(app.page.get_by_role("region", name="今天在记").get_by_role("link")).to_contain_text(["耕深"])
    here = app.page.get_by_role("region", name="还要在这块地里测").get_by_role("link")
    expect(here).to_contain_text(["土壤绝对含水率", "1 号样机", "2 号样机"])
    assert app.page.locator("main .list").get_by_role("link").count() <= 5
    expect(app.page.get_by_role("link", name="班次记录")).to_have_count(0)
    app.page.get_by_text("张表可以离场后再记").tap()
    for name in ("班次记录", "1 号样机 · 质量"):
        expect(app.page.get_by_role("link", name=name)).to_be_visible()
    app.page.reload()


def test_submitted_returned_corrected_and_approved(app, office):
    path, lead = "m1/blades/gap_mm", office.client("fieldlead", "lead")
    url = f"/api/v1/trials/{app.seed('jbt6281', standard('jbt6281').example())}"
    app.submit()
    lead.post(f"{url}/return", json={"comments": [{"text": "请用塞尺复测", "path": path}]}).raise_for_status()
    app.sync()
    app.visit("/")
    app.page.get_by_role("link", name="已退回").tap()
    app.page.get_by_role("link", name="请用塞尺复测").tap()
    app.expect_at(path)
    expect(app.feedback).to_contain_text("退回意见：请用塞尺复测")
    app.submit()
    for step in ("review", "approve"):
        version = lead.get(f"{url}/desk").json()["version"]
        lead.post(f"{url}/{step}", json={"version": version}).raise_for_status()
    app.sync()
    app.open_table("m1", "blades")
    expect(app.page.get_by_text("不会改变已签发的报告")).to_be_visible()
    app.visit("/")
    expect(app.page.locator(f'a[href$="{app.trial}"]')).to_contain_text("已批准")


def test_a_cancelled_trial_says_so_and_still_keeps_a_reading(depth, office):
    depth.sync()
    url = f"/api/v1/trials/{depth.trial}/cancel"
    office.client("fieldlead", "lead").post(url, json={"reason": "练习"}).raise_for_status()
    depth.sync()
    expect(depth.page.get_by_text("负责人已作废本试验")).to_be_visible()
    depth.enter("m1/depth/1/1/left_cm", "12.4")


def test_a_reading_that_the_server_refuses_is_named_in_words_and_can_be_entered_again(browsers, office):
    phone = browsers.phone(office, "refused")
    app, path = FieldApp(phone.page), "m1/blades/gap_mm"

    def spoil(route):
        body = route.request.post_data_json
        for each in (op for trial in body["trials"] for op in trial["ops"]):
            each["at"] = "yesterday" if each["value"] == "0.11" else each["at"]
        route.continue_(post_data=body)

    app.seed("jbt6281")
    phone.context.route("**/api/v1/sync", spoil)
    app.enter(path, "0.11")
    app.overview()
    refused = app.page.get_by_role("link", name="服务器拒收了 0.11 mm")
    expect(refused).to_contain_text("1 号样机 · 刀片装配")
    refused.tap()
    app.expect_at(path)
    app.answer("0.12", taps=True)
    app.overview()
    expect(refused).to_have_count(0)


def test_back_closes_a_dialog_then_goes_up_and_keeps_what_was_typed(app):
    app.wait_for_forms()
    app.page.get_by_role("link", name="新建试验").tap()
    app.page.get_by_label("型号").fill("1WG4.0-90")
    app.press("开始记录")
    app.press("结束本表")
    app.press("下一张表：样机参数")
    app.cell("setup/gears").tap()
    app.tap_keys("3")
    app.press("附件")
    expect(app.dialog).to_be_visible()
    app.page.go_back()
    expect(app.dialog).to_have_count(0)
    app.expect_at("setup/gears")
    app.page.go_back()
    app.page.get_by_role("link", name="样机参数").last.tap()
    expect(app.cell("setup/gears")).to_have_attribute("data-state", "done")
    app.page.go_back()
    expect(app.page.get_by_role("heading", name="试验码")).to_be_visible()
    app.page.go_back()
    expect(app.page.get_by_role("heading", name="我的试验")).to_be_visible()
