"""Judging one requirement on one machine."""

from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from tianjian.standards.engine import terms
from tianjian.standards.engine.assumptions import UNROUNDED
from tianjian.standards.engine.exact import in_full, number, rounded, significant
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.problems import in_cell
from tianjian.standards.engine.rules import Answered, Bound, Limited, Measure, MoreThan, Requirement
from tianjian.standards.engine.working import AGREED_LIMIT, Stopped, Trial, Working
from tianjian.standards.evaluation import Finding, Metric, Problem, Status, Waiver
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
    #: Whether the result is sound, even if no limit is known for it.
    measured: bool = False
    waiver: Waiver | None = None


def with_unit(figure: str, unit: str) -> str:
    return f"{figure} {unit}".strip()


def _require_conditions(measure: Measure, w: Working) -> None:
    for condition in measure.conditions:
        if isinstance(condition, Table):
            w.conditions(condition)
        else:
            w.condition(condition)


def compute(measure: Measure, w: Working) -> Fraction | MoreThan | None:
    _require_conditions(measure, w)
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
        "deviations": list(w.accepted),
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
        "key": "",
        "deviations": [],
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
        w.conditions(rule.table, durations=answer == "pass" or any(c.harsher for c in rule.table.checks))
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
    if _compared(w, value, limit) != value:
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


def _limit(rule: Limited, w: Working) -> tuple[Limit, Text]:
    """The standard's limit, or what the client has agreed in its place, and that in words."""

    def stated(w: Working) -> Limit:
        return rule.limit if isinstance(rule.limit, Limit) else rule.limit(w)

    unit, agreed = rule.measure.unit, w.agreed(rule.measure.id, Limit())
    if agreed == Limit():
        limit = stated(w)
        return limit, same(with_unit(str(limit), unit))
    whole = len(terms.sides(rule)) == bool(agreed.low) + bool(agreed.high)
    limit = agreed if whole else w.agreed(rule.measure.id, stated(w))
    shown = with_unit(str(limit), unit)
    w.step(
        t("约定的指标及其出处", "The limit agreed, and its source"),
        f"{shown} ({w.look(terms.SOURCE) or '?'})",
    )
    if limit.low and limit.high and number(limit.low) > number(limit.high):
        cause = t(
            f"约定的指标 {shown} 下限大于上限",
            f"The limit agreed, {shown}, has its bounds the wrong way round",
        )
        w.stop(
            "impossible", cause, rule.clause, [path for path in w.readings if path.startswith(AGREED_LIMIT)]
        )
    return limit, t(f"{shown}（约定）", f"{shown} (agreed)")


def _sure_failure(rule: Limited, judged: Judged, result: Fraction | MoreThan | None, trial: Trial) -> bool:
    """Whether the readings in hand fail a requirement, whatever the others would be. If so, shows how."""
    w, finding, measure = judged.working, judged.finding, rule.measure
    if not ((measure.so_far or rule.loosest) and any(not path.startswith("setup/") for path in w.readings)):
        return False
    stated = Working(trial, w.scope).attempt(lambda aside: _limit(rule, aside)[0])
    limit = stated or rule.loosest
    if not limit or (not stated and any(path.startswith(AGREED_LIMIT) for path in trial.record.known)):
        return False

    def beyond(aside: Working) -> tuple[Bound, str]:
        _require_conditions(measure, aside)
        exact = (
            aside.attempt(measure.formula, "fail") if isinstance(result, Fraction) and not stated else None
        )
        bounds = [Bound("≥", exact), Bound("≤", exact)] if isinstance(exact, Fraction) else []
        for bound in sorted(
            bounds or (measure.so_far(aside) if measure.so_far else ()), key=lambda b: limit.margin(b.value)
        ):
            edge = limit.high if bound.sign == "≥" else limit.low
            if (
                edge
                and not limit.admits(_compared(aside, bound.value, limit))
                and (bound.value > number(edge)) == (bound.sign == "≥")
            ):
                return bound, "" if bounds else bound.sign
        raise Stopped

    steps = len(w.steps)
    if not (found := w.attempt(beyond, "fail")):
        return False
    del w.steps[:steps]
    bound, sign = found
    shown = limit.display(bound.value, measure.places)
    w.step(t("不论其余数据如何", "Whatever the rest would be"), f"{sign} {shown}".strip())
    judged.metric = {**metric(measure, w, bound.value, limit), "display": sign + shown}
    finding["result"] = same(with_unit(sign + shown, measure.unit))
    finding["comparison"] = limit.comparison(shown)
    return True


def _compared(w: Working, value: Fraction, limit: Limit) -> Fraction:
    """The value as the lab compares it. Only near a limit do the two ways differ, and the trace name them."""
    short = number(rounded(value, limit.places))
    return short if limit.admits(short) != limit.admits(value) and w.alternative(UNROUNDED) else value


def _standing(w: Working, status: Status) -> list[Problem]:
    """The problems that hinder a finding. A test that was too harsh hinders none but a failure."""
    if not w.spared:
        return list(w.problems.values())
    spared = "fail" if status == "fail" else "pass"
    return [found for id, found in w.problems.items() if w.spared.get(id) != spared]


def _limited(rule: Limited, judged: Judged, trial: Trial, known: bool) -> Status:
    w, finding, measure = judged.working, judged.finding, rule.measure
    result, limit = compute(measure, w), None
    judged.measured = result is not None and not w.problems
    with suppress(Stopped):
        limit, finding["limit"] = _limit(rule, w)
    judged.metric = {**metric(measure, w, result, limit), "judged": True}
    finding["metric"] = f"{w.scope}/{measure.id}"
    status: Status = "undetermined"
    if result is not None:
        status = _compare(rule, judged, result, limit) if limit else status
        finding["result"] = same(with_unit(judged.metric["display"], measure.unit))
    if known and _standing(w, status) and _sure_failure(rule, judged, result, trial):
        w.problems.clear()
        return "fail"
    return status


def judge(rule: Requirement, when: When, trial: Trial, scope: str) -> Judged | None:
    """The finding, or None if the requirement does not apply. `when` is its item's condition."""
    w = Working(trial, scope)
    with suppress(Stopped):
        if (when or rule.when) and not w.applies((*when, *rule.when)):
            return None
        if isinstance(rule, Limited) and rule.exempt and rule.exempt(w):
            return None
    known = not w.problems
    if isinstance(rule, Answered):
        judged = Judged(_finding(rule.field.label, rule.clause, t("符合", "conforms"), w), w)
        status = _answered(rule, trial, judged)
    else:
        judged = Judged(_finding(rule.measure.name, rule.clause, rule.wording or same(""), w), w)
        status = _limited(rule, judged, trial, known)
    finding, problems = judged.finding, _standing(w, status)
    if w.failure and known:
        finding["status"], finding["result"], finding["margin"] = "fail", w.failure, None
        finding["comparison"] = ""
    else:
        finding["status"], finding["problems"] = "undetermined" if problems else status, problems
        if w.problems and not problems:
            zh, en = ("严", "harsher") if status == "pass" else ("宽", "milder")
            label = t(
                f"试验条件比规定的{zh}，结论仍成立", f"The test was {en} than asked, so the finding stands"
            )
            w.step(
                label,
                ", ".join(w.readings.get(p, "—") for each in w.problems.values() for p in each["paths"]),
            )
    finding["assumptions"], finding["deviations"] = list(w.assumptions), list(w.accepted)
    return judged
