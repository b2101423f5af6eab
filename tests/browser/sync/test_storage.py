"""What a browser does to the device's database."""

import secrets

import pytest
from playwright.sync_api import expect

from tests.browser.sync.device import Device, new_tester, numbered, on_server
from tests.support.browser import NO_FILES, break_connection
from tests.support.server import wait_for

REFUSE_TO_WRITE = """() => {
  IDBObjectStore.prototype.put = () => { throw new DOMException("full", "QuotaExceededError"); };
}"""
CLOSE_THE_CONNECTION = """() => {
  const { transaction } = IDBDatabase.prototype;
  IDBDatabase.prototype.transaction = function (...all) {
    this.close();
    return transaction.apply(this, all);
  };
}"""
#: From the next call of this method on, the handle is closed. After a flush, the transaction has committed.
CLOSE_THE_HANDLE = """() => {
  const method = FileSystemSyncAccessHandle.prototype.NAME;
  FileSystemSyncAccessHandle.prototype.NAME = function (...all) {
    this.close();
    return method.apply(this, all);
  };
}"""
#: Only once a reading has been written, or a sync's own write could meet the failure first.
FAIL_TO_FLUSH_A_READING = """() => {
  const { write } = FileSystemSyncAccessHandle.prototype;
  FileSystemSyncAccessHandle.prototype.write = function (data, where) {
    if (new TextDecoder().decode(data.slice()).includes("site/note/"))
      this.flush = () => { throw new Error("no disk") };
    return write.call(this, data, where);
  };
}"""
#: The worker's 30 s of patience are cut short.
HOLD_THE_LOCK = """{
  navigator.locks.request("tianjian", () => new Promise(() => {}));
  const later = setTimeout;
  self.setTimeout = (work, delay) => later(work, Math.min(delay, 100));
}"""


def tell_chromium(page, command, **parameters):
    session = page.context.new_cdp_session(page)
    session.send(command, parameters)
    return session


def clear(phone, kinds):
    tell_chromium(phone.page, "Storage.clearDataForOrigin", origin=phone.server.url, storageTypes=kinds)


@pytest.mark.parametrize("flags", [[], [NO_FILES]], ids=["files", "indexeddb"])
def test_a_write_past_the_quota_fails_whole_and_the_rest_survives(browsers, proxy, shared_server, flags):
    phone = browsers.phone(proxy, persistent=True, flags=flags)
    # Chromium remembers for a while how much room an origin had, so the quota comes first.
    session = tell_chromium(phone.page, "Storage.overrideQuotaForOrigin", origin=proxy.url, quotaSize=6e6)
    device = Device(phone.sign_in(new_tester()))
    proxy.cut()
    device.begin(numbered(5))
    large = {f"site/note/large{n}/text": secrets.token_hex(1000) for n in range(4000)}
    assert "存储空间已满" in device.refusal(large)
    assert (device.readings(), device.status()["unsynced"]) == (numbered(5), 5)

    session.send("Storage.overrideQuotaForOrigin", {"origin": proxy.url})
    device.write(numbered(1, start=5))
    device.page.reload()
    proxy.mend()
    assert Device(device.page).sync() is None
    assert on_server(shared_server, device.trial) == device.readings() == numbered(6)


@pytest.mark.parametrize(
    ("flags", "fault"),
    [([], break_connection), ([NO_FILES], lambda page: page.workers[-1].evaluate(REFUSE_TO_WRITE))],
    ids=["files", "indexeddb"],
)
def test_a_broken_connection_fails_one_call_and_is_opened_again(browsers, proxy, flags, fault):
    device = Device(browsers.phone(proxy, new_tester(), flags=flags).page).begin(numbered(5))
    assert device.sync() is None
    proxy.cut()
    [worker] = device.page.workers
    fault(device.page)
    # A sync may be the one to meet the broken connection. Either way the answer is true.
    saved = device.try_writing(numbered(1, start=5)) is None
    assert device.readings() == numbered(5 + saved)
    device.write(numbered(1, start=6))
    wait_for(lambda: device.status() and worker not in device.page.workers, "the broken worker to be ended")
    device.page.reload()
    assert Device(device.page, device.trial).readings() == numbered(5 + saved) | numbered(1, start=6)


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ([], CLOSE_THE_HANDLE.replace("NAME", "write")),
        ([], CLOSE_THE_HANDLE.replace("NAME", "flush")),
        ([NO_FILES], CLOSE_THE_CONNECTION),
    ],
    ids=["before-the-commit", "after-the-commit", "indexeddb"],
)
def test_a_closed_handle_is_opened_again_and_the_reading_is_saved_once(browsers, proxy, flags, fault):
    proxy.cut()
    device = Device(browsers.phone(proxy, new_tester(), flags=flags).page).begin(numbered(5))
    [worker] = device.page.workers
    worker.evaluate(fault)
    device.write(numbered(1, start=5))
    wait_for(lambda: device.status() and worker not in device.page.workers, "the broken worker to be ended")
    device.page.reload()
    assert Device(device.page, device.trial).readings() == numbered(6)
    assert device.status()["unsynced"] == 6


@pytest.mark.parametrize(
    ("script", "cause"),
    [
        (HOLD_THE_LOCK, "另一个窗口正占用"),
        (
            "WebAssembly.compileStreaming = () => WebAssembly.compile(new Uint8Array(8));",
            "不能运行田检的数据库",
        ),
        ("self.fetch = () => Promise.reject(new TypeError('Failed to fetch'));", "数据库程序没有载入"),
        (f"({CLOSE_THE_HANDLE.replace('NAME', 'getSize')})();", "浏览器关闭了本机的数据文件"),
    ],
    ids=["held", "uncompiled", "unfetched", "closed"],
)
def test_a_database_that_will_not_open_names_its_cause(browsers, shared_server, script, cause):
    phone = browsers.phone(shared_server, service_workers="block")
    phone.alter_worker(script)
    page = phone.sign_in("tester1")
    expect(page.get_by_role("alert")).to_contain_text(cause)
    expect(page.get_by_role("alert")).not_to_contain_text("空间")


@pytest.mark.parametrize("flags", [[], [NO_FILES]], ids=["files", "indexeddb"])
def test_a_cleared_database_is_noticed_and_filled_again(browsers, proxy, flags):
    phone = browsers.phone(proxy, new_tester(), persistent=True, flags=flags)
    phone.wait_offline_ready()
    device = Device(phone.page).begin()

    def filled(count):
        return device.page.evaluate("tianjianStore.layouts.value.length") and device.readings() == numbered(
            count
        )

    device.write(numbered(5))
    assert device.sync() is None
    phone.leave()
    clear(phone, "indexeddb,file_systems")
    device.page.goto(proxy.url)
    wait_for(lambda: filled(5), "the app to pull everything")

    # And under a running app, whose memory still shows the trial.
    proxy.syncs.clear()
    clear(phone, "indexeddb,file_systems")
    wait_for(lambda: device.sync() is None, "a sync to finish")
    assert [len(reply.ops) for _, reply in proxy.syncs if reply.ops] == [5]
    device.write(numbered(1, start=5))
    proxy.cut()
    device.page.reload()
    wait_for(lambda: filled(6), "everything to be there offline")


def test_files_that_are_cleared_while_open_swallow_no_reading_and_hold_up_no_later_start(browsers, proxy):
    phone = browsers.phone(proxy, new_tester(), persistent=True)
    device = Device(phone.page).begin()
    clear(phone, "file_systems")
    # A sync may be the one to find them gone, and the reading then goes into new ones.
    saved = device.try_writing(numbered(1)) is None
    phone.page.reload()
    assert Device(phone.page, device.trial).readings() == numbered(saved)

    clear(phone, "file_systems")
    other = phone.context.new_page()
    other.goto(proxy.url)
    device = Device(other).begin(numbered(2))
    other.reload()
    assert Device(other, device.trial).readings() == numbered(2)


def test_a_write_is_not_saved_until_the_disk_has_it(device, proxy):
    proxy.cut()
    device.page.workers[-1].evaluate(FAIL_TO_FLUSH_A_READING)
    assert device.try_writing(numbered(1)) == "store_failed"
    assert device.readings() == {}
