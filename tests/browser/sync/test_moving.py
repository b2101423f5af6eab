"""What an earlier version stored opens whole, and a database that is in IndexedDB moves to files."""

import io
from pathlib import Path

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.sync.device import Device, log_of, new_tester, numbered, on_server
from tests.support.browser import NO_FILES, wait_until
from tests.support.phones import RECORDED, load_storage
from tests.support.stores import photo

KEPT = sorted((Path(__file__).parents[2] / "fixtures").glob("*/browser.json.xz"))
#: Goes before the worker's code. A moment is a call of a method at which a condition holds.
UPSET = """{
  self.flushed = self.left = false;
  const around = (kind, name, before) => {
    const method = kind.prototype[name];
    kind.prototype[name] = function (...all) { before(...all); return method.apply(this, all); };
  };
  around(FileSystemSyncAccessHandle, "flush", () => (flushed = true));
  around(IDBObjectStore, "put", () => (left = true));
  around(%s, "%s", (...all) => { if (%s) %s });
}"""
REFUSAL = "globalThis.tianjianStore?.ready.then(() => 'opened', (error) => error.code)"
KEPT_BUILDS = """async () => (await (await caches.open((await caches.keys())[0])).keys())
  .filter(({ url }) => /wa-sqlite.*[.]wasm$/.test(url))
  .map(({ url }) => (url.includes("-async-") ? "async" : "plain"))"""
MID_COPY = ("FileSystemSyncAccessHandle", "write", "all[1].at > 100_000")
COPIED = ("IDBObjectStore", "put", "flushed")
LEFT = ("FileSystemSyncAccessHandle", "write", "left")


@pytest.fixture
def phone(browsers, proxy):
    """An old browser, which can fetch the app and cannot sync."""
    phone = browsers.phone(proxy, new_tester(), flags=[NO_FILES], service_workers="block")
    assert Device(phone.page).sync() is None
    restart(phone, NO_FILES)
    return phone


def restart(phone, *flags, route="/"):
    phone.close()
    phone.flags = flags
    phone.open()
    phone.context.route("**/api/v1/**", lambda route: route.abort())
    return route and phone.goto(route)


def size_of_files(page):
    """Of the main file. It reads while the worker holds it."""
    return page.evaluate("""async () => {
      for await (const [name, file] of await navigator.storage.getDirectory())
        if (name.endsWith(".sqlite")) return (await file.getFile()).size;
    }""")


def upset(phone, moment, action):
    """Starts the browser with files, and with the worker set to do `action` at that moment."""
    restart(phone, route=None)
    phone.alter_worker(UPSET % (*moment, action))


def kill_at(phone, moment):
    upset(phone, moment, "for (console.debug('halted'); ; );")
    with phone.page.expect_console_message(lambda message: message.text == "halted"):
        phone.goto()
    phone.kill()


@pytest.mark.parametrize("file", KEPT, ids=lambda file: file.parent.name)
def test_a_phone_of_each_version_opens_with_its_people_forms_and_unsynced_work(browsers, shared_server, file):
    phone, trial = load_storage(browsers, shared_server, file.read_bytes())
    device = Device(phone.goto(), trial)
    assert size_of_files(device.page)
    assert device.page.evaluate("tianjianStore.layouts.value.length") == 4
    assert device.page.evaluate("tianjianStore.current.value.name") == "tester2"
    assert (device.status()["unsynced"], device.status()["unsyncedPhotos"]) == (4, 1)

    for name in ("tester1", "tester2"):
        person = {"name": name, "displayName": name, "role": "tester", "token": shared_server.token(name)}
        assert device.call("signIn", person) is None
    assert device.sync() is None
    assert {(op.path, op.value, op.author) for op in log_of(shared_server, trial)} == set(RECORDED)
    assert device.status()["unsyncedPhotos"] == 0


def test_everything_arrives_though_the_move_is_killed_at_each_step(phone, shared_server):
    image = io.BytesIO()
    Image.effect_noise((300, 300), 64).save(image, "PNG")
    device = Device(phone.page).begin(numbered(5))
    digest = device.add_photo("site/photo/a/image", image.getvalue())
    kill_at(phone, MID_COPY)
    kill_at(phone, COPIED)
    # The copy is whole, and falls behind.
    Device(restart(phone, NO_FILES), device.trial).write(numbered(1, start=5))
    kill_at(phone, LEFT)

    # What was left behind takes no reading that the files would lack.
    assert wait_until(restart(phone, NO_FILES), REFUSAL) == "store_failed"

    device = Device(restart(phone), device.trial)
    assert size_of_files(device.page) > len(image.getvalue())
    assert device.page.evaluate("tianjianStore.layouts.value.length")
    assert (device.status()["unsynced"], device.status()["unsyncedPhotos"]) == (7, 1)
    phone.context.unroute_all()
    assert device.sync() is None
    assert on_server(shared_server, device.trial) == numbered(6) | {"site/photo/a/image": digest}
    assert device.status()["unsyncedPhotos"] == 0


def test_each_browser_keeps_the_sqlite_that_it_needs_and_an_update_of_it_needs_no_network(browsers, server):
    def offline():
        restart(old, route=None)
        old.context.new_cdp_session(old.page).send("Network.clearBrowserCache")
        server.stop()
        return Device(old.goto(), trial)

    new, old = (
        browsers.phone(server, new_tester(), persistent=True, flags=each) for each in ([], [NO_FILES])
    )
    for phone in (new, old):
        phone.wait_offline_ready()
    assert [phone.page.evaluate(KEPT_BUILDS) for phone in (new, old)] == [["plain"], ["async"]]
    assert wait_until(restart(new, NO_FILES), REFUSAL) == "store_failed"

    trial = Device(old.page).begin(numbered(2)).trial
    offline().write(numbered(1, start=2))
    assert size_of_files(old.page) == 0
    server.start()
    wait_until(restart(old), f"({KEPT_BUILDS})().then((builds) => builds.includes('plain'))")
    assert offline().readings() == numbered(3)
    assert size_of_files(old.page)


def test_with_no_room_for_a_copy_recording_goes_on_and_a_later_start_moves(phone):
    trial = Device(phone.page).begin(numbered(5)).trial
    # A real quota cannot be set between one copy and two, for LevelDB's size on disk swings by more.
    upset(phone, MID_COPY, "throw new DOMException('full', 'QuotaExceededError')")
    Device(phone.goto(), trial).write(numbered(1, start=5))
    assert size_of_files(phone.page) == 0

    assert Device(restart(phone), trial).readings() == numbered(6)
    assert size_of_files(phone.page) > 100_000


def lose_the_bar(phone, *forgotten):
    """As when Chromium discards the site's IndexedDB. `forgotten` are keys of localStorage."""
    phone.leave()
    phone.page.evaluate("(keys) => keys.forEach((key) => localStorage.removeItem(key))", forgotten)
    phone.page.evaluate("new Promise((done) => (indexedDB.deleteDatabase('tianjian').onsuccess = done))")


def test_a_start_that_is_refused_its_files_says_so_and_begins_no_second_database(phone):
    trial = Device(restart(phone)).begin(numbered(2)).trial
    lose_the_bar(phone)
    expect(restart(phone, NO_FILES).get_by_role("alert")).to_contain_text("不让打开存放读数的文件")
    assert phone.page.evaluate("indexedDB.databases()") == []
    assert Device(restart(phone), trial).readings() == numbered(2)


def test_a_second_database_is_taken_in_and_is_owned_up_to_until_then(phone, shared_server):
    shared = Device(restart(phone)).begin(numbered(2)).trial
    lose_the_bar(phone, "tianjian.hadFiles")
    page = restart(phone, NO_FILES)
    phone.context.unroute_all()
    # The second database has ops that the server has, and ops and a photo that it lacks.
    synced = Device(page).begin(numbered(3))
    assert synced.sync() is None
    page = restart(phone, NO_FILES)
    Device(page, shared).begin(numbered(250, start=2))
    digest = Device(page, synced.trial).add_photo("site/photo/a/image", photo()[1])

    restart(phone, route=None)
    phone.context.route("**/wa-sqlite-async-*", lambda route: route.abort())
    device = Device(phone.goto(), shared)
    assert device.readings() == numbered(2)
    expect(device.show_sync()).to_contain_text("另有一份记录还没有并入")
    expect(device.page.locator(".bar-sync")).to_contain_text("需要处理")

    # Taken in, but not yet dropped. So the next start takes it in again.
    upset(phone, ("IDBFactory", "open", "all[1] === 7"), "throw new Error('cut off')")
    assert Device(phone.goto(), shared).status()["error"]["code"] == "two_databases"

    device = Device(restart(phone), shared)
    assert device.readings() == numbered(252)
    assert (device.status()["unsynced"], device.status()["unsyncedPhotos"]) == (252 + 3 + 1, 1)
    assert device.page.evaluate("indexedDB.databases()") == [{"name": "tianjian", "version": 7}]
    phone.context.unroute_all()
    assert device.sync() is None
    assert (device.status()["unsynced"], device.status()["unsyncedPhotos"]) == (0, 0)
    assert on_server(shared_server, shared) == numbered(252)
    assert on_server(shared_server, synced.trial) == numbered(3) | {"site/photo/a/image": digest}
