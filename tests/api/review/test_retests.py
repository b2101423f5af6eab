from tests.api.review.office import INTACT, Trial, chosen, ok, plucker, refusal


def retest(office, first, **body):
    second = Trial(office.people, "jbt6281")
    second.id = ok(first.post("retest", reason="企业申请复检", **body))["id"]
    second.url = f"/api/v1/trials/{second.id}"
    return second


def test_a_retest_begins_with_the_set_up_and_the_failed_items_and_leaves_the_first_report_valid(office):
    commission = {"setup/commission/number": "WT-1", "setup/commission/address": "示例路 8 号"}
    first = office.trial(plucker() | commission | {INTACT: "55.0"})
    assert refusal(first.post("retest", reason="x")) == (409, "trial_recording")
    [report] = first.approve().page()["reports"]
    second = retest(office, first)

    begun = second.page()["readings"]
    assert {path for path in begun if path.startswith("setup/item/")} == {"setup/item/A2"}
    assert (begun["setup/inspection"], begun["setup/retest_of"]) == ("retest", report["number"])
    assert {"setup/cut_width_cm", "setup/commission/address", "m2/serial", "setup/sampled_on"} < begun.keys()
    assert not {INTACT, "site/date", "setup/commission/number"} & begun.keys()
    offered = ok(office.people["tester1"].post("/api/v1/sync", json={"trials": [], "overview": {}}))
    assert second.id in str(offered)

    second.write({path: value for path, value in plucker().items() if path not in begun and path[0] != "l"})
    page = second.approve().page()
    assert (page["evaluation"]["basis"], page["evaluation"]["verdict"]) == ("items", "pass")
    assert page["reports"][0]["supersedes"] is None and first.page()["reports"] == [report]
    assert (first.page()["state"], first.evaluation()["verdict"]) == ("approved", "fail")
    assert set(office.listed(search=report["number"])) == {first.id, second.id}


def test_a_retest_of_other_machines_and_items_takes_neither_their_names_nor_an_agreed_ac(office):
    terms = {"setup/terms/rule": "agreed", "setup/terms/ac_B": "1", "setup/terms/source": "合同"}
    first = office.trial(chosen("A2", "B4", **terms)).approve()
    assert refusal(first.post("retest", reason="x")) == (422, "no_items")
    assert refusal(first.post("retest", reason="x", items=["B4", "Z9"])) == (422, "unknown_item")
    assert office.listed() == [first.id]
    begun = retest(office, first, items=["B4"], same_machines=False).page()["readings"]
    assert [path for path in begun if "/item/" in path or "/terms/" in path] == [
        "setup/terms/source",
        "setup/item/B4",
    ]
    assert not {"m1/serial", "setup/sampled_on", "setup/drawn"} & begun.keys()
    ok(first.post("withdraw", reason="样品混淆"))
    assert refusal(first.post("retest", reason="x", items=["B4"])) == (409, "trial_withdrawn")
