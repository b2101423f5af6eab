"""What a record sheet tells its reader, who on paper has no app to hide cells or to check them."""

from collections.abc import Mapping
from dataclasses import dataclass

from tianjian.standards import cells, values
from tianjian.standards.layout import INSPECTION, Field, Layout, Match, Table, When
from tianjian.text import Language, Text, join, same, t

#: More choices than this are offered in the cell's drop-down list alone.
_MOST_CHOICES = 15


@dataclass(frozen=True)
class Guidance:
    layout: Layout
    readings: Mapping[str, str]
    language: Language

    def _match(self, match: Match) -> Text | None:
        cell = cells.locate(self.layout, match.path)
        assert cell, match.path
        if match.above is not None:
            return join((cell.field.label, same(f"{match.above} {cell.field.unit}".strip())), " > ", " > ")
        choices = values.choices(cell.field)
        among = [choice.label for choice in choices if choice.key in match.among]
        if len(among) == len(choices):
            return None
        others = [choice.label for choice in choices if choice.key not in match.among]
        if match.path == INSPECTION and len(others) == 1 < len(among):
            return t(f"非{others[0]['zh']}", f"no {others[0]['en']}")
        label = cell.field.label
        if match.among == ("yes",):
            return t(f"{label['zh']}时", f'"{label["en"]}"')
        if match.among == ("no",):
            return t(f"“{label['zh']}”为否时", f'not "{label["en"]}"')
        return join(among, "或", " or ")

    def _conditions(self, when: When, said: When = ()) -> str:
        """Those that the readings do not settle yet, and that have not been `said` for the whole table."""
        known = [self._match(match) for match in said]
        doubts = (self._match(match) for match in when if cells.applies((match,), self.readings) is None)
        return join((doubt for doubt in doubts if doubt and doubt not in known), "，", ", ")[self.language]

    def only(self, when: When, said: When = ()) -> str:
        words = self._conditions(when, said)
        return words and t(f"仅限{words}", f"Only: {words}")[self.language]

    def about(self, field: Field, table: Table) -> str:
        labels = [choice.label[self.language] for choice in field.choices]
        listed = labels if len(labels) <= _MOST_CHOICES else labels[:2]
        choices = " / ".join([*listed, *(["…"] if field.also or listed != labels else [])])
        notes = (field.hint[self.language] if field.hint else "", self.only(field.when, table.when))
        note = join(same(each.rstrip("。.")) for each in notes if each)[self.language]
        aside = note and t(f"（{note}）", f"({note})")[self.language]
        return " ".join(filter(None, (choices and f"[{choices}]", aside)))

    def methods(self, table: Table) -> str:
        ways = join((method.label for method in table.methods), "，或", ", or ")[self.language]
        return ways and t(f"任选一种方法：{ways}", f"Use one method: {ways}")[self.language]

    def counts(self, table: Table) -> str:
        """A grid has spare rows, so it does not show how many are needed."""
        needed = []
        for axis in (axis for axis in table.axes if not (axis.count_from or axis.usual)):
            required = cells.counts(axis, self.readings)[1]
            cases = [
                (required, ""),
                *(
                    (x.required, self.only(x.when, table.when))
                    for x in axis.unless
                    if cells.applies(x.when, self.readings) is None
                ),
            ]
            if cases[1:] or (required > 1 and required != (axis.most or len(axis.keys + axis.more))):
                for least, case in cases:
                    aside = t(f"（{case}）", f" ({case})") if case else same("")
                    needed.append(join((axis.label, same(f" ≥ {least}"), aside), "", ""))
        words = join(needed, "，", ", ")[self.language]
        return words and t(f"数量：{words}", f"How many: {words}")[self.language]

    def rules(self, table: Table) -> str:
        """The field checks, but for those that only repeat a question of the form."""
        rules = []
        for check in table.checks:
            if check.kind != "among" and cells.applies(check.when, self.readings) is not False:
                rule, case = check.rule[self.language], self._conditions(check.when, table.when)
                rules.append(t(f"{rule}（{case}）", f"{rule} ({case})")[self.language] if case else rule)
        words = join(map(same, dict.fromkeys(rules)))[self.language]
        return words and t(f"要求：{words}", f"Required: {words}")[self.language]
