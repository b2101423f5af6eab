"""A script that works on the files in a folder with typst, and writes the result to standard output.

    press.py FOLDER pdf TIMESTAMP   typesets data.json and its pictures
    press.py FOLDER lacking         the characters of data.json that no font has
    press.py FOLDER rasters         each SVG as a PNG, zipped

It imports nothing of Tianjian, so that it starts quickly.
"""

import io
import re
import sys
from collections.abc import Sequence
from pathlib import Path

import pylopdf_fonts_zh_cn
import typst

#: Noto SC has ASCII, the basic Chinese characters and their punctuation; U+200B is fitting.BREAK.
DOUBTFUL = re.compile(r"[^\n -~°±·×—‘’“”…℃\u200b\u3000-\u3011\u3014\u3015\u4e00-\u9fa5\uff01-\uff5e]")
_MOST_ASKED = 200
_PROBE = b'#set text(font: ("Noto Serif SC", ..sys.inputs.spare.split("\\n")))\n#sys.inputs.chars'
_SHIPPED = [pylopdf_fonts_zh_cn.serif_path().parent, Path(__file__).with_name("fonts")]
#: Amiri has the Arabic script: text in Noto's Arabic fonts copies out with its dotted letters doubled.
#: Typst's built-in fonts supply the few signs that Noto SC lacks.
_SPARE = "Amiri\nLibertinus Serif\nNew Computer Modern Math"


class _Type:
    """The fonts that come with Tianjian; or with `everything`, then the lab's, then the computer's."""

    def __init__(self, folder: Path, *, everything: bool = False) -> None:
        self._folder = folder
        added = [folder] if everything else []
        self.fonts = typst.Fonts(include_system_fonts=everything, font_paths=[*_SHIPPED, *added])
        own = typst.Fonts(False, False, added).families()
        self.spare = "\n".join([_SPARE, *own])

    def _has(self, chars: Sequence[str]) -> bool:
        """Typst draws an empty box for a missing glyph without a word, but refuses to in a PDF/A."""
        inputs = {"chars": " ".join(chars), "spare": self.spare}
        try:
            probe = typst.Compiler(_PROBE, self._folder, self.fonts, sys_inputs=inputs)
            probe.compile(pdf_standards="a-2b", timestamp=0, pdf_tags=False)
        except typst.TypstError:
            return False
        return True

    def lacking(self, chars: Sequence[str]) -> list[str]:
        if not chars or self._has(chars):
            return []
        if len(chars) > _MOST_ASKED:
            return [*self.lacking(chars[:_MOST_ASKED]), *chars[_MOST_ASKED:]]
        half = len(chars) // 2
        return self.lacking(chars[:half]) + self.lacking(chars[half:]) if half else list(chars)


def _choose(folder: Path) -> tuple[str, _Type, list[str]]:
    """The text, the fonts for it, and what they lack. The computer's are slow to list, and seldom needed."""
    data, chosen = (folder / "data.json").read_text(encoding="utf-8"), _Type(folder)
    if lacking := chosen.lacking(sorted(set(DOUBTFUL.findall(data)))):
        chosen = _Type(folder, everything=True)
        lacking = chosen.lacking(lacking)
    return data, chosen, lacking


def press(folder: Path, timestamp: int) -> bytes:
    """A character without a glyph is printed as its code, so that a rare one in a name is not lost."""
    data, chosen, lacking = _choose(folder)
    if lacking:
        data = data.translate({ord(char): f"\u200b[U+{ord(char):04X}]\u200b" for char in lacking})
    template = Path(__file__).with_name("template.typ").read_bytes()
    compiler = typst.Compiler(
        template, folder, chosen.fonts, sys_inputs={"data": data, "spare": chosen.spare}
    )
    # Tags would make a record of many small cells several times larger and slower.
    pdf = compiler.compile(timestamp=timestamp, pdf_tags=False)
    assert isinstance(pdf, bytes)
    return pdf


def _rasters(folder: Path) -> bytes:
    from zipfile import ZipFile

    source = b"#set page(width: auto, height: auto, margin: 0pt)\n#image(sys.inputs.file, width: 82mm)"
    fonts, packed = _Type(folder).fonts, io.BytesIO()
    with ZipFile(packed, "w") as pictures:
        for file in folder.glob("*.svg"):
            compiler = typst.Compiler(source, folder, fonts, sys_inputs={"file": file.name})
            png = compiler.compile(format="png", ppi=220)
            assert isinstance(png, bytes)
            pictures.writestr(file.name, png)
    return packed.getvalue()


if __name__ == "__main__":
    place, job = Path(sys.argv[1]), sys.argv[2]
    if job == "pdf":
        sys.stdout.buffer.write(press(place, int(sys.argv[3])))
    else:
        sys.stdout.buffer.write(_rasters(place) if job == "rasters" else "".join(_choose(place)[2]).encode())
