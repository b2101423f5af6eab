"""The machine's kind, the sampling, and the survey of the field and the fertiliser."""

from tianjian.standards.forms import (
    amount,
    choice,
    confirmed,
    feature,
    size,
    unless_denied,
    where,
    within,
    words,
    yes_no,
)
from tianjian.standards.layout import Check, Match, Table
from tianjian.standards.methods import inspection, soil
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

MOST_OUTLETS = 24

MOUNTED = where("setup/type", "mounted")
SELF_PROPELLED = where("setup/type", "wheeled", "tracked")
RIDING = (*SELF_PROPELLED, *where("setup/operator", "riding"))
HANDLEBAR_SEAT = (*SELF_PROPELLED, *where("setup/operator", "handlebar_seat"))
TRACKED_AND_RIDDEN = (*where("setup/type", "tracked"), *where("setup/operator", "riding", "handlebar_seat"))
WITH_ENGINE = (*SELF_PROPELLED, *where("setup/power", "diesel", "petrol"))
DIESEL = (*SELF_PROPELLED, *where("setup/power", "diesel"))
STRADDLES = where("setup/straddles", "yes")
SEVERAL_ROWS = (Match("setup/rows", above="1", absent="2"),)
SWEEPS = unless_denied("setup/sweeps")
RIDGERS = unless_denied("setup/ridgers")
ROTARY = where("setup/rotary", "yes")
SHAFT = where("setup/shaft", "yes")
CONTOUR = where("setup/contour", "yes")
HARDENED = where("setup/carbide", "no")
HYDRAULIC = where("setup/hydraulics", "yes")
ELECTRIC = where("setup/electrics", "yes")
MONITORED = where("setup/monitor", "yes")

INSPECTION = inspection.inspection("6.4.2", "type", "factory")
SAMPLING = inspection.sampling("6.4.2", ("10", ()))
IDENTITY = inspection.identity("6.4.2", 6)

DESIGN = Table(
    "design",
    "setup",
    "",
    t("样机型式", "The design"),
    "5.1.2",
    once=(
        choice(
            "type",
            "型式",
            "Type",
            ("mounted", "拖拉机悬挂式", "tractor-mounted"),
            ("trailed", "牵引式", "trailed"),
            ("wheeled", "自走轮式", "self-propelled, wheeled"),
            ("tracked", "自走履带式", "self-propelled, tracked"),
        ),
        choice(
            "operator",
            "操纵方式",
            "Operated",
            ("riding", "乘坐式", "riding"),
            ("handlebar_seat", "手扶乘坐式", "by handlebar, seated"),
            ("walking", "手扶步行式", "by handlebar, walking"),
            when=SELF_PROPELLED,
        ),
        choice(
            "power",
            "配套动力",
            "Engine",
            ("diesel", "柴油机", "diesel"),
            ("petrol", "汽油机", "petrol"),
            ("electric", "电动机", "electric"),
            when=SELF_PROPELLED,
        ),
        size("top_speed_kmh", "最高行驶速度", "Top speed", "km/h", "3..40", when=SELF_PROPELLED),
        size(
            "outlets", "排肥口数量", "Outlets", "个", "1..6", integer=True, most=str(MOST_OUTLETS), when=TYPE
        ),
        size(
            "rows",
            "作业行数",
            "Rows worked at once",
            "行",
            "1..6",
            integer=True,
            most="24",
            optional=True,
            hint=t("单行机具须填 1", "For a single-row machine, enter 1"),
        ),
        size("row_spacing_m", "甘蔗行距", "Row spacing", "m", "0.8..2", when=TYPE),
        size("work_width_m", "耕幅", "Working width", "m", "0.5..5", when=TYPE),
        yes_no("straddles", "跨行作业", "Straddles the cane rows"),
        yes_no("rotary", "有动力驱动的旋转刀辊", "Has a powered rotor"),
        yes_no("shaft", "有万向节传动轴", "Has a PTO shaft"),
        yes_no("contour", "有仿形机构", "Has contour-following units"),
        yes_no("carbide", "刃部焊有碳化物耐磨材料", "The edges are carbide-faced"),
        yes_no("hydraulics", "有液压系统", "Has hydraulics"),
        yes_no("electrics", "有电气系统", "Has electrics"),
        yes_no("monitor", "有施肥监控系统", "Has a fertiliser monitor"),
        feature("sweeps", "有锄铲", "Has sweeps"),
        feature("ridgers", "有培土器", "Has ridgers"),
    ),
)

_MANUAL = t("按使用说明书", "From the manual")
LIMITS = Table(
    "limits",
    "setup",
    "",
    t("其他文件规定的指标", "Limits from other documents"),
    "4.2.2, 4.9.2",
    once=(
        size(
            "least_rate",
            "最小排肥量",
            "Least application rate",
            "kg/hm²",
            "50..1500",
            hint=_MANUAL,
            when=TYPE,
        ),
        size(
            "most_rate",
            "最大排肥量",
            "Greatest application rate",
            "kg/hm²",
            "500..5000",
            hint=_MANUAL,
            when=TYPE,
        ),
        size(
            "film_limit_um",
            "漆膜厚度下限",
            "Least film thickness",
            "μm",
            "20..120",
            hint=t("按 JB/T 5673—2015 查取", "From JB/T 5673—2015"),
        ),
        amount(
            "adhesion_limit",
            "漆膜附着力允许的最大级数",
            "Worst adhesion grade allowed",
            "级",
            "0..3",
            integer=True,
            most="5",
        ),
        words("paint_source", "涂漆指标的出处（标准号及条款）", "Where the paint limits stand"),
    ),
)

_LENGTH = size("length_m", "试验地长度", "Length of the field", "m", "40..500")
_CANE = size("cane_mm", "蔗苗高度", "Height of the cane", "mm", "150..1800")
_SUITED = yes_no(
    "suited",
    "地块有代表性，行距和苗高符合农艺和样机要求",
    "The field is typical, and its rows and cane suit local practice and the machine",
    clause="5.1.1.1",
)
FIELD = Table(
    "field",
    "site",
    "field",
    t("试验地调查", "Field survey"),
    "5.2.2",
    once=(
        words("soil", "土壤类型", "Soil type"),
        *(_LENGTH, _CANE),
        words("weeds", "杂草种类", "Kinds of weed", clause="5.2.5"),
        amount("weed_cm", "杂草高度", "Height of the weeds", "cm", "2..80", clause="5.2.5"),
        _SUITED,
    ),
    checks=(within(_LENGTH, "5.1.1.1", "80", None), within(_CANE, "4.2.1", None, "1200"), confirmed(_SUITED)),
    when=TYPE,
)

MOISTURE = soil.moisture_table("5.2.2", "4.2.1, 5.1.1.2", soil.ANY_LAYERS, soil.DOWN_TO_DEPTH, TYPE)
FIRMNESS = soil.firmness_table(
    "5.2.2",
    soil.ANY_LAYERS,
    soil.DOWN_TO_DEPTH,
    Check(
        "mpa:mean",
        "mean",
        "mpa",
        "4.2.1, 5.1.1.2",
        t("土壤坚实度平均值为 0.4～2.0 MPa", "mean soil firmness of 0.4–2.0 MPa"),
        "0.4",
        "2.0",
    ),
    when=TYPE,
)

_WATER = amount(
    "moisture_pct", "肥料含水率", "Moisture of the fertiliser", "%", "0.3..15", most="100", clause="5.2.3"
)
_LOOSE = yes_no("loose", "颗粒状复合肥，互不粘结", "A granular compound that does not cake", clause="4.2.2")
_RATE = yes_no("rate", "排肥量符合说明书规定", "Applied at a rate that the manual gives", clause="4.2.2")
FERTILISER = Table(
    "fertiliser",
    "site",
    "fertiliser",
    t("试验用肥料", "The fertiliser"),
    "4.2.2",
    once=(words("name", "肥料名称", "Name"), _WATER, _LOOSE, _RATE),
    checks=(within(_WATER, "4.2.2", None, "12"), confirmed(_LOOSE), confirmed(_RATE)),
    when=TYPE,
)
