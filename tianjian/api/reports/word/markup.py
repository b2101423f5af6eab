"""Paragraphs and tables as WordprocessingML. A raw record has too many cells to add them one by one."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape

from tianjian.api.reports.pdf.fitting import BREAK

Block = Mapping[str, Any]
Runs = Sequence[Sequence[str]]

SERIF, SANS = "宋体", "黑体"
_NOT_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")
_EDGES = ("top", "left", "bottom", "right", "insideH", "insideV")
_SHADES = {"alert": "DEDEDE", "head": "F2F2F2"}


def twips(mm: float) -> int:
    return round(mm * 1440 / 25.4)


def plain(text: str) -> str:
    return _NOT_XML.sub("\ufffd", text.replace(BREAK, ""))


def _run(text: str, style: str, size: float, face: str) -> str:
    points = size * 0.7 if style == "small" else size
    sans = face != "serif" or style in ("strong", "small", "raised")
    # In the schema's order, which Word insists on.
    looks = (
        f'<w:rFonts w:ascii="Arial" w:hAnsi="Arial" w:eastAsia="{SANS}"/>' * sans,
        "<w:b/>" * (style == "strong" or face == "bold"),
        "<w:strike/>" * (style == "struck"),
        '<w:color w:val="505050"/>' * (style == "small"),
        f'<w:sz w:val="{round(2 * points)}"/><w:szCs w:val="{round(2 * points)}"/>',
        '<w:vertAlign w:val="superscript"/>' * (style == "raised"),
    )
    lines = (f'<w:t xml:space="preserve">{escape(line)}</w:t>' for line in plain(text).split("\n"))
    return f"<w:r><w:rPr>{''.join(looks)}</w:rPr>{'<w:br/>'.join(lines)}</w:r>"


def paragraph(
    content: Runs | str,
    size: float,
    align: str = "left",
    face: str = "serif",
    *,
    before_mm: float = 0,
    after_mm: float = 0,
    sticky: bool = False,
) -> str:
    """`face` is "serif", "sans" or "bold"."""
    runs = [(content, "plain")] if isinstance(content, str) else content
    spacing = f'<w:spacing w:before="{twips(before_mm)}" w:after="{twips(after_mm)}"/>'
    settings = f'{"<w:keepNext/>" * sticky}{spacing}<w:jc w:val="{align}"/>'
    written = "".join(_run(text, style, size, face) for text, style in runs)
    return f"<w:p><w:pPr>{settings}</w:pPr>{written}</w:p>"


def cell(inside: str, width_mm: float, settings: str = "") -> str:
    width = f'<w:tcW w:w="{twips(width_mm)}" w:type="dxa"/>'
    return f'<w:tc><w:tcPr>{width}{settings}<w:vAlign w:val="center"/></w:tcPr>{inside}</w:tc>'


def row(cells: Iterable[str], *, whole: bool = True, repeated: bool = False) -> str:
    settings = "<w:cantSplit/>" * whole + "<w:tblHeader/>" * repeated
    return f"<w:tr><w:trPr>{settings}</w:trPr>{''.join(cells)}</w:tr>"


def table(widths: Sequence[float], rows: Iterable[str], padding_mm: float, *, ruled: bool = False) -> str:
    borders = "".join(f'<w:{edge} w:val="single" w:sz="4" w:color="000000"/>' for edge in _EDGES * ruled)
    margins = "".join(
        f'<w:{edge} w:w="{twips(mm)}" w:type="dxa"/>'
        for edge, mm in zip(_EDGES, (padding_mm, 1.2) * 2, strict=False)
    )
    grid = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblW w:w="{twips(sum(widths))}" w:type="dxa"/><w:jc w:val="center"/>'
        f'<w:tblBorders>{borders}</w:tblBorders><w:tblLayout w:type="fixed"/>'
        f"<w:tblCellMar>{margins}</w:tblCellMar></w:tblPr><w:tblGrid>{grid}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )


def _ruled_cell(block: Block, entry: Block, number: int, *, head: bool) -> str:
    """A cell that spans rows stands in each of them, empty in all but the first."""
    role, first = "head" if head else entry["role"], entry["row"] == number
    open_edge = {"opening": "bottom", "closing": "top"}.get(role)
    settings = (
        f'<w:gridSpan w:val="{entry["columns"]}"/>' * (entry["columns"] > 1),
        ('<w:vMerge w:val="restart"/>' if first else "<w:vMerge/>") * (entry["rows"] > 1),
        f'<w:tcBorders><w:{open_edge} w:val="nil"/></w:tcBorders>' * bool(open_edge),
        f'<w:shd w:val="clear" w:color="auto" w:fill="{_SHADES.get(role)}"/>' * (role in _SHADES),
    )
    words = paragraph(
        entry["content"] if first else (),
        block["size"],
        "right" if role == "closing" else "left" if entry["left"] else "center",
        {"head": "sans", "label": "sans", "alert": "bold"}.get(role, "serif"),
        before_mm=10 if role == "closing" else 0,
        sticky=head,
    )
    width = sum(block["widths"][entry["column"] : entry["column"] + entry["columns"]])
    return cell(words, width, "".join(settings))


def _ruled_rows(block: Block, part: str) -> Iterator[str]:
    rows: dict[int, list[Block]] = {}
    for entry in block[part]:
        for number in range(entry["row"], entry["row"] + entry["rows"]):
            rows.setdefault(number, []).append(entry)
    for number, entries in sorted(rows.items()):
        entries.sort(key=lambda entry: entry["column"])
        cells = (_ruled_cell(block, entry, number, head=part == "head") for entry in entries)
        yield row(cells, whole=not any(entry["long"] for entry in entries), repeated=part == "head")


def ruled(block: Block) -> str:
    rows = (*_ruled_rows(block, "head"), *_ruled_rows(block, "body"))
    # Word sets its lines further apart than the template does.
    return table(block["widths"], rows, 0.6 * block["padding"], ruled=True)
