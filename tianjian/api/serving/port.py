"""One port for both HTTPS and the plain welcome page, told apart by a connection's first byte.

An office then has one number to remember and one firewall rule, and an address typed without `https://`
leads to the instructions rather than to an error.
"""

import asyncio
import errno
import logging
import socket
import ssl
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import uvicorn

from tianjian.errors import Refusal
from tianjian.text import t

_TLS_HANDSHAKE = b"\x16"
_FIRST_BYTE_S = 30

log = logging.getLogger(__name__)


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=512)
    except (OSError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise Refusal(
                "port_busy",
                t(
                    f"端口 {port} 已被占用。田检可能已在运行；否则请用 --port 换一个端口。",
                    f"Port {port} is in use. Tianjian may be running already; if not, choose another --port.",
                ),
            ) from None
        raise Refusal(
            "cannot_listen", t(f"无法监听 {host}:{port}", f"Cannot listen on {host}:{port}")
        ) from error
    # asyncio turns Nagle's delay off only for sockets that name their protocol.
    return socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP, listener.detach())


class TwoWayServer(uvicorn.Server):
    """Gives TLS connections to its own app, and plain ones to that of `plain`."""

    def __init__(
        self, config: uvicorn.Config, plain: uvicorn.Config, context: Callable[[], ssl.SSLContext]
    ) -> None:
        super().__init__(config)
        self._plain = plain
        self._context = context
        self._admissions: set[asyncio.Task[None]] = set()

    async def startup(self, sockets: list[socket.socket] | None = None) -> None:
        self._plain.load()
        await super().startup(sockets=[])
        self._doors = [asyncio.create_task(self._accept(listener)) for listener in sockets or ()]

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        tasks = [*self._doors, *self._admissions]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        await super().shutdown(sockets)

    async def _accept(self, listener: socket.socket) -> None:
        listener.setblocking(False)
        while True:
            try:
                connection, _ = await asyncio.get_running_loop().sock_accept(listener)
            except OSError as error:  # Out of file handles, or the peer gave up first.
                log.warning("Could not accept a connection: %s", error)
                await asyncio.sleep(0.1)
                continue
            admission = asyncio.create_task(self._admit(connection))
            self._admissions.add(admission)
            admission.add_done_callback(self._admissions.discard)

    async def _admit(self, connection: socket.socket) -> None:
        try:
            secure = await _first_byte(connection) == _TLS_HANDSHAKE
        except (OSError, asyncio.CancelledError):
            connection.close()
            return
        config = self.config if secure else self._plain
        make: Callable[..., asyncio.Protocol] = config.http_protocol_class
        protocol = partial(make, config=config, server_state=self.server_state, app_state={})
        # Every phone that does not trust the authority yet breaks its handshake off.
        with suppress(OSError):
            await asyncio.get_running_loop().connect_accepted_socket(
                protocol, connection, ssl=self._context() if secure else None
            )


async def _first_byte(connection: socket.socket) -> bytes:
    loop, readable = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(connection, readable.set)
    try:
        await asyncio.wait_for(readable.wait(), _FIRST_BYTE_S)
    finally:
        loop.remove_reader(connection)
    return connection.recv(1, socket.MSG_PEEK)
