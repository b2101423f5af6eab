import pytest

from tests.api.review.office import ROLES, Trial
from tests.support.desk import Desk
from tests.support.server import Server


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """Tests only look at the demo's own trials, and begin others to change."""
    with Server(tmp_path_factory.mktemp("demo") / "data", "--demo") as server:
        yield server


@pytest.fixture(scope="session")
def people(demo):
    return {name: demo.client(name, role) for name, role in ROLES.items()}


@pytest.fixture(scope="session")
def demo_trials(people):
    """Inbox rows, by the maker's name without 示例 and the label that it is synthetic."""
    found = people["lead1"].get("/api/v1/trials", params={"search": "示例委托单位（合成数据）"}).json()
    return {row["maker"].removeprefix("示例").removesuffix("（合成数据）"): row for row in found["trials"]}


@pytest.fixture
def begin(people):
    def begin(readings, by="tester1"):
        trial = Trial(people, "jbt6281")
        trial.write(readings, by)
        return trial

    return begin


@pytest.fixture
def desk(browsers, demo):
    return Desk(browsers.desktop(demo, "lead1", service_workers="block"))
