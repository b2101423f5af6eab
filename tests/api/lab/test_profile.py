"""The lab's profile, emblems and choice of assumptions."""

import io
from contextlib import closing

import pytest
from PIL import Image

from tests.api.reports.cases import TEA, example, sideways_photo
from tests.api.reports.office import PROFILE, ok, refusal
from tianjian.api.lab import emblems
from tianjian.api.lab.uncertainty import Uncertainty, near_limits
from tianjian.api.store import schema
from tianjian.api.store.database import Store
from tianjian.api.store.engines import sqlite_engine
from tianjian.standards import evaluate, standard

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
        ({"approvers": {TEA: ["tester1"]}}, "approver"),
        ({"mark_on": {"jbt0": True}}, "unknown_standard"),
        ({"uncertainties": {TEA: {"noise": {"value": "-1"}}}}, "uncertainty"),
        ({"uncertainties": {TEA: {"depth": {"value": "1"}}}}, "uncertainty"),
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


def test_a_client_of_0_2_0_leaves_the_newer_settings_alone(office):
    newer = {
        "report_pattern": "A/{serial}",
        "approvers": {TEA: ["lead2"]},
        "distinct_signers": True,
        "mark_on": {TEA: True},
        "uncertainties": {TEA: {"noise": {"value": "0.8", "relative": False, "k": "2"}}},
    }
    office.set(**newer)
    older = ("name", "address", "contact", "time_zone", "report_prefix", "self_review", "alternatives")
    assert office.set(**{key: PROFILE[key] for key in older}) == PROFILE | newer


@pytest.mark.sqlite_only
def test_a_lead_confirms_the_words_of_a_method_and_another_reading_is_unconfirmed(office):
    url, read = "/api/v1/lab/methods/film", {"wording": "取各部位的最小值"}
    assert office.tester.put(url, json=read).status_code == 403
    assert ok(office.lead.put(url, json=read))["methods"]["film"]["by_name"] == "审核人甲"
    assert office.trial().pdf().has("[1] 漆膜厚度的取值 取各部位的最小值 下列方法尚未经")
    office.set(alternatives=["film"])
    assert ok(office.lead.get("/api/v1/lab"))["methods"] == {}
    assert refusal(office.lead.put(url, json=read)) == (409, "stale")
    office.set(alternatives=[])
    assert ok(office.lead.delete(url))["methods"] == {}
    assert ok(office.lead.get("/api/v1/lab/changes"))[0]["members"][0]["before"] == read["wording"]


@pytest.mark.parametrize(
    ("noise", "stated", "near"),
    [
        ("94.21", {"value": "0.8"}, True),
        ("94.2", {"value": "0.8"}, False),
        ("95.7", {"value": "0.8"}, True),
        ("94.1", {"value": "1", "relative": True}, True),
        ("94.0", {"value": "1", "relative": True}, False),
    ],
)
def test_a_result_is_near_its_limit_of_95_on_either_side(noise, stated, near):
    readings = example(**{f"m1/noise/{side}/{n}/db": noise for side in ("left", "right") for n in (1, 2, 3)})
    found = near_limits({"noise": Uncertainty(**stated)}, evaluate(TEA, readings))
    assert [(each.item, each.machine) for each in found] == [("B4", "m1")] * near


@pytest.mark.parametrize("uploaded", [True, False])
def test_a_mark_that_0_2_0_printed_on_every_report_stays_on_drafts(tmp_path, uploaded):
    with closing(Store(sqlite_engine(tmp_path / "store.sqlite"))) as store, store.write() as conn:
        schema.migrate(conn, "0004")
        emblems.replace(conn, "mark", b"png" if uploaded else None, "admin1")
        schema.migrate(conn)
        emblems.replace(conn, "mark", b"png", "admin1")
        marked = [emblems.bears_mark(conn, standard(id).layout) for id in (TEA, "jbt10266")]
    assert marked == [uploaded, True]
