"""Work that the server repeats in the background as it runs."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tianjian.errors import Refusal

log = logging.getLogger(__name__)


@contextmanager
def repeating(name: str, period_s: float, chore: Callable[[], object]) -> Iterator[None]:
    """Does the chore now and after each period, until the block ends. A failure is logged and retried."""
    over = threading.Event()

    def repeat() -> None:
        while not over.is_set():
            try:
                chore()
            except (Refusal, OSError) as error:
                log.error("%s failed: %s", name, error)
            except Exception:
                log.exception("%s failed", name)
            over.wait(period_s)

    thread = threading.Thread(target=repeat, name=name, daemon=True)
    thread.start()
    try:
        yield
    finally:
        over.set()
        # A long backup is abandoned rather than waited for; the next one clears away what it left.
        thread.join(5)
