"""A layout's section as the lines of one sheet: each table's heading, form, grid and notes."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.grid import Grid, least_columns
from tianjian.api.sheets.record.guidance import Guidance
from tianjian.api.sheets.record.marks import Box, Line, Printed
from tianjian.standards import cells
from tianjian.standards.layout import Field, Layout, Section, Table, When
from tianjian.text import Language, join, same, t

_COLUMNS = 10
_FORM = (t("项目", "Item"), t("条款", "Clause"), t("记录", "Reading"), t("单位 / 说明", "Unit / remark"))
_NOTE = t("仪器、备注", "Instrument, notes")


class SectionSheet:
    def __init__(
        self,
        layout: Layout,
        section: Section,
        scope: str,
        readings: Mapping[str, str],
        language: Language,
        numbers: Iterator[int] | None = None,
    ) -> None:
        """Sections that share a sheet share the `numbers` of their blocks, and each names its machine."""
        self.layout, self.section, self.scope = layout, section, scope
        self.readings, self.language = readings, language
        self.tables = [table for table in section.tables if self._shown(table.when)]
        needs = (least_columns(table, self._fields(table.fields), language) for table in self.tables)
        self.columns = max([_COLUMNS, *needs])
        self.words = Guidance(layout, readings, language)
        self._numbers, self._shares = numbers or count(1), numbers is not None

    def _shown(self, when: When) -> bool:
        return cells.applies(when, self.readings) is not False

    def _fields(self, fields: Iterable[Field]) -> list[Field]:
        return [field for field in fields if self._shown(field.when)]

    def _once(self, table: Table) -> list[Field]:
        """Once items are chosen, the others are left off the list as their tables are."""
        fields = self._fields(table.once)
        answered = [x for x in fields if cells.cell_path(table, self.scope, (), x.key) in self.readings]
        return answered if table.id == "items" and answered else fields

    def _guides(self, table: Table, grid: Grid | None) -> Iterator[str]:
        language = self.language
        yield self.words.only(table.when)
        yield table.guide[language] if table.guide else ""
        yield self.words.methods(table)
        yield self.words.counts(table)
        for field in grid.fields if grid else ():
            unit = field.unit if grid and field is grid.subject else ""
            about = " ".join(filter(None, (unit, self.words.about(field, table))))
            yield about and join((field.label, same(about)), "：", ": ")[language]
        yield self.words.rules(table)

    def _heading(self, table: Table, grid: Grid | None) -> list[Line]:
        name = cells.table_name(table, self.scope) if self._shares else table.title
        if self._shares and table.scope == "life":
            name = join((cells.scope_name(self.scope), name), " · ", " · ")
        title = name[self.language] + (f"  ({table.clause})" if table.clause else "")
        lines = [Line(marks.WORDS), Line(marks.WORDS, [Box(title, "heading", self.columns)])]
        stop = t("。", ". ")[self.language]
        if guide := "".join(each.rstrip("。.") + stop for each in self._guides(table, grid) if each).strip():
            lines.append(Line(marks.WORDS, [Box(guide, "guide", self.columns)]))
        return lines

    def _form_line(self, block: int, table: Table, field: Field, spans: tuple[int, ...]) -> Line:
        label = "  ".join(filter(None, (field.label[self.language], self.words.about(field, table))))
        path = cells.cell_path(table, self.scope, (), field.key)
        boxes = [Box(label, "label", spans[0]), Box(field.clause, "caption", spans[1])]
        if field.kind == "check":
            boxes += [Box("", "entry", spans[2], path, field), Box("", "prose", spans[3], f"{path}/note")]
        elif field.kind == "number":
            boxes += [Box("", "entry", spans[2], path, field), Box(field.unit, "caption", spans[3])]
        else:
            boxes.append(Box("", "entry", spans[2] + spans[3], path, field))
        shape = {"check": 1, "number": 2}.get(field.kind, 0)
        return Line(marks.row_mark(block + shape, (field.key,), label), boxes)

    def _form(self, table: Table, fields: list[Field]) -> list[Line]:
        """Its rows are of three shapes, each with a block of its own: a wide cell, a remark, or a unit."""
        block, _, _ = next(self._numbers), next(self._numbers), next(self._numbers)
        spans = (self.columns - 5, 1, 2, 2)
        path = cells.cell_path(table, self.scope, (), "{0}")
        return [
            *(
                marks.keys_line(
                    block + shape, list(zip((marks.CAPTION,) * 2 + (path, last), spans, strict=True))
                )
                for shape, last in enumerate((path, f"{path}/note", marks.CAPTION))
            ),
            Line(
                marks.WORDS, [Box(x[self.language], "header", n) for x, n in zip(_FORM, spans, strict=True)]
            ),
            *(self._form_line(block, table, field, spans) for field in fields),
        ]

    def _notes(self, table: Table) -> list[Line]:
        block, start = next(self._numbers), f"{self.scope}/note/{table.id}/"
        ids = [path.removeprefix(start) for path in self.readings if path.startswith(start)]
        ids = [id for id in ids if id and "/" not in id] or (["1"] if table.measured else [])
        lines = [
            Line(
                marks.row_mark(block, (id,), _NOTE[self.language]),
                [Box(_NOTE[self.language], "caption", 2), Box("", "prose", self.columns - 2, start + id)],
            )
            for id in ids
        ]
        keys = marks.keys_line(block, [(marks.CAPTION, 2), (start + "{0}", self.columns - 2)])
        return [keys, *lines] if lines else []

    def printed(self) -> Iterator[Printed]:
        for table in self.tables:
            once, fields = self._once(table), self._fields(table.fields)
            grid = (
                Grid(table, self.scope, fields, self.readings, self.columns, self.language)
                if fields
                else None
            )
            parts = [self._form(table, once)] if once else []
            parts += grid.blocks(self._numbers) if grid else ()
            if parts:
                parts[0][:0] = self._heading(table, grid)
                parts[-1] += self._notes(table)
                again = join((table.title, t("（续）", " (continued)")), "", "")[self.language]
                yield Printed(parts, Line(marks.WORDS, [Box(again, "heading", self.columns)]))
