"""What each standard asks for and how it judges. Pure: no database, HTTP or clock."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from tianjian.standards.engine import evaluate as _evaluation
from tianjian.standards.engine import plots as _plots
from tianjian.standards.engine.assumptions import GENERAL
from tianjian.standards.evaluation import Evaluation, Options, Plot
from tianjian.standards.registry import Standard, failures, standard, standard_ids
from tianjian.text import Text

__all__ = [
    "AssumptionEntry",
    "Standard",
    "assumptions",
    "evaluate",
    "failures",
    "plots",
    "standard",
    "standard_ids",
]


@dataclass(frozen=True)
class AssumptionEntry:
    id: str
    #: Null for one that several standards share.
    standard: str | None
    title: Text
    default: Text
    alternative: Text | None
    why: Text | None = None


def evaluate(
    standard_id: str,
    readings: Mapping[str, str],
    conflicts: Collection[str] = (),
    options: Options | None = None,
) -> Evaluation:
    """Judges a trial. No text in `readings` makes it raise: what cannot be used is reported."""
    found = standard(standard_id)
    return _evaluation.evaluate(found.definition, found.rules, readings, conflicts, options or Options())


def plots(standard_id: str, readings: Mapping[str, str]) -> list[Plot]:
    return _plots.plots(standard(standard_id).definition, readings)


def assumptions() -> list[AssumptionEntry]:
    """Every assumption of every standard, once."""
    users = {each: list[str]() for each in GENERAL}
    for id in standard_ids():
        for each in standard(id).definition.assumptions:
            users.setdefault(each, []).append(id)
    return [
        AssumptionEntry(
            each.id, ids[0] if len(ids) == 1 else None, each.title, each.default, each.alternative, each.why
        )
        for each, ids in users.items()
    ]
