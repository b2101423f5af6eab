"""The bytes that a new phone exchanges with the server until it can record offline.

A Chromium with an empty profile opens an enrolment link through a relay that counts both directions,
headers included (there is no TLS). The count ends when the service worker holds the whole app and the
first sync has brought every standard's forms. `background_kb` is the QR reader and the findings engine,
which follow it, and `restart_kb` is the next start and sync of that phone.
"""

import socket
import socketserver
import tempfile
import threading
from contextlib import closing, suppress
from pathlib import Path

from playwright.sync_api import sync_playwright

from tests.browser.exchange.camera import wait_for_reader
from tests.support.browser import Browsers, wait_until
from tests.support.findings import wait_for_engine
from tests.support.server import Server


class Relay(socketserver.ThreadingTCPServer):
    daemon_threads = True

    def __init__(self, port: int) -> None:
        super().__init__(("127.0.0.1", 0), socketserver.BaseRequestHandler)
        self.url = f"http://127.0.0.1:{self.server_address[1]}"
        self.sizes: list[int] = []
        self._port = port
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def finish_request(self, request: object, client_address: object) -> None:
        assert isinstance(request, socket.socket)
        with socket.create_connection(("127.0.0.1", self._port)) as server:
            threading.Thread(target=self._carry, args=(server, request), daemon=True).start()
            self._carry(request, server)

    def _carry(self, source: socket.socket, sink: socket.socket) -> None:
        with suppress(OSError):
            while chunk := source.recv(65536):
                self.sizes.append(len(chunk))
                sink.sendall(chunk)
            sink.shutdown(socket.SHUT_WR)


def measure() -> dict[str, float]:
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder) / "data") as server,
        Relay(server.port) as relay,
        sync_playwright() as playwright,
        closing(Browsers(playwright, None, Path(folder))) as browsers,
    ):
        code = server.client("tester1").post("/api/v1/me/enrolment").json()["code"]
        phone = browsers.phone(relay, persistent=True, engine=True)
        page = phone.goto(f"/code/{code}")
        page.get_by_role("button", name="在这里登记").click()
        phone.wait_offline_ready()
        wait_until(page, "tianjianStore.layouts.value.length && tianjianStore.syncNow()")
        first = sum(relay.sizes)
        wait_for_reader(page)
        wait_for_engine(page)
        later = sum(relay.sizes) - first
        page.reload()
        wait_until(page, "tianjianStore.syncNow()")
        again = sum(relay.sizes) - first - later
        relay.shutdown()
    return {"first_load_kb": first / 1000, "background_kb": later / 1000, "restart_kb": again / 1000}
