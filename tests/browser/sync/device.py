"""The store of the app in one page, and what a server's log holds."""

from base64 import b64encode
from uuid import uuid4

from tests.support.browser import wait_until
from tests.support.stores import STANDARD, logged
from tianjian.sync.merge import merge


def numbered(count, start=0):
    return {f"site/note/{n}/text": f"合成 {n}" for n in range(start, start + count)}


def log_of(server, trial):
    with server.store() as store:
        return logged(store, trial)


def on_server(server, trial):
    return merge(log_of(server, trial)).readings


def new_tester():
    return f"tester-{uuid4().hex[:8]}"


class Device:
    def __init__(self, page, trial=None):
        self.page, self.trial = page, trial or str(uuid4())
        wait_until(page, "globalThis.tianjianStore?.ready.then(() => true)")

    def call(self, method, *arguments):
        """Null, or the code with which the store refused."""
        script = "([method, all]) => tianjianStore[method](...all).then(() => null, (error) => error.code)"
        return self.page.evaluate(script, [method, arguments])

    def begin(self, readings=None):
        assert self.call("createTrial", STANDARD, _edits(readings or {}), self.trial) is None
        return self

    def try_writing(self, readings):
        return self.call("write", self.trial, _edits(readings))

    def refusal(self, readings):
        """The words with which the store refuses them."""
        script = "(all) => tianjianStore.write(...all).then(() => 'saved', (error) => error.text.zh)"
        return self.page.evaluate(script, [self.trial, _edits(readings)])

    def write(self, readings):
        assert self.try_writing(readings) is None

    def add_photo(self, path, image):
        script = """([trial, path, base64]) => tianjianStore.addPhoto(
          trial, path, new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]))"""
        return self.page.evaluate(script, [self.trial, path, b64encode(image).decode()])

    def readings(self):
        script = "async (id) => Object.fromEntries((await tianjianStore.openTrial(id))?.readings.value ?? [])"
        return self.page.evaluate(script, self.trial)

    def status(self):
        return self.page.evaluate("tianjianStore.status.value")

    def sync(self):
        """Null, or the code of what kept the sync from finishing."""
        return self.page.evaluate(
            "tianjianStore.syncNow().then(() => tianjianStore.status.value.error?.code)"
        )

    def show_sync(self):
        self.page.locator(".bar-sync").click()
        return self.page.get_by_role("dialog")


def _edits(readings):
    return [{"path": path, "value": value} for path, value in readings.items()]
