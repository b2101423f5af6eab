"""Judging one requirement on one machine."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tianjian.standards.engine.assumptions import UNROUNDED
from tianjian.standards.engine.exact import in_full, number, rounded, significant
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.engine.rules import Answered, Limited, Measure, MoreThan, Requirement
from tianjian.standards.engine.working import Stopped, Trial, Working
from tianjian.standards.evaluation import Finding, Metric, Status
from tianjian.standards.layout import Table, When
from tianjian.standards.values import show
from tianjian.text import Text, same, t

#: A margin just below zero must not be shown as zero.
_NO_SHORTFALL = Limit(low="0")


@dataclass
class Judged:
    finding: Finding
    working: Working
    metric: Metric | None = None


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}".strip()


def compute(measure: Measure, w: Working) -> Fraction | MoreThan | None:
    for condition in measure.conditions:
        if isinstance(condition, Table):
            w.conditions(condition)
        else:
            w.condition(condition)
    try:
        return measure.formula(w)
    except Stopped:
        return None
    except ZeroDivisionError:
        w.zero_denominator(measure.clause)
        return None


def metric(measure: Measure, w: Working, result: Fraction | MoreThan | None, limit: Limit | None) -> Metric:
    value = result.value if isinstance(result, MoreThan) else result
    if value is None:
        display = ""
    elif measure.direct:
        display = in_full(value, measure.places)
    else:
        display = limit.display(value, measure.places) if limit else rounded(value, measure.places)
    return {
        "value": None if value is None else significant(value),
        "display": f">{display}" if isinstance(result, MoreThan) else display,
        "unit": measure.unit,
        "name": measure.name,
        "clause": measure.clause,
        "judged": limit is not None,
        "steps": w.steps,
    }


def _finding(name: Text, clause: str, limit: Text, w: Working) -> Finding:
    return {
        "name": name,
        "clause": clause,
        "limit": limit,
        "status": "undetermined",
        "result": same(""),
        "metric": None,
        "margin": None,
        "comparison": "",
        "steps": w.steps,
        "readings": w.readings,
        "assumptions": [],
        "problems": [],
    }


def _answered(rule: Answered, trial: Trial, judged: Judged) -> Status:
    w, key = judged.working, rule.field.key
    try:
        row = w.once(rule.table, key)
    except Stopped:
        return "undetermined"
    answer, remark_path = row.texts[key], f"{row.start}{key}/note"
    result = show(rule.field, answer)
    if answer != "na" and rule.table.checks:
        # A machine that fails early has failed, though the test then ends short of its stated length.
        w.conditions(rule.table, durations=answer == "pass")
    if remark := trial.record.remarks.get(remark_path):
        w.readings[remark_path] = remark
        result = t(f"{result['zh']}（{remark}）", f"{result['en']} ({remark})")
    elif answer == "na":
        cell = trial.record.sheet(rule.table, w.scope).cell((), key)
        found = in_cell(
            "missing", cell, t("记为不适用，但未写明理由", "marked not applicable without a reason")
        )
        w.doubt("missing", found["message"], rule.clause, [cell.path, remark_path])
    judged.finding["result"] = result
    return "pass" if answer == "pass" else "fail" if answer == "fail" else "not_applicable"


def _compare(rule: Limited, judged: Judged, result: Fraction | MoreThan, limit: Limit) -> Status:
    w, finding, measure = judged.working, judged.finding, rule.measure
    value = result.value if isinstance(result, MoreThan) else result
    short = rounded(value, limit.places)
    shown = limit.display(value, measure.places + 2) if not measure.direct else in_full(value, measure.places)
    # The two ways to compare differ only near a limit, so only there does the trace name the assumption.
    if limit.admits(number(short)) != limit.admits(value) and w.alternative(UNROUNDED):
        w.step(t("修约（GB/T 8170）", "Rounded (GB/T 8170)"), f"{shown} → {short}")
        value, shown = number(short), short
        assert judged.metric is not None
        judged.metric["display"] = f">{short}" if isinstance(result, MoreThan) else short
    finding["comparison"] = limit.comparison(shown)
    margin = _NO_SHORTFALL.display(limit.margin(value), max(measure.places, limit.places))
    finding["margin"] = with_unit(margin, measure.unit)
    if limit.admits(value):
        return "pass"
    if isinstance(result, MoreThan):
        cause = t(
            "未出现故障，但试验量还不足以证明达到指标",
            "Nothing failed, but the run is too short to show the limit",
        )
        w.doubt("missing", cause, measure.clause)
    return "fail"


def _limited(rule: Limited, judged: Judged) -> Status:
    w, finding, measure = judged.working, judged.finding, rule.measure
    result, limit = compute(measure, w), None
    with suppress(Stopped):
        limit = rule.limit if isinstance(rule.limit, Limit) else rule.limit(w)
        finding["limit"] = same(with_unit(str(limit), measure.unit))
    judged.metric = {**metric(measure, w, result, limit), "judged": True}
    finding["metric"] = f"{w.scope}/{measure.id}"
    if result is None:
        return "undetermined"
    status = _compare(rule, judged, result, limit) if limit else "undetermined"
    finding["result"] = same(with_unit(judged.metric["display"], measure.unit))
    return status


def judge(rule: Requirement, when: When, trial: Trial, scope: str) -> Judged | None:
    """The finding, or None if the requirement does not apply. `when` is its item's condition."""
    w = Working(trial, scope)
    if when or rule.when:
        with suppress(Stopped):
            if not w.applies((*when, *rule.when)):
                return None
    known = not w.problems
    if isinstance(rule, Answered):
        judged = Judged(_finding(rule.field.label, rule.clause, t("符合", "conforms"), w), w)
        status = _answered(rule, trial, judged)
    else:
        judged = Judged(_finding(rule.measure.name, rule.clause, rule.wording or same(""), w), w)
        status = _limited(rule, judged)
    finding = judged.finding
    if w.failure and known:
        finding["status"], finding["result"], finding["margin"] = "fail", w.failure, None
        finding["comparison"] = ""
    else:
        finding["status"] = "undetermined" if w.problems else status
        finding["problems"] = list(w.problems.values())
    finding["assumptions"] = list(w.assumptions)
    return judged
