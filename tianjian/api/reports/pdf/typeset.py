"""Running typst, with the packaged fonts only. What is printed reaches it as JSON, never as markup."""

import json
import re
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cache
from importlib import resources

import pylopdf_fonts_zh_cn
import typst

from tianjian.api.reports.pdf.fitting import BREAK

# Noto SC has ASCII, the basic Chinese characters and their punctuation. Of the rest, typst is asked.
_DOUBTFUL = re.compile(rf"[^ -~\u3000-\u3011\u4e00-\u9fa5\uff01-\uff5e{BREAK}]")
_MOST_ASKED = 200
_PROBE = b'#set text(font: "Noto Serif SC")\n#json("data.json").join(" ")'


@cache
def _fonts() -> typst.Fonts:
    """Typst's built-in fonts supply the few signs that Noto lacks."""
    return typst.Fonts(include_system_fonts=False, font_paths=[pylopdf_fonts_zh_cn.serif_path().parent])


def _compiler(source: bytes, data: str, files: Mapping[str, bytes]) -> typst.Compiler:
    project = {"main.typ": source, "data.json": data.encode(), **files}
    # typst's stubs leave out the documented form that takes a project as a dict.
    return typst.Compiler(project, font_paths=_fonts())  # type: ignore[type-var]


def _lacking(chars: Sequence[str]) -> list[str]:
    """Typst draws an empty box for a missing glyph without a word, but refuses to in a PDF/A."""
    try:
        _compiler(_PROBE, json.dumps(chars), {}).compile(pdf_standards="a-2b", timestamp=0, pdf_tags=False)
    except typst.TypstError:
        half = len(chars) // 2
        return _lacking(chars[:half]) + _lacking(chars[half:]) if half else list(chars)
    return []


def unprintable(text: str) -> list[str]:
    """The characters for which no font has a glyph."""
    doubtful = sorted(set(_DOUBTFUL.findall(text)))
    return _lacking(doubtful[:_MOST_ASKED]) + doubtful[_MOST_ASKED:] if doubtful else []


def typeset(data: object, files: Mapping[str, bytes], made: datetime) -> bytes:
    """A character without a glyph is printed as its code, so that a rare one in a name is not lost."""
    text = json.dumps(data, ensure_ascii=False)
    spelled = {ord(char): BREAK.join(("", f"[U+{ord(char):04X}]", "")) for char in unprintable(text)}
    template = resources.files(__package__).joinpath("template.typ").read_bytes()
    compiler = _compiler(template, text.translate(spelled) if spelled else text, files)
    # Tags would make a record of many small cells several times larger and slower.
    pdf = compiler.compile(timestamp=int(made.timestamp()), pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf
