"""The figures of an evaluation: those that items judge, their by-products, and those that are only reported."""

from collections.abc import Iterable, Iterator, Set

from tianjian.standards.engine import findings
from tianjian.standards.engine.exact import rounded, significant
from tianjian.standards.engine.findings import Judged
from tianjian.standards.engine.rules import Measure, Rules
from tianjian.standards.engine.working import Trial, Working
from tianjian.standards.evaluation import Metric

Reporting = list[tuple[Measure, Working]]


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
                "deviations": list(w.accepted),
                "steps": [{"label": figure.name, "formula": figure.formula}] if figure.formula else [],
            },
        )


def judged(parts: Iterable[Judged]) -> dict[str, Metric]:
    metrics: dict[str, Metric] = {}
    for part in parts:
        if part.metric:
            metrics[part.finding["metric"] or ""] = part.metric
            metrics.update(_figures(part.working, part.metric["clause"]))
    return metrics


def report(
    rules: Rules, trial: Trial, metrics: dict[str, Metric], left_out: Set[str], only: str | None = None
) -> Reporting:
    """Adds the metrics that are held against no limit. One that rests on a doubt comes with a notice.

    `only` is a scope.
    """
    workings = []
    for reported in rules.reported:
        if trial.record.applies(reported.when) is False:
            continue
        measure = reported.measure
        for scope in trial.record.machines if reported.scope == "machine" else [reported.scope]:
            if only not in (None, scope):
                continue
            w = Working(trial, scope)
            result = findings.compute(measure, w)
            if trial.record.choosing and (result is None or not left_out.isdisjoint(w.readings)):
                continue
            if result is not None:
                metrics[f"{scope}/{measure.id}"] = findings.metric(measure, w, result, None)
            metrics.update(_figures(w, measure.clause))
            workings.append((measure, w))
    return workings
