"""What a report needs beyond a verdict, who may issue it, and taking it back."""

import io
from datetime import UTC, datetime, timedelta

import pytest
from pypdf import PdfReader

from tests.api.review.office import INTACT, ok, plucker, refusal
from tests.support.stores import photo
from tianjian.api.reports import archive
from tianjian.api.review import particulars
from tianjian.standards import standard, standard_ids

NAMES = ("setup/product", "setup/model", "setup/maker", "setup/client", "site/place", "site/date")


def stops(trial, by="lead1"):
    return {each["code"]: each["paths"] for each in trial.page(by)["approval_obstacles"]}


@pytest.mark.sqlite_only
@pytest.mark.parametrize("id", standard_ids())
def test_an_example_is_approved_with_no_further_step(office, id):
    assert office.trial(standard(id).example(), standard=id).approve().page()["state"] == "approved"


@pytest.mark.sqlite_only
def test_approval_names_every_missing_particular(office):
    trial = office.trial(plucker() | dict.fromkeys((*NAMES, "m1/serial")) | {"m2/serial": "\u3000"}).review()
    assert stops(trial) == {"particulars_missing": [*NAMES, "m1/serial", "m2/serial"]}
    refused = trial.sign("approve")
    assert refusal(refused) == (409, "particulars_missing") and trial.page()["reports"] == []
    assert refused.json()["text"]["zh"] == (
        "报告还缺少：产品名称、型号、生产单位、委托单位、试验地点、试验日期、"
        "1 号样机的出厂编号、2 号样机的出厂编号。"
    )


@pytest.mark.sqlite_only
def test_a_date_that_is_still_to_come_stops_approval(office):
    day = (datetime.now(UTC) + timedelta(days=2)).date().isoformat()
    trial = office.trial(plucker() | {"life/shift/42/date": day}).review()
    refused = trial.sign("approve")
    assert refusal(refused) == (409, "impossible_dates") and f"{day} 还没有到" in refused.text


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({"site/date": "2026年7月1日"}, []),
        ({"site/date": "2026/7/2"}, ["site/date"]),
        ({"setup/sampled_on": "1970-01-01", "m2/made_on": "2026-02-30"}, ["setup/sampled_on", "m2/made_on"]),
        ({"m3/made_on": "2062-03-10"}, []),
        ({"setup/inspection": "factory", "setup/sampled_on": "2062-04-20"}, []),
    ],
)
def test_only_dates_that_the_report_would_print_are_held_against_today(changes, found):
    wrong = particulars.impossible(
        standard("jbt6281").layout, plucker() | changes, datetime(2026, 7, 1, tzinfo=UTC).date()
    )
    assert [cell.path for cell, _ in wrong] == found


@pytest.mark.sqlite_only
def test_only_a_standards_signatories_approve_it_and_not_after_their_own_review(office):
    office.set_lab(approvers={"jbt6281": ["lead2"], "jbt10266": ["lead1"]}, distinct_signers=True)
    trial = office.trial().review()
    assert (list(stops(trial)), stops(trial, "lead2")) == (["not_signatory", "same_signer"], {})
    refused = trial.sign("approve", "admin")
    assert refusal(refused) == (403, "not_signatory") and "Lead2" in refused.text
    ok(trial.sign("review", "lead2"))
    assert refusal(trial.sign("approve", "lead2")) == (403, "same_signer")
    ok(trial.sign("review", "lead1"))
    ok(trial.sign("approve", "lead2"))


@pytest.mark.sqlite_only
def test_the_mark_is_left_off_one_report(office):
    ok(office.people["admin"].put("/api/v1/lab/emblems/mark", content=photo()[1]))
    office.set_lab(mark_on={"jbt6281": True})
    for mark in (False, True):
        trial = office.trial().review()
        assert trial.page()["marked"]
        ok(trial.post("approve", version=trial.page()["version"], mark=mark))
        cover = PdfReader(io.BytesIO(trial.get("report.pdf").content)).pages[0]
        assert (bool(cover.images), trial.page()["approved"]["detail"]["unmarked"]) == (mark, not mark)


@pytest.mark.sqlite_only
def test_a_result_within_the_labs_uncertainty_of_its_limit_is_flagged_and_stops_nothing(office):
    trial = office.trial()  # 80.0 % against 78 %.
    for size, flagged in (("2.0", False), ("2.1", True)):
        office.set_lab(uncertainties={"jbt6281": {"integrity": {"value": size}}})
        assert ("m1/integrity" in [each["metric"] for each in trial.page()["near_limits"]]) == flagged
    trial.approve()


def test_a_withdrawn_report_is_kept_and_an_amendment_replaces_it(office):
    trial = office.trial()
    assert refusal(trial.post("withdraw", reason="x")) == (409, "no_report")
    pdf = trial.approve().get("report.pdf").content
    assert trial.post("withdraw", "tester1", reason="x").status_code == 403
    assert refusal(trial.post("withdraw", reason=" ")) == (422, "no_reason")
    ok(trial.post("withdraw", reason="样品混淆"))
    assert refusal(trial.post("withdraw", reason="又一次")) == (409, "withdrawn")

    page = trial.page()
    [first] = page["reports"]
    assert (page["state"], first["withdrawn"]["reason"]) == ("withdrawn", "样品混淆")
    assert trial.actions()[-1] == ("lead1", "withdrawn") and trial.get("report.pdf").content == pdf
    assert (trial.on_phone()["open"], trial.on_phone()["board"]["report"]) == (False, None)
    trial.correct(INTACT, "81.0")
    [row] = office.inbox(state="held")["trials"]
    assert (row["state"], row["verdict"], office.listed(verdict="pass")) == ("withdrawn", None, [])

    ok(trial.post("open-amendment", reason="先看看"))
    assert office.inbox()["trials"][0]["report"] is None
    ok(trial.post("drop-amendment", reason="不再出具"))
    assert trial.page()["state"] == "withdrawn"
    ok(trial.post("open-amendment", reason="核实样品后重新出具"))
    page = trial.approve().page()
    assert [(bool(each["withdrawn"]), each["number"][-1]) for each in page["reports"]] == [
        (True, "1"),
        (False, "2"),
    ]
    assert (page["state"], trial.on_phone()["board"]["report"]) == ("approved", page["reports"][1]["number"])


@pytest.mark.sqlite_only
def test_a_report_can_be_withdrawn_while_its_amendment_is_under_way(office):
    trial = office.trial().approve()
    ok(trial.post("open-amendment", reason="复核"))
    ok(trial.post("withdraw", reason="结论有误，先行撤回"))
    assert (trial.page()["state"], trial.on_phone()["open"]) == ("submitted", True)
    ok(trial.post("drop-amendment", reason="不再出具"))
    assert trial.page()["state"] == "withdrawn"


@pytest.mark.sqlite_only
def test_a_withdrawal_that_only_the_archive_knows_counts(office):
    trial = office.trial().approve()
    with office.store.write() as conn:
        archive.withdraw(conn, trial.id, "lead2", "备份之后撤回")
    assert trial.page()["state"] == "withdrawn"
    ok(trial.post("open-amendment", reason="重新出具"))
