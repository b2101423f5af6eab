import pytest

from tests.api.review.office import Office
from tianjian.api.app import create_app
from tianjian.api.settings import Settings


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    """One app serves every test's store in turn, so a test would trip over any state kept in it."""
    return create_app(None, Settings(tmp_path_factory.mktemp("desk")))


@pytest.fixture
def office(app, store):
    app.state.store = store
    return Office(app, store)
