"""The whole evaluation of a trial: metrics, items, the lot, and what to tell the lead."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from tianjian.standards.engine import findings, notices
from tianjian.standards.engine.alternatives import weigh
from tianjian.standards.engine.exact import rounded, significant
from tianjian.standards.engine.items import JudgedItem, judge_item, present
from tianjian.standards.engine.lot import judge_lot
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.rules import ItemRule, Rules
from tianjian.standards.engine.working import Trial, Working
from tianjian.standards.evaluation import Evaluation, Metric, Notice, Options


def _judge_all(rules: Sequence[ItemRule], trial: Trial) -> list[JudgedItem]:
    return [
        judge_item(rule, trial, scope)
        for rule in rules
        for scope in (trial.record.machines if rule.scope == "machine" else ["life"])
    ]


def _figures(w: Working, clause: str) -> Iterator[tuple[str, Metric]]:
    for figure in w.figures:
        yield (
            f"{w.scope}/{figure.id}",
            {
                "value": significant(figure.value),
                "display": rounded(figure.value, figure.places),
                "unit": figure.unit,
                "name": figure.name,
                "clause": clause,
                "judged": False,
                "steps": [{"label": figure.name, "formula": figure.formula}] if figure.formula else [],
            },
        )


def _report(rules: Rules, trial: Trial, metrics: dict[str, Metric]) -> list[Working]:
    """Adds the metrics that are held against no limit. One that rests on a doubt comes with a notice."""
    workings = []
    for reported in rules.reported:
        if trial.record.applies(reported.when) is False:
            continue
        measure = reported.measure
        for scope in trial.record.machines if reported.scope == "machine" else [reported.scope]:
            w = Working(trial, scope)
            result = findings.compute(measure, w)
            if result is not None:
                metrics[f"{scope}/{measure.id}"] = findings.metric(measure, w, result, None)
            metrics.update(_figures(w, measure.clause))
            workings.append(w)
    return workings


def evaluate(
    rules: Rules, version: str, readings: Mapping[str, str], conflicts: Collection[str], options: Options
) -> Evaluation:
    record = Record(rules.layout, readings, conflicts)
    trial = Trial(record, options)
    classified, unclassified = _judge_all(rules.items, trial), _judge_all(rules.unclassified, trial)
    lot = judge_lot(rules.lot, classified, trial)

    parts = [part for item in (*classified, *unclassified) for part in item.parts]
    metrics: dict[str, Metric] = {}
    for part in parts:
        if part.metric:
            metrics[part.finding["metric"] or ""] = part.metric
            metrics.update(_figures(part.working, part.metric["clause"]))
    judging = [lot.working, *(part.working for part in parts)]
    reporting = _report(rules, trial, metrics)
    workings = judging + reporting

    problems = {id: problem for w in judging for id, problem in w.problems.items()}
    explained = {path for problem in problems.values() for path in problem["paths"]}
    assumptions = {id: assumption for w in workings for id, assumption in w.assumptions.items()}
    weighed = [weigh(each, rules, trial, classified + unclassified, lot) for each in assumptions.values()]
    told: list[Notice] = [
        *notices.on_unclassified(unclassified),
        *(notice for _, notice in weighed if notice),
        *notices.on_values(record),
        *notices.on_model(record),
        *(notice for w in workings for notice in w.notices),
        *notices.on_reported(record, reporting, explained),
        *notices.on_checklists(record),
        *notices.on_tables(record, explained),
    ]
    # These workings and the trial hold each other, and would keep the whole record for the garbage collector.
    trial.conditioned.clear()
    accepted = {id: problem for w in judging for id, problem in w.accepted.items()}
    return {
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
    }
