"""Installing the app, knowing that it will work in the field, and being told where it will not."""

import io
import re

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable, wait_until
from tests.support.field import FieldApp
from tests.support.shell import expect_unsent, in_the_field, menu, newcomer, press, shoot, type_password
from tests.support.stores import op, sync
from tianjian.standards import standard_ids

#: Headless Chromium always says no, so the answer is ours. The app's asking is real.
PERSISTENCE = """{
  const storage = navigator.storage;
  storage.persist = async () => ((window.asked = true), (window.granted = !!window.willing));
  storage.persisted = async () => !!window.granted;
}"""
#: Headless Chromium has no home screen.
ON_HOME_SCREEN = """{
  const match = matchMedia;
  matchMedia = (query) => match(query.replace("display-mode: standalone", "display-mode: browser"));
}"""
WECHAT = "Mozilla/5.0 (Linux; Android 12; wv) AppleWebKit/537.36 Chrome/116.0 Mobile MicroMessenger/8.0.49"
IPHONE = (
    "Mozilla/5.0 (iPhone; CPU iPhone OS 16_3 like Mac OS X) AppleWebKit/605.1.15 Version/16.3 Safari/604.1"
)
LACKS = {
    "no service worker": "Navigator.prototype.serviceWorker",
    "chrome 102": "AbortSignal.timeout",
    "ios 16.3": "CSS.registerProperty",
}


def finding(page, check):
    return page.locator(".self-check").filter(has=page.get_by_text(check, exact=True)).locator(".badge")


def test_chromium_finds_the_app_installable_and_its_icons_are_as_stated(shared_server, browsers):
    phone = browsers.phone(shared_server, persistent=True)
    page = phone.goto()
    phone.wait_offline_ready()
    devtools = phone.context.new_cdp_session(page)
    assert devtools.send("Page.getAppManifest")["errors"] == []
    assert devtools.send("Page.getInstallabilityErrors") == {"installabilityErrors": []}

    client = shared_server.client()
    manifest = client.get("/manifest.webmanifest").json()
    assert (manifest["name"], manifest["display"]) == ("田检", "standalone")
    assert "maskable" in [icon.get("purpose") for icon in manifest["icons"]]
    for icon in manifest["icons"]:
        assert "{}x{}".format(*Image.open(io.BytesIO(client.get(icon["src"]).content)).size) == icon["sizes"]


def test_after_one_sync_every_form_and_open_trial_is_there_offline(shared_server, browsers):
    name, trial = newcomer(shared_server), "7c1d5a52-0b0e-4d53-9d0c-3f3a6f1f5e11"
    sync(shared_server.client(name), trial, [op(shoot(1), "6.50")])
    phone = browsers.phone(shared_server, name)
    page, app = phone.page, FieldApp(phone.page)
    wait_until(page, "tianjianStore.status.value.lastSync")
    phone.wait_offline_ready()
    phone.context.set_offline(True)

    page.goto(f"{shared_server.url}/?from=scanner")
    app.overview(trial)
    app.go(shoot(1))
    expect(app.cell(shoot(1))).to_contain_text("6.50")
    for standard_id in standard_ids():
        app.create(standard_id)


def test_the_self_check_tells_a_ready_phone_from_one_that_is_not(shared_server, browsers):
    phone = browsers.phone(shared_server)
    phone.context.add_init_script(PERSISTENCE)
    page = phone.goto("/device")
    expect(page.get_by_text("本机还不能下田")).to_be_visible()
    expect(finding(page, "记录表")).to_have_text("还没有")
    expect(page.get_by_text("还没有同步过")).to_be_visible()

    phone.sign_in(newcomer(shared_server))
    wait_until(page, "window.asked")
    in_the_field(phone).enter(shoot(1), "6.1")
    menu(page, "本机自检")
    expect(page.get_by_text("本机可以离线记录")).to_be_visible()
    expect(finding(page, "离线启动")).to_have_text("已就绪")
    expect(page.get_by_text(re.compile(r"已用 [\d.]+ MB，还可用"))).to_be_visible()
    expect(finding(page, "持久存储")).to_have_text("未获准")
    page.evaluate("window.willing = true")
    press(page, "再次申请")
    expect(finding(page, "持久存储")).to_have_text("已获准")
    expect(page.get_by_role("heading", name="1 条读数还不在服务器上")).to_be_visible()
    expect(page.get_by_text(re.compile(r"上次同步：\d{4}-\d\d-\d\d \d\d:\d\d"))).to_be_visible()
    page.evaluate("scrollTo(0, document.body.scrollHeight)")
    assert page.evaluate("scrollY") > 100
    expect_unsent(page, 1)


def test_storage_is_doubted_until_it_has_outlasted_the_browser(shared_server, browsers):
    phone = browsers.phone(shared_server, persistent=True)
    type_password(phone.goto(), newcomer(shared_server))
    expect(phone.page.get_by_role("status").filter(has_text="无痕模式会全部清除")).to_be_visible()
    phone.wait_offline_ready()
    # Private mode would come through these too.
    phone.page.reload()
    phone.leave()
    phone.page = phone.context.new_page()
    expect(finding(phone.goto("/device"), "关闭后保留")).to_have_text("未确认")
    expect(phone.page.get_by_text("还不能确定读数存得住")).to_be_visible()

    phone.close()
    expect(finding(phone.reopen("/device"), "关闭后保留")).to_have_text("已确认")
    expect(phone.page.get_by_text("本机可以离线记录")).to_be_visible()


def test_an_installed_app_is_not_doubted(shared_server, browsers):
    phone = browsers.phone(shared_server)
    phone.context.add_init_script(ON_HOME_SCREEN)
    expect(finding(phone.goto("/device"), "关闭后保留")).to_have_text("已确认")


def test_an_emptied_cache_is_noticed_and_filled_again(shared_server, browsers):
    phone = browsers.phone(shared_server, newcomer(shared_server))
    page = phone.page
    phone.wait_offline_ready()
    phone.context.set_offline(True)
    page.evaluate("caches.keys().then((names) => Promise.all(names.map((name) => caches.delete(name))))")
    menu(page, "本机自检")
    expect(finding(page, "离线启动")).to_have_text("未就绪")

    phone.context.set_offline(False)
    expect(finding(page, "离线启动")).to_have_text("已就绪")
    phone.context.set_offline(True)
    phone.context.new_cdp_session(page).send("Network.clearBrowserCache")
    page.reload()
    FieldApp(page).create("jbt6281")


def test_a_database_that_will_not_open_is_never_shown_as_empty_and_synced(shared_server, browsers):
    phone = browsers.phone(shared_server, service_workers="block")
    phone.context.route("**/assets/worker-*", lambda route: route.abort())
    page = phone.sign_in("tester1")
    expect(page.get_by_text("请不要清除浏览器数据")).to_be_visible()
    expect(page.locator(".bar-sync")).to_have_count(0)
    page.get_by_role("link", name="本机自检").click()
    expect(finding(page, "本机存储")).to_have_text("打不开")
    expect(page.get_by_text("都已在服务器上")).to_have_count(0)


@pytest.mark.parametrize(
    ("browser", "cause", "remedy"),
    [
        ("wechat", "微信", "在浏览器打开"),
        ("plain http", "http://", "请改用 https:// 地址"),
        ("no service worker", "不支持离线运行", "改用新版的 Chrome"),
        ("chrome 102", "版本太旧", "Chrome 103"),
        ("ios 16.3", "版本太旧", "iOS 16.4"),
    ],
)
def test_an_unfit_browser_is_named_before_any_entry(shared_server, browsers, browser, cause, remedy):
    options = {
        "wechat": {"user_agent": WECHAT},
        "ios 16.3": {"user_agent": IPHONE},
        # Chromium trusts http on loopback only under the name localhost or a loopback number.
        "plain http": {"flags": ["--host-resolver-rules=MAP office.test 127.0.0.1", "--no-proxy-server"]},
    }
    phone = browsers.phone(shared_server, locale="en-US", **options.get(browser, {}))
    page = phone.page
    if browser == "plain http":
        page.goto(f"http://office.test:{shared_server.port}/#/new")
    else:
        if browser in LACKS:
            phone.context.add_init_script(f"delete {LACKS[browser]}")
        phone.sign_in("tester1")
        phone.goto("/new")
    expect(page.get_by_role("heading", name="请不要在这里记录试验")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text(cause)
    expect(page.get_by_text(remedy)).to_be_visible()
    expect(page.locator("input")).to_have_count(0)
    assert_accessible(page)
    assert_touchable(page)

    press(page, "我只在联网时查看，继续")
    page.evaluate("location.hash = '/'")
    expect(page.get_by_role("alert").filter(has_text=remedy)).to_be_visible()
