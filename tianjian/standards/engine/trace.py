"""What a result's working leaves behind: its steps, readings and assumptions, and what hinders it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, NoReturn

from tianjian.standards.engine.exact import brief, mean
from tianjian.standards.engine.problems import problem
from tianjian.standards.engine.record import Record, Row, Sheet
from tianjian.standards.evaluation import Doubt, Notice, Options, Problem, ProblemCode, Step
from tianjian.standards.layout import Check, Table
from tianjian.text import Text, t


@dataclass(frozen=True, eq=False)
class Assumption:
    """A reading of a standard that could not be confirmed from a published text, worded as the method used."""

    id: str
    title: Text
    default: Text
    alternative: Text | None = None
    #: What is lost from the text, or left open by it. This is for the lab, and no client reads it.
    why: Text | None = None


@dataclass(frozen=True)
class Figure:
    """A by-product of a formula, reported as a metric and not judged."""

    id: str
    name: Text
    unit: str
    places: int
    value: Fraction
    formula: str = ""


class Stopped(Exception):
    """The formula cannot go on. The working holds the problems."""


@dataclass
class Trial:
    """A record under one set of options, with the checks that have been run on it."""

    record: Record
    options: Options
    checked: dict[tuple[str, Table, Check], list[Problem]] = field(default_factory=dict)
    conditioned: dict[tuple[str, Hashable], "Trace"] = field(default_factory=dict)
    copied: dict[Sheet, tuple[Problem, list[Row]] | None] = field(default_factory=dict)

    def confirmed(self, doubt: Problem) -> Literal["tester", "lead"] | None:
        if doubt["id"] in self.options.deviations:
            return "lead"
        sure, values = self.record.sure, self.record.values
        return (
            "tester"
            if sure and all(sure.get(path, "") == values.get(path) for path in doubt["paths"])
            else None
        )


class Trace:
    def __init__(self, trial: Trial, scope: str) -> None:
        self._trial = trial
        self._record = trial.record
        self.scope = scope
        self.machines = trial.record.machines
        self.steps: list[Step] = []
        self.readings: dict[str, str] = {}
        self.assumptions: dict[str, Assumption] = {}
        self.problems: dict[str, Problem] = {}
        self.accepted: dict[str, Problem] = {}
        #: For a problem that hinders only one finding: the other, which stands in spite of it.
        self.spared: dict[str, Literal["pass", "fail"]] = {}
        self.doubts: list[Doubt] = []
        self.notices: list[Notice] = []
        self.figures: list[Figure] = []
        #: Why the requirement fails whatever its number is.
        self.failure: Text | None = None

    def alternative(self, assumption: Assumption) -> bool:
        """Names an assumption in the trace, and says whether the lab follows its alternative."""
        self.assumptions[assumption.id] = assumption
        return assumption.alternative is not None and assumption.id in self._trial.options.alternatives

    def step(self, label: Text, formula: str, result: Fraction | None = None) -> None:
        self.steps.append(
            {"label": label, "formula": formula if result is None else f"{formula} = {brief(result)}"}
        )

    def mean(self, label: Text, values: Sequence[Fraction]) -> Fraction:
        """The mean, as a step of the trace."""
        result = mean(values)
        terms = " + ".join(map(brief, values)) if len(values) <= 12 else brief(result * len(values))
        self.step(label, f"({terms}) / {len(values)}", result)
        return result

    def doubt(self, code: ProblemCode, message: Text, clause: str, paths: Iterable[str] = ()) -> bool:
        """Leaves the result undetermined, though it is still computed. False if a lead has accepted this."""
        return self._note(problem(code, message, clause, list(paths)))

    def query(
        self, kind: str, message: Text, clause: str, paths: Iterable[str], *, holds: bool = False
    ) -> None:
        """Asks for a person's word on doubtful readings. With `holds`, no pass is given until it comes."""
        found = problem("doubt", message, clause, list(paths))
        confirmed = self._trial.confirmed(found)
        self.doubts.append({"kind": kind, "problem": found, "confirmed": confirmed})
        if holds and not confirmed:
            self._note(found, "fail")

    def stop(self, code: ProblemCode, message: Text, clause: str, paths: Iterable[str] = ()) -> NoReturn:
        self.doubt(code, message, clause, paths)
        raise Stopped

    def notice(
        self, code: str, message: Text, paths: Iterable[str] = (), level: Literal["info", "warning"] = "info"
    ) -> None:
        self.notices.append({"code": code, "level": level, "message": message, "paths": list(paths)})

    def zero_denominator(self, clause: str) -> None:
        cause = t(
            "分母为零，或数据太少，无法计算", "A denominator is zero, or there are too few values to compute"
        )
        self.doubt("impossible", cause, clause, self.readings)

    def _note(self, found: Problem, spares: Literal["pass", "fail"] | None = None) -> bool:
        """Whether the problem stands."""
        if spares:
            self.spared[found["id"]] = spares
        accepted = found["acceptable"] and found["id"] in self._trial.options.deviations
        (self.accepted if accepted else self.problems)[found["id"]] = found
        return not accepted
