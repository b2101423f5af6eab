import threading
import time

import pytest

from tianjian.api.store.turns import Turns


def test_turns_are_given_in_the_order_of_arrival():
    turns, order = Turns(), []

    def write(number):
        with turns.take(60):
            order.append(number)

    writers = [threading.Thread(target=write, args=(number,)) for number in range(20)]
    with turns.take(60):
        for waiting, writer in enumerate(writers, 1):
            writer.start()
            while len(turns) <= waiting:
                time.sleep(0.001)
        assert order == []
    for writer in writers:
        writer.join()
    assert order == list(range(20))


def test_one_who_gives_up_or_fails_holds_nobody_back():
    turns = Turns()
    with pytest.raises(ZeroDivisionError), turns.take(60):
        with pytest.raises(TimeoutError), turns.take(0.01):
            pass
        raise ZeroDivisionError
    with turns.take(0):
        assert len(turns) == 1
