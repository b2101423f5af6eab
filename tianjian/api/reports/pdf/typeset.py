"""Running typst. It gets a process of its own, because it never gives back the memory of its caches."""

import json
import pickle
import re
import subprocess
import sys
import threading
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path

from tianjian.api.reports.pdf.fitting import BREAK
from tianjian.errors import Unavailable
from tianjian.text import t

# Noto SC has ASCII, the basic Chinese characters and their punctuation. Of the rest, typst is asked.
_DOUBTFUL = re.compile(rf"[^ -~\u3000-\u3011\u4e00-\u9fa5\uff01-\uff5e{BREAK}]")
_COMMAND = (sys.executable, "-P", str(Path(__file__).with_name("press.py")))
_PATIENCE_S = 120
_PRESSES = threading.BoundedSemaphore(2)


def typeset(data: object, files: Mapping[str, bytes], made: datetime) -> bytes:
    """`data` reaches the template as JSON, never as markup."""
    text = json.dumps(data, ensure_ascii=False)
    job = pickle.dumps((text, sorted(set(_DOUBTFUL.findall(text))), files, int(made.timestamp())))
    try:
        with _PRESSES:
            return subprocess.run(
                _COMMAND, input=job, capture_output=True, check=True, timeout=_PATIENCE_S
            ).stdout
    except (subprocess.CalledProcessError, subprocess.TimeoutExpired) as error:
        last_words = (error.stderr or b"").decode(errors="replace").strip().rpartition("\n")[2]
        cause = last_words or str(error)
        raise Unavailable(
            "not_typeset", t(f"未能生成 PDF：{cause}", f"The PDF could not be made: {cause}")
        ) from None
