from tests.api.review.office import INTACT, ok, plucker, refusal

HEIGHT = "site/garden/height_cm"


def reasons(trial):
    return {each["id"]: each for item in trial.evaluation()["items"] for each in item["reasons"]}


def test_an_accepted_deviation_gives_a_verdict_until_it_is_withdrawn(office):
    trial = office.trial(plucker() | {HEIGHT: "95"})  # The standard asks for 70 to 90 cm.
    [problem] = reasons(trial)
    assert refusal(trial.post("deviations", problem=problem, reason="")) == (422, "no_reason")
    ok(trial.post("deviations", problem=problem, reason="委托方同意"))
    found = trial.evaluation()
    assert found["verdict"] == "pass" and [each["reason"] for each in found["deviations"]] == ["委托方同意"]
    trial.review()

    withdraw = f"{trial.url}/deviations/{problem}"
    ok(office.people["lead2"].delete(withdraw))
    page = trial.page()
    assert (page["evaluation"]["verdict"], page["state"]) == ("undetermined", "submitted")
    assert refusal(office.people["lead2"].delete(withdraw)) == (404, "unknown_deviation")
    assert trial.actions()[::3] == [("lead1", "deviation_accepted"), ("lead2", "deviation_withdrawn")]


def test_an_acceptance_does_not_cover_other_facts(office):
    trial = office.trial(plucker() | {HEIGHT: "95"})
    [problem] = reasons(trial)
    ok(trial.post("deviations", problem=problem, reason="委托方同意"))
    trial.correct(HEIGHT, "150")
    assert (trial.evaluation()["verdict"], trial.evaluation()["deviations"]) == ("undetermined", [])
    assert refusal(trial.post("deviations", problem=problem, reason="同上")) == (404, "unknown_problem")


def test_a_missing_result_is_no_deviation(office):
    trial = office.trial(plucker() | {INTACT: None})
    [problem] = reasons(trial)
    assert refusal(trial.post("deviations", problem=problem, reason="算了")) == (409, "not_acceptable")
