"""Stopwatches and time studies. Nothing destroys a timing without a way back."""

import re
from datetime import datetime, timedelta, timezone

import pytest
from playwright.sync_api import expect

from tests.support.field import FieldApp
from tests.support.finger import Finger

IDLE = "m1/idle/minutes"


@pytest.fixture
def app(app):
    yield app
    # The clock that a test has put forward must not be the next one's.
    app.page.reload()


def expect_minutes(app, pattern):
    expect(app.page.get_by_role("timer")).to_have_text(re.compile(rf"^{pattern}:\d\d"))


def test_a_stopwatch_runs_through_a_reload_and_fills_its_cell(app):
    app.seed("jbt6281")
    app.go(IDLE)
    app.press("开始计时")
    app.page.reload()
    expect(app.cell(IDLE)).to_have_attribute("data-state", "timing")
    app.later(30)
    expect_minutes(app, r"3\d")
    app.press("暂停")
    minutes, seconds = app.page.get_by_role("timer").inner_text().split(":")
    app.press("填入")
    expect(app.feedback).to_have_attribute("data-saved", IDLE)
    assert float(app.readings()[IDLE]) == pytest.approx(int(minutes) + float(seconds) / 60, abs=0.06)


def test_no_bounce_brush_or_reset_costs_a_stopwatch_its_time(app):
    finger = Finger(app.page)
    app.seed("jbt6281")
    app.go(IDLE)
    finger.bounce(app.pad.get_by_role("button", name="开始计时"))
    app.later(30)
    finger.bounce(app.pad.get_by_role("button", name="暂停"))
    app.press("清零")
    # A second, short timing is cleared too, and the long one is still to be had.
    for name in ("开始计时", "暂停", "清零"):
        app.press(name)
    app.pad.get_by_role("button", name=re.compile(r"恢复 3\d:")).click()
    app.press("继续")

    app.tap_keys("9")
    app.press("返回")
    expect(app.page.get_by_role("heading", name="还没有记下")).to_be_visible()
    assert app.readings() == {}
    app.go(IDLE)
    app.answer("0", taps=True)
    expect(app.feedback).to_contain_text("已保存 90 min")
    app.later(20)
    app.press("撤销")
    expect_minutes(app, r"5\d")
    assert app.readings() == {}


def rows(app, table):
    """A log's rows in order, each as its values by key."""
    found = {}
    for path, value in sorted(app.readings().items()):
        if match := re.fullmatch(rf"life/{table}/(.+)/(.+)", path):
            found.setdefault(match[1], {})[match[2]] = value
    return list(found.values())


def turn(app, key, minutes=0):
    app.page.locator(f'[data-class="{key}"]').click()
    app.later(minutes)


def minutes_of(row):
    """Whole minutes, since the test's own seconds are in there too."""
    return {key: int(float(value)) for key, value in row.items() if key.endswith("_min")}


def test_a_timed_shift_is_one_tap_a_change_and_a_fault_opens_its_row(app):
    app.seed("jbt10266", {"setup/machines": "2", "life/fault/occurred": "no"})
    app.open_table("life", "shift")
    app.press("昨天")
    app.answer("2", taps=True)
    app.answer("tilling")
    app.press("开始计时")
    app.later(50)
    turn(app, "turn_min", 3)
    turn(app, "work_min", 40)
    turn(app, "repair_min")
    expect(app.pad).to_have_attribute("data-at", re.compile("life/fault/.+/severity"))
    app.later(20)
    expect(app.page.locator(".study-strip")).to_contain_text("故障排除时间20:")
    app.pad.locator("[data-choice]").last.click()
    app.answer("皮带脱落")
    turn(app, "work_min", 30)
    app.page.get_by_role("button", name="暂停").click()
    app.later(60)
    expect_minutes(app, "2:2[34]")
    app.press("结束班次并填入")
    expect(app.pad).to_have_attribute("data-at", re.compile("area_hm2$"))
    [shift], [fault] = rows(app, "shift"), rows(app, "fault")
    wanted = {"work_min": 120, "turn_min": 3, "adjust_min": 0, "repair_min": 20, "other_min": 0}
    assert minutes_of(shift) == wanted
    assert (fault["unit"], fault["what"], app.readings()["life/fault/occurred"]) == ("2", "皮带脱落", "yes")
    machines = app.page.get_by_role("list", name="各样机的累计").get_by_role("listitem")
    expect(machines).to_contain_text(["负荷作业时间 0.0 / 300 h", "负荷作业时间 2.0 / 300 h"])


def test_a_wrong_key_and_an_early_end_are_taken_back_with_no_time_lost(app):
    app.seed("jbt8401-2")
    app.go("life/shift/a/work_min")
    Finger(app.page).bounce(app.pad.get_by_role("button", name="开始计时"))
    app.later(10)
    turn(app, "repair_min", 5)
    expect(app.page.locator(".study-strip")).to_be_visible()
    app.press("返回")
    app.press("点错了")
    expect(app.page.locator('[data-class="work_min"]')).to_contain_text("15:")
    app.press("结束班次并填入")
    expect(app.page.get_by_role("timer")).to_have_count(0)
    app.later(5)
    app.press("撤销")
    app.press("点错了")
    app.press("结束班次并填入")
    expect(app.page.get_by_role("timer")).to_have_count(0)
    [shift] = rows(app, "shift")
    assert minutes_of(shift) == {"work_min": 20, "repair_min": 0}
    assert shift["date"] == str(datetime.now(timezone(timedelta(hours=8))).date())
    assert not [path for path in app.readings() if "fault" in path]


def test_a_study_survives_a_kill(browsers, office):
    phone = browsers.phone(office, "timekeeper", persistent=True)
    app = FieldApp(phone.page)
    app.seed("jbt10266")
    app.go("life/timed/a/work_s")
    app.press("开始计时")
    turn(app, "turn_s")
    # A later write's commit shows that the clock's has ended.
    app.page.evaluate("tianjianStore.set('mark', 1)")
    phone.kill()
    page = phone.reopen(f"/trial/{app.trial}")
    page.get_by_role("link", name="计时还没有填入").click()
    expect(page.locator('[data-class="turn_s"]')).to_have_attribute("aria-pressed", "true")
