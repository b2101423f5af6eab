"""Formulas whose result is no reading, as far as the cells that they draw on give that away."""

import re
from dataclasses import replace
from itertools import islice, product
from typing import NamedTuple

from openpyxl.utils import column_index_from_string

from tianjian.api.sheets.entries import Content

_CELL = r"\$?([A-Z]{1,3})\$?([0-9]{1,7})"
_AREA = re.compile(rf"(?:'([^']{{1,80}})'!|(\w{{1,80}})!|(?<![\w.!\]])){_CELL}(?::{_CELL})?(?![\w(])")
_MOST_AREAS = 60
_MOST_LOOKED_AT = 100


class Area(NamedTuple):
    #: None for the formula's own.
    sheet: str | None
    rows: range
    columns: range


def _between(one: int, other: int) -> range:
    return range(min(one, other), max(one, other) + 1)


def areas(formula: str) -> list[Area]:
    found = []
    for match in islice(_AREA.finditer(formula[:2000]), _MOST_AREAS):
        quoted, bare, left, top, right, bottom = match.groups()
        columns = _between(column_index_from_string(left), column_index_from_string(right or left))
        found.append(Area(quoted or bare, _between(int(top), int(bottom or top)), columns))
    return found


def total(content: Content) -> Content:
    return replace(content, text=content.source, kind="total")


def set_aside(sheets: dict[str, dict[int, dict[int, Content]]]) -> None:
    """Marks each sum or mean of its own column, and each 0 that comes of empty cells alone."""

    def empty(own: str, drawn: list[Area]) -> bool:
        return sum(len(x.rows) * len(x.columns) for x in drawn) <= _MOST_LOOKED_AT and all(
            (rows := sheets.get(area.sheet or own)) is not None and column not in rows.get(row, ())
            for area in drawn
            for row, column in product(area.rows, area.columns)
        )

    for sheet, rows in sheets.items():
        for row in rows.values():
            for column, content in row.items():
                drawn = areas(content.source) if content.source else []
                if any(not x.sheet and x.columns == _between(column, column) and x.rows[1:] for x in drawn):
                    row[column] = total(content)
                elif drawn and not content.text.strip("0.%:") and empty(sheet, drawn):
                    row[column] = replace(content, text=content.source, kind="hollow")
