"""What a sync tells a phone about the engine. The phone stores it in one transaction with the layouts."""

from hashlib import sha256

from pydantic_core import to_json
from sqlalchemy import Connection
from typing_extensions import TypedDict

from tianjian.api.lab.instruments import register, stamp
from tianjian.api.lab.profile import profile
from tianjian.api.phone_engine.on_phone import PhoneLab
from tianjian.api.phone_engine.parts import EngineFile, rules, runtime


class EngineOffer(TypedDict):
    #: The tag of the layouts that these rules go with.
    layouts: str
    #: False where the lab has switched findings off for testers.
    for_testers: bool
    runtime: list[EngineFile]
    rules: EngineFile
    lab: PhoneLab


class EnginePart(TypedDict):
    tag: str
    items: EngineOffer


def offer(conn: Connection, layouts: str, known: str | None) -> EnginePart | None:
    """None if the phone has it, as the tag `known` shows."""
    lab = profile(conn)
    settings: PhoneLab = {
        "alternatives": lab.alternatives,
        "instruments": {},
        "uncertainties": {
            standard: {measure: (each.value, each.relative) for measure, each in stated.items()}
            for standard, stated in lab.uncertainties.items()
        },
    }
    offered: EngineOffer = {
        "layouts": layouts,
        "for_testers": lab.field_findings,
        "runtime": runtime(),
        "rules": rules(),
        "lab": settings,
    }
    # The register's stamp stands in for it, so that the usual sync does not read it.
    tag = sha256(to_json([offered, stamp(conn)])).hexdigest()[:16]
    if tag == known:
        return None
    for each in register(conn):
        periods = [(str(period.start), str(period.end)) for period in each.calibrations]
        settings["instruments"][each.id] = {"label": each.label, "calibrations": periods}
    return {"tag": tag, "items": offered}
