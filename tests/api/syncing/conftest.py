from uuid import uuid4

import pytest


@pytest.fixture
def trial():
    return str(uuid4())


@pytest.fixture(scope="session")
def first(shared_server):
    return shared_server.client("tester1")


@pytest.fixture(scope="session")
def second(shared_server):
    return shared_server.client("tester2")
