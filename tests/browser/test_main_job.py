"""Two phones test a tea plucker with the server down; the server then merges, and the lead settles."""

import json
from collections import Counter

import pytest
from playwright.sync_api import expect

from tests.browser.sync.device import Device
from tests.support.desk import Desk
from tests.support.field import FieldApp

#: A safety clause, so that the verdict turns on whose answer is taken.
DISPUTED = "m1/safety/5.1.2"


def part(readings, *starts):
    return {path: value for path, value in readings.items() if path.startswith(starts)}


@pytest.mark.timeout(600)
def test_two_offline_phones_a_kill_and_a_conflict_end_in_the_right_verdict(browsers, server, cli):
    readings = json.loads(cli("example", "jbt6281").stdout)["readings"]
    phones = [
        browsers.phone(server, "tester1", display_name="试验员甲", persistent=True),
        browsers.phone(server, "tester2", display_name="试验员乙"),
    ]
    first, second = (FieldApp(phone.page) for phone in phones)
    for phone in phones:
        phone.wait_offline_ready()
    server.stop()
    phones[1].page.reload()

    trial = first.create("jbt6281", readings["setup/model"])
    prefilled = first.readings()
    assert {"setup/type", "setup/cut_width_cm"} <= prefilled.keys()
    first.record({path: value for path, value in part(readings, "setup/").items() if path not in prefilled})
    assert second.join(first.code()) == trial

    first.record(part(readings, "m1/noise/"), taps=True)
    saved = first.readings()
    phones[0].kill()
    first = FieldApp(phones[0].reopen(), trial, "jbt6281")
    first.open_table("m1", "noise")
    expect(first.cell("m1/noise/right/3/db")).to_contain_text(readings["m1/noise/right/3/db"])
    assert first.readings() == saved
    expect(first.page.locator(".bar-sync")).to_contain_text(f"待同步 {len(saved)}")

    first.record({path: value for path, value in part(readings, "site/", "m1/").items() if path not in saved})
    others = part(readings, "m2/", "life/") | {DISPUTED: "fail"}
    shifts = list(part(readings, "life/shift/"))
    # Forms that have been typed already, and all but three of the shifts, are spared the keypad.
    spared = {*part(readings, "m2/"), *shifts[12:]} - part(readings, "m2/noise/", "m2/strip/").keys()
    typed = {path: value for path, value in others.items() if path not in spared}
    second.record(typed)
    Device(second.page, trial).write({path: value for path, value in others.items() if path not in typed})
    expect(second.page.locator(".bar-sync")).to_contain_text(f"待同步 {len(others)}")

    server.start()
    for app in (first, second):
        app.wait_synced()
    first.overview()
    expect(first.page.get_by_role("heading", name="1 处冲突")).to_be_visible()

    desk = Desk(browsers.desktop(server, "lead1")).open(trial, "conflicts")
    desk.expect_verdict("undetermined")
    for login, name in (("tester1", "试验员甲"), ("tester2", "试验员乙")):
        expect(desk.conflict(DISPUTED).locator(f'[data-author="{login}"]')).to_be_visible()
        expect(desk.page.locator("main")).to_contain_text(name)
    expect(desk.conflict(DISPUTED).locator('[data-author="tester2"]')).to_contain_text("不符合")
    desk.settle(DISPUTED, "tester1")
    desk.expect_verdict("pass")

    evaluation = server.client("lead1", "lead").get(f"/api/v1/trials/{trial}/evaluation").json()
    assert (evaluation["verdict"], evaluation["conflicts"]) == ("pass", [])
    second.leaving()
    expect(second.page.get_by_text("读数齐全，没有需要重测的")).to_be_visible()
    # The rows of open lists have ids of the app's making, so their paths differ from the example's.
    merged = second.readings()
    assert part(merged, "setup/", "site/", "m") == part(readings, "setup/", "site/", "m")
    assert Counter(part(merged, "life/").values()) == Counter(part(readings, "life/").values())
