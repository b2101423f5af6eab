"""How the engine reaches a phone, is replaced, and is done without."""

import json
import re

from playwright.sync_api import expect

from tests.api.reports.office import Office
from tests.standards.test_fifth import FIFTH, as_package
from tests.standards.trials import TEA, Trial
from tests.support.browser import wait_until
from tests.support.findings import KEPT, FindingsApp, phone_with_engine, wait_for_engine, wait_for_image

ENGINE = re.compile("/assets/pyodide/|/api/v1/engine/")
SPOIL = """async (part) => {
  const cache = await caches.open("tianjian-engine");
  await cache.put((await cache.keys()).find(({ url }) => url.includes(part)), new Response("spoilt"));
}"""


def test_it_follows_the_app_and_the_lab_or_the_device_can_switch_it_off(browsers, server):
    office, asked = Office(server), []
    office.set(field_findings=False)
    phone = browsers.phone(server, engine=True)
    phone.context.on("request", lambda request: asked.append(request.url))
    page, trial = phone.sign_in("tester1"), office.trial()
    app = FindingsApp(page, trial.id, TEA)
    phone.wait_offline_ready()
    app.sync()
    expect(app.self_check()).to_contain_text("实验室对试验员关闭了初判")
    app.go("m1/noise/left/1/db")
    expect(page.locator("[class*=findings-]")).to_have_count(0)
    app.visit(f"/trial/{trial.id}/results")
    expect(page.locator("main")).to_contain_text("实验室没有为本机提供初判")
    assert not list(filter(ENGINE.search, asked))

    office.set(field_findings=True)
    app.sync()
    expect(page.locator("[data-class=B]")).to_be_visible()
    expect(app.self_check()).to_contain_text("已就绪")
    assert all(url.startswith((server.url, "blob:", "data:")) for url in asked)

    app.go("m1/noise/left/1/db")
    expect(app.line("B4")).to_be_visible()
    office.set(field_findings=False)
    app.sync()
    expect(page.locator("[data-finding], .findings-card")).to_have_count(0)

    phone.sign_in("lead1", "lead")
    expect(app.self_check()).to_contain_text("已就绪")
    app.press("在本机关闭初判")
    expect(page.get_by_role("dialog")).to_contain_text("要联网重新下载")
    app.press("取消")
    expect(app.self_check()).to_contain_text("已就绪")
    assert list(filter(ENGINE.search, page.evaluate(KEPT)))
    app.press("在本机关闭初判")
    app.press("关闭初判")
    wait_until(page, "caches.has('tianjian-engine').then((there) => !there)")


def test_new_rules_replace_it_whole_and_the_old_never_meet_the_new_forms(browsers, make_server, tmp_path):
    def upgrade(name, source):
        server.stop()
        server.env |= as_package(tmp_path / name, source=source)
        server.start()
        app.sync()

    source = (FIFTH / "__init__.py").read_text(encoding="utf-8")
    server = make_server(env=as_package(tmp_path / "first"))
    phone, app = phone_with_engine(browsers, server)
    page, fetched = phone.page, []
    trial = Office(server).trial("barrow", {"setup/machines": "1"})
    app.sync()
    old = app.results(trial.id)["evaluation"]["rules"]
    wait_for_image(page)
    before = set(page.evaluate(KEPT))

    page.on("request", lambda request: fetched.append(request.url))
    page.route("**/api/v1/engine/*", lambda route: route.fulfill(body="a Wi-Fi login page"))
    upgrade("second", source + "\n# A change that no form shows.\n")
    expect(page.locator("main")).to_contain_text("初判程序还没有下载到本机")
    expect(app.self_check()).to_contain_text("下载的文件不完整")
    assert not [url for url in fetched if "/pyodide/" in url]
    app.retry_after(lambda: page.unroute("**/api/v1/engine/*"))
    wait_for_engine(page)
    assert old != app.results()["evaluation"]["rules"] == trial.get("evaluation")["rules"]
    assert all("/api/" in url for url in before - set(page.evaluate(KEPT)))
    assert not [url for url in before & set(page.evaluate(KEPT)) if "/api/" in url]

    # An older app, in another window, takes new forms and knows of no engine.
    def as_before_the_engine(route):
        sent = route.request.post_data_json
        del sent["overview"]["engine"]
        route.continue_(post_data=json.dumps(sent))

    page.route("**/api/v1/sync", as_before_the_engine)
    upgrade("third", source.replace("Wheelbarrows", "Barrows") + "\nimport pydantic\n")
    expect(page.locator("main")).to_contain_text("实验室没有为本机提供初判")
    page.unroute("**/api/v1/sync")
    app.sync()

    # These rules need what a phone's Python lacks. The other standards do not mind.
    expect(page.locator(".findings-cause")).to_contain_text("pydantic")
    app.seed(TEA, Trial(TEA))
    assert app.results()["evaluation"]["verdict"] == "pass"


def test_entry_goes_on_while_it_is_damaged_and_it_mends_itself(browsers, server):
    phone, app = phone_with_engine(browsers, server)
    page = phone.page
    app.seed(TEA, Trial(TEA, {"m1/noise/*/*/db": None}))
    server.stop()
    page.evaluate(SPOIL, ".wasm")
    app.enter("m1/noise/left/1/db", "80")
    expect(page.locator(".findings-strip")).to_contain_text("记录不受影响")
    assert app.answer("81") == "m1/noise/left/3/db"
    expect(app.self_check()).to_contain_text("还没有下载")
    expect(page.get_by_text("本机可以离线记录")).to_be_visible()

    server.start()
    app.sync()
    expect(app.self_check()).to_contain_text("已就绪")

    # A phone that has too little memory loses the page at each start.
    wait_for_image(page)
    page.evaluate(SPOIL, "/image/")
    page.evaluate("localStorage['tianjian.engine.deaths'] = '3'")
    app.visit(f"/trial/{app.trial}/results")
    page.reload()
    expect(page.locator("main")).to_contain_text("本机现在没有初判")
    assert page.evaluate("engine.started") == 0
    app.press("重试")
    expect(page.locator("[data-class=B]")).to_be_visible()


ENDLESS = """
import sys
from dataclasses import replace

def endless(w):
    load = MEAN_LOAD.formula(w)
    while load == 200 and sys.platform == "emscripten":
        pass
    return load

LOAD_ITEM = limited("B1", replace(MEAN_LOAD, formula=endless), at_least("100"), "4.2")
RULES = replace(RULES, items=(RULES.items[0], LOAD_ITEM))
"""


def test_it_leaves_the_last_room_to_readings_and_is_ended_if_it_never_answers(
    browsers, make_server, tmp_path
):
    source = (FIFTH / "__init__.py").read_text(encoding="utf-8") + ENDLESS
    server = make_server(env=as_package(tmp_path / "site", source=source))
    phone = browsers.phone(server, engine=True)
    tools = phone.context.new_cdp_session(phone.page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": server.url, "quotaSize": 60e6})
    page = phone.sign_in("tester1")
    app = FindingsApp(page)
    phone.wait_offline_ready()
    expect(app.self_check()).to_contain_text("本机空间不多，留给读数和照片")
    expect(page.locator(".self-check", has_text="本机存储")).to_contain_text(re.compile("空间不多.*还可用"))
    assert page.evaluate(KEPT) == []
    app.retry_after(lambda: tools.send("Storage.overrideQuotaForOrigin", {"origin": server.url}))
    expect(app.self_check()).to_contain_text("已就绪")

    trial = Office(server).trial("barrow", {"setup/machines": "1", "m1/load/1/kg": "200"})
    app.sync()
    app.trial = trial.id
    app.visit(f"/trial/{trial.id}/m1/load")
    expect(app.line("B1")).to_be_visible()
    page.clock.install()
    app.answer("200")
    app.answer("200")
    expect(page.locator(".findings-strip")).to_have_attribute("aria-busy", "true")
    page.clock.run_for(61_000)
    expect(page.locator(".findings-cause")).to_have_text("The engine did not answer")
    expect(page.locator("[data-finding]")).to_have_count(0)

    app.cell("m1/load/3/kg").click()
    app.answer("110")
    app.press("重试")
    expect(app.line("B1")).to_contain_text("170.0")
