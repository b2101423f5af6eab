import pytest

from tests.api.review.office import INTACT, TOTAL, ok, refusal
from tests.support.stores import op


@pytest.fixture
def trial(office):
    trial = office.trial()
    trial.write({INTACT: "20.0"}, "tester2")
    return trial


def test_the_lead_sees_both_authors_and_the_choice_decides_the_verdict(trial):
    page = trial.page()
    assert (page["evaluation"]["verdict"], page["evaluation"]["conflicts"]) == ("undetermined", [INTACT])
    assert [(op["author"], op["device"], op["value"]) for op in page["ops"] if op["path"] == INTACT] == [
        ("tester1", "phone-tester1", "80.0"),
        ("tester2", "phone-tester2", "20.0"),
    ]
    ok(trial.settle({INTACT: "20.0"}))
    assert (trial.evaluation()["verdict"], trial.evaluation()["conflicts"]) == ("fail", [])
    last = trial.sync()["ops"][-1]
    assert (last["author"], last["reason"], last["replaces"]) == ("lead1", "已核实", trial.sent[INTACT])
    assert refusal(trial.settle({INTACT: "80.0"}, "lead2")) == (409, "settled_already")


@pytest.mark.parametrize(("value", "stored"), [("80.0", "80.0"), ("８０", "80.0"), ("81,5", "81.5")])
def test_settling_is_not_taking_a_reading(trial, value, stored):
    ok(trial.settle({INTACT: value}))
    trial.submit()
    assert trial.page()["readings"][INTACT] == stored
    assert trial.sign("review").status_code == 204


def test_several_cells_are_settled_together_or_not_at_all(trial):
    trial.write({TOTAL: "99.0", "no/such/path": "a"}, "tester2")
    trial.write({"no/such/path": "b"})
    refused = trial.settle({INTACT: "80.0", TOTAL: "1.2.3"})
    assert refusal(refused) == (422, "bad_value") and "分析样总质量" in refused.json()["text"]["zh"]
    assert refusal(trial.settle({INTACT: "80.0"}, reason=" ")) == (422, "no_reason")
    assert len(trial.evaluation()["conflicts"]) == 3 and trial.actions() == []

    ok(trial.settle({INTACT: "80.0", TOTAL: "100.0", "no/such/path": None}))
    page = trial.page()
    assert (page["evaluation"]["verdict"], page["evaluation"]["conflicts"]) == ("pass", [])
    assert page["obstacles"] == [] and "no/such/path" not in page["readings"]


def test_a_value_that_the_lead_has_not_seen_stays_in_conflict(trial):
    trial.sync([op(INTACT, "79.0")], "tester2")
    ok(trial.settle({INTACT: "80.0"}))
    assert trial.evaluation()["conflicts"] == [INTACT]


def test_settling_cannot_be_used_to_change_an_undisputed_reading(trial):
    assert refusal(trial.settle({TOTAL: "90.0"})) == (422, "not_a_conflict")
    borrowed = [{"path": TOTAL, "value": "20.0", "replaces": trial.sent[INTACT]}]
    assert refusal(trial.post("settle", cells=borrowed, reason="x")) == (422, "not_a_conflict")
