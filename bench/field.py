"""The field app on a slow phone: from a tap to its commit, and from a cold offline start to a usable form.

The phone is Chromium at 360 px, on a profile on disk that holds 50 whole two-machine trials, with the server
stopped. DevTools slows the page's CPU four times. The findings engine is on the phone, and judges the
table after each tap.

A tap runs from the finger leaving the Enter key to the end of the durable commit, and on to "saved" being in
the page. The taps fill a second machine's table of 66 depths, drawn as a plan, in an otherwise whole trial.
DevTools slows neither SQLite's worker nor the disk.

A start runs from the navigation, in a newly opened browser, to the frame that shows that table with its
keypad. It is the median of fifteen.
"""

import random
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import median, quantiles

from playwright.sync_api import sync_playwright

from tests.support.browser import Browsers, Profile
from tests.support.field import FieldApp
from tests.support.findings import wait_for_engine
from tests.support.server import Server
from tianjian.standards import standard, standard_ids

TRIALS = 50
STARTS = 15
SLOWDOWN = 4
#: How long a finger takes to reach the next key, and how long it rests on one.
REACH_MS, PRESS_MS = 150, 80
STANDARD, SCOPE, TABLE = "jbt10266", "m2", "depth"

_WATCH = """
window.taps = [];
let lifted;
addEventListener("pointerup", (event) => { lifted = event.timeStamp }, true);
new MutationObserver((changes) => {
  if (changes.some((change) => change.target.dataset?.saved))
    taps.push([lifted, performance.now()].map((time) => performance.timeOrigin + time));
}).observe(document, { subtree: true, attributeFilter: ["data-saved"] });
new MutationObserver((_, observer) => {
  if (!document.querySelector(".keypad")) return;
  observer.disconnect();
  requestAnimationFrame(() => setTimeout(() => console.debug("usable", performance.now())));
}).observe(document, { subtree: true, childList: true });
"""
_WATCH_WORKER = """() => {
  const [take, answer] = [self.onmessage, self.postMessage];
  let recording;
  self.commits = [];
  self.onmessage = (call) => {
    recording = call.data.statements.some(({ sql }) => sql.startsWith("INSERT INTO ops"));
    take(call);
  };
  self.postMessage = (...all) => {
    if (recording) commits.push(performance.timeOrigin + performance.now());
    answer.apply(self, all);
  };
}"""


@contextmanager
def ready_phone() -> Iterator[tuple[Server, Profile]]:
    """Signed in, with the findings engine, on a profile that outlasts its browser."""
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "data") as server,
        sync_playwright() as playwright,
        closing(Browsers(playwright, None, Path(folder))) as browsers,
    ):
        phone = browsers.phone(server, "tester1", persistent=True, engine=True)
        wait_for_engine(phone.page)
        yield server, phone


def start(phone: Profile, route: str) -> float:
    phone.close()
    phone.open()
    page = phone.page
    # The browser's own start goes on for a while after its first window.
    page.wait_for_timeout(2000)
    page.add_init_script(_WATCH)
    phone.context.new_cdp_session(page).send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
    # Asking the page again and again would take the slowed CPU from the app.
    with page.expect_console_message(lambda message: message.text.startswith("usable ")) as usable:
        phone.goto(route)
    return float(usable.value.text.split()[1])


def fill_table(app: FieldApp, rest_ms: int = 2 * REACH_MS) -> None:
    chance, page = random.Random(1), app.page
    finger = page.context.new_cdp_session(page)
    key = page.locator('[data-key="enter"]').evaluate("key => key.getBoundingClientRect().toJSON()")
    middle = {"x": key["x"] + key["width"] / 2, "y": key["y"] + key["height"] / 2}
    while app.settled():
        app.tap_keys(f"{chance.uniform(10, 14):.1f}")
        page.wait_for_timeout(REACH_MS)
        finger.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [middle]})
        page.wait_for_timeout(PRESS_MS)
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        page.wait_for_timeout(rest_ms)


def _taps(app: FieldApp) -> dict[str, list[float]]:
    page = app.page
    page.locator("[data-finding]").first.wait_for()
    database = next(worker for worker in page.workers if "/worker-" in worker.url)
    database.evaluate(_WATCH_WORKER)
    fill_table(app)
    taps = list(zip(page.evaluate("taps"), database.evaluate("commits"), strict=True))
    return {
        "committed": [committed - lifted for (lifted, _), committed in taps],
        "shown_as_saved": [shown - lifted for (lifted, shown), _ in taps],
    }


def measure() -> dict[str, float]:
    examples = [(each, standard(each).example()) for each in standard_ids()]
    whole = dict(examples)[STANDARD]
    with ready_phone() as (server, phone):
        app = FieldApp(phone.page)
        for count in range(TRIALS - 1):
            app.seed(*examples[count % len(examples)])
        trial = app.seed(STANDARD, {p: v for p, v in whole.items() if not p.startswith(f"{SCOPE}/{TABLE}/")})
        app.sync()
        server.stop()
        starts = [start(phone, f"/trial/{trial}/{SCOPE}/{TABLE}") for _ in range(STARTS)]
        taps = _taps(FieldApp(phone.page))
    figures = {"offline_start_ms": median(starts)}
    for end, times in taps.items():
        figures |= {f"tap_to_{end}_p50_ms": median(times), f"tap_to_{end}_p95_ms": quantiles(times, n=20)[-1]}
    return figures
