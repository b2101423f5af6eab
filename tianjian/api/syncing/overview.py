"""What has changed for a person since their device last asked, and the lists that it keeps offline."""

from functools import cache
from hashlib import sha256

from pydantic_core import to_json
from sqlalchemy import Connection

from tianjian.api.lab.instruments import register, stamp
from tianjian.api.phone_engine.offer import offer
from tianjian.api.syncing.messages import Overview, Tags
from tianjian.standards import standard, standard_ids
from tianjian.standards.layout import Layout
from tianjian.sync import heads, seals


def overview(conn: Connection, person: str, known: Tags) -> Overview:
    changed: Overview = {}
    if (tag := heads.tag(conn, person, open=True)) != known.open:
        changed["open"] = {"tag": tag, "trials": heads.heads(conn, person, open=True)}
    if (tag := heads.tag(conn, person, open=False)) != known.closed:
        changed["closed"] = {"tag": tag, "trials": heads.heads(conn, person, open=False)}
    if (tag := _layouts_tag()) != known.layouts:
        changed["layouts"] = {"tag": tag, "items": layouts()}
    if (tag := stamp(conn)) != known.instruments:
        changed["instruments"] = {"tag": tag, "items": register(conn)}
    if "lab" in known.model_fields_set and (tag := seals.lab_id(conn)) != known.lab:
        changed["lab"] = {"tag": tag}
    if "engine" in known.model_fields_set and (engine := offer(conn, _layouts_tag(), known.engine)):
        changed["engine"] = engine
    return changed


def layouts() -> list[Layout]:
    return [standard(id).layout for id in standard_ids()]


@cache
def _layouts_tag() -> str:
    return sha256(to_json(layouts())).hexdigest()[:16]
