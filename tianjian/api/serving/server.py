"""Runs the server until it is told to stop, then lets the requests in hand finish."""

import asyncio
import gc
import logging
import signal
import socket
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import replace
from datetime import UTC, date, datetime
from functools import partial
from urllib.parse import urlsplit

import uvicorn
from anyio.to_thread import current_default_thread_limiter
from starlette.types import ASGIApp
from uvicorn.server import HANDLED_SIGNALS

from tianjian.api.accounts import first_admin_link
from tianjian.api.app import create_app
from tianjian.api.lan import renewal
from tianjian.api.review import summaries
from tianjian.api.serving import banner
from tianjian.api.serving.address import LastAddress, Network
from tianjian.api.serving.chores import repeating
from tianjian.api.serving.logs import RequestLog
from tianjian.api.serving.port import TwoWayServer
from tianjian.api.settings import Settings
from tianjian.api.store import folders, intake, report_copies
from tianjian.api.store.daily import back_up_if_due
from tianjian.api.store.database import Store
from tianjian.errors import Refusal
from tianjian.standards import failures
from tianjian.text import Text

#: Most are waiting for their turn to write when a whole crew syncs, and readers need some too.
THREADS = 128
NETWORK_CHECK_S = 5
BACKUP_CHECK_S = 600

log = logging.getLogger(__name__)


class Service:
    def __init__(self, store: Store, settings: Settings, network: Network, say: Callable[[Text], None]):
        self._store, self._settings, self._network, self._say = store, settings, network, say
        self._last = LastAddress(settings.data)
        self._app = create_app(store, settings)
        self._fingerprint: str | None = None
        self._told: set[tuple[date, str]] = set()
        self._chores: list[tuple[str, float, Callable[[], object]]] = [
            ("Inbox summaries", summaries.PERIOD_S, partial(summaries.keep_up, store))
        ]
        if not settings.demo:
            self._chores.append(("Backups", BACKUP_CHECK_S, self.back_up))
        self._use(network.address(self._last.read()))
        config = self._config(RequestLog(self._app))
        self._server = self._secure_server(config) if network.secure else uvicorn.Server(config)

    def back_up(self) -> None:
        store, settings = self._store, self._settings
        self._take_reports_in()
        report_copies.copy_out(store, settings)
        if store.file and settings.keep_backups:
            for back_up in (back_up_if_due, folders.back_up_to_second_if_due):
                try:
                    back_up(store, settings)
                except Refusal as refusal:
                    self._warn(banner.no_backup(refusal.text))

    def _take_reports_in(self) -> None:
        for news in intake.catch_up(self._store, self._settings).news():
            self._warn(news)

    def _warn(self, text: Text) -> None:
        """A disk that is unplugged for a week is worth one line a day, not one every ten minutes."""
        if (told := (datetime.now(UTC).date(), text["en"])) not in self._told:
            self._told.add(told)
            self._say(text)
            log.info("%s", text["en"])

    def follow_network(self) -> None:
        network = self._network
        self._tls.refresh(network.certified(), datetime.now(UTC))
        # A cable that is out for a moment is no change of address.
        if network.hosts() and (address := network.address(self._last.read())) != self.address:
            self._use(address)
            self._say(banner.running(address, self._settings))
            self._invite_phones()

    def _use(self, address: str) -> None:
        self.address = address
        if self._network.lan or self._network.public_url or self._network.names:
            self._app.state.settings = replace(self._settings, public_url=address)

    def _config(self, app: ASGIApp) -> uvicorn.Config:
        return uvicorn.Config(
            app,
            ws="none",
            log_config=None,
            access_log=False,
            server_header=False,
            proxy_headers=bool(self._network.proxies),
            forwarded_allow_ips=list(self._network.proxies),
            timeout_keep_alive=75,
            timeout_graceful_shutdown=8,
        )

    def _secure_server(self, config: uvicorn.Config) -> uvicorn.Server:
        # X.509 is slow to import, and a plain server does without it.
        from tianjian.api.lan.authority import fingerprint
        from tianjian.api.lan.tls import GivenTls, OwnTls
        from tianjian.api.lan.welcome import welcome_app

        network = self._network
        folder = self._settings.data / "lan"
        tls = GivenTls(*network.certificate) if network.certificate else OwnTls(folder, network.certified())
        self._fingerprint = fingerprint(tls.authority) if tls.authority else None
        self._tls = tls
        self._chores.append(("Certificate renewal", NETWORK_CHECK_S, self.follow_network))
        welcome = self._config(welcome_app(tls.authority, lambda: self.address))
        return TwoWayServer(config, welcome, lambda: tls.context)

    def _invite_phones(self) -> None:
        network = self._network
        if not network.hosts():
            return self._say(banner.NO_NETWORK)
        welcome = f"http://{urlsplit(self.address).netloc}" if self._fingerprint else self.address
        if self._fingerprint and urlsplit(welcome).port is None:
            welcome += f":{network.port}"
        self._say(banner.for_phones(welcome, self._fingerprint))
        if not network.public_url:
            others = [host for host in network.hosts() if host != urlsplit(self.address).hostname]
            self._say(banner.if_unreachable(network.port, [] if network.names else others))
        if network.named_elsewhere():
            self._say(banner.not_ours(network.names[0]))
        if (last := self._last.read()) != self.address:
            if last:
                self._say(banner.changed(last, self.address))
                log.info("The address changed from %s to %s", last, self.address)
            self._last.write(self.address)
        return None

    def announce(self) -> None:
        network = self._network
        self._say(banner.running(self.address, self._settings))
        if network.secure or network.public_url:
            self._invite_phones()
        else:
            loopback = network.host.startswith(("127.", "::1", "localhost"))
            self._say(banner.THIS_COMPUTER_ONLY if loopback else banner.PLAIN_HTTP)
        for failure in failures():
            self._warn(banner.no_standard(failure.message))
        if advice := renewal.advice(self._settings.data):
            self._say(advice)
        if self._store.file and self._settings.keep_backups and folders.all_on_one_disk(self._settings):
            self._say(banner.ONE_DISK)
        if link := first_admin_link(self._store, self.address):
            self._say(banner.first_admin(link))

    def run(self, listener: socket.socket) -> None:
        # uvicorn raises the signal again once it has shut down, which would end the process before the
        # store is closed. This handler takes that one, and any that comes before uvicorn has its own.
        for number in HANDLED_SIGNALS:
            signal.signal(number, self._server.handle_exit)
        if not self._settings.demo:
            folders.note_first(self._settings)
            # Before any request, so that no approval can take the number of a report that the store lacks.
            self._take_reports_in()
        log.info("Serving at %s", self.address)
        # What is loaded by now stays for good, and walking it would cost a request 150 ms now and then.
        gc.freeze()
        # Windows' default loop cannot watch a socket without reading it, which TwoWayServer needs.
        with ExitStack() as chores, asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as runner:
            for chore in self._chores:
                chores.enter_context(repeating(*chore))
            runner.run(self._serve(listener))
        log.info("Stopped")

    async def _serve(self, listener: socket.socket) -> None:
        current_default_thread_limiter().total_tokens = THREADS
        await self._server.serve([listener])
