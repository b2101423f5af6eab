import json
from decimal import Decimal
from itertools import permutations, product
from pathlib import Path
from uuid import UUID, uuid4

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from tianjian.sync import chain, log, trials
from tianjian.sync.merge import meaning, merge
from tianjian.sync.ops import Op, Origin

VECTORS = json.loads(Path(__file__).with_name("merge_vectors.json").read_text(encoding="utf-8"))
SEEDED = settings(derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


def outcome(ops):
    merged = merge(ops)
    return merged.readings, merged.conflicts, sorted(op.id for live in merged.live.values() for op in live)


@pytest.mark.parametrize("vector", VECTORS, ids=lambda vector: vector["name"])
def test_vector_in_every_order(vector):
    for order in permutations(Op(**op, at="") for op in vector["ops"]):
        assert outcome(order + order[:1]) == (vector["readings"], vector["conflicts"], vector["live"])


@st.composite
def histories(draw):
    """Some ops, with rings and gaps, and the same ops shuffled, repeated and cut into batches."""
    ids = [str(UUID(int=n)) for n in range(draw(st.integers(1, 10)) + 1)]
    values = st.sampled_from(["1", "1.0", "1.00", "01", "2", "", None])
    ops = []
    for id in ids[1:]:
        replaces = draw(st.sets(st.sampled_from(ids), max_size=3)) - {id}
        ops.append(Op(id, draw(st.sampled_from("pq")), draw(values), tuple(sorted(replaces)), "2026-05-01"))
    arrivals = draw(st.permutations(ops + draw(st.lists(st.sampled_from(ops), max_size=5))))
    size = draw(st.integers(1, len(arrivals)))
    return ops, [arrivals[start : start + size] for start in range(0, len(arrivals), size)]


@settings(SEEDED, max_examples=60)
@given(history=histories())
def test_order_repetition_and_batching_change_nothing(store, history):
    ops, batches = history
    with store.write() as conn:
        trial = trials.ensure(conn, str(uuid4()), "any", "tester1").id
        for batch in batches:
            assert log.append(conn, trial, batch, Origin("tester1")).accepted == [op.id for op in batch]
        stored = log.read(conn, trial)
        assert not list(chain.check(conn))
        conn.rollback()
    assert len(stored) == len(ops)
    assert outcome(stored) == outcome(ops)


@settings(SEEDED, max_examples=100)
@given(histories())
def test_an_op_that_replaces_all_live_ones_settles_any_path(history):
    ops, _ = history
    for path, live in merge(ops).live.items():
        assert live
        settled = merge([*ops, Op("new", path, "9", tuple(op.id for op in live), "")])
        assert settled.readings[path] == "9"


def test_plain_decimals_mean_the_same_exactly_when_they_are_equal():
    parts = product(("", "-"), ("0", "1", "10", "100"), ("", ".0", ".00", ".1", ".10", ".01", ".010"))
    for a, b in product(map("".join, parts), repeat=2):
        assert (meaning(a) == meaning(b)) == (Decimal(a) == Decimal(b))
