"""Evaluating a full trial of two machines, and one with ten times its readings."""

import statistics
import time
from collections.abc import Mapping

from tianjian.standards import cells, evaluate, standard, standard_ids

RUNS = 25


def milliseconds(standard_id: str, readings: Mapping[str, str]) -> float:
    times = []
    for _ in range(RUNS):
        start = time.perf_counter()
        evaluate(standard_id, readings)
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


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
    once, growth = [], []
    for standard_id in standard_ids():
        readings = standard(standard_id).example()
        once.append(milliseconds(standard_id, readings))
        growth.append(milliseconds(standard_id, tenfold(standard_id, readings)) / once[-1])
    return {"evaluate_ms": max(once), "evaluate_tenfold_ratio": max(growth)}
