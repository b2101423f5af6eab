"""Doubts, waivers, corrections and unfinished inspections: what a lead does so that a trial can be issued."""

import pytest

from tests.api.review.office import INTACT, chosen, ok, plucker, refusal, without

NOISE = {"what": "B4", "machine": "m1"}


def codes(trial, by="lead1"):
    return [each["code"] for each in trial.page(by)["obstacles"]]


def status(trial, id, machine="m1"):
    return next(x["status"] for x in trial.evaluation()["items"] if (x["id"], x["machine"]) == (id, machine))


def doubts(trial):
    return [each["problem"]["id"] for each in trial.evaluation()["doubts"] if not each["confirmed"]]


@pytest.mark.sqlite_only
def test_doubts_stop_both_signatures_until_each_is_corrected_or_confirmed(office):
    odd = {"m2/serial": "SYN-2603-001", "m1/run/1/leaf_kg": "900", "m2/run/1/leaf_kg": "950"}
    trial = office.trial(plucker() | odd)
    trial.submit()
    assert trial.evaluation()["verdict"] == "pass" and office.inbox()["trials"][0]["doubts"] == 3
    assert refusal(trial.sign("review")) == refusal(trial.sign("approve")) == (409, "doubts")

    ok(trial.post("correct", readings={"m2/serial": "SYN-2603-002"}, reason="核对铭牌"))
    both = doubts(trial)
    assert refusal(trial.post("deviations", problem=[*both, "gone"], reason="x")) == (404, "unknown_problem")
    assert doubts(trial) == both and len(both) == 2
    ok(trial.post("deviations", problem=both, reason="已查原始称量单"))
    assert (codes(trial), trial.evaluation()["deviations"]) == ([], [])
    trial.review()

    ok(office.people["lead2"].delete(f"{trial.url}/deviations/{both[0]}"))
    assert (trial.page()["state"], codes(trial)) == ("submitted", ["doubts"])
    trial.write({"m1/run/1/leaf_kg/sure": "900", "m2/run/1/leaf_kg/sure": "950"})
    trial.approve()


def test_a_lead_corrects_names_and_the_commission_and_may_still_sign(office):
    trial = office.trial(plucker() | {"setup/client": None, "m2/serial": None}).review()
    typed = {
        "setup/client": " 示例合作社 ",
        "setup/model": "4CS-100A",
        "m2/sample_no": "YP-2",
        "setup/commission/received_on": "２０２６年４月２１日",
        "setup/subcontract/a/item": "排放",
        "setup/subcontract/a/by": "示例检测中心",
    }
    assert refusal(trial.post("correct", readings=typed, reason="")) == (422, "no_reason")
    for path, value, code in (
        (INTACT, "99", "not_clerical"),
        ("setup/inspection", "factory", "not_clerical"),
        ("no/such", "x", "not_clerical"),
        ("setup/commission/received_on", "上周", "bad_value"),
    ):
        assert refusal(trial.post("correct", readings=typed | {path: value}, reason="x")) == (422, code)
    assert "setup/client" not in trial.page()["readings"]

    ok(trial.post("correct", readings=typed, reason="依委托书"))
    page = trial.page()
    assert page["readings"]["setup/client"] == "示例合作社"
    assert page["readings"]["setup/commission/received_on"] == "2026-04-21"
    assert page["trail"][-1]["detail"]["paths"] == [path for path in typed if path != "setup/model"]
    assert (page["state"], page["obstacles"], page["approval_obstacles"]) == ("submitted", [], [])
    trial.approve()
    assert refusal(trial.post("correct", readings=typed, reason="x")) == (409, "trial_approved")


@pytest.mark.sqlite_only
def test_a_correction_does_not_replace_what_the_lead_has_not_seen(office):
    trial = office.trial()
    seen = len(trial.page()["ops"])
    trial.correct("setup/maker", "试验员改的")
    ok(trial.post("correct", readings={"setup/maker": "负责人改的"}, reason="依铭牌", seen=seen))
    assert trial.evaluation()["conflicts"] == ["setup/maker"]
    ok(trial.post("correct", readings={"setup/maker": ""}, reason="待查"))
    assert trial.evaluation()["conflicts"] == [] and "setup/maker" not in trial.page()["readings"]


@pytest.mark.sqlite_only
def test_a_testers_waiver_counts_once_accepted_and_may_be_rejected(office):
    row = {"what": "B4", "mark": "not_applicable", "reason": "电动机型"}
    trial = office.trial(without(plucker(), "m1/noise/") | {f"m1/waiver/7/{k}": v for k, v in row.items()})
    [waiver] = trial.evaluation()["waivers"]
    assert codes(trial) == ["undetermined"]
    ok(trial.post("deviations", problem=waiver["problem"]["id"], reason="属实"))
    assert (status(trial, "B4"), codes(trial)) == ("not_applicable", [])
    ok(trial.post("waive", requirements=[NOISE], mark=None, reason="实为汽油机"))
    page = trial.page()
    assert (status(trial, "B4"), page["evaluation"]["waivers"], page["accepted"]) == ("undetermined", [], {})


def test_a_lead_marks_and_accepts_in_one_step_and_may_still_sign(office):
    trial = office.trial(without(plucker(), "m1/noise/"))
    for requirement, refused in (
        ({"what": "B99", "machine": "m1"}, (422, "unknown_item")),
        ({"what": "B4", "machine": "m3"}, (422, "unknown_item")),
        ({"what": "B4", "machine": None}, (422, "unknown_item")),
        ({"what": "B4", "machine": "m2"}, (409, "not_waivable")),
    ):
        asked = trial.post("waive", requirements=[NOISE, requirement], mark="not_tested", reason="x")
        assert refusal(asked) == refused
    assert trial.actions() == []

    ok(trial.post("waive", requirements=[NOISE], mark="not_applicable", reason="机型不同"))
    assert trial.evaluation()["verdict"] == "pass"
    ok(trial.post("waive", requirements=[NOISE], mark="not_tested", reason="声级计损坏"))
    found = trial.evaluation()
    assert (found["verdict"], found["basis"], len(trial.page()["accepted"])) == ("undetermined", "tested", 1)
    assert trial.approve().page()["reviewed"]["actor"] == "lead1"


@pytest.mark.sqlite_only
def test_an_unfinished_inspection_is_issued_for_the_items_tested(office):
    trial = office.trial(without(plucker(), "life/"))
    trial.submit()
    assert refusal(trial.sign("review")) == (409, "undetermined")
    ok(trial.post("deviations", problem=trial.evaluation()["unfinished"]["id"], reason="茶季已过"))
    trial.review()
    trial.correct(INTACT, None)
    assert refusal(trial.sign("approve")) == (409, "undetermined")
    trial.correct(INTACT, "80.0")
    assert trial.approve().evaluation()["verdict"] == "undetermined"
    [row] = office.inbox()["trials"]
    assert (row["basis"], row["verdict"], office.listed(verdict="undetermined")) == ("tested", None, [])


@pytest.mark.parametrize(
    ("terms", "row"), [({}, ("items", "fail", 1)), ({"setup/terms/findings": "no"}, ("results", None, 0))]
)
def test_the_inbox_says_of_chosen_items_no_more_than_the_report(office, terms, row):
    trial = office.trial(chosen("A2", "B4", **{INTACT: "55.0"}, **terms))
    office.set_lab(uncertainties={"jbt6281": {"integrity": {"value": "10"}}})
    assert bool(trial.approve().page()["near_limits"]) == (not terms)
    [found] = office.inbox()["trials"]
    assert (found["basis"], found["verdict"], found["failed"], found["undetermined"]) == (*row, 0)
