"""Real Chromium: phones and desktops, signed in without typing, that can be killed and reopened."""

import json
import os
import shutil
import time
from contextlib import ExitStack, closing, suppress
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.support.server import wait_for
from tianjian.api.accounts.tokens import new_device

PATIENCE_MS = 60_000
AXE = Path(__file__).parents[2] / "node_modules/axe-core/axe.min.js"
#: This list replaces Playwright's, so it repeats that one. The address bar's pop-ups are pages that each
#: window loads unseen, at more than a third of what opening the app costs.
UNWANTED = (
    "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,SpareRendererForSitePerProcess,"
    "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,"
    "HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,PaintHolding,"
    "SuppressFullscreenFromUnfocusedView,ThirdPartyStoragePartitioning,AvoidCorsURLLoaderRestartOnRedirect,"
    "OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch"
)
FLAGS = [
    f"--disable-features={UNWANTED}",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
#: As before Chrome 109, where the device's database lies in IndexedDB.
NO_FILES = "--disable-blink-features=FileSystemAccessOriginPrivate"
#: The device's own switch for provisional findings, whose engine is 6 MB to fetch and seconds to start.
NO_ENGINE = "try { localStorage.setItem('tianjian.engine.on', 'false') } catch {}"
PHONE = {"viewport": {"width": 360, "height": 720}, "is_mobile": True, "has_touch": True}
DESKTOP = {"viewport": {"width": 1366, "height": 850}}
#: What `lag.js` holds back: any of workers, network and history.
LAG = os.environ.get("TIANJIAN_LAG", "").split()

expect.set_options(timeout=PATIENCE_MS)


def break_connection(page):
    """The disk fails the next write, after which the app starts another worker."""
    page.workers[-1].evaluate("""() => {
      FileSystemSyncAccessHandle.prototype.write = () => { throw new Error("no disk"); };
    }""")


def launch_options(*flags, shell=False):
    """The headless shell is Chromium without its windows, which are much of what a profile costs to open."""
    chromium = (
        os.environ.get("TIANJIAN_CHROMIUM")
        or (shell and shutil.which("chromium-headless-shell"))
        or shutil.which("chromium")
    )
    return {"executable_path": chromium, "args": [*FLAGS, *flags]}


def wait_until(page, expression):
    """`page.wait_for_function` for pages whose content policy forbids eval. The expression may be async."""
    return wait_for(lambda: page.evaluate(expression), expression)


def assert_accessible(page):
    """No axe violation of any kind, best practices included."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(AXE.read_text(encoding="utf-8"))
    violations = page.evaluate("axe.run({resultTypes: ['violations'], preload: false})")["violations"]
    found = [
        (each["id"], node["html"], node["failureSummary"]) for each in violations for node in each["nodes"]
    ]
    assert not found, "\n".join(map(str, found))


def assert_touchable(page):
    """Every control that can be touched now is 48 px each way. A tick box counts with its label."""
    small = page.evaluate("""() => {
      const top = [...document.querySelectorAll("dialog[open]")].pop() ?? document;
      return [...top.querySelectorAll("a[href], button, input, select, textarea, summary, [role=button]")]
        .filter((control) => {
          const { width, height } = (control.closest("label") ?? control).getBoundingClientRect();
          return control.checkVisibility() && Math.min(width, height) < 47.5;
        })
        .map((control) => control.outerHTML);
    }""")
    assert not small, "\n".join(small)


class Profile:
    """One person's browser. `errors` collects uncaught exceptions and breaches of the content policy."""

    def __init__(self, server, launch, folder=None, flags=(), engine=False):
        self.server, self.folder, self.flags, self.errors = server, folder, flags, []
        self._launch, self._engine = launch, engine
        self.open()

    def open(self):
        """Starts the browser, and visits nothing."""
        self.context = self._launch(self.flags)
        self.context.set_default_timeout(PATIENCE_MS)
        self.context.on(
            "weberror", lambda error: self.errors.append(error.error.stack or error.error.message)
        )
        if not self._engine:
            self.context.add_init_script(NO_ENGINE)
        if LAG:
            script = Path(__file__).with_name("lag.js").read_text("utf-8")
            self.context.add_init_script(f"window.tianjianLag = {json.dumps(LAG)};\n{script}")
        self.context.on("console", self._note_breach)
        self.page = self.context.pages[0] if self.context.pages else self.context.new_page()

    def _note_breach(self, message):
        if "Content Security Policy" in message.text:
            self.errors.append(message.text)

    def goto(self, route="/"):
        self.page.goto(f"{self.server.url}/#{route}")
        return self.page

    def sign_in(self, name, role="tester", display_name=None):
        """Leaves what signing in would on a device in daily use, beside others there. Opens the app."""
        user = self.server.add_user(name, role, display_name)
        self.page.goto(f"{self.server.url}/healthz")
        kept = self.page.evaluate("({...localStorage})")
        device = json.loads(kept.get("tianjian.device", "null")) or new_device("test")
        roster = json.loads(kept.get("tianjian.people", '{"revision": 0, "people": []}'))
        token = self.server.token(name, "tester", device)
        person = {"name": name, "displayName": user.display_name, "role": role, "token": token}
        others = [other for other in roster["people"] if other["name"] != name]
        sitting = None
        if role != "tester":
            until = (time.time() + 3600) * 1000
            sitting = {
                "name": name,
                "role": role,
                "token": self.server.token(name, role, device),
                "until": until,
            }
        values = {
            "tianjian.device": device,
            "tianjian.people": {
                "revision": roster["revision"] + 1,
                "current": name,
                "people": [*others, person],
            },
            "tianjian.sitting": sitting,
            "tianjian.storage": "lasts",
        }
        self.page.evaluate(
            "all => Object.entries(all).forEach(([k, v]) => localStorage.setItem(k, JSON.stringify(v)))",
            values,
        )
        page = self.goto()
        if self.folder:
            # The second copy, which outlives a kill: Chromium writes localStorage to disk at leisure.
            page.evaluate("(person) => tianjianStore.signIn(person)", person)
        return page

    def alter_worker(self, script):
        """Runs this before the code of each later database worker. Service workers must be blocked."""

        def altered(route):
            # If the profile closes meanwhile, Playwright would raise the error in the next test.
            with suppress(Error):
                route.fulfill(body=script + route.fetch().text(), content_type="text/javascript")

        self.context.route("**/assets/worker-*.js", altered)

    def wait_offline_ready(self):
        """Returns once the app would start with the server down, with the forms if somebody is signed in."""
        wait_until(self.page, "navigator.serviceWorker.controller?.state === 'activated'")
        wait_until(self.page, "window.tianjianStore")
        wait_until(self.page, "!tianjianStore.current.value || tianjianStore.layouts.value.length")

    def leave(self):
        """Goes to a page of the same site that is not the app, and waits until the database is let go."""
        self.page.goto(f"{self.server.url}/healthz")
        wait_until(self.page, "navigator.locks.query().then(({ held }) => !held.length)")

    def kill(self):
        """Ends every process of this browser at once, as a phone does when it needs the memory."""
        assert self.folder, "only a persistent profile has a browser of its own"
        flag, ours = f"--user-data-dir={self.folder}", set()
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.NoSuchProcess):
                if flag in process.cmdline():
                    ours |= {process, *process.children(recursive=True)}
        assert ours, "the browser is not running"
        for process in ours:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        # Playwright may learn only now that the browser is gone.
        with suppress(Error):
            self.close()

    def reopen(self, route="/"):
        """Starts the browser again on the same profile, after `kill` or `close`."""
        self.open()
        return self.goto(route)

    def close(self):
        self.context.close()


class Browsers:
    """Opens profiles. One that is not `persistent` shares a running Chromium, which is far cheaper."""

    def __init__(self, playwright, chromium, folder):
        self._playwright, self._chromium, self._folder = playwright, chromium, folder
        self.profiles = []

    def phone(self, server, name=None, role="tester", **options):
        return self._profile(server, name, role, **(PHONE | options))

    def desktop(self, server, name=None, role="lead", **options):
        return self._profile(server, name, role, **(DESKTOP | options))

    def _profile(
        self, server, name, role, *, display_name=None, persistent=False, flags=(), engine=False, **options
    ):
        """With a name, the profile is signed in and on the app's first screen. `options` are Playwright's."""
        options = {"locale": "zh-CN", "timezone_id": "Asia/Shanghai", "reduced_motion": "reduce"} | options
        if persistent or flags:
            folder = self._folder / f"profile{len(self.profiles)}"
            launch = self._playwright.chromium.launch_persistent_context
            profile = Profile(
                server,
                lambda flags: launch(folder, **launch_options(*flags), **options),
                folder,
                flags,
                engine,
            )
        else:
            profile = Profile(server, lambda _: self._chromium().new_context(**options), engine=engine)
        self.profiles.append(profile)
        if name:
            profile.sign_in(name, role, display_name)
        return profile

    def close(self):
        for profile in self.profiles:
            profile.close()


@pytest.fixture(scope="session")
def playwright():
    with sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def chromium(playwright):
    """A function that gives the shared browser, starting it when it is first wanted."""
    with ExitStack() as running:
        started = []

        def browser():
            if not started:
                launched = playwright.chromium.launch(**launch_options(shell=True))
                started.append(running.enter_context(closing(launched)))
            return started[0]

        yield browser


@pytest.fixture
def browsers(playwright, chromium, tmp_path):
    """The test fails if a page threw or broke the content policy. Clear `profile.errors` if it should."""
    with closing(Browsers(playwright, chromium, tmp_path)) as browsers:
        yield browsers
    assert not [error for profile in browsers.profiles for error in profile.errors]
