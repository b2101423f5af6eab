"""A trial as CSV: one header, then one reading a row."""

import csv
import io
from collections.abc import Iterator, Mapping
from itertools import islice

from tianjian.api.sheets import listing
from tianjian.api.sheets.entries import Content, Found, Row
from tianjian.api.sheets.escaping import escape, unescape
from tianjian.errors import TooLarge, Unreadable
from tianjian.standards.layout import Layout
from tianjian.text import Language, Text, t

_SEPARATORS = ",;\t|，；"
_MOST_LINES = 200_000
_MOST_COLUMNS = 256


def _place(line: int, _column: int) -> Text:
    return t(f"第 {line} 行", f"line {line}")


def _filled(cells: list[str]) -> dict[int, Content]:
    return {column: unescape(cell) for column, cell in enumerate(cells[:_MOST_COLUMNS], 1) if cell.strip()}


def _header(lines: list[str]) -> tuple[int, str]:
    """The header's line and its separator. Each line is tried alone: a title may hold a stray quote."""
    written = ((number, line) for number, line in enumerate(lines) if line.strip(_SEPARATORS + ' "\r\n'))
    for number, line in islice(written, listing.HEADER_WITHIN):
        for separator in _SEPARATORS:
            cells = next(csv.reader([line[:2000]], delimiter=separator, skipinitialspace=True))
            if listing.is_header(_filled(cells)):
                return number, separator
    raise Unreadable(
        "no_header",
        t(
            "找不到表头：应有一行含 path 和 value（或“路径”和“值”）两列。",
            'There is no header: one line must name the columns "path" and "value".',
        ),
    )


def _rows(lines: list[str]) -> Iterator[Row]:
    above, separator = _header(lines)
    for number, line in enumerate(lines[:above], 1):
        if title := line.strip(_SEPARATORS + ' "\r\n'):
            yield number, {1: Content(title)}
    # An empty line stands for the end of the file: only a quote that is never closed swallows it.
    reader = csv.reader([*lines[above:], "\n"], delimiter=separator, skipinitialspace=True)
    start = above + 1
    try:
        for cells in reader:
            end = above + reader.line_num
            if cells and (end > len(lines) or (end > start and _runs_on(lines[start - 1 : end], separator))):
                raise csv.Error
            if row := _filled(cells):
                yield start, row
            start = end + 1
    except csv.Error:
        raise Unreadable(
            "broken_file",
            t(
                f"第 {start} 行的双引号没有闭合，或内容过长。",
                f"Line {start} has a quote that is not closed, or is too long.",
            ),
        ) from None


def _runs_on(lines: list[str], separator: str) -> bool:
    """Whether a row of several lines is a stray quote that has swallowed the rows below it."""
    try:
        next(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        return True
    return False


def read(text: str) -> Found:
    lines = list(islice(io.StringIO(text, newline=""), _MOST_LINES + 1))
    if len(lines) > _MOST_LINES:
        raise TooLarge(
            "too_many_rows", t(f"文件超过 {_MOST_LINES} 行。", f"The file has more than {_MOST_LINES} lines.")
        )
    found = Found()
    listing.read(_rows(lines), _place, found, split=True)
    return found


def write(layout: Layout, readings: Mapping[str, str], language: Language) -> bytes:
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow(listing.HEADER)
    for path, value, label, unit in listing.lines(layout, readings, language):
        writer.writerow((path, escape(value), label and escape(label), unit, layout.id))
    if not readings:
        writer.writerow(("", "", "", "", layout.id))
    return out.getvalue().encode("utf-8-sig")
