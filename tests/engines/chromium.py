"""An old Chromium. Playwright's locators need version 105, and its scripts and touches do not."""

from pathlib import Path

from playwright.sync_api import Error

from tests.engines.driver import Driver, PageGone
from tests.support.browser import PHONE


class Chromium(Driver):
    def __init__(self, folder, playwright, version):
        super().__init__(folder)
        program = Path(__file__).with_name("node_modules") / f"chromium-{version}/bin/chromium"
        assert program.exists(), "run tests/engines/install first"
        self._context = playwright.chromium.launch_persistent_context(
            folder / "profile", executable_path=program, args=["--disable-gpu"], locale="zh-CN", **PHONE
        )
        self.new_tab()

    def _evaluate(self, expression):
        try:
            return self.tab.evaluate(expression)
        except Error as error:
            raise PageGone from error

    def touch(self, x, y):
        self.tab.touchscreen.tap(x, y)

    def new_tab(self):
        self.tab = self._context.new_page()
        self.tab.on("download", lambda file: file.save_as(self.downloads / file.suggested_filename))

    def show(self, tab):
        self.tab = tab
        tab.bring_to_front()

    def visit(self, url):
        self.tab.goto(url, wait_until="commit", timeout=0)

    def close(self):
        self._context.close()
