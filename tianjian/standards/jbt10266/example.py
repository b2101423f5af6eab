"""A synthetic petrol tiller that passes."""

from tianjian.standards.jbt10266 import performance as p
from tianjian.standards.jbt10266.layout import LAYOUT
from tianjian.standards.jbt10266.setup import MOISTURE, VEGETATION
from tianjian.standards.synthetic import MACHINES, Example


def _traction(e: Example, machine: str) -> None:
    e.put(f"{machine}/course", length_m="20.0", lead_in_m="12", tail_pct="2.5", free_turns="15.0")
    e.put(f"{machine}/course", limit_n="930±20", towed_n="95±5", towed_s="14.4±0.5")
    for step in range(1, 9):
        slip = 0.012 * step + 0.0003 * step**3
        time, turns = 24 * (1 + 0.008 * step) / (1 - slip), 15 / (1 - slip)
        start = f"{machine}/traction/1/{step}"
        e.put(
            start,
            force_n=f"{105 * step}±6",
            time_s=f"{time:.1f}",
            turns=f"{turns:.1f}",
            fuel_g=f"{time * (0.16 + 0.018 * step):.1f}",
        )


def _production(e: Example) -> None:
    output = {"area_hm2": "0.86±0.06", "fuel_kg": "11.2±0.8", "oil_kg": "0.05"}
    e.shifts(
        27,
        machines=1,
        repairs={14: "55", 20: "10"},
        task="tilling",
        work_min="610±10",
        turn_min="72±6",
        adjust_min="20±5",
        other_min="35±10",
        **output,
    )
    e.put("life/fault", occurred="yes")
    e.put("life/fault/1", date="2026-05-23", unit="1", severity="ordinary", what="V 带断裂（合成数据）")
    e.put("life/fault/2", date="2026-05-29", unit="1", severity="minor", what="挡泥板螺栓松动（合成数据）")
    for shift in (1, 2, 3):
        e.put(
            f"life/timed/{shift}",
            date=f"2026-05-1{shift}",
            work_s="36600±500",
            turn_s="4300±300",
            other_s="3300±400",
            **output,
        )
    e.put("life", upkeep="方便（合成数据）", handling="良好（合成数据）")


def example() -> dict[str, str]:
    e = Example(LAYOUT, "1WG4.0-90")
    e.put(
        "setup",
        power="petrol",
        rated_power_kw="4.0",
        design_width_cm="90",
        gears="2",
        belt="yes",
        pedals="no",
        tows="yes",
    )
    e.put("site/plot", soil="壤土", cover="稻茬")
    e.fill(MOISTURE, "site", tare_g="20.00±0.3", wet_g="80.00±0.5", dry_g="70.00±0.5")
    e.fill(VEGETATION, "site", g="400.0±45")
    for machine in MACHINES:
        e.put(machine, mass_kg="104.0±1.5", pulley_mm="1.4±0.4", dirt_mg="72±10")
        e.put(f"{machine}/signs", water_s="15", petrol_s="15")
        e.put(f"{machine}/hand_force/1", name="离合手柄", n="68±6")
        e.put(f"{machine}/hand_force/2", name="变速杆", n="112±8")
        e.put(f"{machine}/start", ambient_c="18.0", attempts="1", time_s="9±2")
        e.put(f"{machine}/idle", minutes="31")
        e.put(f"{machine}/marking", rustproof_months="12")
        e.fill(p.DEPTH, machine, left_cm="12.6±1.6", right_cm="12.4±1.6")
        e.fill(p.WIDTH, machine, cm="90.8±2")
        e.fill(p.CLODS, machine, total_kg="68.00±4", fine_kg="48.00±3")
        e.fill(p.FLATNESS, machine, cm="15.0±3")
        e.fill(p.COVER, machine, g="88.0±15")
        e.put(f"{machine}/heat", ambient_c="26.0", minutes="60", gearbox_c="68.0±3")
        for site in ("noise_site", "ear_site"):
            e.put(f"{machine}/{site}", clear_m="40", wind_ms="1.8±0.6")
        e.put(f"{machine}/noise", background_db="52.0±2")
        e.fill(p.NOISE, machine, db="83.6±0.6")
        e.put(f"{machine}/ear", background_db="52.0±2", travel_db="88.5±0.6", travel_kmh="4.8±0.2")
        for gear in (1, 2):
            e.put(f"{machine}/ear/{gear}", db="90.6±0.8", speed_kmh=f"{0.8 * gear:.1f}")
        _traction(e, machine)
    _production(e)
    return e.finished()
