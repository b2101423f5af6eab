"""Writes a record workbook: blank, or filled from a trial."""

import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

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
from tianjian.standards.layout import Field, Layout
from tianjian.text import Language, join, same, t

_COLUMN_WIDTH = 10
_COLUMN_POINTS = 52
#: What A4 leaves inside the margins, in points: the short side and the long side, as a width and as a height.
_WIDTHS, _HEIGHTS = (523, 770), (480, 720)
_MOST_UPRIGHT_COLUMNS = 14
_GAP = 6
_LONGEST_MENU = 250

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


class _Pen:
    """Writes lines down one sheet, and takes each reading that it places out of `unplaced`."""

    def __init__(self, sheet: Worksheet, columns: int, unplaced: dict[str, str], language: Language) -> None:
        self.sheet, self.unplaced, self.language = sheet, unplaced, language
        self.row = 0
        self.menus: dict[str, DataValidation] = {}
        landscape = sheet.page_setup.orientation == "landscape"
        self.page = _HEIGHTS[not landscape] / min(1, _WIDTHS[landscape] / (columns * _COLUMN_POINTS))
        sheet.column_dimensions["A"].hidden = True
        set_widths(sheet, [_COLUMN_WIDTH] * columns, first=2)

    def _cell(self, column: int) -> Cell:
        cell = self.sheet.cell(self.row, column)
        assert isinstance(cell, Cell)
        return cell

    def _offer(self, cell: Cell, field: Field) -> None:
        menu = ",".join(_words(field, choice.key, self.language) for choice in values.choices(field))
        if (
            not menu
            or len(menu) > _LONGEST_MENU
            or menu.count(",") >= len(values.choices(field))
            or '"' in menu
        ):
            return
        if menu not in self.menus:
            self.menus[menu] = DataValidation(type="list", formula1=f'"{menu}"', allow_blank=True)
            self.sheet.add_data_validation(self.menus[menu])
        self.menus[menu].add(cell.coordinate)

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


def _section_sheets(
    layout: Layout, readings: Mapping[str, str], machines: int | None, language: Language
) -> Iterator[SectionSheet]:
    """In the layout's order, except that each machine's sheets stay together."""
    scopes = cells.scopes("machine", readings) if machines is None else [f"m{n + 1}" for n in range(machines)]
    of_machine = [section for section in layout.sections if section.scope == "machine"]
    for section in layout.sections:
        if section.scope != "machine":
            yield SectionSheet(layout, section, section.scope, readings, language)
        elif section is of_machine[0]:
            yield from (
                SectionSheet(layout, x, scope, readings, language) for scope in scopes for x in of_machine
            )


def _add_section(workbook: Workbook, plan: SectionSheet, unplaced: dict[str, str]) -> None:
    layout, language, columns = plan.layout, plan.language, plan.columns
    name = title = plan.section.title
    if plan.section.scope == "machine":
        name = join((t(f"{plan.scope[1:]}号", plan.scope.upper()), title), " ", " ")
        title = join((cells.scope_name(plan.scope), title), " · ", " · ")
    # Pages come apart in the field, so each says which model it is about.
    model = clip(plan.readings.get("setup/model", ""), 30) or "_" * 14
    sheet = add_sheet(
        workbook,
        name[language],
        language,
        landscape=columns > _MOST_UPRIGHT_COLUMNS,
        above=f"{layout.code}    {t('型号：', 'Model: ')[language]}{model}",
        below=_SIGNATURES[language],
    )
    mark = "/".join((marks.TITLE, marks.VERSION, layout.id, plan.scope))
    lines = [Line(mark, [Box(title[language], "title", columns)])]
    if len(workbook.worksheets) == 1:
        named = join((same(layout.code), layout.title, t("试验记录表", "test record")), " ", " ")
        lines = [Line(mark, [Box(named[language], "title", columns)])]
        guides = [layout.draft, _HOW] if layout.draft else [_HOW]
        lines += [Line(marks.WORDS, [Box(guide[language], "guide", columns)]) for guide in guides]
    pen = _Pen(sheet, columns, unplaced, language)
    pen.write((Printed([lines], lines[0]), *plan.printed()))
    sheet.print_area = f"B1:{get_column_letter(columns + 1)}{pen.row}"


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
    for plan in _section_sheets(layout, readings, machines, language):
        if plan.tables:
            _add_section(workbook, plan, unplaced)
    if unplaced:
        _add_rest(workbook, layout, unplaced, language)
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()
