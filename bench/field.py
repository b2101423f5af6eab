"""The field app on a slow phone: from a tap to its commit, and from a cold offline start to a usable form.

The phone is Chromium at 360 px, on a profile on disk that holds 50 whole two-machine trials, with the server
stopped. DevTools slows the page's CPU four times.

A tap runs from the finger leaving the Enter key to "saved" being in the page, which follows the durable
commit. The taps fill a second machine's table of 66 depths, drawn as a plan, in an otherwise whole trial.
DevTools cannot slow a worker, so SQLite's is made to spin for three times as long as each call took it.

A start runs from the navigation, in a browser that was closed, to the frame that shows that table with its
keypad. It is the median of five. The worker cannot be reached that early, and runs at full speed.
"""

import random
import tempfile
from contextlib import closing
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from tests.support.browser import Browsers, Profile, wait_until
from tests.support.field import FieldApp
from tests.support.server import Server
from tianjian.standards import standard, standard_ids

TRIALS = 50
STARTS = 5
SLOWDOWN = 4
STANDARD, SCOPE, TABLE = "jbt10266", "m2", "depth"

_WATCH = """
window.taps = [];
let lifted;
addEventListener("pointerup", (event) => { lifted = event.timeStamp }, true);
new MutationObserver((changes) => {
  if (changes.some((change) => change.target.dataset?.saved)) taps.push(performance.now() - lifted);
}).observe(document, { subtree: true, attributeFilter: ["data-saved"] });
new MutationObserver((_, observer) => {
  if (!document.querySelector(".keypad")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => { window.usable = performance.now() }));
}).observe(document, { subtree: true, childList: true });
"""
_SLOW_WORKER = """(times) => {
  const [take, answer] = [self.onmessage, self.postMessage];
  let taken;
  self.onmessage = (call) => { taken = performance.now(); take(call) };
  self.postMessage = (...all) => {
    for (const end = taken + times * (performance.now() - taken); performance.now() < end; );
    answer.apply(self, all);
  };
}"""


def _start(phone: Profile, route: str) -> float:
    phone.close()
    phone.open()
    page = phone.page
    page.add_init_script(_WATCH)
    phone.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
    return float(wait_until(phone.goto(route), "window.usable"))


def _taps(app: FieldApp) -> list[float]:
    chance = random.Random(1)
    app.page.workers[-1].evaluate(_SLOW_WORKER, SLOWDOWN)
    while app.settled():
        app.tap_keys(f"{chance.uniform(10, 14):.1f}")
        # A finger needs this long to reach the next key.
        app.page.wait_for_timeout(150)
        app.tap_keys(["enter"])
        app.page.wait_for_timeout(250)
    times: list[float] = app.page.evaluate("taps")
    return times


def measure() -> dict[str, float]:
    examples = [(each, standard(each).example()) for each in standard_ids()]
    whole = dict(examples)[STANDARD]
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "data") as server,
        sync_playwright() as playwright,
        closing(Browsers(playwright, None, Path(folder))) as browsers,
    ):
        phone = browsers.phone(server, "tester1", persistent=True)
        phone.wait_offline_ready()
        app = FieldApp(phone.page)
        for count in range(TRIALS - 1):
            app.seed(*examples[count % len(examples)])
        trial = app.seed(STANDARD, {p: v for p, v in whole.items() if not p.startswith(f"{SCOPE}/{TABLE}/")})
        app.sync()
        server.stop()
        starts = [_start(phone, f"/trial/{trial}/{SCOPE}/{TABLE}") for _ in range(STARTS)]
        taps = _taps(FieldApp(phone.page))
    return {
        "tap_to_committed_p50_ms": median(taps),
        "tap_to_committed_p95_ms": quantiles(taps, n=20)[-1],
        "offline_start_ms": median(starts),
    }
