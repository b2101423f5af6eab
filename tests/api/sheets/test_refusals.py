"""Files that cannot be read at all, or are past a limit."""

import io
import random
import struct
from zipfile import ZipFile

import pytest

from tests.api.sheets.books import DEPTH, TILLER, listed, opened, repacked, saved
from tianjian.api.sheets.trial_file import parse
from tianjian.errors import Refusal, TooLarge, Unreadable

SHEET = "xl/worksheets/sheet1.xml"
BOOK = listed((DEPTH, 12.4))


def other_archive():
    out = io.BytesIO()
    with ZipFile(out, "w") as archive:
        archive.writestr("content.xml", "<document/>")
    return out.getvalue()


BROKEN = {
    "empty.csv": (b" \r\n", "The file is empty"),
    "headless.csv": (b"a,b\n1,2\n", 'must name the columns "path" and "value"'),
    "quote.csv": (b'path,value\nsetup/maker,"open\nsetup/model,X\n', "Line 2 has a quote that is not closed"),
    "latin.csv": (b"path,value\nsetup/maker,caf\xe9\n", "Line 2 is not text in UTF-8, UTF-16 or GB18030"),
    "cut.json": (b'{"readings": {\n"a": "1"', "Line 2, column 9 is not valid JSON: the file breaks off"),
    "list.json": (b"[]", "not a trial file"),
    "bare.json": (b'{"format": 1}', 'no "readings" object'),
    "newer.json": (b'{"format": 2, "readings": {}}', "newer Tianjian"),
    "nested.json": (b'{"readings": {"m1": {"serial": "1"}}}', '"m1" must be text or a number'),
    "deep.json": (b"[" * 200_000, "nested too deeply"),
    "half.json": (b'{"readings": {"setup/maker": "\\ud800"}}', "half a Unicode character"),
    "cut.xlsx": (BOOK[:-100], "damaged or incomplete"),
    "other.zip": (other_archive(), "Save it as .xlsx"),
    "page.xls": (b"<html><table></table></html>", "save it as .xlsx"),
}


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_file_is_refused_by_name_and_cause(name):
    data, cause = BROKEN[name]
    with pytest.raises(Unreadable) as refusal:
        parse(data, name, TILLER)
    assert refusal.value.text["en"].startswith(f"{name}: ")
    assert cause in refusal.value.text["en"]


def test_a_file_over_ten_megabytes_is_refused():
    with pytest.raises(TooLarge, match="over 10 MB"):
        parse(b"path,value\n" + b" " * 10 * 2**20, "a.csv")


def test_too_many_readings_are_refused():
    rows = "".join(f"life/shift/{n}/work_min,1\n" for n in range(20_001))
    with pytest.raises(TooLarge, match="more than 20000 readings"):
        parse(f"path,value\n{rows}".encode(), "a.csv", TILLER)


@pytest.mark.parametrize("padding", [b" " * 51 * 2**20, b"<c/>" * 2**21], ids=["bytes", "cells"])
def test_limits_apply_after_unzipping(padding):
    small = repacked(BOOK, SHEET, lambda xml: xml.replace(b"</row>", padding + b"</row>", 1))
    assert len(small) < 100_000
    with pytest.raises(TooLarge, match="too large once unzipped"):
        parse(small, "a.xlsx", TILLER)


def test_a_part_that_understates_its_size_is_refused():
    data = bytearray(repacked(BOOK, SHEET, lambda xml: xml + b" " * 2**20))
    # In the archive's directory, a part's unzipped size is 22 bytes before its name.
    struct.pack_into("<I", data, data.rindex(SHEET.encode()) - 22, 1000)
    with pytest.raises(Unreadable, match="damaged"):
        parse(bytes(data), "a.xlsx", TILLER)


def test_xml_entities_are_not_expanded():
    declared = b'<!DOCTYPE worksheet [<!ENTITY a "12.4">]><worksheet'
    data = repacked(BOOK, SHEET, lambda xml: xml.replace(b"12.4", b"&a;").replace(b"<worksheet", declared, 1))
    with pytest.raises(Unreadable, match="damaged"):
        parse(data, "a.xlsx", TILLER)


def test_a_stray_cell_far_out_is_named():
    workbook = opened(BOOK)
    workbook.active["XFD3"] = "x"
    with pytest.raises(TooLarge, match="cell XFD3"):
        parse(saved(workbook), "a.xlsx", TILLER)


def test_damage_anywhere_gives_the_reading_or_a_refusal():
    chance, outcomes = random.Random(7), set()
    for _ in range(100):
        data = bytearray(BOOK)
        data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
        try:
            outcomes.add(parse(bytes(data), "a.xlsx", TILLER).readings[DEPTH])
        except Refusal:
            outcomes.add("refused")
    assert outcomes == {"12.4", "refused"}
