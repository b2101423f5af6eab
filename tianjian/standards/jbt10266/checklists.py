"""What is inspected on the standing tiller: checklists and bench measurements."""

from tianjian.standards.forms import amount, checklist, clause, listed, size, temperature, within, words
from tianjian.standards.jbt10266.setup import BELT, ENGINE, PEDALS
from tianjian.standards.layout import Table, When
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import Text, t

SAFETY = checklist(
    "safety",
    t("安全要求", "Safety"),
    "4.2",
    clause("4.2.1", "设计满足 GB 10395.10", "The design meets GB 10395.10", TYPE),
    clause(
        "4.2.2",
        "危险部位有永久性安全标志（GB 10396）",
        "Hazards carry permanent safety signs (GB 10396)",
        device=True,
    ),
    clause("4.2.3", "外露的危险运动件有可靠防护", "Exposed moving parts are soundly guarded", device=True),
    clause("4.2.4", "防护装置强度足够，工作中不撕裂、不变形", "Guards do not tear or bend in use", TYPE),
    clause(
        "4.2.5",
        "防护装置固定牢固，无尖角锐棱，极限温度下强度不变",
        "Guards are firmly fixed, have no sharp edges, and hold at extreme temperatures",
        TYPE,
    ),
    clause("4.2.6", "防护装置不妨碍操作和保养", "Guards do not hinder operation or upkeep"),
    clause(
        "4.2.7",
        "松开握持运行控制装置，整机和机具立即停止",
        "Letting go of the hold-to-run control stops all motion at once",
        device=True,
    ),
    clause(
        "4.2.8", "松开握持运行控制装置，发动机不熄火", "Letting go of it does not stop the engine", ENGINE
    ),
    clause(
        "4.2.10",
        "说明书有使用、操作和保养的安全注意事项（GB/T 9480）",
        "The manual has safety notes for use and upkeep (GB/T 9480)",
        TYPE,
    ),
)

_WATER = size("water_s", "湿布擦拭时间", "Rubbed with water", "s", "10..60", stopwatch=True)
_PETROL = size("petrol_s", "汽油布擦拭时间", "Rubbed with petrol", "s", "10..60", stopwatch=True)
SIGNS = Table(
    "signs",
    "machine",
    "signs",
    t("安全标志耐久性", "Durability of the safety signs"),
    "4.2.9",
    once=(
        _WATER,
        _PETROL,
        clause(
            "4.2.9",
            "擦拭后仍清晰，不褪色、开裂、起泡、卷边，不易揭下",
            "Afterwards still clear, with no fading, cracks, blisters or curling, and hard to remove",
        ),
    ),
    checks=(
        within(_WATER, "4.2.9", "15", None, harsher="above", exact=True),
        within(_PETROL, "4.2.9", "15", None, harsher="above", exact=True),
    ),
    when=TYPE,
)

BUILD = checklist(
    "build",
    t("装配、操纵与外观", "Assembly, controls and finish"),
    "4.1",
    clause("4.1.1", "按批准的图样和技术文件制造", "Built to approved drawings and documents", TYPE),
    clause(
        "4.1.2",
        "无错装漏装，紧固件紧固并有防松措施",
        "Nothing is misfitted or left out; fasteners are tight and locked",
    ),
    clause("4.1.3", "发动机符合 GB/T 1147.1", "The engine meets GB/T 1147.1", (*TYPE, *ENGINE)),
    clause(
        "4.1.4",
        "牵引装置等符合有关标准",
        "The hitch and the like meet their standards",
        TYPE,
        conditional=True,
    ),
    clause(
        "4.1.6",
        "传动箱运动件灵活；可调扶把调整灵活、定位可靠",
        "The gearbox turns freely; an adjustable handlebar moves freely and locks",
    ),
    clause("4.1.7", "传动箱不渗漏，不进泥水", "The gearbox neither leaks nor lets in mud"),
    clause("4.1.9", "V 带张紧适中、一致", "The belts are evenly and rightly tensioned", BELT),
    clause("4.1.10", "操纵手柄都在驾驶员前方", "All hand controls are in front of the operator", TYPE),
    clause(
        "4.1.12",
        "自动回位的操纵柄松手即回位",
        "Self-returning controls return when released",
        conditional=True,
    ),
    clause(
        "4.1.13",
        "油门由右手操作，全程调速稳定",
        "The throttle is at the right hand and holds every speed steadily",
    ),
    clause(
        "4.1.14",
        "离合分离彻底、接合平顺，能传递全部转矩",
        "The clutch frees fully, engages smoothly and carries full torque",
    ),
    clause("4.1.15", "运动件灵活，无卡滞和异响", "Moving parts do not bind or rattle"),
    clause("4.1.16", "外观清洁，无锈污、碰伤", "Clean, with no rust or dents"),
    clause("4.1.17", "涂漆符合 JB/T 5673", "The paintwork meets JB/T 5673"),
)

BENCH = Table(
    "bench",
    "machine",
    "",
    t("质量、带轮与清洁度", "Mass, pulleys and cleanliness"),
    "4.3",
    once=(
        size("mass_kg", "结构质量（无工作部件）", "Mass without tools", "kg", "15..200", when=TYPE),
        amount(
            "pulley_mm",
            "两带轮 V 形槽中心面偏差",
            "Misalignment of the pulley grooves",
            "mm",
            "0..8",
            clause="4.1.9",
            when=BELT,
        ),
        amount(
            "dirt_mg",
            "传动箱杂质干重",
            "Dry mass of dirt in the gearbox",
            "mg",
            "5..400",
            clause="5.1.5",
            hint=t(
                "用 200 目铜丝筛过滤，磁性塞上的杂质也要刷下，烘干后称重",
                "Strain through 200 mesh, with what is on any magnetic plug; dry and weigh",
            ),
            when=TYPE,
        ),
    ),
    measured=True,
)


def _forces(id: str, title: Text, plausible: str, when: When) -> Table:
    return Table(
        id,
        "machine",
        id,
        title,
        "5.1.2",
        axes=(listed("control", "操纵机构", "Control", 1),),
        fields=(
            words("name", "名称", "Which control"),
            amount("n", "最大操纵力", "Greatest force", "N", plausible),
        ),
        guide=t(
            "样机静止，在常规操纵位置的中点测量每个操纵机构。",
            "With the tiller at rest, measure each control at the middle of its usual grip.",
        ),
        measured=True,
        when=when,
    )


HAND_FORCES = _forces("hand_force", t("手操纵力", "Hand forces"), "5..400", ())
FOOT_FORCES = _forces("foot_force", t("脚操纵力", "Foot forces"), "20..900", PEDALS)

_COOL = temperature("ambient_c", "环境温度", "Ambient", "0..42")
START = Table(
    "start",
    "machine",
    "start",
    t("起动试验", "Starting"),
    "4.1.5",
    once=(
        _COOL,
        size("attempts", "起动操作次数", "Attempts", "次", "1..5", integer=True),
        size("time_s", "起动用时", "Time taken", "s", "1..180", stopwatch=True),
        clause("4.1.5", "顺利起动", "It started"),
    ),
    checks=(within(_COOL, "4.1.5", "5", None, strict=True, harsher="below"),),
    when=(*TYPE, *ENGINE),
)

_MINUTES = size("minutes", "空运转时间", "Length of the idle run", "min", "10..120", stopwatch=True)
IDLE = Table(
    "idle",
    "machine",
    "idle",
    t("空运转试验", "Idle run"),
    "4.1.19",
    once=(
        _MINUTES,
        clause(
            "4.1.19",
            "各操纵机构准确有效，各挡在不同转速下工作正常",
            "Every control works, and every gear at each engine speed",
        ),
    ),
    checks=(within(_MINUTES, "4.1.19", "30", None, harsher="above"),),
)

MARKING = Table(
    "marking",
    "machine",
    "marking",
    t("标牌与包装", "Nameplate and packaging"),
    "7",
    once=(
        clause(
            "7.1",
            "标牌（GB/T 13306）有型号、名称、主要参数、厂名厂址、日期、编号和执行标准",
            "The nameplate (GB/T 13306) gives model, name, main figures, maker and address, date, serial number and standard",
        ),
        clause(
            "7.2",
            "分部件包装的，不经修整即可总装",
            "Parts packed separately go together without fitting",
            conditional=True,
        ),
        clause("7.3", "包装箱和捆扎件牢固可靠", "Boxes and bundles are sturdy", conditional=True),
        clause("7.4", "箱面文字和标记清晰耐久", "Marks on the box are clear and durable", conditional=True),
        clause("7.5", "装箱时油箱内无燃油", "The tank is empty when packed", ENGINE, conditional=True),
        clause("7.6", "附有说明书、合格证和装箱清单", "Manual, certificate and packing list are supplied"),
        amount(
            "rustproof_months",
            "制造厂保证的防锈有效期",
            "Rust protection guaranteed for",
            "月",
            "6..60",
            clause="7.9",
        ),
    ),
    when=TYPE,
)
