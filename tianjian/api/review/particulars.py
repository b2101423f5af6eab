"""What a report must say of its sample and its test, whatever the verdict: names, and dates that can be."""

from collections.abc import Iterator, Mapping
from datetime import date

from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.cells import Cell
from tianjian.standards.layout import Layout
from tianjian.text import Text, t

_REQUIRED = ("setup/product", "setup/model", "setup/maker", "setup/client", "site/place", "site/date")
#: An earlier day is a slip in the year, or comes from a clock that was never set.
_EARLIEST = "1990"


def _asked(cell: Cell, readings: Mapping[str, str]) -> bool:
    return cells.applies((*cell.table.when, *cell.field.when), readings) is not False


def missing(layout: Layout, readings: Mapping[str, str]) -> list[Cell]:
    """A machine with no serial number is known by the lab's sample number."""
    said = {path for path, value in readings.items() if value.strip()}
    machines = [scope for scope in cells.scopes("machine", readings) if f"{scope}/sample_no" not in said]
    paths = (*_REQUIRED, *(f"{scope}/serial" for scope in machines))
    found = (cells.locate(layout, path) for path in paths if path not in said)
    return [cell for cell in found if cell and _asked(cell, readings)]


def impossible(layout: Layout, readings: Mapping[str, str], today: date) -> Iterator[tuple[Cell, Text]]:
    """Dates that no confirmation can make true. Those merely out of order are doubts."""
    scopes = {"setup", "site", "life", *cells.scopes("machine", readings)}
    for path, text in readings.items():
        cell = cells.locate(layout, path)
        if not (cell and cell.field.kind == "date" and cell.scope in scopes):
            continue
        if not (text.strip() and _asked(cell, readings)):
            continue
        try:
            day = values.read(cell.field, text)
        except Unreadable as refusal:
            yield cell, refusal.text
            continue
        if day > today.isoformat():
            yield cell, t(f"{day} 还没有到", f"{day} is still to come")
        elif day < _EARLIEST:
            yield cell, t(f"{day} 早于 {_EARLIEST} 年", f"{day} is before {_EARLIEST}")
