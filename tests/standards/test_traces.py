"""What an evaluation says beside its verdicts: traces, assumptions, unjudged metrics and notices."""

import json
import re
from decimal import Decimal as D

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, VARIANTS, Trial, spread
from tianjian.errors import Unreadable
from tianjian.standards import assumptions, evaluate, plots, standard, standard_ids


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_item_has_its_trace(variant):
    trial = VARIANTS[variant]()
    result = json.loads(json.dumps(trial.judge()))
    named = {use["id"] for use in result["assumptions"]}
    assert named <= {entry.id for entry in assumptions()}
    assert re.fullmatch(rf"{trial.standard}@[0-9a-f]{{10}}", result["rules"])
    for item in result["items"] + result["unclassified"]:
        assert item["clause"] and (item["trace"] or item["status"] == "not_applicable")
        for finding in item["trace"]:
            assert finding["clause"] and finding["limit"]["zh"] and finding["result"]["en"]
            assert finding["readings"] and finding["readings"].items() <= trial.items()
            assert set(finding["assumptions"]) <= named
            if finding["metric"]:
                assert finding["steps"] and finding["comparison"] and finding["margin"]


def test_a_trace_puts_the_numbers_in():
    (finding,) = (
        Trial(TILLER, {"m1/mass_kg": "156.50", "setup/rated_power_kw": "3.8"}).judge().item("B30")["trace"]
    )
    assert [step["formula"] for step in finding["steps"]] == ["156.5 / 3.8 = 41.1842"]
    assert (finding["comparison"], finding["margin"], finding["clause"]) == (
        "41.184 > 40",
        "-1.2 kg/kW",
        "4.3",
    )
    assert finding["readings"]["m1/mass_kg"] == "156.50"


@pytest.mark.parametrize(
    ("mass", "shown"), [("101", "25.2"), ("101.4", "25.4"), ("160.1", "40.02"), ("159.9", "40.0")]
)
def test_a_result_is_rounded_once_half_to_even_and_never_across_its_limit(mass, shown):
    assert Trial(TILLER, {"m1/mass_kg": mass}).judge()["metrics"]["m1/specific_mass"]["display"] == shown


def strips(picked, dropped, missed):
    return {
        "m1/strip/*/*/picked_g": picked,
        "m1/strip/*/*/dropped_g": dropped,
        "m1/strip/*/*/missed_g": missed,
    }


UNEVEN_PASSES = {
    "m1/depth/1/**": spread(10, 3, 22),
    "m1/depth/2/**": spread(10, 2, 22),
    "m1/depth/3/**": spread(10, 1, 22),
}
SMALL_RUN = {"life/shift/*/work_min": 300}


@pytest.mark.parametrize(
    ("base", "changes", "assumption", "item", "default", "alternative"),
    [
        (TEA, strips(99, 1, 0), "jbt6281.loss", "B3", "pass", "fail"),
        (TEA, strips(99, 0, 1), "jbt6281.miss", "B2", "pass", "fail"),
        (TEA, {"life/unit/1/hours": 50}, "jbt6281.mttff", "B10", "pass", "fail"),
        (TEA, {"m1/film/*/um": [30, 50, 50]}, "film", "C7", "fail", "pass"),
        (trials.riding_plucker, {"setup/power": "electric"}, "jbt6281.riding_noise", "B4", "pass", "fail"),
        (TEA, {"m1/noise/*/*/db": "95.5", "m1/noise/*/1/db": "95.4"}, "comparison", "B4", "fail", "pass"),
        (TILLER, UNEVEN_PASSES, "depth_deviation", "B32", "fail", "pass"),
        (TILLER, {"m1/depth/**": spread("9.5", 1, 22)}, "jbt10266.depth", "B31", "fail", "pass"),
        (TILLER, {"m1/ear/travel_db": 95}, "jbt10266.travelling", "A10", "fail", "pass"),
        (CANE, {"m1/gap/*/1/cm": 10}, "jbt14649.gaps", "B9", "pass", "fail"),
        (RIDGER, SMALL_RUN, "jbt8401-2.run_hours", "A2", "undetermined", "pass"),
    ],
)
def test_an_alternative_that_would_change_an_item_is_a_notice_and_can_be_chosen(
    base, changes, assumption, item, default, alternative
):
    trial = (Trial(base) if isinstance(base, str) else base()).set(changes)
    for chosen, status in ((set(), default), ({assumption}, alternative)):
        result = trial.judge(alternatives=frozenset(chosen))
        (use,) = (use for use in result["assumptions"] if use["id"] == assumption)
        assert (result.status(item), use["decisive"], use["alternative"]) == (status, True, bool(chosen))
        assert assumption in result.item(item)["trace"][0]["assumptions"]
        assert any(use["title"]["en"] in notice["message"]["en"] for notice in result.notices("assumption"))


@pytest.mark.parametrize(
    ("name", "changes", "assumption"),
    [
        (TEA, {"life/shift/*/repair_min": 60}, "life_counting"),
        (TILLER, {f"m2/build/4.1.{n}": "fail" for n in (2, 6, 7)}, "jbt10266.acceptance"),
    ],
)
def test_an_alternative_way_to_count_can_change_the_lot(name, changes, assumption):
    result = Trial(name, changes).judge()
    assert (result["verdict"], len(result.notices("assumption"))) == ("pass", 1)
    assert Trial(name, changes).judge(alternatives=frozenset({assumption}))["verdict"] == "fail"


def test_an_alternative_that_changes_nothing_is_computed_without_a_notice():
    result = Trial(TEA, strips(199, 1, 0) | {"life/unit/1/hours": 220}).judge()
    (use,) = (use for use in result["assumptions"] if use["id"] == "jbt6281.mttff")
    assert (use["other_metrics"], use["decisive"], result.notices("assumption")) == (
        {"life/mttff": "240.0"},
        False,
        [],
    )


def test_without_a_failure_the_result_is_more_than_the_run():
    result = Trial(TEA, {"life/unit/3/*": None, "life/unit/1/hours": 300}).judge()
    assert (result["metrics"]["life/mttff"]["display"], result.status("B10")) == (">500.0", "pass")
    assert result.notices("reliability_machines")
    result = Trial(RIDGER, {"life/fault/*/severity": "minor", "life/shift/*/work_min": 600}).judge()
    assert (result["metrics"]["life/mtbf"]["display"], result.status("A2")) == (">120.0", "pass")  # 5.6.2


def test_a_run_too_short_to_show_its_limit_stays_undetermined_even_if_accepted():
    trial = Trial(TILLER, {"life/fault/*/severity": "minor", "life/shift/*/work_min": 60})
    assert trial.judge(deviations=trial.judge().acceptable()).status("mtbf") == "undetermined"


@pytest.mark.parametrize(
    ("tilling", "last", "status"), [(20, 600, "pass"), (19, 600, "undetermined"), (20, 599, "undetermined")]
)
def test_the_production_test_takes_300_hours_of_which_200_are_tilling(tilling, last, status):
    tasks = ["tilling"] * tilling + ["other"] * (27 - tilling)
    minutes = [600] * 20 + [900] * 6 + [last]
    trial = Trial(
        TILLER, {"life/shift/*/task": tasks, "life/shift/*/work_min": minutes, "life/shift/*/turn_min": 0}
    )
    assert trial.judge().status("mtbf") == status


@pytest.mark.parametrize("severity", ["major", "fatal"])
def test_a_grave_fault_fails_both_reliability_items_however_short_the_run(severity):
    result = Trial(RIDGER, {"life/fault/1/severity": severity, "life/shift/**": None}).judge()
    assert (result["verdict"], result.having("fail")) == ("fail", {"A2", "B7"})


def test_the_worst_operating_condition_governs():
    changes = {f"m1/depth/{n}/**": 11 for n in "456"} | {
        f"m1/power/{n}/*": [10000, 2, 955, 400] for n in "456"
    }
    result = trials.in_two_conditions().set(changes).judge()
    assert (result.value("m1/depth"), result.value("m1/power"), result.having("fail")) == (
        11,
        60,
        {"B1", "B2"},
    )


def test_depths_from_a_datum_line_give_the_same_results():
    direct, datum = Trial(RIDGER).judge(), trials.by_other_methods().judge()
    for key in ("m1/depth", "m1/depth_stability", "m2/subsoil"):
        assert datum.value(key) == direct.value(key)


def test_the_surveys():
    result = Trial(
        TEA, {"site/shoot/*/count": [90, 100, 110, 120, 131], "site/shoot_length/*/*/cm": [5, "7.5"]}
    ).judge()
    assert (result.value("site/shoot_density"), result.value("site/shoot_length")) == (1102, D("6.25"))
    soil = {
        "site/moisture/*/*/*": [20, 80, 70],
        "site/moisture/*/4/*": ["10.5", "72.5", "60.5"],
        "site/stubble/*/count": 9,
    }
    result = Trial(RIDGER, soil).judge()
    keys = ("moisture/3/1", "moisture/3/4", "moisture/layer/4", "moisture", "stubble_density")
    assert [result.value(f"site/{key}") for key in keys] == [20, 24, 24, 21, D("4.5")]
    assert trials.on_flat_ground().set(soil).judge().value("site/stubble_density") == 9


def test_a_riding_pluckers_capacity_is_reported_and_not_judged():
    # 25 m × 1.5 m in 90 s.
    result = trials.riding_plucker().set({"m1/run/*/time_s": 90}).judge()
    assert (result.value("m1/capacity"), result["metrics"]["m1/capacity"]["judged"]) == (D("0.15"), False)
    assert "120" in result.notices("capacity")[0]["message"]["zh"]


def test_traction():
    # Over 20 m in 24 s: 3 km/h. The last step pulls hardest, but slips by 25 %; the seventh by just 15 %.
    trial = Trial(
        TILLER, {"m1/course/free_turns": 17, "m1/traction/1/*/time_s": 24, "m1/traction/1/*/fuel_g": 6}
    )
    trial.set(
        {
            "m1/traction/1/*/force_n": list(range(120, 961, 120)),
            "m1/traction/1/*/turns": [18] * 6 + [20, "22.667"],
        }
    )
    result = trial.set({"m1/traction/1/7/force_n": 900}).judge()
    peak = {
        key: result.value(f"m1/traction/1/max_power/{key}")
        for key in ("force", "speed", "power", "slip", "fuel", "specific_fuel")
    }
    assert peak == {
        "force": 900,
        "speed": 3,
        "power": D("0.75"),
        "slip": 15,
        "fuel": D("0.9"),
        "specific_fuel": 1200,
    }
    assert result.value("m1/traction/1/max_pull/force") == 960
    curves = {
        plot["id"]: plot["series"][0]["points"] for plot in plots(TILLER, trial) if plot["machine"] == "m1"
    }
    found = [curves[f"traction_{key}"][6] for key in ("speed", "power", "slip", "fuel", "specific_fuel")]
    assert found == [(900, 3), (900, 0.75), (900, 15), (900, 0.9), (900, 1200)]


@pytest.mark.parametrize(
    "changes",
    [
        {"m1/traction/1/8/turns": None},
        {"m1/course/tail_pct": 4},
        {"m1/course/towed_s": 30},
        {"life/timed/1/work_s": 60},
    ],
)
def test_a_flaw_in_an_unjudged_test_is_a_warning(changes):
    result = Trial(TILLER, changes).judge()
    assert result["verdict"] == "pass"
    assert any(
        set(n["paths"]) & set(Trial(TILLER).matching(*changes))
        for n in result["notices"]
        if n["level"] == "warning"
    )


def test_the_production_indicators():
    shift = {
        "work_min": 540,
        "turn_min": 60,
        "adjust_min": 25,
        "repair_min": 40,
        "other_min": 55,
        "area_hm2": "0.9",
        "fuel_kg": "10.8",
        "oil_kg": "0.09",
    }
    timed = {
        "work_s": 21600,
        "turn_s": 3600,
        "other_s": 3600,
        "area_hm2": "0.6",
        "fuel_kg": 6,
        "oil_kg": "0.03",
    }
    trial = Trial(TILLER, {f"life/shift/*/{key}": value for key, value in shift.items()})
    result = trial.set({f"life/timed/*/{key}": value for key, value in timed.items()}).judge()
    expected = {
        "pure_rate": "0.1",
        "timed_shift_rate": "0.075",
        "timed_fuel": "10",
        "timed_oil": "0.05",
        "operating_rate": "0.09",
        "shift_rate": "0.075",
        "fuel": "12",
        "oil": "0.1",
        "hourly_fuel": "1.08",
        "availability": "93.75",
        "upkeep_ease": "96",
        "mtbf": "270",
    }
    assert {key: result.value(f"life/{key}") for key in expected} == {
        key: D(value) for key, value in expected.items()
    }


def test_plots_carry_the_readings_and_their_band():
    found = {
        plot["id"]: plot
        for plot in plots(RIDGER, Trial(RIDGER, {"m2/depth/2/3/*/cm": [13, 16]}))
        if plot["machine"] == "m2"
    }
    assert (found["depth"]["series"][1]["points"][2], found["depth"]["low"]) == ((3, 14.5), 12)
    assert (found["ridge_top_cm"]["low"], found["ridge_top_cm"]["high"], found["ridge_top_cm"]["items"]) == (
        22,
        28,
        ["B5"],
    )
    assert all(plots(name, {}) == [] for name in standard_ids())


def test_a_model_code_that_disagrees_with_the_set_up_is_a_notice():
    result = Trial(RIDGER, {"setup/model": "1GSMQN－150（4）（2）"}).judge()
    assert (result["verdict"], [n["paths"] for n in result.notices("model")]) == (
        "pass",
        [["setup/model", "setup/shanks"]],
    )


def test_what_is_not_judged_is_named_with_its_place_and_cause():
    result = Trial(
        TEA, {"m1/sample/99/1/total_g": 120, "m1/run/1/leaf_kg": "9.8.1", "m3/serial": "x"}
    ).judge()
    (unknown,), (unreadable,), (hidden,) = (
        result.notices(code) for code in ("unknown_path", "unreadable", "hidden")
    )
    assert "m1/sample/99/1/total_g" in unknown["message"]["zh"]
    assert all(part in unreadable["message"]["en"] for part in ("m1/run/1/leaf_kg", "9.8.1", "decimal point"))
    assert hidden["paths"] == ["m3/serial"]


def test_evidence_is_known_and_its_absence_is_noticed():
    trial = Trial(TEA, {"m1/build/5.3.6": "fail"})
    assert len(trial.judge().notices("no_evidence")) == 1
    trial.set(
        {"m1/build/5.3.6/note": "cracked", "m1/photo/build/5.3.6/a": "0" * 64, "site/note/garden/a": "windy"}
    )
    result = trial.on_both({"instrument/noise/7": "meter"}).judge()
    assert not result.notices("no_evidence") and not result.notices("unknown_path")
    assert result.item("C1")["result"]["en"] == "5.3.6 does not conform (cracked)"
    named = result.notices("no_instrument")[0]["message"]["en"]
    assert "Productivity" in named and "Noise at the ear" not in named


def test_an_unknown_standard_is_refused_with_the_known_ones():
    with pytest.raises(Unreadable, match=r"jbt628\b.*jbt6281"):
        evaluate("jbt628", {})


def test_three_of_the_texts_are_drafts():
    assert {name for name in standard_ids() if standard(name).layout.draft} == {TEA, CANE, RIDGER}
