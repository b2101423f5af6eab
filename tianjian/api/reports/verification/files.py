"""Whether a file that somebody holds is an issued document with a signature added, and nothing else."""

import subprocess
import threading
from collections.abc import Mapping
from pathlib import Path

from tianjian.api.bodies import MB
from tianjian.api.reports.archive import Kind
from tianjian.api.reports.pdf.typeset import run_apart

#: What signatures, with their pictures and validation data, may add to a file.
MOST_ADDED = 8 * MB
_SCRIPT = Path(__file__).with_name("additions.py")
_PATIENCE_S = 30
_TURN = threading.Lock()


def recognise(issued: Mapping[Kind, bytes], given: bytes) -> Kind | None:
    for kind, pdf in issued.items():
        if (
            given.startswith(pdf)
            and len(given) - len(pdf) <= MOST_ADDED
            and b"/ByteRange" in given[len(pdf) :]
        ):
            try:
                with _TURN:
                    files = {"issued.pdf": pdf, "given.pdf": given}
                    return kind if run_apart(_SCRIPT, files, patience_s=_PATIENCE_S) == b"signed" else None
            except subprocess.SubprocessError:  # What cannot be parsed is not recognised.
                return None
    return None
