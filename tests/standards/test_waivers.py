"""Requirements marked not applicable or not tested, and inspections that were left unfinished."""

import pytest

from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, riding_plucker, trial_of


def marked(base, line, note):
    return trial_of(base).set({f"m1/{line}": "na", f"m1/{line}/note": note})


@pytest.mark.parametrize(
    ("base", "line", "note", "item", "before", "after"),
    [
        (CANE, "general/4.4.5", "螺旋式排肥器", "B12", "pass", "pass"),
        (TEA, "build/5.3.5", "没有铸件", "C2", "not_applicable", "not_applicable"),
        (TILLER, "build/4.1.14", "电动机直驱", "B21", "undetermined", "not_applicable"),
        (TILLER, "safety/4.2.3", "传动件全部封闭", "A3", "undetermined", "not_applicable"),
        *(
            (CANE, "safety/4.3.1", note, "A1", "undetermined", "undetermined")
            for note in ("未检", "没测", "未进行试验", "Not checked")
        ),
        (CANE, "safety/4.3.3", "来不及检查", "A1", "undetermined", "undetermined"),
        *(
            (TILLER, "safety/4.2.7", note, "A7", "fail", "fail")
            for note in ("未安装", "无此装置", "本机没有握持运行控制装置", "not fitted")
        ),
        (riding_plucker, "safety/5.1.4", "未配备", "A1", "fail", "fail"),
        (RIDGER, "safety/4.4.1a", "无防护罩", "A1", "fail", "fail"),
    ],
)
def test_not_applicable_is_the_testers_word_only_where_the_text_is_conditional(
    base, line, note, item, before, after
):
    trial = marked(base, line, note)
    assert (trial.judge().status(item), trial.accepting().status(item)) == (before, after)


def test_safety_lines_that_were_not_looked_at_never_pass_but_can_be_reported_as_untested():
    trial = Trial(CANE)
    trial.set({"m*/safety/*": "na"}).set({f"{path}/note": "未检" for path in trial.matching("m*/safety/*")})
    assert (trial.judge()["verdict"], trial.judge()["issuable"]) == ("undetermined", False)
    result = trial.accepting()
    assert (result["verdict"], result["basis"], result["issuable"]) == ("undetermined", "tested", True)
    assert {(waiver["mark"], waiver["accepted"]) for waiver in result["waivers"]} == {("not_tested", True)}


@pytest.mark.parametrize(
    ("scope", "what", "lost", "item", "status"),
    [
        ("m1", "C4", "m1/tines/**", "C4", "not_applicable"),
        ("m1", "A1.overlap_mm", "m1/guards/overlap_mm", "A1", "pass"),
        ("m1", "C8.5.8.5", "m1/finish/5.8.5", "C8", "pass"),
    ],
)
def test_any_requirement_can_be_waived_and_is_then_not_asked_for(scope, what, lost, item, status):
    trial = Trial(RIDGER, {lost: None}).waiving(scope, what, "not_applicable", "该机型无此结构")
    result = trial.judge()
    assert [reason["code"] for reason in result.item(item)["reasons"]] == ["waiver"]
    result = trial.accepting()
    assert (result["verdict"], result.status(item), result.notices("incomplete")) == ("pass", status, [])
    assert [(w["key"], w["machine"], w["reason"], w["accepted"]) for w in result["waivers"]] == [
        (what, "m1", "该机型无此结构", True)
    ]
    assert result["deviations"] == []


def test_a_waiver_without_a_reason_is_none():
    trial = Trial(RIDGER, {"m1/tines/**": None}).waiving("m1", "C4", "not_applicable")
    assert trial.set({"m1/waiver/C4/reason": None}).accepting().status("C4") == "undetermined"


def test_a_failure_gives_way_to_nothing_but_an_accepted_not_applicable():
    def statuses(mark):
        trial = Trial(CANE, {"m1/fit/clearance_mm": 600}).waiving("m1", "B13", mark)
        accepted = {waiver["problem"]["id"]: "yes" for waiver in trial.judge()["waivers"]}
        return trial.judge().status("B13"), trial.judge(deviations=accepted).status("B13")

    assert (statuses("not_applicable"), statuses("not_tested")) == (
        ("fail", "not_applicable"),
        ("fail", "fail"),
    )


def test_a_lot_with_every_item_waived_does_not_pass():
    trial = Trial(RIDGER, {"m*/*/**": None, "life/**": None})
    for item in trial.judge()["items"]:
        trial.waiving(item["machine"] or "life", item["id"], "not_applicable")
    result = trial.accepting()
    assert (result.having("undetermined"), result["verdict"], result["issuable"]) == (
        set(),
        "undetermined",
        False,
    )


def test_an_untested_reliability_run_leaves_no_verdict_on_the_lot():
    trial = Trial(RIDGER, {"life/**": None})
    result = trial.waiving("life", "A2", "not_tested").waiving("life", "B7", "not_tested").accepting()
    assert (result["verdict"], result["basis"], result["issuable"]) == ("undetermined", "tested", True)
    assert (result.item("A2")["result"]["zh"], result.notices("incomplete")) == ("未检（for the test）", [])


def test_an_unfinished_inspection_is_issued_for_the_items_tested_once_a_lead_says_so():
    trial = Trial(TEA, {"life/**": None, "m1/manual/5.7": "fail", "m2/noise/**": None})
    accepted = {trial.judge()["unfinished"]["id"]: "the season is over"}
    result = trial.judge(deviations=accepted)
    assert (result["verdict"], result["basis"], result["issuable"]) == ("undetermined", "tested", True)
    # 23 items, of which two are the reliability run's, and noise was measured on one machine only.
    assert (
        "20 items tested, 1 did not conform" in result["conclusion"]["en"]
        and "批" not in result["conclusion"]["zh"]
    )
    assert not Trial(TEA, {"life/**": None, "m1/noise/**": None}).judge(deviations=accepted)["issuable"]
    whole = Trial(TEA).judge(deviations=accepted)
    assert (whole["basis"], whole["unfinished"]) == ("lot", None)
