"""What every inspection records: its kind, the product, the sampling, the machines and the place."""

from collections.abc import Callable
from dataclasses import replace

from tianjian.standards.engine.working import Working
from tianjian.standards.forms import choice, confirmed, day, listed, size, unless_denied, where, words, yes_no
from tianjian.standards.layout import (
    CHOSEN_KINDS,
    INSPECTION,
    MACHINES,
    MOST_MACHINES,
    Check,
    Field,
    Match,
    Section,
    Table,
    When,
)
from tianjian.text import t

#: What a type inspection takes, and so what an inspection of chosen items may take.
TYPE = where(INSPECTION, "type", *CHOSEN_KINDS)
DRAWN = "setup/drawn"
SAMPLED = (*where(INSPECTION, "type", "performance"), *unless_denied(DRAWN))
FROM_FACTORY = where("setup/sampled_at", "factory")

_KINDS = {
    "type": ("型式检验", "type inspection"),
    "factory": ("出厂检验", "factory inspection"),
    "performance": ("性能检测", "performance test"),
    "commissioned": ("委托检验", "commissioned test"),
    "supervision": ("监督抽查", "supervisory check"),
    "retest": ("复检", "retest"),
}


def inspection(clause: str, *kinds: str) -> Table:
    """`kinds` are the standard's own. Chosen items can be tested under any standard."""
    kinds = tuple(dict.fromkeys((*kinds, *CHOSEN_KINDS)))
    fields = (
        choice("inspection", "检验类别", "Kind of inspection", *((kind, *_KINDS[kind]) for kind in kinds)),
        size("machines", "样机台数", "Number of machines", "", "1..3", integer=True, most=str(MOST_MACHINES)),
        words("model", "型号", "Model", clerical=True),
        words("product", "产品名称", "Product", clerical=True),
        words("maker", "生产单位", "Maker", clerical=True),
        words("client", "委托单位", "Client", clerical=True),
        choice(
            "drawn",
            "样品来源",
            "The sample was",
            ("yes", "抽样", "drawn"),
            ("no", "送样", "delivered"),
            optional=True,
            when=where(INSPECTION, "type", "performance", *CHOSEN_KINDS),
        ),
        words(
            "retest_of",
            "原检验报告编号",
            "Number of the first report",
            optional=True,
            clerical=True,
            when=where(INSPECTION, "retest"),
        ),
    )
    return Table("inspection", "setup", "", t("检验任务", "The inspection"), clause, once=fields)


def sampling(clause: str, *stocks: tuple[str, When]) -> Table:
    """`stocks` are the least stock at the factory, each with the machines that it holds for."""
    stock = size("stock", "抽样基数", "Stock sampled from", "台", integer=True, when=FROM_FACTORY)
    drawn = yes_no("random", "从合格产品中随机抽取", "Drawn at random from accepted products", clause=clause)
    fields = (
        day("sampled_on", "抽样日期", "Date of sampling"),
        choice(
            "sampled_at",
            "抽样地点",
            "Place of sampling",
            ("factory", "生产企业", "the factory"),
            ("market", "用户或销售部门", "a user or dealer"),
        ),
        *([stock] if stocks else []),
        drawn,
        words("sampled_by", "抽样人", "Sampled by", clerical=True),
    )
    checks = [
        Check(
            f"stock:{least}",
            "each",
            stock.key,
            clause,
            t(
                f"在生产企业抽样时，抽样基数不少于 {least} 台",
                f"a stock of at least {least} when sampling at the factory",
            ),
            low=least,
            when=(*SAMPLED, *FROM_FACTORY, *when),
        )
        for least, when in stocks
    ]
    title = t("抽样", "Sampling")
    # No sampling rule binds a test of chosen items, but where its sample was drawn the report says how.
    kinds = Match(INSPECTION, ("type", "performance", *CHOSEN_KINDS), chosen=(DRAWN,))
    checks.append(confirmed(drawn, SAMPLED))
    return Table(
        "sampling",
        "setup",
        "",
        title,
        clause,
        once=fields,
        checks=tuple(checks),
        when=(kinds, *unless_denied(DRAWN)),
    )


def identity(clause: str, months: int | None, *confirmations: Field) -> Table:
    """A machine's serial number and age, and what must be confirmed of it as a sample."""
    checks = [confirmed(field, field.when) for field in confirmations]
    if months:
        rule = t(f"样机为抽样前 {months} 个月内生产", f"made within {months} months before sampling")
        checks.append(
            Check(
                "age",
                "age",
                "made_on",
                clause,
                rule,
                high=str(months),
                other="setup/sampled_on",
                when=SAMPLED,
            )
        )
    fields = (
        words("serial", "出厂编号", "Serial number", clerical=True),
        replace(day("made_on", "生产日期", "Date of manufacture"), month=True),
        words("sample_no", "样品编号", "Sample number", optional=True, clerical=True),
    )
    title = t("样机信息", "The machine")
    return Table(
        "identity", "machine", "", title, clause, once=(*fields, *confirmations), checks=tuple(checks)
    )


def readiness(clause: str, *confirmations: Field, when: When) -> Table:
    """What must be true of a machine and its crew before a field test."""
    checks = tuple(confirmed(field, field.when) for field in confirmations)
    return Table(
        "ready",
        "machine",
        "ready",
        t("试验准备", "Preparation"),
        clause,
        confirmations,
        checks=checks,
        when=when,
    )


def sampling_rules(
    table: Table, machine: Table, clause: str, least: int, most: int | None
) -> Callable[[Working], None]:
    def check(w: Working) -> None:
        if w.given(DRAWN) == "no":
            cause = t("样机为送样，未按标准抽样", "The sample was delivered, not drawn as the standard asks")
            w.doubt("condition", cause, table.clause, [DRAWN])
        w.conditions(table)
        for scope in w.machines:
            w.conditions(machine, scope)
        machines = int(w.number(MACHINES))
        if machines < least or machines > (most or machines):
            zh, en = (
                (f"不少于 {least}", f"at least {least}")
                if not most
                else (f"{least}～{most}", f"{least} to {most}")
            )
            zh, en = (str(least), str(least)) if least == most else (zh, en)
            cause = t(
                f"样机为 {machines} 台，标准要求 {zh} 台",
                f"The sample size is {machines}; the standard asks for {en}",
            )
            w.doubt("too_few" if machines < least else "condition", cause, clause, [MACHINES])
        elif machines > least and not most:
            cause = t(
                f"样机为 {machines} 台，而抽样判定表的 Ac 和 Re 是按 {least} 台给出的",
                f"The sample size is {machines}, but the acceptance table's Ac and Re are for {least}",
            )
            w.doubt("condition", cause, clause, [MACHINES])

    return check


PLACE = Table(
    "place",
    "site",
    "",
    t("地点与日期", "Place and date"),
    "",
    once=(
        words("place", "试验地点", "Place of test", clerical=True),
        day("date", "试验日期", "Date of test"),
        day("end_date", "结束日期（跨天时填写）", "Last day, if it took several", optional=True),
        Field("position", t("位置", "Position"), "position", optional=True),
        choice(
            "weather",
            "天气",
            "Weather",
            ("sunny", "晴", "sunny"),
            ("cloudy", "多云", "cloudy"),
            ("overcast", "阴", "overcast"),
            ("rain", "雨", "rain"),
            ("fog", "雾", "fog"),
            optional=True,
        ),
    ),
)


COMMISSION = Table(
    "commission",
    "setup",
    "commission",
    t("委托信息", "The commission"),
    "",
    once=(
        words("number", "委托单编号", "Commission number", optional=True, clerical=True),
        words("address", "委托单位地址", "Client's address", optional=True, clerical=True),
        words("contact", "联系人及电话", "Contact", optional=True, clerical=True),
        day("received_on", "收样日期", "Date of receipt", optional=True, clerical=True),
        words("received_state", "收样时的样品状态", "State on receipt", optional=True, clerical=True),
        words("remarks", "备注", "Remarks", optional=True, clerical=True),
    ),
    optional=True,
)
SUBCONTRACTS = Table(
    "subcontract",
    "setup",
    "subcontract",
    t("分包项目", "Subcontracted items"),
    "",
    axes=(listed("subcontract", "分包", "Subcontract", 0),),
    fields=(
        words("item", "项目", "Item", clerical=True),
        words("by", "承检单位", "Tested by", clerical=True),
    ),
    optional=True,
)


def setup_section(*tables: Table) -> Section:
    return Section("setup", "setup", t("基本信息", "Set-up"), (*tables, COMMISSION, SUBCONTRACTS))


def site_section(*tables: Table) -> Section:
    return Section("site", "site", t("试验地", "Site"), (PLACE, *tables))


def machine_section(*tables: Table) -> Section:
    return Section("static", "machine", t("样机检查", "Inspection of the machine"), tables)
