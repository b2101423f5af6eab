"""Workbooks that release 0.2.0 wrote, of the synthetic examples' first machine. Never write them anew."""

from pathlib import Path

import pytest

from tests.api.sheets.books import opened, saved
from tianjian.api.sheets.trial_file import open_trial, parse
from tianjian.standards import standard

FOLDER = Path(__file__).with_name("written_by_0.2.0")


@pytest.mark.parametrize("standard_id", ["jbt6281", "jbt10266", "jbt14649", "jbt8401-2"])
def test_a_filled_one_is_read_whole(standard_id):
    example = standard(standard_id).example() | {"setup/machines": "1"}
    trial = open_trial(FOLDER / f"{standard_id}.xlsx")
    assert trial.flaws == []
    assert trial.readings == {path: value for path, value in example.items() if not path.startswith("m2/")}


def test_every_cell_of_a_blank_one_still_has_its_path():
    workbook = opened((FOLDER / "blank.xlsx").read_bytes())
    boxes = [cell for sheet in workbook for row in sheet.iter_rows() for cell in row]
    entries = [cell for cell in boxes if cell.style in ("tianjian entry", "tianjian prose")]
    for cell in entries:
        cell.value = "1"
    trial = parse(saved(workbook), "blank.xlsx")
    assert len(trial.readings) == len(entries)
    assert {flaw.kind for flaw in trial.flaws} == {"unreadable"}, "1 is no date and no choice"
    assert not [flaw for flaw in trial.flaws if "unit" in flaw.cause["en"]]
