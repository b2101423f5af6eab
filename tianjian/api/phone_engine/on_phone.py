"""What a phone's worker calls. It travels with the rules, and may import nothing that they do not bring.

A phone can hold an app older than this file: add to the question and the answer, and change neither.
"""

import json
from collections.abc import Iterator, Mapping
from datetime import date
from fractions import Fraction
from typing import NamedTuple, NotRequired

from typing_extensions import TypedDict

from tianjian.standards import calibration, standard
from tianjian.standards.engine.by_table import Excerpt, RowFigure, by_row, excerpt, reported_from
from tianjian.standards.engine.evaluate import assess
from tianjian.standards.engine.exact import number
from tianjian.standards.engine.limits import bounds, within
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.working import Trial
from tianjian.standards.evaluation import Evaluation, Options

#: Where the lab states no uncertainty, a result is near its limit within this share of the bound...
OF_THE_BOUND = Fraction(2, 100)
#: ...and of the band that is allowed, if that is less.
OF_THE_BAND = Fraction(10, 100)
#: The units of counts, grades and stated terms. Two lamps where two are asked for are not in doubt.
EXACT = ("", "只", "次", "处", "级", "月")


class PhoneInstrument(TypedDict):
    label: str
    #: First and last days.
    calibrations: list[tuple[str, str]]


class PhoneLab(TypedDict):
    """The lab's settings that bear on a finding. The app passes them on unread."""

    alternatives: list[str]
    instruments: dict[str, PhoneInstrument]
    #: By standard and measure: the expanded uncertainty, and whether it is a percentage of the result.
    uncertainties: dict[str, dict[str, tuple[str, bool]]]


class PhoneQuestion(TypedDict):
    standard: str
    readings: dict[str, str]
    conflicts: list[str]
    #: The lead's reason for each accepted problem, by its id.
    accepted: dict[str, str]
    lab: PhoneLab
    #: A scope and a table's id. The answer then holds only what that table's screen shows.
    table: NotRequired[tuple[str, str] | None]


class PhoneAnswer(TypedDict):
    evaluation: Evaluation | Excerpt
    rows: dict[str, list[RowFigure]]
    #: The keys of the metrics that lie near their limits, on either side.
    near: list[str]
    reported: dict[str, list[str]]


class _Period(NamedTuple):
    start: date
    end: date


class _Instrument(NamedTuple):
    label: str
    calibrations: list[_Period]


def _options(asked: PhoneQuestion) -> Options:
    used = calibration.named(standard(asked["standard"]).layout, asked["readings"], asked["conflicts"])
    register = {
        id: _Instrument(each["label"], [_Period(*map(date.fromisoformat, p)) for p in each["calibrations"]])
        for id, each in asked["lab"]["instruments"].items()
        if id in used
    }
    holds = calibration.holds(used, register)
    return Options(frozenset(asked["lab"]["alternatives"]), asked["accepted"], holds)


def _close(value: Fraction, unit: str, comparison: str) -> bool:
    if unit in EXACT:
        return False
    edges = bounds(comparison)
    band = [*edges, Fraction(100)] if unit == "%" and len(edges) == 1 else edges
    most = [(max(band) - min(band)) * OF_THE_BAND] if len(band) > 1 else []
    return any(abs(value - edge) < min([abs(edge) * OF_THE_BOUND, *most]) for edge in edges)


def _near(evaluation: Evaluation | Excerpt, stated: Mapping[str, tuple[str, bool]]) -> Iterator[str]:
    for item in (*evaluation["items"], *evaluation["unclassified"]):
        for finding in item["trace"]:
            key, comparison = finding["metric"] or "", finding["comparison"]
            metric = evaluation["metrics"].get(key)
            if not (metric and metric["value"]):
                continue
            value, uncertainty = number(metric["value"]), stated.get(key.partition("/")[2])
            if (
                within(*uncertainty, value, comparison)
                if uncertainty
                else _close(value, metric["unit"], comparison)
            ):
                yield key


def answer(question: str) -> str:
    """From a `PhoneQuestion` to a `PhoneAnswer`, both as JSON."""
    asked: PhoneQuestion = json.loads(question)
    id, readings, conflicts = asked["standard"], asked["readings"], asked["conflicts"]
    found, options, sheet = standard(id), _options(asked), None
    evaluation: Evaluation | Excerpt
    if table := asked.get("table"):
        trial = Trial(Record(found.layout, readings, conflicts), options)
        sheet = trial.record.sheet(trial.record.tables[table[1]], table[0])
        evaluation, reported = excerpt(found.definition, trial, sheet)
    else:
        evaluation, trial, reported = assess(found.definition, found.rules, readings, conflicts, options)
    answered: PhoneAnswer = {
        "evaluation": evaluation,
        "rows": by_row(found.definition, trial, sheet),
        "reported": reported_from(reported, evaluation["metrics"]),
        "near": list(_near(evaluation, asked["lab"]["uncertainties"].get(id, {}))),
    }
    return json.dumps(answered, ensure_ascii=False, check_circular=False, separators=(",", ":"))
