"""Two tabs share one database, and the browser may freeze or end either."""

import pytest

from tests.browser.sync.bare_tab import BareTab
from tests.browser.sync.device import Device, new_tester, numbered, on_server
from tests.support.browser import NO_FILES, wait_until
from tests.support.server import wait_for

#: Writes without a pause, and tells the other tab of each write that is shown as saved.
KEEP_WRITING = """(trial) => void (async () => {
  window.freezes = 0;
  document.addEventListener("freeze", () => freezes++);
  const others = new BroadcastChannel("saved");
  for (let n = 100; ; n++) {
    const edit = { path: `site/note/${n}/text`, value: `合成 ${n}` };
    await tianjianStore.write(trial, [edit]).then(() => others.postMessage(edit), () => undefined);
  }
})()"""
WRITE_EACH = """([trial, readings]) => void (window.written = Promise.all(
  Object.entries(readings).map(([path, value]) => tianjianStore.write(trial, [{ path, value }])),
))"""
WRITE_THEN_LEAVE = f"""(all) => {{
  ({WRITE_EACH})(all);
  dispatchEvent(new PageTransitionEvent("pagehide", {{ persisted: true }}));
}}"""
LISTEN = """
  window.saved = {};
  window.others = new BroadcastChannel("saved");
  others.addEventListener("message", ({ data }) => (saved[data.path] = data.value));
"""


@pytest.fixture
def tabs(chromium, proxy):
    session = chromium().new_browser_cdp_session()
    context = session.send("Target.createBrowserContext")
    yield [BareTab(session, context["browserContextId"], proxy.url) for _ in range(2)]
    session.send("Target.disposeBrowserContext", context)


def test_a_tab_that_is_frozen_or_closed_in_mid_write_stops_no_other(tabs, proxy, shared_server):
    def other_tab_writes():
        before = len(device.page.evaluate("saved"))
        wait_for(lambda: len(device.page.evaluate("saved")) > before + 3, "the other tab to write")

    proxy.cut()
    device, name = Device(tabs[0]), new_tester()
    person = {"name": name, "displayName": name, "role": "tester", "token": proxy.token(name)}
    assert device.call("signIn", person) is None
    device.begin().page.evaluate(LISTEN)
    other = Device(tabs[1], device.trial)
    wait_for(lambda: other.page.evaluate("tianjianStore.current.value"), "the other tab to be signed in")
    other.page.evaluate(KEEP_WRITING, device.trial)
    for n in range(3):
        other_tab_writes()
        other.page.send("Page.setWebLifecycleState", state="frozen")
        device.write(numbered(1, start=n))
        other.page.send("Page.setWebLifecycleState", state="active")
    other_tab_writes()
    assert other.page.evaluate("freezes") == 3
    assert other.readings().items() >= numbered(3).items()
    other.page.close()

    device.write(numbered(1, start=3))
    assert device.readings().items() >= (numbered(4) | device.page.evaluate("saved")).items()
    proxy.mend()
    assert device.sync() is None
    assert on_server(shared_server, device.trial) == device.readings()


@pytest.mark.parametrize("flags", [[], [NO_FILES]], ids=["files", "indexeddb"])
def test_three_tabs_that_write_at_once_all_get_their_turns(browsers, proxy, flags):
    phone = browsers.phone(proxy, new_tester(), flags=flags)
    trial = Device(phone.page).begin().trial
    pages = [phone.page, phone.context.new_page(), phone.context.new_page()]
    for page in pages[1:]:
        page.goto(proxy.url)
    devices = [Device(page, trial) for page in pages]
    for at, page in enumerate(pages):
        page.evaluate(WRITE_EACH, [trial, numbered(10, start=10 * at)])
    for page in pages:
        page.evaluate("written")
    wait_for(lambda: all(device.readings() == numbered(30) for device in devices), "every tab to show all")


def test_a_hidden_tab_lets_go_of_the_database_unasked(device):
    held = "navigator.locks.query().then(({ held }) => held.length)"
    assert device.page.evaluate(held) == 1
    device.page.evaluate("""() => {
      Object.defineProperty(document, "hidden", { value: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }""")
    wait_until(device.page, f"{held}.then((count) => !count)")
    device.write(numbered(1))
    assert device.readings() == numbered(1)


def test_a_page_that_is_left_lets_go_of_the_database_and_finishes_its_write_on_return(device):
    """As Safari does it, with no freeze. tests/engines has the real thing."""
    device.page.evaluate(WRITE_THEN_LEAVE, [device.trial, numbered(3)])
    wait_until(device.page, "navigator.locks.query().then(({ held }) => !held.length)")
    device.page.evaluate("dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })) && written")
    assert device.readings() == numbered(3)
