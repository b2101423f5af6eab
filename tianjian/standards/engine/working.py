"""The working of one result: a formula's only way to readings, which leaves a trace of all that it took."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import TypeVar

from tianjian.standards import cells
from tianjian.standards.cells import Index, locate
from tianjian.standards.engine import checks, counts, logs
from tianjian.standards.engine.exact import number
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.problems import absent, in_table, problem
from tianjian.standards.engine.record import Row, Sheet
from tianjian.standards.engine.trace import Assumption, Figure, Stopped, Trace, Trial
from tianjian.standards.evaluation import ProblemCode
from tianjian.standards.layout import Axis, Table, When
from tianjian.text import join

__all__ = ["AGREED_LIMIT", "Assumption", "Figure", "Stopped", "Trial", "Working", "grouped"]

T = TypeVar("T")
#: The start of the paths of the limits that a client has agreed, which end in a metric's id and a side.
AGREED_LIMIT = "setup/limit/"


class Working(Trace):
    def __init__(self, trial: Trial, scope: str) -> None:
        super().__init__(trial, scope)
        #: The sheets that the formula has asked for, other than those of its conditions.
        self.opened: list[Sheet] = []

    def look(self, path: str, code: ProblemCode = "missing") -> str | None:
        """One value, or None with the cause noted."""
        value = self._record.values.get(path)
        if value is not None:
            self.readings[path] = value
        elif path in self._record.faults:
            self._note(self._record.faults[path])
        else:
            cell = locate(self._record.layout, path)
            assert cell is not None, f"{path} is not in the layout"
            self._note(absent([cell], code))
        return value

    def text(self, path: str) -> str:
        """One value, by its whole path. Stops if there is none to use."""
        if (value := self.look(path)) is None:
            raise Stopped
        return value

    def number(self, path: str) -> Fraction:
        return number(self.text(path))

    def once(self, table: Table, *keys: str) -> Row:
        """A table's `once` fields, with a value for each of `keys`."""
        sheet = self._open(table)
        if not self._take(sheet, [sheet.once], keys) or not self._check(sheet, keys):
            raise Stopped
        return sheet.once

    def rows(self, table: Table, *keys: str, first: Collection[str] | None = None) -> list[Row]:
        """A table's rows, each with a value for each of `keys`, once they pass the count and field checks.

        With `first`, only the rows under these indexes of the first axis are asked for.
        """
        sheet = self._open(table)
        rows = self._counted(sheet)
        if first is None:
            short = counts.shortfall(self._record, sheet)
        else:
            short = counts.shortfall_under(self._record, sheet, first)
            rows = [row for row in rows if row.index[0] in first]
        sound = [self._sized(axis) for axis in table.axes if axis.count_from]
        sound.append(self._take(sheet, rows + counts.blank_rows(short.absent), keys))
        if short.counts:
            paths = [cell.path for cell in counts.blanks(sheet, counts.blank_rows(short.wanted), keys)]
            sound.append(not self._note(in_table("too_few", table, sheet.scope, join(short.counts), paths)))
        sound.append(self._check(sheet, keys, None if first is None else rows))
        if not all(sound):
            raise Stopped
        return rows

    def in_hand(self, table: Table, *keys: str) -> list[Row]:
        """The rows, and the `once` fields, that have sound values for `keys`, however much else is missing."""
        sheet = self._open(table)
        rows = (sheet.once, *self._counted(sheet))
        whole = [row for row in rows if all(key in row.numbers or key in row.texts for key in keys)]

        def sound(row: Row) -> Callable[[Working], bool]:
            return lambda w: w._take(sheet, [row], keys) and w._check(sheet, keys, [row])

        return [row for row in whole if self.attempt(sound(row), "fail")]

    def attempt(self, work: Callable[["Working"], T], finding: str = "") -> T | None:
        """What `work` gives if nothing hinders it, or hinders that finding. Otherwise it leaves no trace."""
        aside = Working(self._trial, self.scope)
        try:
            result = work(aside)
        except (Stopped, ZeroDivisionError):
            return None
        if any(aside.spared.get(id) != finding for id in aside.problems):
            return None
        self.steps += aside.steps
        self.readings |= aside.readings
        self.assumptions |= aside.assumptions
        self.accepted |= aside.accepted
        return result

    def offered(self, table: Table) -> list[Index]:
        """The indexes of the rows that a form shows: as many as the table could come to without adding any."""
        return cells.rows(table, self._open(table).scope, self._record.values)

    def agreed(self, id: str, limit: Limit) -> Limit:
        """The limit on a metric, with any bound that the client has agreed in place of the standard's."""
        paths = (f"{AGREED_LIMIT}{id}_{side}" for side in ("low", "high"))
        low, high = (self.given(path) if self._record.choosing else None for path in paths)
        return Limit(low or limit.low, high or limit.high) if low or high else limit

    def given(self, path: str) -> str | None:
        """The value of a cell that a trial need not have. Stops if it holds something unusable."""
        return self.text(path) if path in self._record.known else None

    def column(self, table: Table, key: str) -> list[Fraction]:
        return [row[key] for row in self.rows(table, key) if key in row.numbers]

    def recorded(self, table: Table, *keys: str) -> list[Row]:
        """The rows that have a value for each of `keys` so far, unchecked: never the ground of a verdict."""
        rows = self._open(table).rows.values()
        return [row for row in rows if all(key in row.numbers or key in row.texts for key in keys)]

    def begun(self, table: Table) -> bool:
        return not self._open(table).empty

    def applies(self, when: When) -> bool:
        """Stops while that is unknown."""
        holds = self._record.applies(when)
        if holds is not False:
            for match in when:
                if match.absent is None or match.path in self._record.known:
                    self.look(match.path)
        if holds is None:
            raise Stopped
        return holds

    def conditions(self, table: Table, machine: str | None = None, *, durations: bool = True) -> None:
        """Requires a table's test conditions to be recorded and met. A lead may accept either lapse."""
        scope = (machine or self.scope) if table.scope == "machine" else table.scope
        self._share(scope, (table, durations), lambda w: w._look_into(table, durations))

    def condition(self, look: Callable[["Working"], None]) -> None:
        """Requires a condition that no check can express. `look` doubts what falls short of it."""
        self._share(self.scope, look, look)

    def _share(self, scope: str, what: Hashable, look: Callable[["Working"], None]) -> None:
        """Many results rest on the same conditions, so they are looked into once."""
        found = self._trial.conditioned.get((scope, what))
        if found is None:
            found = self._trial.conditioned[scope, what] = aside = Working(self._trial, scope)
            look(aside)
        self.readings |= found.readings
        self.problems |= found.problems
        self.accepted |= found.accepted
        self.spared |= found.spared

    def _look_into(self, table: Table, durations: bool) -> None:
        try:
            if not self.applies(table.when):
                return
        except Stopped:
            return
        sheet = self._open(table)
        keys = list(dict.fromkeys(c.key for c in table.checks if self._record.applies(c.when) is not False))
        keys = [key for key in keys if durations or not sheet.field(key).stopwatch]
        once = {field.key for field in table.once}
        # A test that a failure cuts short may have no length on record.
        timed = [c.key for c in table.checks if c.harsher and c.key in once and sheet.field(c.key).stopwatch]
        for key in (key for key in keys if key in timed and not sheet.once.holds(key)):
            self._note(absent([sheet.cell((), key)], "condition"), "fail")
        self._take(
            sheet,
            [sheet.once],
            [key for key in keys if key in once and (key not in timed or sheet.once.holds(key))],
            "condition",
        )
        if table.axes:
            short = counts.shortfall(self._record, sheet)
            rows = [*sheet.rows.values(), *counts.blank_rows(short.absent + short.wanted)]
            self._take(sheet, rows, [key for key in keys if key not in once], "condition")
        self._check(sheet, keys)

    # Within

    def _open(self, table: Table) -> Sheet:
        scope = self.scope if table.scope == "machine" else table.scope
        for hold in self._trial.options.holds:
            if (hold.scope, hold.table) == (scope, table.id):
                self._note({**problem("hold", hold.message, table.clause), "id": hold.id})
        self.opened.append(sheet := self._record.sheet(table, scope))
        return sheet

    def _sized(self, axis: Axis) -> bool:
        """Whether the count of an axis that the set-up decides is known."""
        if axis.own_count and axis.own_count in self._record.known:
            return self.look(axis.own_count) is not None
        return (
            bool(axis.own_count and self._record.reach(axis)) or self.look(axis.count_from or "") is not None
        )

    def _counted(self, sheet: Sheet) -> list[Row]:
        """A shift that was logged twice counts once, until someone confirms that there were two."""
        rows = list(sheet.rows.values())
        if sheet not in self._trial.copied:
            self._trial.copied[sheet] = logs.copies(sheet) if sheet.table.study else None
        copies = self._trial.copied[sheet]
        if not copies or self._trial.confirmed(copies[0]):
            return rows
        extra = set(copies[1])
        return [row for row in rows if row not in extra]

    def _take(
        self, sheet: Sheet, rows: list[Row], keys: Sequence[str], code: ProblemCode = "missing"
    ) -> bool:
        """Puts the rows' values in the trace. False if any is absent or unusable."""
        lacking = []
        for row in rows:
            for key in keys:
                if key in row.faults:
                    self._note(row.faults[key])
                elif key in row.texts:
                    self.readings[row.start + key] = row.texts[key]
                    continue
                elif key in row.numbers:
                    self.readings |= {
                        row.start + source: row.texts[source] for source in sheet.sources(row, key)
                    }
                    continue
                lacking.append((row, key))
        if not lacking:
            return True
        needed = {key: set(counts.needing(sheet, rows, key)) for key in keys}
        if not (lacking := [(row, key) for row, key in lacking if row in needed[key]]):
            return True
        if blank := [cell for row, key in lacking for cell in counts.blanks(sheet, [row], [key])]:
            self._note(absent(blank, code))
        return False

    def _check(self, sheet: Sheet, keys: Sequence[str], rows: Sequence[Row] | None = None) -> bool:
        """Runs the checks that concern `keys`, in all rows or in these. False if the values are of no use."""
        sound = True
        concerned = {
            row.start + key for row in rows or () for key in (*keys, *row.texts) if row.index or key in keys
        }
        for check in sheet.table.checks:
            if check.key not in keys and not (check.kind == "parts" and set(check.keys) & set(keys)):
                continue
            holds = self._record.applies(check.when)
            if holds is False:
                continue
            for path in (*(m.path for m in check.when if not m.absent), check.per):
                if path:
                    # What a table of conditions lacks is itself a lapse in them, which a lead may accept.
                    cell = locate(self._record.layout, path)
                    self.look(path, "condition" if cell and cell.table is sheet.table else "missing")
            if check.kind == "margin" and check.other:
                self._take(sheet, [sheet.once], [check.other], "condition")
            elif check.other:
                self.look(check.other, "condition")
            memo = sheet.scope, sheet.table, check
            if memo not in self._trial.checked:
                self._trial.checked[memo] = checks.problems(self._record, sheet, check) if holds else []
            for found in self._trial.checked[memo]:
                if rows is None or concerned.intersection(found["paths"]):
                    self._note(found, checks.spares(sheet, check))
                    sound = sound and found["acceptable"]
            if check.exact and holds and (beyond := checks.harsher(sheet, check)):
                self._note(beyond, "pass")
        return sound


def grouped(rows: Iterable[Row], depth: int = 0) -> dict[str, list[Row]]:
    """Rows by their index on one axis."""
    groups: dict[str, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.index[depth], []).append(row)
    return groups
