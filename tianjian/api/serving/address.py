"""The address that phones are given.

A browser keeps an installed app and its readings under the exact address it came from, so the address must
stay the same whenever it can, and the office must be told when it has not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from tianjian.api.lan.addresses import is_address, is_local, office_addresses, own_names, url
from tianjian.errors import Unreadable
from tianjian.text import t

EVERYWHERE = ("0.0.0.0", "::")


@dataclass(frozen=True)
class Network:
    """How the server is to be reached, as the command line gave it."""

    host: str
    port: int
    lan: bool = False
    names: Sequence[str] = ()
    certificate: tuple[Path, Path] | None = None
    public_url: str | None = None
    proxies: Sequence[str] = ()

    @property
    def secure(self) -> bool:
        return self.lan or self.certificate is not None

    def hosts(self) -> list[str]:
        """The names and addresses that lead here, the likeliest first."""
        bound = office_addresses() if self.host in EVERYWHERE else [self.host]
        public = [urlsplit(self.public_url).hostname or ""] if self.public_url else []
        return list(dict.fromkeys([*public, *self.names, *bound]))

    def named_elsewhere(self) -> bool:
        """Whether phones are given, with `--name`, an office address that this computer does not have."""
        if not (self.lan and self.names and self.host in EVERYWHERE):
            return False
        return is_address(self.names[0]) and self.names[0] not in office_addresses()

    def certified(self) -> list[str]:
        return list(dict.fromkeys(filter(is_local, [*self.hosts(), *own_names()])))

    def address(self, last: str | None = None) -> str:
        if self.public_url:
            return self.public_url
        hosts = self.names[:1] or (self.hosts() if self.secure or self.host not in EVERYWHERE else [])
        urls = [url("https" if self.secure else "http", host, self.port) for host in [*hosts, "127.0.0.1"]]
        return last if last and last in urls[:-1] else urls[0]


def check_public_url(given: str) -> str:
    try:
        parts = urlsplit(given.strip())
        origin = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        origin = False
    if not origin or parts.path.strip("/") or parts.query or parts.fragment or "@" in parts.netloc:
        raise Unreadable(
            "bad_public_url",
            t(
                "--public-url 应形如 https://tianjian.example.org，不带路径。",
                "--public-url takes an address like https://tianjian.example.org, with no path.",
            ),
        )
    return f"{parts.scheme}://{parts.netloc.lower()}"


def check_local(names: Sequence[str]) -> None:
    for name in names:
        if not is_local(name):
            raise Unreadable(
                "not_local",
                t(
                    f"自建证书只能用于内网地址和以 .local、.lan、.internal、.home.arpa 结尾的名称，"
                    f"不能用于 {name}。其他名称请用 --cert 和 --key。",
                    "The lab's own authority covers only private addresses and names that end in .local, "
                    f".lan, .internal or .home.arpa, and not {name}. For others use --cert and --key.",
                ),
            )


class LastAddress:
    """The address that phones were last given, kept across restarts."""

    def __init__(self, data: Path) -> None:
        self._file = data / "lan" / "address.txt"

    def read(self) -> str | None:
        if not self._file.exists():
            return None
        return self._file.read_text(encoding="utf-8", errors="replace").strip() or None

    def write(self, address: str) -> None:
        self._file.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        self._file.write_text(f"{address}\n", encoding="utf-8")
