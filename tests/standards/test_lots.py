"""The verdict on the lot: each class at Ac and at Re, and the kinds of inspection and machine."""

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, VARIANTS, Trial
from tianjian.standards.evaluation import Hold
from tianjian.text import same

# For each class: Ac, and changes that each fail one more item.
FAILURES = {
    (TEA, "A", 0): [{"m2/safety/5.1.2": "fail"}],
    (TEA, "B", 1): [{"m1/manual/5.7a": "fail", "m1/manual/5.7b": "fail"}, {"m2/manual/5.7a": "fail"}],
    (TEA, "C", 2): [{"m1/build/5.3.5": "fail"}, {"m2/build/5.3.5": "fail"}, {"m1/film/1/um": 20}],
    (TILLER, "A", 0): [{"m1/safety/4.2.7": "fail"}],
    (TILLER, "B", 5): [{f"{m}/build/4.1.{n}": "fail"} for m in ("m1", "m2") for n in (2, 6, 7)],
    (CANE, "A", 0): [{"m2/safety/4.3.1": "fail"}],
    (CANE, "B", 2): [
        {"m1/fit/clearance_mm": 700},
        {"m2/fit/clearance_mm": 700},
        {"m1/general/4.4.4": "fail"},
    ],
    (CANE, "C", 3): [{"life/fault/1/area_hm2": 10}, *({f"m1/general/4.1.{n}": "fail"} for n in (2, 4, 5))],
    (RIDGER, "A", 0): [{"m1/guards/overlap_mm": 40}],
    (RIDGER, "B", 2): [
        {"life/shift/*/repair_min": 100},
        {"m1/bolt/1/torque_nm": 1},
        {"m2/bolt/1/torque_nm": 1},
    ],
    (RIDGER, "C", 3): [
        {f"{m}/{path}": 150} for m in ("m1", "m2") for path in ("gearbox/dirt_mg", "finish/blisters")
    ],
}


@pytest.mark.parametrize(("name", "letter", "ac"), FAILURES)
def test_a_class_passes_at_ac_and_fails_at_re(name, letter, ac):
    trial = Trial(name)
    for change in FAILURES[name, letter, ac][:ac]:
        trial.set(change)
    result = trial.judge()
    assert (result["verdict"], result["classes"][letter]["failed"], result["classes"][letter]["ac"]) == (
        "pass",
        ac,
        ac,
    )
    result = trial.set(FAILURES[name, letter, ac][ac]).judge()
    assert (result["verdict"], result["classes"][letter]["failed"]) == ("fail", ac + 1)
    assert trial.set({"m*/serial": None, "site/**": None, "setup/stock": 1}).judge()["verdict"] == "fail"


@pytest.mark.parametrize(
    ("machines", "waived", "ac"),
    [(1, 0, 2), (1, 5, 2), (1, 6, 1), (2, 1, 5), (2, 2, 4), (2, 11, 4), (2, 12, 3), (2, 21, 3), (2, 22, 2)],
)
def test_the_tillers_ac_follows_the_number_of_items_that_apply(machines, waived, ac):
    trial = Trial(TILLER, {"setup/machines": machines})
    lines = [f"m{m}/build/4.1.{n}" for m in (1, 2) for n in (2, 6, 7, 10, 12, 13, 14, 15, 16, 17)]
    for path in [*lines, "m1/safety/4.2.10", "m2/safety/4.2.10"][:waived]:
        trial.set({path: "na", f"{path}/note": "not fitted"})
    tally = trial.accepting()["classes"]["B"]
    assert (tally["applicable"], tally["ac"]) == (26 * machines - waived, ac)


@pytest.mark.parametrize(
    ("name", "counts"),
    [
        (TEA, {"A": 3, "B": 11, "C": 9}),
        (CANE, {"A": 1, "B": 17, "C": 12}),
        (RIDGER, {"A": 5, "B": 8, "C": 9}),
    ],
)
def test_the_class_table_is_whole(name, counts):
    ids = list(dict.fromkeys(item["id"] for item in Trial(name).judge()["items"]))
    assert ids == [f"{letter}{n}" for letter, count in counts.items() for n in range(1, count + 1)]


def test_the_tillers_items_are_numbered_through():
    ids = list(dict.fromkeys(item["id"] for item in Trial(TILLER).judge()["items"]))
    assert ids == [f"{'A' if n <= 10 else 'B'}{n}" for n in range(1, 37)]


@pytest.mark.parametrize(
    ("base", "items", "failure"),
    [
        (lambda: Trial(TEA), "A1 C1 C2 C3 C4 C5 C6 C7 C8 C9", "m2/build/5.3.5"),
        (
            lambda: Trial(TILLER),
            "A2 A3 A6 A7 A8 B11 B13 B14 B16 B18 B19 B20 B21 B22 B23 B24 B26",
            "m2/build/4.1.16",
        ),
        (trials.self_propelled, "A1 B11 B12 B13 B14 B15 B16 B17 C1 C2 C3 C4 C6 C7 C8 C9 C12", "m2/build/7.1"),
    ],
)
def test_a_factory_inspection_takes_its_own_list_and_allows_no_failure(base, items, failure):
    trial = base().set(
        {"setup/inspection": "factory", "life/**": None, "setup/sampled_*": None, "site/*/**": None}
    )
    result = trial.judge()
    assert (result["verdict"], result.having("pass")) == ("pass", set(items.split()))
    assert not result.notices("incomplete")
    assert trial.set({failure: "fail"}).judge()["verdict"] == "fail"
    assert trial.set({"setup/machines": 1}).judge()["verdict"] == "pass"


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_kind_of_machine_can_pass_with_nothing_missing(variant):
    result = VARIANTS[variant]().judge()
    assert result["verdict"] == "pass"
    assert {item["status"] for item in result["items"] + result["unclassified"]} <= {"pass", "not_applicable"}
    assert [notice for notice in result["notices"] if notice["level"] == "warning"] == []


NO_OPTIONS = dict.fromkeys(
    (f"setup/{key}" for key in ("straddles", "hydraulics", "electrics", "monitor")), "no"
)


@pytest.mark.parametrize(
    ("base", "changes", "left_out"),
    [
        (lambda: Trial(TEA), {}, ""),
        (trials.riding_plucker, {}, "A3"),
        (trials.electric_plucker, {}, "B6"),
        (lambda: Trial(TILLER), {"setup/power": "electric", "setup/belt": "no"}, "A8 B12 B16"),
        (lambda: Trial(CANE), {"setup/outlets": 1, "m*/gap/2/**": None}, "B7 B13 B14 B15 B16"),
        (lambda: Trial(CANE), NO_OPTIONS, "B13 B14 B15 B16 C3 C5 C7"),
        (trials.self_propelled, {}, ""),
        (trials.self_propelled, {"setup/operator": "walking", "m*/lights/*": None}, "B15 B16"),
        (lambda: Trial(RIDGER), {"setup/functions": "sm"}, "A4 B5 B6"),
        (lambda: Trial(RIDGER), {"setup/functions": "mq"}, "A5 B4 C6"),
        (lambda: Trial(RIDGER), {"setup/functions": "q"}, "A3 A5 B4 C5 C6"),
        (lambda: Trial(RIDGER), {"setup/inspection": "performance", "life/**": None}, "A2 B7"),
    ],
)
def test_items_that_a_machine_lacks_do_not_apply(base, changes, left_out):
    result = base().set(changes).judge()
    assert (result["verdict"], result.having("not_applicable")) == ("pass", set(left_out.split()))


@pytest.mark.parametrize("text", [None, "dobule"])
def test_while_the_type_is_unknown_nothing_that_depends_on_it_is_left_out(text):
    result = Trial(TEA, {"setup/type": text}).judge()
    assert result["verdict"] == "undetermined"
    assert {"A1", "A3", "B4"} <= result.having("undetermined")
    assert not result.having("not_applicable")


@pytest.mark.parametrize("path", ["setup/inspection", "setup/machines"])
def test_without_its_plan_a_lot_neither_passes_nor_fails(path):
    assert Trial(TEA, {"m2/safety/5.1.2": "fail"}).judge(conflicts=[path])["verdict"] == "undetermined"


def test_a_safety_clutch_is_asked_for_above_120_horsepower():
    assert Trial(RIDGER, {"setup/matched_power_kw": "88.3"}).judge().status("A1") == "pass"
    assert Trial(RIDGER, {"setup/matched_power_kw": "88.4"}).judge().status("A1") == "undetermined"


def test_a_conflict_holds_only_what_depends_on_it():
    result = Trial(TEA).judge(conflicts=["m1/sample/2/1/intact_g"])
    assert (result["verdict"], result["conflicts"]) == ("undetermined", ["m1/sample/2/1/intact_g"])
    assert (result.having("undetermined"), result.having("undetermined", "m2")) == ({"A2"}, set())
    assert result.item("A2")["reasons"][0]["paths"] == ["m1/sample/2/1/intact_g"]
    assert result["metrics"]["m1/integrity"]["value"] is None


def test_a_hold_on_a_table_holds_the_items_that_read_it():
    holds = (Hold("lapsed", "site", "moisture", same("The oven's calibration had lapsed")),)
    assert Trial(TILLER).judge(holds=holds).having("undetermined", "m2") == {f"B{n}" for n in range(31, 37)}
    assert Trial(TILLER).judge(holds=holds, deviations={"lapsed": "checked since"})["verdict"] == "pass"


def test_an_unclassified_failure_is_a_prominent_notice_outside_the_count():
    result = Trial(TEA, {"life/blade_h": 100}).judge()
    assert (result["verdict"], result.status("blade")) == ("pass", "fail")
    assert [notice["level"] for notice in result.notices("unclassified_fail")] == ["warning"]


def with_a_third(name, changes):
    trial = Trial(name, {"setup/machines": 3})
    trial.set({f"m3{path[2:]}": trial[path] for path in trial.matching("m2/**")})
    return trial.set({"m3/serial": "SYN-3", **changes})


@pytest.mark.parametrize(
    ("name", "change", "failing", "verdict"),
    [
        # One failure on each of three: any two have two, the ridger's Ac and over the plucker's.
        (RIDGER, {"bolt/1/torque_nm": 40}, "123", "pass"),
        (TEA, {"manual/5.7a": "fail"}, "123", "fail"),
        (TEA, {"manual/5.7a": "fail"}, "3", "pass"),
        (CANE, {"fit/clearance_mm": 700}, "123", "pass"),
        (CANE, {"fit/clearance_mm": 700, "general/4.4.4": "fail"}, "13", "fail"),
        # Two machines have 52 items and an Ac of 5.
        (TILLER, {"build/4.1.2": "fail", "build/4.1.6": "fail"}, "123", "pass"),
        (TILLER, {f"build/4.1.{n}": "fail" for n in (2, 6, 7)}, "23", "fail"),
    ],
)
def test_more_machines_than_the_table_is_for_are_judged_by_the_worst_two_once_accepted(
    name, change, failing, verdict
):
    trial = with_a_third(name, {f"m{m}/{path}": value for m in failing for path, value in change.items()})
    result = trial.judge()
    assert (result["verdict"], [p["paths"] for p in result["problems"]]) == (
        "undetermined",
        [["setup/machines"]],
    )
    assert trial.accepting()["verdict"] == verdict


def test_a_class_a_failure_fails_a_sample_of_any_size():
    assert with_a_third(TEA, {"m3/safety/5.1.2": "fail"}).judge()["verdict"] == "fail"
