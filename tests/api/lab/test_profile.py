"""The lab's profile, emblems and choice of assumptions."""

import io

import pytest
from PIL import Image

from tests.api.reports.cases import example, sideways_photo
from tests.api.reports.office import PROFILE, ok, refusal

LOGO = "/api/v1/lab/emblems/logo"


def test_only_an_admin_changes_the_profile_and_only_the_members_sent(office):
    assert office.set(address=" 示例路\t2 号 ") == PROFILE | {"address": "示例路 2 号"}
    [change] = ok(office.lead.get("/api/v1/lab/changes"))[:1]
    assert change["actor"] == "admin1"
    assert change["members"] == [{"key": "address", "before": PROFILE["address"], "after": "示例路 2 号"}]
    assert office.lead.patch("/api/v1/lab", json={"self_review": True}).status_code == 403


@pytest.mark.parametrize(
    ("members", "code"),
    [
        ({"time_zone": "Beijing"}, "time_zone"),
        ({"report_prefix": "TJ/A"}, "report_prefix"),
        ({"alternatives": ["nonsense"]}, "assumption"),
        ({"alternatives": ["counting"]}, "assumption"),
        ({"address": None}, "invalid_request"),
    ],
)
def test_a_faulty_setting_changes_nothing(office, members, code):
    assert refusal(office.admin.patch("/api/v1/lab", json={"name": "新名称"} | members)) == (422, code)
    assert ok(office.lead.get("/api/v1/lab"))["profile"] == PROFILE


@pytest.mark.sqlite_only
def test_the_choice_of_an_assumption_judges_open_trials_anew_and_leaves_approved_ones(office):
    def film(trial):
        evaluation = trial.get("evaluation")
        [item] = [item for item in evaluation["items"] if (item["id"], item["machine"]) == ("C7", "m1")]
        return evaluation["metrics"][item["trace"][0]["metric"]]["display"], item["status"]

    # The limit is 35 μm: the least of these fails, and their mean passes.
    readings = example(**{"m1/film/1/um": "30", "m1/film/2/um": "45", "m1/film/3/um": "45"})
    approved, pending = office.trial(readings=readings), office.trial(readings=readings)
    approved.issue()
    assert film(pending) == ("30", "fail")
    offered = ok(office.lead.get("/api/v1/lab/choices"))["assumptions"]
    assert "平均值" in next(each for each in offered if each["id"] == "film")["alternative"]["zh"]
    office.set(alternatives=["film"])
    assert film(pending) == ("40", "pass")
    assert film(approved) == ("30", "fail")


@pytest.mark.sqlite_only
def test_documents_give_times_in_the_labs_zone(office):
    trial = office.trial(readings={"m1/film/1/um": "46"})  # At 09:30 in Beijing.
    office.set(time_zone="Asia/Urumqi")
    assert trial.pdf("record").has("46 07:30")


def test_a_logo_is_kept_upright_until_it_is_removed_and_must_be_a_picture(office):
    assert ok(office.admin.put(LOGO, content=sideways_photo()))["logo"]
    assert office.admin.put(LOGO, content=b"<svg xmlns='http://www.w3.org/2000/svg'/>").status_code == 422
    with Image.open(io.BytesIO(ok(office.lead.get(LOGO)))) as logo:
        assert (logo.format, logo.size) == ("PNG", (200, 400))
    assert ok(office.admin.delete(LOGO))["logo"] is None
    assert refusal(office.lead.get(LOGO)) == (404, "no_emblem")
