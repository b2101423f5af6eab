"""How one server process is set up."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    data: Path
    database: str | None = None
    demo: bool = False
    #: The address that phones and QR codes use, where it is not the one in the request.
    public_url: str | None = None
    #: Where daily backups go, if not into the data folder.
    backup_dir: Path | None = None
    #: How many daily backups are kept. None are made at 0.
    keep_backups: int = 7
