"""Worked cases: synthetic readings laid over an example, with results from a separate implementation."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

from tianjian.standards import evaluate, standard

CASES = sorted((Path(__file__).parent / "cases").glob("*.json"))


@pytest.mark.parametrize("file", CASES, ids=lambda file: file.stem)
def test_worked_case(file):
    case = json.loads(file.read_text(encoding="utf-8"))
    example = standard(case["standard"]).example()
    kept = {path: text for path, text in example.items() if not path.startswith(tuple(case["replace"]))}
    result, expect = evaluate(case["standard"], kept | case["readings"]), case["expect"]

    statuses = {f"{item['machine'] or 'life'}/{item['id']}": item["status"] for item in result["items"]}
    assert {key: statuses[key] for key in expect["items"]} == expect["items"]
    for key, value in expect["metrics"].items():
        assert abs(Decimal(result["metrics"][key]["value"]) - Decimal(value)) < Decimal("1e-9"), key
    assert {letter: tally["failed"] for letter, tally in result["classes"].items()} == expect["failed"]
    assert {letter: tally["ac"] for letter, tally in result["classes"].items()} == expect["ac"]
    assert result["verdict"] == expect["verdict"]
