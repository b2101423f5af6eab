"""Opening a workbook from a stranger: every limit applies to what it unzips to."""

import io
from contextlib import suppress
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.workbook import Workbook

from tianjian.api.sheets import xlsx_parts
from tianjian.errors import TooLarge, Unreadable
from tianjian.text import t

MOST_UNZIPPED = 50 * 2**20
_MOST_PARTS = 1000
# Time and memory go by the number of XML tags, not by bytes. A sheet is opened twice, and counts twice.
_MOST_TAGS = 1_500_000
# Each tag of a part other than the cells, their texts and their styles becomes a costly object.
_COSTLY = 15
_ODS = 3
_CHEAP = ("/worksheets/sheet", "sharedstrings", "styles.xml")


def too_large() -> TooLarge:
    megabytes = MOST_UNZIPPED // 2**20
    return TooLarge(
        "workbook_too_large",
        t(
            f"工作簿解压后太大（上限 {megabytes} MB，约 20 万个单元格）。请把要导入的工作表复制到新工作簿。",
            f"The workbook is too large once unzipped (the limits are {megabytes} MB and about 200,000 "
            "cells). Copy the sheets to import into a new workbook.",
        ),
    )


def not_a_workbook() -> Unreadable:
    return Unreadable(
        "not_a_workbook",
        t(
            "这不是 .xlsx、.xls、.et 或 .ods 工作簿。请用 Excel、WPS 或 LibreOffice 另存为 .xlsx。",
            "This is not an .xlsx, .xls, .et or .ods workbook. Save it as .xlsx in a spreadsheet.",
        ),
    )


class _Metered(ZipFile):
    """Counts a part each time that it is opened, since many sheets can name one part."""

    tags = 0
    unzipped = 0

    def open(self, name: str | ZipInfo, *_arguments: Any, **_options: Any) -> IO[bytes]:
        info = name if isinstance(name, ZipInfo) else self.getinfo(name)
        # Asking for the declared size bounds the unzipping even of a part that lies about it.
        with super().open(info) as part:
            data = part.read(info.file_size)
        cheap = any(word in info.filename.lower() for word in _CHEAP)
        self.tags += data.count(b"<") * (1 if cheap else _ODS if info.filename == "content.xml" else _COSTLY)
        self.unzipped += len(data)
        if self.tags > _MOST_TAGS or self.unzipped > 2 * MOST_UNZIPPED:
            raise too_large()
        return io.BytesIO(xlsx_parts.slim(data))


def opened(data: bytes) -> ZipFile:
    """The archive of an .xlsx or an .ods file, if it is within the limits."""
    archive = _Metered(io.BytesIO(data))
    parts = archive.infolist()
    if len(parts) > _MOST_PARTS or sum(part.file_size for part in parts) > MOST_UNZIPPED:
        raise too_large()
    if any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in parts):
        raise not_a_workbook()
    return archive


def is_ods(data: bytes) -> bool:
    with suppress(Exception), ZipFile(io.BytesIO(data)) as archive, archive.open("mimetype") as kind:
        return b"opendocument.spreadsheet" in kind.read(100)
    return False


class _CellReader(ExcelReader):
    def read_chartsheet(self, sheet: Any, rel: Any) -> None:
        """A chart holds no cell."""


def load(data: bytes, *, results: bool) -> Workbook:
    """Formula cells hold their saved `results`, or else the formulas. Sheets are parsed as they are read."""
    archive = opened(data)
    if not any(name.startswith("xl/") and name.endswith(".xml") for name in archive.namelist()):
        raise not_a_workbook()
    reader = _CellReader(io.BytesIO(data), read_only=True, data_only=results, keep_links=False)
    reader.archive = archive
    # Not `read`, which would also stop at a fault in the properties or the defined names.
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(archive, reader.wb)
    reader.read_worksheets()
    return reader.wb
