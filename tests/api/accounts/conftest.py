"""The app in this process, where a test can have a store of its own cheaply, a clock and an address."""

import time

import pytest

from tests.support.in_process import client_of
from tianjian.api.accounts import tokens, users
from tianjian.api.app import create_app
from tianjian.api.settings import Settings

PASSWORD = "a long phrase"


class Office:
    password = PASSWORD

    def __init__(self, app, store):
        self.app, self.store = app, store
        self.anybody = self.client()

    def client(self, token=None, address="192.168.1.30"):
        return client_of(self.app, token, address)

    def person(self, name, role="tester", password=None):
        """Adds the person, and returns a client with their whole role."""
        with self.store.write() as conn:
            users.create_user(conn, name, role, password=password)
            return self.client(tokens.issue_token(conn, name, role, tokens.new_device("test")))

    def sign_in(self, name, password=PASSWORD, address="192.168.1.30", **more):
        body = {"name": name, "password": password, **more}
        return self.client(address=address).post("/api/v1/sign-in", json=body)

    def works(self, token):
        return self.client(token).get("/api/v1/me").is_success


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    return create_app(None, Settings(tmp_path_factory.mktemp("app")))


@pytest.fixture
def office(app, store):
    app.state.store = store
    return Office(app, store)


@pytest.fixture
def wait(monkeypatch):
    """`wait(minutes=31)` moves the accounts' clock on."""

    class Clock:
        ahead = 0

        def time(self):
            return time.time() + self.ahead

    clock = Clock()
    monkeypatch.setattr(tokens, "time", clock)

    def wait(minutes=0, days=0):
        clock.ahead += 60 * minutes + 86400 * days

    return wait
