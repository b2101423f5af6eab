"""The filled cells of an OpenDocument spreadsheet."""

import io
import re
from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from itertools import product

from odfdo import Document, Element
from odfdo.datatype import Duration
from odfdo.security import SecurityError

from tianjian.api.sheets import workbook_cells, xlsx_archive
from tianjian.api.sheets.entries import Content, Row
from tianjian.api.sheets.workbook_cells import MOST_COLUMNS, At
from tianjian.errors import Refusal
from tianjian.text import t

UNSEEN = t(
    ".ods 格式：看不到修订记录和条件格式加的删除线；公式取保存时的结果，末尾的 0 和单位取保存时显示的文字。"
    "请核对这些单元格",
    "an .ods file does not show us tracked changes, or strokes from conditional formats. Formulas give their "
    "saved results, and trailing zeros and units come from the text that was shown. Check such cells",
)

_MOST_FILLED = 200_000
_MOST_SPACES = 100
_SPACES = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
_REFERENCE = re.compile(r"\[\$?([^\]\[.]*|'[^']*')\.([$A-Z0-9]+)(?::[^\]\[.]*\.([$A-Z0-9]+))?\]")
_FIGURE = re.compile(r"[-−]?([0-9]+)(?:[.,]([0-9]+))?")


def _word(element: Element, name: str) -> str:
    return element.get_attribute_string(name) or ""


def _times(element: Element, what: str) -> int:
    return max(1, int(_word(element, f"table:number-{what}-repeated") or 1))


class _Styles:
    def __init__(self, document: Document) -> None:
        parts = (document.styles, document.content)
        self._named = {
            _word(x, "style:name"): x for part in parts for x in part.get_elements("//*[@style:name]")
        }
        self._struck: dict[str, bool | None] = {}

    def _line(self, name: str) -> Iterator[Element]:
        """The style, and those that it is based on."""
        for _ in range(20):
            if (style := self._named.get(name)) is None:
                return
            yield style
            name = _word(style, "style:parent-style-name")

    def struck(self, name: str) -> bool | None:
        if name not in self._struck:
            fonts = (
                font for style in self._line(name) for font in style.get_elements("style:text-properties")
            )
            said = (
                {_word(x, f"style:text-line-through-{what}") for what in ("style", "type")} for x in fonts
            )
            stroke = next((words for words in said if any(words)), None)
            self._struck[name] = None if stroke is None else "none" not in stroke
        return self._struck[name]

    def hides_day(self, name: str) -> bool:
        formats = filter(None, (_word(style, "style:data-style-name") for style in self._line(name)))
        found = self._named.get(next(formats, ""))
        return found is not None and not found.get_elements("number:day")


def _runs(element: Element, styles: _Styles, struck: bool | None) -> Iterator[tuple[str, bool | None]]:
    own = styles.struck(_word(element, "text:style-name"))
    struck = struck if own is None else own
    if element.tag in _SPACES:
        yield _SPACES[element.tag] * min(int(_word(element, "text:c") or 1), _MOST_SPACES), struck
        return
    yield element.text or "", struck
    for child in element.children:
        yield from _runs(child, styles, struck)
        yield child.tail or "", struck


def _number_format(value: float, shown: str) -> str:
    """One that would show the number with the zeros and the words that it was saved with."""
    match = _FIGURE.search(shown)
    if not match:
        return ""
    whole, decimals = match[1], match[2] or ""
    exact = Decimal(f"{whole}.{decimals}") == Decimal(f"{abs(value):.15g}")
    zeros = f"0.{'0' * len(decimals)}" if decimals else "0" * len(whole)
    words = re.sub('^[0-9.,]+|[";]', "", shown[match.end() :])
    return f'{zeros if exact else "0"}"{words}"'


def _value(cell: Element, style: str, styles: _Styles) -> Content | None:
    runs = [run for line in cell.get_elements("text:p") for run in (("\n", None), *_runs(line, styles, None))]
    shown = workbook_cells.runs(runs[1:])
    kind, struck = _word(cell, "office:value-type"), bool(styles.struck(style))
    value: object = shown or _word(cell, "office:string-value")
    number_format = ""
    if _word(cell, "table:formula") and re.fullmatch(r"#[A-Z/0]+[!?]?|(?:Err|错误) ?[:：] ?[0-9]+", shown):
        return Content(shown, "error", struck=struck)
    if kind in ("float", "currency"):
        value = number = float(_word(cell, "office:value"))
        number_format = _number_format(number, shown)
    elif kind == "percentage":
        value = number = float(_word(cell, "office:value"))
        number_format = _number_format(number * 100, shown) + "%"
    elif kind == "date":
        value = datetime.fromisoformat(_word(cell, "office:date-value"))
        number_format = "yyyy-mm" if styles.hides_day(style) else ""
    elif kind == "time":
        value = Duration.decode(_word(cell, "office:time-value"))
    elif kind == "boolean":
        value = _word(cell, "office:boolean-value") == "true"
    return workbook_cells.content(value, number_format, struck=struck)


def _in_a1(match: re.Match[str]) -> str:
    return (f"{match[1]}!" if match[1] else "") + ":".join(filter(None, match.groups()[1:]))


def _content(cell: Element, style: str, styles: _Styles) -> Content | None:
    content, written = _value(cell, style, styles), _word(cell, "table:formula")
    if not written:
        return content
    formula = "=" + _REFERENCE.sub(_in_a1, written.partition("=")[2][:2000])
    saved = content or cell.children or _word(cell, "office:value-type")
    return workbook_cells.computed(content if saved else Content(formula, "uncomputed"), formula)


def _filled(table: Element, styles: _Styles) -> Iterator[tuple[range, range, Content | None]]:
    """Rows and columns, since like cells are saved once."""
    defaults: list[str] = []
    for column in table.get_elements("descendant::table:table-column")[:MOST_COLUMNS]:
        defaults += [_word(column, "table:default-cell-style-name")] * min(
            _times(column, "columns"), MOST_COLUMNS
        )
    rows = range(1)
    for row in table.get_elements("descendant::table:table-row"):
        rows, columns = range(rows.stop, rows.stop + _times(row, "rows")), range(1)
        for cell in row.children:
            columns = range(columns.stop, columns.stop + _times(cell, "columns"))
            if cell.children or _word(cell, "office:value-type") or _word(cell, "table:formula"):
                own = _word(cell, "table:style-name") or _word(row, "table:default-cell-style-name")
                # Cells that are saved as one may still take different styles from their columns.
                for each in [columns] if own else (range(n, n + 1) for n in columns[: MOST_COLUMNS + 1]):
                    style = own or "".join(defaults[each.start - 1 : each.start])
                    yield rows, each, _content(cell, style, styles)


def _cells(data: bytes) -> Iterator[tuple[At, Content]]:
    with xlsx_archive.opened(data) as archive:
        if b"encryption-data" in archive.read("META-INF/manifest.xml"):
            raise workbook_cells.locked()
        if any(
            b"<!ENTITY" in archive.read(part)
            for part in ("content.xml", "styles.xml")
            if part in archive.namelist()
        ):
            raise workbook_cells.damaged()
    document = Document(io.BytesIO(data))
    styles, filled = _Styles(document), 0
    for table in document.content.get_elements("//office:spreadsheet/table:table"):
        name = _word(table, "table:name")
        for rows, columns, content in _filled(table, styles):
            if (filled := filled + (len(rows) * len(columns) if content else 1)) > _MOST_FILLED:
                raise xlsx_archive.too_large()
            if content:
                yield from (((name, row, column), content) for row, column in product(rows, columns))


def sheets(data: bytes) -> dict[str, list[Row]]:
    try:
        return workbook_cells.by_sheet(_cells(data))
    except Refusal:
        raise
    except SecurityError:  # odfdo's own limits on unzipping.
        raise xlsx_archive.too_large() from None
    except Exception as failure:  # odfdo lets any exception out of a damaged file.
        raise workbook_cells.damaged() from failure
