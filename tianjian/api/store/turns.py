"""A first-come, first-served lock.

SQLite admits one writer and lets the others poll, so that under load an unlucky one starves until it
fails. Writers of one process queue here instead, and meet SQLite's own lock only across processes.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager


class Turns:
    def __init__(self) -> None:
        self._guard = threading.Lock()
        self._queue: deque[threading.Event] = deque()

    def __len__(self) -> int:
        """How many have the turn or wait for it."""
        return len(self._queue)

    @contextmanager
    def take(self, patience_s: float) -> Iterator[None]:
        """Waits for those who came earlier. Raises TimeoutError when patience runs out."""
        mine = threading.Event()
        with self._guard:
            self._queue.append(mine)
            self._queue[0].set()
        try:
            if not mine.wait(patience_s):
                raise TimeoutError
            yield
        finally:
            with self._guard:
                self._queue.remove(mine)
                if self._queue:
                    self._queue[0].set()
