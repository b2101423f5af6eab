"""The set-up that a blank workbook for chosen items begins with."""

import re
import unicodedata

from tianjian.api.sheets.entries import clip
from tianjian.errors import Unreadable
from tianjian.standards import cells, values
from tianjian.standards.layout import CHOSEN_KINDS, INSPECTION, Layout
from tianjian.text import t


def _kind(layout: Layout, typed: str) -> str:
    cell = cells.locate(layout, INSPECTION)
    assert cell
    return values.read(cell.field, typed)


def preset(layout: Layout, items: str = "", inspection: str = "") -> dict[str, str]:
    """`items` are ids, as in "A2, B4". With them, the inspection is a commissioned one unless it is given."""
    table = next(table for table in cells.tables(layout) if table.id == "items")
    offered = {field.key.lower(): field.key for field in table.once}
    wanted = re.findall(r"[^\s,;、]+", unicodedata.normalize("NFKC", items))
    if not (wanted or inspection):
        return {}
    kind, ids = _kind(layout, inspection or CHOSEN_KINDS[0]), ", ".join(offered.values())
    if unknown := [id for id in wanted if id.lower() not in offered]:
        raise Unreadable(
            "unknown_item",
            t(
                f"{layout.code} 没有项目“{clip(unknown[0])}”。可选：{ids}",
                f'{layout.code} has no item "{clip(unknown[0])}". It has: {ids}',
            ),
        )
    if bool(wanted) != (kind in CHOSEN_KINDS):
        raise Unreadable(
            "items_and_inspection",
            t(
                f"委托检验、监督抽查和复检须选定项目，其他检验不能选。可选：{ids}",
                f"A commissioned test, a supervision check or a retest needs items; others take none: {ids}",
            ),
        )
    chosen = (cells.cell_path(table, "setup", (), offered[id.lower()]) for id in wanted)
    return {INSPECTION: kind} | dict.fromkeys(chosen, "yes")
