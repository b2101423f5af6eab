"""Machines, values and counts that the texts allow, and that the examples do not have."""

from decimal import Decimal as D

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, trial_of


def both(changes):
    return {f"{m}/{path}": value for m in ("m1", "m2") for path, value in changes.items()}


def lacking(line, note):
    return both({line: "na", f"{line}/note": note})


NO_PAINT = {"m*/film/**": None, "m*/adhesion/**": None}
NO_RIDGERS = {"m*/fit/ridger_mm": None, "m*/hilling/**": None}
NO_MOUNT = {"m*/fit/top_link_mm": None, "m*/fit/lower_links_mm": None, "m*/fit/contour_mm": None}
MOUNTED = "B14 B15 B16"


@pytest.mark.parametrize(
    ("base", "changes", "left_out"),
    [
        (TEA, {"setup/painted": "no", "m*/build/5.6.2": None, "m*/build/5.6.3": None, **NO_PAINT}, "C6 C7"),
        (
            TEA,
            {**lacking("build/5.6.2", "无涂漆件"), **lacking("build/5.6.3", "无涂漆件"), **NO_PAINT},
            "C6 C7",
        ),
        (TILLER, {"setup/power": "electric", "m*/start/*": None}, "A8 B12"),
        (TILLER, {"setup/travels": "no", "m*/ear/travel_*": None}, ""),
        (CANE, {"setup/sweeps": "no", "m*/fit/heel_mm": None}, f"C1 {MOUNTED}"),
        (CANE, {**lacking("build/4.8.4", "无锄铲"), "m*/fit/heel_mm": None}, MOUNTED),
        (CANE, {"setup/ridgers": "no", **NO_RIDGERS}, f"B6 {MOUNTED}"),
        (CANE, {"setup/rows": 1, "m*/discharge/**": None, "m*/fit/clearance_mm": None}, f"B7 B13 {MOUNTED}"),
        (CANE, {"setup/type": "牵引式", **NO_MOUNT}, MOUNTED),
        (
            trials.self_propelled,
            {"setup/power": "electric", "m*/engine/**": None, "m*/exhaust/**": None},
            "B14",
        ),
    ],
)
def test_a_machine_without_a_part_passes_with_nothing_asked_for(base, changes, left_out):
    result = trial_of(base).set(changes).judge()
    assert (result["verdict"], result.having("not_applicable")) == ("pass", set(left_out.split()))
    assert [notice["message"]["en"] for notice in result["notices"] if notice["level"] == "warning"] == []


@pytest.mark.parametrize(
    ("name", "changes", "items"),
    [
        (TEA, NO_PAINT, "C6 C7"),
        (TILLER, {"m*/ear/travel_*": None}, "A10"),
        (CANE, NO_RIDGERS, "B6 B17"),
        (CANE, {"m*/discharge/**": None}, "B7"),
    ],
)
def test_where_the_set_up_is_silent_on_a_part_a_lead_may_accept_that_it_is_lacking(name, changes, items):
    trial = Trial(name, changes)
    assert trial.judge().having("undetermined") == set(items.split())
    assert trial.accepting()["verdict"] == "pass"
    said = {
        TEA: {"setup/painted": "yes"},
        TILLER: {"setup/travels": "yes"},
        CANE: {"setup/ridgers": "yes", "setup/rows": 2},
    }
    assert trial.set(said[name]).accepting()["verdict"] == "undetermined"


def test_a_single_row_cultivator_is_exempt_from_the_ground_clearance():
    low = {"setup/outlets": 1, "m*/gap/2/**": None, "m*/fit/clearance_mm": 600}
    assert Trial(CANE, low).judge().status("B13") == "not_applicable"
    assert Trial(CANE, {**low, "setup/rows": 2}).judge().status("B13") == "fail"
    assert Trial(CANE, {**low, "setup/outlets": None}).judge().status("B13") == "undetermined"


@pytest.mark.parametrize(("power", "status"), [("88.26", "pass"), ("88.3", "pass"), ("88.4", "fail")])
def test_120_horsepower_are_not_over_120(power, status):
    assert (
        Trial(RIDGER, {"setup/matched_power_kw": power, "m1/safety/4.4.1b": "fail"}).judge().status("A1")
        == status
    )


def test_stubble_may_be_counted_by_clumps():
    assert trials.counted_by_clumps().judge().value("m1/cover") == 75  # (24 − 6) / 24
    (reason,) = trials.counted_by_clumps().set({"m1/clumps/**": None}).judge().item("B36")["reasons"]
    assert reason["paths"] == [f"m1/clumps/{point}/count" for point in range(1, 6)]


def test_a_rotor_may_push_its_tractor():
    passes = {
        "m1/power/*/draft_n": -800,
        "m1/power/*/speed_ms": 1,
        "m1/power/*/torque_nm": 955,
        "m1/power/*/rpm": 500,
    }
    result = Trial(RIDGER, passes).judge()
    assert (result.value("m1/power"), result.status("B1")) == (D("49.2"), "pass")


@pytest.mark.parametrize(
    ("name", "item", "changes", "metric"),
    [
        (RIDGER, "A3", {"m1/stubble/*/before_g": 400, "m1/stubble/*/long_g": [430, 10, 40]}, "m1/stubble"),
        (CANE, "B3", {"m1/weeds/*/before": 40, "m1/weeds/*/after": [43, 1, 4]}, "m1/weeding"),
    ],
)
def test_more_after_than_before_is_judged_with_a_doubt(name, item, changes, metric):
    result = Trial(name, changes).judge()
    assert (result.value(metric), result.status(item), list(result.doubts())) == (60, "fail", ["more_after"])


def test_soil_taken_away_is_a_hill_that_is_too_low():
    assert Trial(CANE, {"m1/hilling/**": 90, "m1/hilling/1/1/mm": -10}).judge().value("m1/hilling_rate") == 95


@pytest.mark.parametrize(
    ("made", "verdict"),
    [
        ("2026-03", "pass"),
        ("2026-04", "pass"),
        ("2025-11", "pass"),
        ("2025-10", "undetermined"),
        ("2026-05", "undetermined"),
    ],
)
def test_a_month_of_manufacture_is_enough_where_all_of_it_is_recent_enough(made, verdict):
    """Sampled on 2026-04-20, within six months of being made."""
    assert Trial(CANE, {"m1/made_on": made}).judge()["verdict"] == verdict


@pytest.mark.parametrize(
    ("bolt", "low", "high"),
    [
        ({"size": "m12x1.25"}, 47, 66),
        ({"size": "M12×40"}, 47, 66),
        # T = 0.2·d·(0.5 to 0.7)·σ·π·d1²/(4·1.3), with σ = 640 or 900, and d1 = 23.752, 4.917 or 10.106.
        ({"size": "M27"}, 589, 825),
        ({"size": "M6"}, "5.6", "7.9"),
        ({"size": "M12", "grade": "10.9"}, 67, 93),
    ],
)
def test_annex_a_gives_a_range_for_any_bolt(bolt, low, high):
    def out(torque):
        cells = {f"m1/bolt/1/{key}": value for key, value in (bolt | {"torque_nm": torque}).items()}
        return Trial(RIDGER, cells).judge().value("m1/bolts_out")

    assert [out(torque) for torque in (D(low) - D("0.1"), low, high, D(high) + D("0.1"))] == [1, 0, 0, 1]


def test_the_cultivators_table_has_no_formula_so_another_size_is_recorded_and_not_judged():
    result = Trial(CANE, {"m1/bolt/1/size": "M27", "m1/bolt/2/size": "M16×1.5"}).judge()
    assert (result.status("B17"), len(result.notices("untabled_bolt"))) == ("pass", 1)
    assert Trial(CANE, {"m1/bolt/*/size": "M27"}).judge().status("B17") == "undetermined"
    assert Trial(CANE, {"m1/bolt/1/grade": "4.8"}).judge().status("B17") == "fail"


@pytest.mark.parametrize("without", [1, 2])
def test_two_ridges_have_one_spacing(without):
    trial = Trial(RIDGER, {"m1/ridge/**/spacing_cm": 65, f"m1/*ridge/*/*/{without}/spacing_cm": None})
    result = trial.set({f"m1/ridge/1/{point}/{3 - without}/spacing_cm": 70 for point in "123"}).judge()
    assert (result.value("m1/ridge_spacing_rate"), result.notices("incomplete")) == (80, [])  # 12 of 15
    assert trial.set({f"m1/ridge/2/2/{3 - without}/spacing_cm": None}).judge().status("B6") == "undetermined"


@pytest.mark.parametrize(
    ("name", "changes", "metric", "value"),
    [
        (
            TEA,
            {"m1/run/*/leaf_kg": 10, "m1/run/*/time_s": 100, "m1/run/4/leaf_kg": 6, "m1/run/4/time_s": 100},
            "productivity",
            324,
        ),
        (TEA, {"m1/heat/**": 30, "m1/heat/4/ambient_c": 20, "m1/heat/4/bearing_c": 70}, "bearing_rise", 50),
        (TEA, {"m1/adhesion/4/grade": 3}, "adhesion", 3),
        (TEA, {"m1/noise/*/*/db": 90, "m1/noise/left/4/db": 92}, "noise", "90.5"),
        (CANE, {"m1/hilling/**": 90, **{f"m1/hilling/3/{n}/mm": 60 for n in range(1, 11)}}, "hilling", 80),
        (CANE, {"m1/depth/**": 14, "m1/depth/1/12/cm": 37}, "depth", 150),
        (TILLER, {"site/vegetation/*/g": 400, "m1/cover/*/g": 100, "m1/cover/6/g": 340}, "cover", 65),
    ],
)
def test_one_more_run_pass_or_point_counts(name, changes, metric, value):
    assert Trial(name, changes).judge().value(f"m1/{metric}") == D(value)


@pytest.mark.parametrize(
    ("name", "fewer", "gap"),
    [
        (TILLER, {"site/moisture/*/2/*": None}, {"site/moisture/3/2/*": None}),
        (CANE, {"site/firmness/*/2/*": None}, {"site/firmness/*/1/*": None}),
        (TILLER, {"m1/clods/3/*": None}, {"m1/clods/2/*": None}),
        (RIDGER, {"m1/tines/3/*": None, "m1/tines/2/*": None}, {"m1/tines/1/*": None}),
    ],
)
def test_where_the_text_gives_no_number_fewer_will_do_but_not_a_gap(name, fewer, gap):
    result = Trial(name, fewer).judge()
    assert (result["verdict"], result.notices("incomplete"), "site/moisture" in result["metrics"]) == (
        "pass",
        [],
        True,
    )
    assert Trial(name, gap).judge()["verdict"] == "undetermined"


def test_moisture_that_a_lead_accepts_in_fewer_layers_is_reported():
    trial = trials.by_meter(Trial(RIDGER, {"site/moisture/*/4/*": None}))
    assert "site/moisture" not in trial.judge()["metrics"]
    assert trial.accepting().value("site/moisture") == 20


def test_every_old_ridge_counts_however_many_are_made():
    shallow = {"setup/ridges": 1, "m*/ridge/*/*/2/*": None, "m*/depth/*/*/1/cm": 14, "m*/depth/*/*/2/cm": 8}
    for count in ({}, {"setup/old_ridges": 2}):
        result = Trial(RIDGER, shallow | count).judge()
        assert (result.value("m1/depth"), result.having("fail"), result["verdict"]) == (
            11,
            {"B2", "B3"},
            "fail",
        )
    result = Trial(RIDGER, shallow | {"setup/old_ridges": 1}).judge()
    assert (result["verdict"], list(result.doubts())) == ("pass", ["hidden_finding"])


def test_fewer_old_ridges_than_new_ones_are_a_doubt_until_the_set_up_says_so():
    trial = Trial(RIDGER, {"m*/depth/*/*/2/cm": None})
    assert trial.judge().status("B2") == "undetermined"
    result = trial.set({"m*/old_ridge/*/*/2/*": None}).judge()
    assert (result["verdict"], list(result.doubts())) == ("pass", ["old_ridges"])
    assert trial.set({"setup/old_ridges": 1}).judge().doubts() == {}


def test_on_flat_ground_subsoil_is_measured_at_the_depth_stations():
    result = trials.on_flat_ground().set({f"m1/subsoil/*/{n}/**": None for n in range(6, 12)}).judge()
    assert result.having("undetermined") == {"A5", "B4"}
    assert [reason["code"] for reason in result.item("A5")["reasons"]] == ["too_few"]


def loads(*steps):
    """On a course of 20 m that takes 17 turns without load."""
    cells = {"m1/course/free_turns": 17, "m1/traction/**": None}
    for n, (force, time, turns) in enumerate(steps, start=1):
        row = {"force_n": force, "time_s": time, "turns": turns, "fuel_g": 5}
        cells |= {f"m1/traction/1/{n}/{key}": value for key, value in row.items()}
    return Trial(TILLER, cells).judge()


def test_greatest_drawbar_power_is_read_from_the_curve_where_slip_reaches_15_per_cent():
    """No slip at 0.5 kW and 20 % at 0.7 kW: 15 % is three quarters of the way."""
    result = loads((500, 20, 17), (875, 25, "21.25"))
    assert result.value("m1/traction_power") == D("0.65")
    assert [result.value(f"m1/traction/1/{peak}/force") for peak in ("max_power", "max_pull")] == [
        D("781.25"),
        875,
    ]
    assert not result.notices("traction_steps")


def test_a_traction_test_that_stops_while_power_still_rises_gets_a_warning():
    result = loads((500, 20, 17), (875, 25, 18))
    assert (result.value("m1/traction_power"), len(result.notices("traction_steps"))) == (D("0.7"), 1)


def test_tilling_output_and_fuel_come_from_the_tilling_shifts():
    shift = {"work_min": 540, "turn_min": 60, "area_hm2": "0.8", "fuel_kg": 10}
    trial = Trial(TILLER, {f"life/shift/*/{key}": value for key, value in shift.items()})
    result = trial.set(
        {"life/shift/1/task": "other", "life/shift/1/area_hm2": 0, "life/shift/1/fuel_kg": 37}
    ).judge()
    assert [result.value(f"life/{id}") for id in ("operating_rate", "fuel", "hourly_fuel")] == [
        D("0.08"),
        D("12.5"),
        D("1.1"),
    ]


def test_the_worse_setting_governs_the_outlets_consistency_and_their_sums_give_the_capacity():
    result = trials.at_both_settings().set({"m1/capacity/most/*/*/g": [4000, 6000]}).judge()
    # √2 · 1000 / 5000, and 10 · 1900 / (1.2 · 2 · 20).
    assert [result["metrics"][f"m1/{id}"]["display"] for id in ("row_cv", "least_rate")] == ["28.3", "396"]
    assert not result.notices("one_setting") and Trial(CANE).judge().notices("one_setting")


def test_no_plucker_leaves_the_factory_without_a_cool_idle_run():
    factory = {"setup/inspection": "factory", **{f"m*/heat/{run}/*": None for run in "123"}}
    assert Trial(TEA, factory).judge()["verdict"] == "pass"
    for change in ({"m1/idle/*": None}, {"m1/heat/**": None}, {"m1/heat/idle/bearing_c": 95}):
        trial = Trial(TEA, factory).set(change)
        assert (trial.judge()["verdict"], trial.accepting()["verdict"]) == ("undetermined", "pass")
    assert trial.judge().status("idle") == "fail"


def test_a_tiller_over_7_5_kw_is_outside_the_scope_in_any_kind_of_inspection():
    for kind, verdict in (("type", "undetermined"), ("factory", "undetermined"), ("commissioned", "pass")):
        result = Trial(TILLER, {"setup/rated_power_kw": "9.2"}).choosing("A2", kind=kind).judge()
        assert (result["verdict"], [n["level"] for n in result.notices("scope")]) == (verdict, ["warning"])


def test_a_lead_may_accept_a_sample_that_was_not_drawn():
    undrawn = {"setup/sampled_*": None, "setup/random": None, "setup/stock": None}
    for trial in (Trial(TEA, undrawn), Trial(TEA, undrawn | {"setup/drawn": "no"})):
        assert (trial.judge()["verdict"], trial.accepting()["verdict"]) == ("undetermined", "pass")
    assert len(trial.judge()["problems"]) == 1


def test_the_two_sides_of_a_pass_are_pooled_by_an_assumption():
    trial = Trial(TILLER, {"m1/depth/*/*/left_cm": 9, "m1/depth/*/*/right_cm": 15})
    assert trial.judge().status("B32") == "fail" and trial.judge().notices("assumption")
    assert trial.judge(alternatives=frozenset({"jbt10266.sides"})).value("m1/depth_cv") == 0


def test_the_cultivators_factory_inspection_allows_no_failure_by_an_assumption():
    trial = Trial(CANE, {"setup/inspection": "factory", "m1/build/7.1": "fail"})
    assert trial.judge()["verdict"] == "fail" and trial.judge().notices("assumption")
    assert trial.judge(alternatives=frozenset({"jbt14649.factory"}))["verdict"] == "pass"
