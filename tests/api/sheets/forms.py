"""Single sheets of a blank record workbook, to fill in and to change."""

from functools import cache

from tests.api.sheets.books import TILLER, blank, opened, saved
from tianjian.api.sheets.trial_file import parse

TILLING, NOISE, SETUP, LIFE = "1号 旋耕性能试验", "1号 噪声测定", "基本信息", "生产试验"


@cache
def unmerged():
    """Each sheet as a workbook, without merged cells, which openpyxl does not move along with their rows."""
    workbook, alone = opened(blank(TILLER)), {}
    for sheet in list(workbook):
        for merged in list(sheet.merged_cells.ranges):
            sheet.merged_cells.ranges.remove(merged)
        workbook._sheets = [sheet]
        alone[sheet.title] = saved(workbook)
    return alone


def sheet_of(name):
    return opened(unmerged()[name]).worksheets[0]


def read(sheet):
    return parse(saved(sheet.parent), "record.xlsx")


def readings(sheet):
    trial = read(sheet)
    assert not trial.flaws
    return trial.readings


def told(trial):
    return [(flaw.kind, flaw.place["en"].rpartition(" ")[2]) for flaw in trial.flaws]
