import io
from concurrent.futures import ThreadPoolExecutor

import pytest
from pypdf import PdfReader
from sqlalchemy.exc import DBAPIError

from tests.api.review.office import INTACT, ok, plucker, refusal, without
from tests.api.syncing.test_relay import recorded, unsigned
from tests.support.stores import device_file, op, photo
from tianjian.api.review import dossier
from tianjian.api.review.tables import APPROVALS, AUDIT

SELF = "参与了本次检验的记录"


def words(pdf):
    return "".join("".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages)


def test_steps_come_in_order(office):
    trial = office.trial()
    assert refusal(trial.sign("review")) == (409, "not_submitted")
    trial.submit()
    assert refusal(trial.sign("approve")) == (409, "not_reviewed")
    assert refusal(trial.post("open-amendment", reason="x")) == (409, "trial_submitted")
    assert refusal(trial.post("drop-amendment", reason="x")) == (409, "no_amendment")
    ok(trial.sign("review"))
    ok(trial.post("return", "lead2", comments=[{"text": "再看看"}]))
    trial.submit()
    assert refusal(trial.sign("approve")) == (409, "not_reviewed")


def test_nobody_signs_for_their_own_readings(office):
    trial = office.trial()
    trial.correct(INTACT, "81.0", "lead1")
    trial.correct(INTACT, "80.0")
    trial.submit()
    assert [each["code"] for each in trial.page("lead1")["obstacles"]] == ["own_readings"]
    assert refusal(trial.sign("review", "lead1")) == (403, "own_readings")
    ok(trial.sign("review", "lead2"))
    assert refusal(trial.sign("approve", "lead1")) == (403, "own_readings")


def test_importing_a_sheet_is_taking_readings_and_importing_a_phones_file_is_not(office, tmp_path):
    trial, lead = office.trial({"setup/model": "SYN"}), office.people["lead1"]
    file = device_file(tmp_path / "phone.sqlite", trial.id, [op(INTACT, "80.0")])
    ok(lead.post("/api/v1/device-files", content=file.read_bytes()))
    assert [each["code"] for each in trial.page()["obstacles"]] == ["undetermined"]
    sheet = "path,value\nsetup/maker,示例厂\n"
    ok(lead.post("/api/v1/imports/sheet", params={"name": "a.csv", "trial": trial.id}, content=sheet))
    assert [each["code"] for each in trial.page()["obstacles"]] == ["own_readings", "undetermined"]
    assert trial.actions() == [("lead1", "imported")] * 2


def test_a_lab_may_allow_self_review_and_the_report_then_says_so(office):
    trial = office.trial(by="lead1")
    office.set_lab(self_review=True)
    trial.review()
    office.set_lab(self_review=False)
    assert trial.page()["review_stale"] and office.listed(state="submitted") == [trial.id]
    assert refusal(trial.sign("approve", "lead2")) == (409, "not_reviewed")
    office.set_lab(self_review=True)
    ok(trial.sign("approve", "lead1"))
    assert SELF in words(trial.get("report.pdf").content)


def test_an_open_conflict_stops_approval_even_when_the_lot_has_failed(office):
    trial = office.trial(plucker() | {INTACT: "55.0"}).review()
    trial.write({"site/garden/variety": "另一品种"}, "tester2")
    assert trial.evaluation()["verdict"] == "fail"
    assert refusal(trial.sign("approve")) == refusal(trial.sign("review")) == (409, "conflicts")


def test_an_undetermined_verdict_stops_approval(office):
    trial = office.trial().review()
    trial.correct(INTACT, None)
    assert refusal(trial.sign("approve")) == refusal(trial.sign("review")) == (409, "undetermined")


def test_anything_that_arrives_after_the_page_was_loaded_stops_approval(office):
    trial = office.trial().review()
    digest, content = photo()
    for arrive in (
        lambda: ok(office.people["tester1"].put(f"{trial.url}/photos/{digest}", content=content)),
        lambda: office.set_lab(address="新地址"),
        lambda: ok(trial.sign("review", "lead2")),
        lambda: trial.write({INTACT: "80.0"}, "tester2"),
    ):
        seen = trial.page()["version"]
        arrive()
        assert refusal(trial.post("approve", version=seen)) == (409, "changed_since")
    assert refusal(trial.sign("approve")) == (409, "not_reviewed")
    assert (trial.page()["reports"], office.listed(state="submitted")) == ([], [trial.id])


def test_an_approval_that_cannot_issue_its_report_leaves_no_trace(office):
    trial = office.trial().review()
    office.set_lab(name="")
    assert refusal(trial.sign("approve")) == (409, "lab_unnamed")
    assert trial.actions() == [("tester1", "submitted"), ("lead1", "reviewed")]


def test_two_leads_approving_at_once_issue_one_report(office):
    trial = office.trial().review()
    seen = trial.page()["version"]
    with ThreadPoolExecutor() as pool:
        answers = pool.map(lambda lead: trial.post("approve", lead, version=seen), ("lead1", "lead2"))
    assert sorted(answer.status_code for answer in answers) == [204, 409]
    assert len(trial.page()["reports"]) == 1


def test_approval_freezes_the_trial_and_holds_later_ops(office, monkeypatch):
    trial = office.trial().approve()
    before, pdf = trial.page(), trial.get("report.pdf").content
    number = before["reports"][0]["number"]
    assert SELF not in words(pdf)
    assert (trial.on_phone()["open"], trial.on_phone()["board"]["report"]) == (False, number)

    trial.correct(INTACT, "55.0", "tester2")
    office.set_lab(name="改名后的检验站", alternatives=["comparison"])
    evaluate = dossier.evaluate
    monkeypatch.setattr(dossier, "evaluate", lambda *given: evaluate(*given) | {"rules": "changed"})
    after = trial.page()
    assert all(after[part] == before[part] for part in ("state", "readings", "evaluation", "ops", "reports"))
    assert trial.evaluation() == before["evaluation"] and trial.get("report.pdf").content == pdf
    assert [(op["author"], op["value"]) for op in after["held"]] == [("tester2", "55.0")]
    monkeypatch.undo()
    assert after["verdict_with_held"] == "fail"
    [row] = office.inbox(state="held", search=number)["trials"]
    assert (row["verdict"], row["held"]) == ("pass", 1)

    for step, body in {
        "return": {"comments": [{"text": "x"}]},
        "submit": {},
        "cancel": {"reason": "x"},
    }.items():
        assert refusal(trial.post(step, **body)) == (409, "trial_approved")
    assert refusal(trial.settle({INTACT: "55.0"})) == (409, "trial_approved")
    assert refusal(office.trial({}).post("merge", absorb=trial.id, reason="x")) == (409, "cannot_merge")

    assert refusal(trial.post("note-held", version=before["version"], reason="x")) == (409, "changed_since")
    ok(trial.post("note-held", version=after["version"], reason="练习时误录"))
    assert office.listed(state="held") == [] and len(trial.page()["held"]) == 1
    trial.write({"site/note/place/a": "又一条"})
    assert office.listed(state="held") == [trial.id]


def test_an_amendment_gets_its_own_number_and_supersedes_the_original(office):
    trial = office.trial().approve()
    original = trial.get("report.pdf").content
    trial.correct(INTACT, "55.0")

    ok(trial.post("open-amendment", reason="先看看"))
    assert (trial.evaluation()["verdict"], trial.on_phone()["open"]) == ("fail", True)
    assert refusal(trial.post("cancel", reason="x")) == (409, "has_report")
    ok(trial.post("drop-amendment", reason="尚未核实"))
    assert (trial.evaluation()["verdict"], len(trial.page()["held"])) == ("pass", 1)

    ok(trial.post("open-amendment", reason="完整芽叶质量抄错"))
    assert refusal(trial.sign("approve")) == (409, "not_reviewed")
    assert trial.page()["reports"][0]["superseded_by"] is None
    trial.approve()
    page = trial.page()
    first, second = page["reports"]
    assert (first["number"][-4:], second["number"][-4:]) == ("0001", "0002")
    assert (first["superseded_by"], second["supersedes"]) == (second["number"], first["number"])
    assert (page["evaluation"]["verdict"], page["held"]) == ("fail", [])
    amended = words(trial.get("report.pdf").content)
    assert first["number"] in amended and "完整芽叶质量抄错" in amended
    assert office.people["lead1"].get(f"/api/v1/reports/{first['number']}/report.pdf").content == original

    signed = [("lead1", "reviewed"), ("lead2", "approved")]
    amending = [("lead1", f"amendment_{step}") for step in ("opened", "dropped", "opened")]
    assert trial.actions() == [("tester1", "submitted"), *signed, *amending, *signed]
    for table in (AUDIT, APPROVALS):
        for change in (table.delete(), table.update().values(step=table.c.step + 100)):
            with pytest.raises(DBAPIError, match="append-only"), office.store.write() as conn:
                conn.execute(change)


def test_an_original_that_displaces_an_altered_copy_needs_another_review_or_is_held(office):
    def relay(trial, path, altered):
        """Returns the original, which its author has yet to send."""
        original = recorded(path, "80.0")
        trial.sync([unsigned(original | {"value": altered})], "tester2")
        return original

    other = "m1/sample/1/2/intact_g"
    trial = office.trial(without(plucker(), INTACT, other))
    first, second = relay(trial, INTACT, "81.0"), relay(trial, other, "80.0")
    third = relay(trial, "site/note/place/a", "改过")
    trial.review().sync([second])
    assert trial.page()["state"] == "reviewed"
    trial.sync([first])
    page = trial.page()
    assert (page["state"], page["readings"][INTACT]) == ("submitted", "80.0")
    assert [(op["author"], op["value"]) for op in page["displaced"]] == [("tester2", "81.0")]
    trial.approve().sync([third])
    page = trial.page()
    assert ([op["value"] for op in page["held"]], page["readings"]["site/note/place/a"]) == (["80.0"], "改过")
