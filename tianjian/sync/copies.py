"""Which of two copies of an op counts, now that an op's id is known to phones other than its author's.

The app makes an id from the op's author and content, so an altered copy does not fit its id. The log keeps
every copy that outranked the one before it, and the last one counts. pwa/src/database/ids.ts makes the ids.
"""

from collections.abc import Iterable
from hashlib import sha256
from typing import NamedTuple

from tianjian.sync import chain
from tianjian.sync.ops import LoggedOp, Op, Origin

#: The source of an op whose author is not proved begins so, and goes on with the name that it claims.
RELAY = "relay:"


def claimed(origin: Origin | LoggedOp) -> str:
    """Who is said to have written the op, whether or not that is proved."""
    return origin.source.removeprefix(RELAY) if origin.source.startswith(RELAY) else origin.author


def written(first: str, op: Op, author: str) -> bytes:
    """All that an author vouches for in an op, after its id or a part of that."""
    return chain.encode((first, op.path, op.value, " ".join(op.replaces), op.at, op.reason, author))


def fitting_id(op: Op, author: str) -> str:
    """A version 8 UUID: the op's own first eight digits, which are random, and then a digest."""
    salt = op.id[:8]
    digest = sha256(written(salt, op, author)).hexdigest()
    return f"{salt}-{digest[:4]}-8{digest[4:7]}-8{digest[7:10]}-{digest[10:22]}"


def outranks(op: Op, origin: Origin, held: Op, held_origin: Origin) -> bool:
    """A copy that fits its id beats one that does not. Then a proved author beats a claimed one."""
    return (op, origin) != (held, held_origin) and _rank(op, origin) > _rank(held, held_origin)


def _rank(op: Op, origin: Origin) -> tuple[bool, bool]:
    return op.id == fitting_id(op, claimed(origin)), not origin.source.startswith(RELAY)


def repeats(op: Op, origin: Origin, held: Op, held_origin: Origin) -> bool:
    """Its time is left out, since clocks decide nothing. But what is only claimed must match in all."""
    if origin.source.startswith(RELAY):
        return op == held and claimed(origin) == claimed(held_origin)
    return _content(op) == _content(held)


def _content(op: Op) -> tuple[object, ...]:
    return op.path, op.value, set(op.replaces), op.reason


class Counted(NamedTuple):
    ops: list[LoggedOp]
    #: Those beyond the position asked for, less any that only proves an earlier op's author.
    later: list[LoggedOp]
    #: Copies that said something else than the op which has taken their place.
    displaced: list[LoggedOp]


def count(log: Iterable[LoggedOp], upto: int | None = None) -> Counted:
    """One op for each id, in the place of its first copy. Proof of an author changes no position."""
    ops, later, displaced = dict[str, LoggedOp](), dict[str, LoggedOp](), []
    for op in log:
        home = later if op.id in later else ops
        earlier = home.get(op.id)
        if earlier and (earlier.op, claimed(earlier)) == (op.op, claimed(op)):
            home[op.id] = op._replace(position=earlier.position, received_at=earlier.received_at)
        elif upto is not None and op.position > upto:
            later[op.id] = op
        else:
            ops[op.id] = op
            displaced += [earlier] if earlier else []
    return Counted(list(ops.values()), list(later.values()), displaced)
