"""Annex A: the torque of a bolt from table A1, or from the formulas behind it for one that the table lacks."""

from fractions import Fraction

from tianjian.standards.engine.exact import brief, number, rounded
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.working import Working
from tianjian.standards.jbt8401_2.assumptions import FINE_PITCH
from tianjian.standards.jbt8401_2.checklists import TORQUES
from tianjian.standards.methods.torque import USUAL_GRADE, Bolt
from tianjian.text import t

#: The coarse pitch of each diameter, in mm (GB/T 193).
COARSE = {
    f"M{diameter}": number(pitch)
    for pitch, diameters in {
        "0.5": (3,),
        "0.7": (4,),
        "0.8": (5,),
        "1": (6, 7),
        "1.25": (8,),
        "1.5": (10,),
        "1.75": (12,),
        "2": (14, 16),
        "2.5": (18, 20, 22),
        "3": (24, 27),
        "3.5": (30, 33),
        "4": (36, 39),
        "4.5": (42, 45),
        "5": (48, 52),
    }.items()
    for diameter in diameters
}
_PI = number("3.14159265358979")
#: The minor diameter is the nominal one less this many pitches (GB/T 196).
_DEPTH = number("1.082532")


def torque_range(w: Working, bolt: Bolt) -> Limit | None:
    coarse = COARSE.get(bolt.nominal)
    fine = bolt.pitch not in (None, coarse)
    if bolt.nominal in TORQUES and bolt.grade == USUAL_GRADE and not (fine and w.alternative(FINE_PITCH)):
        return TORQUES[bolt.nominal]
    if not (pitch := bolt.pitch or coarse):
        return None
    # A grade's first number is a hundredth of its tensile strength, and its second the tenths at which it yields.
    hundreds, tenths = map(int, bolt.grade.split("."))
    minor, strength = bolt.diameter - _DEPTH * pitch, 10 * hundreds * tenths
    full = Fraction(2, 10) * bolt.diameter * strength * _PI * minor**2 / 4 / Fraction(13, 10) / 1000
    # To the newton metre, as the table is, but for small bolts.
    limit = Limit(*(rounded(full * Fraction(share, 10), 0 if full >= 20 else 1) for share in (5, 7)))
    written = (
        f"0.2 × {brief(bolt.diameter)} × (0.5～0.7) × {strength} × π × {brief(minor)}² / (4 × 1.3 × 1000)"
    )
    w.step(t("式 (A1)、(A2)", "Formulas (A1) and (A2)"), f"{written} = {limit}")
    return limit
