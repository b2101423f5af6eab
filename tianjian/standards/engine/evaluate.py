"""The whole evaluation of a trial: metrics, items, the lot, and what to tell the lead."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from tianjian.standards.engine import hidden, notices
from tianjian.standards.engine.alternatives import weigh
from tianjian.standards.engine.choosing import offered
from tianjian.standards.engine.conclusion import conclude
from tianjian.standards.engine.doubts import on_record
from tianjian.standards.engine.items import judge_items, present
from tianjian.standards.engine.lot import judge_lot
from tianjian.standards.engine.metrics import Reporting, judged, report
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.rules import Rules
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import Evaluation, Notice, Options, Waiver


class Assessment(NamedTuple):
    """An evaluation, with the work behind it that a phone's screens draw on."""

    evaluation: Evaluation
    trial: Trial
    reported: Reporting


def evaluate(
    rules: Rules, version: str, readings: Mapping[str, str], conflicts: Collection[str], options: Options
) -> Evaluation:
    return assess(rules, version, readings, conflicts, options).evaluation


def assess(
    rules: Rules, version: str, readings: Mapping[str, str], conflicts: Collection[str], options: Options
) -> Assessment:
    record = Record(offered(rules), readings, conflicts)
    trial = Trial(record, options)
    classified, unclassified = judge_items(rules.items, trial), judge_items(rules.unclassified, trial)
    items = classified + unclassified
    lot = judge_lot(rules.lot, classified, trial, unclassified)
    conclusion = conclude(lot, items if record.choosing else classified, trial)

    parts = [part for item in items for part in item.parts]
    metrics = judged(parts)
    waivers: dict[str, Waiver] = {}
    for part in parts:
        if part.waiver:
            waivers.setdefault(part.waiver["problem"]["id"], part.waiver)
    left_out = hidden.paths(record)
    judging = [lot.working, *(part.working for part in parts)]
    reported = report(rules, trial, metrics, set(left_out))
    reporting = [w for _, w in reported]
    workings = judging + reporting

    explained = {path for w in judging for problem in w.problems.values() for path in problem["paths"]}
    assumptions = {id: assumption for w in workings for id, assumption in w.assumptions.items()}
    weighed = [weigh(each, rules, trial, items, lot) for each in assumptions.values()]
    raised = (
        *on_record(trial),
        *(doubt for w in workings for doubt in w.doubts),
        *hidden.doubts(rules, trial, items, left_out, readings, conflicts),
    )
    doubts = list({doubt["problem"]["id"]: doubt for doubt in raised}.values())
    told: list[Notice] = [
        *notices.on_doubts(doubts),
        *notices.on_faults(record),
        *notices.on_unclassified([] if record.choosing else unclassified),
        *(notice for _, notice in weighed if notice),
        *notices.on_values(record),
        *notices.on_model(record),
        *(notice for w in workings for notice in w.notices),
        *notices.on_reported(record, reporting, explained),
        *notices.on_checklists(record),
        *notices.on_tables(record, explained, left_out),
    ]
    # These workings and the trial hold each other, and would keep the whole record for the garbage collector.
    trial.conditioned.clear()
    accepted = {id: problem for w in workings for id, problem in w.accepted.items()}
    held = {id for w in judging for id in w.problems}
    unjudged = {id: each for w in reporting for id, each in w.problems.items() if each["acceptable"]}
    evaluation: Evaluation = {
        "standard": rules.layout.id,
        "rules": version,
        "verdict": lot.verdict,
        "decision": lot.decision,
        "classes": lot.classes,
        "items": [present(item) for item in classified],
        "unclassified": [present(item) for item in unclassified if item.parts],
        "metrics": metrics,
        "conflicts": sorted(conflicts),
        "problems": list(lot.working.problems.values()),
        "deviations": [
            {"problem": problem, "reason": options.deviations[id]} for id, problem in accepted.items()
        ],
        "assumptions": [use for use, _ in weighed],
        "notices": list({notice["message"]["en"]: notice for notice in told}.values()),
        "basis": conclusion.basis,
        "conclusion": conclusion.text,
        "issuable": conclusion.issuable,
        "unfinished": conclusion.unfinished,
        "doubts": doubts,
        "waivers": list(waivers.values()),
        "unjudged": [problem for id, problem in unjudged.items() if id not in held],
    }
    return Assessment(evaluation, trial, reported)
