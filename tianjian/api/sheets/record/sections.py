"""A layout's section as the lines of one sheet: each table's heading, form, grid and notes."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.grid import Grid, least_columns
from tianjian.api.sheets.record.marks import Box, Line, Printed
from tianjian.standards import cells, values
from tianjian.standards.layout import Field, Layout, Match, Section, Table, When
from tianjian.text import Language, Text, join, same, t

_COLUMNS = 10
_FORM = (t("项目", "Item"), t("条款", "Clause"), t("记录", "Reading"), t("单位 / 说明", "Unit / remark"))
_NOTE = t("仪器、备注", "Instrument, notes")


class SectionSheet:
    def __init__(
        self, layout: Layout, section: Section, scope: str, readings: Mapping[str, str], language: Language
    ) -> None:
        self.layout, self.section, self.scope = layout, section, scope
        self.readings, self.language = readings, language
        self.tables = [table for table in section.tables if self._shown(table.when)]
        needs = (least_columns(table, self._fields(table.fields), language) for table in self.tables)
        self.columns = max([_COLUMNS, *needs])
        self._numbers = count(1)

    def _shown(self, when: When) -> bool:
        return cells.applies(when, self.readings) is not False

    def _fields(self, fields: Iterable[Field]) -> list[Field]:
        return [field for field in fields if self._shown(field.when)]

    def _match(self, match: Match) -> Text:
        cell = cells.locate(self.layout, match.path)
        assert cell, match.path
        if match.above is not None:
            return join((cell.field.label, same(match.above)), " > ", " > ")
        among = join(
            (choice.label for choice in values.choices(cell.field) if choice.key in match.among),
            "”或“",
            " or ",
        )
        return t(
            f"“{cell.field.label['zh']}”为“{among['zh']}”", f'"{cell.field.label["en"]}" is {among["en"]}'
        )

    def _only(self, when: When) -> str:
        """The conditions that the readings do not settle yet, in words."""
        doubts = [self._match(match) for match in when if cells.applies((match,), self.readings) is None]
        words = join(doubts, "，且", " and ")
        return t(f"仅当{words['zh']}时填写。", f"Only if {words['en']}.")[self.language] if doubts else ""

    def _choices(self, field: Field) -> str:
        return " / ".join(choice.label[self.language] for choice in field.choices)

    def _guides(self, table: Table, grid: Grid | None) -> list[str]:
        language = self.language
        guides = [self._only(table.when), table.guide[language] if table.guide else ""]
        if table.methods:
            ways = join((method.label for method in table.methods), "，或", ", or ")
            guides.append(t(f"任选一种方法：{ways['zh']}。", f"Use one method: {ways['en']}.")[language])
        for field in grid.fields if grid else ():
            unit = field.unit if grid and field is grid.subject else ""
            about = [
                unit,
                self._choices(field),
                field.hint[language] if field.hint else "",
                self._only(field.when),
            ]
            if words := " ".join(filter(None, about)):
                sentence = join((field.label, same(words.rstrip("。."))), "：", ": ")[language]
                guides.append(sentence + t("。", ".")[language])
        return guides

    def _heading(self, table: Table, grid: Grid | None) -> list[Line]:
        title = table.title[self.language] + (f"  ({table.clause})" if table.clause else "")
        lines = [Line(marks.WORDS), Line(marks.WORDS, [Box(title, "heading", self.columns)])]
        if guide := t("", " ")[self.language].join(filter(None, self._guides(table, grid))):
            lines.append(Line(marks.WORDS, [Box(guide, "guide", self.columns)]))
        return lines

    def _form_line(self, block: int, table: Table, field: Field, spans: tuple[int, ...]) -> Line:
        choices = self._choices(field)
        about = (
            choices and f"[{choices}]",
            field.hint[self.language] if field.hint else "",
            self._only(field.when),
        )
        label = "\n".join(filter(None, (field.label[self.language], " ".join(filter(None, about)))))
        path = cells.cell_path(table, self.scope, (), field.key)
        boxes = [Box(label, "label", spans[0]), Box(field.clause, "caption", spans[1])]
        if field.kind == "check":
            boxes += [Box("", "entry", spans[2], path, field), Box("", "prose", spans[3], f"{path}/note")]
        elif field.kind == "number":
            boxes += [Box("", "entry", spans[2], path, field), Box(field.unit, "caption", spans[3])]
        else:
            boxes.append(Box("", "entry", spans[2] + spans[3], path, field))
        return Line(
            marks.row_mark(block + (field.kind == "check") + 2 * (field.kind == "number"), (field.key,)),
            boxes,
        )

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
                marks.row_mark(block, (id,)),
                [Box(_NOTE[self.language], "caption", 2), Box("", "prose", self.columns - 2, start + id)],
            )
            for id in ids
        ]
        keys = marks.keys_line(block, [(marks.CAPTION, 2), (start + "{0}", self.columns - 2)])
        return [keys, *lines] if lines else []

    def printed(self) -> Iterator[Printed]:
        for table in self.tables:
            once, fields = self._fields(table.once), self._fields(table.fields)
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
