"""What the readings in hand decide though others are missing, and tests harsher or milder than asked."""

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, trial_of
from tianjian.standards.evaluation import Hold
from tianjian.text import same

OWN, TWO = trials.self_propelled, trials.in_two_conditions


def first(pattern, count, value):
    return {pattern.format(n): value for n in range(1, count + 1)}


def short_run(hours, repair_min, faults):
    """One shift on each of the ridger's two machines, and so many ordinary faults."""
    shifts = {"date": "2026-05-10", "work_min": 60 * hours, "repair_min": repair_min}
    log = {"date": "2026-05-10", "unit": 1, "severity": "ordinary", "what": "synthetic"}
    return {
        "life/shift/**": None,
        "life/fault/*/*": None,
        **{f"life/shift/{n}/{key}": value for n in (1, 2) for key, value in (shifts | {"unit": n}).items()},
        **{f"life/fault/{n}/{key}": value for n in range(faults) for key, value in log.items()},
    }


# What is lost; then what the rest must hold to fail with this result, and what leaves the item open.
CUT_SHORT = [
    (
        TILLER,
        "A10",
        {"m1/ear/2/*": None, "m1/ear/travel_*": None},
        {"m1/ear/1/db": "99.0"},
        "≥99.0",
        {"m1/ear/1/db": "93.0"},
    ),
    (
        TILLER,
        "A10",
        {"m1/ear/*/db": None},
        {"m1/ear/travel_db": "93.1"},
        "≥93.1",
        {"m1/ear/travel_db": 99, "m1/ear/travel_kmh": 9},
    ),
    (
        TILLER,
        "A10",
        {"m1/ear/2/*": None},
        {"m1/ear/1/db": 99},
        "≥99.0",
        {"m1/ear/1/db": 99, "m1/ear/background_db": None},
    ),
    (
        TILLER,
        "A9",
        {"m1/noise/right/**": None},
        {"m1/noise/left/*/db": [86, 87, 88]},
        "≥87.0",
        {"m1/noise/left/*/db": [99, 99, 102]},
    ),
    (
        TILLER,
        "A9",
        {"m1/noise/right/1/db": 70},
        {"m1/noise/left/*/db": 90},
        "≥90.0",
        {"m1/noise/left/*/db": 90, "m1/noise/left/3/db": None},
    ),
    (
        TILLER,
        "B18",
        {"m1/hand_force/2/n": None},
        {"m1/hand_force/1/n": 251},
        "≥251.0",
        {"m1/hand_force/1/n": 250},
    ),
    (TEA, "B4", {"setup/power": None}, {"m1/noise/*/*/db": 96}, "96.0", {"m1/noise/*/*/db": 90}),
    (
        TEA,
        "B5",
        {"m1/vibration/idle_z": None},
        {"m1/vibration/idle_x": 16, "m1/vibration/idle_y": 12},
        "≥20.0",
        {"m1/vibration/idle_x": 9, "m1/vibration/idle_y": 12},
    ),
    (
        TEA,
        "B7",
        {"m1/heat/*/*": None, "m1/row/**": None, "m1/idle/minutes": 12, "m1/heat/idle/ambient_c": 24},
        {"m1/heat/idle/bearing_c": 95},
        "≥71.0",
        {"m1/heat/idle/bearing_c": 69},
    ),
    (
        TEA,
        "B8",
        {"m1/heat/2/lower_c": None, "m1/heat/2/ambient_c": 24},
        {"m1/heat/2/upper_c": 70},
        "≥46.0",
        {"m1/heat/2/upper_c": 69},
    ),
    (TEA, "C6", {"m1/adhesion/3/grade": None}, {"m1/adhesion/1/grade": 3}, "≥3", {"m1/adhesion/1/grade": 2}),
    (TEA, "C7", {"m1/film/2/um": "5.2.1"}, {"m1/film/1/um": 34}, "≤34", {"m1/film/1/um": 35}),
    # Three machines: (60 + 80 + 250) / 2 = 195, and (70 + 80 + 250) / 2 = 200.
    (
        TEA,
        "B10",
        {"life/unit/3/hours": 90, "life/unit/2/failed": "yes", "life/unit/2/hours": 80},
        {"life/unit/1/hours": 60},
        "≤195.0",
        {"life/unit/1/hours": 70},
    ),
    # 400 h of work, had it been finished, and 13 h of repairs: 96.85 %.
    (
        TEA,
        "B11",
        {"life/shift/*/work_min": 60, "life/shift/*/repair_min": 0},
        {"life/shift/1/repair_min": 780},
        "≤96.9",
        {"life/shift/1/repair_min": 720},
    ),
    (
        CANE,
        "B5",
        {"m1/plants/*/total": 25, "m1/plants/*/damaged": None},
        {"m1/plants/1/damaged": 6},
        "≥6.0",
        {"m1/plants/1/damaged": 5},
    ),
    (
        CANE,
        "B6",
        {"m1/hilling/**": None},
        first("m1/hilling/1/{}/mm", 5, 79),
        "≤75.0",
        first("m1/hilling/1/{}/mm", 4, 79),
    ),
    (
        CANE,
        "B9",
        {"m1/gap/2/**": None, "m1/band/1/9/g": 0},
        {"m1/gap/1/1/cm": 24},
        "≥4.0",
        {"m1/gap/1/1/cm": 18},
    ),
    (CANE, "B11", {"m1/hardness/2/hrc": None}, {"m1/hardness/1/hrc": 47}, "≤47.0", {"m1/hardness/1/hrc": 48}),
    # The run ended at its first fault: 24 hm² over a width of 1.2 m.
    (
        CANE,
        "C11",
        {"life/shift/*/area_hm2": 3},
        {"life/fault/1/area_hm2": 24},
        "≤20.0",
        {"life/fault/1/area_hm2": 96},
    ),
    (
        trials.at_both_settings,
        "B7",
        {"m1/capacity/most/**": None},
        {"m1/capacity/least/*/*/g": [800, 1100]},
        "≥22.3",
        {},
    ),
    (
        OWN,
        "A1",
        {"m1/braking/*/*": None, "m1/braking/1/m": "6.1"},
        {"m1/braking/1/speed_kmh": 15},
        "≥6.1",
        {"m1/braking/1/speed_kmh": 21},
    ),
    (
        OWN,
        "A1",
        {"m1/exhaust/b/name": "NOx"},
        {"m1/exhaust/a/measured": 11},
        "≥200.0",
        {"m1/exhaust/a/measured": "5.5"},
    ),
    (
        RIDGER,
        "B8",
        {"m1/bolt/**": None, "m1/bolt/1/size": "M12"},
        {"m1/bolt/1/torque_nm": 46},
        "≥1",
        {"m1/bolt/1/torque_nm": 47},
    ),
    (
        RIDGER,
        "C7",
        {"setup/hitch": None},
        {"m1/finish/clearance_mm": 109},
        "109.0",
        {"m1/finish/clearance_mm": 110},
    ),
    # 30 ridges are to be measured: 8 bad ones leave 73.3 %, and 7 leave 76.7 %.
    (
        RIDGER,
        "A4",
        {"m1/ridge/**": None, **first("m1/ridge/1/{}/1/height_cm", 5, 9)},
        first("m1/ridge/2/{}/1/height_cm", 3, 9),
        "≤73.3",
        first("m1/ridge/2/{}/1/height_cm", 2, 9),
    ),
    (
        TWO,
        "B2",
        {"m1/depth/6/**": None},
        {f"m1/depth/{p}/**": 11 for p in "123"},
        "≤11.0",
        {f"m1/depth/{p}/**": 11 for p in "45"},
    ),
    # 240 h, had the run been finished: over 7 faults they are 34.3 h, and over 6 they are 40.
    (RIDGER, "A2", {}, short_run(10, 0, 7), "≤34.3", short_run(10, 0, 6)),
    (RIDGER, "B7", {}, short_run(1, 900, 1), "≤88.9", short_run(1, 800, 1)),
]


@pytest.mark.parametrize(("base", "item", "lost", "failing", "shown", "open"), CUT_SHORT)
def test_a_failure_is_declared_once_nothing_missing_could_undo_it(base, item, lost, failing, shown, open):
    result = trial_of(base).set(lost).set(failing).judge()
    (finding,) = (each for each in result.item(item)["trace"] if each["status"] == "fail")
    assert (result["metrics"][finding["metric"]]["display"], finding["problems"]) == (shown, [])
    assert trial_of(base).set(lost).set(open).judge().status(item) == "undetermined"


def test_a_tiller_that_is_too_loud_and_then_breaks_fails_its_lot():
    trial = Trial(TILLER, {"m1/ear/1/db": 99, "m1/ear/2/*": None, "m1/ear/travel_*": None, "m2/**": None})
    assert (trial.judge()["verdict"], trial.judge()["issuable"]) == ("fail", True)


@pytest.mark.parametrize(
    ("name", "item", "changes"),
    [
        (TILLER, "B31", {"m1/depth/**": 1, "m1/depth/3/**": None}),
        (TEA, "A2", {"m1/sample/*/*/intact_g": 1, "m1/sample/3/3/*": None}),
        (CANE, "B3", {"m1/weeds/*/after": 50, "m1/weeds/3/*": None}),
    ],
)
def test_a_mean_of_some_of_the_points_decides_nothing(name, item, changes):
    assert Trial(name, changes).judge().status(item) == "undetermined"


def test_a_lapsed_calibration_holds_a_sure_failure_too():
    trial = Trial(TILLER, {"m1/ear/1/db": 99, "m1/ear/2/*": None})
    assert trial.judge(holds=(Hold("h", "m1", "ear", same("lapsed")),)).status("A10") == "undetermined"


def tracked():
    return OWN("tracked")


# A condition, the failure, and the condition's values that are milder than asked, as asked, and harsher.
GRADED = [
    (OWN, "A1", "m1/parking/slope_pct", {"m1/parking/4.3.8": "fail"}, 19, 20, 30),
    (tracked, "A1", "m1/parking/slope_pct", {"m1/parking/4.3.8": "fail"}, 20, 25, 26),
    (OWN, "A1", "m1/parking/up_min", {"m1/parking/4.3.8": "fail"}, 4, 60, None),
    (OWN, "A1", "m1/braking/1/speed_kmh", {"m1/braking/1/m": 7}, 19, 20, 21),
    (OWN, "B14", "m1/engine/ambient_c", {"m1/engine/1/time_s": 31}, None, 5, "4.9"),
    (OWN, "B17", "m1/idle/minutes", {"m1/idle/bearing_c": 46}, 19, 20, 60),
    (TILLER, "B12", "m1/start/ambient_c", {"m1/start/attempts": 4}, None, "5.1", 5),
    (TILLER, "B25", "m1/heat/minutes", {"m1/heat/gearbox_c": 110}, 35, 60, 120),
    (TILLER, "B25", "m1/heat/ambient_c", {"m1/heat/gearbox_c": 86}, None, 35, "35.1"),
    (TILLER, "B26", "m1/idle/minutes", {"m1/idle/4.1.19": "fail"}, 29, 90, None),
    (TILLER, "B27", "m1/signs/petrol_s", {"m1/signs/4.2.9": "fail"}, 14, 15, 40),
    (TEA, "B7", "m1/idle/minutes", {"m1/heat/idle/bearing_c": 95}, 29, 60, None),
    (RIDGER, "C3", "m1/gearbox/run_min", {"m1/gearbox/dirt_mg": 101}, 29, 45, None),
]


@pytest.mark.parametrize(("base", "item", "path", "failure", "milder", "asked", "harsher"), GRADED)
def test_a_milder_test_can_only_fail_and_a_harsher_one_only_pass(
    base, item, path, failure, milder, asked, harsher
):
    def statuses(value):
        return [trial_of(base).set({path: value, **more}).judge().status(item) for more in ({}, failure)]

    assert statuses(asked) == ["pass", "fail"]
    assert milder is None or statuses(milder) == ["undetermined", "fail"]
    assert harsher is None or statuses(harsher) == ["pass", "undetermined"]


def test_a_test_that_is_milder_in_one_way_and_harsher_in_another_decides_neither():
    trial = Trial(TILLER, {"m1/heat/minutes": 35, "m1/heat/ambient_c": 38})
    assert trial.judge().status("B25") == trial.set({"m1/heat/gearbox_c": 110}).judge().status("B25")
    assert trial.judge().status("B25") == "undetermined"
