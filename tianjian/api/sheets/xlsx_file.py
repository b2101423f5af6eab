"""A trial from a workbook: its record sheets, and any sheet that lists one reading a row."""

from functools import partial

from tianjian.api.sheets import listing, xlsx_cells
from tianjian.api.sheets.entries import Flaw, Found, clip
from tianjian.api.sheets.record import reader
from tianjian.errors import Unreadable
from tianjian.text import t


def read(data: bytes) -> Found:
    found = Found()
    sheets = xlsx_cells.sheets(data)
    foreign = [
        name
        for name, rows in sheets.items()
        if not reader.read(name, rows, found)
        and not listing.read(rows, partial(xlsx_cells.place, name), found, split=False)
    ]
    if len(foreign) == len(sheets):
        raise Unreadable(
            "no_header",
            t(
                "工作簿中没有田检的记录表（须保留隐藏的 A 列），"
                "也没有含 path 和 value（或“路径”和“值”）两列的表。",
                "The workbook has no Tianjian record sheet (which needs its hidden column A), "
                'nor a sheet with the columns "path" and "value".',
            ),
        )
    cause = t(
        "未读取：这不是记录表，或隐藏的 A 列已被删除",
        "not read: it is not a record sheet, or its hidden column A has been deleted",
    )
    for name in foreign:
        found.flag(Flaw("skipped", t(f"工作表“{clip(name)}”", f'sheet "{clip(name)}"'), None, cause))
    return found
