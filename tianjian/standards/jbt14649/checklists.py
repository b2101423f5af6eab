"""What is inspected on every machine: checklists and bench measurements."""

from tianjian.standards.engine.limits import Limit
from tianjian.standards.forms import amount, checklist, clause, size
from tianjian.standards.jbt14649 import setup as s
from tianjian.standards.layout import Table
from tianjian.standards.methods import points, torque
from tianjian.standards.methods.inspection import TYPE
from tianjian.text import t

#: Table 4, in N·m.
TORQUES = {
    "M8": Limit("22", "29"),
    "M10": Limit("44", "58"),
    "M12": Limit("76", "102"),
    "M14": Limit("121", "162"),
    "M16": Limit("189", "252"),
    "M18": Limit("260", "347"),
    "M20": Limit("369", "492"),
    "M22": Limit("502", "669"),
}

SAFETY = checklist(
    "safety",
    t("安全要求", "Safety"),
    "4.3",
    clause("4.3.1", "按说明书操作和保养时没有危险", "Safe to use and service as the manual says"),
    clause(
        "4.3.2",
        "手脚可达区内的运动件有防护（GB 10395.1）",
        "Moving parts within reach are guarded (GB 10395.1)",
        device=True,
    ),
    clause("4.3.3", "网眼防护的开口和距离符合 GB/T 23821", "Mesh guards meet GB/T 23821", conditional=True),
    clause(
        "4.3.4",
        "排气口的位置和方向不伤害操作者",
        "The exhaust points away from the operator",
        (*s.RIDING, *s.WITH_ENGINE),
    ),
    clause(
        "4.3.5",
        "非作业时能切断工作部件动力；常闭式离合器有松手即停装置",
        "Power to the tools can be cut; a normally closed clutch has a hold-to-run control",
    ),
    clause(
        "4.3.6",
        "刀辊防护符合 GB/T 10395.5—2021 的 4.3",
        "The rotor's guards meet 4.3 of GB/T 10395.5—2021",
        s.ROTARY,
        device=True,
    ),
    clause(
        "4.3.7",
        "万向节传动轴防护罩符合 JB/T 9791",
        "The PTO shaft's guard meets JB/T 9791",
        s.SHAFT,
        device=True,
    ),
    clause(
        "4.3.14", "危险部件附近有安全标志（GB 10396）", "Hazards carry safety signs (GB 10396)", device=True
    ),
    clause(
        "4.3.15",
        "说明书有安全注意事项及安全标志的位置和说明（GB/T 9480）",
        "The manual has safety notes, and places and explains the signs (GB/T 9480)",
    ),
)

GENERAL = checklist(
    "general",
    t("一般要求与主要零部件", "General requirements and main parts"),
    "4.1, 4.4",
    clause("4.1.1", "按批准的图样和技术文件制造", "Built to approved drawings and documents", TYPE),
    clause(
        "4.1.2",
        "焊缝均匀、平整、牢固，无焊接缺陷",
        "Welds are even, flat, sound and free of defects",
        conditional=True,
    ),
    clause("4.1.3", "调整机构操纵灵活、定位可靠", "Adjusters move freely and lock", TYPE),
    clause(
        "4.1.4",
        "肥箱便于清理和更换，箱盖可锁紧，不漏肥",
        "The hopper is easy to clean and change, its lid locks, and it does not leak",
    ),
    clause(
        "4.1.5",
        "施肥监控灵敏可靠，堵塞或异常时报警",
        "The monitor is quick and reliable, and warns of blockages",
        (*TYPE, *s.MONITORED),
    ),
    clause(
        "4.1.6",
        "链传动和皮带传动有便于调整的张紧装置",
        "Chains and belts have handy tensioners",
        TYPE,
        conditional=True,
    ),
    clause(
        "4.1.8", "信号指示和监视系统齐全、灵敏、正常", "Signals and gauges are all there and work", s.RIDING
    ),
    clause(
        "4.1.9",
        "操纵装置有清晰耐久的符号或文字（GB/T 4269）",
        "Controls carry clear, durable symbols or words (GB/T 4269)",
        s.RIDING,
    ),
    clause("4.1.10", "型号编制符合 JB/T 8574", "The model code follows JB/T 8574"),
    clause("4.1.11", "使用说明书符合 GB/T 9480", "The manual meets GB/T 9480"),
    clause(
        "4.4.1",
        "开沟器、锄铲、铲头的材料不低于 35MnB，或为刃部焊碳化钨的 65Mn（查材质单）",
        "Openers, sweeps and points are 35MnB or better, or carbide-faced 65Mn (see the mill sheet)",
        conditional=True,
    ),
    clause(
        "4.4.2",
        "刃部经热处理或堆焊，刃口无裂纹、残缺和皱折",
        "Edges are hardened or faced, with no cracks, chips or folds",
        conditional=True,
    ),
    clause(
        "4.4.3", "锄铲和铲柄符合 JB/T 9788", "Sweeps and shanks meet JB/T 9788", s.SWEEPS, conditional=True
    ),
    clause(
        "4.4.4", "排肥器和排肥管耐腐蚀，工作中不堵塞", "Meters and tubes resist corrosion and do not block"
    ),
    clause("4.4.5", "槽轮式排肥器符合 JB/T 9783", "Fluted-roller meters meet JB/T 9783", conditional=True),
    clause("4.4.6", "滚子链符合 GB/T 5269", "Roller chains meet GB/T 5269", TYPE, conditional=True),
)

SYSTEMS = checklist(
    "systems",
    t("液压与电气系统", "Hydraulics and electrics"),
    "4.6, 4.7",
    clause(
        "4.6.1",
        "液压机构灵敏，最高压力下无泄漏、异响和管路振动",
        "The hydraulics respond, with no leak, noise or shaking at full pressure",
        (*s.HYDRAULIC, *s.SELF_PROPELLED),
    ),
    clause(
        "4.6.2",
        "转向和操纵系统压力符合技术文件，无级变速稳定",
        "Steering and control pressures are as specified; stepless drive is steady",
        s.HYDRAULIC,
        conditional=True,
    ),
    clause("4.6.3", "液压系统符合 GB/T 3766", "The hydraulics meet GB/T 3766", s.HYDRAULIC),
    clause(
        "4.7.1",
        "电气装置和线路完好牢固，无短路、断路",
        "Devices and wiring are whole and secure, with no shorts or breaks",
        s.ELECTRIC,
    ),
    clause(
        "4.7.2",
        "开关按钮操作方便，不因振动自行通断",
        "Switches are handy and do not trip from vibration",
        s.ELECTRIC,
    ),
    clause(
        "4.7.3",
        "蓄电池电压正常；导线阻燃、成束、固定，接头和穿孔处有绝缘套",
        "The battery holds its voltage; wires are flame-retardant, bundled, fixed and sleeved",
        s.ELECTRIC,
    ),
    clause("4.7.4", "电气系统有防潮措施", "The electrics are protected from damp", s.ELECTRIC),
)

BUILD = checklist(
    "build",
    t("装配、涂漆与标牌", "Assembly, paint and nameplate"),
    "4.8, 4.9, 7",
    clause(
        "4.8.1",
        "零部件检验合格，外购外协件有合格证",
        "Parts were inspected; bought-in parts have certificates",
    ),
    clause("4.8.3", "铲柄可上下调节并可靠锁定", "Shanks adjust up and down, and lock", conditional=True),
    clause(
        "4.8.4",
        "铲柄竖直时铲尖不翘起",
        "With the shanks upright, the points do not lift",
        s.SWEEPS,
        conditional=True,
    ),
    clause(
        "4.8.6",
        "链传动平稳不掉链，传动件转动灵活",
        "Chains run true and stay on; drives turn freely",
        conditional=True,
    ),
    clause("4.9.1", "涂漆前已清除锈层、油污和焊渣", "Rust, oil and slag were removed before painting"),
    clause(
        "4.9.2",
        "漆面均匀，无漏漆、起皮、剥落；肥箱内壁为耐化肥涂层或耐腐蚀材料",
        "Paint is even and does not peel; the hopper is coated against fertiliser or made to resist it",
    ),
    clause(
        "7.1",
        "永久性标牌（GB/T 13306）有名称、型号、主要参数、编号、日期、厂名厂址和执行标准",
        "A permanent nameplate (GB/T 13306) gives name, model, main figures, serial number, date, maker and address, and standard",
    ),
    clause(
        "7.2",
        "包装牢固防雨（GB/T 13384），箱外标记齐全",
        "The packing is sturdy and rainproof (GB/T 13384), and fully marked",
        TYPE,
    ),
    clause(
        "7.4",
        "随机有装箱清单、合格证、说明书、三包凭证、配件和专用工具",
        "Packing list, certificate, manual, warranty, spares and tools are supplied",
        TYPE,
    ),
)

FIT = Table(
    "fit",
    "machine",
    "fit",
    t("离地间隙与装配公差", "Clearance and assembly tolerances"),
    "4.8",
    once=(
        size(
            "clearance_mm",
            "作业离地间隙",
            "Ground clearance",
            "mm",
            "400..1800",
            clause="4.1.7",
            when=(*s.STRADDLES, *s.SEVERAL_ROWS),
        ),
        amount(
            "top_link_mm",
            "上悬挂孔对主梁中心面的位置度",
            "Top-link hole off the beam's centre",
            "mm",
            "0..12",
            clause="4.8.2",
            when=s.MOUNTED,
        ),
        amount(
            "lower_links_mm",
            "下悬挂销孔与主梁的平行度",
            "Lower-link pins out of parallel with the beam",
            "mm",
            "0..12",
            clause="4.8.2",
            when=s.MOUNTED,
        ),
        amount(
            "contour_mm",
            "各仿形机构底面的平面度",
            "Contour units out of plane",
            "mm",
            "0..25",
            clause="4.8.2",
            when=(*s.MOUNTED, *s.CONTOUR),
        ),
        amount(
            "heel_mm",
            "锄铲刃后端翘起",
            "Lift at the sweeps' heels",
            "mm",
            "0..12",
            clause="4.8.4",
            when=s.SWEEPS,
        ),
        amount(
            "ridger_mm",
            "培土器对仿形机构中心面的位置度",
            "Ridgers off their units' centre",
            "mm",
            "0..25",
            clause="4.8.5",
            when=(*s.CONTOUR, *s.RIDGERS),
        ),
        size(
            "bolt_grade",
            "重要部位螺栓的最低强度等级",
            "Lowest grade of the main bolts",
            "级",
            "4.6..12.9",
            most="15",
            clause="4.8.7",
        ),
        size(
            "nut_grade",
            "重要部位螺母的最低强度等级",
            "Lowest grade of the main nuts",
            "级",
            "4..12",
            most="15",
            integer=True,
            clause="4.8.7",
        ),
    ),
    guide=t("有多处时，记最不利的一处。", "Where there are several, record the least favourable."),
    measured=True,
)

HARDNESS = points.hardness_table(
    "hardness",
    t("圆盘和锄铲刃部硬度", "Hardness of disc and sweep edges"),
    "5.6.3",
    ("hrc", "硬度", "Hardness"),
    when=s.HARDENED,
)
BOLTS = torque.bolt_table("5.6.4", TORQUES, 1)
FILM = points.film_table("5.6.7")
ADHESION = points.adhesion_table("5.6.7")
