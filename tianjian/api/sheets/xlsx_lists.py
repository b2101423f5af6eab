"""Sheets that are written a row at a time, in memory that does not grow with their length."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

from openpyxl.cell import WriteOnlyCell
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook

from tianjian.api.sheets.xlsx_styles import (
    Style,
    add_sheet,
    dress,
    put_figure,
    put_number,
    put_text,
    set_widths,
    text_height,
)
from tianjian.text import Language, Text


@dataclass(frozen=True)
class Number:
    """Decimal text, to be shown as it is written. Where it is no number, such as "> 250", it stays text."""

    text: str


@dataclass(frozen=True)
class Figure:
    """Decimal text to calculate with, of which a spreadsheet keeps 15 digits."""

    text: str


@dataclass(frozen=True)
class Alarm:
    text: str


Value = str | int | date | Number | Figure | Alarm | None


class ListSheet:
    """Needs a workbook that is `streamed`."""

    def __init__(self, workbook: Workbook, name: Text, widths: Sequence[int], language: Language) -> None:
        self.sheet = add_sheet(workbook, name[language], language, landscape=sum(widths) > 110)
        self._widths = widths
        self._rows = 0
        self._columns = 0
        set_widths(self.sheet, widths)

    @classmethod
    def table(
        cls, workbook: Workbook, name: Text, columns: Sequence[tuple[Text, int]], language: Language
    ) -> Self:
        """A sheet under a header that filters, stays in view and is printed on every page."""
        made = cls(workbook, name, [width for _, width in columns], language)
        made.sheet.freeze_panes = "A2"
        made.sheet.print_title_rows = "1:1"
        made._columns = len(columns)
        made.add([title[language] for title, _ in columns], "header")
        return made

    def add(self, row: Sequence[Value], style: Style = "label") -> None:
        cells = []
        for value in row:
            cell = WriteOnlyCell(self.sheet)
            dress(cell, "alarm" if isinstance(value, Alarm) else style)
            match value:
                case Number(text):
                    put_number(cell, text)
                case Figure(text):
                    put_figure(cell, text, 0)
                case Alarm(text) | str(text):
                    put_text(cell, text)
                case date():
                    cell.value, cell.number_format = value, "yyyy-mm-dd"
                case int():
                    cell.value = value
            cells.append(cell)
        self._rows += 1
        texts = (cell.value if cell.data_type == "s" else "" for cell in cells)
        heights = (
            text_height(str(text), style, width) for text, width in zip(texts, self._widths, strict=False)
        )
        self.sheet.row_dimensions[self._rows].height = max(heights)
        self.sheet.append(cells)
        del self.sheet.row_dimensions[self._rows]
        if self._columns:
            self.sheet.auto_filter.ref = f"A1:{get_column_letter(self._columns)}{self._rows}"
