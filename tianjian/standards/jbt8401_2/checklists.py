"""What is inspected on the standing machine: safety (4.4) and table 2."""

from tianjian.standards.engine.limits import Limit
from tianjian.standards.forms import amount, checklist, clause, size, within
from tianjian.standards.jbt8401_2 import setup as s
from tianjian.standards.layout import Table
from tianjian.standards.methods import points, torque
from tianjian.text import t

#: Annex A, in N·m.
TORQUES = {
    "M8": Limit("14", "19"),
    "M10": Limit("27", "38"),
    "M12": Limit("47", "66"),
    "M14": Limit("75", "106"),
    "M16": Limit("118", "165"),
    "M18": Limit("162", "227"),
    "M20": Limit("230", "322"),
    "M22": Limit("315", "441"),
    "M24": Limit("398", "557"),
}

SAFETY = checklist(
    "safety",
    t("安全要求", "Safety"),
    "4.4",
    clause("4.4.1a", "万向节传动轴有可靠的防护罩", "The PTO shaft has a sound guard", device=True),
    clause(
        "4.4.1b",
        "万向节传动轴带安全离合保护装置",
        "The PTO shaft has a safety clutch",
        s.OVER_120_HP,
        device=True,
    ),
    clause(
        "4.4.2",
        "外露回转件有防护；输入轴防护罩一直包到第一个固定轴承座",
        "Exposed rotating parts are guarded; the input shaft's guard reaches the first fixed bearing",
        device=True,
    ),
    clause(
        "4.4.3a",
        "前部防护从两侧向内延伸到下悬挂点",
        "The front guard runs in from each side to the lower hitch points",
        device=True,
    ),
    clause("4.4.3b", "端部防护的形式与记录的一致", "The end guards are of the recorded form", device=True),
    clause(
        "4.4.3c",
        "顶部防护坚固，不与工作部件接触",
        "The top guard is sturdy and clear of the tools",
        device=True,
    ),
    clause(
        "4.4.3d",
        "后部防护（含铰接防护、镇压辊）符合 GB/T 10395.5—2013 的 4.3",
        "The rear guard, hinged or with a roller, meets 4.3 of GB/T 10395.5—2013",
        device=True,
    ),
    clause("4.4.4", "非作业时能可靠切断动力", "The drive can be cut reliably when not working", device=True),
    clause("4.4.5", "危险部位有安全标志（GB 10396）", "Hazards carry safety signs (GB 10396)", device=True),
    clause(
        "4.4.6",
        "说明书重现安全标志，说明危险、后果、避免方法和粘贴部位",
        "The manual shows each sign, its danger, the harm, how to avoid it, and its place",
    ),
)

GUARDS = Table(
    "guards",
    "machine",
    "guards",
    t("防护尺寸", "Guard dimensions"),
    "4.4.3",
    once=(
        amount(
            "overlap_mm",
            "传动轴与输入轴防护罩的重叠量",
            "Overlap of the shaft guards",
            "mm",
            "20..200",
            clause="4.4.1",
        ),
        amount(
            "front_reach_mm", "前部防护向前延伸", "Front guard's reach beyond the tools", "mm", "100..500"
        ),
        amount(
            "front_height_mm", "前部防护离地高度", "Front guard's height above the ground", "mm", "200..900"
        ),
        amount(
            "front_gap_mm",
            "前部防护屏障的间隙",
            "Gap between the front bars",
            "mm",
            "10..120",
            when=s.FRONT_BARS,
        ),
        amount(
            "end_reach_mm",
            "端部防护向两侧延伸",
            "End guards' reach beyond the tools",
            "mm",
            "100..500",
            when=s.OPEN_ENDS,
        ),
        amount(
            "end_gap_mm", "端部防护屏障的间隙", "Gap between the end bars", "mm", "10..150", when=s.END_BARS
        ),
    ),
    guide=t(
        "延伸量从工作部件最外端的运动轨迹量起。有多处时记最不利的一处。",
        "Measure reach from the tools' outermost path. Where there are several, record the least favourable.",
    ),
    measured=True,
)

_RUN = size("run_min", "空运转时间", "Length of the idle run", "min", "15..120", stopwatch=True)
_REST = size("rest_min", "停机后等待时间", "Rest after stopping", "min", "10..120", stopwatch=True)
GEARBOX = Table(
    "gearbox",
    "machine",
    "gearbox",
    t("传动箱", "Gearbox"),
    "5.8.1, 5.8.2",
    once=(
        amount(
            "torque_nm",
            "第一轴空转扭矩（空运转前测）",
            "Idle torque at the input, before the run",
            "N·m",
            "2..40",
            clause="5.8.3",
        ),
        *(_RUN, _REST),
        clause("5.8.2a", "静结合面不漏油", "The static joints do not leak"),
        clause("5.8.2b", "动结合面不漏油", "The moving seals do not leak"),
        amount(
            "dirt_mg",
            "杂质总干重（100 目滤网）",
            "Dry mass of dirt (100 mesh)",
            "mg",
            "5..300",
            clause="5.8.1",
        ),
    ),
    checks=(
        within(_RUN, "5.8.1", "30", None, harsher="above"),
        within(_REST, "5.8.1", "20", None, harsher="above"),
    ),
    measured=True,
)

FINISH = Table(
    "finish",
    "machine",
    "finish",
    t("运输间隙与涂漆外观", "Transport clearance and paintwork"),
    "5.8.5, 5.8.8",
    once=(
        amount("clearance_mm", "运输间隙", "Transport clearance", "mm", "60..700", clause="5.8.8"),
        clause(
            "5.8.5",
            "漆面色泽均匀，平整光滑，不露底",
            "The paint is even in colour, smooth, and covers everywhere",
        ),
        amount("blisters", "起泡、留痕", "Blisters and runs", "处", "0..8", integer=True, clause="5.8.5"),
    ),
    measured=True,
)

_BLADE = (("blade_hrc", "刀身", "Blade"), ("shank_hrc", "刀柄", "Shank"))
TINES = points.hardness_table("tines", t("旋耕刀硬度", "Hardness of the tilling blades"), "5.8.6", *_BLADE)
CHOPPERS = points.hardness_table(
    "choppers", t("灭茬刀硬度", "Hardness of the stubble blades"), "5.8.6", *_BLADE, when=s.CHOPS
)
SHARES = points.hardness_table(
    "shares",
    t("深松铲刃部硬度", "Hardness of the subsoiler edges"),
    "5.8.7",
    ("hrc", "刃部", "Edge"),
    when=s.SUBSOILS,
)
BOLTS = torque.bolt_table("5.8.4", TORQUES, 10)
ADHESION = points.adhesion_table("5.8.5")

PAPERS = checklist(
    "papers",
    t("说明书、标牌与包装", "Manual, nameplate and packaging"),
    "4.6, 7",
    clause("4.1", "按批准的图样和技术文件制造", "Built to approved drawings and documents"),
    clause("4.6", "使用说明书符合 GB/T 9480", "The manual meets GB/T 9480"),
    clause(
        "7.1",
        "标牌（GB/T 13306）有名称、型号、主要参数、编号、日期、厂名厂址和执行标准",
        "The nameplate (GB/T 13306) gives name, model, main figures, serial number, date, maker and address, and standard",
    ),
    clause(
        "7.2",
        "装箱清单、合格证、说明书和三包凭证装在防水袋内",
        "Packing list, certificate, manual and warranty are in a waterproof bag",
    ),
    clause(
        "7.3",
        "包装牢固；分部件包装的不经修整即可总装",
        "The packing is sturdy; parts packed separately go together without fitting",
        conditional=True,
    ),
    clause("7.4", "包装箱标识符合 GB/T 191", "The box's marks meet GB/T 191", conditional=True),
)
