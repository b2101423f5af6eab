"""A workbook's cell as text, whatever the file's format: as it is shown, but never rounded by its format."""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache

from openpyxl.styles.numbers import BUILTIN_FORMATS
from openpyxl.utils import get_column_letter

from tianjian.api.sheets import formulas
from tianjian.api.sheets.entries import STROKE, Content, Row, clip
from tianjian.api.sheets.escaping import unescape
from tianjian.errors import TooLarge, Unreadable
from tianjian.sync.ops import UNSTORABLE
from tianjian.text import Text, t

MOST_ROWS = 100_000
MOST_COLUMNS = 256
#: Cells, empty ones included, up to each row's last.
MOST_SLOTS = 3_000_000
#: A number of up to this many digits is taken as it is. A longer one may be the noise of binary arithmetic.
SURE_DIGITS = 12
#: Begins a text in which a run is set as not struck through, whatever its cell's font says.
SPARED = "\ufdd0"

#: The formats that a file names by their number alone. From 27 on they vary with the locale, but in
#: Chinese, Japanese, Korean and Thai each is a date or a time.
NUMBERED_FORMATS = (
    dict(BUILTIN_FORMATS)
    | dict.fromkeys((*range(27, 32), *range(50, 55), 58, 71, 72, 73, 77, 81), "yyyy-mm-dd")
    | dict.fromkeys((27, 36, 50, 52, 57, 74), "yyyy-mm")
    | dict.fromkeys((*range(32, 36), 55, 56, 75, 76, 78, 79, 80), "h:mm")
    | {67: "0%", 68: "0.00%"}
)

_LITERALS = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')

#: A sheet's name, a row and a column.
At = tuple[str, int, int]


def place(sheet: str, row: int, column: int) -> Text:
    name, cell = clip(sheet), f"{get_column_letter(column)}{row}"
    return t(f"工作表“{name}”{cell}", f'sheet "{name}", cell {cell}')


def damaged() -> Unreadable:
    return Unreadable(
        "broken_file",
        t(
            "工作簿已损坏或不完整。请用 Excel 或 WPS 打开，另存为 .xlsx 后再试。",
            "The workbook is damaged or incomplete. Open it in Excel or WPS, and save it again as .xlsx.",
        ),
    )


def locked() -> Unreadable:
    return Unreadable(
        "old_workbook",
        t(
            "工作簿加了密码。请在 Excel 或 WPS 中另存为不带密码的 .xlsx。",
            "The workbook has a password. In Excel or WPS, save it as .xlsx with no password.",
        ),
    )


@lru_cache(maxsize=256)
def _shown(number_format: str) -> tuple[int, int, bool, str]:
    """How many digits a format always shows before and after the point, if it is a percentage, its words."""
    bare = _LITERALS.sub("", number_format).partition(";")[0]
    literals = _LITERALS.findall(number_format.partition(";")[0])
    words = "".join(each.strip('"\\') for each in literals if each[0] in '"\\')
    words += re.sub(r"[ -~]", "", bare.replace("G/通用格式", ""))
    if re.search("[eE/]", bare):
        return 0, 0, False, words
    decimals = re.search(r"\.(0+)", bare)
    return len(bare) if set(bare) == {"0"} else 0, len(decimals[1]) if decimals else 0, "%" in bare, words


def _decimal(value: float) -> Decimal:
    # A spreadsheet keeps 15 digits. Subtraction spoils more: 100.1 − 100 is 0.0999999999999943.
    kept, short = Decimal(f"{value:.15g}"), Decimal(f"{value:.11g}")
    noisy = len(kept.as_tuple().digits) > SURE_DIGITS and kept != kept.to_integral_value()
    return short if noisy and len(short.normalize().as_tuple().digits) <= 8 else kept


def _number(value: float, number_format: str) -> Content:
    if not abs(value) < 1e15:
        return Content(f"{Decimal(value):.5E}", "rounded")
    width, places, percent, words = _shown(number_format)
    whole, _, decimals = format(_decimal(value).scaleb(2 if percent else 0), "f").partition(".")
    decimals = decimals.rstrip("0").ljust(places, "0")
    text = whole.zfill(width) + (f".{decimals}" if decimals else "")
    return Content(f"{text}%", "percent") if percent else Content(text, "number", words=words)


def _date(value: date, number_format: str) -> Content:
    text, bare = str(value)[:19].removesuffix(" 00:00:00"), _LITERALS.sub("", number_format).lower()
    # Typed as 2026年3月, it is kept as the first of the month.
    return Content(text, "date", month=text[7:] == "-01" and "y" in bare and "d" not in bare)


def runs(parts: Iterable[tuple[str, bool | None]]) -> str:
    """Rich text, from each run and whether it is struck through: None where it has its cell's font."""
    listed = list(parts)
    text = "".join(re.sub(r"(\S)", rf"\1{STROKE}", run) if struck else run for run, struck in listed)
    return SPARED + text if any(struck is False and run.strip() for run, struck in listed) else text


def _text(rich: str, struck: bool) -> Content | None:
    text = UNSTORABLE.sub("\ufffd", rich.removeprefix(SPARED))
    if not text.strip():
        return None
    if not (struck or STROKE in text):
        return unescape(text)
    spared = rich.startswith(SPARED) if struck else re.sub(f".{STROKE}", "", text).strip()
    if not spared:
        return replace(unescape(text.replace(STROKE, "")), struck=True)
    # Where only the cell's font is struck, the stroke keeps the text from being read as it stands.
    return Content(text.strip() + ("" if STROKE in text else STROKE), "amended")


def content(value: object, number_format: str = "", *, struck: bool = False) -> Content | None:
    """`struck` is what the cell's font says. A text may come from `runs`."""
    match value:
        case None:
            return None
        case bool():
            found = Content(str(value).upper())
        case int() | float():
            found = _number(value, number_format)
        case datetime() | date():
            found = _date(value, number_format)
        case time() | timedelta():
            found = Content(str(value), "date")
        case _:
            return _text(str(value), struck)
    return replace(found, struck=True) if struck else found


def computed(result: Content | None, formula: str) -> Content | None:
    """A formula's cell, where the file has its result. `formula` is in A1 notation."""
    return result and replace(result, formula=True, source=formula)


def _too_far(at: At) -> TooLarge:
    where = place(*at)
    return TooLarge(
        "sheet_too_large",
        t(
            f"{where['zh']} 有内容，超出了 {MOST_ROWS} 行、{MOST_COLUMNS} 列的上限。",
            f"There is something in {where['en']}, beyond the limit of {MOST_ROWS} rows "
            f"and {MOST_COLUMNS} columns.",
        ),
    )


def by_sheet(cells: Iterable[tuple[At, Content]]) -> dict[str, list[Row]]:
    """The rows that hold something, by the name of their sheet."""
    sheets: dict[str, dict[int, dict[int, Content]]] = {}
    for (sheet, row, column), found in cells:
        if row > MOST_ROWS or column > MOST_COLUMNS:
            raise _too_far((sheet, row, column))
        sheets.setdefault(sheet, {}).setdefault(row, {})[column] = found
    formulas.set_aside(sheets)
    return {sheet: list(rows.items()) for sheet, rows in sheets.items()}
