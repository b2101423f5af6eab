"""The field screens, driven as a tester drives them."""

import re
from urllib.parse import quote
from uuid import uuid4

from playwright.sync_api import expect

from tests.support.browser import wait_until
from tianjian.standards import cells, standard

#: Resolves, once no reading is on its way to the store, with the path that the cursor is on.
SETTLED = """async () => {
  const saving = () => document.querySelector('.feedback[data-saving]');
  const end = performance.now() + 60000;
  do await new Promise((done) => setTimeout(done)); while (saving() && performance.now() < end);
  if (saving()) throw new Error('the reading is still being saved');
  return document.querySelector('.pad')?.dataset.at;
}"""
#: The cursor's path and kind, if a table is open. A locator waits for one, at three times the cost.
CURSOR = "((pad) => pad && [pad.dataset.at, pad.dataset.kind])(document.querySelector('.pad'))"

#: Where the keypad's keys are, once the one named takes a touch. Just after another touch, it may not.
KEYS = """async (first) => {
  const deaf = () => document.querySelector(`[data-key="${first}"]`)?.closest('[aria-disabled]');
  while (deaf()?.getAttribute('aria-disabled') === 'true') await new Promise((done) => setTimeout(done, 20));
  return Object.fromEntries([...document.querySelectorAll('[data-key]')].map(
    (key) => [key.dataset.key, key.getBoundingClientRect().toJSON()]));
}"""

#: The trial, once the writes that the page has begun are committed: a touch returns sooner than that.
STORED = "(await tianjianStore.refresh(), await tianjianStore.openTrial(id))"

LATER = """(ms) => {
  const Before = Date;
  window.Date = class extends Before {
    static now = () => Before.now() + ms;
    constructor(...given) { super(...(given.length ? given : [Before.now() + ms])) }
  };
}"""


class FieldApp:
    """`FieldApp(profile.page)`, for a page that is signed in and in Chinese. `trial` is the one in hand."""

    def __init__(self, page, trial=None, standard_id=None):
        self.page, self.trial = page, trial
        self.layout = standard_id and standard(standard_id).layout
        self.pad, self.feedback = page.locator(".pad"), page.locator(".feedback")
        self.box, self.dialog = page.locator("#entry-value"), page.locator("dialog[open]").last

    def wait_for_forms(self):
        wait_until(self.page, "globalThis.tianjianStore?.layouts.value.length")

    def visit(self, route):
        """Changes the screen without loading the page again."""
        self.page.evaluate("route => { location.hash = route }", route)

    def _arrived(self):
        expect(self.page).to_have_url(re.compile("#/trial/"))
        self.trial = self.page.url.split("#/trial/")[1].split("/")[0]
        found = self.page.evaluate("id => tianjianStore.openTrial(id).then((t) => t.standard)", self.trial)
        self.layout = standard(found).layout
        return self.trial

    def create(self, standard_id, model="", kind=None, items=()):
        """Begins a trial on the screens and returns its id. Its first table is then open.

        `kind` is such as "commissioned", and `items` such as ["A9", "B31"].
        """
        self.visit("/new")
        self.page.locator(f'input[value="{standard_id}"]').check()
        self.page.get_by_label("型号", exact=True).fill(model)
        if kind:
            self.page.locator(f'[data-choice="{kind}"]').click()
        for item in items:
            self.page.locator(f'[data-path="setup/item/{item}"]').click()
        self.press("开始记录")
        expect(self.pad).to_be_visible()
        return self._arrived()

    def seed(self, standard_id, readings=None):
        """Begins a trial that holds these readings already, straight in the device's store."""
        self.wait_for_forms()
        self.trial, self.layout = str(uuid4()), standard(standard_id).layout
        edits = [{"path": path, "value": value} for path, value in (readings or {}).items()]
        self.page.evaluate(
            "async (all) => void (await tianjianStore.createTrial(...all))", [standard_id, edits, self.trial]
        )
        return self.trial

    def code(self):
        self.overview()
        return self.page.locator(".field-code").inner_text()

    def join(self, code):
        self.visit("/join")
        self.page.get_by_label("试验码").fill(code)
        self.press("加入")
        return self._arrived()

    def overview(self, trial=None):
        """With an id, takes that trial in hand. The device must carry it, or be about to."""
        self.visit(f"/trial/{trial or self.trial}")
        expect(self.page.locator("[data-scope]").first).to_be_visible()
        self._arrived()

    def leaving(self):
        self.visit(f"/trial/{self.trial}/leaving")
        expect(self.page.get_by_role("heading", name="离场检查")).to_be_visible()

    def open_table(self, scope, table_id):
        self.overview()
        self.page.locator(f'[data-scope="{scope}"]').click()
        link = self.page.locator(f'.list a[href$="/{scope}/{table_id}"]')
        link.evaluate("link => link.closest('details')?.setAttribute('open', '')")
        link.click()
        expect(self.pad).to_be_visible()

    def go(self, path):
        """Opens the cell's table with the cursor on it, as a link from a list does."""
        cell = cells.locate(self.layout, path)
        self.visit(f"/trial/{self.trial}/{cell.scope}/{cell.table.id}?at={quote(path)}&{uuid4().hex[:6]}")
        self.expect_at(path)

    def expect_at(self, path):
        expect(self.pad).to_have_attribute("data-at", path)

    def cell(self, path):
        return self.page.locator(f'.entry-work [data-path="{path}"]').last

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).last.click()

    def tap_keys(self, keys):
        """Touches the keypad's keys, such as "12.4" or [*"12.4", "enter"]. They must not move meanwhile."""
        where = self.page.evaluate(KEYS, keys[0])
        for box in (where[key] for key in keys):
            self.page.touchscreen.tap(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)

    def settled(self):
        return self.page.evaluate(SETTLED)

    def answer(self, value, *, taps=False):
        """Enters a value where the cursor is, and returns the path to which the cursor went on."""
        at, kind = self.page.evaluate(CURSOR) or self.pad.evaluate(f"() => {CURSOR}")
        typed = (
            kind == "choice" and self.box.count() and not self.pad.locator(f'[data-choice="{value}"]').count()
        )
        if kind in ("check", "choice") and not typed:
            within = self.cell(at) if kind == "check" else self.pad
            within.locator(f'[data-choice="{value}"]').click()
        elif kind == "number" and taps:
            self.tap_keys([*value, "enter"])
        else:
            self.box.fill(value)
            self.page.keyboard.press("Enter")
        return self.settled()

    def enter(self, path, value, reason=None):
        """One reading. A colleague's value, or an old one, needs a `reason`, such as 重新测量."""
        self.go(path)
        self.answer(value)
        if reason:
            self.press(reason)
        expect(self.feedback).to_have_attribute("data-saved", path)

    def record(self, readings, *, taps=False):
        """Enters empty cells, following the cursor where it leads. Rows of open lists get the app's ids."""
        todo, rows, at = dict(readings), {}, None
        while todo:
            path = at and self._meant(at, todo, rows)
            if not path:
                path = next(iter(todo))
                row, key = path.rsplit("/", 1)
                self.go(f"{rows.setdefault(row, row)}/{key}")
            at = self.answer(todo.pop(path), taps=taps)
            if self.page.evaluate("!!document.querySelector('dialog[open]')"):
                self.press("关闭")

    def _meant(self, at, todo, rows):
        row, key = at.rsplit("/", 1)
        cell = cells.locate(self.layout, at)
        if not cell.index or cell.table.axes[-1].kind != "open":
            return at if at in todo else None
        for path in todo:
            given = path.rsplit("/", 1)[0]
            unused = row not in rows.values() and given not in rows
            alike = path == f"{given}/{key}" and given.rsplit("/", 1)[0] == row.rsplit("/", 1)[0]
            if alike and (unused or rows.get(given) == row):
                rows[given] = row
                return path
        return None

    def readings(self):
        """What the device's store holds."""
        script = f"async (id) => Object.fromEntries({STORED}.readings.value)"
        return self.page.evaluate(script, self.trial)

    def history(self, path):
        """Each op's value and reason."""
        script = f"""async ([id, path]) => {STORED}.cells.value.get(path).history
            .map((op) => [op.value, op.reason])"""
        return self.page.evaluate(script, [self.trial, path])

    def sync(self):
        assert self.page.evaluate("tianjianStore.syncNow()")

    def wait_synced(self):
        """Waits for the app to sync by itself."""
        expect(self.page.locator(".bar-sync")).to_contain_text("已全部同步")

    def submit(self, *, anyway=False):
        self.leaving()
        self.press("提交审核")
        if anyway:
            self.press("仍然提交")
        expect(self.page.get_by_text("已提交审核")).to_be_visible()

    def later(self, minutes):
        """Puts the page's clock forward, until it is next loaded."""
        self.page.evaluate(LATER, minutes * 60_000)
