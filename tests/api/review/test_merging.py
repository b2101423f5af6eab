from tests.api.review.office import INTACT, ok, plucker, refusal
from tests.support.stores import op, photo


def halves(office, second="tester2"):
    """Each of a crew began a trial, filled in the set-up, and took one machine."""
    readings = plucker()
    one = office.trial({path: value for path, value in readings.items() if not path.startswith("m2/")})
    other = office.trial(
        {p: value for p, value in readings.items() if p.startswith(("m2/", "setup/"))}, second
    )
    return one, other


def absorb(survivor, absorbed):
    return survivor.post("merge", absorb=absorbed.id, reason="同一次试验")


def test_two_halves_make_one_trial_in_which_each_reading_keeps_its_author(office):
    one, other = halves(office)
    digest, content = photo()
    other.write({"m2/photo/sample/a": digest, INTACT: "79.0"}, "tester2")
    ok(office.people["tester2"].put(f"{other.url}/photos/{digest}", content=content))
    count = {scope: sum(path.startswith(scope) for path in plucker()) for scope in ("m2/", "setup/")}
    preview = ok(one.get(f"merge/{other.id}"))
    assert preview == {"added": count["m2/"] + 1, "same": count["setup/"], "conflicts": [INTACT]}
    before = [*one.page()["ops"], *other.page()["ops"]]

    ok(absorb(one, other))
    page = one.page()
    kept = ("id", "path", "value", "author", "device", "at")
    assert [[op[key] for key in kept] for op in page["ops"]] == [[op[key] for key in kept] for op in before]
    assert (page["members"], page["missing_photos"]) == (["tester1", "tester2"], [])
    assert (office.listed(), office.listed(state="merged")) == ([one.id], [other.id])
    assert other.on_phone()["board"]["merged_into"] == one.id and not other.on_phone()["open"]
    assert (one.actions(), other.actions()) == ([("lead1", "absorbed")], [("lead1", "merged")])

    one.sent[INTACT] += other.sent[INTACT]
    ok(one.settle({INTACT: "80.0"}))
    assert one.evaluation()["verdict"] == "pass"


def test_what_a_phone_sends_to_an_absorbed_trial_reaches_the_last_survivor(office):
    first, second, third = (office.trial({"setup/model": "SYN"}) for _ in range(3))
    first.write({INTACT: "80.0"}, "tester2")
    ok(absorb(second, first))
    ok(absorb(third, second))
    first.correct(INTACT, "81.0", "tester2")
    first.write({"site/place": "迟到的地点"}, "tester2")
    assert office.listed(search="迟到的地点") == [third.id]
    page = third.page()
    assert (page["readings"][INTACT], page["evaluation"]["conflicts"]) == ("81.0", [])


def test_an_op_for_an_absorbed_trial_stops_a_signature_on_its_survivor(office):
    one, other = halves(office)
    ok(absorb(one, other))
    seen = one.review().page()["version"]
    other.write({"m2/note/sample/a": "补记"}, "tester2")
    assert refusal(one.post("approve", version=seen)) == (409, "changed_since")


def test_a_lead_who_took_readings_in_either_trial_cannot_sign(office):
    one, other = halves(office, second="lead1")
    ok(absorb(one, other))
    one.submit()
    assert refusal(one.sign("review")) == (403, "own_readings")


def test_two_different_ops_with_one_id_are_both_kept(office):
    one, other, twin = office.trial({}), office.trial({}), op(INTACT, "80.0")
    one.sync([twin])
    other.sync([twin | {"value": "70.0"}])
    ok(absorb(one, other))
    assert one.evaluation()["conflicts"] == [INTACT]


def test_trials_that_cannot_be_merged_are_left_as_they_are(office):
    one, cancelled = office.trial({}), office.trial({})
    ok(cancelled.post("cancel", reason="练习"))
    for other in (one, cancelled, office.trial({}, standard="jbt10266")):
        assert refusal(absorb(one, other)) == (409, "cannot_merge")
    assert one.actions() == []
