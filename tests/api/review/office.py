"""A lab on a store of its own, and its trials as testers and leads reach them over HTTP."""

from uuid import uuid4

from tests.support.in_process import client_of
from tests.support.stores import op
from tianjian.api.accounts import tokens, users
from tianjian.standards import standard

ROLES = {"tester1": "tester", "tester2": "tester", "lead1": "lead", "lead2": "lead", "admin": "admin"}

#: 100 g of leaf in every sample, of which 80 g are whole: 80 % against the limit of 78 % (A2).
INTACT = "m1/sample/1/1/intact_g"
TOTAL = "m1/sample/1/1/total_g"


def plucker():
    """A tea plucker that passes, with round numbers in the first machine's samples."""
    readings = standard("jbt6281").example()
    for path in readings:
        if path.startswith("m1/sample/"):
            readings[path] = {"total_g": "100.0", "intact_g": "80.0", "coarse_g": "4.0"}[path.split("/")[-1]]
    return readings


def ok(response):
    assert response.is_success, response.text
    return response.json() if response.content else None


def refusal(response):
    return response.status_code, response.json()["code"]


class Office:
    def __init__(self, app, store):
        self.store, self.people = store, {}
        with store.write() as conn:
            for name, role in ROLES.items():
                users.create_user(conn, name, role, name.title())
                self.people[name] = client_of(app, tokens.issue_token(conn, name, role, f"phone-{name}"))
        self.set_lab(name="示例检验站")

    def set_lab(self, **settings):
        ok(self.people["admin"].patch("/api/v1/lab", json=settings))

    def trial(self, readings=None, by="tester1", standard="jbt6281"):
        trial = Trial(self.people, standard)
        trial.write(plucker() if readings is None else readings, by)
        return trial

    def inbox(self, **wanted):
        """Once every trial has been judged."""
        for _ in range(20):
            found = ok(self.people["lead1"].get("/api/v1/trials", params=wanted))
            if not found["pending"]:
                return found
        raise AssertionError("the inbox never caught up")

    def listed(self, **wanted):
        return [row["id"] for row in self.inbox(**wanted)["trials"]]


class Trial:
    def __init__(self, people, standard):
        self._people, self._standard = people, standard
        self.id = str(uuid4())
        self.url = f"/api/v1/trials/{self.id}"
        #: The ids of the ops sent for each path, and not corrected since.
        self.sent = {}

    def sync(self, ops=(), by="tester1"):
        body = {"trials": [{"id": self.id, "standard": self._standard, "cursor": None, "ops": list(ops)}]}
        [reply] = ok(self._people[by].post("/api/v1/sync", json=body))["trials"]
        assert reply["accepted"] == [each["id"] for each in ops]
        return reply

    def write(self, readings, by="tester1"):
        """As someone who has seen nothing in those cells."""
        ops = [op(path, value) for path, value in readings.items()]
        for each in ops:
            self.sent.setdefault(each["path"], []).append(each["id"])
        self.sync(ops, by)

    def correct(self, path, value, by="tester1"):
        correction = op(path, value, self.sent[path], "录入错误")
        self.sent[path] = [correction["id"]]
        self.sync([correction], by)

    def on_phone(self):
        return self.sync()["state"]

    def get(self, part, by="lead1"):
        return self._people[by].get(f"{self.url}/{part}")

    def page(self, by="lead1"):
        return ok(self.get("desk", by))

    def evaluation(self):
        return ok(self.get("evaluation"))

    def post(self, step, by="lead1", **body):
        return self._people[by].post(f"{self.url}/{step}", json=body)

    def submit(self):
        return ok(self.post("submit", "tester1"))

    def sign(self, step, by="lead1"):
        """From a page that has just been loaded."""
        return self.post(step, by, version=self.page(by)["version"])

    def settle(self, values, by="lead1", reason="已核实"):
        cells = [
            {"path": path, "value": value, "replaces": self.sent[path]} for path, value in values.items()
        ]
        return self.post("settle", by, cells=cells, reason=reason)

    def review(self):
        self.submit()
        ok(self.sign("review"))
        return self

    def approve(self):
        ok(self.review().sign("approve", "lead2"))
        return self

    def actions(self):
        return [(entry["actor"], entry["action"]) for entry in self.page()["trail"]]


def chosen(*items, **more):
    """The plucker's first machine, delivered for a commissioned test of these items."""
    first = {path: value for path, value in plucker().items() if not path.startswith(("m2/", "life/"))}
    terms = {"setup/inspection": "commissioned", "setup/machines": "1", "setup/drawn": "no"}
    return first | terms | {f"setup/item/{id}": "yes" for id in items} | more


def without(readings, *starts):
    return {path: value for path, value in readings.items() if not path.startswith(starts)}
