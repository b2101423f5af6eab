from contextlib import closing

import pytest

from tests.browser.sync.device import Device, new_tester
from tests.browser.sync.proxy import Proxy


@pytest.fixture
def proxy(shared_server):
    with closing(Proxy(shared_server)) as proxy:
        yield proxy


@pytest.fixture
def device(browsers, proxy):
    """A new tester's phone behind the proxy, with an empty trial that the server has too."""
    device = Device(browsers.phone(proxy, new_tester()).page).begin()
    assert device.sync() is None
    proxy.syncs.clear()
    return device
