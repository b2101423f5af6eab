from contextlib import closing

import pytest

from tests.support.browser import PHONE, Browsers
from tests.support.field import FieldApp
from tests.support.server import Server


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    """A server for these tests alone, which name its lab and add to its register."""
    with Server(tmp_path_factory.mktemp("office") / "data") as server:
        admin = server.client("admin1", "admin")
        admin.patch("/api/v1/lab", json={"name": "合成检测站"}).raise_for_status()
        yield server


@pytest.fixture(scope="session")
def phone(playwright, chromium, office, tmp_path_factory):
    """One phone for all these tests, since starting one costs more than most of them."""
    with closing(Browsers(playwright, chromium, tmp_path_factory.mktemp("phone"))) as browsers:
        profile = browsers.phone(office, "fieldwork", display_name="试验员甲")
        profile.wait_offline_ready()
        yield profile


@pytest.fixture
def app(phone):
    """The shared phone on its first screen. Each test begins trials of its own."""
    phone.context.unroute_all()
    phone.context.set_offline(False)
    phone.page.set_viewport_size(PHONE["viewport"])
    app = FieldApp(phone.page)
    app.visit("/")
    yield app
    errors, phone.errors[:] = phone.errors[:], []
    assert not errors


@pytest.fixture
def depth(app):
    """On the first point of an empty table of tilling depths, in cm."""
    app.seed("jbt10266", {"setup/inspection": "type", "setup/machines": "1"})
    app.open_table("m1", "depth")
    return app
