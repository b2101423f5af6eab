"""Running typst. It gets a process of its own, because it never gives back the memory of its caches."""

import json
import subprocess
import sys
import tempfile
import threading
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from tianjian.errors import Unavailable
from tianjian.text import t

_PRESS = (sys.executable, "-P", str(Path(__file__).with_name("press.py")))
_PATIENCE_S = 120
_TURNS = threading.BoundedSemaphore(2)


def typeset(data: object, files: Mapping[str, bytes], made: datetime) -> bytes:
    """`data` reaches the template as JSON, never as markup. The template can read no file but `files`."""
    # A trial file may hold half a surrogate pair.
    text = json.dumps(data, ensure_ascii=False).encode(errors="replace")
    try:
        with _TURNS, tempfile.TemporaryDirectory(prefix="tianjian-") as folder:
            for name, content in {**files, "data.json": text}.items():
                Path(folder, name).write_bytes(content)
            command = (*_PRESS, folder, str(int(made.timestamp())))
            return subprocess.run(
                command, stdin=subprocess.DEVNULL, capture_output=True, check=True, timeout=_PATIENCE_S
            ).stdout
    except (OSError, subprocess.SubprocessError) as error:
        said = getattr(error, "stderr", None) or b""
        cause = said.decode(errors="replace").strip().rpartition("\n")[2] or str(error)
        raise Unavailable(
            "not_typeset", t(f"未能生成 PDF：{cause}", f"The PDF could not be made: {cause}")
        ) from error
