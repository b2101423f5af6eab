"""Debian's Firefox ESR, over Marionette: WebDriver's commands as `LENGTH:JSON` on a socket."""

import json
import os
import socket
import subprocess
from contextlib import ExitStack

from tests.engines.driver import Driver, PageGone, running
from tests.support.server import PATIENCE_S, free_port, wait_for

PREFERENCES = {
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    # The question would lie over the page.
    "permissions.default.persistent-storage": 2,
    # It needs nothing but the test's server, and looks up no other host.
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
}


class Firefox(Driver):
    def __init__(self, folder):
        super().__init__(folder)
        port = free_port()
        chosen = PREFERENCES | {"marionette.port": port, "browser.download.dir": str(self.downloads)}
        lines = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in chosen.items())
        (folder / "user.js").write_text("".join(lines))
        command = ["firefox-esr", "--headless", "--marionette", "--no-remote", "--profile", folder]
        extra = {"HOME": str(folder), "MOZ_CRASHREPORTER_DISABLE": "1", "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
        with ExitStack() as started:
            started.enter_context(running(command, env=os.environ | extra, stdout=subprocess.DEVNULL))
            connection = started.enter_context(wait_for(lambda: _connect(port), "Firefox to start"))
            self._stream = started.enter_context(connection.makefile("rwb"))
            self._read()
            self._ask("NewSession", timeouts={"script": PATIENCE_S * 1000})
            # It allows no narrower window.
            self._ask("SetWindowRect", width=450, height=850)
            self.tab = self._ask("GetWindowHandle")["value"]
            self._started = started.pop_all()

    def _read(self):
        length = b""
        while (digit := self._stream.read(1)) != b":":
            assert digit, "Firefox has ended"
            length += digit
        return json.loads(self._stream.read(int(length)))

    def _ask(self, command, **parameters):
        message = json.dumps([0, 0, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%b" % (len(message), message))
        self._stream.flush()
        _, _, error, result = self._read()
        if error:
            raise PageGone(error["message"])
        return result

    def _evaluate(self, expression):
        if text := self._ask("ExecuteScript", script=f"return {expression}", args=[])["value"]:
            return text
        raise PageGone

    def touch(self, x, y):
        steps = [{"type": "pointerMove", "x": x, "y": y}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._ask("PerformActions", actions=[{"type": "pointer", "id": "mouse", "actions": steps}])

    def new_tab(self):
        self.show(self._ask("NewWindow", type="tab", focus=True)["handle"])

    def show(self, tab):
        self.tab = tab
        self._ask("SwitchToWindow", handle=tab, focus=True)

    def visit(self, url):
        self._ask("Navigate", url=url)

    def close(self):
        self._started.close()


def _connect(port):
    try:
        return socket.create_connection(("127.0.0.1", port), timeout=2 * PATIENCE_S)
    except ConnectionRefusedError:
        return None
