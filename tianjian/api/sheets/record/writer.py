"""Writes a record workbook: blank, or filled from a trial."""

import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import count

from openpyxl.cell.cell import Cell
from openpyxl.utils import get_column_letter
from openpyxl.workbook import Workbook
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.pagebreak import Break
from openpyxl.worksheet.worksheet import Worksheet

from tianjian.api.sheets import listing
from tianjian.api.sheets.entries import clip
from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.marks import Box, Line, Printed
from tianjian.api.sheets.record.pages import paginate
from tianjian.api.sheets.record.sections import SectionSheet
from tianjian.api.sheets.workbook_cells import MOST_COLUMNS
from tianjian.api.sheets.xlsx_styles import (
    add_sheet,
    dress,
    new_workbook,
    put_number,
    put_text,
    set_widths,
    text_height,
)
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.layout import CHOSEN_KINDS, INSPECTION, Field, Layout, Section
from tianjian.text import Language, Text, join, same, t

_COLUMN_WIDTH = 10
_COLUMN_POINTS = 52
#: What A4 leaves inside the margins, in points: the short side and the long side, as a width and as a height.
_WIDTHS, _HEIGHTS = (523, 770), (480, 720)
_MOST_UPRIGHT_COLUMNS = 14
_GAP = 6
_LONGEST_MENU = 250
#: Tables that most trials leave empty. They share a last sheet, so that they need not be printed.
_TERMS = ("items", "terms", "limits_agreed")
_SELDOM = ("commission", "subcontract", "waiver", "life_waiver")
_LAST_SHEET = t("委托、分包与未检（选填）", "Commission, waivers")

_HOW = t(
    "在白色格中填写；没有的值留空或填“/”。检查项填“符合”“不符合”“不适用”（或 √、×）。日期按年月日书写。"
    "行不够时可插入整行并写上序号。请勿删除隐藏的行和 A 列：导入时靠它们定位。",
    'Fill in the white cells. Leave a cell empty, or write "/", where there is no value. Answer a checklist '
    'with "conforms", "does not conform" or "not applicable" (or √, ×). Write dates year first. Where rows '
    "run out, insert a whole row and number it. Keep the hidden rows and column A: importing needs them.",
)
_SIGNATURES = t(
    "记录：＿＿＿＿＿＿　校核：＿＿＿＿＿＿　日期：＿＿＿＿＿＿",
    "Recorded: __________  Checked: __________  Date: __________",
)


def _words(field: Field, value: str, language: Language) -> str:
    """A choice by its label, if that reads back as the same choice."""
    label = values.show(field, value)[language]
    with suppress(Unreadable):
        if values.read(field, label) == value:
            return label
    return value


@cache
def _menu(field: Field, language: Language) -> tuple[str, ...]:
    return tuple(_words(field, choice.key, language) for choice in values.choices(field))


class _Pen:
    """Writes lines down one sheet, and takes each reading that it places out of `unplaced`."""

    def __init__(self, sheet: Worksheet, columns: int, unplaced: dict[str, str], language: Language) -> None:
        self.sheet, self.unplaced, self.language = sheet, unplaced, language
        self.row, self.columns = 0, columns
        self.menus: dict[tuple[str, ...], DataValidation] = {}
        landscape = sheet.page_setup.orientation == "landscape"
        self.page = _HEIGHTS[not landscape] / min(1, _WIDTHS[landscape] / (columns * _COLUMN_POINTS))
        sheet.column_dimensions["A"].hidden = True
        set_widths(sheet, [_COLUMN_WIDTH] * columns, first=2)

    def _cell(self, column: int) -> Cell:
        cell = self.sheet.cell(self.row, column)
        assert isinstance(cell, Cell)
        return cell

    def _offer(self, cell: Cell, field: Field) -> None:
        if menu := _menu(field, self.language):
            self.menus.setdefault(menu, DataValidation(type="list", allow_blank=True)).add(cell.coordinate)

    def _add_menus(self) -> None:
        """One that does not fit into a formula goes into a hidden row, below all that is printed."""
        for menu, validation in self.menus.items():
            listed = ",".join(menu)
            if len(listed) <= _LONGEST_MENU and listed.count(",") < len(menu) and '"' not in listed:
                validation.formula1 = f'"{listed}"'
            elif len(menu) < MOST_COLUMNS:
                self._line(Line(marks.MENU, [Box(words, "guide") for words in menu]))
                validation.formula1 = f"$B${self.row}:${get_column_letter(len(menu) + 1)}${self.row}"
            else:
                continue
            self.sheet.add_data_validation(validation)

    def _text(self, box: Box) -> str:
        text = self.unplaced.get(box.path, "") if box.path else box.text
        return _words(box.field, text, self.language) if box.field and text else text

    def _height(self, line: Line) -> float:
        heights = (text_height(self._text(box), box.style, box.span * _COLUMN_WIDTH) for box in line.boxes)
        return 0 if line.hidden else max(heights, default=_GAP)

    def _box(self, box: Box, column: int) -> None:
        for offset in range(box.span):
            dress(self._cell(column + offset), box.style)
        if box.span > 1:
            # merge_cells() would redo the borders, at many times the cost.
            merged = CellRange(None, column, self.row, column + box.span - 1, self.row)
            self.sheet.merged_cells.ranges.add(merged)
        cell, field, text = self._cell(column), box.field, self._text(box)
        if box.path:
            self.unplaced.pop(box.path, None)
        if field:
            self._offer(cell, field)
        if field and field.kind in ("text", "position"):
            cell.number_format = "@"
        is_number = field.kind == "number" if field else box.style == "caption" and text.isdecimal()
        (put_number if is_number else put_text)(cell, text)

    def _line(self, line: Line) -> None:
        self.row += 1
        put_text(self._cell(1), line.mark)
        self.sheet.row_dimensions[self.row].hidden = line.hidden
        self.sheet.row_dimensions[self.row].height = self._height(line) or None
        column = 2
        for box in line.boxes:
            self._box(box, column)
            column += box.span

    def write(self, tables: Iterable[Printed]) -> None:
        for page in paginate(tables, self._height, self.page):
            if self.row:
                self.sheet.row_breaks.append(Break(id=self.row))
            for line in page:
                self._line(line)
        self.sheet.print_area = f"B1:{get_column_letter(self.columns + 1)}{self.row}"
        self._add_menus()


def _known(layout: Layout, readings: Mapping[str, str], *, blank: bool) -> dict[str, str]:
    """The readings as conditions take them: empty where a value is not known.

    In a blank workbook, a question that is not answered yet is open, though unanswered it has a default.
    """
    tables = cells.tables(layout) if blank else []
    whens = [table.when for table in tables] + [
        x.when for table in tables for x in (*table.once, *table.fields)
    ]
    whens += [each.when for table in tables for axis in table.axes for each in axis.unless]
    known = {match.path: "" for when in whens for match in when if match.absent}
    for path, text in readings.items():
        known[path] = ""
        if cell := cells.locate(layout, path):
            with suppress(Unreadable):
                known[path] = values.read(cell.field, text)
    return known


def _scoped(layout: Layout, scopes: list[str]) -> Iterator[tuple[Section, str]]:
    """In the layout's order, except that each machine's sections stay together."""
    of_machine = [section for section in layout.sections if section.scope == "machine"]
    for section in layout.sections:
        if section.scope != "machine":
            yield section, section.scope
        elif section is of_machine[0]:
            yield from ((each, scope) for scope in scopes for each in of_machine)


def _add_sheet(workbook: Workbook, name: Text, plans: list[SectionSheet], unplaced: dict[str, str]) -> None:
    first = plans[0]
    layout, language, title, scope = first.layout, first.language, name, first.scope
    columns = max(plan.columns for plan in plans)
    if first.section.scope == "machine":
        name = join((t(f"{scope[1:]}号", scope.upper()), title), " ", " ")
        title = join((cells.scope_name(scope), title), " · ", " · ")
    # Pages come apart in the field, so each says which model it is about.
    model = clip(first.readings.get("setup/model", ""), 30) or "_" * 14
    sheet = add_sheet(
        workbook,
        name[language],
        language,
        landscape=columns > _MOST_UPRIGHT_COLUMNS,
        above=f"{layout.code}    {t('型号：', 'Model: ')[language]}{model}",
        below=_SIGNATURES[language],
    )
    mark = "/".join((marks.TITLE, marks.VERSION, layout.id, scope))
    lines = [Line(mark, [Box(title[language], "title", columns)])]
    if len(workbook.worksheets) == 1:
        named = join((same(layout.code), layout.title, t("试验记录表", "test record")), " ", " ")
        lines = [Line(mark, [Box(named[language], "title", columns)])]
        guides = [layout.draft, _HOW] if layout.draft else [_HOW]
        lines += [Line(marks.WORDS, [Box(guide[language], "guide", columns)]) for guide in guides]
    tables = (table for plan in plans for table in plan.printed())
    _Pen(sheet, columns, unplaced, language).write((Printed([lines], lines[0]), *tables))


def _add_rest(workbook: Workbook, layout: Layout, rest: Mapping[str, str], language: Language) -> None:
    """What no table has a cell for: instruments, photos, cells that do not apply, and unknown paths."""
    sheet = add_sheet(workbook, t("其他记录", "Other readings")[language], language)
    widths = (34, 30, 34, 8)
    set_widths(sheet, widths)
    header = tuple(
        name[language]
        for name in (t("路径", "path"), t("值", "value"), t("名称", "label"), t("单位", "unit"))
    )
    for row, line in enumerate((header, *listing.lines(layout, rest, language)), 1):
        sheet.row_dimensions[row].height = max(
            text_height(text, "prose", each) for text, each in zip(line, widths, strict=True)
        )
        for column, text in enumerate(line, 1):
            cell = sheet.cell(row, column)
            assert isinstance(cell, Cell)
            dress(cell, "header" if row == 1 else "prose")
            put_text(cell, text, escaped=column == 1)
    sheet.print_title_rows = "1:1"


def write(
    layout: Layout, readings: Mapping[str, str], language: Language, machines: int | None = None
) -> bytes:
    """`machines` is for a blank workbook. A trial's own set-up says how many it has."""
    workbook, unplaced = new_workbook(), dict(readings)
    known = _known(layout, readings, blank=machines is not None)
    scopes = cells.scopes("machine", known) if machines is None else [f"m{n + 1}" for n in range(machines)]
    aside = _SELDOM if known.get(INSPECTION) in CHOSEN_KINDS else _TERMS + _SELDOM
    last, numbers = [], count(1)
    for section, scope in _scoped(layout, scopes):
        usual, seldom = (
            replace(section, tables=tuple(table for table in section.tables if (table.id in aside) == apart))
            for apart in (False, True)
        )
        if (plan := SectionSheet(layout, usual, scope, known, language)).tables:
            _add_sheet(workbook, section.title, [plan], unplaced)
        last.append(SectionSheet(layout, seldom, scope, known, language, numbers))
    _add_sheet(workbook, _LAST_SHEET, last, unplaced)
    if unplaced:
        _add_rest(workbook, layout, unplaced, language)
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()
