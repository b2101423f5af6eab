"""A phone that has the findings engine, and what the engine says."""

import json

from tests.support.browser import wait_until
from tests.support.field import FieldApp

#: Keeps the engine's last answer, and counts its workers, by listening where the page does.
LISTEN = """
window.engine = { answer: null, started: 0 };
window.Worker = class extends Worker {
  constructor(url, options) {
    super(url, options);
    if (!String(url).includes("/python-")) return;
    engine.started += 1;
    this.addEventListener("message", ({ data }) => (engine.answer = data.answer || engine.answer));
  }
};
"""
KEPT = "caches.open('tianjian-engine').then((c) => c.keys()).then((all) => all.map(({ url }) => url))"
IMAGED = f"{KEPT}.then((urls) => urls.some((url) => url.includes('/image/')))"
HELD = """((offer) => offer && localStorage["tianjian.engine.held"]?.includes(offer.rules.url))(
  globalThis.tianjianStore?.engine.value)"""


def wait_for_engine(page):
    """Returns once the engine that the last sync offered is whole on the device."""
    wait_until(page, HELD)


def wait_for_image(page):
    """Returns once the next start will be a quick one."""
    wait_until(page, IMAGED)


def phone_with_engine(browsers, server, name="tester1", **options):
    phone = browsers.phone(server, engine=True, **options)
    phone.context.add_init_script(LISTEN)
    phone.sign_in(name)
    wait_for_engine(phone.page)
    return phone, FindingsApp(phone.page)


class FindingsApp(FieldApp):
    def results(self, trial=None):
        """Opens the results, and returns the answer that they show."""
        self.trial = trial or self.trial
        wait_until(self.page, f"tianjianStore.trials.value.some(({{ id }}) => id === '{self.trial}')")
        self.visit("/")
        self.page.locator(".findings-fold").first.wait_for(state="detached")
        self.visit(f"/trial/{self.trial}/results")
        self.page.locator("[aria-busy=false] > [data-provenance]").wait_for()
        return json.loads(self.page.evaluate("engine.answer"))

    def line(self, key):
        """A requirement's line above the table."""
        return self.page.locator(f'.findings-strip [data-finding="{key}"]')

    def retry_after(self, repair):
        """Presses 重试, even if the app's own next try comes between and takes the button away."""
        button = self.page.get_by_role("button", name="重试", exact=True).element_handle()
        repair()
        button.evaluate("button => button.click()")

    def self_check(self):
        self.visit("/device")
        return self.page.locator(".self-check", has=self.page.get_by_text("初判", exact=True))
