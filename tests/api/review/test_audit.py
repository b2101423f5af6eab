from contextlib import closing

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from tests.api.review.office import ok
from tests.support.stores import add_trial
from tianjian.api.review import audit
from tianjian.api.store import audit_chain, schema
from tianjian.api.store.database import Store
from tianjian.api.store.engines import postgres_engine, sqlite_engine


def faults(conn):
    return [(trial, fault["en"]) for trial, fault in audit_chain.faults(conn)]


def drop_triggers(conn):
    for table in ("audit", "approvals"):
        if conn.dialect.name == "postgresql":
            conn.execute(text(f"DROP TRIGGER {table}_append_only ON {table}"))
        else:
            conn.execute(text(f"DROP TRIGGER {table}_no_update"))
            conn.execute(text(f"DROP TRIGGER {table}_no_delete"))


def test_every_change_to_a_trail_or_to_what_was_frozen_is_found(office):
    trial = office.trial().approve()
    ok(trial.post("open-amendment", reason="复核"))
    with office.store.write() as conn:
        assert faults(conn) == []
        drop_triggers(conn)
        for change, finding in {
            "UPDATE audit SET actor = 'lead2' WHERE step = 2": "audit step 2 (reviewed) was altered",
            "UPDATE audit SET at = '2020' WHERE step = 1": "audit step 1 (submitted) was altered",
            "UPDATE audit SET detail = '{}' WHERE step = 4": "audit step 4 (amendment_opened) was altered",
            "UPDATE audit SET position = 1 WHERE step = 3": "audit step 3 (approved) was altered",
            "UPDATE approvals SET frozen = substr(frozen, 2)": "audit step 3 (approved) was altered",
            "DELETE FROM approvals": "audit step 3 (approved) was altered",
            "DELETE FROM audit WHERE step = 2": "audit step 2 was removed",
            "DELETE FROM audit WHERE step = 4": "audit step 4 was removed",
            "DELETE FROM audit": "audit step 1 was removed",
            "DELETE FROM audit_heads": "the audit trail does not end at its head",
        }.items():
            with conn.begin_nested() as attempt:
                conn.execute(text(change))
                assert faults(conn) == [(trial.id, finding)], change
                attempt.rollback()
        conn.execute(text("DELETE FROM audit WHERE step = 4"))
        audit.record(conn, trial.id, "lead1", "assigned")
        assert faults(conn) == [(trial.id, "audit step 4 (assigned) was altered")]


@pytest.mark.parametrize("kind", ["sqlite", "postgres"])
def test_steps_from_before_the_chain_are_chained_and_stay_append_only(kind, tmp_path, request):
    if kind == "sqlite":
        engine = sqlite_engine(tmp_path / "old.sqlite")
    else:
        engine = postgres_engine(request.getfixturevalue("postgres").create(empty=True))
    with closing(Store(engine)) as store:
        with store.write() as conn:
            schema.migrate(conn, "0004")
        trial = add_trial(store)
        with store.write() as conn:
            for step, action in enumerate(("submitted", "reviewed", "approved"), start=1):
                row = f"'{trial}', {step}, 5, '2026-05-06', 'lead1', '{action}', '{{}}'"
                conn.execute(text(f"INSERT INTO audit VALUES ({row})"))
            conn.execute(text(f"INSERT INTO approvals VALUES ('{trial}', 3, :frozen)"), {"frozen": b"old"})
            schema.migrate(conn)
            audit.record(conn, trial, "lead1", "amendment_opened")
            assert (faults(conn), len(audit.trail(conn, trial))) == ([], 4)
        with pytest.raises(DBAPIError, match="append-only"), store.write() as conn:
            conn.execute(text("UPDATE audit SET actor = 'lead2'"))
        with store.write() as conn:
            drop_triggers(conn)
            conn.execute(text("UPDATE audit SET actor = 'lead2' WHERE step = 1"))
            assert faults(conn) == [(trial, "audit step 1 (submitted) was altered")]
