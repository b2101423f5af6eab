"""Where phones can reach this computer. Read from its interfaces: nothing is sent to find out."""

import re
import socket
import time
from collections.abc import Iterable, Sequence
from functools import lru_cache
from ipaddress import IPv4Address, ip_address, ip_network

import psutil

from tianjian.api.lan import routing

#: In the order that offices use them. The last is what carriers and VPNs hand out.
OFFICE_NETWORKS = tuple(map(ip_network, ("192.168.0.0/16", "10.0.0.0/8", "172.16.0.0/12", "100.64.0.0/10")))
PRIVATE_NETWORKS = (*OFFICE_NETWORKS, *map(ip_network, ("127.0.0.0/8", "::1/128", "fc00::/7")))
LOCAL_DOMAINS = ("localhost", "local", "lan", "internal", "home.arpa")

_LABEL = r"[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?"
_VIRTUAL = re.compile(r"docker|br-|veth|virbr|vmnet|vmware|virtualbox|vbox", re.IGNORECASE)
_TUNNEL = re.compile(r"u?tun|tap|wg|zt|openvpn|wireguard|tailscale|zerotier", re.IGNORECASE)


def is_address(name: str) -> bool:
    try:
        ip_address(name)
    except ValueError:
        return False
    return True


def is_local(name: str) -> bool:
    """Whether the lab's own authority may vouch for this name or address."""
    if is_address(name):
        return any(ip_address(name) in network for network in PRIVATE_NETWORKS)
    well_formed = re.fullmatch(rf"{_LABEL}(\.{_LABEL})*", name)
    return bool(well_formed) and any(f".{name}".endswith(f".{domain}") for domain in LOCAL_DOMAINS)


def likeliest_first(interfaces: Iterable[tuple[str, str]], routed: Sequence[str] = ()) -> list[str]:
    """The office addresses among (interface, address) pairs. `routed` is from `routing.routed`.

    An adapter with a default route comes first. Windows names a virtual one like any other, so among the
    rest, an address that ends in .1 counts as virtual too: there this computer is itself the router, as
    for a hotspot or its virtual machines.
    """

    def doubts(interface: str, address: str) -> tuple[int, bool, bool]:
        places = [n for n, adapter in enumerate(routed) if adapter in (interface, address)]
        route = places[0] if places and not _TUNNEL.match(interface) else len(routed)
        return route, bool(_VIRTUAL.match(interface) or _TUNNEL.match(interface)), address.endswith(".1")

    ranked = sorted(
        (doubts(interface, address), rank, IPv4Address(address))
        for interface, address in interfaces
        for rank, network in enumerate(OFFICE_NETWORKS)
        if IPv4Address(address) in network
    )
    return list(dict.fromkeys(str(address) for _, _, address in ranked))


@lru_cache(maxsize=1)
def _ranked(interfaces: frozenset[tuple[str, str]], _minute: int) -> tuple[str, ...]:
    """Asked every few seconds, and on Windows reading the table starts a program."""
    return tuple(likeliest_first(interfaces, routing.routed(routing.routing_table())))


def office_addresses() -> list[str]:
    down = {interface for interface, state in psutil.net_if_stats().items() if not state.isup}
    interfaces = frozenset(
        (interface, entry.address)
        for interface, entries in psutil.net_if_addrs().items()
        for entry in entries
        if entry.family == socket.AF_INET and interface not in down
    )
    return list(_ranked(interfaces, int(time.monotonic() / 60)))


def own_names() -> list[str]:
    multicast_name = f"{socket.gethostname().split('.')[0].lower()}.local"
    return [name for name in (multicast_name, "localhost", "127.0.0.1") if is_local(name)]


def url(scheme: str, host: str, port: int) -> str:
    """Written as a browser writes an origin."""
    place = f"[{host}]" if ":" in host else host
    return f"{scheme}://{place}" + ("" if (scheme, port) in (("http", 80), ("https", 443)) else f":{port}")
