"""The shell on a small phone: legible, touchable, in either language, and true to the back button."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable, wait_until
from tests.support.shell import in_the_field, menu, newcomer, open_menu, press, shoot


def test_each_screen_and_dialog_passes_axe_with_48_px_targets(shared_server, browsers):
    phone = browsers.phone(shared_server, newcomer(shared_server, "很长的名字" * 12, "admin"), "admin")
    page = phone.page

    def look(shown):
        expect(page.get_by_text(shown).last).to_be_visible()
        assert_accessible(page)
        assert_touchable(page)
        expect(page.locator(".bar-sync")).to_be_in_viewport(ratio=1)
        assert page.evaluate("document.documentElement.scrollWidth") == 360

    def look_in_dialog(button, shown):
        press(page, button)
        look(shown)
        page.keyboard.press("Escape")
        expect(page.get_by_text(shown)).to_have_count(0)

    menu(page, "人员与设备")
    look("最近使用")
    look_in_dialog("修改", "停用：")
    look_in_dialog("登记设备", "30 分钟内有效")
    menu(page, "账号与退出")
    look("修改密码")
    look_in_dialog("退出登录", "再次登录需要")
    page.locator(".bar-sync").click()
    look("立即同步")
    look_in_dialog("保存数据文件", "下载到本机")
    press(page, "关闭")
    menu(page, "本机自检")
    look("持久存储")
    open_menu(page)
    look("添加同事")
    press(page, "锁定审核与管理功能")
    menu(page, "审核")
    look("请输入密码")


def test_the_checks_of_a_page_notice_what_they_are_for(shared_server, browsers):
    phone = browsers.phone(shared_server)
    page = phone.goto()
    expect(page.get_by_label("登录名")).to_be_visible()
    page.evaluate("document.querySelector('main').insertAdjacentHTML('beforeend', '<p><button></button>')")
    for check in (assert_accessible, assert_touchable):
        with pytest.raises(AssertionError, match="<button>"):
            check(page)

    with page.expect_console_message(lambda message: "Content Security Policy" in message.text):
        page.evaluate(
            "document.body.append(Object.assign(document.createElement('script'), {text: 'ran = 1'}))"
        )
    assert (page.evaluate("'ran' in window"), len(phone.errors)) == (False, 1)
    phone.errors.clear()


def test_english_is_one_tap_away_and_is_remembered(shared_server, browsers):
    phone = browsers.phone(shared_server, locale="en-US")
    page = phone.goto()
    expect(page.locator("html")).to_have_attribute("lang", "zh-CN")
    press(page, "English")
    page.get_by_label("Login name").fill("nobody")
    page.get_by_label("Password").fill("a wrong guess")
    press(page, "Sign in")
    expect(page.get_by_role("alert")).to_have_text("The name or the password is wrong")

    phone.sign_in("english-lead", "lead")
    expect(page.locator("html")).to_have_attribute("lang", "en")
    for route, last in (("/device", "Persistent storage"), ("/account", "Change password")):
        expect(phone.goto(route).get_by_text(last)).to_be_visible()
        assert not re.search(r"[\u4e00-\u9fff]", page.locator("body").inner_text())


def test_back_closes_dialogs_then_climbs_the_screens_and_never_goes_down_again(shared_server, browsers):
    phone = browsers.phone(shared_server, newcomer(shared_server))
    page, app = phone.page, in_the_field(phone)
    dialogs, scopes = page.locator("dialog[open]"), page.locator("[data-scope]").first
    trial = page.locator(f'a[href*="{app.trial}"]').first

    def back():
        page.evaluate("history.back()")

    trial.click()
    page.locator('[data-scope="site"]').click()
    page.locator('.list a[href$="/site/shoot_length"]').click()
    app.answer("6.1", taps=True)
    page.locator(".bar-sync").click()
    press(page, "保存数据文件")
    for left in (1, 0):
        expect(dialogs).to_have_count(left + 1)
        wait_until(page, "history.state.spare")
        back()
        expect(dialogs).to_have_count(left)
    app.expect_at(shoot(2))

    open_menu(page)
    page.touchscreen.tap(180, 60)
    expect(dialogs).to_have_count(0)
    back()
    expect(scopes).to_be_visible()
    press(page, "返回")
    expect(page.get_by_role("heading", name="我的试验")).to_be_visible()
    back()
    expect(page).not_to_have_url(re.compile("#/"))
