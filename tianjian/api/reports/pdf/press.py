"""A script that makes one PDF: its job comes pickled on standard input, and the PDF goes to standard output.

It imports nothing of Tianjian, so that it starts quickly.
"""

import json
import pickle
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

import pylopdf_fonts_zh_cn
import typst

_MOST_ASKED = 200
_PROBE = b'#set text(font: "Noto Serif SC")\n#json("data.json").join(" ")'
#: Typst's built-in fonts supply the few signs that Noto lacks.
_FONTS = typst.Fonts(include_system_fonts=False, font_paths=[pylopdf_fonts_zh_cn.serif_path().parent])


def _compiler(source: bytes, data: str, files: Mapping[str, bytes]) -> typst.Compiler:
    project = {"main.typ": source, "data.json": data.encode(), **files}
    # typst's stubs leave out the documented form that takes a project as a dict.
    return typst.Compiler(project, font_paths=_FONTS)  # type: ignore[type-var]


def _lacking(chars: Sequence[str]) -> list[str]:
    """Typst draws an empty box for a missing glyph without a word, but refuses to in a PDF/A."""
    data = json.dumps(chars, ensure_ascii=False)
    try:
        _compiler(_PROBE, data, {}).compile(pdf_standards="a-2b", timestamp=0, pdf_tags=False)
    except typst.TypstError:
        half = len(chars) // 2
        return _lacking(chars[:half]) + _lacking(chars[half:]) if half else list(chars)
    return []


def press(data: str, doubtful: list[str], files: Mapping[str, bytes], timestamp: int) -> bytes:
    """A character without a glyph is printed as its code, so that a rare one in a name is not lost."""
    if lacking := _lacking(doubtful[:_MOST_ASKED]) + doubtful[_MOST_ASKED:]:
        data = data.translate({ord(char): f"\u200b[U+{ord(char):04X}]\u200b" for char in lacking})
    template = Path(__file__).with_name("template.typ").read_bytes()
    # Tags would make a record of many small cells several times larger and slower.
    pdf = _compiler(template, data, files).compile(timestamp=timestamp, pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


if __name__ == "__main__":
    sys.stdout.buffer.write(press(*pickle.load(sys.stdin.buffer)))
