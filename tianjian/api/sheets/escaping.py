"""Text in a cell that comes back letter for letter, and that no spreadsheet runs as a formula.

Two marks do it. An apostrophe goes before text that would be taken for a formula or for "no value". Text
that cells do not keep (control characters, spaces at its ends) becomes an apostrophe and a JSON string.
"""

import json
import re

from tianjian.api.sheets.entries import Content

#: What people write in a cell that has no value.
NO_VALUE = re.compile(r"[/／\\]|[-－–—―─]{1,3}")
NUMBER = re.compile(r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?")

_FORMULA = re.compile("[-=+@－＝＋＠]")
# A workbook's own escape is _x000D_, which its readers undo each in their own way.
_FRAGILE = re.compile(
    r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\ufeff\u0336\ufdd0\ufffe\uffff]|x[0-9A-Fa-f]{1,4}_|\A\s|\s\Z|\A\Z|\A'+\""
    r"|\A[0-9.]+E\+[0-9]+\Z"
)
_UNPRINTED = re.compile(r"[_\x7f-\x9f\u2028\u2029\ufeff\u0336\ufdd0\ufffe\uffff]")


def quoted(text: str) -> str:
    literal = json.dumps(text, ensure_ascii=False)
    return "'" + _UNPRINTED.sub(lambda match: f"\\u{ord(match[0]):04x}", literal)


def _marked(text: str) -> bool:
    bare = text.lstrip("'")
    return bool(_FORMULA.match(bare) or NO_VALUE.fullmatch(bare))


def escape(text: str, *, typed: bool = False) -> str:
    """A `typed` cell, as in a workbook, says that it is text, and so needs no mark against formulas."""
    if _FRAGILE.search(text):
        return quoted(text)
    if NUMBER.fullmatch(text) or (typed and _FORMULA.match(text) and not NO_VALUE.fullmatch(text)):
        return text
    return "'" + text if _marked(text) else text


def unescape(cell: str) -> Content:
    text = cell.strip().replace("\r\n", "\n").replace("\r", "\n")
    if text.startswith("'\""):
        try:
            literal: str = json.loads(text[1:])
            literal.encode()
        except ValueError:
            return Content(text)
        return Content(literal, "exact")
    return Content(text[1:], "exact") if text.startswith("'") and _marked(text) else Content(text)
