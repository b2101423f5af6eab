"""An instrument's calibration, held against the days on which it was used."""

from datetime import date

import pytest

from tests.api.reports.office import LAPSED, VALID, ok, refusal
from tests.support.server import wait_for
from tianjian.api.lab.calibration import covered
from tianjian.api.lab.instruments import Calibration


def period(start, end):
    return {"start": start, "end": end}


def undetermined(trial):
    items = trial.get("evaluation")["items"]
    return {
        (item["id"], item["machine"]): item["reasons"] for item in items if item["status"] == "undetermined"
    }


@pytest.mark.parametrize(
    ("periods", "expected"),
    [
        ([], False),
        ([(10, 20)], True),
        ([(11, 20)], False),
        ([(10, 19)], False),
        ([(16, 25), (5, 15)], True),
        ([(5, 14), (16, 25)], False),
        ([(5, 25), (6, 7)], True),
    ],
)
def test_every_day_from_the_10th_to_the_20th_must_lie_in_a_period(periods, expected):
    calibrations = [Calibration(start=date(2026, 5, a), end=date(2026, 5, b)) for a, b in periods]
    assert covered((date(2026, 5, 10), date(2026, 5, 20)), calibrations) == expected


@pytest.mark.sqlite_only
def test_a_lapsed_instrument_holds_its_items_until_a_lead_accepts_the_deviation(office):
    trial, meter = office.trial(), office.instrument(LAPSED)
    trial.use(meter, "m1/noise", "m2/noise")
    held = undetermined(trial)
    assert list(held) == [("B4", "m1"), ("B4", "m2")]
    [problem] = held["B4", "m1"]
    assert f"声级计 {meter['number']}”的校准有效期未覆盖试验日期 2026-05-06" in problem["message"]["zh"]
    ok(office.tester.post(f"{trial.url}/submit"))
    assert refusal(trial.sign("review", office.lead)) == (409, "undetermined")

    trial.accept(problem, "事后校准合格")
    assert not undetermined(trial)
    issued = trial.issue()
    assert not trial.pdf().lacks(
        "综合判定：合格",
        "有 1 项经认可的偏离",
        "2025-05-06 ~ 2026-05-05 SYN-2025-03 未能确认检验期间在有效期内",
        f"事后校准合格 审核人甲 {issued['issued_at'][:4]}",
    )


def test_entering_the_new_certificate_lifts_the_hold_in_the_inbox_too(office):
    def listed():
        return next(
            each for each in ok(office.lead.get("/api/v1/trials"))["trials"] if each["id"] == trial.id
        )

    trial, meter = office.trial(), office.instrument(LAPSED)
    trial.use(meter, "m2/noise")
    assert list(undetermined(trial)) == [("B4", "m2")]
    wait_for(lambda: listed()["verdict"] == "undetermined")
    ok(office.edit(meter, calibrations=[LAPSED, period("2026-05-06", "2027-05-05")]))
    assert trial.get("evaluation")["verdict"] == "pass"
    wait_for(lambda: listed()["verdict"] == "pass")


@pytest.mark.sqlite_only
def test_a_failing_result_from_a_lapsed_instrument_is_no_failure_either(office):
    trial = office.trial()
    trial.write({"m1/film/1/um": "20"}, "复测")
    trial.use(office.instrument(LAPSED), "m1/film")
    assert list(undetermined(trial)) == [("C7", "m1")]


@pytest.mark.sqlite_only
def test_an_acceptance_does_not_cover_another_day(office):
    trial = office.trial()
    trial.use(office.instrument(LAPSED), "m1/noise")
    trial.accept(undetermined(trial)["B4", "m1"][0], "只超期一天")
    trial.write({"site/date": "2026-05-09"}, "日期有误")
    assert list(undetermined(trial)) == [("B4", "m1")]


@pytest.mark.sqlite_only
def test_the_last_day_counts_as_well_as_the_first(office):
    trial = office.trial()
    trial.use(office.instrument(period("2025-05-07", "2026-05-06")), "m1/noise")
    assert not undetermined(trial)
    trial.write({"site/end_date": "2026-05-07"})
    assert list(undetermined(trial)) == [("B4", "m1")]


@pytest.mark.sqlite_only
def test_a_log_is_checked_by_its_own_dates(office):
    # The shifts run from 10 May into June, after the tests at the site.
    trial, watch = office.trial(), office.instrument(period("2026-01-01", "2026-05-31"))
    trial.use(watch, "life/shift", "m1/noise")
    assert set(undetermined(trial)) == {("B11", None)}


def test_an_unknown_instrument_or_date_is_never_taken_as_in_calibration(office):
    trial = office.trial()
    trial.use({"id": "nowhere", "name": "借来的测厚仪"}, "m1/film")
    trial.use(office.instrument(VALID), "m1/noise")
    assert "不在仪器台账中" in undetermined(trial)["C7", "m1"][0]["message"]["zh"]
    assert ("B4", "m1") not in undetermined(trial)
    trial.write({"site/date": "2026-05-07"}, by=office.colleague, unseen=True)
    assert "试验日期不明" in str(undetermined(trial)["B4", "m1"])


@pytest.mark.sqlite_only
def test_a_table_with_no_instrument_is_only_a_notice(office):
    def notices():
        evaluation = trial.get("evaluation")
        assert evaluation["verdict"] == "pass"
        return "".join(each["message"]["zh"] for each in evaluation["notices"])

    trial = office.trial()
    assert "未记录所用仪器" in notices()
    assert "耳旁噪声" in notices()
    trial.use(office.instrument(VALID), "m1/noise", "m2/noise")
    assert "耳旁噪声" not in notices()
