"""The server's log. Paths and queries can hold secrets, so a request is logged by its route's template."""

import logging
import re
import time
from logging.handlers import RotatingFileHandler
from pathlib import Path

from starlette.types import ASGIApp, Message, Receive, Scope, Send

_TRIAL_ID = re.compile(r"/trials/([0-9a-fA-F-]{36})(/|$)")

log = logging.getLogger("tianjian.requests")


def start_logging(data: Path, terminal_level: str) -> None:
    """The file gets `info` and above whatever the terminal shows, so that yesterday's fault can be found."""
    folder = data / "logs"
    folder.mkdir(parents=True, exist_ok=True)
    terminal = logging.StreamHandler()
    terminal.setLevel(terminal_level.upper())
    file = RotatingFileHandler(folder / "server.log", maxBytes=5_000_000, backupCount=4, encoding="utf-8")
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", handlers=[terminal, file], force=True)
    logging.getLogger("tianjian").setLevel(min(terminal.level, logging.INFO))
    # A full disk must not turn every line into a traceback.
    logging.raiseExceptions = False


class RequestLog:
    """Logs a server error as a warning, a refusal as information and the rest for debugging."""

    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        started, status = time.perf_counter(), 500

        async def watch(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
            await send(message)

        try:
            return await self.app(scope, receive, watch)
        finally:
            level = logging.WARNING if status >= 500 else logging.INFO if status >= 400 else logging.DEBUG
            if log.isEnabledFor(level):
                client = (scope.get("client") or ["-"])[0]
                took_ms = (time.perf_counter() - started) * 1000
                log.log(level, "%s %s %s %d %.0f ms", client, scope["method"], _route(scope), status, took_ms)


def _route(scope: Scope) -> str:
    template = getattr(scope.get("route"), "path", None) or "(no route)"
    trial = _TRIAL_ID.search(scope["path"])
    return f"{template} trial={trial[1]}" if trial else template
