"""What has changed for a person since their device last asked, and the lists that it keeps offline."""

from functools import cache
from hashlib import sha256

from pydantic import TypeAdapter
from pydantic_core import to_json
from sqlalchemy import Connection

from tianjian.api.lab.instruments import register
from tianjian.api.syncing.messages import Overview, Tags
from tianjian.standards import standard, standard_ids
from tianjian.standards.layout import Layout
from tianjian.sync import heads


def overview(conn: Connection, person: str, known: Tags) -> Overview:
    changed: Overview = {}
    if (tag := heads.tag(conn, person, open=True)) != known.open:
        changed["open"] = {"tag": tag, "trials": heads.heads(conn, person, open=True)}
    if (tag := heads.tag(conn, person, open=False)) != known.closed:
        changed["closed"] = {"tag": tag, "trials": heads.heads(conn, person, open=False)}
    if (tag := _layouts_tag()) != known.layouts:
        changed["layouts"] = tag
    if (tag := _tag(to_json(register(conn)))) != known.instruments:
        changed["instruments"] = tag
    return changed


@cache
def layouts_json() -> bytes:
    return TypeAdapter(list[Layout]).dump_json([standard(id).layout for id in standard_ids()])


@cache
def _layouts_tag() -> str:
    return _tag(layouts_json())


def _tag(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]
