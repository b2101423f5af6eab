"""The bar, the menu and the ways in, driven as a person drives them."""

from uuid import uuid4

from playwright.sync_api import expect

from tests.support.field import FieldApp
from tests.support.stores import STANDARD, logged

PASSWORD = "a long phrase"


def newcomer(server, display_name="试验员甲", role="tester"):
    """The login name of a new person with a password, who has none of a shared server's trials."""
    return server.add_user(f"{role}-{uuid4().hex[:6]}", role, display_name, PASSWORD).name


def shoot(number):
    return f"site/shoot_length/two/{number}/cm"


def shoots_on(server, trial):
    """Value and author of each shoot length in the server's log."""
    with server.store() as store:
        return sorted((op.value, op.author) for op in logged(store, trial) if "shoot_length" in op.path)


def in_the_field(profile):
    """Begins a trial on a signed-in phone, lets it sync, and takes the signal away."""
    app = FieldApp(profile.page)
    app.seed(STANDARD, {"setup/model": "4CS-100A"})
    profile.wait_offline_ready()
    profile.page.evaluate("tianjianStore.syncNow()")
    profile.context.set_offline(True)
    return app


def press(page, name):
    """The last of that name, since a screen's dialogs come after it."""
    page.get_by_role("button", name=name, exact=True).last.click()


def open_menu(page):
    page.locator(".bar-person").click()
    return page.get_by_role("dialog", name="菜单")


def menu(page, item):
    open_menu(page).get_by_text(item, exact=True).click()
    expect(page.get_by_role("dialog")).to_have_count(0)


def type_password(page, name, password=PASSWORD):
    page.get_by_label("登录名").fill(name)
    page.get_by_label("密码", exact=True).fill(password)
    press(page, "登录")


def type_code(page, code):
    page.get_by_label("或输入登记码").fill(code)
    press(page, "登记本机")


def expect_person(page, display_name):
    expect(page.locator(".bar-person")).to_contain_text(display_name)


def expect_unsent(page, count):
    expect(page.locator(".bar-sync")).to_contain_text(f"待同步 {count}，")
    expect(page.locator(".bar-sync")).to_be_in_viewport(ratio=1)


def save_file(page, file):
    """Downloads the device file, from a screen or dialog that offers it."""
    press(page, "保存数据文件")
    with page.expect_download() as download:
        page.get_by_role("link", name="下载到本机").click()
    download.value.save_as(file)
    return file
