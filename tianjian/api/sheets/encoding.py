"""From a text file's bytes to its text, in the encodings that Windows, Excel and WPS save."""

import codecs

from tianjian.errors import Unreadable
from tianjian.text import t

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


def _candidates(data: bytes) -> tuple[str, ...]:
    for mark, name in _MARKS:
        if data.startswith(mark):
            return (name,)
    # Paths are ASCII, so in UTF-16 a good part of every other byte is zero.
    even, odd = data[0:4000:2].count(0), data[1:4000:2].count(0)
    if max(even, odd) > min(len(data), 4000) // 8:
        return ("utf-16-le" if odd > even else "utf-16-be",)
    return ("utf-8", "gb18030")


def decode(data: bytes) -> str:
    failures: list[tuple[int, str]] = []
    for name in _candidates(data):
        try:
            # Ctrl-Z ends files that were joined with DOS's `copy`.
            return data.decode(name).lstrip("\ufeff").rstrip("\x1a\0")
        except UnicodeDecodeError as failure:
            failures.append((failure.start, name))
    start, name = max(failures)
    line = data[:start].decode(name, "replace").count("\n") + 1
    raise Unreadable(
        "encoding",
        t(
            f"第 {line} 行不是 UTF-8、UTF-16 或 GB18030 编码的文本。请另存为 UTF-8 后再试。",
            f"Line {line} is not text in UTF-8, UTF-16 or GB18030. Save the file as UTF-8 and try again.",
        ),
    )
