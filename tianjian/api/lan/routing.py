"""Which adapters lead to a router, from the system's routing table. Nothing is sent to find out."""

import os
import re
import subprocess
import sys
from pathlib import Path

_IP = r"\d+\.\d+\.\d+\.\d+"
#: A default route through a gateway. One without, as tunnels and dial-ups have, leads to no office.
#: Headings are in the system's language, so only the rows are read.
_DEFAULT_ROUTES = (
    # Linux: interface, destination, gateway, flags, two counts, metric, mask.
    r"(?P<adapter>\S+)\s+0{8}\s+(?!0{8})\w{8}\s+\w+\s+\d+\s+\d+\s+(?P<metric>\d+)\s+0{8}\s.*",
    # Windows: destination, mask, gateway, the adapter's address, metric.
    rf"0\.0\.0\.0\s+0\.0\.0\.0\s+{_IP}\s+(?P<adapter>{_IP})\s+(?P<metric>\d+)",
    # macOS, the preferred first: destination, gateway, flags, interface.
    rf"default\s+{_IP}\s+\w+\s+(?P<adapter>\w+)(?P<metric>).*",
)


def routed(table: str) -> list[str]:
    """The adapters that have a default route, each by its name or its address, the preferred first."""
    rows = (re.fullmatch(row, line.strip()) for line in table.splitlines() for row in _DEFAULT_ROUTES)
    return [row["adapter"] for row in sorted(filter(None, rows), key=lambda row: int(row["metric"] or 0))]


def routing_table() -> str:
    """Empty if it cannot be read."""
    try:
        if sys.platform == "linux":
            table = Path("/proc/net/route").read_bytes()
        else:
            route = Path(os.environ.get("SYSTEMROOT", "C:\\Windows"), "System32", "route.exe")
            command = [str(route), "print", "-4"] if os.name == "nt" else ["netstat", "-rn", "-f", "inet"]
            table = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, timeout=5).stdout
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return table.decode(errors="replace")
