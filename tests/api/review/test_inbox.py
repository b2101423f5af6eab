from tests.api.review.office import INTACT, ok, plucker, refusal
from tianjian.api.review import summaries
from tianjian.standards import registry


def headed(office, model, day="2026-05-06", standard="jbt6281", **more):
    return office.trial({"setup/model": model, "site/date": day, **more}, standard=standard)


def test_a_search_finds_every_word_however_it_is_typed(office):
    tea = headed(office, "4CS-100A", **{"setup/maker": "示例茶机厂", "m1/serial": "SN_77"})
    odd = headed(office, "100% <b>'x\"\\", **{"site/place": "示例茶园", "m1/serial": "SN-77"})
    for words, found in {
        "4cs-100a": [tea],
        "４ＣＳ　茶机": [tea],
        "示例茶": [odd, tea],
        "4CS 茶园": [],
        "sn_77": [tea],
        "%": [odd],
        "<b>'x\"\\": [odd],
        tea.id: [tea],
    }.items():
        assert office.listed(search=words) == [trial.id for trial in found], words


def test_filters_by_state_standard_verdict_and_date_combine(office):
    passing = office.trial().review()
    failing = office.trial(plucker() | {INTACT: "20.0", "site/date": "2026-05-07"})
    failing.submit()
    tiller = headed(office, "1WG4.0", "2026-05-08", "jbt10266")
    for wanted, found in [
        ({}, [tiller, failing, passing]),
        ({"state": "reviewed"}, [passing]),
        ({"state": "recording"}, [tiller]),
        ({"standard": "jbt6281"}, [failing, passing]),
        ({"verdict": "fail"}, [failing]),
        ({"verdict": "undetermined"}, [tiller]),
        ({"since": "2026-05-07"}, [tiller, failing]),
        ({"until": "2026-05-07"}, [failing, passing]),
        ({"since": "2026-05-07", "standard": "jbt6281", "state": "submitted"}, [failing]),
        ({"verdict": "pass", "state": "submitted"}, []),
    ]:
        assert office.listed(**wanted) == [trial.id for trial in found], wanted
    inbox = office.inbox(standard="jbt6281", state="submitted")
    assert (inbox["total"], inbox["states"]) == (1, {"submitted": 1, "reviewed": 1, "held": 0})
    assert {"model": "4CS-100A", "failed": 1, "date": "2026-05-07"}.items() <= inbox["trials"][0].items()


def test_pages_hold_each_trial_once_with_the_latest_change_first(office):
    trials = [headed(office, f"SYN-{n}") for n in range(7)]
    trials[2].write({"site/place": "示例"})
    pages = [office.listed(offset=offset, limit=3) for offset in (0, 3, 6, 9)]
    assert pages == [[trials[n].id for n in page] for page in ((2, 6, 5), (4, 3, 1), (0,), ())]
    assert office.inbox(offset=9)["total"] == 7


def test_a_bad_filter_is_refused_by_name(office):
    for name, value in {"since": "5月", "verdict": "good", "limit": 1000, "search": "x" * 201}.items():
        response = office.people["lead1"].get("/api/v1/trials", params={name: value})
        assert refusal(response) == (422, "invalid_request")
        assert name in response.json()["detail"]


def test_a_verdict_that_may_have_changed_is_neither_shown_nor_matched(office, monkeypatch):
    trial = office.trial()
    assert office.listed(verdict="pass") == [trial.id]
    trial.correct(INTACT, "20.0")
    with monkeypatch.context() as behind:
        behind.setattr(summaries, "refresh", lambda *_: 0)
        inbox = ok(office.people["lead1"].get("/api/v1/trials"))
        assert [(row["verdict"], row["stale"]) for row in inbox["trials"]] == [(None, True)]
        passing = ok(office.people["lead1"].get("/api/v1/trials?verdict=pass"))
        assert (passing["trials"], passing["pending"]) == ([], 1)
    assert office.listed(verdict="fail") == [trial.id]


def test_a_change_of_assumption_reaches_the_inbox(office):
    # 77.9 % is under the limit of 78 %, and meets it once it is rounded to the limit's last digit.
    samples = {path: "77.9" for path in plucker() if path.startswith("m1/") and path.endswith("intact_g")}
    trial = office.trial(plucker() | samples)
    assert office.listed(verdict="fail") == [trial.id]
    office.set_lab(alternatives=["comparison"])
    assert office.listed(verdict="pass") == [trial.id]


def test_a_heading_in_conflict_is_listed_under_both_values(office):
    trial = headed(office, "SYN-A")
    trial.write({"setup/model": "SYN-B"}, "tester2")
    [row] = office.inbox(search="syn-b")["trials"]
    assert (row["model"], row["conflicts"]) == ("SYN-A / SYN-B", 1)


def test_a_trial_whose_standard_is_gone_stays_listed_and_is_judged_when_it_is_back(office, monkeypatch):
    waiting, issued = office.trial(), office.trial().approve()
    assert len(office.listed(verdict="pass")) == 2
    found, failures = registry._installed()
    with monkeypatch.context() as removed:
        others = {id: each for id, each in found.items() if id != "jbt6281"}
        removed.setattr(registry, "_installed", lambda: (others, failures))
        rows = office.inbox(search="4CS-100A")["trials"]
        assert {row["id"]: row["verdict"] for row in rows} == {waiting.id: None, issued.id: "pass"}
        assert refusal(waiting.get("desk")) == refusal(issued.get("desk")) == (422, "unknown_standard")
        assert issued.get("report.pdf").content.startswith(b"%PDF")
        assert office.people["lead1"].get(ok(issued.get("reports"))[0]["verify_path"]).is_success
        ok(issued.post("withdraw", reason="标准已废止"))
    assert office.listed(verdict="pass") == [waiting.id]
