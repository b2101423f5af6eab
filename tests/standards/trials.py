"""Trials for tests: an example, changed in place."""

import re
from decimal import Decimal

from tianjian.standards import evaluate, standard
from tianjian.standards.evaluation import Options

TEA, TILLER, CANE, RIDGER = "jbt6281", "jbt10266", "jbt14649", "jbt8401-2"


class Trial(dict):
    def __init__(self, standard_id, changes=None):
        super().__init__(standard(standard_id).example())
        self.standard = standard_id
        self.set(changes or {})

    def matching(self, pattern):
        """`*` stands for one part of a path, and `**` for any."""
        regex = re.compile(re.escape(pattern).replace(r"\*\*", ".*").replace(r"\*", "[^/]*"))
        return [path for path in self if regex.fullmatch(path)]

    def set(self, changes):
        """None removes. A list gives its values to the matching paths in turn, over and over."""
        for pattern, value in changes.items():
            paths = self.matching(pattern) if "*" in pattern else [pattern]
            assert paths, f"nothing matches {pattern}"
            for number, path in enumerate(paths):
                if value is None:
                    del self[path]
                else:
                    text = value[number % len(value)] if isinstance(value, list) else value
                    self[path] = format(text, "f") if isinstance(text, Decimal) else str(text)
        return self

    def on_both(self, changes):
        return self.set({f"{m}/{path}": value for m in ("m1", "m2") for path, value in changes.items()})

    def judge(self, conflicts=(), **options):
        readings = {path: text for path, text in self.items() if path not in conflicts}
        return Result(evaluate(self.standard, readings, conflicts, Options(**options)))

    def choosing(self, *ids, kind="commissioned"):
        return self.set({"setup/inspection": kind, **{f"setup/item/{id}": "yes" for id in ids}})

    def waiving(self, scope, what, mark, reason="for the test"):
        cells = {"what": what, "mark": mark, "reason": reason}
        return self.set({f"{scope}/waiver/{what}/{key}": text for key, text in cells.items()})

    def accepting(self):
        """Judged once a lead has accepted all that hinders an item or the lot and can be accepted."""
        return self.judge(deviations=self.judge().acceptable())


class Result(dict):
    def item(self, id, machine="m1"):
        (found,) = (
            i
            for i in self["items"] + self["unclassified"]
            if i["id"] == id and i["machine"] in (machine, None)
        )
        return found

    def status(self, id, machine="m1"):
        return self.item(id, machine)["status"]

    def having(self, status, machine="m1"):
        return {i["id"] for i in self["items"] if i["status"] == status and i["machine"] in (machine, None)}

    def value(self, key):
        return Decimal(self["metrics"][key]["value"])

    def notices(self, code):
        return [notice for notice in self["notices"] if notice["code"] == code]

    def doubts(self, confirmed=None):
        return {d["kind"]: d["problem"] for d in self["doubts"] if d["confirmed"] == confirmed}

    def acceptable(self):
        """A reason for every problem that a lead may accept."""
        found = self["problems"] + [p for i in self["items"] + self["unclassified"] for p in i["reasons"]]
        return {problem["id"]: "accepted for the test" for problem in found if problem["acceptable"]}


def trial_of(base):
    """A standard's example, or the trial that a function makes."""
    return Trial(base) if isinstance(base, str) else base()


def spread(centre, deviation, n):
    """`n` values with exactly this mean and this standard deviation (with n − 1)."""
    steps = ["0"] if n % 2 else ["1.5", "-0.5", "-0.5", "-0.5"]
    steps += ["1", "-1"] * ((n - len(steps)) // 2)
    return [Decimal(centre) + Decimal(step) * deviation for step in steps]


def answered(trial, *prefixes_and_keys):
    return trial.on_both(dict.fromkeys(prefixes_and_keys, "pass"))


def electric_plucker():
    trial = Trial(TEA, {"setup/power": "electric"}).on_both({"noise/*/*/db": "80", "idle/power_w": "300"})
    return trial.on_both({f"row/{run}/power_w": "450" for run in "123"})


def riding_plucker():
    trial = Trial(TEA, {"setup/type": "riding", "setup/model": "4CC-100"}).on_both({"climb_deg": "12"})
    return answered(trial, "safety/5.1.4", "safety/5.1.5", "idle/5.8.5", "idle/5.8.6")


def tiller_with_pedals():
    return Trial(TILLER, {"setup/pedals": "yes"}).on_both(
        {"foot_force/a/name": "brake", "foot_force/a/n": "300"}
    )


def self_propelled(kind="wheeled", operator="riding"):
    trial = Trial(
        CANE,
        {
            "setup/type": kind,
            "setup/operator": operator,
            "setup/power": "diesel",
            "setup/top_speed_kmh": "24",
        },
    )
    trial.on_both(
        {
            "engine/ambient_c": "20",
            "engine/1/time_s": "6",
            "noise/passing_db": "86",
            "noise/operator_db": "91",
        }
    )
    trial.on_both(
        {
            "parking/slope_pct": "25" if kind == "tracked" else "20",
            "parking/up_min": "5",
            "parking/down_min": "5",
        }
    )
    trial.on_both(
        {f"braking/{n}/{key}": value for n in "123" for key, value in (("speed_kmh", "20"), ("m", "4.5"))}
    )
    trial.on_both(
        {
            "exhaust/source": "synthetic",
            "exhaust/a/name": "CO",
            "exhaust/a/measured": "3",
            "exhaust/a/limit": "5.5",
        }
    )
    trial.on_both(
        {
            f"lights/{key}_lamps": "2"
            for key in ("head", "front_turn", "rear_turn", "reversing", "brake", "handlebar")
        }
    )
    trial.on_both({"idle/minutes": "20", "idle/ambient_c": "20", "idle/bearing_c": "35"})
    lines = ("safety/4.3.4", "general/4.1.8", "general/4.1.9", "systems/4.6.1", "parking/4.3.8", "idle/4.8.8")
    return answered(trial, *lines, "engine/4.5.1", "engine/4.5.2", "engine/4.5.3")


def on_flat_ground():
    trial = Trial(RIDGER, {"setup/ground": "flat"}).on_both({"depth/**": None, "old_ridge/**": None})
    trial.on_both(
        {f"subsoil/{p}/{s}/{shank}/cm": "29" for p in "123" for s in range(6, 12) for shank in "123"}
    )
    return trial.on_both(
        {f"depth/{p}/{s}/{side}_cm": "9.5" for p in "123" for s in range(1, 12) for side in ("left", "right")}
    )


def with_rice_stubble():
    return by_meter(Trial(TILLER, {f"site/clumps/{point}/count": "24" for point in range(1, 6)}))


def counted_by_clumps():
    trial = with_rice_stubble().set({"site/vegetation/**": None, "m*/cover/**": None})
    return trial.on_both({f"clumps/{point}/count": "6" for point in range(1, 6)})


def at_both_settings():
    trial = Trial(CANE, {"setup/rows": "2", "m*/discharge/**": None, "m*/capacity/**": None})
    grams = {"least": (940, 960), "most": (5150, 5250)}
    return trial.on_both(
        {f"capacity/{s}/{n}/{o}/g": grams[s][o - 1] for s in grams for n in range(1, 6) for o in (1, 2)}
    )


def in_two_conditions():
    """Passes 4 to 6 repeat passes 1 to 3, as a second operating condition."""
    trial = Trial(RIDGER)
    for path, text in list(trial.items()):
        if match := re.fullmatch(r"(m\d/(?:depth|subsoil|ridge|stubble|power))/(\d)/(.*)", path):
            trial[f"{match[1]}/{int(match[2]) + 3}/{match[3]}"] = text
    return trial.on_both({f"pass/{number}/condition": 1 + (number > 3) for number in range(1, 7)})


def by_meter(trial):
    for path in trial.matching("site/moisture/**"):
        trial.set({path: None, path.rpartition("/")[0] + "/pct": "20"})
    return trial


def by_other_methods():
    """Moisture by meter, and depths from a datum line."""
    trial = by_meter(Trial(RIDGER))
    for path in trial.matching("m*/depth/**") + trial.matching("m*/subsoil/**"):
        depth = Decimal(trial.pop(path))
        trial.set(
            {path.removesuffix("cm") + "floor_cm": depth + 30, path.removesuffix("cm") + "surface_cm": "30"}
        )
    return trial


#: Complete, passing trials that between them use every cell of every standard.
VARIANTS = {
    "two-person petrol plucker": lambda: Trial(TEA, {"site/shoot_length/mass_g": "30"}),
    "one-person diesel plucker": lambda: Trial(
        TEA, {"setup/type": "single", "setup/power": "diesel", "setup/model": "4C-100"}
    ),
    "electric plucker": electric_plucker,
    "riding plucker": riding_plucker,
    "petrol tiller": with_rice_stubble,
    "tiller on counted stubble": counted_by_clumps,
    "electric tiller": lambda: Trial(TILLER, {"setup/power": "electric", "**/fuel_*": None}),
    "tiller with pedals": tiller_with_pedals,
    "mounted cultivator": lambda: by_meter(Trial(CANE)),
    "cultivator at both settings": lambda: at_both_settings().on_both(
        {f"capacity/{s}/{n}/g": g for s, g in (("least", 1900), ("most", 10400)) for n in range(1, 6)}
    ),
    "rotary cultivator": lambda: answered(Trial(CANE, {"setup/rotary": "yes"}), "safety/4.3.6"),
    "wheeled riding cultivator": self_propelled,
    "tracked handlebar cultivator": lambda: self_propelled("tracked", "handlebar_seat"),
    "walking cultivator": lambda: self_propelled("wheeled", "walking"),
    "ridger": lambda: Trial(RIDGER, {"setup/old_ridges": "2"}),
    "powerful ridger": lambda: answered(Trial(RIDGER, {"setup/matched_power_kw": "89"}), "safety/4.4.1b"),
    "ridger on flat ground": on_flat_ground,
    "ridger in two conditions": in_two_conditions,
    "ridger by other methods": by_other_methods,
}
