"""Writes docs/standards/ID.md for each standard from its rules. A test rejects a stale page.

Run it with the checkout's Python: .venv/bin/python scripts/standard_pages.py
"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from tianjian.standards import cells, standard, standard_ids
from tianjian.standards.engine.assumptions import GENERAL
from tianjian.standards.engine.rules import Answered, ItemRule, Limited, Rules
from tianjian.standards.layout import CHOSEN_KINDS, Axis, Field, Layout, Table, When
from tianjian.standards.values import choices

FOLDER = Path(__file__).resolve().parent.parent / "docs/standards"
KINDS = ("computed", "measured", "checklist", "condition", "informative")


def clause_numbers(rules: Rules) -> list[str]:
    """The standard's clauses, with "4.1.1-3" spelled out."""
    numbers = []
    for word in rules.clauses.split():
        if match := re.fullmatch(r"(.*\.)(\d+)-(\d+)", word):
            numbers += [f"{match[1]}{n}" for n in range(int(match[2]), int(match[3]) + 1)]
        else:
            numbers.append(word)
    return numbers


def _citations(rules: Rules) -> Iterator[tuple[str, str, str]]:
    """Each clause that the rules cite, how it is handled there, and by what."""
    for item in (*rules.items, *rules.unclassified):
        name = item.id if item in rules.items else f"unclassified `{item.id}`"
        for part in item.requirements:
            if isinstance(part, Answered):
                yield part.clause, "checklist", name
            else:
                kind = "measured" if part.measure.direct else "computed"
                yield from ((clause, kind, name) for clause in (part.clause, part.measure.clause))
    for reported in rules.reported:
        measure = reported.measure
        yield measure.clause, "measured" if measure.direct else "computed", f"metric `{measure.id}`"
    for table in cells.tables(rules.layout):
        yield from ((check.clause, "condition", check.rule["en"]) for check in table.checks)
        fields = [field for field in (*table.once, *table.fields) if field.kind != "check"]
        for clause in (table.clause, *(field.clause for field in fields)) if fields else ():
            yield clause, "measured", f"table `{table.id}`"


def handling(rules: Rules) -> dict[str, dict[str, list[str]]]:
    """For each clause, its kinds of handling with their particulars."""
    found: dict[str, dict[str, list[str]]] = {number: {} for number in clause_numbers(rules)}
    for cited, kind, what in _citations(rules):
        for number in cited.split(", "):
            if number in found and what not in found[number].setdefault(kind, []):
                found[number][kind].append(what)
    for number, remark in rules.remarks.items():
        kind, _, text = remark.partition(": ")
        found[number].setdefault(kind if kind in KINDS else "", []).append(text if kind in KINDS else remark)
    return found


def _table(head: str, rows: Iterable[Iterable[str]]) -> str:
    lines = [head.split(", "), ["---"] * len(head.split(", ")), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _when(when: When) -> str:
    """Any item can be chosen, so the kinds of inspection with chosen items are left unsaid."""
    parts = (
        f"{m.path.removeprefix('setup/')} "
        + (
            f"> {m.above}"
            if m.above
            else f"= {' or '.join(key for key in m.among if key not in CHOSEN_KINDS)}"
        )
        + (" or absent" if m.absent else "")
        for m in when
    )
    return ", ".join(dict.fromkeys(parts))


def _requirement(part: Limited, shared: When) -> str:
    limit = part.wording["en"] if part.wording else f"{part.limit} {part.measure.unit}".strip()
    only = _when(tuple(match for match in part.when if match not in shared))
    return f"`{part.measure.id}` {limit}" + (f" (if {only})" if only else "")


def _item_row(item: ItemRule) -> list[str]:
    lines = dict.fromkeys(part.clause for part in item.requirements if isinstance(part, Answered))
    shared = tuple(m for m in item.requirements[0].when if all(m in part.when for part in item.requirements))
    asks = [_requirement(part, shared) for part in item.requirements if isinstance(part, Limited)]
    applies = ", ".join(
        filter(None, ("once for the lot" if item.scope == "life" else "", _when(item.when + shared)))
    )
    checklist = [f"checklist {', '.join(lines)}"] if lines else []
    return [
        item.id,
        f"{item.name['zh']} · {item.name['en']}",
        item.clause,
        "; ".join(checklist + asks),
        applies,
    ]


def _index(axis: Axis) -> str:
    if axis.kind == "named":
        return "{" + ",".join(key.key for key in axis.keys) + (",…}" if axis.more else "}")
    if axis.kind == "open":
        return f"{{any id, {axis.required} or more}}"
    if axis.count_from:
        return f"{{1 to {axis.own_count or axis.count_from}}}"
    more = f", up to {axis.most}" if axis.most > axis.count else ""
    if axis.usual:
        return f"{{1-{axis.count} or fewer{more}}}"
    return f"{{1-{axis.count}{more}" + (
        f", {axis.required} required}}" if axis.required < axis.count else "}"
    )


def _key(field: Field) -> str:
    values = "/".join(choice.key for choice in choices(field)) if field.kind == "choice" else field.unit
    return f"`{field.key}`" + (f" ({values})" if values else "")


def _cell_rows(table: Table) -> Iterator[list[str]]:
    start = cells.cell_path(table, "m1" if table.scope == "machine" else table.scope, (), "")
    for fields, index in (
        (table.once, ""),
        (table.fields, "".join(f"{_index(axis)}/" for axis in table.axes)),
    ):
        if fields:
            yield [
                f"`{table.id}` {table.title['zh']}",
                f"`{start}{index}`",
                ", ".join(map(_key, fields)),
                _when(table.when),
            ]


def _heading(layout: Layout) -> str:
    draft = f" The text followed is a **{layout.draft['en']}**." if layout.draft else ""
    return (
        f"# {layout.code} {layout.title['zh']} ({layout.title['en']})\n\n"
        f"Standard id: `{layout.id}`.{draft} This page is generated by `scripts/standard_pages.py`; "
        "[how trials are judged](../judging.md) holds what all standards share."
    )


def page(rules: Rules) -> str:
    clauses = (
        [
            number,
            ", ".join(k for k in KINDS if k in kinds),
            "; ".join(dict.fromkeys(x for k in (*KINDS, "") for x in kinds.get(k, ()))),
        ]
        for number, kinds in handling(rules).items()
    )
    assumptions = (
        [
            f"`{each.id}`",
            each.title["en"],
            each.default["en"],
            each.alternative["en"] if each.alternative else "none",
            each.why["en"] if each.why else "",
        ]
        for each in (*rules.assumptions, *GENERAL)
    )
    items = "Id, Item, Clause, Requirements, Applies"
    parts = (
        _heading(rules.layout),
        "## Items",
        _table(items, map(_item_row, rules.items)),
        "## Unclassified requirements",
        _table(items, map(_item_row, rules.unclassified)),
        "## Assumptions",
        _table("Id, About, Followed by default, Alternative, Why", assumptions),
        "## Clauses",
        _table("Clause, Handled as, By", clauses),
        "## Paths\n\nA cell's path is its start followed by its key. `m1` stands for each machine. "
        "Every standard also has the tables for [chosen items](../judging.md#chosen-items) and waivers.",
        _table(
            "Table, Start, Keys, Applies",
            (row for table in cells.tables(rules.layout) for row in _cell_rows(table)),
        ),
    )
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    FOLDER.mkdir(parents=True, exist_ok=True)
    for id in standard_ids():
        (FOLDER / f"{id}.md").write_text(page(standard(id).definition), encoding="utf-8", newline="\n")
