from tests.api.review.office import INTACT, ok, refusal
from tests.support.stores import photo


def test_a_returned_trial_takes_its_comments_to_the_phone(office):
    trial = office.trial()
    assert refusal(trial.post("return", comments=[{"text": "重测"}])) == (409, "trial_recording")
    assert trial.submit()["state"] == trial.submit()["state"] == "submitted"
    comments = [
        {"text": "请核对\n这个数", "path": INTACT},
        {"text": "重测噪声", "item": "B4", "machine": "m2"},
        {"text": "补拍照片"},
    ]
    ok(trial.post("return", comments=comments))

    board = trial.on_phone()["board"]
    assert (board["state"], board["returned_by"]) == ("returned", "Lead1")
    cell, item, whole = board["comments"]
    assert (cell["text"], cell["path"]) == ("请核对 这个数", INTACT)
    assert "完整芽叶" in cell["about"]["zh"]
    assert item["about"]["zh"] == "2 号样机 · 噪声" and item["path"].startswith("m2/noise")
    assert (whole["about"], whole["path"]) == (None, None)
    assert refusal(trial.sign("review")) == (409, "not_submitted")

    assert len(trial.submit()["comments"]) == 3
    ok(trial.sign("review"))
    assert trial.on_phone()["board"]["comments"] == []
    assert [action for _, action in trial.actions()] == ["submitted", "returned", "submitted", "reviewed"]


def test_a_comment_on_nothing_is_refused_and_returns_nothing(office):
    trial = office.trial({"setup/model": "SYN"})
    trial.submit()
    for comment, code in [
        ({"text": " \t"}, "no_reason"),
        ({"text": "x", "path": "m1/nothing\0"}, "unknown_path"),
        ({"text": "x", "item": "Z9"}, "unknown_item"),
        ({"text": "x" * 501}, "invalid_request"),
    ]:
        assert refusal(trial.post("return", comments=[{"text": "好"}, comment])) == (422, code)
    assert trial.page()["state"] == "submitted"


def test_an_assigned_tester_becomes_a_member_once(office):
    trial = office.trial({"setup/model": "SYN"})
    assert "tester2" in trial.page()["assignable"]
    ok(trial.post("members", name="Tester2"))
    ok(trial.post("members", name="tester2"))
    assert refusal(trial.post("members", name="nobody")) == (404, "unknown_user")
    assert trial.page()["members"] == ["tester1", "tester2"]
    assert trial.actions() == [("lead1", "assigned")]


def test_a_cancelled_trial_is_shelved_holds_what_comes_later_and_can_be_restored(office):
    trial = office.trial({"setup/model": "SYN"})
    trial.submit()
    ok(trial.post("cancel", reason="练习用"))
    assert (office.listed(), office.listed(state="cancelled")) == ([], [trial.id])
    assert not trial.on_phone()["open"]
    assert refusal(trial.post("submit")) == (409, "trial_cancelled")

    trial.write({"site/place": "示例"})
    assert office.listed(state="held") == [trial.id]
    assert [op["value"] for op in trial.page()["held"]] == ["示例"]

    ok(trial.post("restore", reason="作废有误"))
    page = trial.page()
    assert (page["state"], page["held"], page["readings"]["site/place"]) == ("submitted", [], "示例")
    assert trial.on_phone()["open"] and office.listed() == [trial.id]


def test_the_lead_sees_which_photos_have_not_arrived(office):
    digest, content = photo()
    trial = office.trial({"m1/photo/sample/a": digest, "m1/photo/noise/b": photo("red")[0]})
    assert trial.page()["missing_photos"] == ["m1/photo/sample/a", "m1/photo/noise/b"]
    ok(office.people["tester1"].put(f"{trial.url}/photos/{digest}", content=content))
    assert trial.page()["missing_photos"] == ["m1/photo/noise/b"]


def test_an_unknown_trial_is_not_found(office):
    lead = office.people["lead1"]
    for id in ("0e6f6a52-3c1d-4f0b-8a57-2f9d1c4b7e21", "nonsense"):
        assert refusal(lead.get(f"/api/v1/trials/{id}/desk")) == (404, "unknown_trial")
        assert refusal(lead.post(f"/api/v1/trials/{id}/submit")) == (404, "unknown_trial")
