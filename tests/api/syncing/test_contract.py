"""The protocol as an outside program knows it: no overview, no seals, no fields but the documented few."""

import json
from datetime import UTC, datetime
from uuid import uuid4

import pytest


class Program:
    """Keeps every op, follows `more`, and offers its own ops again after `reset`."""

    def __init__(self, client, trial):
        self.client, self.trial, self.cursor = client, trial, None
        self.known, self.own, self.unsent, self.resets = {}, [], [], 0

    def set(self, path, value):
        seen = [id for id, op in self.known.items() if op["path"] == path]
        at = datetime.now(UTC).isoformat()
        op = {"id": str(uuid4()), "path": path, "value": value, "replaces": seen, "at": at}
        self.known[op["id"]] = op
        self.own.append(op)
        self.unsent.append(op)

    def sync(self):
        more = True
        while more or self.unsent:
            sent, self.unsent = self.unsent[:1000], self.unsent[1000:]
            trial = {"id": self.trial, "standard": "jbt6281", "cursor": self.cursor, "ops": sent}
            [reply] = self.client.post("/api/v1/sync", json={"trials": [trial]}).json()["trials"]
            assert (reply["id"], reply["rejected"]) == (self.trial, [])
            assert reply["accepted"] == [op["id"] for op in sent]
            self.known |= {op["id"]: op for op in reply["ops"]}
            self.cursor, more = reply["cursor"], reply["more"]
            if reply["reset"]:
                self.unsent, self.resets = list(self.own), self.resets + 1

    def judged(self):
        evaluation = self.client.get(f"/api/v1/trials/{self.trial}/evaluation").json()
        return evaluation["verdict"], evaluation["conflicts"]


@pytest.fixture(scope="session")
def readings(shared_server):
    return json.loads(shared_server.cli("example", "jbt6281").stdout)["readings"]


def test_two_programs_merge_conflict_settle_and_clear(first, second, trial, readings):
    one, other = Program(first, trial), Program(second, trial)
    for n, (path, value) in enumerate(readings.items()):
        (one, other)[n % 2].set(path, value)
    number, check = "m1/noise/right/3/db", "m1/safety/5.1.2"
    for program, zeros, answer in ((one, "", "pass"), (other, "00", "fail")):
        program.set(number, f"{float(readings[number])}{zeros}")
        program.set(check, answer)
    for program in (one, other, one):
        program.sync()
    assert one.known.keys() == other.known.keys()
    assert one.judged() == ("undetermined", [check])

    for value, verdict in (("fail", "fail"), (None, "undetermined"), ("pass", "pass")):
        one.set(check, value)
        one.sync()
        assert other.judged() == (verdict, [])


def test_a_long_log_comes_in_pages(first, second, trial):
    writer, reader = Program(first, trial), Program(second, trial)
    writer.unsent = [
        {"id": str(uuid4()), "path": f"p/{n}", "value": "1", "replaces": [], "at": "2026-05-01T08:00:00Z"}
        for n in range(5001)
    ]
    written = [op["id"] for op in writer.unsent]
    writer.sync()
    reader.sync()
    assert list(reader.known) == written


@pytest.mark.sqlite_only
def test_a_restore_is_answered_with_one_reset(server, trial):
    token = server.cli("token", "tester1", "--role", "tester").stdout.strip()
    one, other = (Program(server.client(token=token), trial) for _ in range(2))
    one.set("a", "1")
    one.sync()
    server.cli("backup", backup := server.data.parent / "backup.sqlite")
    one.set("b", "2")
    one.sync()
    server.stop()
    server.cli("restore", backup)
    server.start()

    for path in "cde":
        other.set(path, "3")
    for program in (other, one, other):
        program.sync()
    assert (one.resets, other.resets) == (1, 0)
    for program in (one, other):
        assert sorted(op["path"] for op in program.known.values()) == [*"abcde"]
