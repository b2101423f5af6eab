"""The filled cells of an .xls workbook, and of WPS's .et, which is the same inside."""

import io
import struct
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import xlrd
from openpyxl.styles.numbers import is_date_format, is_timedelta_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from xlrd.compdoc import CompDoc
from xlrd.formula import FMLA_TYPE_CELL, FMLA_TYPE_SHARED, decompile_formula

from tianjian.api.sheets import workbook_cells
from tianjian.api.sheets.entries import Content, Row
from tianjian.api.sheets.workbook_cells import NUMBERED_FORMATS, At
from tianjian.api.sheets.xlsx_archive import not_a_workbook, too_large
from tianjian.errors import Refusal
from tianjian.text import t

UNSEEN = t(
    ".xls 或 .et 格式：看不到修订记录和条件格式加的删除线；公式取保存时的结果，"
    "用了新函数的公式看不出是不是合计或平均。请核对这些单元格，或另存为 .xlsx",
    "an .xls or .et file does not show us tracked changes, or strokes from conditional formats. Formulas "
    "give their saved results, and of one with a newer function we cannot tell if it is a sum or a mean. "
    "Check such cells, or save the file as .xlsx",
)

_MOST_RECORDS = 400_000
_MOST_FILLED = 200_000
_LONGEST_FORMULA = 600
_BOF, _EOF, _FORMULA, _SHARED_FORMULA = 0x0809, 0x000A, 0x0006, 0x04BC


def _stream(data: bytes) -> bytes:
    # WPS and other writers leave small faults in the container that Excel overlooks.
    container: Any = CompDoc(data, logfile=io.StringIO(), ignore_workbook_corruption=True)
    entries = {entry.name.lower(): entry for entry in container.dirlist if entry.etype == 2}
    if "encryptedpackage" in entries:
        raise workbook_cells.locked()
    entry = entries.get("workbook") or entries.get("book")
    if entry is None:
        raise not_a_workbook()
    # xlrd would follow a loop in a short stream's sectors for ever.
    sector, seen = entry.first_SID, set()
    while entry.tot_size < container.min_size_std_stream and sector >= 0:
        if sector in seen:
            raise workbook_cells.damaged()
        seen.add(sector)
        sector = container.SSAT[sector]
    memory, start, size = container.locate_named_stream(entry.name)
    return bytes(memory[start : start + size])


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """One sheet's. A chart within it has a beginning and an end of its own."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, start)
        yield kind, stream[start + 4 : start + 4 + size]
        start += 4 + size
        depth += (kind & 0xF1FF == _BOF & 0xF1FF) - (kind == _EOF)
        if depth <= 0:
            return


def _formulas(book: Any, records: list[tuple[int, bytes]]) -> dict[tuple[int, int], str]:
    """xlrd keeps only their results, though it can put most of them into words."""
    found, shared = {}, {}
    for (kind, body), (next_kind, after) in pairwise(records):
        if kind != _FORMULA:
            continue
        row, column = struct.unpack_from("<HH", body)
        tokens, form, text = body[20:], FMLA_TYPE_CELL, None
        if next_kind == _SHARED_FORMULA:
            shared[tokens] = after[8:]
        if tokens in shared:
            tokens, form = shared[tokens], FMLA_TYPE_SHARED
        with suppress(Exception):  # Any, for what it does not know.
            size = min(int.from_bytes(tokens[:2], "little"), _LONGEST_FORMULA)
            text = decompile_formula(book, tokens[2:], size, form, row, column)
        found[row, column] = f"={text or ''}"
    return found


def _struck(book: Any, font: int) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _content(book: Any, sheet: Any, row: int, column: int) -> Content | None:
    cell = sheet.cell(row, column)
    value, style = cell.value, book.xf_list[cell.xf_index]
    key, struck = style.format_key, _struck(book, style.font_index)
    code = getattr(book.format_map.get(key), "format_str", None) or NUMBERED_FORMATS.get(key, "")
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Content(xlrd.error_text_from_code.get(value, "#N/A"), "error", struck=struck)
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        value = bool(value)
    elif changes := sheet.rich_text_runlist_map.get((row, column)):
        fonts = [(0, None), *((start, _struck(book, font)) for start, font in changes), (len(value), None)]
        value = workbook_cells.runs((value[start:end], it) for (start, it), (end, _) in pairwise(fonts))
    elif isinstance(value, float) and is_date_format(code):
        try:
            epoch = MAC_EPOCH if book.datemode else WINDOWS_EPOCH
            value = from_excel(value, epoch, timedelta=is_timedelta_format(code))
        except (OverflowError, ValueError):
            return Content("#VALUE!", "error", struck=struck)
    return workbook_cells.content(value, code, struck=struck)


def _cells(data: bytes) -> Iterator[tuple[At, Content]]:
    stream = _stream(data)
    book: Any = xlrd.open_workbook(
        file_contents=stream, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
    )
    read = slots = filled = 0
    for index, start in enumerate(book._sh_abs_posn):
        records = []
        for record in _records(stream, start):
            records.append(record)
            if (read := read + 1) > _MOST_RECORDS:
                raise too_large()
        sheet, formulas = book.sheet_by_index(index), _formulas(book, records)
        for row in range(sheet.nrows):
            kinds = sheet.row_types(row)
            columns = [
                n for n, kind in enumerate(kinds) if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)
            ]
            slots, filled = slots + len(kinds) + 1, filled + len(columns)
            if slots > workbook_cells.MOST_SLOTS or filled > _MOST_FILLED:
                raise too_large()
            for column in columns:
                content = _content(book, sheet, row, column)
                if (row, column) in formulas:
                    content = workbook_cells.computed(content, formulas[row, column])
                if content:
                    yield (sheet.name, row + 1, column + 1), content
        book.unload_sheet(index)


def sheets(data: bytes) -> dict[str, list[Row]]:
    try:
        return workbook_cells.by_sheet(_cells(data))
    except Refusal:
        raise
    except Exception as failure:  # xlrd lets any exception out of a damaged file.
        raise (
            workbook_cells.locked if "encrypted" in str(failure) else workbook_cells.damaged
        )() from failure
