import io

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.api.review.office import INTACT, ok, plucker
from tests.support.browser import assert_accessible
from tests.support.field import FieldApp
from tests.support.server import wait_for


def downloaded(desk):
    with desk.page.expect_download() as download:
        desk.page.locator(".desk-signoff").get_by_role("button", name="检验报告").click()
    return download.value.path().read_bytes()


def test_submit_return_correct_offline_approve_late_op_and_amend(browsers, demo, desk, begin):
    trial = begin(plucker() | {INTACT: "8.0"}).id
    phone = browsers.phone(demo, "tester1")
    field, page = FieldApp(phone.page), desk.page
    field.wait_for_forms()
    field.overview(trial)
    field.submit(anyway=True)

    desk.open(trial).expect_verdict("fail")
    page.locator('[data-item="A2/m1"]').click()
    desk.dialog.locator(f'[data-path="{INTACT}"]').click()
    desk.step("对此数据写意见", "小数点是否错位？")
    desk.close_dialog()
    desk.step("对此项目写意见", "完整率偏低，请复核")
    desk.close_dialog()
    desk.step("退回（2 条意见）")
    desk.expect_state("已退回")

    field.sync()
    phone.wait_offline_ready()
    demo.stop()
    try:
        phone.page.reload()
        field.overview(trial)
        expect(phone.page.get_by_text("完整率偏低，请复核")).to_be_visible()
        phone.page.get_by_text("小数点是否错位？").click()
        field.expect_at(INTACT)
        field.enter(INTACT, "80.0", reason="重新测量")
    finally:
        demo.start()
    field.submit()

    desk.open(trial).expect_verdict("pass")
    expect(desk.panel("退回后的改动").locator("tbody td")).to_contain_text(["8.0 g", "80.0 g", "重新测量"])
    phone.context.set_offline(True)
    field.enter("m1/sample/1/2/intact_g", "60.0", reason="重新测量")
    desk.review_and_approve()
    number, original = page.locator(".desk-signoff h2").inner_text(), downloaded(desk)

    phone.context.set_offline(False)
    field.wait_synced()
    expect(phone.page.get_by_text(f"报告 {number} 已批准")).to_be_visible()
    desk.open(trial).expect_verdict("pass")
    held = desk.panel("批准后到达的数据")
    expect(held.locator("tbody td")).to_contain_text(["80.0 g", "60.0 g", "试验员甲", "待处理"])
    expect(held).to_contain_text("若纳入：该批产品判定为不合格")
    assert downloaded(desk) == original
    assert_accessible(page)

    desk.step("发起更正", "复测后更正")
    desk.expect_verdict("fail")
    desk.review_and_approve()
    amended = page.locator(".desk-signoff h2").inner_text()
    text = "".join(sheet.extract_text() for sheet in PdfReader(io.BytesIO(downloaded(desk))).pages[:3])
    assert amended != number and amended in text and number in text
    desk.tab("报告与经过")
    expect(desk.panel("已签发的报告").locator("li")).to_contain_text(["现行有效", f"已被 {amended} 取代"])
    steps = ["批准", "审核通过", "发起更正", "批准", "审核通过", "提交", "退回", "提交"]
    expect(desk.panel("审核经过").locator(".badge")).to_have_text(steps)
    assert_accessible(page)


def test_a_reading_that_arrives_under_the_leads_pen_stops_the_approval(desk, begin):
    trial = begin(plucker()).review()
    desk.open(trial.id).page.get_by_role("button", name="批准并签发").click()
    trial.correct(INTACT, "81.0")
    confirm = desk.dialog.get_by_role("button", name="确认批准")
    confirm.click()
    expect(desk.dialog).to_contain_text("打开本页之后")
    expect(confirm).to_be_disabled()
    desk.close_dialog()
    desk.expect_state("待审核")
    expect(desk.panel("审核后的改动")).to_contain_text("81.0 g")


def test_a_step_lasts_until_the_page_shows_it_so_that_the_next_is_not_taken_on_the_old_page(desk, begin):
    trial = begin(plucker())
    trial.submit()
    page, held = desk.open(trial.id).page, []
    page.route("**/desk", lambda route: held.append(route))
    page.get_by_role("button", name="审核通过").click()
    desk.dialog.locator("[type=submit]").click()
    wait_for(lambda: page.evaluate("true") and held, "the page to be asked for")
    assert page.get_by_role("dialog").count() == 1
    held[0].continue_()
    page.unroute("**/desk")
    expect(page.get_by_role("dialog")).to_have_count(0)
    desk.step("批准并签发")
    desk.expect_state("已批准")


def test_a_lead_is_told_why_they_cannot_sign_and_may_cancel_a_trial(desk, begin):
    trial = begin({"setup/model": "SYN"}, by="lead1")
    ok(trial.post("submit"))
    page = desk.open(trial.id).page
    expect(page.get_by_role("button", name="审核通过")).to_be_disabled()
    expect(page.locator(".desk-signoff")).to_contain_text("你记录过本试验的数据")
    desk.step("作废", "练习用")
    desk.expect_state("已作废")
    desk.step("恢复", "还要用")
    desk.expect_state("待审核")
