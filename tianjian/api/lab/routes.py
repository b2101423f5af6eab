"""The lab's profile, which an admin sets, and its instruments, which leads keep."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Admin, Lead, Tester
from tianjian.api.bodies import body_up_to
from tianjian.api.context import TheStore
from tianjian.api.lab import changes, emblems, instruments
from tianjian.api.lab.changes import LabChange
from tianjian.api.lab.instruments import Instrument, InstrumentEdit, InstrumentEntry
from tianjian.api.lab.profile import Profile, profile, save, time_zones
from tianjian.api.refusals import refusals
from tianjian.errors import NotFound
from tianjian.standards import AssumptionEntry, assumptions, standard, standard_ids
from tianjian.sync.limits import PHOTO_BYTES
from tianjian.text import Text, t

router = APIRouter(tags=["lab"])

_BINARY = {"schema": {"type": "string", "format": "binary"}}


class Lab(BaseModel):
    profile: Profile
    logo: str | None = Field(description="The picture's SHA-256, if the lab has uploaded one")
    mark: str | None = Field(description="The same, for the lab's accreditation mark")


class LabChoices(BaseModel):
    time_zones: list[str]
    assumptions: list[AssumptionEntry]
    standards: dict[str, Text] = Field(description="Each standard's designation and title, by its id")


def _lab(conn: Connection) -> Lab:
    logo, mark = emblems.emblem(conn, "logo"), emblems.emblem(conn, "mark")
    return Lab(profile=profile(conn), logo=emblems.digest(logo), mark=emblems.digest(mark))


@router.get("/api/v1/lab")
def get_lab(_: Lead, store: TheStore) -> Lab:
    with store.read() as conn:
        return _lab(conn)


@router.patch("/api/v1/lab")
def change_profile(who: Admin, store: TheStore, changed: Profile) -> Lab:
    """Members that are left out stay as they are. Approved trials and issued reports do not change."""
    with store.write() as conn:
        save(conn, changed, who.name)
        return _lab(conn)


@router.get("/api/v1/lab/choices")
def list_choices(_: Lead) -> LabChoices:
    """What the profile's `time_zone` and `alternatives` choose from."""
    layouts = (standard(id).layout for id in standard_ids())
    names = {x.id: t(f"{x.code} {x.title['zh']}", f"{x.code} {x.title['en']}") for x in layouts}
    return LabChoices(time_zones=time_zones(), assumptions=assumptions(), standards=names)


@router.get("/api/v1/lab/changes")
def list_changes(
    _: Lead,
    store: TheStore,
    before: Annotated[int | None, Query(ge=1, lt=2**31, description="The last position seen")] = None,
) -> list[LabChange]:
    """Who changed the profile or an instrument: the newest 50."""
    with store.read() as conn:
        return changes.history(conn, before, 50)


@router.get(
    "/api/v1/lab/emblems/{kind}",
    response_class=Response,
    responses={200: {"content": {"image/png": _BINARY}}, **refusals(404)},
)
def get_emblem(_: Lead, store: TheStore, kind: emblems.Kind) -> Response:
    with store.read() as conn:
        png = emblems.emblem(conn, kind)
    if png is None:
        raise NotFound("no_emblem", t("尚未上传这张图片。", "This picture has not been uploaded."))
    return Response(png, media_type="image/png")


@router.put(
    "/api/v1/lab/emblems/{kind}",
    openapi_extra={"requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}},
)
def put_emblem(
    who: Admin, store: TheStore, kind: emblems.Kind, upload: Annotated[bytes, body_up_to(PHOTO_BYTES)]
) -> Lab:
    """The body is a PNG, JPEG or WebP image."""
    png = emblems.as_png(upload)
    with store.write() as conn:
        emblems.replace(conn, kind, png, who.name)
        return _lab(conn)


@router.delete("/api/v1/lab/emblems/{kind}")
def remove_emblem(who: Admin, store: TheStore, kind: emblems.Kind) -> Lab:
    with store.write() as conn:
        emblems.replace(conn, kind, None, who.name)
        return _lab(conn)


@router.get("/api/v1/instruments")
def list_instruments(_: Tester, store: TheStore) -> list[Instrument]:
    with store.read() as conn:
        return instruments.register(conn)


@router.post("/api/v1/instruments", status_code=201, responses=refusals(409))
def add_instrument(who: Lead, store: TheStore, entry: InstrumentEntry) -> Instrument:
    with store.write() as conn:
        return instruments.add(conn, entry, who.name)


@router.put("/api/v1/instruments/{instrument_id}", responses=refusals(404, 409))
def edit_instrument(who: Lead, store: TheStore, instrument_id: str, entry: InstrumentEdit) -> Instrument:
    with store.write() as conn:
        return instruments.edit(conn, instrument_id, entry, who.name)
