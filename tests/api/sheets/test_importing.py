"""Importing over HTTP: a preview, then ordinary ops that overwrite nothing."""

from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from tests.api.sheets.books import DEPTH, TILLER, listed
from tests.api.sheets.office import evaluation, ok, push, recorded, send
from tests.support.server import wait_for
from tests.support.stores import logged, op
from tianjian.api.sheets.trial_file import render
from tianjian.standards import standard

SECOND, THIRD, FOURTH = (f"m1/depth/1/{station}/left_cm" for station in (2, 3, 4))
TYPED = listed((DEPTH, "12.4"), (SECOND, "13"), (THIRD, "11.50"), (FOURTH, "1.2.3"), ("m1/deep", "1"))


@pytest.fixture
def trial(shared_server):
    return recorded(shared_server.client("sheets-tester"), {DEPTH: "12.40", SECOND: "12"})


@pytest.fixture
def log(shared_server):
    with shared_server.store() as store:
        yield lambda trial: logged(store, trial)


def test_the_preview_tells_each_cell_and_writes_nothing(lead, trial, log):
    plan = ok(send(lead, TYPED, "/preview", trial=trial)).json()
    assert [(x["place"]["zh"], x["value"]["zh"]) for x in plan["added"]] == [("工作表“读数”B4", "11.50 cm")]
    (differing,) = plan["differing"]
    assert (differing["value"]["zh"], differing["current"][0]["zh"]) == ("13 cm", "12 cm")
    assert [(x["kind"], x["place"]["zh"][-2:]) for x in plan["flaws"]] == [
        ("unreadable", "B5"),
        ("unknown", "B6"),
    ]
    assert (plan["same"], plan["written"], len(log(trial))) == (1, False, 2)


def test_an_import_is_ops_with_their_source_and_a_difference_is_a_conflict(lead, trial, log):
    assert ok(send(lead, TYPED, trial=trial)).json()["written"]
    new = log(trial)[2:]
    assert [(x.path, x.value, list(x.replaces)) for x in new] == [(SECOND, "13", []), (THIRD, "11.50", [])]
    assert {(x.source, x.device, x.imported_by) for x in new} == {("sheet", "记录.xlsx", "sheets-lead")}
    assert evaluation(lead, trial)["conflicts"] == [SECOND]
    assert {x["id"] for x in push(lead, trial, [])} >= {x.id for x in new}, "phones get them too"


def test_importing_twice_adds_nothing_even_once_the_conflict_is_settled(lead, trial, log):
    ok(send(lead, TYPED, trial=trial))
    assert not ok(send(lead, TYPED, trial=trial)).json()["written"]
    push(lead, trial, [op(SECOND, "12", [x.id for x in log(trial) if x.path == SECOND])])
    again = ok(send(lead, TYPED, trial=trial)).json()
    assert ([x["path"] for x in again["outdated"]], again["written"]) == ([SECOND], False)
    assert (len(log(trial)), evaluation(lead, trial)["conflicts"]) == (5, [])


def test_a_file_makes_one_new_trial_however_often_and_in_whatever_format(lead, log, model):
    readings = standard(TILLER).example() | {"setup/model": model}
    files = [render(format, TILLER, readings) for format in ("csv", "json", "csv", "json")]
    with ThreadPoolExecutor() as pool:
        done = list(pool.map(lambda data: ok(send(lead, data, name="file")).json(), files))
    (trial,) = {each["trial"] for each in done}
    assert sum(each["written"] for each in done) == 1
    assert sorted((x.path, x.value) for x in log(trial)) == sorted(readings.items())
    assert evaluation(lead, trial)["verdict"] == "pass"


def test_the_preview_of_a_new_trial_points_to_one_of_the_same_model_and_day(lead, model):
    known = {"setup/model": model, "site/date": "2026-05-01"}
    trial = recorded(lead, known)

    def similar(readings):
        plan = ok(send(lead, render("json", TILLER, readings), "/preview", "a.json")).json()
        return [each["id"] for each in plan["similar"]]

    assert wait_for(lambda: similar(known | {DEPTH: "12"}), "the trial to be listed") == [trial]
    assert not similar(known | {"site/date": "2026-05-02"})


def test_nothing_is_written_if_the_trial_has_changed_since_the_preview(lead, trial, log):
    digest = ok(send(lead, TYPED, "/preview", trial=trial)).json()["digest"]
    push(lead, trial, [op(THIRD, "9")])
    response = send(lead, TYPED, trial=trial, expect=digest)
    assert (response.status_code, response.json()["code"], len(log(trial))) == (409, "preview_outdated", 3)


def test_values_that_the_log_cannot_hold_are_left_out_alone(lead, trial, log):
    file = render("json", TILLER, {"setup/maker": "a\0b", "setup/client": "长" * 20_000, THIRD: "9"})
    done = ok(send(lead, file, name="a.json", trial=trial)).json()
    assert [flaw["path"] for flaw in done["flaws"]] == ["setup/maker", "setup/client"]
    assert [x.path for x in log(trial)[2:]] == [THIRD]


@pytest.mark.parametrize(
    ("typed", "origin"),
    [
        ("SHEETS-TESTER", ("sheets-tester", "sheets-lead")),
        (" 试验员乙、试验员丙 ", ("试验员乙、试验员丙", "sheets-lead")),
        ("sheets-lead", ("sheets-lead", None)),
    ],
)
def test_the_recorder_is_the_author(lead, trial, log, typed, origin):
    ok(send(lead, TYPED, trial=trial, recorder=typed))
    assert {(x.author, x.imported_by) for x in log(trial)[2:]} == {origin}


@pytest.mark.parametrize("typed", ["试验员乙、sheets-lead", "长" * 65])
def test_a_lead_cannot_hide_among_recorders(lead, trial, log, typed):
    assert send(lead, TYPED, trial=trial, recorder=typed).json()["code"] == "bad_recorder"
    assert len(log(trial)) == 2


def test_an_instrument_named_in_its_cell_is_held_for_its_calibration(lead, model):
    entry = {
        "name": "声级计",
        "number": model,
        "calibrations": [{"start": "2024-01-01", "end": "2024-12-31"}],
    }
    meter = lead.post("/api/v1/instruments", json=entry).json()["id"]
    notes = {"m1/note/noise/1": f"声级计 {model}", "m1/note/ear/1": "声级计 ZZ-999"}
    file = render("csv", TILLER, standard(TILLER).example() | notes)
    done = ok(send(lead, file, name="a.csv")).json()
    assert f"m1/instrument/noise/{meter}" in {each["path"] for each in done["added"]}
    assert [(x["path"], "not matched" in x["cause"]["en"]) for x in done["flaws"]] == [
        ("m1/note/ear/1", True)
    ]
    assert evaluation(lead, done["trial"])["verdict"] == "undetermined"
    assert not ok(send(lead, file, name="a.csv")).json()["written"]


def test_refusals(shared_server, lead, trial):
    other = render("csv", "jbt6281", {"setup/machines": "2"})
    assert send(lead, other, trial=trial).json()["code"] == "other_standard"
    assert send(lead, TYPED, trial=str(uuid4())).status_code == 404
    assert send(lead, TYPED[:-50], trial=trial).json()["code"] == "broken_file"
    assert send(shared_server.client("sheets-tester"), TYPED, trial=trial).status_code == 403


def test_an_import_into_a_closed_trial_is_held(lead, trial):
    assert lead.post(f"/api/v1/trials/{trial}/cancel", json={"reason": "合成"}).is_success
    assert ok(send(lead, TYPED, trial=trial)).json()["target"] == "closed"
    page = ok(lead.get(f"/api/v1/trials/{trial}/desk")).json()
    assert (len(page["held"]), page["readings"]) == (2, {DEPTH: "12.40", SECOND: "12"})
