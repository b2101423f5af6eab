"""The tiller's design, the sampling, and the survey of the plot."""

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
from tianjian.standards.layout import Prefill, Table
from tianjian.standards.methods import inspection, soil
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

ENGINE = where("setup/power", "petrol", "diesel")
BELT = where("setup/belt", "yes")
PEDALS = where("setup/pedals", "yes")
TOWS = where("setup/tows", "yes")
TRAVELS = unless_denied("setup/travels")

INSPECTION = inspection.inspection("6.2.2", "type", "factory")
SAMPLING = inspection.sampling("6.2.2")
IDENTITY = inspection.identity("6.2.2", None)

_POWER = size("rated_power_kw", "标定功率", "Rated power", "kW", "1..7.5")
DESIGN = Table(
    "design",
    "setup",
    "",
    t("样机参数", "The design"),
    "1",
    once=(
        choice(
            "power",
            "配套动力",
            "Power source",
            ("petrol", "汽油机", "petrol"),
            ("diesel", "柴油机", "diesel"),
            ("electric", "电动机", "electric"),
        ),
        _POWER,
        size("design_width_cm", "设计耕宽", "Design width", "cm", "20..150", when=TYPE),
        size("gears", "旋耕作业挡位数", "Tilling gears", "", "1..4", integer=True, most="12", when=TYPE),
        yes_no("belt", "采用 V 带传动", "Driven by a V-belt"),
        yes_no("pedals", "有脚操纵机构", "Has foot controls"),
        yes_no("tows", "具有牵引作业功能", "Can tow", when=TYPE),
        feature("travels", "有空驶挡位", "Has a travelling gear", TYPE),
    ),
    checks=(within(_POWER, "1", None, "7.5"),),
)

# Clause 3, on the model code, is lost. This is the form that makers use: 1WG, the power, the width.
PREFILLS = (
    Prefill(r"^1WG[A-Z]*-?([1-9](?:\.[0-9]{1,2})?)[A-Z]*-[0-9]", "setup/rated_power_kw", "$1"),
    Prefill(r"^1WG[A-Z]*-?[0-9.]+[A-Z]*-([1-9][0-9]{1,2})(?![0-9])", "setup/design_width_cm", "$1"),
)

_TYPICAL = yes_no(
    "typical",
    "田块有代表性，各处条件基本相同，面积足够",
    "The plot is typical, uniform and large enough",
    clause="5.1.1.1",
)
PLOT = Table(
    "plot",
    "site",
    "plot",
    t("试验田调查", "Plot survey"),
    "5.1.3.4.1",
    once=(
        words("soil", "土壤类型", "Soil type"),
        words("cover", "植被或前茬", "Vegetation or last crop"),
        _TYPICAL,
    ),
    checks=(confirmed(_TYPICAL),),
    when=TYPE,
)

MOISTURE = soil.moisture_table("5.1.3.4.1", "4.3", soil.ANY_LAYERS, soil.DOWN_TO_DEPTH, TYPE)

VEGETATION = Table(
    "vegetation",
    "site",
    "vegetation",
    t("耕前植被", "Vegetation before tilling"),
    "5.1.3.4.1",
    axes=(soil.POINT,),
    fields=(amount("g", "植被质量", "Vegetation", "g", "20..3000"),),
    guide=t(
        "放 1 m×1 m 的框，齐地面剪下框内植被，立即称重。",
        "Lay a 1 m × 1 m frame, cut what is in it at ground level, and weigh it at once.",
    ),
    plan=soil.FIVE_POINTS,
    measured=True,
    when=TYPE,
    instead=("clumps",),
)

CLUMPS = Table(
    "clumps",
    "site",
    "clumps",
    t("耕前稻茬丛数（可代替称重）", "Rice stubble clumps before tilling, in place of weighing"),
    "5.1.3.4.1",
    axes=(soil.POINT,),
    fields=(amount("count", "框内丛数", "Clumps in the frame", "丛", "5..60", integer=True),),
    guide=t("框的对角线顺着稻茬的行株方向。", "Lay the frame's diagonals along the rows."),
    plan=soil.FIVE_POINTS,
    optional=True,
    when=TYPE,
)
