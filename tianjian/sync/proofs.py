"""Checks the signature under which an op went from its author's phone to another, with no server near.

A phone signs the root of a hash tree over the ops that it hands on. Each op keeps the signature and its own
branch, so it can be checked alone, after any number of phones. pwa/src/relay/proofs.ts makes them.
"""

import re
from collections.abc import Iterable
from hashlib import sha256
from typing import NamedTuple

from cryptography.exceptions import InvalidSignature
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PublicKey

from tianjian.sync import chain, copies
from tianjian.sync.ops import Op

_NODE = 16
_KEY_START = 4
#: The start of the public key with the signature, the op's place among the leaves, and its branch.
_PROOF = re.compile(r"([0-9a-f]{136})\.([0-9]{1,6})\.((?:[0-9a-f]{32}){0,20})")


class Signer(NamedTuple):
    name: str
    device: str
    #: Ed25519, in hexadecimal.
    key: str


class Checker:
    def __init__(self, trial_id: str, signers: Iterable[Signer]) -> None:
        self._trial_id = trial_id
        self._signers = {(each.name, bytes.fromhex(each.key)[:_KEY_START]): each for each in signers}
        self._checked: dict[tuple[str, str, bytes], Signer | None] = {}

    def signer(self, op: Op, author: str, proof: str) -> Signer | None:
        """None unless a device of that author signed exactly this op, for this trial."""
        if not (parts := _PROOF.fullmatch(proof)):
            return None
        branch = bytes.fromhex(parts[3])
        signed = (
            author,
            parts[1],
            _root(_node(b"\0", copies.written(op.id, op, author)), int(parts[2]), branch),
        )
        if signed not in self._checked:
            self._checked[signed] = self._check(*signed)
        return self._checked[signed]

    def _check(self, author: str, signature: str, root: bytes) -> Signer | None:
        raw = bytes.fromhex(signature)
        if signer := self._signers.get((author, raw[:_KEY_START])):
            message = chain.encode(("tianjian ops 1", self._trial_id, root.hex()))
            try:
                Ed25519PublicKey.from_public_bytes(bytes.fromhex(signer.key)).verify(
                    raw[_KEY_START:], message
                )
            except InvalidSignature:
                return None
        return signer


def _node(*parts: bytes) -> bytes:
    return sha256(b"".join(parts)).digest()[:_NODE]


def _root(node: bytes, place: int, branch: bytes) -> bytes:
    for start in range(0, len(branch), _NODE):
        beside = branch[start : start + _NODE]
        node = _node(b"\1", beside, node) if place & 1 else _node(b"\1", node, beside)
        place >>= 1
    return node
