"""Fingers that bounce, slide and brush."""

import pytest
from playwright.sync_api import expect

from tests.support.finger import Finger
from tests.support.stores import op

FIRST, SECOND, THIRD = "m1/depth/1/1/left_cm", "m1/depth/1/1/right_cm", "m1/depth/1/2/left_cm"


@pytest.fixture
def finger(app):
    return Finger(app.page)


def key(app, name):
    return app.page.locator(f'[data-key="{name}"]')


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def test_a_bounce_answers_no_second_clause_or_question(app, finger):
    app.seed("jbt10266")
    app.go("m1/safety/4.2.5")
    finger.bounce(button(app.cell("m1/safety/4.2.5"), "符合"), 0.12)
    app.go("setup/belt")
    finger.bounce(app.pad.locator('[data-choice="yes"]'), 0.25)
    app.go("site/date")
    finger.bounce(button(app.pad, "今天"))
    app.settled()
    assert set(app.readings()) == {"m1/safety/4.2.5", "setup/belt", "site/date"}


def test_a_bounce_skips_no_cell_and_undoes_one_step(depth, finger):
    for value in ("12", "13"):
        depth.tap_keys(value)
        finger.bounce(key(depth, "enter"))
    assert depth.settled() == THIRD
    finger.bounce(button(depth.feedback, "撤销"))
    depth.expect_at(SECOND)
    assert (depth.readings()[FIRST], SECOND in depth.readings()) == ("12", False)
    finger.bounce(key(depth, "-"))
    expect(depth.box).to_have_value("-")


def test_quick_typing_loses_no_key_even_with_two_thumbs(depth, finger):
    finger.aim(key(depth, "enter"))
    where = {name: finger.middle(key(depth, name)) for name in (*"189.", "enter")}
    for name in (*"11", "enter", "9", "enter", *"8.88", "enter", "9"):
        finger.touch(where[name], after=0.06)
    finger.send("touchStart", where["enter"])
    finger.send("touchStart", where["enter"], where["8"])
    finger.send("touchEnd")
    finger.touch(where["enter"])
    depth.settled()
    typed = [value for path, value in depth.readings().items() if "/depth/" in path]
    assert typed == ["11", "9", "8.88", "9", "8"]


def test_a_bounce_does_nothing_on_the_screen_or_the_dialog_that_comes_up(depth, finger):
    depth.overview()
    depth.page.locator('[data-scope="m1"]').click()
    link = depth.page.locator('.list a[href$="/m1/width"]')
    link.evaluate("link => scrollBy(0, link.getBoundingClientRect().top - 570)")
    finger.bounce(link)
    expect(depth.box).to_have_value("")
    depth.answer("90", taps=True)
    depth.press("上一个")
    finger.bounce(button(depth.pad, "历史、照片与清除"))
    expect(depth.dialog).to_be_visible()
    finger.bounce(button(depth.dialog, "清除此格"))
    depth.expect_at("m1/width/1/1/cm")
    expect(depth.box).to_have_value("")


def test_a_bounce_settles_one_conflict(depth, office, finger):
    depth.sync()
    ops = [op(path, value) for path in (FIRST, SECOND, THIRD) for value in ("11", "12")]
    body = {"id": depth.trial, "standard": "jbt10266", "cursor": None, "ops": ops}
    office.client("rival").post("/api/v1/sync", json={"trials": [body]}).raise_for_status()
    depth.sync()
    depth.overview()
    finger.bounce(button(depth.page, "取此值").first)
    expect(depth.page.get_by_role("heading", name="2 处冲突")).to_be_visible()
    assert [path for path in depth.readings() if "/depth/" in path] == [FIRST]


def test_a_finger_that_slides_or_rests_still_presses_and_a_scroll_does_not(app, finger):
    app.seed("jbt10266")
    app.go(FIRST)
    for name in ("9", "enter"):
        x, y = finger.aim(key(app, name))
        finger.touch((x - 25, y), slide=(50, 0))
    app.go("m1/start/time_s")
    finger.touch(finger.aim(button(app.pad, "开始计时")), slide=(0, 20))
    finger.touch(finger.aim(button(app.pad, "停止并填入")), slide=(-20, 0))
    expect(app.feedback).to_have_attribute("data-saved", "m1/start/time_s")
    app.go("m1/safety/4.2.1")
    ways = [{"slide": (0, -20)}, {"slide": (20, 0)}, {"hold": 0.7}, {"slide": (0, -90)}]
    for number, way in enumerate(ways, 1):
        finger.touch(finger.aim(button(app.cell(f"m1/safety/4.2.{number}"), "符合")), **way)
    app.settled()
    assert set(app.readings()) == {FIRST, "m1/start/time_s", *(f"m1/safety/4.2.{n}" for n in (1, 2, 3))}


def test_a_double_click_of_a_mouse_counts_once_too(depth):
    key(depth, "1").dblclick()
    key(depth, "enter").dblclick()
    assert (depth.settled(), depth.readings()[FIRST]) == (SECOND, "11")
