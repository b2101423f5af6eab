"""Large transfers, and what a sync costs when there is nothing to transfer."""

from uuid import uuid4

from playwright.sync_api import expect

from tests.browser.sync.device import Device, new_tester, numbered
from tests.support.stores import notes, sync_body

WATCH_PROGRESS = """() => {
  window.steps = new Set();
  tianjianStore.status.subscribe(({ progress: now }) => now && steps.add(`${now.done}/${now.total}`));
}"""


def moved(proxy):
    """Each request or reply that carried ops."""
    return [message for exchange in proxy.syncs for message in exchange if message.ops]


def transfer_with_a_break(device, proxy, start):
    """The network goes after the second page, and the app is loaded again before it comes back."""
    proxy.syncs.clear()
    proxy.rule = lambda request: proxy.forward(request) if len(moved(proxy)) < 2 else None
    device.page.evaluate(WATCH_PROGRESS)
    start()
    assert device.sync() == "offline"
    assert device.page.evaluate("[...steps]") == ["2500/5500", "5000/5500"]
    device.page.reload()
    return Device(device.page, device.trial)


def finish(device, proxy):
    proxy.mend()
    assert device.sync() is None
    assert [(len(each.ops), each.packed) for each in moved(proxy)] == [(2500, True)] * 2 + [(500, True)]


def test_both_ways_are_paged_and_compressed_show_progress_and_resume(browsers, device, proxy):
    readings = numbered(5500)
    device = transfer_with_a_break(device, proxy, lambda: device.write(readings))
    expect(device.page.locator(".bar-sync")).to_contain_text("待同步 500")
    finish(device, proxy)

    other = Device(browsers.phone(proxy, new_tester()).page, device.trial)
    other = transfer_with_a_break(other, proxy, lambda: other.call("joinTrial", other.trial))
    assert len(other.readings()) == 5000
    finish(other, proxy)
    assert other.readings() == readings


def test_nothing_new_is_one_small_request_however_many_trials(browsers, proxy, shared_server):
    name = new_tester()
    trials = [sync_body(str(uuid4()), notes(1))["trials"][0] for _ in range(120)]
    shared_server.client(name).post("/api/v1/sync", json={"trials": trials}).raise_for_status()
    device = Device(browsers.phone(proxy, name).page, trials[-1]["id"])
    assert device.sync() is None
    assert (device.page.evaluate("tianjianStore.trials.value.length"), len(device.readings())) == (120, 1)

    # The app also syncs by itself, so syncs are counted beside the requests.
    proxy.syncs.clear()
    syncs = device.page.evaluate("""async () => {
      let count = 0, was = false;
      tianjianStore.status.subscribe(({ running }) => { count += running && !was; was = running; });
      await tianjianStore.syncNow();
      return count;
    }""")
    assert 1 <= len(proxy.syncs) <= syncs + 1
    for request, reply in proxy.syncs:
        assert (request.json["trials"], reply.json) == ([], {"trials": [], "overview": {}})
        assert len(request.body) < 250
