"""How every workbook looks and prints, and how a text or a number gets into a cell unharmed."""

import re
from collections.abc import Iterable
from math import ceil
from typing import Literal

from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.utils.indexed_list import IndexedList
from openpyxl.workbook import Workbook
from openpyxl.worksheet.page import PageMargins
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet

from tianjian.api.sheets.entries import clip
from tianjian.api.sheets.escaping import NUMBER, escape
from tianjian.api.sheets.terminal import width
from tianjian.api.sheets.workbook_cells import SURE_DIGITS
from tianjian.errors import TooLarge
from tianjian.text import Language, t

MEDIA_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
Style = Literal["title", "heading", "guide", "header", "caption", "label", "entry", "prose", "alarm"]
#: In points.
_FONT_SIZES: dict[Style, int] = {"title": 15, "heading": 11, "guide": 9}
_FONT_SIZE = 10

_MOST_CHARACTERS = 32_767
_A4 = 9
_FONT = "宋体"
# Column widths are counted in the digits of a workbook's first font. This one's are as wide as those of
# the font that Linux puts in its place, so pages break alike everywhere.
_RULER = "Verdana"
_DIGITS_A_CHARACTER = 0.825
_HIGHEST_ROW = 409
_ROOM_TO_WRITE = 21


def _style(
    name: Style,
    horizontal: str,
    *,
    boxed: bool = True,
    bold: bool = False,
    fill: str = "",
    ink: str = "000000",
) -> NamedStyle:
    side = Side(style="thin" if boxed else None, color="707070")
    style = NamedStyle(f"tianjian {name}")
    style.font = Font(name=_FONT, size=_FONT_SIZES.get(name, _FONT_SIZE), bold=bold, color=ink)
    style.border = Border(left=side, right=side, top=side, bottom=side)
    style.alignment = Alignment(horizontal=horizontal, vertical="center", wrap_text=True)
    style.fill = PatternFill("solid", fgColor=fill) if fill else PatternFill()
    # In a cell formatted as text, 007 keeps its zeros and 1-2 does not become a date, but no formula works.
    style.number_format = "@" if name == "prose" else "General"
    return style


def new_workbook(*, streamed: bool = False) -> Workbook:
    workbook = Workbook(write_only=streamed)
    workbook.properties.creator = "Tianjian"
    # openpyxl offers no public way to choose the first font.
    plain = Font(name=_RULER, size=_FONT_SIZE)
    workbook._fonts = IndexedList([plain])  # type: ignore[attr-defined]
    workbook._named_styles["Normal"].font = plain  # type: ignore[attr-defined]
    for sheet in workbook.worksheets:
        workbook.remove(sheet)
    for style in (
        _style("title", "center", boxed=False, bold=True),
        _style("heading", "left", boxed=False, bold=True),
        _style("guide", "left", boxed=False, ink="404040"),
        _style("header", "center", fill="E8EDE6"),
        _style("caption", "center", fill="F6F8F5"),
        _style("label", "left"),
        _style("entry", "center"),
        _style("prose", "left"),
        _style("alarm", "center", bold=True, fill="FDE7E4", ink="A01808"),
    ):
        workbook.add_named_style(style)
    return workbook


def add_sheet(
    workbook: Workbook,
    name: str,
    language: Language,
    *,
    landscape: bool = False,
    above: str = "",
    below: str = "",
) -> Worksheet:
    """A sheet that prints on A4, one page wide."""
    sheet: Worksheet = workbook.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", name)[:28].strip())
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
    sheet.page_setup.paperSize = _A4
    sheet.page_setup.orientation = "landscape" if landscape else "portrait"
    sheet.page_setup.fitToHeight = 0
    sheet.page_margins = PageMargins(left=0.5, right=0.5, top=0.7, bottom=0.75, header=0.35, footer=0.35)
    sheet.print_options.horizontalCentered = True
    sheet.sheet_view.showGridLines = False
    header, footer = sheet.HeaderFooter.oddHeader, sheet.HeaderFooter.oddFooter
    assert header is not None and footer is not None
    header.left.text, header.right.text = above.replace("&", "&&"), "&A"
    footer.left.text, footer.right.text = below, t("第 &P 页，共 &N 页", "Page &P of &N")[language]
    return sheet


def set_widths(sheet: Worksheet, widths: Iterable[int], first: int = 1) -> None:
    """In half-width characters."""
    for column, characters in enumerate(widths, first):
        sheet.column_dimensions[get_column_letter(column)].width = characters * _DIGITS_A_CHARACTER


def dress(cell: Cell, style: Style) -> None:
    cell.style = f"tianjian {style}"


def text_height(text: str, style: Style, columns: float) -> float:
    """The height in points that a row needs for the text: no spreadsheet fits a row to a merged cell."""
    size = _FONT_SIZES.get(style, _FONT_SIZE)
    fitting = (columns - 1) * 10 / size
    lines = sum(max(1, ceil(width(line) / fitting)) for line in text.split("\n"))
    return min(_HIGHEST_ROW, max(lines * size * 1.4 + 4, 0 if style == "guide" else _ROOM_TO_WRITE))


def put_text(cell: Cell, text: str, *, escaped: bool = False) -> None:
    """The cell is always text: openpyxl alone would make "=1" a formula and "#N/A" an error."""
    written = text if escaped or not text else escape(text, typed=True)
    if len(written) > _MOST_CHARACTERS:
        raise TooLarge(
            "text_too_long",
            t(
                f"“{clip(text)}”太长，工作簿的单元格放不下。",
                f'"{clip(text)}" is too long for a cell of a workbook.',
            ),
        )
    cell.value = written or None
    if written:
        cell.data_type = "s"
    if written.startswith(("=", "+", "-", "@", "'")):
        # So that it stays text after somebody edits it.
        cell.quotePrefix = True


def put_number(cell: Cell, text: str) -> None:
    """Decimal text as a number that shows its trailing zeros. Anything else, or a long number, is text."""
    if not NUMBER.fullmatch(text) or len(text.lstrip("-").replace(".", "")) > SURE_DIGITS:
        put_text(cell, text)
        return
    put_figure(cell, text, len(text.partition(".")[2]))


def put_figure(cell: Cell, digits: str, places: int) -> None:
    # Given a number, openpyxl would write it through a float: 9.95 as 9.949999999999999.
    cell.value = digits
    cell.data_type = "n"
    cell.number_format = f"0.{'0' * places}" if places else "General"
