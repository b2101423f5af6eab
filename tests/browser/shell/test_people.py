"""From the link that the first start prints to a crew that can record."""

import io
import re

import zxingcpp
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable
from tests.support.field import FieldApp
from tests.support.shell import (
    PASSWORD,
    expect_person,
    menu,
    newcomer,
    open_menu,
    press,
    shoot,
    shoots_on,
    type_password,
)


def add_person(page, name, display_name, role):
    press(page, "添加人员")
    page.get_by_label("登录名").fill(name)
    page.get_by_label("姓名").fill(display_name)
    page.get_by_label("角色").select_option(label=role)
    press(page, "保存")


def scan(page):
    """Reads the QR code off the screen, as a camera would, and closes it."""
    (code,) = zxingcpp.read_barcodes(Image.open(io.BytesIO(page.locator(".account-qr").screenshot())))
    press(page, "关闭")
    return code.text


def row(page, text, within="人员"):
    return page.get_by_role("list", name=within).get_by_role("listitem").filter(has_text=text)


def as_on_an_office_network(route):
    """Changes the address that the dialog shows, and not the QR code."""
    route.fulfill(json=route.fetch().json() | {"url": "https://office.local:8000/#/code/0000"})


def test_from_the_first_start_to_a_reading_on_an_enrolled_phone(make_server, browsers):
    server = make_server()
    assert server.url in server.output.splitlines()[0]
    link = re.search(r"\S+/#/code/\S+", server.output)[0]
    office = browsers.desktop(server).goto()
    expect(office.get_by_text("还没有管理员")).to_be_visible()

    office.goto(link)
    office.get_by_label("姓名").fill("管理员甲")
    office.get_by_label("登录名").fill("admin1")
    office.get_by_label("新密码").fill("short")
    press(office, "创建并登录")
    expect(office.get_by_role("alert")).to_have_text("密码须为 8 至 200 个字符")
    assert_accessible(office)
    assert_touchable(office)
    office.get_by_label("新密码").fill(PASSWORD)
    press(office, "创建并登录")
    add_person(office, "tester1", "<b>试验员甲", "试验员")
    expect(office.get_by_role("dialog")).to_contain_text("tianjian serve --lan")
    enrolment = scan(office)

    phone = browsers.phone(server).page
    phone.goto(link)
    expect(phone.get_by_role("alert")).to_contain_text("已被使用")
    phone.goto(enrolment)
    press(phone, "在这里登记")
    expect_person(phone, "<b>试验员甲")
    app = FieldApp(phone)
    app.create("jbt6281", "4CS-100A")
    app.enter(shoot(1), "6.5")
    app.wait_synced()
    assert shoots_on(server, app.trial) == [("6.5", "tester1")]

    phone.goto(f"{server.url}/#/people")
    expect(phone.get_by_role("heading", name="需要负责人权限")).to_be_visible()
    phone.goto(enrolment)
    expect(phone.get_by_role("alert")).to_contain_text("已被使用")


def test_an_admin_adds_a_lead_then_demotes_and_disables_them(shared_server, browsers):
    office = browsers.desktop(shared_server, newcomer(shared_server, "管理员乙", "admin"), "admin").goto(
        "/people"
    )
    office.route("**/password-reset", as_on_an_office_network)
    add_person(office, "new-lead", "负责人丙", "负责人")
    expect(office.get_by_text("新设备请先打开 http://office.local:8000 安装证书")).to_be_visible()
    link = scan(office)
    expect(row(office, "new-lead")).to_contain_text("未设密码")
    add_person(office, "NEW-LEAD", "", "试验员")
    expect(office.get_by_role("alert")).to_have_text("登录名 NEW-LEAD 已有人使用")
    press(office, "关闭")

    lead = browsers.phone(shared_server).page
    lead.goto(link)
    lead.get_by_label("新密码").fill(PASSWORD)
    press(lead, "保存并登录")
    expect_person(lead, "负责人丙")
    menu(lead, "人员与设备")
    expect(row(lead, "负责人丙", within="设备")).to_contain_text("本机")
    expect(row(lead, "new-lead").get_by_role("button")).to_have_text(["登记设备"])
    expect(row(lead, "管理员乙").get_by_role("button")).to_have_count(0)

    def edit(change):
        row(office, "new-lead").get_by_role("button", name="修改").click()
        change()
        press(office, "保存")
        expect(office.get_by_role("dialog")).to_have_count(0)

    edit(lambda: office.get_by_label("角色").select_option("tester"))
    expect(row(office, "负责人丙", within="设备")).to_have_count(1)
    expect(open_menu(lead).get_by_role("button", name="负责人丙")).to_contain_text("试验员")
    press(lead, "关闭")
    expect(lead.get_by_role("heading", name="需要负责人权限")).to_be_visible()

    edit(lambda: office.get_by_label("停用").check())
    expect(row(office, "new-lead")).to_contain_text("已停用")
    expect(row(office, "负责人丙", within="设备")).to_have_count(0)
    menu(lead, "添加同事")
    type_password(lead, "new-lead")
    expect(lead.get_by_role("alert")).to_have_text("账号 new-lead 已停用")


def test_a_lead_signs_in_changes_the_password_and_locks_the_office(shared_server, browsers):
    name = newcomer(shared_server, "负责人甲", "lead")
    page = browsers.desktop(shared_server).goto()
    type_password(page, name, "a wrong guess")
    expect(page.get_by_role("alert")).to_have_text("登录名或密码不对")
    type_password(page, name.upper())
    expect(page).to_have_url(re.compile("#/desk$"))

    menu(page, "账号与退出")
    page.get_by_label("当前密码").fill(PASSWORD)
    page.get_by_label("新密码").fill("另一句很长的密码")
    press(page, "保存")
    expect(page.get_by_text("密码已修改")).to_be_visible()
    menu(page, "锁定审核与管理功能")
    menu(page, "人员与设备")
    page.get_by_label("密码", exact=True).fill(PASSWORD)
    press(page, "解锁")
    expect(page.get_by_role("alert")).to_have_text("登录名或密码不对")
    page.get_by_label("密码", exact=True).fill("另一句很长的密码")
    press(page, "解锁")
    expect(row(page, name)).to_be_visible()
