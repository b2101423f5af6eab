"""What must hold of a trial that is cut short or damaged, for every kind of machine. All chance is seeded."""

import os
from decimal import Decimal
from random import Random

import pytest

from tests.standards.trials import VARIANTS
from tianjian.standards import cells, standard
from tianjian.standards.engine import counts
from tianjian.standards.engine.record import Record
from tianjian.standards.evaluation import acceptable

#: For a longer search: TIANJIAN_ROUNDS=200.
ROUNDS = int(os.environ.get("TIANJIAN_ROUNDS", "4"))


def results(trial):
    """The paths of results and answers, by table, scope and field."""
    layout, found = standard(trial.standard).layout, {}
    for path in trial:
        cell = cells.locate(layout, path)
        if (
            cell.scope != "setup"
            and cell.field.kind in ("number", "check")
            and cell.field.key not in ("unit", "condition")
        ):
            found.setdefault((cell.table.id, cell.scope, cell.field), []).append(path)
    return found


def worsened(variant, chance):
    """The variant with a few of its fields put out, wholly or in part, so that some items fail."""
    trial = VARIANTS[variant]()
    groups = list(results(trial).items())
    for (_, _, field), paths in chance.sample(groups, chance.choice([1, 4, 12])):
        factor = Decimal(chance.choice(["0.6", "0.85", "1.1", "1.5"]))
        for path in paths if chance.random() < 0.5 else chance.sample(paths, 1 + len(paths) // 4):
            value = "fail" if field.kind == "check" else Decimal(trial[path]) * factor
            trial.set({path: round(value) if field.integer else value})
    return trial


def missing(trial):
    record = Record(standard(trial.standard).layout, trial, ())
    return {cell.path for sheet in record.in_use() for cell in counts.missing(record, sheet)}


def cut_short(trial, chance):
    """Takes away readings, and puts back those that the forms then do not ask for: they were not required."""
    whole, gone = dict(trial), set()
    for paths in chance.sample(list(results(trial).values()), chance.choice([2, 10, 40])):
        gone |= set(
            paths[chance.randrange(len(paths)) :] if chance.random() < 0.6 else chance.sample(paths, 1)
        )
    gone |= set(
        chance.sample([path for path in whole if path.startswith("setup/")], chance.choice([0, 0, 2]))
    )
    trial.set(dict.fromkeys(gone))
    while spare := gone - missing(trial):
        trial.update({path: whole[path] for path in spare})
        gone -= spare
    return trial


def statuses(result):
    found = {
        (item["id"], item["machine"]): item["status"] for item in result["items"] + result["unclassified"]
    }
    return found | {"lot": result["verdict"]}


@pytest.mark.parametrize("variant", VARIANTS)
def test_removing_required_readings_never_turns_a_pass_into_a_fail_or_a_fail_into_a_pass(variant):
    for seed in range(ROUNDS):
        chance = Random(f"{variant} {seed}")
        trial = worsened(variant, chance)
        before = statuses(trial.judge())
        after = statuses(cut_short(trial, chance).judge())
        turned = {key for key in before if {before[key], after.get(key)} == {"pass", "fail"}}
        assert not turned, seed


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_undetermined_cause_has_a_way_out_that_needs_no_further_measurement(variant):
    for seed in range(ROUNDS):
        chance = Random(f"{variant} {seed} way out")
        trial = cut_short(worsened(variant, chance), chance)
        trial.set(
            dict.fromkeys(chance.sample(sorted(set(trial) - {"setup/inspection", "setup/machines"}), 3), "?!")
        )
        trial.update({"setup/inspection": "type", "setup/machines": "2"})
        result = trial.judge()
        open = [(i, f) for i in result["items"] for f in i["trace"] if f["status"] == "undetermined"]
        for problem in (
            *result["problems"],
            *(problem for _, finding in open for problem in finding["problems"]),
        ):
            assert {"accept", "waive"} & set(problem["ways"]), problem
        assert all(finding["problems"] for _, finding in open)
        if result["verdict"] == "undetermined":
            assert trial.judge(deviations={result["unfinished"]["id"]: "stop here"})["issuable"]
        for item, finding in open:
            trial.waiving(item["machine"] or "life", finding["key"], "not_applicable")
        offered = acceptable(trial.judge())
        waived = trial.judge(
            deviations={id: "yes" for id, problem in offered.items() if problem["code"] != "unfinished"}
        )
        assert not [item["id"] for item in waived["items"] if item["status"] == "undetermined"], seed
