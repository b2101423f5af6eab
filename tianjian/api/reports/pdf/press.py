"""A script that typesets the data.json and the pictures in a folder, and writes the PDF to standard output.

It imports nothing of Tianjian, so that it starts quickly.
"""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

import pylopdf_fonts_zh_cn
import typst

# Noto SC has ASCII, the basic Chinese characters and their punctuation; U+200B is fitting.BREAK.
_DOUBTFUL = re.compile(r"[^ -~\u200b\u3000-\u3011\u4e00-\u9fa5\uff01-\uff5e]")
_MOST_ASKED = 200
_PROBE = b'#set text(font: "Noto Serif SC")\n#sys.inputs.chars'
#: Typst's built-in fonts supply the few signs that Noto lacks.
_FONTS = typst.Fonts(include_system_fonts=False, font_paths=[pylopdf_fonts_zh_cn.serif_path().parent])


def _lacking(chars: Sequence[str], folder: Path) -> list[str]:
    """Typst draws an empty box for a missing glyph without a word, but refuses to in a PDF/A."""
    probe = typst.Compiler(_PROBE, folder, _FONTS, sys_inputs={"chars": " ".join(chars)})
    try:
        probe.compile(pdf_standards="a-2b", timestamp=0, pdf_tags=False)
    except typst.TypstError:
        half = len(chars) // 2
        return _lacking(chars[:half], folder) + _lacking(chars[half:], folder) if half else list(chars)
    return []


def press(folder: Path, timestamp: int) -> bytes:
    """A character without a glyph is printed as its code, so that a rare one in a name is not lost."""
    data = (folder / "data.json").read_text(encoding="utf-8")
    doubtful = sorted(set(_DOUBTFUL.findall(data)))
    if lacking := _lacking(doubtful[:_MOST_ASKED], folder) + doubtful[_MOST_ASKED:]:
        data = data.translate({ord(char): f"\u200b[U+{ord(char):04X}]\u200b" for char in lacking})
    template = Path(__file__).with_name("template.typ").read_bytes()
    # Tags would make a record of many small cells several times larger and slower.
    pdf = typst.Compiler(template, folder, _FONTS, sys_inputs={"data": data}).compile(
        timestamp=timestamp, pdf_tags=False
    )
    assert isinstance(pdf, bytes)
    return pdf


if __name__ == "__main__":
    sys.stdout.buffer.write(press(Path(sys.argv[1]), int(sys.argv[2])))
