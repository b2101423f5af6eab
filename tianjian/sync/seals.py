"""Seals let any device hand back a colleague's op that a restore lost, and no device forge one.

The server seals every op that it sends. The seal holds the op's origin, and a keyed digest of the trial,
the op and that origin. The key is as old as the store, so a restored store still knows its own seals.
"""

import hmac
import json
from functools import lru_cache
from hashlib import blake2b

from sqlalchemy import Connection, select

from tianjian.sync import chain
from tianjian.sync.ops import UNSTORABLE, LoggedOp, Op, Origin, echo
from tianjian.sync.tables import SEAL_KEY

_DIGITS = 20
_KEY = select(SEAL_KEY.c.key)


class Sealer:
    def __init__(self, conn: Connection, trial_id: str) -> None:
        key = conn.execute(_KEY).scalar_one()
        self._keyed = blake2b(trial_id.encode(), key=key, digest_size=_DIGITS // 2)

    def seal(self, op: LoggedOp) -> str:
        return self._seal(op, op.author, _route(op.device, op.source, op.imported_by))

    def origin(self, op: Op, author: object, seal: object, sender: Origin) -> Origin:
        """The origin that the seal vouches for. Without that, the op is the sender's, and names the claim."""
        if isinstance(author, str) and isinstance(seal, str) and seal.isascii():
            route = seal[_DIGITS:]
            if not UNSTORABLE.search(author) and hmac.compare_digest(seal, self._seal(op, author, route)):
                return Origin(author, *json.loads(route))
        return sender if author == sender.author else sender._replace(source=f"relay:{echo(author)}")

    def _seal(self, op: Op | LoggedOp, author: str, route: str) -> str:
        digest = self._keyed.copy()
        fields = (op.id, op.path, op.value, " ".join(op.replaces), op.at, op.reason, author, route)
        digest.update(chain.encode(fields))
        return digest.hexdigest() + route


@lru_cache(maxsize=256)
def _route(device: str | None, source: str, imported_by: str | None) -> str:
    return json.dumps([device, source, imported_by], separators=(",", ":"))
