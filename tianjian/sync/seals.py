"""Seals let any device hand back a colleague's op that a restore lost, and no device forge one.

The server seals every op that it sends. The seal holds the op's origin, and a keyed digest of the trial,
the op and that origin. The key is as old as the store, so a restored store still knows its own seals.

An op that a phone had from another phone comes with a `~` before its seal, or before its author's signature.
"""

import hmac
import json
from collections.abc import Iterable
from functools import lru_cache
from hashlib import blake2b

from sqlalchemy import Connection, select

from tianjian.sync import chain
from tianjian.sync.copies import RELAY
from tianjian.sync.ops import UNSTORABLE, LoggedOp, Op, Origin, echo
from tianjian.sync.proofs import Checker, Signer
from tianjian.sync.tables import SEAL_KEY

SECOND_HAND = "~"
#: The source of an op that a colleague brought under its author's signature.
EXCHANGE = "exchange"

_DIGITS = 20
_KEY = select(SEAL_KEY.c.key)


class Sealer:
    def __init__(self, conn: Connection, trial_id: str, signers: Iterable[Signer] = ()) -> None:
        key = conn.execute(_KEY).scalar_one()
        self._keyed = blake2b(trial_id.encode(), key=key, digest_size=_DIGITS // 2)
        self._checker = Checker(trial_id, signers)

    def seal(self, op: LoggedOp) -> str:
        # A phone shows a relayed op under the name that it claims, so the seal must say who brought it.
        carrier = [op.author] if op.source.startswith(RELAY) else []
        return self._seal(op, op.author, _route(op.device, op.source, op.imported_by, *carrier))

    def origin(self, op: Op, author: object, seal: object, sender: Origin) -> Origin:
        """The origin that the seal vouches for. Without that, the op is the sender's, and names the claim."""
        if (
            isinstance(author, str)
            and isinstance(seal, str)
            and seal.isascii()
            and not UNSTORABLE.search(author)
        ):
            bare = seal.removeprefix(SECOND_HAND)
            if signer := self._checker.signer(op, author, bare):
                return Origin(author, signer.device, EXCHANGE, sender.author)
            if origin := self._unseal(op, author, bare):
                return origin
        # Else a phone could have a made-up op stored as a colleague's own, by handing it to that colleague.
        own = author == sender.author and not is_second_hand(seal)
        return sender if own else sender._replace(source=RELAY + echo(author))

    def _unseal(self, op: Op, author: str, seal: str) -> Origin | None:
        route = seal[_DIGITS:]
        try:
            device, source, imported_by, *carrier = json.loads(route)
            origin = Origin(carrier[0] if carrier else author, device, source, imported_by)
            return origin if hmac.compare_digest(seal, self._seal(op, origin.author, route)) else None
        except (ValueError, TypeError, RecursionError):
            return None

    def _seal(self, op: Op | LoggedOp, author: str, route: str) -> str:
        digest = self._keyed.copy()
        fields = (op.id, op.path, op.value, " ".join(op.replaces), op.at, op.reason, author, route)
        digest.update(chain.encode(fields))
        return digest.hexdigest() + route


def is_second_hand(seal: object) -> bool:
    return isinstance(seal, str) and seal.startswith(SECOND_HAND)


def lab_id(conn: Connection) -> str:
    """The same at every address of a store and after every restore. By it phones know another lab's codes."""
    return blake2b(b"lab", key=conn.execute(_KEY).scalar_one(), digest_size=4).hexdigest()


@lru_cache(maxsize=256)
def _route(*parts: str | None) -> str:
    return json.dumps(parts, separators=(",", ":"))
