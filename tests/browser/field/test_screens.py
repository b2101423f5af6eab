"""What holds for every screen: axe finds nothing, targets are large, and both languages are whole."""

import re

import pytest
from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable, wait_until
from tests.support.field import FieldApp
from tests.support.stores import op
from tianjian.standards import standard

#: A cell of each kind, in each kind of plan, form and list.
CELLS = {
    "jbt6281": ["setup/type", "setup/maker", "site/date", "site/position", "m1/strip/1/2/missed_g"],
    "jbt10266": ["m1/depth/1/2/left_cm", "site/moisture/2/1/tare_g", "m1/noise/left/2/db", "m1/safety/4.2.2"],
    "jbt14649": ["m1/band/1/2/g", "m1/bolt/new/size", "life/shift/new/work_min"],
}


def assert_usable(page):
    assert_accessible(page)
    assert_touchable(page)
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


def test_every_kind_of_screen_is_accessible_with_large_targets(app, office):
    for standard_id, paths in CELLS.items():
        app.seed(standard_id, {"m1/noise/left/1/db": "80", "m1/noise/left/3/db": "90"})
        for path in paths:
            app.go(path)
            assert_usable(app.page)
    app.press("开始计时")
    app.press("表格")
    assert_usable(app.page)
    app.press("点错了")
    app.go("m1/fit/heel_mm")
    app.press("不适用或未检…")
    assert_usable(app.page)
    app.press("关闭")

    path = "m1/depth/1/1/cm"
    app.sync()
    body = {"id": app.trial, "standard": "jbt14649", "cursor": None, "ops": [op(path, "8"), op(path, "9")]}
    office.client("rival").post("/api/v1/sync", json={"trials": [body]}).raise_for_status()
    app.sync()
    app.go(path)
    for button in ("查看", "附件", "粘贴"):
        app.press(button)
        assert_usable(app.page)
        app.press("关闭")
    app.answer("10")
    assert_usable(app.page)
    app.press("保留原值")
    app.press("结束本表")
    assert_usable(app.page)
    for route, heading in (
        (f"/trial/{app.trial}", "1 处冲突"),
        (f"/trial/{app.trial}/leaving", "离场检查"),
        ("/new", "新建试验"),
        ("/join", "加入试验"),
        ("/", "我的试验"),
    ):
        app.visit(route)
        expect(app.page.get_by_role("heading", name=heading)).to_be_visible()
        assert_usable(app.page)
    app.visit("/new")
    app.page.locator('input[value="jbt6281"]').check()
    app.press("委托检验")
    assert_usable(app.page)


def test_a_tablet_shows_the_plan_and_the_grid_together(depth):
    depth.page.set_viewport_size({"width": 1024, "height": 768})
    expect(depth.page.get_by_role("table")).to_be_in_viewport()
    depth.answer("12.4", taps=True)
    expect(depth.page.locator('[data-path="m1/depth/1/1/left_cm"]')).to_contain_text(["12.4", "12.4"])
    assert_usable(depth.page)


def test_on_a_tablet_the_pass_in_hand_stays_in_view_in_the_plan_and_in_the_grid(depth):
    for size in ((1024, 768), (768, 1024)):
        depth.page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
        for path in ("m1/depth/1/11/right_cm", "m1/depth/3/9/left_cm", "m1/depth/1/1/left_cm"):
            depth.go(path)
            for view in (".plan", ".grid"):
                expect(depth.page.locator(f"{view} [aria-current]")).to_be_in_viewport(ratio=0.95)
            assert depth.page.evaluate(CUT_OFF) == []


#: The keys that a finger cannot reach, and the plan's points whose figures do not fit.
CUT_OFF = """() => [
  ...[...document.querySelectorAll(".pad button, .feedback button")].filter((key) => {
    const { left, right, top, bottom } = key.getBoundingClientRect(), x = (left + right) / 2;
    const hit = (y) => key.contains(document.elementFromPoint(x, y));
    return left < 0 || right > innerWidth || !hit(top + 2) || !hit(bottom - 2);
  }),
  ...[...document.querySelectorAll(".cell-point")].filter(
    (point) => point.scrollWidth > point.clientWidth || point.scrollHeight > point.clientHeight),
].map((each) => each.outerHTML)"""


@pytest.mark.parametrize(("width", "height", "text"), [(740, 360, 100), (740, 360, 150), (360, 720, 150)])
def test_on_its_side_or_with_large_text_every_key_and_figure_is_in_view(app, width, height, text):
    app.page.set_viewport_size({"width": width, "height": height})
    app.page.evaluate("size => { document.documentElement.style.fontSize = size }", f"{text}%")
    app.seed("jbt10266", {"m1/depth/1/1/left_cm": "12.45", "m1/cover/1/g": "1234.5"})
    for path in ("m1/depth/1/1/right_cm", "m1/cover/2/g", "site/date", "site/weather", "m1/start/time_s"):
        app.go(path)
        assert app.page.evaluate(CUT_OFF) == []
    app.press("开始计时")
    app.press("暂停")
    app.answer("1.2.3")
    assert app.page.evaluate(CUT_OFF) == []
    assert app.page.locator("h1").evaluate("name => name.scrollWidth <= name.clientWidth")
    app.page.evaluate("document.documentElement.style.fontSize = ''")


def test_the_screen_is_kept_awake_during_entry_and_only_then(app):
    # Headless Chromium has no screen, and refuses the real lock.
    app.page.evaluate("""() => { window.awake = 0; navigator.wakeLock.request =
        async () => (awake += 1, {release: async () => void (awake -= 1)}) }""")
    app.seed("jbt6281")
    app.open_table("m1", "noise")
    wait_until(app.page, "awake === 1")
    app.overview()
    wait_until(app.page, "awake === 0")


def test_in_english_no_chinese_is_left(browsers, office):
    phone = browsers.phone(office, "english")
    phone.page.evaluate("""localStorage.setItem('tianjian.language', '"en"')""")
    phone.page.reload()
    app = FieldApp(phone.page)
    example = standard("jbt10266").example()
    app.seed("jbt10266", {path: value for path, value in example.items() if value.isascii()})
    for route, shown in (
        ("/", "My trials"),
        ("/new", "Start recording"),
        (f"/trial/{app.trial}", "Check before leaving"),
        (f"/trial/{app.trial}/leaving", "Submit for review"),
        (f"/trial/{app.trial}/m1/depth?at=m1/depth/1/1/left_cm", "(out)"),
        (f"/trial/{app.trial}/m1/safety", "does not conform"),
        (f"/trial/{app.trial}/life/shift", "Today"),
    ):
        app.visit(route)
        expect(app.page.locator("main")).to_contain_text(shown)
        assert not re.findall(r"[\u4e00-\u9fff]+", app.page.locator("body").inner_text())
