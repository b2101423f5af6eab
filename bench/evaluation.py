"""Evaluating a full trial of two machines, and one with ten times its readings.

The two take turns, in a process that is warm and collects garbage as the server does. Medians of 25 runs.
"""

import gc
import statistics
import time
from collections.abc import Mapping

from tianjian.api.cli import GC_THRESHOLD
from tianjian.standards import cells, evaluate, standard, standard_ids

RUNS = 25


def milliseconds(standard_id: str, readings: Mapping[str, str]) -> float:
    start = time.perf_counter()
    evaluate(standard_id, readings)
    return 1000 * (time.perf_counter() - start)


def tenfold(standard_id: str, readings: Mapping[str, str]) -> dict[str, str]:
    """Twenty machines, longer logs, and then more shifts until there are ten times the readings."""
    layout, larger = standard(standard_id).layout, {**readings, "setup/machines": "20"}
    for path, text in readings.items():
        if path.startswith("m1/"):
            larger |= {f"m{number}{path[2:]}": text for number in range(3, 21)}
    logged = [cell for path in readings if (cell := cells.locate(layout, path)) and cell.table.id == "shift"]
    copy = 0
    while len(larger) < 10 * len(readings):
        copy += 1
        for cell in logged:
            path = cells.cell_path(cell.table, cell.scope, (f"{cell.index[0]}x{copy}",), cell.field.key)
            larger[path] = readings[cell.path]
    return larger


def measure() -> dict[str, float]:
    """The slowest standard's figures."""
    gc.set_threshold(GC_THRESHOLD)
    once, growth = [], []
    for standard_id in standard_ids():
        readings = standard(standard_id).example()
        both = readings, tenfold(standard_id, readings)
        runs = [[milliseconds(standard_id, each) for each in both] for _ in range(RUNS)]
        small, large = map(statistics.median, zip(*runs, strict=True))
        once.append(small)
        growth.append(large / small)
    return {"evaluate_ms": max(once), "evaluate_tenfold_ratio": max(growth)}
