"""Characters beyond Noto SC. Those of private use stand for what no computer has a font for."""

import io
import struct
from pathlib import Path

import pytest

import tianjian.api.reports.pdf
from tests.api.reports.cases import UNSAFE, case_of
from tests.api.reports.office import ok, refusal
from tests.api.reports.pages import Pdf
from tianjian.api.reports.readiness import unprintable
from tianjian.api.reports.report import inspection_report
from tianjian.api.review.dossier import load

FONTS = "/api/v1/lab/fonts"
PRIVATE = "\U0010fffa"


def font_for(char):
    """The Arabic-script font under another name, with a character map that holds `char` alone."""
    font = (Path(tianjian.api.reports.pdf.__file__).parent / "fonts/Amiri-Regular.ttf").read_bytes()
    stream = io.BytesIO(font.replace("Amiri".encode("utf-16-be"), "Synth".encode("utf-16-be")))
    stream.seek(struct.unpack_from(">I", font, font.index(b"cmap") + 8)[0])
    stream.write(struct.pack(">4HI2H6I", 0, 1, 3, 10, 12, 12, 0, 28, 0, 1, ord(char), ord(char), 40))
    return stream.getvalue()


def test_uyghur_is_shipped_and_a_rare_chinese_character_comes_from_the_computer():
    pdf = Pdf(inspection_report(case_of({"setup/client": "𠮷田农机 ئۇيغۇر"})))
    assert not pdf.lacks("𠮷田农机", "ئۇيغۇر")
    assert not pdf.has("[U+")
    assert any("Amiri" in name for name in pdf.fonts())


@pytest.mark.sqlite_only
def test_what_no_font_has_is_named_until_the_lab_adds_one(office):
    def warnings():
        with office.server.store() as store, store.read() as conn:
            return unprintable(conn, load(conn, trial.id))

    trial = office.trial(readings=UNSAFE | {"setup/maker": f"王{PRIVATE}厂 ئۇ ±μ"})
    [warning] = warnings()
    assert warning["paths"] == ["setup/maker"]
    assert f"生产单位：没有字体能印出 {PRIVATE} [U+10FFFA]，" in warning["message"]["zh"]
    assert trial.pdf().has("王[U+10FFFA]厂")

    assert refusal(office.admin.post(FONTS, content=b"PK\x03\x04")) == (422, "not_a_font")
    [added] = ok(office.admin.post(FONTS, content=font_for(PRIVATE)))["fonts"]
    assert (added["name"], warnings()) == ("Synth", [])
    trial.issue()
    assert trial.pdf().has(f"王{PRIVATE}厂")
    assert ok(office.admin.delete(f"{FONTS}/{added['sha256']}"))["fonts"] == []
