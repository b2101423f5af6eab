"""A workbook's filled cells as text, each as its spreadsheet shows it but never rounded by its format."""

import re
import threading
import warnings
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from openpyxl.cell.read_only import EmptyCell
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape as undo_xml_escapes

from tianjian.api.sheets import xlsx_archive
from tianjian.api.sheets.entries import Content, ContentKind, Row, clip
from tianjian.api.sheets.escaping import unescape
from tianjian.errors import Refusal, TooLarge, Unreadable
from tianjian.sync.ops import UNSTORABLE
from tianjian.text import Text, t

MOST_ROWS = 100_000
MOST_COLUMNS = 256
#: A number of up to this many digits is taken as it is. A longer one may be the noise of binary arithmetic.
SURE_DIGITS = 12

_MOST_SLOTS = 3_000_000
_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')
# Silencing openpyxl's warnings about features that it skips changes the whole process, so readers take turns.
_TURN = threading.Lock()

_Place = tuple[str, int, int]


def place(sheet: str, row: int, column: int) -> Text:
    name, cell = clip(sheet), f"{get_column_letter(column)}{row}"
    return t(f"工作表“{name}”{cell}", f'sheet "{name}", cell {cell}')


@lru_cache(maxsize=256)
def _shown(number_format: str) -> tuple[int, int, bool]:
    """How many digits a format always shows before and after the point, and whether it is a percentage."""
    bare = _LITERALS.sub("", number_format).partition(";")[0]
    if re.search("[eE/]", bare):
        return 0, 0, False
    decimals = re.search(r"\.(0+)", bare)
    return len(bare) if set(bare) == {"0"} else 0, len(decimals[1]) if decimals else 0, "%" in bare


def _decimal(value: float) -> Decimal:
    # A spreadsheet keeps 15 digits. Subtraction spoils more: 100.1 − 100 is 0.0999999999999943.
    kept, short = Decimal(f"{value:.15g}"), Decimal(f"{value:.11g}")
    noisy = len(kept.as_tuple().digits) > SURE_DIGITS and kept != kept.to_integral_value()
    return short if noisy and len(short.normalize().as_tuple().digits) <= 8 else kept


def _number(value: float, number_format: str) -> Content:
    if not abs(value) < 1e15:
        return Content(f"{Decimal(value):.5E}", "rounded")
    width, places, percent = _shown(number_format)
    whole, _, decimals = format(_decimal(value).scaleb(2 if percent else 0), "f").partition(".")
    decimals = decimals.rstrip("0").ljust(places, "0")
    text = whole.zfill(width) + (f".{decimals}" if decimals else "")
    return Content(f"{text}%", "percent") if percent else Content(text, "number")


def _content(cell: Any) -> Content | None:
    value = cell.value
    match value:
        case None:
            return None
        case _ if cell.data_type == "f":
            formula = str(getattr(value, "text", value))
            own = rf"\$?{cell.column_letter}\$?[0-9]+"
            kind: ContentKind = "total" if re.search(rf"[(,]{own}:{own}\)", formula) else "uncomputed"
            return Content(formula if formula.startswith("=") else "=", kind, formula=True)
        case _ if cell.data_type == "e":
            return Content(str(value), "error")
        case bool():
            return Content(str(value).upper())
        case int() | float():
            return _number(value, cell.number_format)
        case datetime():
            return Content(value.isoformat(" ", "seconds").removesuffix(" 00:00:00"), "date")
        case date() | time() | timedelta():
            return Content(str(value), "date")
    text = UNSTORABLE.sub("\ufffd", undo_xml_escapes(str(value)))
    return unescape(text) if text.strip() else None


def _cells(data: bytes, *, results: bool) -> Iterator[tuple[_Place, Any]]:
    slots = 0
    for sheet in xlsx_archive.load(data, results=results).worksheets:
        # The size that a sheet declares is often wrong, and a huge one would be filled with empty cells.
        sheet.reset_dimensions()
        for number, row in enumerate(sheet.iter_rows(), 1):
            slots += len(row) + 1
            if slots > _MOST_SLOTS:
                raise xlsx_archive.too_large()
            for column, cell in enumerate(row, 1):
                if not isinstance(cell, EmptyCell):
                    yield (sheet.title, number, column), cell


def _too_far(at: _Place) -> TooLarge:
    where = place(*at)
    return TooLarge(
        "sheet_too_large",
        t(
            f"{where['zh']} 有内容，超出了 {MOST_ROWS} 行、{MOST_COLUMNS} 列的上限。",
            f"There is something in {where['en']}, beyond the limit of {MOST_ROWS} rows "
            f"and {MOST_COLUMNS} columns.",
        ),
    )


def _contents(data: bytes) -> dict[_Place, Content]:
    contents: dict[_Place, Content] = {}
    for at, cell in _cells(data, results=False):
        if content := _content(cell):
            if at[1] > MOST_ROWS or at[2] > MOST_COLUMNS:
                raise _too_far(at)
            contents[at] = content
    formulas = {at for at, content in contents.items() if content.kind == "uncomputed"}
    for at, cell in _cells(data, results=True) if formulas else ():
        if at in formulas and (result := _content(cell)):
            contents[at] = replace(result, formula=True)
        elif at in formulas and cell.data_type in ("s", "str"):  # Its result is empty text.
            del contents[at]
    return contents


def sheets(data: bytes) -> dict[str, list[Row]]:
    """The rows that hold something, by the name of their sheet."""
    try:
        with _TURN, warnings.catch_warnings(action="ignore"):
            contents = _contents(data)
    except Refusal:
        raise
    except Exception as failure:  # openpyxl lets any exception out of a damaged file.
        raise Unreadable(
            "broken_file",
            t(
                "工作簿已损坏或不完整。请用 Excel 或 WPS 打开，另存为 .xlsx 后再试。",
                "The workbook is damaged or incomplete. Open it in Excel or WPS, and save it again as .xlsx.",
            ),
        ) from failure
    rows: dict[str, dict[int, dict[int, Content]]] = {}
    for (sheet, row, column), content in contents.items():
        rows.setdefault(sheet, {}).setdefault(row, {})[column] = content
    return {sheet: list(filled.items()) for sheet, filled in rows.items()}
