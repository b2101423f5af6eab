"""What the phone is told besides the evaluation."""

import json
from random import Random

import pytest

from tests.standards.test_untidy_properties import cut_short, worsened
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, VARIANTS, Trial
from tianjian.api.phone_engine.on_phone import answer
from tianjian.standards import assumptions, cells, standard


def ask(standard_id, readings, conflicts=(), table=None, **lab):
    lab = {"alternatives": [], "instruments": {}, "uncertainties": {}} | lab
    asked = {
        "standard": standard_id,
        "readings": readings,
        "conflicts": conflicts,
        "accepted": {},
        "lab": lab,
    }
    return json.loads(answer(json.dumps(asked | {"table": table} if table else asked)))


@pytest.mark.parametrize(
    ("standard", "row", "cells", "expected"),
    [
        (TEA, "m1/sample/2/3/", {"total_g": "100", "intact_g": "55"}, ["55.0"]),
        (TEA, "m1/sample/2/3/", {"total_g": "200", "intact_g": "150", "coarse_g": "9"}, ["75.0", "95.5"]),
        (TEA, "m1/sample/2/3/", {"total_g": "100", "intact_g": "155"}, []),
        (TEA, "m1/sample/2/3/", {"total_g": "0", "intact_g": "0"}, []),
        (TEA, "m1/sample/2/3/", {"total_g": "100", "intact_g": "?"}, []),
        (TEA, "m1/vibration/1/", {"x": "3", "y": "4", "z": "12"}, ["13.0"]),
        (TILLER, "m1/clods/2/", {"total_kg": "40", "fine_kg": "25"}, ["62.5"]),
        (TILLER, "site/moisture/1/1/", {"tare_g": "20", "wet_g": "80", "dry_g": "70"}, ["20.0"]),
        (TILLER, "site/moisture/1/1/", {"pct": "20"}, []),
        (CANE, "m1/weeds/4/", {"before": "40", "after": "6"}, ["85.0"]),
        (CANE, "m1/plants/1/", {"total": "80", "damaged": "2"}, ["2.5"]),
        (RIDGER, "m1/stubble/1/", {"before_g": "400", "long_g": "70"}, ["82.5"]),
    ],
)
def test_a_row_has_its_ratio_as_soon_as_its_own_cells_allow(standard, row, cells, expected):
    rows = ask(standard, {row + key: text for key, text in cells.items()})["rows"]
    assert [figure["display"] for figure in rows.get(row, [])] == expected


@pytest.mark.parametrize(
    ("level", "uncertainty", "near"),
    [
        ("93.1", None, False),  # 2 % of 95 is 1.9.
        ("93.2", None, True),
        ("95", None, True),
        ("94", ["0.8", False], False),
        ("94.3", ["0.8", False], True),
        ("92.5", ["3", True], True),
    ],
)
def test_near_is_within_the_labs_uncertainty_or_else_two_per_cent(level, uncertainty, near):
    stated = {TEA: {"noise": uncertainty}} if uncertainty else {}
    assert (
        "m1/noise" in ask(TEA, Trial(TEA, {"m1/noise/*/*/db": level}), uncertainties=stated)["near"]
    ) == near


@pytest.mark.parametrize(("coarse", "near"), [("6.5", True), ("6.2", False)])
def test_a_share_is_near_within_a_tenth_of_what_is_left_to_a_hundred(coarse, near):
    """At least 93 % must be usable, so near is below 93.7 %."""
    cells = {"total_g": "100", "intact_g": "85", "coarse_g": coarse}
    trial = Trial(TEA, {f"m1/sample/*/*/{key}": text for key, text in cells.items()})
    assert ("m1/usable" in ask(TEA, trial)["near"]) == near


def test_counts_and_grades_on_their_limits_are_not_near():
    trial = VARIANTS["wheeled riding cultivator"]()
    assert not [key for key in ask(CANE, trial)["near"] if key.endswith(("_lamps", "_grade", "bolts_out"))]


def test_figures_that_no_item_judges_belong_to_the_tables_that_they_come_from():
    reported = ask(TEA, Trial(TEA, {"m2/run/**": None}))["reported"]
    assert reported["m1/run"] == ["m1/hourly"] and "m2/run" not in reported
    assert reported["site/shoot"] == ["site/shoot_density", "site/hundred_shoots"]


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_table_is_told_just_what_the_whole_evaluation_says_of_it(variant):
    chance = Random(f"{variant} by table")
    readings = cut_short(worsened(variant, chance), chance)
    found = standard(readings.standard)
    if chance.random() < 0.4:
        readings.choosing(*chance.sample([item.id for item in found.definition.items], 8))
        readings.set({"setup/terms/findings": chance.choice(["yes", "no"])})
    given = readings.standard, readings, chance.sample(sorted(readings), 2)
    lab = {"alternatives": [each.id for each in assumptions() if chance.random() < 0.5]}
    whole, told = ask(*given, **lab), set()
    all_of = whole["evaluation"]
    for table in cells.tables(found.layout):
        scope = chance.choice(["m1", "m1", "m2", "m9"]) if table.scope == "machine" else table.scope
        part = ask(*given, (scope, table.id), **lab)
        some, place = part["evaluation"], f"{scope}/{table.id}"
        ids = {
            need.item
            for need in found.layout.requirements
            if table.id in [each.split("/")[0] for each in need.figured_from]
        }
        for kind in ("items", "unclassified"):
            own = [
                item for item in all_of[kind] if item["id"] in ids and (item["machine"] or "life") == scope
            ]
            assert some[kind] == own
        findings = [finding for item in some["items"] + some["unclassified"] for finding in item["trace"]]
        keys = {finding["metric"] for finding in findings} - {None}
        told |= keys
        assert part["reported"].get(place) == whole["reported"].get(place)
        for key in (*keys, *part["reported"].get(place, ())):
            assert some["metrics"][key] == all_of["metrics"][key]
        assert set(part["near"]) == keys.intersection(whole["near"])
        assert part["rows"] == {
            start: figures
            for start, figures in whole["rows"].items()
            if start.startswith(f"{scope}/{table.prefix}/")
            and any(cells.locate(found.layout, start + f.key) for f in table.fields)
        }
        assert {use["id"]: use["followed"] for use in some["assumptions"]} == {
            use["id"]: use["followed"]
            for use in all_of["assumptions"]
            if any(use["id"] in finding["assumptions"] for finding in findings)
        }
        assert (some["basis"] == "results") == (all_of["basis"] == "results")
    assert told
