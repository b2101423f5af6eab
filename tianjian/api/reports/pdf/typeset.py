"""Running typst. It gets a process of its own, because it never gives back the memory of its caches."""

import io
import json
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Mapping
from datetime import datetime
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from tianjian.errors import Unavailable
from tianjian.text import t

#: Makes a file from a document's blocks, its pictures by name, and its date.
Press = Callable[[Any, Mapping[str, bytes], datetime], bytes]

_PRESS = Path(__file__).with_name("press.py")
_DATA = "data.json"
_PATIENCE_S = 120
_TURNS = threading.BoundedSemaphore(2)


def run_apart(script: Path, files: Mapping[str, bytes], *arguments: str, patience_s: int) -> bytes:
    """What a script prints, given a temporary folder that holds `files`."""
    with tempfile.TemporaryDirectory(prefix="tianjian-") as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        command = (sys.executable, "-P", str(script), folder, *arguments)
        return subprocess.run(
            command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=patience_s
        ).stdout


def _typst(files: Mapping[str, bytes], *arguments: str) -> bytes:
    try:
        with _TURNS:
            return run_apart(_PRESS, files, *arguments, patience_s=_PATIENCE_S)
    except (OSError, subprocess.SubprocessError) as error:
        said = getattr(error, "stderr", None) or b""
        cause = said.decode(errors="replace").strip().rpartition("\n")[2] or str(error)
        raise Unavailable(
            "not_typeset", t(f"未能生成文件：{cause}", f"The document could not be made: {cause}")
        ) from error


def _with_data(data: object, files: Mapping[str, bytes]) -> dict[str, bytes]:
    # A trial file may hold half a surrogate pair.
    return {**files, _DATA: json.dumps(data, ensure_ascii=False).encode(errors="replace")}


def _unzipped(packed: bytes) -> dict[str, bytes]:
    with ZipFile(io.BytesIO(packed)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def typeset(
    data: object, files: Mapping[str, bytes], made: datetime, fonts: Mapping[str, bytes] | None = None
) -> bytes:
    """`data` reaches the template as JSON, never as markup. The template can read no file but `files`."""
    return _typst(_with_data(data, {**files, **(fonts or {})}), "pdf", str(int(made.timestamp())))


def lacking(chars: str, fonts: Mapping[str, bytes]) -> str:
    """Those that `typeset` would print as their codes."""
    return _typst(_with_data(chars, fonts), "lacking").decode()


def rasters(files: Mapping[str, bytes]) -> dict[str, bytes]:
    """Each SVG among them as a PNG, under its old name."""
    drawings = {name: content for name, content in files.items() if name.endswith(".svg")}
    return _unzipped(_typst(drawings, "rasters")) if drawings else {}


def pack(data: object, files: Mapping[str, bytes]) -> bytes:
    """What a press takes, to keep."""
    packed = io.BytesIO()
    with ZipFile(packed, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in _with_data(data, files).items():
            archive.writestr(name, content)
    return packed.getvalue()


def unpack(packed: bytes) -> tuple[Any, dict[str, bytes]]:
    files = _unzipped(packed)
    return json.loads(files.pop(_DATA)), files
