"""The lab's profile, which an admin sets, and its instruments, which leads keep."""

from pathlib import Path
from typing import Annotated, get_args

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, ConfigDict, Field, SecretStr
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Admin, Lead, Tester
from tianjian.api.accounts.users import list_users
from tianjian.api.bodies import body_up_to
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.lab import certificate, changes, emblems, fonts, instruments, methods
from tianjian.api.lab.certificate import SigningCertificate
from tianjian.api.lab.changes import LabChange
from tianjian.api.lab.fonts import AddedFont
from tianjian.api.lab.instruments import Instrument, InstrumentEdit, InstrumentEntry
from tianjian.api.lab.methods import Confirmation
from tianjian.api.lab.profile import Profile, profile, save, time_zones
from tianjian.api.lab.uncertainty import MeasureEntry, measures
from tianjian.api.refusals import refusals
from tianjian.errors import NotFound
from tianjian.standards import AssumptionEntry, assumptions, standard, standard_ids
from tianjian.sync.limits import PHOTO_BYTES
from tianjian.text import Text, t

router = APIRouter(tags=["lab"])

_BINARY = {"schema": {"type": "string", "format": "binary"}}
_UPLOAD = {"requestBody": {"required": True, "content": {"application/octet-stream": _BINARY}}}


class Lab(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    profile: Profile
    logo: str | None = Field(description="The picture's SHA-256, if the lab has uploaded one")
    mark: str | None = Field(description="The same, for the lab's accreditation mark")
    seal: str | None = Field(default=None, description="The same, for the image of its seal")
    fonts: list[AddedFont] = []
    methods: dict[str, Confirmation] = Field(default={}, description="The confirmed ones, by assumption")


class Signing(BaseModel):
    certificate: SigningCertificate | None


class CertificateUpload(BaseModel):
    pkcs12: SecretStr = Field(description="The .p12 or .pfx file, in Base64", examples=["MIIK"])
    password: SecretStr = SecretStr("")


class MethodRead(BaseModel):
    wording: str = Field(description="The method that the lab follows, in Chinese, as the lead read it")


class LabChoices(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    time_zones: list[str]
    assumptions: list[AssumptionEntry]
    standards: dict[str, Text] = Field(description="Each standard's designation and title, by its id")
    drafts: list[str] = Field(default=[], description="The standards whose text is a draft")
    measures: dict[str, list[MeasureEntry]] = Field(default={}, description="By standard")


class Signatory(BaseModel):
    name: str = Field(examples=["lead1"])
    display_name: str
    disabled: bool


def _lab(conn: Connection) -> Lab:
    pictures = {kind: emblems.digest(emblems.emblem(conn, kind)) for kind in get_args(emblems.Kind)}
    return Lab(profile=profile(conn), fonts=fonts.listed(conn), methods=methods.confirmed(conn), **pictures)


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
    """What the profile's members choose from."""
    layouts = [standard(id).layout for id in standard_ids()]
    names = {x.id: t(f"{x.code} {x.title['zh']}", f"{x.code} {x.title['en']}") for x in layouts}
    return LabChoices(
        time_zones=time_zones(),
        assumptions=assumptions(),
        standards=names,
        drafts=[x.id for x in layouts if x.draft],
        measures={x.id: measures(x.id) for x in layouts},
    )


@router.get("/api/v1/lab/signatories")
def list_signatories(_: Lead, store: TheStore) -> list[Signatory]:
    """Those whom the profile's `approvers` may name."""
    with store.read() as conn:
        return [Signatory(**user.model_dump()) for user in list_users(conn) if user.role != "tester"]


@router.put("/api/v1/lab/methods/{assumption}", responses=refusals(404, 409))
def confirm_method(who: Lead, store: TheStore, assumption: str, read: MethodRead) -> Lab:
    """Says that the method agrees with the lab's own copy of the standard."""
    with store.write() as conn:
        methods.confirm(conn, assumption, read.wording, who.name)
        return _lab(conn)


@router.delete("/api/v1/lab/methods/{assumption}", responses=refusals(404))
def unconfirm_method(who: Lead, store: TheStore, assumption: str) -> Lab:
    with store.write() as conn:
        methods.confirm(conn, assumption, None, who.name)
        return _lab(conn)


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


@router.put("/api/v1/lab/emblems/{kind}", openapi_extra=_UPLOAD)
def put_emblem(
    who: Admin, store: TheStore, kind: emblems.Kind, upload: Annotated[bytes, body_up_to(PHOTO_BYTES)]
) -> Lab:
    """The body is a PNG, JPEG or WebP image."""
    png = emblems.as_seal(upload) if kind == "seal" else emblems.as_png(upload)
    with store.write() as conn:
        emblems.replace(conn, kind, png, who.name)
        return _lab(conn)


@router.delete("/api/v1/lab/emblems/{kind}")
def remove_emblem(who: Admin, store: TheStore, kind: emblems.Kind) -> Lab:
    with store.write() as conn:
        emblems.replace(conn, kind, None, who.name)
        return _lab(conn)


@router.post("/api/v1/lab/fonts", openapi_extra=_UPLOAD)
def add_font(who: Admin, store: TheStore, upload: Annotated[bytes, body_up_to(fonts.MOST_BYTES)]) -> Lab:
    """The body is a TrueType or OpenType font, or a collection."""
    name = fonts.family(upload)
    with store.write() as conn:
        fonts.add(conn, name, upload, who.name)
        return _lab(conn)


@router.delete("/api/v1/lab/fonts/{sha256}", responses=refusals(404))
def remove_font(who: Admin, store: TheStore, sha256: str) -> Lab:
    with store.write() as conn:
        fonts.remove(conn, sha256, who.name)
        return _lab(conn)


@router.get("/api/v1/lab/certificate")
def get_certificate(_: Lead, store: TheStore, settings: TheSettings) -> Signing:
    """No route gives out the key."""
    with store.read() as conn:
        return Signing(certificate=certificate.described(conn, settings.data))


def _sign_with(store: TheStore, data: Path, new: certificate.Credential | None, actor: str) -> Signing:
    with store.write() as conn:
        certificate.replace(conn, data, new, actor)
    with store.write() as conn:
        certificate.drop_old_keys(conn, data)
        return Signing(certificate=certificate.described(conn, data))


@router.put("/api/v1/lab/certificate")
def put_certificate(who: Admin, store: TheStore, settings: TheSettings, upload: CertificateUpload) -> Signing:
    """From now on, approval signs both PDFs. The password is used once and not kept."""
    new = certificate.read(upload.pkcs12.get_secret_value(), upload.password.get_secret_value())
    return _sign_with(store, settings.data, new, who.name)


@router.delete("/api/v1/lab/certificate")
def remove_certificate(who: Admin, store: TheStore, settings: TheSettings) -> Signing:
    return _sign_with(store, settings.data, None, who.name)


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
