import re

import pytest
from playwright.sync_api import expect

from tests.api.review.office import INTACT, ok
from tests.support.browser import assert_accessible
from tests.support.desk import Desk

MARKUP = '<img src=x class="injected"><b class="injected">&amp;'
LONG = MARKUP + "W" * 400

CHINESE = re.compile("[\u4e00-\u9fff]")
#: Terms and units that the standards give in Chinese alone.
KEPT = {"全数值比较法", "修约值比较法", *"级个台次处"}

#: Text that sticks out of the window or is cut off by its panel, where no scrolling box leads to it.
ESCAPED = """() => [...document.querySelectorAll('html, .desk-panel, .dialog-body, dialog')]
  .filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.outerHTML.slice(0, 200))"""


def each_tab(desk):
    for tab in desk.page.locator(".desk-tabs a").all():
        tab.click()
        expect(tab).to_have_attribute("aria-current", "page")
        expect(desk.page.locator(".loading")).to_have_count(0)
        yield tab.inner_text()


@pytest.mark.parametrize("width", [1280, 360])
def test_markup_and_very_long_names_stay_plain_text_and_fit(browsers, demo, people, begin, width):
    author = f"long{width}"
    demo.add_user(author, display_name='<b class="injected">' + "W" * 40)
    people[author] = demo.client(author)
    paths = ("setup/model", "setup/maker", "site/place", "m1/note/sample/a", "m1/safety/5.1.1/note", INTACT)
    trial = begin(dict.fromkeys((*paths, MARKUP + "W" * 100), LONG) | {"m1/safety/5.1.1": "fail"}, author)
    trial.write({"setup/maker": f"{LONG}2"})
    ok(trial.post("submit", author))
    ok(trial.post("return", comments=[{"text": LONG, "path": INTACT}]))
    trial.correct("site/place", f"{LONG}3", author)
    ok(trial.post("submit", author))
    viewport = {"width": width, "height": 800}
    desk = Desk(browsers.desktop(demo, "lead1", viewport=viewport, service_workers="block"))

    def check(where):
        assert desk.page.locator(".injected").count() == 0, where
        assert desk.page.evaluate(ESCAPED) == [], where

    page = desk.profile.goto(f"/desk?search={trial.id}")
    expect(page.locator(".desk-inbox a")).to_contain_text(MARKUP)
    check("inbox")
    page.locator(".desk-inbox a").click()
    expect(page.locator("h1")).to_contain_text(MARKUP)
    expect(page.locator("[data-verdict]")).to_be_in_viewport()
    for tab in each_tab(desk):
        check(tab)
    desk.tab("检验项目")
    page.locator('[data-item="A1/m1"]').click()
    expect(desk.dialog).to_contain_text(LONG)
    check("a checklist's trace")
    desk.close_dialog()
    page.locator('[data-item="A2/m1"]').click()
    check("a measurement's trace")
    desk.dialog.locator(f'[data-path="{INTACT}"]').click()
    expect(desk.dialog.locator(".desk-op b")).to_have_text(LONG)
    check("history")
    desk.close_dialog()
    desk.close_dialog()
    page.get_by_role("button", name="人员", exact=True).click()
    expect(desk.dialog).to_contain_text("WWW")
    check("people")
    desk.close_dialog()
    other = begin({"setup/model": LONG, "setup/maker": LONG})
    page.get_by_role("button", name="合并", exact=True).click()
    desk.dialog.get_by_role("searchbox").fill(other.id)
    expect(desk.dialog.get_by_role("radio")).to_have_count(1)
    expect(desk.dialog).to_contain_text(MARKUP)
    check("merging")


def test_every_screen_is_accessible_and_speaks_english(browsers, demo, demo_trials):
    profile = browsers.desktop(demo, "lead1", service_workers="block")
    page = profile.goto("/desk?search=茶机二厂")
    page.evaluate("localStorage.setItem('tianjian.language', '\"en\"')")
    page.reload()
    expect(page.locator(".desk-inbox tbody")).to_contain_text("SubmittedUndetermined4 in conflict")
    assert_accessible(page)

    trial = demo_trials["茶机二厂"]["id"]
    found = demo.client("lead1", "lead").get(f"/api/v1/trials/{trial}/desk").json()
    entered = {text for op in found["ops"] for text in (op["value"], op["device"])} | {
        *found["people"].values()
    }
    for tab in each_tab(Desk(profile).open(trial)):
        text = page.locator("main").inner_text()
        for words in sorted(filter(CHINESE.search, entered | KEPT), key=len, reverse=True):
            text = text.replace(words, "")
        assert [line for line in text.splitlines() if CHINESE.search(line)] == [], tab
        assert_accessible(page)
