"""The tables that every standard gains: the items chosen, what was agreed with the client, and waivers."""

from collections.abc import Iterator

from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.rules import Answered, ItemRule, Limited, Rules
from tianjian.standards.engine.working import AGREED_LIMIT
from tianjian.standards.evaluation import MARK_NAMES
from tianjian.standards.forms import amount, choice, listed, where, words, yes_no
from tianjian.standards.layout import CHOSEN_KINDS, INSPECTION, Choice, Field, Match, ScopeKind, Table
from tianjian.text import Text, join, same, t

CHOSEN = where(INSPECTION, *CHOSEN_KINDS)
FINDINGS, RULE, SOURCE = "setup/terms/findings", "setup/terms/rule", "setup/terms/source"
WITH_FINDINGS = (Match(FINDINGS, ("yes",), absent="yes"),)


def item_path(id: str) -> str:
    return f"setup/item/{id}"


def ac_path(letter: str) -> str:
    return f"setup/terms/ac_{letter}"


def item_name(rules: Rules, item: ItemRule) -> Text:
    return join((same(item.id), item.name), " ", " ") if item in rules.items else item.name


def _items(rules: Rules) -> Table:
    fields = tuple(
        yes_no(item.id, name["zh"], name["en"], optional=True, clause=item.clause)
        for item in (*rules.items, *rules.unclassified)
        for name in [item_name(rules, item)]
    )
    guide = t("只检验选为“是”的项目。", 'Only the items marked "yes" are tested.')
    return Table(
        "items", "setup", "item", t("检验项目", "Items to test"), "", fields, guide=guide, when=CHOSEN
    )


def _terms(rules: Rules) -> Table:
    agreed = (*WITH_FINDINGS, Match(RULE, ("agreed",), absent="every"))
    fields = (
        yes_no(
            "findings",
            "需要判定",
            "Findings are wanted",
            optional=True,
            hint=t("不填即为“是”；“否”为只报告结果", 'Left empty, "yes". "No" reports the results alone'),
        ),
        choice(
            "rule",
            "判定规则",
            "Decision rule",
            ("every", "每项均应合格", "every item must pass"),
            ("standard", f"按标准 {rules.lot.clause} 的 Ac", f"the Ac of the standard's {rules.lot.clause}"),
            ("agreed", "按约定的 Ac", "an agreed Ac"),
            optional=True,
            hint=t("不填即为每项均应合格", "Left empty, every item must pass"),
            when=WITH_FINDINGS,
        ),
        *(
            amount(f"ac_{letter}", f"{letter} 类 Ac", f"Ac for class {letter}", "", integer=True, optional=True, hint=t("不填即为 0", "Left empty, 0"), when=agreed)
            for letter in dict.fromkeys(item.id[0] for item in rules.items)
        ),
        words(
            "source",
            "约定的出处（合同、企业标准或实施细则）",
            "Where the terms stand: a contract, or a maker's or an authority's rules",
            optional=True,
            when=WITH_FINDINGS,
        ),
    )  # fmt: skip
    title = t("判定约定", "Terms agreed")
    return Table("terms", "setup", "terms", title, "", fields, optional=True, when=CHOSEN)


def sides(rule: Limited) -> list[str]:
    """The bounds that a requirement has, and that a client may therefore agree."""
    if isinstance(rule.limit, Limit):
        return [side for side, bound in (("low", rule.limit.low), ("high", rule.limit.high)) if bound]
    return [rule.side] if rule.side else ["low", "high"]


def _limit_fields(item: ItemRule) -> Iterator[Field]:
    chosen = (Match(INSPECTION, CHOSEN_KINDS, chosen=(item_path(item.id),)),)
    words = {"low": t("下限", "least"), "high": t("上限", "greatest")}
    for rule in (rule for rule in item.requirements if isinstance(rule, Limited)):
        measure = rule.measure
        name = measure.name if len(item.requirements) == 1 else join((item.name, measure.name), " · ", " · ")
        for side in sides(rule):
            label, when = join((name, words[side]), " ", ", "), (*chosen, *item.when, *rule.when)
            yield Field(f"{measure.id}_{side}", label, unit=measure.unit, optional=True, when=when)


def tables(rules: Rules) -> list[Table]:
    limits = Table(
        "limits_agreed",
        "setup",
        AGREED_LIMIT.split("/")[1],
        t("约定的指标", "Limits agreed"),
        "",
        tuple(field for item in (*rules.items, *rules.unclassified) for field in _limit_fields(item)),
        guide=t(
            "只填与标准不同的指标，并在“判定约定”中写明出处。",
            "Enter only those that differ from the standard's, and give their source under the terms agreed.",
        ),
        optional=True,
        when=(*CHOSEN, *WITH_FINDINGS),
    )
    return [_items(rules), _terms(rules), limits]


def _waivable(rules: Rules, item: ItemRule) -> Iterator[Choice]:
    name = item_name(rules, item)
    yield Choice(item.id, name)
    for rule in item.requirements if len(item.requirements) > 1 else ():
        part = same(rule.field.key) if isinstance(rule, Answered) else rule.measure.name
        yield Choice(item.key(rule), join((name, part), " · ", " · "))


def waiver_table(rules: Rules, scope: ScopeKind) -> Table:
    items = (item for item in (*rules.items, *rules.unclassified) if item.scope == scope)
    whats = tuple(each for item in items for each in _waivable(rules, item))
    marks = tuple(Choice(key, name) for key, name in MARK_NAMES.items())
    return Table(
        "waiver" if scope == "machine" else f"{scope}_waiver",
        scope,
        "waiver",
        t("不适用或未检的要求", "Not applicable or not tested"),
        "",
        axes=(listed("waiver", "记录", "Entry", 0),),
        fields=(
            Field("what", t("项目或要求", "Item or requirement"), "choice", choices=whats),
            Field("mark", t("记为", "Marked"), "choice", choices=marks),
            words("reason", "理由", "Reason"),
        ),
        guide=t(
            "须经负责人认可。有未检项目的检验不会判为合格。",
            "A lead must accept each. Nothing untested passes.",
        ),
        optional=True,
    )
