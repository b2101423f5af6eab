from uuid import uuid4

import pytest

from tianjian.sync import cursors, limits, log, trials
from tianjian.sync.ops import Origin, new_op

NONE_SENT = range(1, 1)


@pytest.fixture
def conn(store):
    with store.write() as conn:
        yield conn


def grown(conn, count, id=None, value="1"):
    id = trials.ensure(conn, id or str(uuid4()), "any", "tester1").id
    log.append(conn, id, [new_op(f"p/{n}", value) for n in range(count)], Origin("tester1"))
    return trials.get(conn, id)


def test_pages_miss_nothing_whatever_was_just_sent(conn):
    trial = grown(conn, 6)
    for first in range(1, 8):
        for stop in range(first, 8):
            for size in (1, 2, 10):
                page = cursors.page(conn, trial, None, range(first, stop), cursors.Allowance(size))
                got = [op.position for op in page.ops]
                assert not set(got) & set(range(first, stop))
                while page.left:
                    page = cursors.page(conn, trial, page.cursor, NONE_SENT, cursors.Allowance(size))
                    assert 0 < len(page.ops) <= size
                    got += [op.position for op in page.ops]
                assert got == sorted(set(got))
                assert {*got, *range(first, stop)} == {1, 2, 3, 4, 5, 6}


@pytest.mark.parametrize("written_since", [0, 3, 9])
def test_a_restore_is_noticed_by_a_cursor_that_has_not_read_as_far_as_the_loss(conn, written_since):
    id = grown(conn, 5).id
    with conn.begin_nested() as lost:
        page = cursors.page(conn, grown(conn, 3, id), None, range(6, 9), cursors.Allowance(2))
        lost.rollback()
    after = cursors.page(conn, grown(conn, written_since, id), page.cursor, NONE_SENT, cursors.Allowance(2))
    assert after.reset
    assert [op.position for op in after.ops] == [1, 2]


def test_a_page_of_long_values_ends_early(conn):
    trial = grown(conn, 1200, value="茶" * limits.VALUE_LENGTH)
    page = cursors.page(conn, trial, None, NONE_SENT, cursors.Allowance(5000))
    assert (len(page.ops), page.left) == (1000, 200)
