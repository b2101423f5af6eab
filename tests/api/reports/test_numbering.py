"""The lab's own pattern of numbers. None is ever used twice."""

from datetime import date
from urllib.parse import quote, unquote

import pytest

from tests.api.reports.cases import UNSAFE
from tests.api.reports.office import Office, ok, refusal
from tianjian.api.lab.profile import Profile
from tianjian.api.reports.numbering import next_number
from tianjian.api.store import last_numbers

NUMBERS = "/api/v1/lab/numbers"


def test_a_pattern_with_a_start_is_previewed_used_and_never_repeats_a_number(server):
    def issue():
        return office.trial(readings=UNSAFE).issue()["number"]

    office = Office(server)
    year = ok(office.lead.get(NUMBERS))["year"]
    chosen = {"report_pattern": "桂农机检/〔｛year｝〕｛serial：03｝号", "first_serial": 58}
    number = f"桂农机检/〔{year}〕058号"
    assert ok(office.lead.get(NUMBERS, params=chosen))["next"] == number
    assert ok(office.lead.get(NUMBERS))["next"] == f"TJ-{year}-0001", "a preview changes nothing"
    office.set(**chosen)
    assert issue() == number
    for address in (quote(number, safe=""), quote(number)):
        [link] = ok(
            office.lead.post("/api/v1/links", json={"urls": [f"/api/v1/reports/{address}/report.pdf"]})
        )["urls"]
        answer = office.public.get(link)
        assert ok(answer).startswith(b"%PDF")
        assert unquote(answer.headers["content-disposition"]).endswith(
            f"桂农机检_〔{year}〕058号 检验报告.pdf"
        )

    office.set(report_pattern="N1{serial}", first_serial=1)
    assert issue() == "N159"
    office.set(report_pattern="N{serial}9")
    assert issue() == "N609"
    # Serial 609 is free, but this pattern would spell it as the last number.
    office.set(report_pattern="n{serial}", first_serial=609)
    assert issue() == "n610"

    with server.store() as store, store.read() as conn:
        january = date(year + 1, 1, 1)
        assert (
            next_number(conn, Profile(**office.set(report_pattern="{yy}{month}-{serial:02}")), january).serial
            == 1
        )
        assert next_number(conn, Profile(**office.set(report_pattern="A{serial}")), january).text == "A611"

    with server.store() as store, store.write() as conn:
        last_numbers.set_doubt(conn, in_doubt=True)
    trial = office.trial(readings=UNSAFE)
    trial.review()
    assert refusal(trial.sign("approve", office.approver)) == (409, "numbers_in_doubt")
    assert office.tester.post(f"{NUMBERS}/last", json={"year": year, "serial": 700}).status_code == 403
    assert ok(office.lead.post(f"{NUMBERS}/last", json={"year": year, "serial": 700}))["next"] == "A701"
    ok(trial.sign("approve", office.approver))
    assert trial.get("reports")[0]["number"] == "A701"


@pytest.mark.sqlite_only
@pytest.mark.parametrize(
    "pattern",
    [
        "TJ-{year}",
        "{serial}{serial}",
        "{year.real}{serial}",
        "{serial:0999999}",
        "../{serial}",
        "{serial}%",
        "字" * 60 + "{serial}",
    ],
)
def test_a_pattern_that_cannot_work_is_refused(office, pattern):
    assert refusal(office.admin.patch("/api/v1/lab", json={"report_pattern": pattern})) == (
        422,
        "report_pattern",
    )
