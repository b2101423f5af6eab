import socket
from ipaddress import ip_address

import pytest

from tianjian.api.lan import addresses
from tianjian.api.lan.routing import routed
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


#: Synthetic, in the form that `route print -4` has on a Chinese Windows, and decoded as the server does.
WINDOWS = (
    """
IPv4 路由表
活动路由:
网络目标        网络掩码          网关       接口   跃点数
          0.0.0.0          0.0.0.0     192.168.43.1    192.168.43.57     55
          0.0.0.0          0.0.0.0         10.2.3.1         10.2.3.4     25
          0.0.0.0          0.0.0.0            在链路上      192.168.8.6      1
     192.168.56.0    255.255.255.0            在链路上      192.168.56.1    281
永久路由:
  网络地址          网络掩码  网关地址  跃点数
          0.0.0.0          0.0.0.0         10.2.3.1     默认
""".replace("\n", "\r\n")
    .encode("gbk")
    .decode(errors="replace")
)
LINUX = """\
Iface\tDestination\tGateway \tFlags\tRefCnt\tUse\tMetric\tMask\t\tMTU\tWindow\tIRTT
wlan0\t00000000\t012BA8C0\t0003\t0\t0\t600\t00000000\t0\t0\t0
eth0\t00000000\t0103020A\t0003\t0\t0\t100\t00000000\t0\t0\t0
ppp0\t00000000\t00000000\t0001\t0\t0\t0\t00000000\t0\t0\t0
tun0\t00000000\t0108A8C0\t0003\t0\t0\t0\t00000080\t0\t0\t0
eth0\t0003020A\t00000000\t0001\t0\t0\t100\t00FFFFFF\t0\t0\t0
"""
MACOS = """\
Destination        Gateway            Flags               Netif Expire
default            link#17            UCSg                utun3
default            10.2.3.1           UGScg                 en7
default            192.168.43.1       UGScIg                en0
10.2.3/24          link#6             UCS                   en7      !
"""


def test_default_routes_are_read_from_each_system_s_table():
    assert routed(WINDOWS) == ["10.2.3.4", "192.168.43.57"]
    assert routed(LINUX) == ["eth0", "wlan0"]
    assert routed(MACOS) == ["en7", "en0"]
    assert routed("") == []


@pytest.mark.parametrize(
    ("office", "rival", "routes"),
    [
        ("以太网", ("以太网 2", "192.168.56.1"), ["10.2.3.4"]),
        ("以太网", ("WLAN", "192.168.43.57"), ["10.2.3.4", "192.168.43.57"]),
        ("vEthernet (外部)", ("以太网 2", "192.168.9.9"), ["10.2.3.4"]),
        ("eth0", ("tun0", "192.168.8.6"), ["tun0", "eth0"]),
        # An office with no way to the internet may have no default route.
        ("以太网", ("以太网 2", "192.168.56.1"), []),
        ("以太网", ("本地连接* 10", "192.168.137.1"), []),
    ],
)
def test_the_adapter_that_leads_to_the_office_s_router_comes_first(office, rival, routes):
    assert addresses.likeliest_first([rival, (office, "10.2.3.4")], routes) == ["10.2.3.4", rival[1]]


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
