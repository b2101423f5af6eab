"""The vectors that bind the app's twins of reading values, field checks and model codes to ours."""

import json
from pathlib import Path

import pytest
from pydantic import TypeAdapter

from tianjian.errors import Unreadable
from tianjian.standards import standard
from tianjian.standards.engine import checks, counts
from tianjian.standards.engine.record import Record
from tianjian.standards.layout import Field, Layout, Need, Prefill, Section, Table
from tianjian.standards.prefill import prefill
from tianjian.standards.values import impossible, read
from tianjian.text import same

VALUES, CHECKS, PREFILL = (
    json.loads((Path(__file__).parents[1] / f"vectors/{name}.json").read_text(encoding="utf-8"))
    for name in ("values", "checks", "prefill")
)
FIELDS = TypeAdapter(dict[str, Field]).validate_python(VALUES["fields"])
TABLES = TypeAdapter(dict[str, Table]).validate_python(CHECKS["tables"])
NEEDS = TypeAdapter(tuple[Need, ...]).validate_python(CHECKS["requirements"])


@pytest.mark.parametrize("case", VALUES["cases"], ids=lambda case: f"{case['field']}:{case['text']}")
def test_value(case):
    field = FIELDS[case["field"]]
    if "error" in case:
        with pytest.raises(Unreadable) as refusal:
            read(field, case["text"])
        assert refusal.value.code == case["error"]
    else:
        assert read(field, case["text"]) == case["value"]
        assert bool(impossible(field, case["value"])) == case.get("impossible", False)


@pytest.mark.parametrize("case", CHECKS["cases"], ids=lambda case: case["name"])
def test_field_checks(case):
    sections = tuple(Section(table.id, table.scope, table.title, (table,)) for table in TABLES.values())
    record = Record(Layout("vectors", "", same(""), None, sections, requirements=NEEDS), case["readings"], ())
    sheet = record.sheet(TABLES[case["table"]], case["scope"])
    found = [
        {"check": check.id, "paths": sorted(paths)}
        for check in sheet.table.checks
        if record.applies(check.when)
        for paths, _ in checks.breaches(record, sheet, check)
    ]
    assert found == case["breaches"]
    assert sorted(cell.path for cell in counts.missing(record, sheet)) == case["missing"]


@pytest.mark.parametrize("case", PREFILL["cases"], ids=lambda case: case["model"])
def test_model_code(case):
    shared = [Prefill(**rule) for rule in PREFILL["rules"][case["rules"]]]
    assert prefill(shared, case["model"]) == case["values"]
    assert prefill(standard(case["rules"]).layout.prefills, case["model"]) == case["values"]
