"""How long a lead waits for a document, from the request to its last byte, on a real server.

Each standard's example is a full trial of two machines. It is given an instrument and six photos of
1600 by 1200 pixels, and the lab a logo. A draft is made anew for each request. Approval typesets and
stores both documents. Each figure is the median of five runs, for the slowest standard.
"""

import io
import statistics
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from tests.api.reports.office import VALID, Office, ok
from tests.support.server import Server
from tianjian.standards import standard_ids

RUNS, PHOTOS = 5, 6


def photo() -> bytes:
    """Noise, scaled up until it packs about as a photo of a field does. No two are alike."""
    image = Image.merge("RGB", [Image.effect_noise((400, 300), 40) for _ in range(3)]).resize((1600, 1200))
    jpeg = io.BytesIO()
    image.save(jpeg, "JPEG", quality=80)
    return jpeg.getvalue()


def medians(office: Office, standard_id: str) -> dict[str, float]:
    times: dict[str, list[float]] = defaultdict(list)

    @contextmanager
    def timed(figure: str) -> Iterator[None]:
        start = time.perf_counter()
        yield
        times[figure].append(1000 * (time.perf_counter() - start))

    for _ in range(RUNS):
        trial = office.trial(standard_id)
        trial.use(office.instrument(VALID), "m1/safety")
        for number in range(PHOTOS):
            trial.photo(f"m1/photo/identity/{number}", photo())
        with timed("report_ms"):
            trial.get("report.pdf")
        with timed("raw_record_ms"):
            trial.get("record.pdf")
        with timed("word_copy_ms"):
            trial.get("report.docx")
        trial.review()
        with timed("approve_and_issue_ms"):
            ok(trial.sign("approve", office.approver))
    return {figure: statistics.median(runs) for figure, runs in times.items()}


def measure() -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder, Server(Path(folder) / "data") as server:
        office = Office(server)
        ok(office.admin.put("/api/v1/lab/emblems/logo", content=photo()))
        each = [medians(office, standard_id) for standard_id in standard_ids()]
    return {figure: max(figures[figure] for figures in each) for figure in each[0]}
