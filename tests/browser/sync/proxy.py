"""A real HTTP proxy on loopback between a browser and the test's server, which a test makes misbehave."""

import gzip
import json
import threading
from contextlib import closing, suppress
from dataclasses import dataclass
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


@dataclass
class Message:
    """A request, whose `start` is its method and path, or a reply, whose `start` is its status."""

    start: tuple[str, str] | int
    headers: dict[str, str]
    body: bytes

    @property
    def packed(self):
        return self.headers.get("content-encoding") == "gzip"

    @property
    def json(self):
        return json.loads(gzip.decompress(self.body) if self.packed else self.body)

    @property
    def ops(self):
        return [op for trial in self.json["trials"] for op in trial["ops"]]

    @property
    def is_sync(self):
        return self.start == ("POST", "/api/v1/sync")


def page(status, text):
    return Message(status, {"content-type": "text/html"}, f"<html><body>{text}</body></html>".encode())


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        proxy = self.server.proxy
        body = self.rfile.read(int(self.headers.get("content-length", 0)))
        request = Message((self.command, self.path), _lower(self.headers.items()), body)
        # The browser may have been killed meanwhile.
        with suppress(ConnectionError):
            if reply := (proxy.rule if self.path.startswith("/api/") else proxy.forward)(request):
                self.send_response_only(reply.start)
                for name, value in reply.headers.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(reply.body)

    do_POST = do_PUT = do_GET


def _lower(headers):
    return {name.lower(): value for name, value in headers if name.lower() != "transfer-encoding"}


class Proxy:
    """Stands in for its server where a profile needs one.

    `rule` takes each request to the API, and gives the reply, or None to drop the connection.
    `syncs` holds each sync request that reached the server, with its reply.
    """

    def __init__(self, server):
        self.add_user, self.token, self._port = server.add_user, server.token, server.port
        self.rule, self.syncs = self.forward, []
        self._listener = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._listener.proxy = self
        self.url = f"http://127.0.0.1:{self._listener.server_port}"
        threading.Thread(target=self._listener.serve_forever, args=(0.05,)).start()

    def forward(self, request):
        headers = request.headers | {"content-length": str(len(request.body))}
        with closing(HTTPConnection("127.0.0.1", self._port)) as connection:
            connection.request(*request.start, request.body, headers)
            response = connection.getresponse()
            reply = Message(response.status, _lower(response.getheaders()), response.read())
        if request.is_sync:
            self.syncs.append((request, reply))
        return reply

    def cut(self):
        self.rule = lambda _request: None

    def mend(self):
        self.rule = self.forward

    def close(self):
        self._listener.shutdown()
        self._listener.server_close()
