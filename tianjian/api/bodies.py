"""Request bodies, never larger than a stated limit, before or after decompression."""

import zlib
from typing import Any

from fastapi import Depends, Request
from starlette.datastructures import Headers
from starlette.types import Message, Receive, Scope

from tianjian.errors import TooLarge, Unreadable
from tianjian.text import t

MB = 1024 * 1024
DEFAULT_LIMIT = MB
_LIMIT = "tianjian.body_limit"


def _too_large(limit: int) -> TooLarge:
    size = f"{limit / MB:g} MB"
    return TooLarge(
        "body_too_large", t(f"发送的内容超过 {size} 的上限", f"The body is over the limit of {size}")
    )


def limited(scope: Scope, receive: Receive) -> Receive:
    """Refuses a body that is, or says it will be, over the default limit or the one that its route set."""
    declared = Headers(scope=scope).get("content-length", "")
    promised, received = int(declared) if declared.isdecimal() else 0, 0
    # A list, so that the limit is shared with any copy of the scope.
    limit = scope[_LIMIT] = [DEFAULT_LIMIT]

    async def receive_within_limit() -> Message:
        nonlocal received
        if promised > limit[0]:
            raise _too_large(limit[0])
        message = await receive()
        received += len(message.get("body", b""))
        if received > limit[0]:
            raise _too_large(limit[0])
        return message

    return receive_within_limit


def allow_body(request: Request, limit: int) -> None:
    """Sets this request's limit, for a route that reads `request.stream()` itself."""
    request.scope[_LIMIT][0] = limit


def _gunzip(packed: bytes, limit: int) -> bytes:
    unpacker = zlib.decompressobj(wbits=zlib.MAX_WBITS | 16)
    damaged = Unreadable("bad_gzip", t("压缩的内容已损坏或不完整", "The gzip body is damaged or incomplete"))
    try:
        body = unpacker.decompress(packed, limit + 1)
    except zlib.error:
        raise damaged from None
    if len(body) > limit:
        raise _too_large(limit)
    if not unpacker.eof or unpacker.unused_data:
        raise damaged
    return body


async def read_body(request: Request, limit: int) -> bytes:
    allow_body(request, limit)
    encoding = request.headers.get("content-encoding", "identity").strip().lower()
    if encoding not in ("identity", "gzip"):
        raise Unreadable("bad_encoding", t("只接受 gzip 压缩", "The only Content-Encoding taken is gzip"))
    body = await request.body()
    return _gunzip(body, limit) if encoding == "gzip" else body


def body_up_to(limit: int) -> Any:
    """`body: Annotated[bytes, body_up_to(8 * MB)]`. After the role, so that no stranger's is read."""

    async def body(request: Request) -> bytes:
        return await read_body(request, limit)

    return Depends(body)
