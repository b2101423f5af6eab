"""A table's rows as a grid that looks like its sampling layout, with room for more."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice, product

from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.marks import Box, Line
from tianjian.api.sheets.terminal import width
from tianjian.standards import cells
from tianjian.standards.cells import Index
from tianjian.standards.layout import Axis, Field, Table
from tianjian.text import Language, t

_SPARE_ROWS = 2
#: How many of something the set-up counts, such as outlets, are offered while it does not say.
_UNCOUNTED = 4
_OPEN_ROWS = 8
_OPEN_ROWS_IF_OPTIONAL = 4
_OPEN_ROWS_IN_LOG = 20
_OPEN_ROWS_IN_GROUP = 5
_SPANS = {"text": 2, "date": 2, "position": 3}
#: Half-width characters that fit into one column.
_FITS = 10
_WAYS = (t("回程", "back"), t("去程", "out"))


def field_span(field: Field, language: Language) -> int:
    longest = max((width(choice.label[language]) for choice in field.choices), default=0)
    return _SPANS.get(field.kind, 4 if longest > 3 * _FITS else 2 if longest > _FITS else 1)


def _axis_span(axis: Axis, language: Language) -> int:
    return 2 if any(width(choice.label[language]) > _FITS for choice in axis.keys + axis.more) else 1


def least_columns(table: Table, fields: Sequence[Field], language: Language) -> int:
    return sum(_axis_span(axis, language) for axis in table.axes) + sum(
        field_span(x, language) for x in fields
    )


class Grid:
    """One axis may run across the page, as lanes side by side. The others run down it."""

    def __init__(
        self,
        table: Table,
        scope: str,
        fields: Sequence[Field],
        readings: Mapping[str, str],
        columns: int,
        language: Language,
    ) -> None:
        self.table, self.scope, self.fields, self.readings = table, scope, fields, readings
        self.language = language
        self.recorded = cells.rows(table, scope, readings)
        self.across = self._across(columns)
        self.down = [depth for depth in range(len(table.axes)) if depth != self.across]
        self.spans = [field_span(field, language) for field in fields]
        self.captions = [_axis_span(table.axes[depth], language) for depth in self.down] or [1]
        room = columns - sum(self.captions)
        self.lanes_a_band = room // sum(self.spans)
        if self.across is None and (texts := [n for n, field in enumerate(fields) if field.kind == "text"]):
            self.spans[texts[-1]] += room - sum(self.spans)

    def _across(self, columns: int) -> int | None:
        axes, plan = self.table.axes, self.table.plan
        if axes[-1].kind == "open":
            return None
        lane = sum(field_span(field, self.language) for field in self.fields)
        if (
            len(self.fields) == lane == 1
            and axes[-1].kind == "numbered"
            and not (plan and plan.kind == "passes")
        ):
            return len(axes) - 1
        captions = sum(_axis_span(axis, self.language) for axis in axes[1:])
        return 0 if len(axes) > 1 and captions + 2 * lane <= columns else None

    def _keys(self, depth: int, spare: int) -> list[str]:
        axis = self.table.axes[depth]
        keys = cells.axis_keys(axis, (index[depth] for index in self.recorded), self.readings)
        # Paper cannot grow when the set-up is filled in, so it offers what the set-up may come to ask for.
        counted = cells.fixed_count(axis, self.readings) or cells.count(
            self.readings.get(axis.count_from or ""), axis.most
        )
        if axis.count_from and not counted:
            return [str(number) for number in range(1, max(len(keys), min(_UNCOUNTED, axis.most)) + 1)]
        possible = (each.count for each in axis.unless if cells.applies(each.when, self.readings) is None)
        wanted = max([len(keys), *possible]) + spare
        while len(keys) < wanted and (key := cells.next_key(axis, keys, self.readings)):
            keys.append(key)
        return keys

    def _open_rows(self, above: Index) -> list[Index]:
        used = [index[-1] for index in self.recorded if index[:-1] == above]
        is_log = any(field.kind == "date" for field in self.fields)
        offered = _OPEN_ROWS_IN_GROUP if above else _OPEN_ROWS_IN_LOG if is_log else _OPEN_ROWS
        offered = _OPEN_ROWS_IF_OPTIONAL if self.table.optional else offered
        wanted = max(len(used) + _SPARE_ROWS, offered, self.table.axes[-1].required + _SPARE_ROWS)
        fresh = (key for key in map(str, count(1)) if key not in used)
        return [(*above, key) for key in (*used, *islice(fresh, wanted - len(used)))]

    def _rows(self) -> list[Index]:
        """The keys of the axes that run down the page."""
        spares = [_SPARE_ROWS if len(self.down) == 1 else 1 for _ in self.down]
        if self.table.axes[-1].kind != "open":
            return list(product(*map(self._keys, self.down, spares)))
        groups = product(*map(self._keys, self.down[:-1], spares))
        return [row for above in groups for row in self._open_rows(above)]

    def _bands(self) -> list[list[str]]:
        if self.across is None:
            return [[""]]
        # Spare lanes go only where the last band has room: one more band may cost a page.
        room = -len(self._keys(self.across, 0)) % self.lanes_a_band
        keys = self._keys(self.across, min(room, _SPARE_ROWS))
        return [keys[start : start + self.lanes_a_band] for start in range(0, len(keys), self.lanes_a_band)]

    def _path(self, lane: str, keys: Sequence[str], field: Field) -> str:
        index = list(keys)
        if self.across is not None:
            index.insert(self.across, lane)
        return cells.cell_path(self.table, self.scope, tuple(index), field.key)

    def _field_name(self, field: Field) -> str:
        label = field.label[self.language]
        return f"{label}\n({field.unit})" if field.unit else label

    def _lane_name(self, lane: str) -> str:
        assert self.across is not None
        name = cells.index_name(self.table.axes[self.across], lane)[self.language]
        driven = self.across == 0 and self.table.plan and self.table.plan.kind == "passes"
        return f"{name}\n{_WAYS[int(lane) % 2][self.language]}" if driven and lane.isdecimal() else name

    def _shown_key(self, axis: Axis, slot: int) -> str:
        names = (
            f"{marks.seal(choice.label[self.language])}={choice.key}" for choice in axis.keys + axis.more
        )
        return " ".join((axis.kind, str(slot), *names))

    def _column_key(self, lane: str, field: Field) -> str:
        slots = [f"{{{number}}}" for number in range(len(self.down))]
        named = self.across is not None and self.table.axes[self.across].kind == "named"
        headings = [self._field_name(field), *([self._lane_name(lane)] if named else [])]
        return " ".join((self._path(lane if named else marks.LANE, slots, field), *map(marks.seal, headings)))

    def _headings(self, block: int, lanes: list[str]) -> Iterator[Line]:
        axes = [self.table.axes[depth] for depth in self.down]
        shown = [self._shown_key(axis, slot) for slot, axis in enumerate(axes)] or [marks.CAPTION]
        paths = [self._column_key(lane, field) for lane in lanes for field in self.fields]
        spans = self.captions + self.spans * len(lanes)
        yield marks.keys_line(block, list(zip(shown + paths, spans, strict=True)))

        names = [axis.label[self.language] for axis in axes] or [""]
        corner = [Box(name, "header", span) for name, span in zip(names, self.captions, strict=True)]
        fields = [Box(self._field_name(x), "header", n) for x, n in zip(self.fields, self.spans, strict=True)]
        if self.across is None:
            yield Line(marks.BODY, corner + fields)
            return
        heads = [Box(self._lane_name(lane), "header", sum(self.spans)) for lane in lanes]
        if len(fields) > 1:
            yield Line(marks.LANES, [Box("", "header", sum(self.captions)), *heads])
            yield Line(marks.BODY, corner + fields * len(lanes))
        else:
            yield Line(marks.LANES, corner + heads)
            if axes:
                yield Line(marks.BODY)

    def _captions(self, keys: Index, ordinal: int) -> list[Box]:
        if not keys:
            return [Box(self.fields[0].unit, "caption")]
        boxes = []
        for depth, key, span in zip(self.down, keys, self.captions, strict=True):
            axis = self.table.axes[depth]
            shown = {"named": cells.index_name(axis, key)[self.language], "open": str(ordinal)}
            boxes.append(Box(shown.get(axis.kind, key), "caption", span))
        return boxes

    @property
    def subject(self) -> Field | None:
        """The table's only field, where lanes take the place of its heading."""
        return self.fields[0] if self.across is not None and len(self.fields) == 1 else None

    def blocks(self, numbers: Iterator[int]) -> Iterator[list[Line]]:
        rows = self._rows()
        for lanes in self._bands():
            block = next(numbers)
            lines = list(self._headings(block, lanes))
            ordinals: dict[Index, int] = {}
            for keys in rows:
                ordinals[keys[:-1]] = ordinals.get(keys[:-1], 0) + 1
                entries = [
                    Box(
                        "",
                        "prose" if field.kind == "text" else "entry",
                        span,
                        self._path(lane, keys, field),
                        field,
                    )
                    for lane in lanes
                    for field, span in zip(self.fields, self.spans, strict=True)
                ]
                lines.append(
                    Line(marks.row_mark(block, keys), self._captions(keys, ordinals[keys[:-1]]) + entries)
                )
            yield lines
