"""Readings and conflicts as a pure function of a set of ops: order, repetition and clocks change nothing.

pwa/src/store/merge.ts is its twin, and both pass tests/sync/merge_vectors.json.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Protocol, TypeVar

# No leading zeros, so that the serial number "007" is not "7".
_PLAIN_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")


class Mergeable(Protocol):
    @property
    def id(self) -> str: ...
    @property
    def path(self) -> str: ...
    @property
    def value(self) -> str | None: ...
    @property
    def replaces(self) -> Sequence[str]: ...


O = TypeVar("O", bound=Mergeable)  # noqa: E741


@dataclass(frozen=True)
class Merged(Generic[O]):
    #: The paths that hold one value: none that is cleared or in conflict.
    readings: dict[str, str]
    #: Sorted.
    conflicts: list[str]
    #: For every path that has an op, those that nothing replaces, in the order given.
    live: dict[str, list[O]]


def merge(ops: Iterable[O]) -> Merged[O]:
    histories: dict[str, dict[str, O]] = {}
    for op in ops:
        histories.setdefault(op.path, {})[op.id] = op
    merged = Merged[O]({}, [], {})
    for path, history in histories.items():
        live = merged.live[path] = _live(history)
        if len(live) == 1:
            value = live[0].value
        elif len({meaning(op.value) for op in live}) == 1:
            # Among equal numbers, the one written with the most digits.
            value = max((op.value for op in live), key=lambda text: (len(text or ""), text or ""))
        else:
            merged.conflicts.append(path)
            continue
        if value is not None:
            merged.readings[path] = value
    merged.conflicts.sort()
    return merged


def meaning(value: str | None) -> str | None:
    """Equal for two values that are no conflict, such as "12.4" and "12.40"."""
    if value is None or not _PLAIN_DECIMAL.fullmatch(value):
        return value
    bare = value.rstrip("0").rstrip(".") if "." in value else value
    return "0" if bare == "-0" else bare


def _live(history: dict[str, O]) -> list[O]:
    """An op is gone only if a line of replacements leads to it from an op that nothing replaces.

    So ops that replace each other in a ring all stay, as a conflict, and a path never loses every op.
    """
    if len(history) == 1:
        return list(history.values())
    replaced = {id for op in history.values() for id in op.replaces}
    reached = [op for op in history.values() if op.id not in replaced]
    gone = set[str]()
    while reached:
        for id in reached.pop().replaces:
            if id in history and id not in gone:
                gone.add(id)
                reached.append(history[id])
    return [op for op in history.values() if op.id not in gone]
