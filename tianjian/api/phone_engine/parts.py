"""The files that make up the engine. Each address names its content, so a phone fetches only what is new."""

import io
import json
from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from typing_extensions import TypedDict

from tianjian.standards.bundle import sources

#: The app's build writes this, beside its copy of Pyodide.
_RUNTIME = Path(__file__).parents[1] / "web/assets/pyodide/files.json"


class EngineFile(TypedDict):
    url: str
    #: As in Subresource Integrity.
    integrity: str
    bytes: int


@cache
def runtime() -> list[EngineFile]:
    """Pyodide's files, with its loader first. There are none while the app is not built."""
    return list(json.loads(_RUNTIME.read_bytes())) if _RUNTIME.is_file() else []


@cache
def archive() -> bytes:
    """The same sources give the same bytes, in every server process."""
    files = sources() | {"on_phone.py": Path(__file__).with_name("on_phone.py").read_bytes()}
    packed = io.BytesIO()
    with ZipFile(packed, "w") as zipped:
        for name, content in files.items():
            zipped.writestr(ZipInfo(name), content, ZIP_DEFLATED)
    return packed.getvalue()


@cache
def rules() -> EngineFile:
    digest = sha256(archive())
    return {
        "url": f"/api/v1/engine/{digest.hexdigest()[:16]}",
        "integrity": f"sha256-{b64encode(digest.digest()).decode()}",
        "bytes": len(archive()),
    }
