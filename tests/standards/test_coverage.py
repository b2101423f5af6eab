"""No clause is passed over, no measurement is taken for nothing, and the pages that say so are fresh."""

import re
from pathlib import Path

import pytest

from scripts import standard_pages
from tests.standards.trials import VARIANTS
from tianjian.standards import cells, standard, standard_ids
from tianjian.standards.engine import findings
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.working import Trial, Working
from tianjian.standards.evaluation import Options

ROOT = Path(__file__).parents[2]
every_standard = pytest.mark.parametrize("name", standard_ids())


@every_standard
def test_every_clause_is_handled(name):
    handling = standard_pages.handling(standard(name).definition)
    assert [
        number for number, kinds in handling.items() if not kinds.keys() & set(standard_pages.KINDS)
    ] == []


@every_standard
def test_the_page_is_fresh(name):
    written = (standard_pages.FOLDER / f"{name}.md").read_text(encoding="utf-8")
    assert written == standard_pages.page(standard(name).definition), "run scripts/standard_pages.py"


def paths_read(trial, result):
    """By a verdict, a sampling rule or a reported metric."""
    rules = standard(trial.standard).definition
    engine = Trial(Record(rules.layout, trial, ()), Options())
    workings = [Working(engine, "setup")]
    rules.lot.sampling(workings[0])
    for reported in rules.reported:
        if engine.record.applies(reported.when):
            workings.append(Working(engine, "m1" if reported.scope == "machine" else reported.scope))
            findings.compute(reported.measure, workings[-1])
    traced = (
        finding["readings"] for item in result["items"] + result["unclassified"] for finding in item["trace"]
    )
    return {path for readings in (*traced, *(w.readings for w in workings)) for path in readings}


@every_standard
def test_every_measured_cell_feeds_something_and_every_item_has_a_cell(name):
    rules, fed, decided = standard(name).definition, set(), set()
    for trial in (trial for make in VARIANTS.values() if (trial := make()).standard == name):
        result = trial.judge()
        fed |= {
            (cell.table, cell.field)
            for path in paths_read(trial, result)
            if (cell := cells.locate(rules.layout, path))
        }
        decided |= {
            item["id"]
            for item in result["items"] + result["unclassified"]
            if any(not path.startswith("setup/") for finding in item["trace"] for path in finding["readings"])
        }
    measured = {
        (t, f)
        for t in cells.tables(rules.layout)
        for f in (*t.once, *t.fields)
        if f.kind in ("number", "check")
    }
    assert sorted(f"{table.id}.{field.key}" for table, field in measured - fed) == []
    assert decided == {item.id for item in rules.items + rules.unclassified}


@every_standard
def test_the_layout_is_sound(name):
    layout = standard(name).layout
    tables = cells.tables(layout)
    assert len({table.id for table in tables}) == len(tables)
    for section in layout.sections:
        assert {table.scope for table in section.tables} == {section.scope}
    for table in tables:
        assert table.prefix not in ("note", "photo", "instrument")
        assert all(axis.kind != "open" for axis in table.axes[:-1])
        scope = "m1" if table.scope == "machine" else table.scope
        index = tuple(axis.keys[0].key if axis.keys else "1" for axis in table.axes)
        for row, field in (*(((), f) for f in table.once), *((index, f) for f in table.fields)):
            cell = cells.locate(layout, cells.cell_path(table, scope, row, field.key))
            assert (cell.table, cell.field) == (table, field), "two cells share a path"
        for match in (m for part in (table, *table.once, *table.fields, *table.checks) for m in part.when):
            keys = {choice.key for choice in cells.locate(layout, match.path).field.choices}
            assert match.above or keys & set(match.among)


def test_the_app_sync_and_routes_know_no_standard():
    layouts = [standard(name).layout for name in standard_ids()]
    words = {word for layout in layouts for word in (layout.id, layout.code, layout.title["zh"])}
    words |= {f"m1/{t.prefix}/" for layout in layouts for t in cells.tables(layout) if t.prefix}
    pattern = re.compile("|".join(map(re.escape, words)))
    sources = [
        p for folder in ("pwa/src", "tianjian/sync", "tianjian/api") for p in (ROOT / folder).rglob("*")
    ]
    # The demo's stories are synthetic trials, and each must be under some standard.
    sources = [p for p in sources if "generated" not in p.parts and p.parts[-2:] != ("demo", "stories.py")]
    sources = [p for p in sources if p.suffix in (".py", ".ts", ".tsx", ".typ")]
    assert len(sources) > 50
    assert {
        str(p.relative_to(ROOT)): found
        for p in sources
        if (found := pattern.findall(p.read_text(encoding="utf-8")))
    } == {}
