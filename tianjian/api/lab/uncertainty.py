"""The lab's expanded uncertainties. They are printed and pointed out, and never change a finding."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from pydantic import BaseModel, ConfigDict, Field

from tianjian.api.lab.lines import Line
from tianjian.errors import Unreadable
from tianjian.standards import layout, standard, values
from tianjian.standards.engine.limits import within
from tianjian.standards.engine.rules import Limited
from tianjian.standards.evaluation import Evaluation
from tianjian.text import Text, t


class Uncertainty(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True, coerce_numbers_to_str=True)

    value: Line = Field(description="Decimal text, in the measure's unit", examples=["0.8"])
    relative: bool = Field(default=False, description="Whether the value is a percentage of the result")
    k: Line = Field(default="2", description="The coverage factor")

    def words(self, unit: str) -> str:
        size = f"Urel={self.value} %" if self.relative else f"U={self.value} {unit}".strip()
        return f"{size}, k={self.k}"


@dataclass(frozen=True)
class MeasureEntry:
    #: A metric's key without its scope.
    id: str
    name: Text
    unit: str


class NearLimit(BaseModel):
    item: str
    machine: str | None
    metric: str = Field(examples=["m1/noise"])
    text: Text


@cache
def measures(standard_id: str) -> list[MeasureEntry]:
    """Those that are held against a limit, then those that are only reported."""
    rules = standard(standard_id).definition
    limited = (rule for item in (*rules.items, *rules.unclassified) for rule in item.requirements)
    found = [rule.measure for rule in limited if isinstance(rule, Limited)]
    found += [each.measure for each in rules.reported if each.scope != "site"]
    return list({each.id: MeasureEntry(each.id, each.name, each.unit) for each in found}.values())


def _read(field: layout.Field, typed: str) -> str:
    try:
        value = values.read(field, typed)
        if (cause := values.impossible(field, value)) is None:
            return value
    except Unreadable as error:
        cause = error.text
    name, sign = field.label, field.key
    raise Unreadable(
        "uncertainty", t(f"{name['zh']}的 {sign}：{cause['zh']}", f"{name['en']}, {sign}: {cause['en']}")
    )


def checked(standard_id: str, entered: Mapping[str, Uncertainty]) -> dict[str, Uncertainty]:
    """With the numbers as they are stored."""
    known, found = {each.id: each for each in measures(standard_id)}, {}
    for id, each in entered.items():
        if id not in known:
            raise Unreadable(
                "uncertainty", t(f"{standard_id} 没有测量量“{id}”。", f'{standard_id} has no measure "{id}".')
            )
        name, unit = known[id].name, "%" if each.relative else known[id].unit
        size = layout.Field("U", name, unit=unit, positive=True)
        factor = layout.Field("k", name, least="1", most="10")
        value, k = _read(size, each.value), _read(factor, each.k)
        found[id] = Uncertainty(value=value, relative=each.relative, k=k)
    return found


def of_metric(stated: Mapping[str, Uncertainty], key: str | None) -> Uncertainty | None:
    return stated.get(key.partition("/")[2]) if key else None


def near_limits(stated: Mapping[str, Uncertainty], evaluation: Evaluation) -> Iterator[NearLimit]:
    """Results that lie nearer a limit than their uncertainty, on either side of it."""
    for item in (*evaluation["items"], *evaluation["unclassified"]):
        for finding in item["trace"]:
            key = finding["metric"] or ""
            uncertainty, metric = of_metric(stated, key), evaluation["metrics"].get(key)
            if not (uncertainty and metric and metric["value"]):
                continue
            if within(
                uncertainty.value, uncertainty.relative, Fraction(metric["value"]), finding["comparison"]
            ):
                name, result, limit = finding["name"], finding["result"], finding["limit"]
                size = uncertainty.words(metric["unit"])
                text = t(
                    f"{name['zh']} {result['zh']} 与限值（{limit['zh']}）之差小于扩展不确定度（{size}）",
                    f"{name['en']}: {result['en']} is nearer its limit ({limit['en']}) than its "
                    f"expanded uncertainty ({size})",
                )
                yield NearLimit(item=item["id"], machine=item["machine"], metric=key, text=text)
