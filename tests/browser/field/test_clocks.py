"""Stopwatches and time studies. Nothing destroys a timing without a way back."""

import re

import pytest
from playwright.sync_api import expect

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
