from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

from tianjian.api.accounts import users
from tianjian.errors import WrongState


def test_names_are_kept_as_text_and_differ_by_more_than_case(office):
    admin = office.person("admin1", "admin")
    name, shown = "试验员 甲?#%", "<b>'; DROP TABLE users"
    assert admin.post("/api/v1/users", json={"name": name, "role": "tester"}).json()["display_name"] == name
    changed = admin.patch(f"/api/v1/users/{quote(name)}", json={"display_name": shown})
    assert (changed.json()["name"], changed.json()["display_name"]) == (name, shown)
    assert admin.post("/api/v1/users", json={"name": "ADMIN1", "role": "lead"}).json()["code"] == "name_taken"
    for bad in ("", "  ", "a/b", "..", "a\0", "a\u202eb", "x" * 65):
        assert admin.post("/api/v1/users", json={"name": bad, "role": "tester"}).json()["code"] == "bad_name"
    half_a_pair = b'{"name": "\\ud800", "role": "tester"}'
    assert (
        admin.post(
            "/api/v1/users", content=half_a_pair, headers={"Content-Type": "application/json"}
        ).status_code
        == 422
    )
    assert [user["name"] for user in admin.get("/api/v1/users").json()] == ["admin1", name]


def test_a_demotion_reaches_existing_tokens_and_a_promotion_does_not(office):
    admin, lead, tester = (office.person(f"{role}1", role) for role in ("admin", "lead", "tester"))
    admin.patch("/api/v1/users/lead1", json={"role": "tester"})
    admin.patch("/api/v1/users/tester1", json={"role": "lead"})
    assert [each.get("/api/v1/users").status_code for each in (lead, tester)] == [403, 403]


def test_a_disabled_person_has_no_way_in_and_old_tokens_stay_dead(office):
    admin, phone = office.person("admin1", "admin"), office.person("tester1", password=office.password)
    code = admin.post("/api/v1/users/tester1/enrolment").json()["code"]
    admin.patch("/api/v1/users/tester1", json={"disabled": True})
    assert phone.get("/api/v1/me").status_code == 401
    assert office.sign_in("tester1").json()["code"] == "disabled"
    assert admin.post("/api/v1/users/tester1/enrolment").json()["code"] == "disabled"
    admin.patch("/api/v1/users/tester1", json={"disabled": False})
    assert phone.get("/api/v1/me").status_code == 401
    assert office.anybody.post("/api/v1/codes/enrol", json={"code": code}).status_code == 404
    assert office.sign_in("tester1").status_code == 200


def test_the_last_admin_who_can_sign_in_stays_one(office):
    admin = office.person("admin1", "admin", office.password)
    office.person("script", "admin")  # With no password, it is no way back in.
    for change in ({"role": "lead"}, {"disabled": True}):
        refused = admin.patch("/api/v1/users/admin1", json=change)
        assert (refused.status_code, refused.json()["code"]) == (409, "last_admin")
    assert admin.patch("/api/v1/users/admin1", json={"role": "admin", "disabled": False}).is_success
    office.person("admin2", "admin", office.password)
    assert admin.patch("/api/v1/users/admin1", json={"role": "lead"}).json()["role"] == "lead"


def test_admins_who_demote_each_other_at_once_leave_one(office):
    names = ["admin1", "admin2", "admin3", "admin4"]
    for name in names:
        office.person(name, "admin", office.password)

    def demote(name):
        try:
            with office.store.write() as conn:
                return users.change_user(conn, name, role="lead").role
        except WrongState:
            return "admin"

    with ThreadPoolExecutor(4) as pool:
        assert sorted(pool.map(demote, names)) == ["admin", "lead", "lead", "lead"]


def test_a_lead_enrols_devices_only_for_testers_and_themselves(office):
    lead = office.person("lead1", "lead")
    for name, role in (("tester1", "tester"), ("lead2", "lead"), ("admin1", "admin")):
        office.person(name, role)
    names = ("tester1", "lead1", "lead2", "admin1", "nobody")
    assert [lead.post(f"/api/v1/users/{name}/enrolment").status_code for name in names] == [
        200,
        200,
        403,
        403,
        404,
    ]


def test_revoking_a_shared_tablet_signs_out_all_on_it_and_nothing_else(office):
    lead = office.person("lead1", "lead", office.password)
    own_phone = office.person("tester1", password=office.password)
    first = office.sign_in("tester1").json()
    tablet = first["device"]
    second = office.sign_in("lead1", device=tablet).json()
    listed = {device["id"]: device["people"] for device in lead.get("/api/v1/devices").json()}
    assert (len(listed), listed[tablet]) == (3, ["lead1", "tester1"])

    assert lead.delete(f"/api/v1/devices/{tablet}").status_code == 204
    assert not any(map(office.works, (first["token"], second["token"], second["sitting"]["token"])))
    assert own_phone.get("/api/v1/me").status_code == 200
    assert lead.delete(f"/api/v1/devices/{tablet}").status_code == 404
