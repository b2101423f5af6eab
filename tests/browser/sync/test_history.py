"""Restarts, restores, wrong clocks and copies: the past is not what one side remembers."""

import shutil
from datetime import UTC, datetime, timedelta

from playwright.sync_api import expect

from tests.browser.sync.device import Device, log_of, new_tester, numbered, on_server


def test_a_restart_needs_no_reload_and_a_restore_loses_nothing_that_a_phone_holds(browsers, server):
    first = Device(browsers.phone(server, "tester1").page).begin(numbered(2))
    second = Device(browsers.phone(server, "tester2").page, first.trial).begin()
    assert [first.sync(), second.sync()] == [None, None]
    second.page.context.set_offline(True)
    server.cli("backup", backup := server.data.parent / "backup.sqlite")

    # All of this is acknowledged, and then lost with the restore: so are the third phone and its tester.
    late = browsers.phone(server, "tester3")
    third = Device(late.page, first.trial).begin(numbered(2, start=2))
    first.write(numbered(2, start=4))
    assert [third.sync(), first.sync(), third.sync()] == [None] * 3
    for device in (first, third):
        device.page.context.set_offline(True)
    server.stop()
    server.cli("restore", backup)

    second.page.context.set_offline(False)
    second.write(numbered(10, start=6))
    expect(second.page.locator(".bar-sync")).to_contain_text("待同步 10，离线")
    server.start()
    expect(second.page.locator(".bar-sync")).to_contain_text("待同步 0，已全部同步")
    assert on_server(server, first.trial) == numbered(2) | numbered(10, start=6)

    third.page.context.set_offline(False)
    assert third.sync() == "expired"
    third.write(numbered(1, start=16))
    first.page.context.set_offline(False)
    assert first.sync() is None
    assert on_server(server, first.trial) == numbered(16)

    third = Device(late.sign_in("tester3"), first.trial)
    for device in (third, first, second):
        assert (device.sync(), device.readings()) == (None, numbered(17))
    authors = {op.path: op.author for op in log_of(server, first.trial)}
    assert [authors[path][-1] for path in numbered(17)] == [*"113311", *"2" * 10, "3"]


def test_a_correction_stands_over_a_reading_from_a_year_ahead(device, shared_server):
    now = datetime.now(UTC)
    for clock, value in ((now + timedelta(days=365), "21.4"), (now, "12.4")):
        device.page.clock.set_fixed_time(clock)
        device.write({"m1/serial": value})
        assert device.sync() is None
    wrong, right = log_of(shared_server, device.trial)
    assert wrong.at > right.at
    assert on_server(shared_server, device.trial) == device.readings() == {"m1/serial": "12.4"}


def test_both_copies_of_a_profile_are_heard(browsers, proxy, shared_server):
    original = browsers.phone(proxy, new_tester(), persistent=True)
    trial = Device(original.page).begin(numbered(1)).trial
    assert Device(original.page).sync() is None
    proxy.cut()
    Device(original.page, trial).write(numbered(1, start=1))
    copy = browsers.phone(proxy, persistent=True)
    for profile in (original, copy):
        profile.close()
    shutil.rmtree(copy.folder)
    shutil.copytree(original.folder, copy.folder, symlinks=True)

    devices = [Device(profile.reopen(), trial) for profile in (original, copy)]
    for n, device in enumerate(devices):
        device.write(numbered(1, start=2 + n) | {"m1/serial": f"SYN-{n}"})
    proxy.mend()
    assert [device.sync() for device in devices * 2] == [None] * 4
    held = sorted(op.value for op in log_of(shared_server, trial))
    assert held == ["SYN-0", "SYN-1", *numbered(4).values()]
    assert [device.readings() for device in devices] == [numbered(4)] * 2
