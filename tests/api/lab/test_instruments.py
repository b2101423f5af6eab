"""The register: what it keeps, what it refuses, and who changed it."""

import pytest

from tests.api.reports.office import LAPSED, VALID, ok, refusal


def registered(office):
    return {each["id"]: each for each in ok(office.tester.get("/api/v1/instruments"))}


def test_an_instrument_is_kept_with_its_periods_in_order_and_is_retired_not_deleted(office):
    added = office.instrument(
        VALID, LAPSED, name=" 声级计\x00\n2 型 ", model="SYN-2", serial="S-1", range="30～130 dB"
    )
    assert registered(office)[added["id"]] == added
    assert (added["name"], added["serial"], added["range"]) == ("声级计 2 型", "S-1", "30～130 dB")
    assert added["calibrations"] == [LAPSED, VALID]
    ok(office.edit(added, retired=True))
    assert registered(office)[added["id"]]["retired"]
    assert office.lead.delete(f"/api/v1/instruments/{added['id']}").status_code == 405


def test_a_change_is_on_record_with_what_was_there_before(office):
    added = office.instrument(LAPSED)
    ok(office.edit(added, calibrations=[VALID]))
    latest, earlier = ok(office.lead.get("/api/v1/lab/changes"))[:2]
    assert (latest["actor_name"], latest["name"]) == ("审核人甲", f"声级计 {added['number']}")
    assert latest["members"] == [{"key": "calibrations", "before": [LAPSED], "after": [VALID]}]
    assert ok(office.lead.get("/api/v1/lab/changes", params={"before": latest["position"]}))[0] == earlier


def test_an_edit_does_not_overwrite_one_that_its_author_has_not_seen(office):
    added = office.instrument(LAPSED)
    ok(office.edit(added, calibrations=[LAPSED, VALID]))
    assert refusal(office.edit(added, model="SYN-3")) == (409, "stale")
    assert registered(office)[added["id"]]["calibrations"] == [LAPSED, VALID]


@pytest.mark.parametrize(
    ("members", "code"),
    [
        ({"name": "　"}, "instrument_name"),
        ({"name": "长" * 201}, "invalid_request"),
        ({"calibrations": [{"start": "2026-05-02", "end": "2026-05-01"}]}, "calibration_period"),
        ({"calibrations": [{"start": "2026-02-30", "end": "2027-02-28"}]}, "invalid_request"),
    ],
)
def test_a_faulty_entry_changes_nothing(office, members, code):
    added = office.instrument(VALID)
    assert refusal(office.edit(added, **members)) == (422, code)
    assert registered(office)[added["id"]] == added


def test_an_asset_number_names_one_instrument_and_only_a_lead_keeps_the_register(office):
    added = office.instrument()
    assert refusal(office.lead.post("/api/v1/instruments", json=added)) == (409, "instrument_number")
    assert refusal(office.edit(added | {"id": "nowhere"})) == (404, "no_instrument")
    assert office.tester.post("/api/v1/instruments", json={"name": "卷尺"}).status_code == 403
