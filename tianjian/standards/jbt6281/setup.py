"""The machine's kind, the sampling, and the survey of the garden and its shoots."""

from tianjian.standards.forms import (
    amount,
    choice,
    confirmed,
    feature,
    named,
    numbered,
    size,
    unless_denied,
    where,
    within,
    words,
    yes_no,
)
from tianjian.standards.layout import Check, Plan, Prefill, Table
from tianjian.standards.methods import inspection
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

CARRIED = where("setup/type", "single", "double")
RIDING = where("setup/type", "riding")
ENGINE = where("setup/power", "petrol", "diesel")
PETROL = where("setup/power", "petrol")
ELECTRIC = where("setup/power", "electric")
PAINTED = unless_denied("setup/painted")

INSPECTION = inspection.inspection("7.1", "type", "factory")
SAMPLING = inspection.sampling("7.3.3.2", ("20", CARRIED), ("5", RIDING))
IDENTITY = inspection.identity(
    "7.3.3.2", 12, yes_no("unused", "样机未经使用", "The machine is unused", clause="7.3.3.2", when=TYPE)
)

DESIGN = Table(
    "design",
    "setup",
    "",
    t("样机参数", "The design"),
    "6.1.3",
    once=(
        choice(
            "type",
            "型式",
            "Type",
            ("single", "单人手提式", "one-person"),
            ("double", "双人抬式", "two-person"),
            ("riding", "乘用型", "riding"),
            clause="4.1.1",
        ),
        choice(
            "power",
            "配套动力",
            "Power source",
            ("petrol", "汽油机", "petrol"),
            ("diesel", "柴油机", "diesel"),
            ("electric", "电动", "electric"),
            clause="4.1.3",
        ),
        size("cut_width_cm", "切割宽度", "Cutting width", "cm", "25..200", clause="4.2"),
        size(
            "fuel_limit",
            "燃油消耗率限值",
            "Limit of specific fuel consumption",
            "g/(kW·h)",
            "200..900",
            hint=t(
                "按 JB/T 5135.3 查取；乘用型按 GB/T 28239",
                "From JB/T 5135.3, or GB/T 28239 for a riding machine",
            ),
            when=(*TYPE, *ENGINE),
        ),
        words(
            "fuel_limit_source", "限值出处（标准号及条款）", "Where that limit stands", when=(*TYPE, *ENGINE)
        ),
        feature("painted", "有涂漆件", "Has painted parts"),
    ),
)

# 4.3.2: 4C, a letter for the type, the cutting width, and a mark of improvement.
PREFILLS = (
    Prefill(r"^4CS-?[0-9]", "setup/type", "double"),
    Prefill(r"^4CC-?[0-9]", "setup/type", "riding"),
    Prefill(r"^4C-?[0-9]", "setup/type", "single"),
    Prefill(r"^4C[SC]?-?([1-9][0-9]{1,2})(?![0-9])", "setup/cut_width_cm", "$1"),
)

_HEIGHT = size("height_cm", "树高", "Bush height", "cm", "40..150")
_AISLE = size("aisle_cm", "行间作业道宽", "Aisle width", "cm", "10..80")
_ROW = size("row_length_m", "茶行长度", "Row length", "m", "10..300")
_YIELD = size("yield_kg_hm2", "干毛茶产量", "Yield of made tea", "kg/hm²", "500..5000")
_AREA = size("area_m2", "试验地面积", "Test area", "m²", "300..100000")
_SLOPE = amount("slope_deg", "茶园倾斜角度", "Slope", "°", "0..30", most="90")
_HEADLAND = amount("headland_m", "茶行两端回转空间", "Turning space at the row ends", "m", "0..20")
_REGULAR = yes_no(
    "regular",
    "条播规则茶园，长势良好，蓬面整齐",
    "Planted in regular rows, growing well, with an even canopy",
    clause="5.2.1.1",
)
_CLEAR = yes_no("clear", "行间没有妨碍行进的障碍物", "No obstacle between the rows", clause="5.2.1.2")
_DRY = yes_no("dry", "新梢无表面水", "The shoots are dry", clause="6.2.1.1")
_SEASON = choice(
    "season",
    "茶季",
    "Flush",
    ("spring", "春茶", "spring"),
    ("summer", "夏茶", "summer"),
    ("autumn", "秋茶", "autumn"),
)

GARDEN = Table(
    "garden",
    "site",
    "garden",
    t("茶园调查", "Garden survey"),
    "6.1.6",
    once=(
        words("variety", "茶树品种", "Cultivar"),
        size("age_years", "树龄", "Age of the bushes", "a", "3..80"),
        words("planting", "种植方式", "Planting pattern"),
        choice("canopy", "蓬面形状", "Canopy shape", ("arc", "弧形", "arched"), ("flat", "平形", "flat")),
        _HEIGHT,
        size("canopy_cm", "树幅", "Canopy width", "cm", "50..200"),
        size("row_spacing_m", "行距", "Row spacing", "m", "1..2.5"),
        *(_AISLE, _ROW, _AREA, _YIELD, _SLOPE, _HEADLAND, _REGULAR, _CLEAR, _SEASON, _DRY),
    ),
    checks=(
        within(_HEIGHT, "5.2.1.1", "70", "90"),
        within(_AISLE, "5.2.1.1", "20", "30", when=CARRIED),
        within(_AISLE, "5.2.1.2", "30", "40", when=RIDING),
        within(_ROW, "5.2.1.1", "30", None, strict=True),
        within(_YIELD, "5.2.1.1", "1500", "2250"),
        within(_AREA, "6.2.1.1", "1000", None),
        within(_SLOPE, "5.2.1.2", None, "10", when=RIDING),
        within(_HEADLAND, "5.2.1.2", "3", None, when=RIDING),
        confirmed(_REGULAR),
        confirmed(_CLEAR, RIDING),
        confirmed(_DRY),
        Check(
            "season",
            "among",
            "season",
            "6.2.1.3",
            t("在春茶或夏茶采摘期试验", "the spring or summer flush"),
            keys=("spring", "summer"),
        ),
    ),
    when=TYPE,
)

SHOOTS = Table(
    "shoot",
    "site",
    "shoot",
    t("新梢密度与百芽重", "Shoot density and weight"),
    "6.1.8",
    axes=(numbered("point", "测点", "Point", 5),),
    fields=(
        amount("count", "框内新梢数", "Shoots in the frame", "个", "10..300", integer=True),
        size("hundred_g", "100 个新梢的质量", "Mass of 100 shoots", "g", "10..200"),
    ),
    guide=t(
        "在有代表性的茶行上随机取点，放 20 cm×50 cm 的测框。",
        "Lay a 20 cm × 50 cm frame at random on typical rows.",
    ),
    plan=Plan("diagonal", t("测框 0.1 m²", "0.1 m² frames")),
    measured=True,
    when=TYPE,
)

SHOOT_LENGTHS = Table(
    "shoot_length",
    "site",
    "shoot_length",
    t("新梢长度", "Shoot length"),
    "6.1.8.2",
    once=(size("mass_g", "所选新梢的总质量", "Mass of the shoots chosen", "g", "5..500", optional=True),),
    axes=(
        named(
            "kind",
            "芽叶",
            "Kind",
            ("two", "一芽二叶", "Bud and two leaves"),
            ("three", "一芽三叶", "Bud and three leaves"),
        ),
        numbered("shoot", "新梢", "Shoot", 20, most=200),
    ),
    fields=(size("cm", "长度", "Length", "cm", "1.5..20"),),
    guide=t(
        "从测框内选无病虫害、无损伤的新梢，量生长点到芽尖。",
        "Take sound shoots from the frames; measure from the base to the bud's tip.",
    ),
    measured=True,
    when=TYPE,
)
