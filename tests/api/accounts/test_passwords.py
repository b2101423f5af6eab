from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import text

from tianjian.api.accounts import throttle
from tianjian.errors import Throttled


def test_a_testers_password_gives_a_token_for_that_device(office):
    office.person("tester1", password=office.password)
    answer = office.anybody.post(
        "/api/v1/sign-in",
        json={"name": " Ｔester1 ", "password": "a long ｐhrase"},
        headers={"User-Agent": "Mozilla/5.0 (Linux; Android 12)"},
    ).json()
    me = office.client(answer["token"]).get("/api/v1/me").json()
    assert (me["user"]["name"], me["acting_as"], answer["sitting"]) == ("tester1", "tester", None)
    assert me["device"] == answer["device"]
    assert me["device"].startswith("Android-")


def test_wrong_names_and_passwords_all_get_one_answer(office):
    office.person("tester1", password=office.password)
    office.person("tester2")
    tries = [("tester1", "wrong"), ("nobody", office.password), ("tester2", ""), ("a\0b", "\0")]
    answers = {(answer.status_code, answer.text) for answer in (office.sign_in(*each) for each in tries)}
    assert [status for status, _ in answers] == [403]


def test_the_token_that_stays_on_a_leads_device_is_only_a_testers(office, wait):
    office.person("lead1", "lead", office.password)
    answer = office.sign_in("lead1").json()
    on_device, sitting = office.client(answer["token"]), office.client(answer["sitting"]["token"])
    assert on_device.get("/api/v1/users").status_code == 403
    assert sitting.get("/api/v1/users").status_code == 200

    wait(minutes=12 * 60 + 1)
    assert sitting.get("/api/v1/users").status_code == 401
    assert on_device.post("/api/v1/me/sitting", json={"password": "a guess"}).status_code == 403
    again = on_device.post("/api/v1/me/sitting", json={"password": office.password}).json()
    assert office.client(again["token"]).get("/api/v1/users").status_code == 200


def test_whoever_holds_a_tablet_cannot_give_its_lead_a_first_password(office):
    lead = office.person("lead1", "lead")
    change = {"password": "", "new_password": "chosen by another"}
    assert lead.post("/api/v1/me/password", json=change).status_code == 403


def test_a_token_lasts_while_it_is_used_and_lapses_after_400_idle_days(office, wait):
    tester = office.person("tester1")
    for idle, status in ((399, 200), (399, 200), (401, 401)):
        wait(days=idle)
        assert tester.get("/api/v1/me").status_code == status


def test_a_new_password_ends_sittings_and_leaves_phones_syncing(office):
    office.person("lead1", "lead", office.password)
    first = office.sign_in("lead1").json()
    phone = office.client(first["token"])
    short = phone.post("/api/v1/me/password", json={"password": office.password, "new_password": "1234567"})
    assert (short.status_code, short.json()["code"]) == (422, "password_length")
    assert office.works(first["sitting"]["token"])

    changed = phone.post(
        "/api/v1/me/password", json={"password": office.password, "new_password": "新的一句很长的话"}
    )
    assert office.works(changed.json()["token"])
    assert office.works(first["token"])
    assert not office.works(first["sitting"]["token"])
    assert office.sign_in("lead1").status_code == 403
    assert office.sign_in("lead1", "新的一句很长的话").status_code == 200


def test_signing_out_revokes_that_token_alone(office):
    office.person("tester1", password=office.password)
    one, other = (office.sign_in("tester1").json()["token"] for _ in range(2))
    assert office.client(one).delete("/api/v1/me/token").status_code == 204
    assert (office.works(one), office.works(other)) == (False, True)


def test_the_store_holds_no_password_token_or_code(office):
    admin = office.person("admin1", "admin", office.password)
    answer = office.sign_in("admin1").json()
    code = admin.post("/api/v1/users/admin1/enrolment").json()["code"]
    office.sign_in(office.password, "typed in the wrong field")
    with office.store.read() as conn:
        tables = ("users", "tokens", "codes", "throttles")
        stored = repr([conn.execute(text(f"SELECT * FROM {table}")).all() for table in tables])
    assert "$argon2id$" in stored
    for secret in (office.password, answer["token"], answer["sitting"]["token"], code, code.replace("-", "")):
        assert secret not in stored


def test_guessing_stops_for_a_while_and_does_not_lock_the_owner_out(office, wait):
    office.person("admin1", "admin", office.password)
    guesser = "192.168.1.99"
    statuses = [office.sign_in("Admin1", f"guess {n}", guesser).status_code for n in range(9)]
    assert statuses == [403] * 8 + [429]
    refused = office.sign_in("admin1", address=guesser)
    assert (refused.status_code, refused.json()["text"]["zh"]) == (429, "尝试次数过多，请 15 分钟后再试")
    assert office.sign_in("admin1").status_code == 200
    wait(minutes=15)
    assert office.sign_in("admin1", address=guesser).status_code == 200


def test_right_passwords_are_not_counted(office):
    office.person("tester1", password=office.password)
    assert {office.sign_in("tester1").status_code for _ in range(9)} == {200}


def allowed(store, subject, address):
    try:
        throttle.attempt(store, subject, address)
    except Throttled:
        return False
    return True


@pytest.mark.parametrize(
    ("guess", "limit"),
    [(lambda n: (f"name{n}", "one address"), 50), (lambda n: ("one name", f"address{n}"), 100)],
    ids=["many names", "many addresses"],
)
def test_spreading_guesses_out_has_a_limit_too(store, guess, limit):
    assert [allowed(store, *guess(n)) for n in range(limit + 1)] == [True] * limit + [False]


def test_guesses_sent_at_once_gain_nothing(store):
    with ThreadPoolExecutor(8) as pool:
        assert sum(pool.map(lambda _: allowed(store, "name", "address"), range(24))) == 8
