"""Inspections that take only the items chosen: what they ask for, and what they conclude."""

from copy import copy

import pytest

from tests.standards.trials import RIDGER, TEA, TILLER, VARIANTS, Trial
from tianjian.standards import cells, plots, standard


def shown(trial):
    """The trial with nothing in it but what its forms ask for."""
    layout = standard(trial.standard).layout
    hidden = [
        path
        for path in trial
        if (cell := cells.locate(layout, path))
        and cells.applies((*cell.table.when, *cell.field.when), trial) is False
    ]
    return trial.set(dict.fromkeys(hidden))


@pytest.mark.parametrize("variant", VARIANTS)
def test_each_item_can_be_judged_from_what_its_forms_ask_for(variant):
    whole = VARIANTS[variant]().set({"setup/machines": 1, "m2/**": None})
    found = whole.judge()
    for item in found["items"] + found["unclassified"]:
        result = shown(copy(whole).choosing(item["id"])).judge()
        again = result.item(item["id"])
        assert (again["status"], again["result"]) == (item["status"], item["result"]), item["id"]
        assert result["verdict"] == ("pass" if item["status"] == "pass" else "undetermined")
        assert [n["message"]["en"] for n in result["notices"] if n["level"] == "warning"] == [], item["id"]


def test_the_forms_shrink_to_the_items_and_their_conditions():
    trial = shown(Trial(TILLER).choosing("A9", "B29"))
    layout = standard(TILLER).layout
    used = {cells.locate(layout, path).table.id for path in trial}
    assert used == {"inspection", "items", "design", "place", "identity", "bench", "noise_site", "noise"}
    assert {"m1/mass_kg", "m1/dirt_mg", "setup/gears", "setup/tows", "setup/rated_power_kw"} & set(trial) == {
        "m1/mass_kg",
        "setup/rated_power_kw",
    }
    assert set(Trial(TILLER).choosing("A9", "B29").judge()["metrics"]) == {
        f"{m}/{id}" for m in ("m1", "m2") for id in ("noise", "mass")
    }
    assert plots(TILLER, Trial(TILLER).choosing("A9")) == []


@pytest.mark.parametrize("kind", ["commissioned", "supervision", "retest"])
def test_every_chosen_item_must_pass_and_no_other_counts(kind):
    broken = {
        "m1/safety/5.1.2": "fail",
        "setup/stock": 1,
        "setup/machines": 1,
        "m1/unused": "no",
        "life/**": None,
    }
    trial = Trial(TEA, broken).choosing("B4", "C1", kind=kind)
    result = trial.judge()
    assert (result["verdict"], result["basis"], result["problems"], result["doubts"]) == (
        "pass",
        "items",
        [],
        [],
    )
    assert {item["id"] for item in result["items"] if item["chosen"]} == result.having("pass") == {"B4", "C1"}
    assert len(result.having("not_applicable")) == 21
    assert trial.set({"m1/noise/left/1/db": None}).judge()["verdict"] == "undetermined"
    result = trial.set({"m1/build/5.3.6": "fail"}).judge()
    assert result["verdict"] == "fail"
    assert "批" not in result["conclusion"]["zh"] + result["decision"]["zh"]


def test_with_nothing_chosen_or_a_choice_in_conflict_there_is_no_verdict():
    assert Trial(TEA).choosing().judge()["verdict"] == "undetermined"
    assert Trial(TEA).choosing("B4", "C1").judge(conflicts=["setup/item/C1"])["verdict"] == "undetermined"


def test_an_unclassified_requirement_can_be_chosen_and_then_counts():
    assert Trial(TILLER).choosing("mtbf").judge()["verdict"] == "pass"
    assert Trial(TILLER, {"life/fault/2/severity": "serious"}).choosing("mtbf").judge()["verdict"] == "fail"


@pytest.mark.parametrize(
    ("mass", "terms", "verdict", "ac"),
    [
        # At 4 kW, 155 kg fails B29 alone and 165 kg fails B30 too. Table 3 allows one of up to 20.
        (155, {}, "fail", 0),
        (155, {"rule": "standard"}, "pass", 1),
        (165, {"rule": "standard"}, "fail", 1),
        (165, {"rule": "agreed", "ac_B": 2, "source": "合同第 3 条"}, "pass", 2),
        (165, {"rule": "agreed", "source": "合同第 3 条"}, "fail", 0),
        (165, {"rule": "agreed", "ac_B": 2}, "undetermined", 2),
    ],
)
def test_an_ac_may_be_agreed(mass, terms, verdict, ac):
    trial = Trial(TILLER, {"setup/machines": 1, "m1/mass_kg": mass}).choosing(
        *(f"B{n}" for n in range(29, 37))
    )
    result = trial.set({f"setup/terms/{key}": value for key, value in terms.items()}).judge()
    assert (result["verdict"], result["classes"]["B"]["ac"], result["classes"]["B"]["applicable"]) == (
        verdict,
        ac,
        8,
    )


def test_a_limit_may_be_agreed_with_its_source():
    trial = Trial(TILLER, {"m*/noise/*/*/db": 88, "setup/limit/noise_high": 90}).choosing("A9")
    assert trial.judge().item("A9")["reasons"][0]["paths"] == ["setup/terms/source"]
    item = trial.set({"setup/terms/source": "Q/SYN 1"}).judge().item("A9")
    assert (item["status"], item["limit"]["en"]) == ("pass", "≤ 90 dB(A) (agreed)")
    assert trial.set({"m1/noise/right/**": None}).judge().status("A9") == "undetermined"
    assert trial.set({"setup/inspection": "type"}).judge().status("A9") == "fail"


def test_an_agreed_bound_leaves_the_other_as_the_standard_has_it():
    trial = Trial(RIDGER, {"setup/limit/shares_low": 40, "setup/terms/source": "Q/SYN 1"}).choosing("C6")
    assert trial.set({"m1/shares/*/hrc": [41, 50, 54]}).judge().status("C6") == "pass"
    assert trial.set({"m1/shares/*/hrc": [41, 50, "54.5"]}).judge().status("C6") == "fail"
    assert trial.set({"setup/limit/shares_low": 60}).judge().status("C6") == "undetermined"


def test_results_alone_need_no_limit():
    trial = Trial(TEA, {"setup/terms/findings": "no", "setup/fuel_limit*": None}).choosing("B4", "B6")
    result = trial.judge()
    assert (result["basis"], result["issuable"], "合格" in result["conclusion"]["zh"]) == (
        "results",
        True,
        False,
    )
    assert not trial.set({"m1/fuel/1/fuel_g": None}).judge()["issuable"]


def test_a_sample_that_was_drawn_is_described_and_not_judged():
    trial = Trial(TEA, {"setup/drawn": "yes", "setup/stock": 2}).choosing("C1", kind="supervision")
    assert "setup/sampled_by" in shown(trial) and trial.judge()["verdict"] == "pass"
    assert "setup/sampled_by" not in shown(trial.set({"setup/drawn": "no"}))
