"""The lab's screens, and the page that a report's QR code opens."""

import pytest
from playwright.sync_api import expect

from tests.api.reports.cases import TEA, UNSAFE
from tests.api.reports.office import LAPSED, PROFILE, Office, ok, picture
from tests.api.reports.signers import PASSWORD, p12
from tests.support.browser import assert_accessible, wait_until
from tests.support.server import Server
from tianjian.api.store import last_numbers


@pytest.fixture(scope="module")
def office(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("lab") / "data") as server:
        yield Office(server)


def assert_sound(page):
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), "the page scrolls sideways"


def save(page):
    page.get_by_role("button", name="保存").click()


def saved(page):
    save(page)
    expect(page.get_by_text("已保存")).to_be_visible()
    assert_sound(page)


def test_an_admin_sets_the_lab_up(office, browsers):
    office.set(name="")
    page = browsers.desktop(office.server, "admin1", "admin").goto("/lab")
    expect(page.get_by_text("填写机构名称后才能签发报告")).to_be_visible()
    page.get_by_label("机构名称").fill("示例<i>检验站</i>")
    page.get_by_label("机构标志").set_input_files(
        {"name": "a.png", "mimeType": "image/png", "buffer": picture("green")}
    )
    wait_until(page, "document.querySelector('.lab-emblem')?.naturalWidth === 240")
    saved(page)

    page.get_by_role("link", name="报告编号").click()
    page.get_by_label("编号格式").fill("农检/{yr}")
    expect(page.get_by_text("花括号里只能写")).to_be_visible()
    page.get_by_label("编号格式").fill("农检/{serial:03}号")
    page.get_by_label("起始流水号").fill("５８")
    expect(page.get_by_text("下一份报告的编号：农检/058号")).to_be_visible()
    saved(page)

    page.get_by_role("link", name="签批与盖章").click()
    page.get_by_role("group", name="JB/T 6281").get_by_label("批准人乙").check()
    page.get_by_role("button", name="上传证书").click()
    page.get_by_label("证书文件").set_input_files({"name": "a.p12", "mimeType": "", "buffer": p12()})
    page.get_by_label("证书密码").fill(PASSWORD)
    page.get_by_label("证书密码").press("Enter")
    expect(page.get_by_text("由 示例检验站（合成） 颁发")).to_be_visible()
    expect(page.get_by_label("JB/T 10266—2013 微型耕耘机", exact=True)).to_be_checked()
    page.get_by_label("JB/T 6281 采茶机（草案）").check()
    saved(page)

    page.get_by_role("link", name="不确定度").click()
    page.get_by_text("JB/T 6281").click()
    page.get_by_role("group", name="漆膜厚度").get_by_label("U").fill("２。５")
    saved(page)

    page.get_by_role("link", name="方法确认").click()
    page.get_by_role("group", name="漆膜厚度的取值").get_by_label("平均值").check()
    saved(page)
    profile = ok(office.lead.get("/api/v1/lab"))["profile"]
    assert profile == PROFILE | {
        "name": "示例<i>检验站</i>",
        "report_pattern": "农检/{serial:03}号",
        "first_serial": 58,
        "first_serial_year": ok(office.lead.get("/api/v1/lab/numbers"))["year"],
        "approvers": {TEA: ["lead2"]},
        "mark_on": {TEA: True},
        "uncertainties": {TEA: {"film": {"value": "2.5", "relative": False, "k": "2"}}},
        "alternatives": ["film"],
    }

    page.get_by_role("link", name="变更记录").click()
    expect(page.get_by_text("（无） → 示例<i>检验站</i>")).to_be_visible()
    expect(page.get_by_text("（无） → 漆膜厚度的取值")).to_be_visible()
    expect(page.get_by_text("漆膜厚度 2.5 μm (k=2)")).to_be_visible()
    assert_sound(page)


def test_a_lead_confirms_a_method_and_states_the_last_number(office, browsers):
    office.reset()
    with office.server.store() as store, store.write() as conn:
        last_numbers.set_doubt(conn, in_doubt=True)
    page = browsers.phone(office.server, "lead1", "lead").goto("/lab/assumptions")
    method = page.get_by_role("group", name="漆膜厚度的取值")
    expect(method.get_by_label("平均值")).to_be_disabled()
    method.get_by_role("button", name="确认").click()
    expect(method).to_contain_text("已确认审核人甲")
    assert_sound(page)

    page.get_by_role("link", name="报告编号").click()
    expect(page.get_by_text("填写之前不能批准报告")).to_be_in_viewport()
    page.get_by_label("最后的流水号").fill("41")
    page.get_by_role("button", name="确认最后的编号").click()
    expect(page.get_by_text("已记录。下一份是")).to_contain_text("-0042")
    assert_sound(page)


def test_a_lead_keeps_the_register_on_a_phone(office, browsers):
    office.instrument(LAPSED, name="声级计", number="YQ-012", model="SYN-2", range="30～130 dB(A)")
    page = browsers.phone(office.server, "lead1", "lead").goto("/lab/profile")
    expect(page.get_by_label("机构名称")).to_be_disabled()
    page.get_by_role("link", name="仪器台账").click()
    page.get_by_role("button", name="登记仪器").click()
    form = page.get_by_role("dialog")
    form.get_by_label("名称").fill("钢卷尺")
    form.get_by_label("管理编号").fill("YQ-012")
    form.get_by_role("button", name="添加一次校准").click()
    form.get_by_label("校准日期").fill("2024-03-01")
    expect(form.get_by_label("有效期至")).to_have_value("2025-02-28")
    save(page)
    expect(form.get_by_text("管理编号 YQ-012 已属于“声级计”")).to_be_in_viewport()
    assert_sound(page)
    form.get_by_label("管理编号").fill("YQ-001")
    save(page)
    tape = page.get_by_role("button", name="钢卷尺")
    expect(tape).to_contain_text("已于 2025-02-28 到期")

    tape.click()
    form.get_by_role("button", name="添加一次校准").click()
    form.get_by_label("校准日期").last.fill("2025-03-01")
    form.get_by_label("有效期至").last.fill("2099-12-31")
    save(page)
    expect(tape).to_contain_text("有效至 2099-12-31")
    assert_sound(page)
    page.get_by_label("查找仪器").fill("syn-2")
    expect(tape).to_be_hidden()
    expect(page.get_by_role("button", name="声级计")).to_be_visible()


def test_a_client_checks_a_report_on_a_phone(office, browsers):
    def check(content):
        page.get_by_label("选择你收到的 PDF").set_input_files(
            {"name": "报告.pdf", "mimeType": "application/pdf", "buffer": content}
        )
        return page.get_by_role("status")

    office.reset()
    trial = office.trial(readings=UNSAFE)
    address, report = office.server.url + trial.issue()["verify_path"], trial.get("report.pdf")
    page = browsers.phone(office.server).page
    page.goto(address)
    expect(page.get_by_text("本报告现行有效")).to_be_visible()
    expect(check(report + b" ")).to_contain_text("不一致")
    expect(check(report)).to_contain_text("一致：这是报告")
    assert_sound(page)

    amendment = trial.amend({"setup/client": "另一委托单位"}, "委托单位有误")
    page.reload()
    expect(page.get_by_text(f"已作废：被报告 {amendment['number']} 代替")).to_be_visible()
    expect(check(report)).to_contain_text("已作废")
    assert_sound(page)
    page.goto(address[:-1])
    expect(page.get_by_role("heading", name="没有这份报告")).to_be_visible()
