"""Which standard a file is of: the one it names, the one asked for, or the one that its paths fit."""

import re
import unicodedata

from tianjian.api.sheets.entries import Found
from tianjian.errors import Unreadable
from tianjian.standards import cells, standard, standard_ids
from tianjian.standards.layout import Layout
from tianjian.text import Text, t

_SAMPLE = 2000


def _letters(name: str) -> str:
    return re.sub("[^a-z0-9]", "", unicodedata.normalize("NFKC", name).lower())


def layout_named(name: str) -> Layout:
    """Takes an id, or a designation as it is printed on the cover."""
    for id in standard_ids():
        if _letters(name) in (_letters(id), _letters(standard(id).layout.code)):
            return standard(id).layout
    return standard(name).layout


def _named_at(name: str, place: Text) -> Layout:
    try:
        return layout_named(name)
    except Unreadable as refusal:
        cause = refusal.text
        raise Unreadable(
            refusal.code, t(f"{place['zh']}：{cause['zh']}", f"{place['en']}: {cause['en']}")
        ) from None


def _inferred(found: Found) -> Layout:
    """The one standard that knows every path that any standard knows."""
    paths = [entry.path for entry in found.entries[:_SAMPLE]]
    layouts = [standard(id).layout for id in standard_ids()]
    known = {layout: {path for path in paths if cells.locate(layout, path)} for layout in layouts}
    anywhere = set[str]().union(*known.values())
    fitting = [layout for layout in layouts if known[layout] == anywhere]
    if len(fitting) == 1:
        return fitting[0]
    ids = ", ".join(layout.id for layout in fitting or layouts)
    raise Unreadable(
        "which_standard",
        t(
            f"文件没有写明标准（standard），从路径也无法确定。请指定标准（命令行用 --standard）：{ids}",
            "The file does not name its standard, and its paths do not settle it. "
            f"Choose one (--standard on the command line): {ids}",
        ),
    )


def layout_of(found: Found, asked: str | None) -> Layout:
    named = {_named_at(name, place): place for name, place in found.standards.items()}
    wanted = layout_named(asked) if asked else next(iter(named), None) or _inferred(found)
    for layout, place in named.items():
        if layout is not wanted:
            raise Unreadable(
                "other_standard",
                t(
                    f"{place['zh']}：写的是 {layout.code}（{layout.id}），"
                    f"而这次试验依据 {wanted.code}（{wanted.id}）。",
                    f"{place['en']}: this says {layout.code} ({layout.id}), "
                    f"but the trial is under {wanted.code} ({wanted.id}).",
                ),
            )
    return wanted
