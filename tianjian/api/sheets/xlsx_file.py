"""A trial from a workbook: its record sheets, and any sheet that lists one reading a row."""

from functools import partial

from tianjian.api.sheets import listing, workbook_cells, xlsx_archive, xlsx_cells
from tianjian.api.sheets.entries import Flaw, Found, Row, clip
from tianjian.api.sheets.record import reader
from tianjian.errors import Unreadable
from tianjian.text import Text, t


def _sheets(data: bytes) -> tuple[dict[str, list[Row]], Text | None]:
    """With what the format does not show us. Each library is imported only for its own format."""
    if not data.startswith(b"PK"):
        from tianjian.api.sheets import xls_cells

        return xls_cells.sheets(data), xls_cells.UNSEEN
    if xlsx_archive.is_ods(data):
        from tianjian.api.sheets import ods_cells

        return ods_cells.sheets(data), ods_cells.UNSEEN
    return xlsx_cells.sheets(data), None


def read(data: bytes) -> Found:
    """Takes .xlsx, .xls, .et and .ods."""
    found = Found()
    sheets, unseen = _sheets(data)
    if unseen:
        found.flag(Flaw("remark", t("整个文件", "the whole file"), None, unseen))
    foreign = [
        name
        for name, rows in sheets.items()
        if not reader.read(name, rows, found)
        and not listing.read(rows, partial(workbook_cells.place, name), found, split=False)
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
