"""Whoever signs in or out, and whatever becomes of a token, readings stay and keep their author."""

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable
from tests.support.field import FieldApp
from tests.support.shell import (
    expect_person,
    expect_unsent,
    in_the_field,
    menu,
    newcomer,
    press,
    shoot,
    shoots_on,
    type_code,
    type_password,
)

IPHONE = (
    "Mozilla/5.0 (iPhone; CPU iPhone OS 17_5 like Mac OS X) AppleWebKit/605.1.15 Version/17.5 Safari/604.1"
)


def enrolment(server, name):
    return server.client("enrolling-lead", "lead").post(f"/api/v1/users/{name}/enrolment").json()


def test_on_a_shared_tablet_each_reading_keeps_its_author(shared_server, browsers):
    tester, lead = newcomer(shared_server), newcomer(shared_server, "负责人甲", "lead")
    tablet = browsers.phone(shared_server, tester)
    page = tablet.page
    menu(page, "添加同事")
    type_password(page, lead)
    expect_person(page, "负责人甲")

    app = in_the_field(tablet)
    app.enter(shoot(1), "6.1")
    menu(page, "试验员甲")
    app.expect_at(shoot(2))
    app.answer("6.2", taps=True)
    menu(page, "负责人甲")
    app.answer("6.3", taps=True)
    expect_unsent(page, 3)

    tablet.context.set_offline(False)
    app.wait_synced()
    assert shoots_on(shared_server, app.trial) == [("6.1", lead), ("6.2", tester), ("6.3", lead)]
    # Anybody holding the tablet can switch to the lead, so switching gave none of a lead's powers back.
    menu(page, "审核")
    expect(page.get_by_role("heading", name="请输入密码")).to_be_visible()


def test_signing_out_keeps_unsynced_readings_for_their_author(shared_server, browsers):
    first, second = newcomer(shared_server), newcomer(shared_server, "试验员乙")
    tablet = browsers.phone(shared_server, second)
    page = tablet.goto("/sign-in")
    type_password(page, first)
    expect_person(page, "试验员甲")
    app = in_the_field(tablet)
    app.record({shoot(1): "6.1", shoot(2): "6.2"})
    menu(page, "账号与退出")
    press(page, "退出登录")
    expect(page.get_by_role("dialog")).to_contain_text("2 条读数还不在服务器上。退出不会删除它们")
    press(page, "退出")
    expect(page.get_by_role("heading", name="登录田检")).to_be_visible()
    page.reload()
    expect(page.get_by_text("2 条读数还不在服务器上。试验员甲重新登录后会自动同步。")).to_be_visible()
    assert_accessible(page)
    assert_touchable(page)

    page.get_by_role("button", name="试验员乙").click()
    expect_person(page, "试验员乙")
    app.enter(shoot(3), "6.3")
    expect_unsent(page, 3)
    tablet.context.set_offline(False)
    expect_unsent(page, 2)
    assert shoots_on(shared_server, app.trial) == [("6.3", second)]

    page.locator(".bar-sync").click()
    page.get_by_role("link", name="重新登录").click()
    type_password(page, first)
    expect_unsent(page, 0)
    assert shoots_on(shared_server, app.trial) == [("6.1", first), ("6.2", first), ("6.3", second)]


def test_a_phone_revoked_while_offline_records_on_and_loses_nothing(shared_server, browsers):
    name = newcomer(shared_server, "试验员丁")
    phone = browsers.phone(shared_server, name)
    page, app = phone.page, in_the_field(phone)
    app.enter(shoot(1), "6.1")

    office = browsers.desktop(shared_server, newcomer(shared_server, "负责人甲", "lead")).goto("/people")
    listed = office.get_by_role("list", name="设备").get_by_role("listitem").filter(has_text="试验员丁")
    listed.get_by_role("button").click()
    press(office, "撤销")
    expect(listed).to_have_count(0)

    app.enter(shoot(2), "6.2")
    phone.context.set_offline(False)
    expect(page.locator(".bar-sync")).to_contain_text("需要处理")
    page.reload()
    app.enter(shoot(3), "6.3")
    expect_unsent(page, 3)
    assert shoots_on(shared_server, app.trial) == []

    office.get_by_role("listitem").filter(has_text=name).get_by_role("button", name="登记设备").click()
    phone.goto("/")
    expect(page.get_by_text("试验员丁需要重新登录才能同步")).to_be_visible()
    page.get_by_role("link", name="重新登录").click()
    type_code(page, office.locator(".account-code").inner_text())
    app.wait_synced()
    assert shoots_on(shared_server, app.trial) == [("6.1", name), ("6.2", name), ("6.3", name)]


def test_a_link_opened_in_safari_is_finished_on_the_home_screen(shared_server, browsers):
    name = newcomer(shared_server)
    safari = browsers.phone(shared_server, user_agent=IPHONE).page
    safari.goto(enrolment(shared_server, name)["url"])
    expect(safari.get_by_text("添加到主屏幕")).to_be_visible()
    assert_accessible(safari)
    assert_touchable(safari)

    home_screen = browsers.phone(shared_server, user_agent=IPHONE).goto()
    type_code(home_screen, "AAAA-AAAA")
    expect(home_screen.get_by_role("alert")).to_contain_text("有误")
    type_code(home_screen, safari.locator(".account-code").inner_text().lower().replace("-", ""))
    expect_person(home_screen, "试验员甲")
    app = FieldApp(home_screen)
    app.seed("jbt6281")
    app.enter(shoot(1), "6.1")
    app.wait_synced()
    assert shoots_on(shared_server, app.trial) == [("6.1", name)]

    # A browser that has spent the code can pass its sign-in on, with no lead at hand.
    menu(home_screen, "账号与退出")
    press(home_screen, "在本机的另一个浏览器里登录")
    safari.goto(shared_server.url)
    type_code(safari, home_screen.locator(".account-code").inner_text())
    expect(safari.locator(f'a[href*="{app.trial}"]')).to_be_visible()
