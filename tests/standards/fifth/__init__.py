"""A made-up standard for wheelbarrows, as small as a standard can be."""

from tianjian.standards.engine.limits import at_least
from tianjian.standards.engine.rules import LotRule, Measure, Rules
from tianjian.standards.forms import checklist, clause, numbered, size
from tianjian.standards.layout import Layout, Table
from tianjian.standards.methods import inspection
from tianjian.standards.methods.items import answered, limited
from tianjian.standards.methods.points import mean_of
from tianjian.standards.synthetic import MACHINES, Example
from tianjian.text import t

SAMPLING = inspection.sampling("6.1")
IDENTITY = inspection.identity("6.1", None)
SAFETY = checklist("safety", t("安全要求", "Safety"), "4.1", clause("4.1", "无锐边", "No sharp edges"))
LOAD = Table(
    "load",
    "machine",
    "load",
    t("载质量", "Load"),
    "5.1",
    axes=(numbered("run", "试验", "Run", 3),),
    fields=(size("kg", "载质量", "Load", "kg", "50..300"),),
)
LAYOUT = Layout(
    "barrow",
    "SYN 1",
    t("手推车（合成示例）", "Wheelbarrows (synthetic)"),
    None,
    (
        inspection.setup_section(inspection.inspection("6.1", "type"), SAMPLING),
        inspection.site_section(),
        inspection.machine_section(IDENTITY, SAFETY, LOAD),
    ),
)

MEAN_LOAD = Measure("load", t("平均载质量", "Mean load"), "kg", 1, "5.1", mean_of(LOAD, "kg"))


def example() -> dict[str, str]:
    e = Example(LAYOUT, "B-100")
    for machine in MACHINES:
        e.fill(LOAD, machine, kg="120.0±5")
    return e.finished()


RULES = Rules(
    LAYOUT,
    (answered("A1", "安全要求", "Safety", SAFETY), limited("B1", MEAN_LOAD, at_least("100"), "4.2")),
    LotRule(
        "6.2",
        lambda letter, _: {"A": 0, "B": 1}[letter],
        inspection.sampling_rules(SAMPLING, IDENTITY, "6.1", 2, 2),
    ),
    example,
    clauses="4.1-2 5.1 6.1-2",
    remarks={"6.2": "computed: Ac is 0 for class A and 1 for class B."},
)
