"""A synthetic tractor-mounted machine with two outlets that passes."""

from tianjian.standards.jbt14649 import checklists as c
from tianjian.standards.jbt14649 import performance as p
from tianjian.standards.jbt14649.layout import LAYOUT
from tianjian.standards.jbt14649.setup import FIRMNESS, MOISTURE
from tianjian.standards.synthetic import MACHINES, Example


def example() -> dict[str, str]:
    e = Example(LAYOUT, "3ZF-2")
    e.put(
        "setup",
        type="mounted",
        outlets="2",
        row_spacing_m="1.2",
        work_width_m="1.2",
        straddles="yes",
        rotary="no",
        shaft="yes",
    )
    e.put("setup", contour="yes", carbide="no", hydraulics="yes", electrics="yes", monitor="yes")
    e.put(
        "setup",
        least_rate="450",
        most_rate="1000",
        film_limit_um="40",
        adhesion_limit="2",
        paint_source="合成示例值 synthetic",
    )
    e.put("site/field", soil="赤红壤", length_m="110", cane_mm="640", weeds="禾本科杂草", weed_cm="14")
    e.put("site/fertiliser", name="示例复合肥", moisture_pct="2.1")
    e.fill(MOISTURE, "site", tare_g="20.00±0.3", wet_g="80.00±0.5", dry_g="70.00±0.5")
    e.fill(FIRMNESS, "site", mpa="1.10±0.25")
    for machine in MACHINES:
        e.put(
            f"{machine}/fit",
            clearance_mm="860±10",
            top_link_mm="2.0±1",
            lower_links_mm="2.5±1",
            contour_mm="5.0±2",
        )
        e.put(f"{machine}/fit", heel_mm="2.0±1", ridger_mm="4.5±2", bolt_grade="8.8", nut_grade="8")
        e.fill(c.HARDNESS, machine, hrc="50.0±1.2")
        for number, (size, torque) in enumerate([("M12", "89±8"), ("M16", "220±20")] * 3, start=1):
            e.put(f"{machine}/bolt/{number}", size=size, torque_nm=torque)
        e.fill(c.FILM, machine, um="62±8")
        e.fill(c.ADHESION, machine, grade="1")
        e.put(f"{machine}/rig", tube_mm="120", length_m="20")
        for repeat in range(1, 6):
            e.put(f"{machine}/capacity/least/{repeat}", g="1900±50")
            e.put(f"{machine}/capacity/most/{repeat}", g="10400±200")
        e.fill(p.DISCHARGE, machine, g="3600±140")
        e.fill(p.STEADY, machine, g="7200±160")
        e.fill(p.BAND, machine, g="18.0±2.8")
        e.put(f"{machine}/gap/1/1", cm="0")
        e.put(f"{machine}/gap/2/1", cm="11")
        e.fill(p.WEEDS, machine, before="62±12", after="5±2")
        e.fill(p.PLANTS, machine, total="30±4", damaged="1±0.6")
        e.fill(p.DEPTH, machine, cm="14.2±1.5")
        e.fill(p.CLODS, machine, fine_kg="21.00±2", coarse_kg="2.00±0.4")
        e.fill(p.HILLING, machine, mm="94±15")
    e.shifts(36, machines=1, repairs={28: "95"}, work_min="540±20", area_hm2="4.20±0.15")
    e.put("life/fault", occurred="yes")
    e.put(
        "life/fault/1",
        date="2026-06-06",
        unit="1",
        severity="ordinary",
        area_hm2="115.4",
        what="排肥链条断裂（合成数据）",
    )
    return e.finished()
