"""What people write in the 仪器 cell, against a synthetic register."""

import pytest

from tianjian.api.lab.instruments import Instrument
from tianjian.api.sheets.instruments import named

REGISTER = [
    Instrument(id=id, version=1, name=name, number=number, model=model, serial=serial)
    for id, name, number, model, serial in (
        ("meter", "声级计", "YQ-012", "SYN-2", "S4471"),
        ("spare", "声级计（备用）", "YQ-016", "SYN-2", ""),
        ("scale", "电子天平", "YQ-003", "TP-500", "SN-AB12"),
        ("rule", "钢直尺", "7", "", ""),
    )
]


@pytest.mark.parametrize(
    ("note", "ids", "unmatched"),
    [
        ("声级计（备用） YQ-016", ["spare"], 0),
        ("ｙｑ０１６", ["spare"], 0),
        ("声级计，YQ—016", ["spare"], 0),
        ("SYN-2 声级计 出厂编号 S4471", ["meter"], 0),
        ("YQ-012、YQ-003", ["meter", "scale"], 0),
        ("YQ-012/YQ-016", ["meter", "spare"], 0),
        ("电子天平 SN-AB12", ["scale"], 0),
        ("电子天平", ["scale"], 0),
        ("TP-500型电子天平", ["scale"], 0),
        ("钢直尺 7", ["rule"], 0),
        ("声级计（备用）", ["spare"], 0),
        ("YQ-012 YQ-999", ["meter"], 1),
        ("YQ-003；转速表", ["scale"], 1),
        ("声级计", [], 1),
        ("SYN-2", [], 1),
        ("YQ-0161", [], 1),
        ("电子天平 YQ-999", [], 1),
        ("电子天平，YQ-999", [], 2),
        ("借用的电子天平", [], 1),
        ("清洁度分包，报告号 FB-9", [], 1),
        ("第 7 点有石块", [], 1),
    ],
)
def test_a_note_names_only_what_it_leaves_no_doubt_of(note, ids, unmatched):
    found, rest = named(note, REGISTER)
    assert ([each.id for each in found], len(rest)) == (ids, unmatched)
