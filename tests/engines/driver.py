"""What a tester does, in any browser that can run a script and be touched. Every step waits on the page."""

import json
import os
import signal
import subprocess
from abc import ABC, abstractmethod
from contextlib import contextmanager, suppress

from tests.support.server import wait_for

#: The middle of the last such element, if it takes a touch there and has stopped moving.
_AIM = """
  const target = [...document.querySelectorAll(%s)].filter((each) => each.textContent.includes(%s)).pop();
  if (!target || target.disabled) return;
  // So the field's screens say that they ignore touches, for a moment after one.
  if (target.closest("[aria-disabled]")?.getAttribute("aria-disabled") === "true") return;
  if (!target.closest(".pad")) target.scrollIntoView({ block: "nearest" });
  const middle = ({ x, y, width, height }) => [x + width / 2, y + height / 2].map(Math.round);
  const before = middle(target.getBoundingClientRect());
  // A browser drops input to a page that it has not drawn yet.
  const drawn = await new Promise((done) => {
    requestAnimationFrame(() => requestAnimationFrame(() => done(true)));
    setTimeout(done, 1000, false);
  });
  const [x, y] = middle(target.getBoundingClientRect());
  const still = drawn && x === before[0] && y === before[1];
  if (still && target.contains(document.elementFromPoint(x, y))) return [x, y];
"""


@contextmanager
def running(command, **options):
    """A process, which ends with all that it has started."""
    with subprocess.Popen(command, start_new_session=True, **options) as process:
        try:
            yield process
        finally:
            # The first lets an X server remove its socket.
            for how in (signal.SIGTERM, signal.SIGKILL):
                with suppress(ProcessLookupError, subprocess.TimeoutExpired):
                    os.killpg(process.pid, how)
                    process.wait(5)


class PageGone(Exception):
    """The browser could not run a script, as when the page changed under it."""


class Driver(ABC):
    """One browser with a new, lasting profile in `folder`. `tab` is the tab in front."""

    def __init__(self, folder):
        self.folder, self.downloads = folder, folder / "downloads"
        self.downloads.mkdir(parents=True)

    @abstractmethod
    def _evaluate(self, expression):
        """The text that the promise gives."""

    @abstractmethod
    def touch(self, x, y):
        """Real input, which the browser hit-tests itself."""

    @abstractmethod
    def new_tab(self): ...

    @abstractmethod
    def show(self, tab): ...

    @abstractmethod
    def visit(self, url):
        """As from the address bar. It need not wait."""

    @abstractmethod
    def close(self): ...

    def run(self, body):
        """Runs the body of an async function."""
        outcome = "(value) => JSON.stringify({ value }), (error) => JSON.stringify({ error: String(error) })"
        answer = json.loads(self._evaluate(f"(async () => {{ {body} }})().then({outcome})"))
        assert "error" not in answer, answer["error"]
        return answer.get("value")

    def wait(self, body, what):
        def ask():
            try:
                return self.run(body)
            except PageGone:
                return None

        try:
            return wait_for(ask, what)
        except AssertionError as error:
            error.add_note(self.run("return `${location.href}\\n${document.body?.innerText}`"))
            raise

    def until(self, expression):
        return self.wait(f"return {expression}", expression)

    def _load(self, start):
        self.until("window.left = true")
        with suppress(PageGone):
            start()
        self.until("!window.left && location.host && document.readyState === 'complete'")

    def go(self, url):
        self._load(lambda: self.visit(url))

    def leave_by(self, script):
        """Such as `location.reload()`. A driver's own reload can be a forced one, past the service worker."""
        self._load(lambda: self.run(f"setTimeout(() => {script})"))

    def tap(self, selector, text=""):
        self.touch(*self.wait(_AIM % (json.dumps(selector), json.dumps(text)), f"{selector} {text}"))

    def type(self, selector, text):
        self.tap(selector)
        self.until(f"document.activeElement.matches({json.dumps(selector)})")
        self.run(f"document.execCommand('insertText', false, {json.dumps(text)})")

    def expect_text(self, selector, text):
        found = f"[...document.querySelectorAll({json.dumps(selector)})]"
        self.until(f"{found}.some((each) => each.textContent.includes({json.dumps(text)}))")
