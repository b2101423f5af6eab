"""A synthetic lab on a real server, worked through its HTTP API as the app does."""

import io
from hashlib import sha256
from uuid import uuid4

import pytest
from PIL import Image

from tests.api.reports.cases import TEA, example
from tests.api.reports.pages import Pdf
from tests.support.server import Server
from tests.support.stores import op

PROFILE = {
    "name": "示例农业机械检验站（合成）",
    "address": "示例省示例市示例路 1 号",
    "contact": "lab@example.org",
    "time_zone": "Asia/Shanghai",
    "report_prefix": "TJ",
    "self_review": False,
    "alternatives": [],
    "report_pattern": "{prefix}-{year}-{serial:04}",
    "first_serial": 1,
    "first_serial_year": 0,
    "mark_on": {},
    "mark_on_drafts": False,
    "approvers": {},
    "distinct_signers": False,
    "uncertainties": {},
    "field_findings": True,
}
STAFF = {
    "admin1": ("admin", "管理员甲"),
    "lead1": ("lead", "审核人甲"),
    "lead2": ("lead", "批准人乙"),
    "tester1": ("tester", "试验员甲"),
    "tester2": ("tester", "试验员乙"),
}
#: The examples are tested on 2026-05-06.
VALID = {"start": "2026-01-10", "end": "2027-01-09", "certificate": "SYN-2026-17"}
LAPSED = {"start": "2025-05-06", "end": "2026-05-05", "certificate": "SYN-2025-03"}


def ok(response):
    assert response.is_success, response.text
    is_json = response.content and response.headers["content-type"] == "application/json"
    return response.json() if is_json else response.content


def refusal(response):
    """Its status and its code."""
    return response.status_code, response.json()["code"]


def picture(colour, size=(240, 120), format="PNG"):
    content = io.BytesIO()
    Image.new("RGB", size, colour).save(content, format)
    return content.getvalue()


class Office:
    def __init__(self, server):
        self.server = server
        for name, (role, display_name) in STAFF.items():
            server.add_user(name, role, display_name)
        clients = [server.client(name, role) for name, (role, _) in STAFF.items()]
        self.admin, self.lead, self.approver, self.tester, self.colleague = clients
        self.public = server.client()
        self.reset()

    def reset(self):
        self.set(**PROFILE)
        for what in ("emblems/logo", "emblems/mark", "emblems/seal", "certificate"):
            ok(self.admin.delete(f"/api/v1/lab/{what}"))

    def set(self, **members):
        return ok(self.admin.patch("/api/v1/lab", json=members))["profile"]

    def instrument(self, *calibrations, **members):
        entry = {"name": "声级计", "number": f"YQ-{uuid4().hex[:6]}", "calibrations": calibrations} | members
        return ok(self.lead.post("/api/v1/instruments", json=entry))

    def edit(self, instrument, **members):
        return self.lead.put(f"/api/v1/instruments/{instrument['id']}", json=instrument | members)

    def trial(self, standard=TEA, readings=None):
        trial = Trial(self, standard)
        trial.write(example(standard) if readings is None else readings)
        return trial


class Trial:
    def __init__(self, office, standard):
        self.office, self.standard, self.id = office, standard, str(uuid4())
        self.url = f"/api/v1/trials/{self.id}"
        self._latest = {}

    def write(self, readings, reason=None, *, by=None, unseen=False):
        """Corrects what was there, or with `unseen` conflicts with it."""
        ops = [op(p, v, () if unseen else self._latest.get(p, ()), reason) for p, v in readings.items()]
        self._latest |= {each["path"]: [each["id"]] for each in ops}
        for start in range(0, len(ops), 1000):
            sent = {
                "id": self.id,
                "standard": self.standard,
                "cursor": None,
                "ops": ops[start : start + 1000],
            }
            [reply] = ok((by or self.office.tester).post("/api/v1/sync", json={"trials": [sent]}))["trials"]
            assert not reply["rejected"]

    def use(self, instrument, *tables):
        """A table is named with its scope, as "m1/noise"."""
        paths = (f"{table.replace('/', '/instrument/')}/{instrument['id']}" for table in tables)
        self.write(dict.fromkeys(paths, instrument["name"]))

    def photo(self, path, content):
        digest = sha256(content).hexdigest()
        self.write({path: digest})
        ok(self.office.tester.put(f"{self.url}/photos/{digest}", content=content))

    def get(self, what, **params):
        return ok(self.office.lead.get(f"{self.url}/{what}", params=params))

    def pdf(self, kind="report", **params):
        return Pdf(self.get(f"{kind}.pdf", **params))

    def accept(self, problem, reason):
        ok(self.office.lead.post(f"{self.url}/deviations", json={"problem": problem["id"], "reason": reason}))

    def sign(self, step, by):
        return by.post(f"{self.url}/{step}", json={"version": self.get("desk")["version"]})

    def review(self):
        ok(self.office.tester.post(f"{self.url}/submit"))
        ok(self.sign("review", self.office.lead))

    def issue(self):
        self.review()
        ok(self.sign("approve", self.office.approver))
        return self.get("reports")[-1]

    def amend(self, readings, reason):
        ok(self.office.lead.post(f"{self.url}/open-amendment", json={"reason": reason}))
        self.write(readings, "誊写有误")
        return self.issue()


@pytest.fixture(scope="session")
def running_office(request, tmp_path_factory, shared_database):
    """Beside the shared server, whose settings no test may change, and on the same kind of database."""
    database = shared_database and request.getfixturevalue("postgres").create()
    with Server(tmp_path_factory.mktemp("office") / "data", database=database) as server:
        yield Office(server)


@pytest.fixture
def office(running_office):
    running_office.reset()
    return running_office
