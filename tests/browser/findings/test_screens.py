"""What a crew sees, with no network. JB/T 6281 allows this plucker 95 dB(A), and asks for 78 % intact."""

from playwright.sync_api import expect

from tests.api.reports.office import Office, ok
from tests.standards.trials import CANE, TEA, Trial
from tests.support.browser import assert_accessible, assert_touchable
from tests.support.field import FieldApp
from tests.support.findings import phone_with_engine

_DEAF_AS_FINDINGS_COME = """(route) => new Promise((seen) => {
  const there = () => document.querySelector("[aria-label=初判不合格或接近指标]");
  new MutationObserver(() => there() && seen(document.body.ariaDisabled))
    .observe(document, { subtree: true, childList: true });
  location.hash = route;
})"""


def test_a_crew_sees_a_failure_as_it_is_measured_and_again_before_leaving(browsers, server):
    office = Office(server)
    phone, app = phone_with_engine(browsers, server)
    page = phone.page
    readings = Trial(TEA, {"m1/noise/*/*/db": None, "m1/sample/**": None, "m2/noise/*/*/db": "94"})
    trial = office.trial(TEA, {"m2/safety/5.1.2": "fail"})
    del readings["m2/safety/5.1.2"]
    trial.write(readings, by=office.colleague)
    app.sync()
    assert page.evaluate("engine.started") == 0
    phone.wait_offline_ready()
    server.stop()
    page.reload()
    app.overview(trial.id)

    app.go("m1/noise/left/1/db")
    top = page.locator(".entry-work").bounding_box()["y"]
    expect(app.line("B4")).to_have_text("噪声≤ 95 dB(A)初判待定")
    for level in ("96", "97", "98", "90", "90", "90"):
        app.answer(level)
    expect(app.line("B4")).to_have_text("噪声97.0≤ 95 dB(A)初判不合格")
    assert page.locator(".entry-work").bounding_box()["y"] == top
    page.locator(".findings-card summary").click()
    expect(page.locator(".findings-card")).to_contain_text("(96 + 97 + 98) / 3 = 97")
    expect(page.locator("[data-provenance]")).to_contain_text("记录人：试验员甲、试验员乙")
    assert_accessible(page)

    app.go("m1/sample/1/1/total_g")
    app.answer("100")
    app.answer("55")
    expect(page.locator(".findings-ratio").first).to_have_text("55.0")
    expect(page.locator(".entry-running")).to_contain_text("芽叶完整率 55.0 %")
    expect(app.line("A2")).to_have_text("芽叶完整率≥ 78 %初判待定")

    app.overview()
    expect(page.locator(".list-row", has_text="初判不合格")).to_have_text(["耳旁噪声初判不合格"])

    app.leaving()
    lead = page.locator("main > *").first
    expect(lead.locator("h2")).to_have_text("初判不合格或接近指标 (3)")
    rows = lead.get_by_role("link")
    expect(rows).to_contain_text(["2 号样机", "97.0 dB(A)", "初判合格·临界94.0 dB(A)", "全部结果"])
    expect(lead).to_contain_text("结果不好不是重测的理由")
    assert_accessible(page)
    rows.first.click()
    app.expect_at("m2/safety/5.1.2")
    app.press("返回")
    rows.nth(1).click()
    app.expect_at("m1/noise/left/1/db")

    app.results()
    expect(page.locator("[data-class=A] td")).to_have_text(["1", "1", "6", "0 / 1"])
    expect(page.locator("[data-class=B] td").first).to_have_text("1")
    expect(page.locator("main")).not_to_contain_text("该批产品")
    noise = page.locator('[data-name="m1/B4"]')
    noise.locator("summary").click()
    noise.get_by_text("用到的读数").click()
    expect(noise).to_contain_text("97.000 > 95")
    expect(noise.locator("dd", has_text="98 dB(A)")).to_have_count(1)
    page.locator('[data-name="m1/A2"] > summary').click()
    expect(page.locator('[data-name="m1/A2"] .findings-problem').first).to_contain_text("采摘质量")
    assert_accessible(page)
    assert_touchable(page)

    # In a form of many requirements, the one in hand is among the two in view.
    app.seed(CANE, Trial(CANE, {"m1/fit/ridger_mm": None}))
    app.go("m1/fit/ridger_mm")
    expect(app.line("B17.ridger_mm")).to_have_attribute("data-state", "undetermined")
    app.answer("60")
    expect(app.line("B17.ridger_mm")).to_have_attribute("data-state", "fail")

    # A client who wants results alone gets no finding in the field either.
    app.seed(TEA, Trial(TEA, {"m1/noise/*/*/db": "99", "setup/terms/findings": "no"}).choosing("B4"))
    app.results()
    expect(page.locator(".findings-fold[data-name*='/']")).to_have_count(2)
    expect(page.locator('[data-name="m1/B4"]')).to_have_text("B4 噪声初算99.0 dB(A)")


def test_findings_cover_what_a_colleague_handed_over_and_end_with_the_trial(browsers, server, tmp_path):
    office, file = Office(server), tmp_path / "shared.tjx.txt"
    phone, app = phone_with_engine(browsers, server)
    other = browsers.phone(server, "tester2")
    for each in (phone, other):
        each.wait_offline_ready()
        each.page.route("**/api/**", lambda route: route.abort())
    theirs = FieldApp(other.page)
    trial = theirs.seed(TEA, Trial(TEA, {"m1/noise/left/*/db": "97", "m1/noise/right/*/db": None}))
    shown = other.goto(f"/exchange/{trial}/show")
    shown.get_by_role("button", name="改用文件").click()
    with shown.expect_download() as download:
        shown.get_by_role("link", name="下载到本机").click()
    download.value.save_as(file)
    other.close()

    # Sent to the office by mistake for a device file, it is refused with the way in.
    refused = server.cli("import", file, "--as", "lead1", check=False)
    assert refused.returncode and "打开收到的文件" in refused.stderr

    page = phone.goto("/exchange")
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="打开收到的文件").click()
    chooser.value.set_files(file)
    app.press("打开试验")
    app.overview(trial)
    app.go("m1/noise/right/1/db")
    expect(app.line("B4")).to_have_text("噪声≥97.0≤ 95 dB(A)初判不合格")
    for level in ("98", "99", "97"):
        app.answer(level)
    expect(app.line("B4")).to_have_text("噪声98.0≤ 95 dB(A)初判不合格")
    expect(page.locator("[data-provenance]")).to_contain_text("记录人：试验员甲、试验员乙")

    # The leaving check waits for the whole evaluation, which then moves its buttons.
    deaf = page.evaluate(_DEAF_AS_FINDINGS_COME, f"/trial/{trial}/leaving")
    assert deaf == "true"
    expect(page.get_by_role("link", name="98.0 dB(A)")).to_be_visible()
    app.go("m1/noise/right/1/db")
    expect(app.line("B4")).to_be_visible()

    page.unroute("**/api/**")
    app.sync()
    ok(office.lead.post(f"/api/v1/trials/{trial}/cancel", json={"reason": "委托方撤回"}))
    app.sync()
    expect(page.locator("[data-finding], .findings-card")).to_have_count(0)
    app.visit(f"/trial/{trial}/results")
    expect(page.locator("main")).to_contain_text("试验已结束，结论见实验室的判定")
