"""A trial in a file, whichever format it has."""

from collections.abc import Mapping
from pathlib import Path
from typing import Literal

from tianjian.api.sheets import csv_file, json_file
from tianjian.api.sheets.encoding import decode
from tianjian.api.sheets.entries import Found
from tianjian.api.sheets.naming import layout_of
from tianjian.api.sheets.readings import TrialFile, understand
from tianjian.errors import Refusal, TooLarge, Unreadable
from tianjian.standards import standard
from tianjian.text import Language, join, t

__all__ = ["MOST_BYTES", "Format", "TrialFile", "open_trial", "parse", "read_trial", "render"]

Format = Literal["json", "csv", "xlsx"]
MOST_BYTES = 10 * 2**20
_MOST_NAMED = 10


def _web_page() -> Unreadable:
    return Unreadable(
        "old_workbook",
        t(
            "这其实是网页或 XML 文件，不是工作簿。请在 Excel 或 WPS 中打开，另存为 .xlsx。",
            "This is a web page or XML, and no workbook. Open it in Excel or WPS, and save it as .xlsx.",
        ),
    )


def _find(data: bytes, name: str) -> Found:
    """Goes by the content: files get renamed, and WPS saves a workbook under any extension."""
    if len(data) > MOST_BYTES:
        megabytes = MOST_BYTES // 2**20
        raise TooLarge("too_large", t(f"文件超过 {megabytes} MB。", f"The file is over {megabytes} MB."))
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from tianjian.api.sheets import xlsx_file  # openpyxl takes longer to import than a trial to judge.

        return xlsx_file.read(data)
    text = decode(data)
    if name.lower().endswith((".xls", ".xlsx", ".et", ".ods", ".fods")) and text.lstrip().startswith("<"):
        raise _web_page()
    if not text.strip():
        raise Unreadable("empty_file", t("文件是空的。", "The file is empty."))
    is_json = name.lower().endswith(".json") or (
        text.lstrip()[0] == "{" and not name.lower().endswith(".csv")
    )
    return json_file.read(text) if is_json else csv_file.read(text)


def parse(data: bytes, name: str, standard_id: str | None = None) -> TrialFile:
    """Reads all that can be read, and lists the rest as flaws. A refusal begins with the file's `name`."""
    try:
        found = _find(data, name)
        return understand(layout_of(found, standard_id), found)
    except Refusal as refusal:
        raise type(refusal)(refusal.code, join((t(name, name), refusal.text), "：", ": ")) from None


def open_trial(path: Path, standard_id: str | None = None) -> TrialFile:
    with path.open("rb") as file:
        return parse(file.read(MOST_BYTES + 1), path.name, standard_id)


def read_trial(path: Path, standard_id: str | None = None) -> TrialFile:
    """Like `open_trial`, but refuses a file that says two things, since no verdict can rest on it."""
    trial = open_trial(path, standard_id)
    if doubts := [flaw.message for flaw in trial.flaws if flaw.kind == "ambiguous"]:
        more = len(doubts) - _MOST_NAMED
        rest = [t(f"另有 {more} 处", f"and {more} more")] if more > 0 else []
        named = join([*doubts[:_MOST_NAMED], *rest], "\n", "\n")
        raise Unreadable("ambiguous_file", join((t(path.name, path.name), named), "：", ": "))
    return trial


def render(format: Format, standard_id: str, readings: Mapping[str, str], language: Language = "zh") -> bytes:
    if format == "json":
        return json_file.write(standard_id, readings)
    if format == "csv":
        return csv_file.write(standard(standard_id).layout, readings, language)
    from tianjian.api.sheets.record import writer

    return writer.write(standard(standard_id).layout, readings, language)
