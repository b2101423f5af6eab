"""The machine's functions, the sampling, and the survey of the field."""

from tianjian.standards.forms import (
    above,
    amount,
    choice,
    confirmed,
    named,
    size,
    where,
    within,
    words,
    yes_no,
)
from tianjian.standards.layout import Check, Prefill, Table
from tianjian.standards.methods import inspection, soil
from tianjian.text import t

MOST_ROWS = 24

SUBSOILS = where("setup/functions", "smq", "sm")
CHOPS = where("setup/functions", "smq", "sm", "mq")
RIDGES = where("setup/functions", "smq", "mq", "q")
RIDGED_GROUND = where("setup/ground", "ridged")
FLAT_GROUND = where("setup/ground", "flat")
# 120 metric horsepower are 88.25985 kW, which a nameplate gives as 88.26 or 88.3.
OVER_120_HP = above("setup/matched_power_kw", "88.3")
FRONT_BARS = where("setup/front_bars", "yes")
OPEN_ENDS = where("setup/end_guard", "reach", "bars")
END_BARS = where("setup/end_guard", "bars")

INSPECTION = inspection.inspection("6.1.3", "type", "performance")
SAMPLING = inspection.sampling("6.1.2", ("20", ()))
IDENTITY = inspection.identity("6.1.2", 12)

DESIGN = Table(
    "design",
    "setup",
    "",
    t("样机参数", "The design"),
    "5.1",
    once=(
        choice(
            "functions",
            "功能组合",
            "Functions",
            ("smq", "旋耕深松灭茬起垄", "tilling, subsoiling, stubble chopping, ridging"),
            ("sm", "旋耕深松灭茬", "tilling, subsoiling, stubble chopping"),
            ("mq", "旋耕灭茬起垄", "tilling, stubble chopping, ridging"),
            ("q", "旋耕起垄", "tilling, ridging"),
        ),
        choice("drive", "传动方式", "Drive", ("centre", "中间传动", "centre"), ("side", "侧边传动", "side")),
        choice(
            "hitch", "挂接方式", "Hitch", ("mounted", "悬挂式", "mounted"), ("trailed", "牵引式", "trailed")
        ),
        size("work_width_cm", "工作幅宽", "Working width", "cm", "100..450"),
        size(
            "shanks",
            "深松铲数",
            "Subsoiler shanks",
            "个",
            "1..7",
            integer=True,
            most=str(MOST_ROWS),
            when=SUBSOILS,
        ),
        size(
            "ridges",
            "一个幅宽内的垄数",
            "Ridges in one width",
            "条",
            "1..6",
            integer=True,
            most=str(MOST_ROWS),
            hint=t("平作且不起垄时填 1", "Enter 1 on flat ground without ridging"),
        ),
        size("matched_power_kw", "配套功率", "Matched power", "kW", "20..200"),
        size("manual_depth_mm", "说明书明示的耕作深度 f", "The manual's working depth, f", "mm", "80..400"),
        yes_no("front_bars", "前部为间隔式防护", "The front guard is of bars"),
        choice(
            "end_guard",
            "端部防护形式",
            "End guards",
            ("covers", "完全覆盖地面以上的工作部件", "cover all above ground"),
            ("reach", "不能全部覆盖，向两侧延伸", "reach outwards instead"),
            ("bars", "不能全部覆盖，间隔式防护", "reach outwards, as bars"),
        ),
    ),
)

AGRONOMY = Table(
    "agronomy",
    "setup",
    "",
    t("农艺要求", "Local practice"),
    "5.4.5, 5.4.6, 5.4.7",
    once=(
        choice(
            "ground",
            "试验地耕作方式",
            "The ground",
            ("ridged", "垄作地", "ridged"),
            ("flat", "平作地", "flat"),
        ),
        size(
            "old_ridges",
            "一个幅宽内的耕前垄数",
            "Old ridges in one width",
            "条",
            "1..8",
            integer=True,
            most=str(MOST_ROWS),
            optional=True,
            hint=t("与起垄数不同时填写", "If they are not as many as the ridges made"),
            when=RIDGED_GROUND,
        ),
        size("ridge_height_cm", "要求的垄高", "Ridge height wanted", "cm", "10..40", when=RIDGES),
        size("ridge_top_cm", "要求的垄顶宽", "Ridge top wanted", "cm", "10..100", when=RIDGES),
        size("ridge_spacing_cm", "要求的垄间距", "Ridge spacing wanted", "cm", "40..140", when=RIDGES),
    ),
)

# Clause 3: 1G, the functions, N for a centre drive, the width, then (shanks) and (ridges).
_WIDTH = r"[A-Z]*-?[0-9]+[A-Z]?"
PREFILLS = (
    *(
        Prefill(f"^1G{functions.upper()}", "setup/functions", functions)
        for functions in ("smq", "sm", "mq", "q")
    ),
    Prefill(r"^1G(?:SMQ?|M?Q)N", "setup/drive", "centre"),
    Prefill(r"^1G(?:SMQ?|M?Q)", "setup/drive", "side"),
    Prefill(r"^1G(?:SM|M?Q)[A-Z]*-?([1-9][0-9]{1,2})(?![0-9])", "setup/work_width_cm", "$1"),
    Prefill(rf"^1GSM{_WIDTH}\(([1-9][0-9]?)\)", "setup/shanks", "$1"),
    Prefill(rf"^1GSMQ{_WIDTH}\([0-9]+\)\(([1-9][0-9]?)\)", "setup/ridges", "$1"),
    Prefill(rf"^1GM?Q{_WIDTH}\(([1-9][0-9]?)\)", "setup/ridges", "$1"),
)

_LENGTH = size("length_m", "测区长度", "Length of the test zone", "m", "15..300")
_ENDS = size("ends_m", "两端预备区长度", "Run-up at each end", "m", "3..50")
_LEVEL = yes_no(
    "level",
    "田块有代表性，平坦无障碍，符合说明书规定，宽度足够",
    "Typical, level and clear, as the manual asks, and wide enough",
    clause="5.2.1",
)
FIELD = Table(
    "field",
    "site",
    "field",
    t("试验地调查", "Field survey"),
    "5.3.1",
    once=(
        words("last_crop", "前茬作物", "Last crop"),
        choice(
            "soil",
            "土壤类型",
            "Soil type",
            ("loam", "壤土", "loam"),
            ("light_clay", "轻粘土", "light clay"),
            ("other", "其他", "other"),
        ),
        *(_LENGTH, _ENDS, _LEVEL),
    ),
    checks=(
        Check(
            "soil",
            "among",
            "soil",
            "4.3",
            t("壤土或轻粘土", "loam or light clay"),
            keys=("loam", "light_clay"),
        ),
        within(_LENGTH, "5.2.2", "20", None),
        within(_ENDS, "5.2.2", "5", None),
        confirmed(_LEVEL),
    ),
)

LAYERS = named(
    "layer",
    "土层",
    "Layer",
    *((str(n), f"{5 * n - 5}～{5 * n} cm", f"{5 * n - 5}–{5 * n} cm") for n in range(1, 5)),
)
MOISTURE = soil.moisture_table(
    "5.3.2",
    "4.3",
    LAYERS,
    t(
        "烘干法：每层取净土不少于 30 g，在 105 ℃ 下烘至恒重。",
        "By oven: take 30 g or more of clean soil a layer, and dry it at 105 ℃ to constant mass.",
    ),
    (),
)
FIRMNESS = soil.firmness_table(
    "5.3.3",
    LAYERS,
    t("测点和土层与含水率的相同。", "At the same points and layers as the moisture."),
    when=(),
)

_HARD = yes_no(
    "hard",
    "根茬为玉米、高粱等硬质秸秆",
    "The stubble is hard, such as maize or sorghum",
    clause="4.3",
    when=CHOPS,
)
STUBBLE_DENSITY = Table(
    "stubble_density",
    "site",
    "stubble",
    t("根茬密度", "Stubble density"),
    "5.3.4",
    axes=(soil.POINT,),
    fields=(amount("count", "根茬株数", "Stalks", "株", "2..40", integer=True),),
    guide=t(
        "平作地数 1 m² 内的根茬；垄作地数一条垄上 2 m 长的根茬。",
        "Count over 1 m² of flat ground, or along 2 m of one ridge.",
    ),
    plan=soil.FIVE_POINTS,
)
STALKS = Table(
    "stalks",
    "site",
    "stalks",
    t("根茬种类", "Kind of stubble"),
    "4.3",
    once=(_HARD,),
    checks=(confirmed(_HARD),),
    when=CHOPS,
)
