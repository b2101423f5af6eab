"""Files reach people when the server has moved, and from browsers that will not save a blob."""

import base64
import io

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import wait_until
from tests.support.field import FieldApp
from tests.support.shell import expect_unsent, in_the_field, newcomer, press, save_file, shoot, shoots_on

#: Like some makers' browsers: a link to a blob does nothing, and the share sheet takes few kinds of file.
NO_BLOBS = """{
  const blob = (link) => link?.href.startsWith("blob:");
  addEventListener("click", (event) => blob(event.target.closest("a")) && event.preventDefault(), true);
  const click = HTMLAnchorElement.prototype.click;
  HTMLAnchorElement.prototype.click = function () { if (!blob(this)) click.call(this); };
  navigator.share = async ({ files: [file] }) => {
    if (!navigator.userActivation.isActive || !file.name.endsWith(".txt")) throw new Error("not allowed");
    window.shared = file;
  };
}"""
SHARED = """new Promise((done) => Object.assign(new FileReader(), {
  onload() { done(this.result.split(",")[1]) } }).readAsDataURL(shared))"""


def import_file(office, file):
    with office.expect_file_chooser() as chooser:
        press(office, "选择文件并导入")
    chooser.value.set_files(file)
    expect(office.get_by_text("已导入")).to_be_visible()


def test_after_the_server_moves_the_old_app_opens_and_its_file_imports(make_server, browsers, tmp_path):
    old = make_server()
    phone = browsers.phone(old, "tester1", persistent=True)
    app = FieldApp(phone.page)
    app.seed("jbt6281")
    phone.wait_offline_ready()
    old.stop()
    app.record({shoot(1): "6.1", shoot(2): "6.2"})
    phone.close()

    new = make_server(data=old.data)
    assert new.url != old.url
    page = phone.reopen()
    expect_unsent(page, 2)
    page.locator(".bar-sync").click()
    expect(page.get_by_text("连不上服务器")).to_be_visible()
    import_file(browsers.desktop(new, "lead1").goto("/store"), save_file(page, tmp_path / "phone.sqlite"))
    assert shoots_on(new, app.trial) == [("6.1", "tester1"), ("6.2", "tester1")]


def test_a_sync_leaves_the_file_on_offer_and_the_self_check_up_to_date(shared_server, browsers):
    phone = browsers.phone(shared_server, newcomer(shared_server))
    page = phone.goto("/device")
    storage = page.locator(".self-check", has_text="本机存储")
    expect(storage).to_contain_text("正常")
    press(page, "保存数据文件")
    tools = phone.context.new_cdp_session(page)
    tools.send("Storage.overrideQuotaForOrigin", {"origin": shared_server.url, "quotaSize": 60e6})
    wait_until(page, "tianjianStore.syncNow().then(() => document.body.innerText.includes('空间不多'))")
    expect(page.get_by_role("link", name="下载到本机")).to_be_visible()


def test_without_blob_downloads_the_file_is_shared_and_a_report_has_a_url(shared_server, browsers, tmp_path):
    name = newcomer(shared_server)
    phone, office = browsers.phone(shared_server), browsers.desktop(shared_server)
    for profile in (phone, office):
        profile.context.add_init_script(NO_BLOBS)
    page = phone.sign_in(name)
    app = in_the_field(phone)
    app.enter(shoot(1), "6.1")
    page.locator(".bar-sync").click()
    press(page, "保存数据文件")
    press(page, "分享给其他应用")
    file = tmp_path / page.evaluate("shared.name")
    file.write_bytes(base64.b64decode(page.evaluate(SHARED)))

    office.sign_in("lead1", "lead")
    import_file(office.goto("/store"), file)
    assert shoots_on(shared_server, app.trial) == [("6.1", name)]

    page = office.goto(f"/desk/{app.trial}")
    page.get_by_role("button", name="文档").click()
    with page.expect_download() as download:
        page.get_by_text("检验报告 PDF").click()
    assert download.value.url.startswith(f"{shared_server.url}/api/v1/trials/{app.trial}/report.pdf?")
    assert "4CS-100A" in PdfReader(io.BytesIO(download.value.path().read_bytes())).pages[0].extract_text()
