"""The lead's screens, driven as a lead would."""

from playwright.sync_api import expect


class Desk:
    """Takes a signed-in lead's `Profile`."""

    def __init__(self, profile):
        self.profile, self.page = profile, profile.page

    def open(self, trial, tab=""):
        """Loads the trial afresh, even if it is on the screen."""
        self.profile.goto("/desk")
        expect(self.page.get_by_role("search")).to_be_visible()
        self.profile.goto(f"/desk/{trial}/{tab}")
        expect(self.page.locator("[data-verdict]")).to_be_visible()
        return self

    def tab(self, name):
        self.page.locator(".desk-tabs").get_by_role("link", name=name).click()

    def panel(self, title):
        return self.page.locator(".desk-panel", has=self.page.get_by_role("heading", name=title, exact=True))

    def expect_verdict(self, verdict):
        expect(self.page.locator("[data-verdict]")).to_have_attribute("data-verdict", verdict)

    def expect_state(self, name):
        expect(self.page.locator(".desk-signoff .badge")).to_have_text(name)

    @property
    def dialog(self):
        """The one on top."""
        return self.page.get_by_role("dialog").last

    def close_dialog(self):
        count = self.page.get_by_role("dialog").count()
        self.page.keyboard.press("Escape")
        expect(self.page.get_by_role("dialog")).to_have_count(count - 1)

    def confirm(self, reason=None):
        """Answers the question on top, and waits for it to go."""
        question = self.page.locator("dialog:has([type=submit])")
        if reason:
            question.get_by_role("textbox").first.fill(reason)
        question.locator("[type=submit]").click()
        expect(question).to_have_count(0)

    def step(self, button, reason=None):
        self.page.get_by_role("button", name=button).click()
        self.confirm(reason)

    def review_and_approve(self):
        self.step("审核通过")
        self.step("批准并签发")
        self.expect_state("已批准")

    def conflict(self, path):
        """The cell's line on the conflicts tab."""
        return self.page.locator(f'tr[data-path="{path}"]')

    def settle(self, path, author, reason="已向记录人核实"):
        """Takes the value of `author`, a login name."""
        self.tab("冲突")
        self.conflict(path).locator(f'[data-author="{author}"]').click()
        self.settle_chosen(reason)
        expect(self.conflict(path).get_by_role("radio")).to_have_count(0)

    def settle_chosen(self, reason="已向记录人核实"):
        self.page.get_by_label("裁定理由").fill(reason)
        self.page.get_by_role("button", name="确认裁定").click()
