"""The filled cells of an .xlsx workbook."""

import threading
import warnings
from collections.abc import Iterator
from typing import Any

from openpyxl.cell.read_only import EmptyCell
from openpyxl.utils.escape import unescape as undo_xml_escapes

from tianjian.api.sheets import workbook_cells, xlsx_archive
from tianjian.api.sheets.entries import Content, Row
from tianjian.api.sheets.workbook_cells import MOST_COLUMNS, MOST_ROWS, SURE_DIGITS, At, place
from tianjian.errors import Refusal

__all__ = ["MOST_COLUMNS", "MOST_ROWS", "SURE_DIGITS", "place", "sheets"]

# Silencing openpyxl's warnings about features that it skips changes the whole process, so readers take turns.
_TURN = threading.Lock()


def _content(cell: Any) -> Content | None:
    value = cell.value
    if value is None:
        return None
    try:
        number_format, struck = cell.number_format, bool(cell.font.strike)
    except IndexError:  # It names a style that the workbook lacks.
        number_format, struck = "", False
    if cell.data_type == "f":
        formula = str(getattr(value, "text", value))
        formula = formula if formula.startswith("=") else "="
        return Content(formula, "uncomputed", formula=True, source=formula, struck=struck)
    if cell.data_type == "e":
        return Content(str(value), "error", struck=struck)
    plain = undo_xml_escapes(value) if isinstance(value, str) else value
    return workbook_cells.content(plain, number_format, struck=struck)


def _cells(data: bytes, *, results: bool) -> Iterator[tuple[At, Any]]:
    slots = 0
    for sheet in xlsx_archive.load(data, results=results).worksheets:
        # The size that a sheet declares is often wrong, and a huge one would be filled with empty cells.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), 1):
            slots += len(row) + 1
            if slots > workbook_cells.MOST_SLOTS:
                raise xlsx_archive.too_large()
            for column, cell in enumerate(row, 1):
                if not isinstance(cell, EmptyCell):
                    yield (sheet.title, number, column), cell


def _contents(data: bytes) -> dict[At, Content]:
    contents = {at: content for at, cell in _cells(data, results=False) if (content := _content(cell))}
    formulas = {at: content.source for at, content in contents.items() if content.formula}
    for at, cell in _cells(data, results=True) if formulas else ():
        if at in formulas and (result := workbook_cells.computed(_content(cell), formulas[at])):
            contents[at] = result
        elif at in formulas and cell.data_type in ("s", "str"):  # Its result is empty text.
            del contents[at]
    return contents


def sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows that hold something, by the name of their sheet."""
    try:
        with _TURN, warnings.catch_warnings(action="ignore"):
            return workbook_cells.by_sheet(_contents(data).items())
    except Refusal:
        raise
    except Exception as failure:  # openpyxl lets any exception out of a damaged file.
        raise workbook_cells.damaged() from failure
