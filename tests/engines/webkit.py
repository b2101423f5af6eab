"""WebKitGTK, in a window of webkit_window.py on an X server of its own."""

import json
import os
from contextlib import ExitStack
from pathlib import Path
from subprocess import DEVNULL, PIPE, run

from tests.engines.driver import Driver, PageGone, running

SETTINGS = {
    # WebKitGTK has no file handles, so it gets the build of SQLite for IndexedDB,
    # and the app's warning. Optimising that build holds up each reload by half a minute or more.
    # Safari from 16.4 takes the other build.
    "JSC_useOMGJIT": "0",
    "LIBGL_ALWAYS_SOFTWARE": "1",
    "WEBKIT_DISABLE_COMPOSITING_MODE": "1",
    "NO_AT_BRIDGE": "1",
    "GSETTINGS_BACKEND": "memory",
}


class WebKit(Driver):
    def __init__(self, folder):
        super().__init__(folder)
        x_server = ["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "360x720x24"]
        # Debian's own Python has the bindings.
        window = ["/usr/bin/python3", "-I", Path(__file__).with_name("webkit_window.py"), folder]
        with ExitStack() as started:
            display = started.enter_context(running(x_server, stdout=PIPE, stderr=DEVNULL, text=True))
            number = display.stdout.readline().strip()
            self._env = os.environ | SETTINGS | {"DISPLAY": f":{number}", "HOME": str(folder)}
            self._window = started.enter_context(
                running(window, env=self._env, stdin=PIPE, stdout=PIPE, text=True)
            )
            self.new_tab()
            self._started = started.pop_all()

    def _ask(self, *command):
        print(json.dumps(command), file=self._window.stdin, flush=True)
        line = self._window.stdout.readline()
        assert line, "WebKit has ended"
        return json.loads(line)

    def _evaluate(self, expression):
        if text := self._ask("evaluate", expression):
            return text
        raise PageGone

    def touch(self, x, y):
        run(["xdotool", "mousemove", str(x), str(y), "click", "--delay", "0", "1"], env=self._env, check=True)

    def new_tab(self):
        self.tab = self._ask("new_tab")

    def show(self, tab):
        self.tab = self._ask("show", tab)

    def visit(self, url):
        self._ask("visit", url)

    def close(self):
        self._started.close()
