"""The whole browser is killed again and again during entry, with no server to fall back on."""

import random
import struct
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.browser.sync.device import Device, new_tester, numbered, on_server
from tests.support.browser import NO_FILES
from tests.support.field import FieldApp

KILLS = 20
CELLS = [
    f"m1/depth/{each}/{station}/{side}_cm"
    for each, station, side in product(range(1, 4), range(1, 12), ("left", "right"))
]
#: A kill takes longer to arrange than a reading to commit. With this running, it meets a commit under way.
KEEP_WRITING = """([trial, round]) => void (async () => {
  for (let n = 0; ; n++) {
    const [path, value] = [`site/note/${round}-${n}/text`, `合成 ${n}`];
    await tianjianStore.write(trial, [{ path, value }]);
    console.debug("saved", path, value);
  }
})()"""


@pytest.mark.timeout(900)
def test_twenty_kills_lose_nothing_that_was_shown_as_saved(browsers, proxy, shared_server):
    chance, saved, typed = random.Random(1), {}, {}
    phone = browsers.phone(proxy, new_tester(), persistent=True)
    trial = FieldApp(phone.page).seed("jbt10266")
    phone.wait_offline_ready()
    proxy.cut()

    def note(message):
        if message.text.startswith("saved "):
            _, path, value = message.text.split(" ", 2)
            saved[path] = value

    for round in range(KILLS):
        app = FieldApp(phone.page, trial, "jbt10266")
        first, second = CELLS[2 * round : 2 * round + 2]
        typed |= {path: f"{chance.uniform(11, 13):.1f}" for path in (first, second)}
        app.go(first)
        app.answer(typed[first], taps=True)
        expect(app.feedback).to_have_attribute("data-saved", first)
        saved[first] = typed[first]

        app.expect_at(second)
        phone.page.on("console", note)
        with phone.page.expect_console_message(lambda message: message.text.startswith("saved ")):
            phone.page.evaluate(KEEP_WRITING, [trial, round])
        app.tap_keys([*typed[second], "enter"])
        phone.kill()

        device = Device(phone.reopen(), trial)
        held = device.readings()
        assert held.items() >= saved.items()
        # The reading that was under way is there whole, or not at all.
        assert {path: held[path] for path in held if path.startswith("m1/")}.items() <= typed.items()
        assert device.status()["unsynced"] >= len(saved)

    proxy.mend()
    assert device.sync() is None
    assert on_server(shared_server, trial) == held


def tear_leveldb(folder):
    """The header of a record of 200 bytes, without them."""
    [log] = folder.glob("Default/IndexedDB/*.leveldb/*.log")
    log.write_bytes(log.read_bytes() + struct.pack("<IHB", 1234, 200, 1))


def tear_sqlite(folder):
    """Half of a frame, in the file that begins as a write-ahead log does."""
    files = folder.glob("Default/File System/*/t/00/*")
    [log] = [file for file in files if file.read_bytes().startswith(b"\x37\x7f\x06")]
    log.write_bytes(log.read_bytes() + log.read_bytes()[32:8000])


@pytest.mark.parametrize(
    ("flags", "tear"), [([], tear_sqlite), ([NO_FILES], tear_leveldb)], ids=["files", "indexeddb"]
)
def test_half_a_record_left_by_a_kill_costs_nothing_at_later_starts(browsers, proxy, flags, tear):
    phone = browsers.phone(proxy, new_tester(), persistent=True, flags=flags)
    phone.wait_offline_ready()
    proxy.cut()
    trial = Device(phone.page).begin(numbered(3)).trial
    phone.kill()
    tear(phone.folder)
    Device(phone.reopen(), trial).write(numbered(1, start=3))
    phone.kill()
    assert Device(phone.reopen(), trial).readings() == numbered(4)
