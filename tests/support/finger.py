"""Raw touches, which wait for nothing. Each carries its own time, which a busy machine cannot stretch."""

import time

from playwright.sync_api import expect


class Finger:
    def __init__(self, page):
        self.page, self.clock = page, 0
        self.session = page.context.new_cdp_session(page)

    def aim(self, control):
        """The control's middle, once it is in view and the last touch has worn off."""
        expect(self.page.locator("body")).not_to_have_attribute("aria-disabled", "true")
        control.scroll_into_view_if_needed()
        self.page.wait_for_timeout(150)
        self.clock = max(self.clock + 0.5, time.time())
        return self.middle(control)

    def middle(self, control):
        box = control.bounding_box()
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def send(self, kind, *spots, after=0.02):
        self.clock += after
        points = [{"x": x, "y": y, "id": id} for id, (x, y) in enumerate(spots)]
        self.session.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": points, "timestamp": self.clock}
        )

    def touch(self, spot, *, after=0.02, slide=(0, 0), hold=0.02):
        self.send("touchStart", spot, after=after)
        for part in (0.5, 1) if any(slide) else ():
            self.send("touchMove", (spot[0] + slide[0] * part, spot[1] + slide[1] * part), after=0.05)
        self.send("touchEnd", after=hold)

    def bounce(self, control, gap=0.2):
        """One touch, and a second that nobody meant, a little to one side, once the screen has changed."""
        x, y = self.aim(control)
        self.touch((x, y))
        self.page.wait_for_timeout(gap * 1000)
        self.touch((x + 5, y - 3), after=gap)
        self.page.wait_for_timeout(100)
