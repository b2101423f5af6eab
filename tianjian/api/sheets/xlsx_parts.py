"""The parts of an .xlsx file, cut down to what we read before openpyxl sees them.

openpyxl refuses a whole workbook for one fill, font or print setting that it does not expect. It also
lacks the East Asian date formats, and drops the strokes from rich text.
"""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from defusedxml.ElementTree import fromstring
from openpyxl.xml.constants import SHEET_MAIN_NS

from tianjian.api.sheets.workbook_cells import NUMBERED_FORMATS, runs

_ROOT = re.compile(rb"<((?:\w+:)?)(worksheet|sst|styleSheet)\b[^>]*>")
_MOST_STYLES = 2**16
_FIRST_CUSTOM_FORMAT = 164


def _struck(font: Element) -> bool:
    strike = font.find("{*}strike")
    return strike is not None and strike.get("val", "1").lower() not in ("0", "false")


def _styles(data: bytes) -> bytes:
    """Each cell style's number format, and one of two fonts: plain, or struck through."""
    source = fromstring(data)
    codes = {str(id): code for id, code in NUMBERED_FORMATS.items()}
    codes |= {x.get("numFmtId", ""): x.get("formatCode", "") for x in source.iterfind("{*}numFmts/*")}
    fonts = source.iterfind("{*}fonts/*")
    struck = {str(number) for number, font in enumerate(fonts) if any(map(_struck, font.iter()))}
    root = Element("styleSheet", xmlns=SHEET_MAIN_NS)
    formats, two, styles = (SubElement(root, name) for name in ("numFmts", "fonts", "cellXfs"))
    SubElement(two, "font")
    SubElement(SubElement(two, "font"), "strike")
    ids: dict[str, str] = {}
    for style in source.findall("{*}cellXfs/*")[:_MOST_STYLES]:
        code = codes.get(style.get("numFmtId", "")) or "General"
        id = ids.setdefault(code, str(_FIRST_CUSTOM_FORMAT + len(ids)))
        SubElement(styles, "xf", numFmtId=id, fontId=str(int(style.get("fontId") in struck)))
    for code, id in ids.items():
        SubElement(formats, "numFmt", numFmtId=id, formatCode=code)
    return bytes(tostring(root))


def _run(run: Element) -> tuple[str, bool | None]:
    font = run.find("{*}rPr")
    return run.findtext("{*}t") or "", None if font is None else _struck(font)


def _flattened(data: bytes) -> bytes:
    if b"rPr" not in data:
        return data
    root = fromstring(data)
    for string in (*root.iterfind("{*}si"), *root.iterfind(".//{*}is")):
        text = runs([_run(string), *map(_run, string.iterfind("{*}r"))])
        string.clear()
        SubElement(string, f"{{{SHEET_MAIN_NS}}}t").text = text
    return bytes(tostring(root))


def _cells_alone(data: bytes, root: re.Match[bytes]) -> bytes:
    closing = b"</%bsheetData>" % root[1]
    start, end = data.find(b"<%bsheetData" % root[1]), data.rfind(closing)
    if start < 0 or not data.rstrip().endswith(b"worksheet>"):
        return data
    cells = data[start:end] + closing if end > start else b""
    return data[: root.end()] + cells + b"</%bworksheet>" % root[1]


def slim(data: bytes) -> bytes:
    root = _ROOT.search(data[:5000])
    if root is None:
        return data
    if root[2] == b"styleSheet":
        return _styles(data)
    return _flattened(_cells_alone(data, root) if root[2] == b"worksheet" else data)
