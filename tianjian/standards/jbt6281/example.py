"""A synthetic two-person petrol plucker that passes."""

from tianjian.standards.jbt6281 import checklists as c
from tianjian.standards.jbt6281 import performance as p
from tianjian.standards.jbt6281.layout import LAYOUT
from tianjian.standards.jbt6281.setup import SHOOT_LENGTHS, SHOOTS
from tianjian.standards.synthetic import MACHINES, Example


def example() -> dict[str, str]:
    e = Example(LAYOUT, "4CS-100A")
    e.put(
        "setup",
        type="double",
        power="petrol",
        cut_width_cm="100",
        fuel_limit="610",
        fuel_limit_source="合成示例值 synthetic",
    )
    e.put(
        "site/garden",
        variety="示例品种",
        age_years="12",
        planting="双行条植",
        canopy="arc",
        season="spring",
        clear="yes",
    )
    e.put(
        "site/garden", height_cm="82", canopy_cm="120", row_spacing_m="1.5", aisle_cm="30", row_length_m="45"
    )
    e.put("site/garden", area_m2="3200", yield_kg_hm2="1900", slope_deg="4", headland_m="3.5")
    e.fill(SHOOTS, "site", count="96±12", hundred_g="52.0±5")
    e.fill(SHOOT_LENGTHS, "site", cm="6.0±1.5")
    for machine in MACHINES:
        e.put(f"{machine}/blades", gap_mm="0.18±0.04", offset_mm="0.8±0.2")
        e.fill(c.FILM, machine, um="52±8")
        e.fill(c.ADHESION, machine, grade="1")
        e.put(f"{machine}/idle", minutes="32", fuel_g="160±10")
        e.put(f"{machine}/noise_site", clear_m="30", operator_cm="172")
        e.put(f"{machine}/noise", background_db="55.0±2")
        e.fill(p.NOISE, machine, db="92.4±0.7")
        e.fill(p.ROWS, machine, length_m="25.0")
        e.fill(p.RUNS, machine, time_s="92.0±6", leaf_kg="9.80±0.6")
        e.fill(p.STRIPS, machine, picked_g="420.0±60", dropped_g="2.6±0.7", missed_g="2.7±0.6")
        e.fill(p.SAMPLES, machine, total_g="124.0±3", intact_g="103.0±3", coarse_g="5.2±1.2")
        e.put(f"{machine}/vibration", idle_x="5.1±0.6", idle_y="4.2±0.6", idle_z="6.0±0.6")
        e.fill(p.VIBRATION, machine, x="6.2±0.6", y="5.0±0.6", z="7.1±0.6")
        e.fill(p.HEAT, machine, ambient_c="24.0±1", bearing_c="52.0±4", upper_c="55.0±4", lower_c="53.0±4")
        e.fill(p.FUEL, machine, time_s="120.0", fuel_g="21.0±1", power_kw="1.20")
    for unit, (hours, failed) in enumerate((("212.5", "yes"), ("250", "no"), ("250", "no")), start=1):
        e.put(f"life/unit/{unit}", hours=hours, failed=failed)
    e.shifts(42, machines=1, work_min="600±20", repairs={9: "45", 27: "80"})
    e.put("life", blade_h="285")
    return e.finished()
