"""A synthetic mounted machine with all functions and a centre drive, on ridged ground, that passes."""

from tianjian.standards.jbt8401_2 import checklists as c
from tianjian.standards.jbt8401_2 import performance as p
from tianjian.standards.jbt8401_2 import setup as s
from tianjian.standards.jbt8401_2.layout import LAYOUT
from tianjian.standards.synthetic import MACHINES, Example


def example() -> dict[str, str]:
    e = Example(LAYOUT, "1GSMQN-150(3)(2)")
    e.put(
        "setup", functions="smq", drive="centre", hitch="mounted", work_width_cm="150", shanks="3", ridges="2"
    )
    e.put("setup", matched_power_kw="66.2", manual_depth_mm="160", front_bars="yes", end_guard="bars")
    e.put("setup", ground="ridged", ridge_height_cm="20.0", ridge_top_cm="25.0", ridge_spacing_cm="65.0")
    e.put("site/field", last_crop="玉米", soil="loam", length_m="50", ends_m="10")
    e.fill(s.MOISTURE, "site", tare_g="20.00±0.3", wet_g="80.00±0.5", dry_g="70.00±0.5")
    e.fill(s.FIRMNESS, "site", mpa="1.20±0.3")
    e.fill(s.STUBBLE_DENSITY, "site", count="8±1.4")
    for machine in MACHINES:
        e.put(f"{machine}/guards", overlap_mm="68±5", front_reach_mm="230±10", front_height_mm="480±10")
        e.put(f"{machine}/guards", front_gap_mm="50±3", end_reach_mm="220±8", end_gap_mm="65±4")
        e.put(f"{machine}/gearbox", torque_nm="12.5±1", run_min="30", rest_min="20", dirt_mg="62±10")
        e.put(f"{machine}/finish", clearance_mm="345±15", blisters="1")
        for number, (size, torque) in enumerate([("M12", "56±6"), ("M16", "142±15")] * 5, start=1):
            e.put(f"{machine}/bolt/{number}", size=size, torque_nm=torque)
        for blades in (c.TINES, c.CHOPPERS):
            e.fill(blades, machine, blade_hrc="51.0±1.8", shank_hrc="41.5±2")
        e.fill(c.SHARES, machine, hrc="51.0±1.8")
        e.fill(c.ADHESION, machine, grade="1")
        e.fill(p.OLD_RIDGES, machine, height_cm="14.0±2", top_cm="22.0±2", spacing_cm="65.0±2")
        e.fill(p.STUBBLE, machine, before_g="930.0±80", long_g="160.0±25")
        e.fill(p.POWER, machine, draft_n="11000±400", speed_ms="1.02±0.04", torque_nm="615±25", rpm="538±6")
        e.fill(p.RIDGED_DEPTH, machine, cm="14.4±1.5")
        e.fill(p.SUBSOIL, machine, cm="29.0±2.8")
        e.fill(p.NEW_RIDGES, machine, height_cm="20.2±3.1", top_cm="24.8±3.1", spacing_cm="65.1±3.1")
    e.shifts(13, machines=2, repairs={9: "70", 18: "110"}, work_min="580±15")
    e.put("life/fault", occurred="yes")
    e.put(
        "life/fault/1", date="2026-05-14", unit="1", severity="ordinary", what="灭茬刀轴轴承损坏（合成数据）"
    )
    e.put("life/fault/2", date="2026-05-18", unit="2", severity="ordinary", what="起垄铲柄变形（合成数据）")
    return e.finished()
