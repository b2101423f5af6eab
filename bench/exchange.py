"""1,000 readings from one phone to another by QR code, at 10 frames a second with a fifth of them missed.

The receiver's camera sees the sender's frames, scaled, tilted and blurred. The clock runs from opening its
scanner until the screen says that the readings are saved, with its processor slowed four times. `recorded`
readings were taken on the sender. `pulled` ones came to it from the server, with random ids and a seal each,
which is the most that a reading can weigh. Paths are the examples'; values and times are synthetic.
"""

import random
import tempfile
import time
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.exchange.camera import film, frames_on, phone_with_camera
from tests.support.browser import Browsers, wait_until
from tests.support.server import Server
from tests.support.stores import STANDARD, op, sync
from tianjian.standards import standard, standard_ids

READINGS = 1000
SLOWING = 4
PULLED = "0e6f6a52-3c1d-4f0b-8a57-2f9d1c4b7e21"

_RECORD = """async ([standard, readings]) => {
  const [{ id }, Clock] = [await tianjianStore.createTrial(standard), Date];
  for (const [path, value, at] of readings) {
    globalThis.Date = function () { return new Clock(at); };
    const saving = tianjianStore.write(id, [{ path, value }]);
    globalThis.Date = Clock;
    await saving;
  }
  return id;
}"""


def readings() -> list[tuple[str, str, str]]:
    chance, clock, made = random.Random(1), 1.8e9, []
    paths = dict.fromkeys(path for id in standard_ids() for path in standard(id).example())
    for path in list(paths)[:READINGS]:
        clock += chance.uniform(2, 30)
        at = datetime.fromtimestamp(clock, UTC).isoformat(timespec="milliseconds").replace("+00:00", "Z")
        made.append((path, f"{chance.uniform(0, 200):.1f}", at))
    assert len(made) == READINGS
    return made


def measure() -> dict[str, float]:
    figures = {}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "data") as server,
        sync_playwright() as playwright,
        closing(Browsers(playwright, None, Path(folder))) as browsers,
    ):
        made, camera = readings(), Path(folder) / "camera.mjpeg"
        sync(server.client("tester1"), PULLED, [op(path, value) | {"at": at} for path, value, at in made])
        sender = browsers.phone(server, "tester1", persistent=True)
        wait_until(sender.page, "window.tianjianStore?.trials.value.length && tianjianStore.syncNow()")
        sender.wait_offline_ready()
        sender.context.set_offline(True)
        trials = {"recorded": sender.page.evaluate(_RECORD, [STANDARD, made]), "pulled": PULLED}
        receiver = phone_with_camera(browsers, server, "tester2", camera)
        session = receiver.context.new_cdp_session(receiver.page)
        session.send("Emulation.setCPUThrottlingRate", {"rate": SLOWING})
        for kind, trial in trials.items():
            page = sender.goto(f"/exchange/{trial}")
            started = time.perf_counter()
            page.get_by_role("link", name="给同事").click()
            page.locator("canvas").wait_for()
            figures[f"exchange_{kind}_to_first_frame_s"] = time.perf_counter() - started
            film(frames_on(page), camera)
            sender.goto()
            receiver.goto()
            started = time.perf_counter()
            receiver.goto("/exchange").get_by_text(f"收到 {READINGS} 条记录").wait_for()
            figures[f"exchange_{kind}_s"] = time.perf_counter() - started
            size = "async (id) => (await (await tianjianStore.relay()).offer(id, 'anybody')).parcel.size"
            figures[f"exchange_{kind}_kb"] = page.evaluate(size, trial) / 1000
    return figures
