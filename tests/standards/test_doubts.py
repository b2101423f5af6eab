"""Readings that are judged as they stand, and that someone must correct or confirm."""

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, trial_of


def copy_of(trial, row, id, **changes):
    start = row.rpartition("/")[0]
    cells = {path.rpartition("/")[2]: trial[path] for path in trial.matching(f"{row}/*")} | changes
    return {f"{start}/{id}/{key}": value for key, value in cells.items()}


EMPTY = {f"m1/band/1/{n}/g": 0 for n in (5, 6, 7, 8)}
DOUBTS = [
    (TILLER, {"m1/depth/**": "78.9"}, "implausible", "m1/depth/3/11/right_cm"),
    (trials.by_other_methods, {"m1/depth/1/1/1/floor_cm": 95}, "implausible", "m1/depth/1/1/1/surface_cm"),
    (TEA, {"site/garden/age_years": 300}, "implausible", "site/garden/age_years"),
    (TEA, {"m2/serial": "syn-2603-001 "}, "serial", "m1/serial"),
    (TILLER, {"m2/made_on": "2026-06"}, "dates", "m2/made_on"),
    (TILLER, {"site/date": "2026-04-01"}, "dates", "setup/sampled_on"),
    (TILLER, {"site/end_date": "2026-05-05"}, "dates", "site/end_date"),
    (TILLER, {"setup/commission/received_on": "2026-05-07"}, "dates", "site/date"),
    (TEA, {"life/shift/3/date": "2025-05-12"}, "dates", "life/shift/3/date"),
    (RIDGER, {"life/fault/1/date": "2026-07-14"}, "dates", "life/fault/1/date"),
    (
        TEA,
        {"life/shift/2/date": "2026-05-10", "life/shift/2/work_min": 840, "life/shift/1/work_min": 601},
        "long_day",
        "life/shift/2/work_min",
    ),
    (
        TILLER,
        {"life/shift/1/work_min": 840, "life/shift/1/repair_min": 480, "life/shift/1/other_min": 200},
        "long_day",
        "life/shift/1/other_min",
    ),
    (TEA, copy_of(Trial(TEA), "life/shift/5", "x"), "repeated", "life/shift/x/work_min"),
    (CANE, copy_of(Trial(CANE), "life/shift/5", "x", area_hm2=4), "repeated", "life/shift/5/date"),
    (TILLER, copy_of(Trial(TILLER), "life/timed/1", "x"), "repeated", "life/timed/x/work_s"),
    (RIDGER, copy_of(Trial(RIDGER), "life/fault/1", "x", what="轴承坏了"), "repeated", "life/fault/x/what"),
    (
        RIDGER,
        {"life/fault/*/*": None, "life/fault/occurred": "no"},
        "repair_without_fault",
        "life/shift/9/repair_min",
    ),
    (TEA, copy_of(Trial(TEA), "life/unit/1", "x"), "repeated", "life/unit/x/hours"),
    (TILLER, copy_of(Trial(TILLER), "m1/hand_force/1", "x"), "repeated", "m1/hand_force/x/n"),
    (
        RIDGER,
        {"m1/bolt/*/size": "M12", "m1/bolt/*/torque_nm": [50, 52, 55, 58, 61]},
        "repeated",
        "m1/bolt/6/size",
    ),
    (CANE, EMPTY, "gaps", "m1/band/1/7/g"),
    (CANE, {"m1/gap/2/1/cm": 20}, "gaps", "m1/gap/2/1/cm"),
    (TILLER, {"site/position": "23.1,108.3,3000"}, "position", "site/position"),
    (TILLER, {"setup/gears": 1, "m1/ear/2/db": 99}, "hidden_finding", "m1/ear/2/db"),
    (TILLER, {"setup/belt": "no", "m1/pulley_mm": 5}, "hidden_finding", "setup/belt"),
    (TILLER, {"setup/machines": 1, "m2/safety/4.2.7": "fail"}, "hidden_finding", "m2/safety/4.2.7"),
    (RIDGER, {"setup/shanks": 2, "m1/subsoil/*/*/3/cm": 15}, "hidden_finding", "m1/subsoil/1/1/3/cm"),
    (
        RIDGER,
        {"setup/matched_power_kw": "88.26", "m1/safety/4.4.1b": "fail"},
        "hidden_finding",
        "m1/safety/4.4.1b",
    ),
]


@pytest.mark.parametrize(("base", "changes", "kind", "path"), DOUBTS)
def test_a_doubt_is_a_warning_with_its_paths_until_a_lead_confirms_it(base, changes, kind, path):
    trial = trial_of(base).set(changes)
    result = trial.judge()
    assert {doubt["kind"] for doubt in result["doubts"]} == {kind}
    assert any(path in notice["paths"] and notice["level"] == "warning" for notice in result.notices(kind))
    result = trial.judge(deviations={doubt["problem"]["id"]: "checked" for doubt in result["doubts"]})
    assert (result.doubts(), list(result.doubts("lead")), result.notices(kind)) == ({}, [kind], [])
    assert result["deviations"] == []


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        (TEA, {"life/shift/1/work_min": 240, **copy_of(Trial(TEA), "life/shift/1", "x", work_min=300)}),
        (CANE, {**EMPTY, "m1/gap/1/1/cm": 52}),
        (RIDGER, {"m1/bolt/*/size": "M12", "m1/bolt/*/torque_nm": 56}),
        (TILLER, {"setup/gears": 1, "setup/belt": "no"}),
        (TILLER, {"setup/inspection": "factory", "m1/noise/*/*/db": 99}),
        (TILLER, {"m1/made_on": "2026-04", "site/position": "23.1,108.3,8"}),
    ],
)
def test_what_is_merely_so_raises_no_doubt(name, changes):
    assert Trial(name, changes).judge()["doubts"] == []


def test_a_testers_word_covers_that_value_and_its_like():
    odd = {"m1/depth/1/1/left_cm": 30, "m1/depth/1/2/left_cm": 33, "m1/depth/1/1/left_cm/sure": 30}
    result = Trial(TILLER, odd).judge()
    assert (result.doubts(), result.doubts("tester")["implausible"]["paths"]) == ({}, list(odd)[:2])
    assert not result.notices("unknown_path")
    for path, value in (
        ("m1/depth/1/3/left_cm", 125),
        ("m2/depth/1/1/left_cm", 30),
        ("m1/depth/1/1/left_cm", 31),
    ):
        assert path in Trial(TILLER, {**odd, path: value}).judge().doubts()["implausible"]["paths"]


def test_a_leads_word_does_not_cover_a_later_change():
    trial = Trial(TILLER, {"m1/width/**": 170})
    confirmed = {trial.judge().doubts()["implausible"]["id"]: "checked"}
    assert trial.set({"m1/width/3/11/cm": 1700}).judge(deviations=confirmed).doubts()


def test_a_shift_logged_twice_counts_once_until_it_is_confirmed():
    """42 shifts of 5 h are half of the 400 h asked for."""
    trial = Trial(TEA, {"life/shift/*/work_min": 300})
    for row in range(1, 43):
        trial.set(copy_of(trial, f"life/shift/{row}", f"phone2-{row}", work_min="300.0"))
    result = trial.judge()
    assert (result.status("B11"), "210 h" in result.item("B11")["reasons"][0]["message"]["en"]) == (
        "undetermined",
        True,
    )
    assert trial.judge(deviations={result.doubts()["repeated"]["id"]: "two a day"}).status("B11") == "pass"


def test_gaps_that_are_too_short_for_the_empty_segments_pass_nothing():
    assert Trial(CANE, EMPTY).judge().status("B9") == "undetermined"
    assert Trial(CANE, {**EMPTY, "m1/gap/1/1/cm": 40}).judge().value("m1/breaks") == 8.5  # (40 + 11) / 600


@pytest.mark.parametrize("name", [TILLER, CANE, RIDGER])
def test_a_fatal_fault_is_a_warning(name):
    (notice,) = Trial(name, {"life/fault/1/severity": "fatal"}).judge().notices("fatal_fault")
    assert (notice["level"], notice["paths"]) == ("warning", ["life/fault/1/severity"])
