"""What is inspected on the standing machine: checklists and bench measurements."""

from tianjian.standards.forms import amount, checklist, clause, size, within
from tianjian.standards.jbt6281.setup import ELECTRIC, ENGINE, PAINTED, PETROL, RIDING
from tianjian.standards.layout import Table
from tianjian.standards.methods import points
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

SAFETY = checklist(
    "safety",
    t("安全要求", "Safety"),
    "5.1",
    clause("5.1.1", "发动机高温部位有热防护", "Hot engine parts are shielded", ENGINE, device=True),
    clause(
        "5.1.2",
        "外露旋转、传动件有防护，安全距离足够（GB 10395.1）",
        "Exposed moving parts are guarded at safe distances (GB 10395.1)",
        device=True,
    ),
    clause(
        "5.1.3a",
        "无法防护的危险件旁有永久性安全标志（GB 10396）",
        "Unguardable hazards carry permanent safety signs (GB 10396)",
        device=True,
    ),
    clause(
        "5.1.3b",
        "标志写明危险程度、后果和避免措施，并在说明书中清晰重现",
        "Signs give the danger, its result and its avoidance, and are shown in the manual",
    ),
    clause("5.1.4", "装有倾斜角警报装置", "A tilt alarm is fitted", RIDING, device=True),
    clause(
        "5.1.5",
        "已明示不得上公路、驾驶员须经认可",
        "It is stated that road use is barred and drivers need approval",
        RIDING,
    ),
)

GENERAL = checklist(
    "general",
    t("一般要求与主要部件", "General requirements and main parts"),
    "5.3, 5.4",
    clause("5.2.1", "满足茶叶卫生要求", "Meets the hygiene rules for tea"),
    clause(
        "5.2.4",
        "动力可靠性有按 JB/T 5135.2 的证明",
        "The engine's reliability is shown by JB/T 5135.2",
        PETROL,
    ),
    clause("5.3.1", "按批准的图样和技术文件制造", "Built to approved drawings and documents"),
    clause("5.3.2", "汽油机符合 JB/T 5135.3", "The petrol engine meets JB/T 5135.3", PETROL),
    clause(
        "5.3.3",
        "发动机和外购外协件合规，有合格证",
        "The engine and bought-in parts comply and have certificates",
    ),
    clause("5.3.4", "把手和动力（风机）安装处有减振装置", "Handles and the engine or fan mounts are damped"),
    clause(
        "5.3.8",
        "机加工面无裂纹、锈蚀和损伤",
        "Machined faces have no cracks, rust or damage",
        conditional=True,
    ),
    clause(
        "5.3.9",
        "操作件和外观件经电镀、发黑或油漆",
        "Controls and visible parts are plated, blackened or painted",
    ),
    clause(
        "5.3.10",
        "接触茶叶的材料为食品级，不影响茶叶品质",
        "Parts that touch the leaf are food-safe and do not taint it",
    ),
    clause("5.4.2", "风机接合处不漏风", "The fan's joints do not leak", conditional=True),
    clause(
        "5.4.3",
        "塑料风管平整光滑，无裂纹、凹凸、缩孔",
        "Plastic ducts are smooth, with no cracks, dents or voids",
        conditional=True,
    ),
    clause(
        "5.4.4", "软轴与接头焊合牢固", "The flexible shaft is soundly joined to its ends", conditional=True
    ),
    when=TYPE,
)

BUILD = checklist(
    "build",
    t("制造、装配与外观", "Workmanship, assembly and finish"),
    "5.3, 5.5, 5.6",
    clause(
        "5.3.5",
        "铸件无影响强度和外观的裂纹、砂眼、气孔",
        "Castings have no cracks, sand holes or pores that matter",
        conditional=True,
    ),
    clause(
        "5.3.6",
        "焊缝均匀牢固，无焊接缺陷，焊渣已除",
        "Welds are even, sound and free of defects and slag",
        conditional=True,
    ),
    clause("5.3.7", "钣金咬接处平整牢固", "Sheet-metal seams are flat and firm", conditional=True),
    clause("5.5.1", "零部件经检验合格后装配", "Parts were inspected before assembly"),
    clause("5.5.2", "紧固件紧固，无松动", "Fasteners are tight"),
    clause("5.5.4", "把手和调节部位灵活可靠，无松动", "Handles and adjusters work freely, without play"),
    clause(
        "5.5.5",
        "离合器结合平稳、分离可靠",
        "The clutch engages smoothly and releases fully",
        conditional=True,
    ),
    clause("5.5.6", "运转平稳，无碰撞、卡滞和异响", "Runs smoothly, with no knocking or binding"),
    clause(
        "5.5.7", "加足润滑油后无油脂渗漏污染茶叶", "When fully lubricated, no oil or grease reaches the leaf"
    ),
    clause("5.6.1", "外观整洁，无磕碰、划痕、毛刺", "Clean, with no dents, scratches or burrs"),
    clause("5.6.2", "涂漆质量符合 JB/T 5673", "The paintwork meets JB/T 5673", PAINTED, conditional=True),
    clause(
        "5.6.3",
        "漆面平整均匀，无漏漆、起皱、流挂、剥落、污渍",
        "Paint is even, with no misses, wrinkles, runs, flaking or stains",
        PAINTED,
        conditional=True,
    ),
)

BLADES = Table(
    "blades",
    "machine",
    "blades",
    t("刀片装配", "Blade assembly"),
    "5.5.3",
    once=(
        amount("gap_mm", "上下刀片间隙", "Gap between the blades", "mm", "0..1"),
        amount("offset_mm", "上下刀齿不重合度", "Offset between the teeth", "mm", "0..4"),
    ),
    guide=t("沿刀片全长检查，记最大值。", "Check the blades' whole length and record the greatest."),
    measured=True,
)

FILM = points.film_table("5.6.2", PAINTED)
ADHESION = points.adhesion_table("5.6.4", PAINTED)

_MINUTES = size(
    "minutes", "空运转时间", "Length of the idle run", "min", "10..120", stopwatch=True, clause="5.8.1"
)
IDLE = Table(
    "idle",
    "machine",
    "idle",
    t("空运转试验", "Idle run"),
    "5.8, 6.2.1.4",
    once=(
        _MINUTES,
        size(
            "fuel_g",
            "空载燃油耗",
            "Fuel used when idle",
            "g",
            "20..5000",
            clause="6.2.1.4",
            when=(*TYPE, *ENGINE),
        ),
        size(
            "power_w",
            "空载功耗",
            "Power drawn when idle",
            "W",
            "20..10000",
            clause="6.2.1.4",
            when=(*TYPE, *ELECTRIC),
        ),
        clause("5.8.2", "运转平稳可靠", "Runs smoothly and reliably"),
        clause("5.8.3", "各连接牢固，无松动", "Nothing has worked loose"),
        clause("5.8.4", "传动箱无渗漏油", "The gearbox does not leak"),
        clause("5.8.5", "履带行进平顺稳定", "The tracks run smoothly", RIDING),
        clause("5.8.6", "高低和宽度调节与设定吻合", "Height and width follow their settings", RIDING),
    ),
    guide=t("加载试验前，在额定转速下空运转。", "Run without load at rated speed, before the loaded runs."),
    checks=(within(_MINUTES, "5.8.1", "30", None, harsher="above"),),
)

MANUAL = checklist(
    "manual",
    t("使用说明书", "Manual"),
    "5.7",
    clause("5.7", "编写符合 GB/T 9480", "Written to GB/T 9480"),
    clause(
        "5.7a",
        "有安全注意事项、结构简图和操作说明",
        "Has safety notes, a structural sketch and operating notes",
    ),
    clause("5.7b", "有主要技术参数", "Gives the main specifications"),
    clause("5.7c", "有工作原理和示意图", "Explains how it works, with a diagram"),
    clause("5.7d", "有安装与调试", "Covers setting up and adjusting"),
    clause("5.7e", "有使用方法与操作程序", "Covers use, step by step"),
    clause("5.7f", "有故障分析与排除", "Covers fault finding"),
    clause("5.7g", "有维护与保养", "Covers maintenance"),
    clause("5.7h", "有运输与贮存", "Covers transport and storage"),
    clause("5.7i", "有厂商名称、地址、邮编和电话", "Gives the maker's name, address, postcode and telephone"),
    clause("5.2.2", "提醒作业时必须戴耳罩", "Tells the user to wear ear defenders"),
    when=TYPE,
)

MARKING = checklist(
    "marking",
    t("标牌与包装", "Nameplate and packaging"),
    "8.1, 8.2",
    clause(
        "8.1.1",
        "明显位置有清晰的永久性标牌（GB/T 13306）",
        "A clear, permanent nameplate is in plain view (GB/T 13306)",
    ),
    clause(
        "8.1.2",
        "标牌有商标、型号、名称、主要参数、执行标准（可在说明书中）、生产日期、编号和厂名",
        "It gives brand, model, name, main figures, standard (or the manual does), date, serial number and maker",
    ),
    clause(
        "8.2.1",
        "包装牢固，便于装卸，防潮防压",
        "The packing is sturdy, easy to handle and proof against damp and crushing",
    ),
    clause(
        "8.2.2",
        "合格证、说明书、装箱单、保修凭证、附件、备件和工具齐全",
        "Certificate, manual, packing list, warranty, accessories, spares and tools are all there",
    ),
    clause(
        "8.2.3",
        "包装前已清理，外露加工面涂有防锈油",
        "Cleaned before packing, with bare machined faces oiled",
    ),
    clause(
        "8.2.4",
        "箱面有型号、名称、商标、数量、尺寸、厂名、质量和储运标志（GB/T 191）",
        "The box shows model, name, brand, quantity, size, maker, mass and handling marks (GB/T 191)",
    ),
)
