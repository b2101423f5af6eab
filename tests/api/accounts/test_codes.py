from concurrent.futures import ThreadPoolExecutor

from tianjian.api.accounts import first_admin_link

FIRST = {"name": "admin1", "display_name": "管理员甲", "password": "a long phrase"}


def use(office, purpose, code, **more):
    return office.anybody.post(f"/api/v1/codes/{purpose}", json={"code": code, **more})


def setup_code(office):
    base, code = first_admin_link(office.store, "https://lab.local").split("/#/code/")
    assert base == "https://lab.local"
    return code


def test_the_first_admins_link_works_once_and_outlives_a_slip(office):
    earlier, code = setup_code(office), setup_code(office)
    assert use(office, "setup", code, **FIRST | {"password": "short"}).status_code == 422
    assert office.anybody.get("/api/v1/sign-in").json()["needs_admin"]
    made = use(office, "setup", code, **FIRST).json()
    assert not office.anybody.get("/api/v1/sign-in").json()["needs_admin"]
    assert office.client(made["sitting"]["token"]).get("/api/v1/me").json()["acting_as"] == "admin"
    for spent in (code, earlier):
        assert use(office, "setup", spent, **FIRST | {"name": "admin2"}).status_code == 404
    assert first_admin_link(office.store, "https://lab.local") is None


def test_the_first_admins_link_dies_when_an_admin_is_made_another_way(office):
    code = setup_code(office)
    office.person("admin2", "admin", office.password)
    assert use(office, "setup", code, **FIRST).status_code == 404


def test_an_enrolment_code_is_read_as_people_type_it_and_works_once(office):
    lead = office.person("lead1", "lead")
    office.person("tester1")
    invitation = lead.post("/api/v1/users/tester1/enrolment").json()
    code = invitation["code"]
    assert invitation["url"].endswith(f"/#/code/{code}")
    for _ in range(10):  # Looking neither spends it nor counts as a guess.
        assert use(office, "check", code).json() == {
            "purpose": "enrol",
            "name": "tester1",
            "display_name": "tester1",
        }
    typed = code.lower().replace("-", " ").replace("0", "o").replace("1", "l")
    full_width = "".join(chr(ord(letter) + 0xFEE0) if letter != " " else "\u3000" for letter in typed)
    assert use(office, "enrol", full_width).json()["user"]["name"] == "tester1"
    assert use(office, "enrol", code).json()["code"] == "bad_code"


def test_of_devices_that_race_for_a_code_one_wins(office):
    code = office.person("lead1", "lead").post("/api/v1/users/lead1/enrolment").json()["code"]
    with ThreadPoolExecutor(4) as pool:
        statuses = pool.map(lambda _: use(office, "enrol", code).status_code, range(4))
    assert sorted(statuses) == [200, 404, 404, 404]


def test_an_enrolment_code_lasts_30_minutes_and_gives_no_more_than_a_testers_rights(office, wait):
    admin = office.person("admin1", "admin")
    early, late = (admin.post("/api/v1/users/admin1/enrolment").json()["code"] for _ in range(2))
    assert use(office, "password", early, password="chosen by another").status_code == 404
    wait(minutes=29)
    enrolled = use(office, "enrol", early).json()
    assert enrolled["sitting"] is None
    assert office.client(enrolled["token"]).get("/api/v1/me").json()["acting_as"] == "tester"
    wait(minutes=2)
    assert use(office, "enrol", late).status_code == 404


def test_codes_cannot_be_guessed_at_speed(office):
    code = office.person("tester1").post("/api/v1/me/enrolment").json()["code"]
    for n in range(8):
        assert use(office, "check", code).status_code == 200  # A right one does not start the count again.
        assert use(office, "enrol", f"ZZZZ-ZZZ{n}").status_code == 404
    assert use(office, "enrol", code).status_code == 429


def test_a_browser_that_was_handed_a_sign_in_is_revoked_with_the_device(office):
    lead, safari = office.person("lead1", "lead"), office.person("tester1")
    device = safari.get("/api/v1/me").json()["device"]
    used, unused = (safari.post("/api/v1/me/enrolment").json()["code"] for _ in range(2))
    home_screen = use(office, "enrol", used, device="Other-000000").json()
    assert home_screen["device"] == device
    lead.delete(f"/api/v1/devices/{device}")
    assert not office.works(home_screen["token"])
    assert use(office, "enrol", unused).status_code == 404


def test_a_password_link_lets_its_person_back_in(office):
    admin = office.person("admin1", "admin")
    office.person("lead1", "lead", office.password)
    old_sitting = office.sign_in("lead1").json()["sitting"]["token"]
    for _ in range(9):
        office.sign_in("lead1", "forgotten")
    withdrawn, code = (admin.post("/api/v1/users/lead1/password-reset").json()["code"] for _ in range(2))
    assert use(office, "password", withdrawn, password="another phrase").status_code == 404
    assert use(office, "password", code, password="another phrase").json()["sitting"]["role"] == "lead"
    assert not office.works(old_sitting)
    assert office.sign_in("lead1", "another phrase").status_code == 200
