"""Every numeric limit: a result exactly on it, just inside it and just outside it.

Each case builds readings whose result is, by construction, the number `x`. The limits are copied from
the standards' texts.
"""

from decimal import Decimal as D
from fractions import Fraction

import pytest

from tests.standards import trials
from tests.standards.trials import CANE, RIDGER, TEA, TILLER, Trial, spread
from tianjian.standards import standard, standard_ids
from tianjian.standards.engine.rules import Limited

CASES = []
HAIR = D("0.000001")


def limit(base, item, metric, bound, build, step=HAIR):
    """`bound` is such as ">=78". `build` is a path pattern to set to x, or a function from x to changes."""
    name = base if isinstance(base, str) else base().standard
    CASES.append(
        pytest.param(name, base, item, metric, bound, build, D(step), id=f"{name}-{item}-{metric}{bound}")
    )


def variant(standard_id, **setup):
    return lambda: Trial(standard_id, {f"setup/{key}": value for key, value in setup.items()})


def uptime(x):
    return {"life/shift/*/work_min": 8 * x, "life/shift/*/repair_min": 8 * (100 - x)}


# JB/T 6281
SAMPLE = {"m1/sample/*/*/total_g": 100, "m1/sample/*/*/intact_g": 80, "m1/sample/*/*/coarse_g": 1}
limit(TEA, "A2", "integrity", ">=78", lambda x: SAMPLE | {"m1/sample/*/*/intact_g": x})
limit(TEA, "B1", "usable", ">=93", lambda x: SAMPLE | {"m1/sample/*/*/coarse_g": 100 - x})
for kind, least in (("double", ">=270"), ("single", ">=180")):
    # In 72 s a 50 cm machine plucks x/100 kg.
    limit(
        variant(TEA, type=kind, cut_width_cm=50),
        "A3",
        "productivity",
        least,
        lambda x: {"m1/run/*/time_s": 72, "m1/run/*/leaf_kg": x / 100},
    )
limit(
    TEA,
    "B2",
    "miss",
    "<=1.0",
    lambda x: {
        "m1/strip/*/*/picked_g": 496 - 5 * x,
        "m1/strip/*/*/dropped_g": 4,
        "m1/strip/*/*/missed_g": 5 * x,
    },
)
limit(
    TEA,
    "B3",
    "loss",
    "<=1.0",
    lambda x: {"m1/strip/*/*/picked_g": 500 - 5 * x, "m1/strip/*/*/dropped_g": 5 * x},
)
for base, most in (
    (TEA, 95),
    (trials.electric_plucker, 85),
    (trials.riding_plucker, 95),
    (variant(TEA, power="diesel"), 95),
):
    limit(
        base,
        "B4",
        "noise",
        f"<={most}",
        lambda x: {
            "m1/noise/left/*/db": 80,
            "m1/noise/right/*/db": [x - D("1.4"), x + D("0.3"), x + D("1.1")],
        },
    )
limit(
    TEA,
    "B5",
    "vibration_idle",
    "<=15.0",
    lambda x: {"m1/vibration/idle_*": [x * D("0.36"), x * D("0.48"), x * D("0.8")]},
)
limit(
    TEA,
    "B5",
    "vibration_loaded",
    "<=15.0",
    lambda x: {"m1/vibration/*/*": [x * D("0.36"), x * D("0.48"), x * D("0.8")]},
)
limit(
    TEA,
    "B6",
    "fuel_rate",
    "<=610",
    lambda x: {"m1/fuel/*/time_s": 180, "m1/fuel/*/power_kw": 2, "m1/fuel/*/fuel_g": x / 10},
)
limit(
    TEA,
    "B7",
    "bearing_rise",
    "<=45",
    lambda x: {"m1/heat/idle/ambient_c": "20.1", "m1/heat/idle/bearing_c": x + D("20.1")},
)
for case in ("upper", "lower"):
    limit(
        TEA,
        "B8",
        "gearbox_rise",
        "<=45",
        lambda x, case=case: {"m1/heat/2/*": -3, f"m1/heat/2/{case}_c": x - 3},
    )
for part, key in (("bearing", "bearing_c"), ("gearbox", "lower_c")):
    limit(
        TEA,
        "idle",
        f"idle_{part}_rise",
        "<=45",
        lambda x, key=key: {"m1/heat/idle/*": 20, f"m1/heat/idle/{key}": x + 20},
    )
limit(
    TEA,
    "B10",
    "mttff",
    ">=200",
    lambda x: {"life/unit/*/failed": "yes", "life/unit/*/hours": [x - 30, x, x + 30]},
)
limit(TEA, "B11", "availability", ">=97", uptime)
limit(TEA, "C4", "gap_mm", "<=0.3", "m1/blades/gap_mm")
limit(TEA, "C4", "offset_mm", "<=1.5", "m1/blades/offset_mm")
limit(TEA, "C6", "adhesion", "<=2", "m1/adhesion/2/grade", 1)
limit(TEA, "C7", "film", ">=35", "m1/film/3/um")
limit(TEA, "blade", "blade_h", ">=250", "life/blade_h")
limit(trials.riding_plucker, "climb", "climb_deg", ">=10", "m1/climb_deg")

# JB/T 10266
limit(TILLER, "A9", "noise", "<=86.0", "m1/noise/left/*/db")
limit(TILLER, "A10", "operator_noise", "<=93.0", "m1/ear/2/db")
limit(TILLER, "A10", "operator_noise", "<=93.0", "m1/ear/travel_db")
limit(TILLER, "B12", "attempts", "<=3", "m1/start/attempts", 1)
limit(TILLER, "B12", "time_s", "<=120", "m1/start/time_s")
limit(TILLER, "B15", "cleanliness", "<=30", lambda x: {"m1/dirt_mg": 4 * x})
limit(TILLER, "B16", "pulley_mm", "<=3", "m1/pulley_mm")
limit(TILLER, "B18", "hand_force", "<=250", "m1/hand_force/2/n")
limit(trials.tiller_with_pedals, "B18", "foot_force", "<=600", "m1/foot_force/a/n")
limit(TILLER, "B25", "gearbox_c", "<=85", "m1/heat/gearbox_c")
limit(TILLER, "B29", "mass", "<=150", "m1/mass_kg")
limit(
    variant(TILLER, rated_power_kw="3.3"),
    "B30",
    "specific_mass",
    "<=40",
    lambda x: {"m1/mass_kg": x * D("3.3")},
)
limit(TILLER, "B31", "depth", ">=10.0", lambda x: {"m1/depth/**": spread(x, 1, 22)})
limit(TILLER, "B32", "depth_cv", "<=20", lambda x: {"m1/depth/**": spread(12, x * D("0.12"), 22)})
for bound in (">=85.0", "<=95.0"):
    limit(TILLER, "B33", "width", bound, "m1/width/**")
limit(
    TILLER,
    "B34",
    "crushing",
    ">=50",
    lambda x: {"m1/clods/*/total_kg": 70, "m1/clods/*/fine_kg": x * D("0.7")},
)
limit(TILLER, "B35", "flatness", "<=6", lambda x: {"m1/flatness/**": spread(20, x, 11)})
limit(
    TILLER,
    "B36",
    "cover",
    ">=50",
    lambda x: {"site/vegetation/*/g": spread(300, 40, 5), "m1/cover/*/g": 300 - 3 * x},
)
limit(TILLER, "marking", "rustproof_months", ">=12", "m1/marking/rustproof_months")
# Two faults in 24 shifts of 5x minutes each: 2x hours.
limit(
    TILLER,
    "mtbf",
    "mtbf",
    ">=185",
    lambda x: {
        "life/fault/*/severity": "serious",
        "life/shift/*/turn_min": 0,
        "life/shift/*/work_min": [5 * x] * 24 + [0] * 3,
    },
)

# JB/T 14649
limit(CANE, "B1", "depth", ">=120", lambda x: {"m1/depth/**": spread(x / 10, 1, 22)})
limit(CANE, "B2", "depth_cv", "<=15", lambda x: {"m1/depth/**": spread(14, x * D("0.14"), 22)})
limit(
    CANE,
    "B3",
    "weeding",
    ">=85.0",
    lambda x: {"m1/weeds/*/before": [900, 1000, 1100], "m1/weeds/*/after": 1000 - 10 * x},
    "0.1",
)
limit(
    CANE,
    "B4",
    "crushing",
    ">=85.0",
    lambda x: {"m1/clods/*/fine_kg": x / 5, "m1/clods/*/coarse_kg": 20 - x / 5},
)
limit(
    CANE,
    "B5",
    "damage",
    "<=5.0",
    lambda x: {"m1/plants/*/total": [100, 200, 300, 400], "m1/plants/*/damaged": [10 * x, 0, 0, 0]},
    "0.1",
)
limit(
    CANE,
    "B6",
    "hilling_rate",
    ">=80.0",
    lambda x: {"m1/hilling/**": [80] * int(x / 5) + ["79.99"] * int(20 - x / 5)},
    5,
)
limit(
    variant(CANE, outlets=3),
    "B7",
    "row_cv",
    "<=8.0",
    lambda x: {
        f"m1/discharge/{n}/{outlet + 1}/g": g + 10 * (n - 3)
        for n in range(1, 6)
        for outlet, g in enumerate(spread(3000, 30 * x, 3))
    },
)
limit(CANE, "B8", "total_cv", "<=6.0", lambda x: {"m1/steady/*/g": spread(7000, 70 * x, 5)})
limit(CANE, "B9", "breaks", "<=3.0", lambda x: {"m1/gap/1/1/cm": 10, "m1/gap/2/1/cm": 6 * x})
limit(CANE, "B10", "uniformity_cv", "<=15", lambda x: {"m1/band/**": spread(20, x / 5, 60)})
for bound in (">=48", "<=52"):
    limit(CANE, "B11", "hardness", bound, "m1/hardness/2/hrc")
limit(CANE, "B13", "clearance_mm", ">=800", "m1/fit/clearance_mm")
for key, bound in {
    "top_link_mm": "<=5",
    "lower_links_mm": "<=5",
    "contour_mm": "<=10",
    "heel_mm": "<=5",
    "ridger_mm": "<=10",
    "bolt_grade": ">=8.8",
}.items():
    limit(CANE, "B17", key, bound, f"m1/fit/{key}")
limit(CANE, "B17", "nut_grade", ">=8", "m1/fit/nut_grade", 1)
limit(CANE, "C9", "film", ">=40", "m1/film/1/um")
limit(CANE, "C9", "adhesion", "<=2", "m1/adhesion/1/grade", 1)
limit(CANE, "C10", "availability", ">=95", uptime)
limit(CANE, "C11", "first_failure", ">=80", lambda x: {"life/fault/1/area_hm2": x * D("1.2")})
limit(CANE, "hilling", "hilling", ">=80.0", "m1/hilling/**")
# Formula (1) with 1.2 m, two outlets and 20 m: Q = q / 4.8.
limit(CANE, "capacity", "least_rate", "<=450", lambda x: {"m1/capacity/least/*/g": x * D("4.8")})
limit(CANE, "capacity", "most_rate", ">=1000", lambda x: {"m1/capacity/most/*/g": x * D("4.8")})
OWN = trials.self_propelled
limit(OWN, "A1", "stopping_distance", "<=6", "m1/braking/2/m")
limit(OWN, "A1", "passing_db", "<=90", "m1/noise/passing_db")
limit(OWN, "A1", "operator_db", "<=95", "m1/noise/operator_db")
limit(OWN, "A1", "exhaust", "<=100", lambda x: {"m1/exhaust/a/measured": x * D("0.055")})
for lamp in ("head", "front_turn", "rear_turn", "reversing", "brake"):
    limit(OWN, "A1", f"{lamp}_lamps", ">=2", f"m1/lights/{lamp}_lamps", 1)
limit(
    lambda: OWN("wheeled", "handlebar_seat"), "A1", "handlebar_lamps", ">=1", "m1/lights/handlebar_lamps", 1
)
limit(OWN, "B14", "start_time", "<=30", "m1/engine/1/time_s")
limit(OWN, "B17", "bearing_rise", "<=25", lambda x: {"m1/idle/bearing_c": 20 + x})

# JB/T 8401.2
GUARDS = {
    "overlap_mm": ">=50",
    "front_reach_mm": ">=200",
    "front_height_mm": "<=560",
    "front_gap_mm": "<=60",
    "end_reach_mm": ">=200",
    "end_gap_mm": "<=80",
}
for key, bound in GUARDS.items():
    limit(RIDGER, "A1", key, bound, f"m1/guards/{key}")
FIVE_MORE_FAULTS = {
    f"life/fault/f{n}/{key}": x for n in range(5) for key, x in (("severity", "ordinary"), ("unit", 1))
}
# Seven faults in 7x hours: each machine works 10 shifts of 21x minutes.
limit(
    RIDGER,
    "A2",
    "mtbf",
    ">=40",
    lambda x: FIVE_MORE_FAULTS | {"life/shift/*/work_min": [21 * x] * 20 + [0] * 6},
)
limit(
    RIDGER,
    "A3",
    "stubble",
    ">=70",
    lambda x: {"m1/stubble/*/before_g": 900, "m1/stubble/*/long_g": 900 - 9 * x},
)
for item, key, edges, least in (
    ("A4", "height", (17, 23), 75),
    ("B5", "top", (22, 28), 70),
    ("B6", "spacing", (62, 68), 75),
):

    def ridges(x, key=key, edges=edges):
        """A hundred ridges, of which x lie on the band's edges and the rest a hair beyond."""
        paths = [
            f"m1/ridge/{p}/{point}/{r}/{key}_cm" for p in range(1, 11) for point in range(1, 6) for r in "12"
        ]
        return {path: edges[n % 2] + (n >= x) * (HAIR if n % 2 else -HAIR) for n, path in enumerate(paths)}

    limit(RIDGER, item, f"ridge_{key}_rate", f">={least}", ridges, 1)
limit(RIDGER, "A5", "subsoil", ">=25", lambda x: {"m1/subsoil/**": spread(x, 2, 15)})
# 85 % of 66.2 kW. The shaft gives 955 × 400 / 9550 = 40 kW.
limit(
    RIDGER,
    "B1",
    "power",
    "<=56.27",
    lambda x: {
        "m1/power/*/torque_nm": 955,
        "m1/power/*/rpm": 400,
        "m1/power/*/speed_ms": 2,
        "m1/power/*/draft_n": 500 * (x - 40),
    },
)
limit(RIDGER, "B2", "depth", ">=12", lambda x: {"m1/depth/**": spread(x, 1, 10)})
limit(trials.on_flat_ground, "B2", "depth", ">=8", "m1/depth/**")
limit(
    RIDGER, "B3", "depth_stability", ">=80", lambda x: {"m1/depth/**": spread(15, (100 - x) * D("0.15"), 10)}
)
limit(
    RIDGER,
    "B4",
    "subsoil_stability",
    ">=80",
    lambda x: {"m1/subsoil/**": spread(30, (100 - x) * D("0.3"), 15)},
)
limit(RIDGER, "B7", "availability", ">=90", uptime)
limit(RIDGER, "C2", "idle_torque", "<=20", "m1/gearbox/torque_nm")
limit(variant(RIDGER, drive="side"), "C2", "idle_torque", "<=15", "m1/gearbox/torque_nm")
limit(RIDGER, "C3", "cleanliness", "<=100", "m1/gearbox/dirt_mg")
for item, table in (("C4", "tines"), ("C5", "choppers")):
    for part, bound in (("blade", ">=48"), ("blade", "<=54"), ("shank", ">=38"), ("shank", "<=45")):
        limit(RIDGER, item, f"{table}_{part}", bound, f"m1/{table}/3/{part}_hrc")
for bound in (">=48", "<=54"):
    limit(RIDGER, "C6", "shares", bound, "m1/shares/1/hrc")
limit(RIDGER, "C7", "clearance_mm", ">=300", "m1/finish/clearance_mm")
limit(variant(RIDGER, hitch="trailed"), "C7", "clearance_mm", ">=110", "m1/finish/clearance_mm")
limit(RIDGER, "C8", "blisters", "<=2", "m1/finish/blisters", 1)
limit(RIDGER, "C9", "adhesion", "<=2", "m1/adhesion/3/grade", 1)


@pytest.mark.parametrize(("name", "base", "item", "metric", "bound", "build", "step"), CASES)
def test_limit(name, base, item, metric, bound, build, step):
    edge, inward = D(bound[2:]), step if bound.startswith(">") else -step
    for x, status in ((edge, "pass"), (edge + inward, "pass"), (edge - inward, "fail")):
        trial = Trial(base) if isinstance(base, str) else base()
        result = trial.set({build: x} if isinstance(build, str) else build(x)).judge()
        found = result.item(item)
        (finding,) = (f for f in found["trace"] if (f["metric"] or "").endswith(f"/{metric}"))
        assert (found["status"], finding["status"]) == (status, status), (x, found["reasons"])
        assert result.value(finding["metric"]) == x
        # The figure that people see must never seem to be on the other side.
        shown = D(result["metrics"][finding["metric"]]["display"])
        assert (Fraction(shown - edge) / Fraction(inward) >= 0) == (status == "pass")


TORQUES = {
    (
        CANE,
        "B17",
    ): "M8 22 29, M10 44 58, M12 76 102, M14 121 162, M16 189 252, M18 260 347, M20 369 492, M22 502 669",
    (
        RIDGER,
        "B8",
    ): "M8 14 19, M10 27 38, M12 47 66, M14 75 106, M16 118 165, M18 162 227, "
    "M20 230 322, M22 315 441, M24 398 557",
}


@pytest.mark.parametrize(
    ("name", "item", "row"), [(*key, row) for key, rows in TORQUES.items() for row in rows.split(", ")]
)
def test_torque_range(name, item, row):
    size, low, high = row.split()
    for torque, out in (
        (D(low) - HAIR, 1),
        (low, 0),
        (D(low) + HAIR, 0),
        (D(high) - HAIR, 0),
        (high, 0),
        (D(high) + HAIR, 1),
    ):
        result = Trial(name, {"m1/bolt/1/size": size, "m1/bolt/1/torque_nm": torque}).judge()
        assert (result.value("m1/bolts_out"), result.status(item)) == (out, "fail" if out else "pass")


@pytest.mark.parametrize("name", standard_ids())
def test_no_limit_lacks_a_case(name):
    rules = standard(name).definition
    limits = {
        (item.id, r.measure.id)
        for item in rules.items + rules.unclassified
        for r in item.requirements
        if isinstance(r, Limited)
    }
    covered = {(case.values[2], case.values[3]) for case in CASES if case.values[0] == name}
    assert limits == covered | {(item, "bolts_out") for each, item in TORQUES if each == name}
