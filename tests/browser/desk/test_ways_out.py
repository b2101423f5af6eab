import re

from playwright.sync_api import expect

from tests.api.review.office import INTACT, chosen, ok, plucker, without
from tests.support.browser import assert_accessible


def way(desk, cause, name):
    """Takes the way out that stands beside a cause."""
    desk.page.locator(".desk-obstacles li", has_text=cause).get_by_role(
        "button", name=name, exact=True
    ).click()


def test_an_untidy_trial_is_issued_by_the_buttons_beside_its_causes(desk, begin):
    odd = {"m1/run/1/leaf_kg": "900", "m2/run/1/leaf_kg": "950", "setup/maker": "示例厂\U000f0001"}
    waiver = {"what": "B4", "mark": "not_applicable", "reason": "电动机型"}
    readings = without(plucker(), "m1/noise/", "m2/noise/", "life/", "setup/client") | odd
    trial = begin(readings | {f"m2/waiver/B4/{key}": value for key, value in waiver.items()})
    trial.submit()
    page = desk.open(trial.id).page
    review = page.get_by_role("button", name="审核通过")
    page.get_by_role("button", name=re.compile("显示全部")).first.click()
    causes = desk.panel("影响结论的问题").locator("li")
    expect(causes.filter(has=page.locator(".desk-ways button"))).to_have_count(causes.count())
    assert_accessible(page)

    way(desk, "须经负责人认可", "不予认可")
    desk.confirm("实为汽油机")
    way(desk, "2 号样机 · 耳旁噪声：缺", "记为未检")
    assert_accessible(page)
    desk.confirm("声级计损坏")
    expect(desk.panel("审核时请留意")).to_contain_text(
        "认可未检2 号样机 · B4 噪声负责人甲 · 理由：声级计损坏"
    )
    way(desk, "1 号样机 · 耳旁噪声：缺", "就已检项目出具")
    desk.confirm("茶季已过")
    desk.expect_verdict("tested")
    expect(page.locator('[data-item="B4/m1"]')).to_contain_text("未检完")

    page.get_by_role("button", name="批量确认").click()
    desk.dialog.get_by_role("checkbox", name="950").uncheck()
    desk.confirm("已查称量单")
    expect(desk.panel("存疑数据").locator("li")).to_have_count(1)
    expect(review).to_be_disabled()
    way(desk, "950", "确认无误")
    desk.confirm("已查称量单")
    desk.step("审核通过")

    expect(page.get_by_role("button", name="批准并签发")).to_be_disabled()
    way(desk, "报告还缺少：委托单位", "补填")
    desk.dialog.get_by_label("委托单位").fill("示例合作社")
    assert_accessible(page)
    desk.confirm("依委托书")
    desk.step("审核通过")
    page.get_by_role("button", name="批准并签发").click()
    expect(desk.dialog).to_contain_text("U+F0001")
    desk.confirm()
    desk.expect_state("已批准")

    desk.step("撤回报告", "样品混淆")
    desk.expect_state("报告已撤回")
    desk.step("重新出具", "已核实样品")
    desk.expect_state("待审核")


def test_a_cause_goes_back_to_the_testers_with_its_cell(desk, begin):
    trial = begin(plucker() | {INTACT: None})
    page = desk.open(trial.id).page
    expect(page.locator(".desk-ways").first).to_contain_text("待试验员补录")
    desk.step("代为提交")
    desk.step("退回补录")
    desk.expect_state("已退回")
    [comment] = trial.on_phone()["board"]["comments"]
    assert comment["path"] == INTACT and comment["text"].startswith("请补录：")


def test_results_alone_are_shown_with_no_finding_and_the_commission_is_filled_in(desk, begin):
    trial = begin(chosen("A2", "B4", **{INTACT: "55.0", "setup/terms/findings": "no"}))
    page = desk.open(trial.id).page
    # (55 + 8 × 80) / 9, which would fail.
    expect(page.locator("[data-item]")).to_contain_text(["已测77.2 %", "已测"])
    expect(page.locator("[data-item]")).to_have_count(2)
    page.locator('[data-item="A2/m1"]').click()
    expect(desk.dialog.locator(".desk-facts dd")).to_have_text(["77.2 %"])
    expect(page.locator("main")).not_to_contain_text(re.compile("合格|整批|余量"))
    desk.close_dialog()

    page.get_by_role("button", name="委托信息").click()
    desk.dialog.get_by_label("收样日期").fill("2026.4.23")
    desk.dialog.get_by_role("button", name="添加分包项目").click()
    for box, text in zip(
        desk.dialog.locator("fieldset").last.get_by_role("textbox").all(), ("排放", "示例中心"), strict=True
    ):
        box.fill(text)
    desk.confirm("依委托书")
    readings = ok(trial.get("desk"))["readings"]
    assert readings["setup/commission/received_on"] == "2026-04-23"
    assert [value for path, value in readings.items() if "/subcontract/" in path] == ["排放", "示例中心"]
