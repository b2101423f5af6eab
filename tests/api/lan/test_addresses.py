import socket
from ipaddress import ip_address

import pytest

from tianjian.api.lan import addresses
from tianjian.api.serving import address
from tianjian.api.serving.address import Network, check_public_url
from tianjian.errors import Unreadable


def test_the_office_network_comes_before_virtual_adapters_and_public_addresses_are_left_out():
    interfaces = [
        ("vEthernet (WSL)", "172.20.0.1"),
        ("VMware Network Adapter VMnet8", "192.168.56.1"),
        ("lo", "127.0.0.1"),
        ("以太网", "10.2.3.4"),
        ("ppp0", "203.0.113.9"),
        ("eth1", "169.254.7.7"),
        ("WLAN", "192.168.1.20"),
    ]
    assert addresses.likeliest_first(interfaces) == ["192.168.1.20", "10.2.3.4", "192.168.56.1", "172.20.0.1"]


def test_finding_the_addresses_neither_connects_nor_asks_a_name_server(monkeypatch):
    for name in ("socket", "getaddrinfo", "gethostbyname", "gethostbyname_ex", "getfqdn"):
        monkeypatch.setattr(socket, name, lambda *_: pytest.fail("used the network"))
    assert not any(ip_address(found).is_global for found in addresses.office_addresses())
    assert "localhost" in addresses.own_names()


@pytest.mark.parametrize(
    "name", ["192.168.0.9", "172.31.0.1", "fd00::1", "a.lan", "x.home.arpa", "pc-1.local"]
)
def test_local_names(name):
    assert addresses.is_local(name)


@pytest.mark.parametrize(
    "name", ["172.32.0.1", "203.0.113.9", "example.org", "plan", "a b.lan", "茶.local", ""]
)
def test_names_that_are_not_local(name):
    assert not addresses.is_local(name)


def test_the_last_address_is_kept_while_the_computer_still_has_it(monkeypatch):
    monkeypatch.setattr(address, "office_addresses", lambda: ["192.168.1.20", "10.2.3.4"])
    network = Network("0.0.0.0", 8000, lan=True)
    assert network.address() == "https://192.168.1.20:8000"
    assert network.address("https://10.2.3.4:8000") == "https://10.2.3.4:8000"
    assert network.address("https://10.9.9.9:8000") == "https://192.168.1.20:8000"
    assert {"192.168.1.20", "10.2.3.4", "localhost"} <= set(network.certified())


def test_addresses_are_written_as_a_browser_writes_them():
    assert Network("::1", 443, lan=True).address() == "https://[::1]"
    assert check_public_url(" https://Lab.Example.org/ ") == "https://lab.example.org"


@pytest.mark.parametrize(
    "url", ["lab.example.org", "https://a.org/tianjian", "https://a.org:x", "https://u@a.org"]
)
def test_a_public_url_must_be_an_origin(url):
    with pytest.raises(Unreadable, match="--public-url"):
        check_public_url(url)
