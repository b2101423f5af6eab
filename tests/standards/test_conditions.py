"""Conditions, point counts and sampling rules: on their edge all is decided, and beyond it nothing is."""

from decimal import Decimal as D

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, trial_of

PLUCKING, TILLING = "A2 A3 B1 B2 B3", "B31 B32 B33 B34 B35 B36"
CULTIVATING, RIDGING = "B1 B2 B3 B4 B5 B6", "A3 A4 A5 B1 B2 B3 B4 B5 B6"
OWN = trials.self_propelled


def moist(percent):
    return {
        "site/moisture/*/*/tare_g": 20,
        "site/moisture/*/*/dry_g": 120,
        "site/moisture/*/*/wet_g": 120 + D(percent),
    }


def edges(base, path, items, *pairs):
    return [(base, {path: met}, {path: missed}, items) for met, missed in pairs]


# A trial, changes that just meet a condition, changes that just miss it, and the items that it concerns.
CONDITIONS = [
    *edges(TEA, "site/garden/height_cm", PLUCKING, (70, "69.9"), (90, "90.1")),
    *edges(TEA, "site/garden/aisle_cm", PLUCKING, (20, "19.9"), (30, "30.1")),
    *edges(TEA, "site/garden/row_length_m", PLUCKING, ("30.1", 30)),
    *edges(TEA, "site/garden/yield_kg_hm2", PLUCKING, (1500, 1499), (2250, 2251)),
    *edges(TEA, "site/garden/area_m2", PLUCKING, (1000, 999)),
    *edges(TEA, "site/garden/season", PLUCKING, ("summer", "autumn")),
    *edges(TEA, "site/garden/dry", PLUCKING, ("yes", "no"), ("yes", None)),
    *edges(trials.riding_plucker, "site/garden/aisle_cm", "A2 B1 B2 B3", (30, "29.9"), (40, "40.1")),
    *edges(trials.riding_plucker, "site/garden/slope_deg", "A2 B1 B2 B3", (10, "10.1")),
    *edges(trials.riding_plucker, "site/garden/headland_m", "A2 B1 B2 B3", (3, "2.9")),
    *edges(TEA, "m1/row/2/length_m", PLUCKING + " B5 B7 B8", (20, "19.9")),
    *edges(TEA, "m1/idle/minutes", "B7 B8", (30, "29.9")),
    *edges(TEA, "m1/noise_site/clear_m", "B4", (20, "19.9")),
    *edges(TEA, "m1/noise_site/operator_cm", "B4", (160, 159), (180, 181)),
    *edges(TEA, "life/unit/2/hours", "B10", (250, "249.9")),
    *edges(TEA, "life/shift/*/work_min", "B11", ([600] * 40 + [0, 0], [600] * 39 + [599, 0, 0])),
    *edges(TEA, "life/parts_kept", "B11", ("yes", "no")),
    (
        TEA,
        {"m1/sample/1/1/total_g": 100, "m1/sample/1/1/intact_g": 85},
        {"m1/sample/1/1/total_g": "99.9", "m1/sample/1/1/intact_g": 85},
        "A2 B1",
    ),
    (
        TEA,
        {"m1/noise/*/*/db": 90, "m1/noise/background_db": 80},
        {"m1/noise/*/*/db": 90, "m1/noise/background_db": "80.1"},
        "B4",
    ),
    (TEA, {"life/unit/3/*": None}, {"life/unit/3/*": None, "life/unit/2/*": None}, "B10"),
    (TEA, {}, {"m1/strip/2/5/*": None}, "B2 B3"),
    (TEA, {}, {"m1/run/3/*": None}, "A3"),
    *(
        (name, moist(met), moist(missed), items)
        for name, items in ((TILLER, TILLING), (CANE, CULTIVATING), (RIDGER, RIDGING))
        for met, missed in ((15, "14.99"), (25, "25.01"))
    ),
    *edges(TILLER, "m1/heat/minutes", "B25", (60, 59)),
    *edges(TILLER, "m1/idle/minutes", "B26", (30, 29)),
    *edges(TILLER, "m1/signs/water_s", "B27", (15, 14)),
    *edges(TILLER, "m1/signs/petrol_s", "B27", (15, 14)),
    *edges(TILLER, "m1/noise_site/clear_m", "A9", (25, "24.9")),
    *edges(TILLER, "m1/ear_site/wind_ms", "A10", (5, "5.1")),
    *edges(TILLER, "m1/ear/travel_kmh", "A10", (4, "3.9"), (6, "6.1")),
    (
        TILLER,
        {"m1/ear/*/db": 88, "m1/ear/travel_db": 89, "m1/ear/background_db": 78},
        {"m1/ear/*/db": 88, "m1/ear/background_db": "78.1"},
        "A10",
    ),
    (TILLER, {"m1/depth/2/11/*": None}, {"m1/depth/2/11/*": None, "m1/depth/2/4/*": None}, "B31 B32"),
    (TILLER, {}, {"m1/depth/3/**": None}, "B31 B32"),
    *edges(CANE, "site/firmness/**", CULTIVATING, ("0.4", "0.39"), ("2.0", "2.01")),
    *edges(CANE, "site/field/length_m", CULTIVATING, (80, 79)),
    *edges(CANE, "site/field/cane_mm", CULTIVATING, (1200, 1201)),
    *edges(CANE, "site/fertiliser/moisture_pct", "B7 B8 B9 B10", (12, "12.1")),
    *edges(CANE, "m1/rig/tube_mm", "B7 B8", (100, 99), (150, 151)),
    *edges(CANE, "m1/rig/length_m", "B7 B8", (20, 19)),
    *edges(CANE, "m1/band/**", "B9 B10", (12, "11.99")),
    *edges(CANE, "life/shift/*/area_hm2", "C10 C11", (4, "3.999")),
    (CANE, {}, {"m1/band/2/30/g": None}, "B9 B10"),
    *edges(OWN, "m1/parking/slope_pct", "A1", (20, "19.9")),
    *edges(lambda: OWN("tracked", "riding"), "m1/parking/slope_pct", "A1", (25, "24.9")),
    *edges(lambda: OWN("tracked", "walking"), "m1/parking/slope_pct", "A1", (20, "19.9")),
    *edges(OWN, "m1/parking/up_min", "A1", (5, "4.9")),
    *edges(OWN, "m1/parking/down_min", "A1", (5, "4.9")),
    *edges(OWN, "m1/braking/1/speed_kmh", "A1", (20, "19.9")),
    *edges(OWN, "m1/engine/ambient_c", "B14", (35, "35.1")),
    *edges(OWN, "m1/idle/minutes", "B17", (20, 19)),
    *edges(RIDGER, "site/field/length_m", RIDGING, (20, "19.9")),
    *edges(RIDGER, "site/field/ends_m", RIDGING, (5, "4.9")),
    *edges(RIDGER, "site/field/soil", RIDGING, ("light_clay", "other")),
    *edges(RIDGER, "site/moisture/1/1/*", RIDGING, ([20, 50, 45], [20, "49.9", 45])),
    *edges(RIDGER, "site/stalks/hard", "A3", ("yes", "no")),
    *edges(RIDGER, "m1/gearbox/run_min", "C1 C3", (30, 29)),
    *edges(RIDGER, "m1/gearbox/rest_min", "C1 C3", (20, 19)),
    *edges(RIDGER, "life/shift/*/work_min", "A2 B7", ([600] * 24 + [0, 0], [600] * 23 + [599, 0, 0])),
    (RIDGER, {}, {"life/*/*/unit": 1}, "A2 B7"),
    (RIDGER, {}, {"m1/bolt/10/*": None}, "B8"),
    (trials.in_two_conditions, {}, {"m1/power/6/*": None}, "B1"),
]


@pytest.mark.parametrize(
    ("base", "met", "missed", "items"),
    CONDITIONS,
    ids=lambda x: next(iter(x), "-") if isinstance(x, dict) else "",
)
def test_a_missed_condition_leaves_its_items_undetermined_until_a_lead_accepts_it(base, met, missed, items):
    assert trial_of(base).set(met).judge()["verdict"] == "pass"
    trial = trial_of(base).set(missed)
    result = trial.judge()
    assert (result["verdict"], result.having("undetermined")) == ("undetermined", set(items.split()))
    accepted = trial.judge(deviations=result.acceptable())
    assert not accepted.having("undetermined")
    assert {deviation["reason"] for deviation in accepted["deviations"]} == {"accepted for the test"}


VOID = [
    (TEA, {"m1/noise/left/*/db": [90, 93, 91]}, {"m1/noise/left/*/db": [90, "93.1", 91]}, "B4", "repeat"),
    (
        TILLER,
        {"m1/noise/right/*/db": [82, 84, 83]},
        {"m1/noise/right/*/db": [82, "84.1", 83]},
        "A9",
        "repeat",
    ),
    (TEA, {"m1/sample/1/1/*": [100, 95, 5]}, {"m1/sample/1/1/*": [100, 95, "5.1"]}, "A2 B1", "impossible"),
    (TEA, {}, {"m1/run/1/time_s": 0}, "A3", "impossible"),
    (TEA, {}, {"m1/strip/1/1/missed_g": "-1"}, "B2", "impossible"),
    (TEA, {"m1/sample/1/1/coarse_g": "５，２g"}, {"m1/sample/1/1/coarse_g": "5.2.1"}, "B1", "unreadable"),
    (TEA, {}, {"setup/fuel_limit_source": None}, "B6", "missing"),
    (TEA, {}, {"m1/noise/left/**": None}, "B4", "missing"),
    (
        TEA,
        {"m1/build/5.3.5": "na", "m1/build/5.3.5/note": "no castings"},
        {"m1/build/5.3.5": "na"},
        "C2",
        "missing",
    ),
    (TILLER, {}, {"m1/depth/1/11/left_cm": None}, "B31 B32", "missing"),
    (TILLER, {}, {"site/vegetation/*/g": 0}, "B36", "impossible"),
    (TILLER, {}, {"m1/clods/1/fine_kg": 999}, "B34", "impossible"),
    (TILLER, {}, {"site/moisture/1/1/dry_g": 90}, TILLING, "impossible"),
    (TILLER, {}, {"site/moisture/1/1/pct": 18}, TILLING, "impossible"),
    (CANE, {}, {"m1/gap/1/1/cm": None}, "B9", "missing"),
    (CANE, {}, {"m1/gap/1/1/cm": 301}, "B9", "impossible"),
    (CANE, {}, {"m1/weeds/**": 0}, "B3", "impossible"),
    (CANE, {}, {"m1/plants/1/damaged": 99}, "B5", "impossible"),
    (CANE, {}, {"life/fault/1/unit": 7}, "C11", "impossible"),
    (CANE, {}, {"life/fault/1/*": None}, "C11", "impossible"),
    (RIDGER, {}, {"life/fault/**": None}, "A2 B7", "missing"),
    (RIDGER, {}, {"m1/bolt/1/size": "1/2 UNC"}, "B8", "unreadable"),
    (RIDGER, {}, {"m1/subsoil/2/3/3/cm": None}, "A5 B4", "missing"),
    (trials.in_two_conditions, {}, {"m1/pass/6/condition": None}, RIDGING, "missing"),
]


@pytest.mark.parametrize(("base", "sound", "void", "items", "code"), VOID)
def test_unusable_readings_are_no_deviation_that_a_lead_could_accept(base, sound, void, items, code):
    assert trial_of(base).set(sound).judge()["verdict"] == "pass"
    trial = trial_of(base).set(void)
    result = trial.judge()
    assert result.having("undetermined") == set(items.split())
    reasons = result.item(items.split()[0])["reasons"]
    assert code in {reason["code"] for reason in reasons}
    assert trial.judge(deviations={reason["id"]: "please" for reason in reasons})["verdict"] == "undetermined"


SAMPLING = [
    (TEA, {"setup/stock": 20}, {"setup/stock": 19}),
    (trials.riding_plucker, {"setup/stock": 5}, {"setup/stock": 4}),
    (CANE, {"setup/stock": 10}, {"setup/stock": 9}),
    (RIDGER, {"setup/stock": 20}, {"setup/stock": 19}),
    (RIDGER, {"setup/stock": None, "setup/sampled_at": "market"}, {"setup/stock": None}),
    (TEA, {"m2/made_on": "2025-04-20"}, {"m2/made_on": "2025-04-19"}),
    (CANE, {"m2/made_on": "2025-10-20"}, {"m2/made_on": "2025-10-19"}),
    (RIDGER, {"m1/made_on": "2025-04-20"}, {"m1/made_on": "2025-04-19"}),
    (RIDGER, {"m1/made_on": "2026-04-20"}, {"m1/made_on": "2026-04-21"}),
    (TEA, {}, {"m1/unused": "no"}),
    (TILLER, {}, {"setup/random": "no"}),
    (TILLER, {"setup/rated_power_kw": "7.5"}, {"setup/rated_power_kw": "7.51"}),
    *((name, {}, {"setup/machines": 1}) for name in (TEA, CANE, RIDGER)),
]


@pytest.mark.parametrize(("base", "met", "missed"), SAMPLING)
def test_a_broken_sampling_rule_keeps_the_lot_from_passing(base, met, missed):
    assert trial_of(base).set(met).judge()["verdict"] == "pass"
    trial = trial_of(base).set(missed)
    result = trial.judge()
    assert (result["verdict"], len(result["problems"]), result.having("undetermined")) == (
        "undetermined",
        1,
        set(),
    )
    assert trial.judge(deviations=result.acceptable())["verdict"] == "pass"


def test_an_accepted_deviation_does_not_cover_a_worse_one():
    accepted = Trial(TEA, {"site/garden/height_cm": 91}).judge().acceptable()
    assert Trial(TEA, {"site/garden/height_cm": 140}).judge(deviations=accepted)["verdict"] == "undetermined"


def test_a_failure_outside_the_conditions_is_no_failure():
    assert (
        Trial(TEA, {"site/garden/dry": "no", "m1/sample/*/*/intact_g": 10}).judge().status("A2")
        == "undetermined"
    )
    assert (
        Trial(TILLER, {"m1/start/ambient_c": -10, "m1/start/4.1.5": "fail"}).judge().status("B12")
        == "undetermined"
    )
    assert (
        OWN().set({"m1/braking/1/speed_kmh": 24, "m1/braking/1/m": 7}).judge().status("A1") == "undetermined"
    )


def test_a_machine_that_fails_before_the_test_has_lasted_has_failed():
    slipped = {"m1/parking/up_min": 1, "m1/parking/down_min": None, "m1/parking/4.3.8": "fail"}
    assert OWN().set(slipped).judge().status("A1") == "fail"
