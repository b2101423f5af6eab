"""Provisional findings: from a reading to its refreshed result, and the engine's start.

The phone is that of `field`, with one trial and the server stopped. DevTools slows the page's CPU four times,
and does not slow the engine's worker.

A refresh runs from the finger leaving the Enter key, through the commit and the judging of the table's
items, to the new findings being in the page. The 30 taps fill a second machine's table in an otherwise whole
trial, of the standard with the most readings. They begin as soon as the engine has started, so the p95 is
mostly that of the first two, which meet code that the browser has not yet compiled.

A start runs from the navigation, in a newly opened browser, to that table's first finding. The first start of
an engine compiles its Python source. Later ones, of which this takes the median, load an image of its memory.
"""

from statistics import median, quantiles

from bench.field import fill_table, ready_phone, start
from tests.support.browser import Profile
from tests.support.field import FieldApp
from tests.support.findings import wait_for_image
from tianjian.standards import standard

STARTS = 5
STANDARD, SCOPE, TABLE = "jbt8401-2", "m2", "depth"
#: Longer than a refresh, so that each is timed from its own tap.
REST_MS = 700

_FIRST_FINDING = """() => new Promise((found) => {
  const look = () => document.querySelector("[data-finding]") && found(performance.now());
  new MutationObserver(look).observe(document, { subtree: true, childList: true });
  look();
})"""
_WATCH = """() => {
  window.refreshes = [];
  let lifted;
  addEventListener("pointerup", (event) => { lifted = event.timeStamp }, true);
  const strip = document.querySelector(".findings-strip");
  new MutationObserver(() => strip.ariaBusy === "false" && refreshes.push(performance.now() - lifted))
    .observe(strip, { attributeFilter: ["aria-busy"] });
}"""
_STORED = """async () => {
  const cache = await caches.open("tianjian-engine");
  const files = await Promise.all((await cache.matchAll()).map((file) => file.blob()));
  return files.reduce((sum, { size }) => sum + size, 0);
}"""


def _first_finding(phone: Profile, route: str) -> float:
    start(phone, route)
    return float(phone.page.evaluate(_FIRST_FINDING))


def measure() -> dict[str, float]:
    whole = standard(STANDARD).example()
    with ready_phone() as (server, phone):
        readings = {path: text for path, text in whole.items() if not path.startswith(f"{SCOPE}/{TABLE}/")}
        route = f"/trial/{FieldApp(phone.page).seed(STANDARD, readings)}/{SCOPE}/{TABLE}"
        server.stop()
        first = _first_finding(phone, route)
        wait_for_image(phone.page)
        later = [_first_finding(phone, route) for _ in range(STARTS)]
        phone.page.evaluate(_WATCH)
        fill_table(FieldApp(phone.page), REST_MS)
        refreshes, stored = phone.page.evaluate("refreshes"), phone.page.evaluate(_STORED)
    return {
        "reading_to_result_p50_ms": median(refreshes),
        "reading_to_result_p95_ms": quantiles(refreshes, n=20)[-1],
        "engine_first_start_ms": first,
        "engine_start_ms": median(later),
        "engine_stored_mb": stored / 1e6,
    }
