"""Workbooks as people make and change them. Cells are found by what they show, never by the hidden marks."""

import io
from functools import cache
from zipfile import ZIP_DEFLATED, ZipFile

import openpyxl

from tianjian.api.sheets.record import writer
from tianjian.api.sheets.trial_file import render
from tianjian.standards import standard

TILLER = "jbt10266"
DEPTH = "m1/depth/1/1/left_cm"


@cache
def filled(standard_id):
    return render("xlsx", standard_id, standard(standard_id).example())


@cache
def blank(standard_id):
    return writer.write(standard(standard_id).layout, {}, "zh", 1)


def opened(data):
    return openpyxl.load_workbook(io.BytesIO(data))


def sheet_names(data):
    return openpyxl.load_workbook(io.BytesIO(data), read_only=True).sheetnames


def saved(workbook):
    out = io.BytesIO()
    workbook.save(out)
    return out.getvalue()


def listed(*rows, formats=None):
    """A workbook of one sheet, 读数, under the header path, value. `formats` is by cell."""
    workbook = openpyxl.Workbook()
    workbook.active.title = "读数"
    for row in (("path", "value"), *rows):
        workbook.active.append(row)
    for cell, number_format in (formats or {}).items():
        workbook.active[cell].number_format = number_format
    return saved(workbook)


def repacked(data, name, change):
    """With one part of the archive changed."""
    out = io.BytesIO()
    with ZipFile(io.BytesIO(data)) as source, ZipFile(out, "w", ZIP_DEFLATED) as target:
        for each in source.namelist():
            target.writestr(each, change(source.read(each)) if each == name else source.read(each))
    return out.getvalue()


def find(sheet, start, below=0):
    """The first visible cell under row `below` whose text begins with `start`."""
    for row in sheet.iter_rows(min_row=below + 1, min_col=2):
        for cell in row:
            if str(cell.value).startswith(start) and not sheet.row_dimensions[cell.row].hidden:
                return cell
    raise AssertionError(f"{sheet.title} does not show {start}")


def table(sheet):
    """A sheet with a header, as dicts."""
    header, *rows = sheet.values
    return [dict(zip(header, row, strict=True)) for row in rows]
