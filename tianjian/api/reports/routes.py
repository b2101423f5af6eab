"""A trial's plots and documents, and the reports that have been issued."""

import re
from functools import partial
from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Lead
from tianjian.api.context import TheStore
from tianjian.api.lab import fonts
from tianjian.api.refusals import refusals
from tianjian.api.reports import archive, number_routes, verification
from tianjian.api.reports.archive import IssuedReport, Kind
from tianjian.api.reports.charts import draw
from tianjian.api.reports.gather import gather
from tianjian.api.reports.issue import DOCUMENTS
from tianjian.api.reports.pdf.typeset import typeset, unpack
from tianjian.api.review import steps
from tianjian.api.review.dossier import load
from tianjian.standards import plots
from tianjian.sync import trials
from tianjian.text import Language, Text, t

router = APIRouter(tags=["reports"], responses=refusals(404))
router.include_router(verification.router)
router.include_router(number_routes.router)

_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
}
_BINARY = {"schema": {"type": "string", "format": "binary"}}
_FILES: dict[str, dict[str, Any]] = {
    suffix: {"response_class": Response, "responses": {200: {"content": {media_type: _BINARY}}}}
    for suffix, media_type in _MEDIA_TYPES.items()
}
_NOT_IN_NAMES = re.compile(r'[/\\:*?"<>|]')
_NAMES = {"report": t("检验报告", "report"), "record": t("原始记录", "raw record")}


class DrawnPlot(BaseModel):
    id: str = Field(examples=["depth"])
    machine: str = Field(examples=["m1"])
    title: Text
    items: list[str] = Field(description="The items that it illustrates")
    svg: str


def _attached(content: bytes, kind: Kind, name: str, suffix: str = "pdf") -> Response:
    # A PDF is inline, so that a link opens it; the app's download attribute saves it under the same name.
    how, safe = "inline" if suffix == "pdf" else "attachment", quote(_NOT_IN_NAMES.sub("_", name), safe="")
    disposition = f"{how}; filename=\"{kind}.{suffix}\"; filename*=UTF-8''{safe}.{suffix}"
    return Response(content, media_type=_MEDIA_TYPES[suffix], headers={"content-disposition": disposition})


def _name(report: IssuedReport, kind: Kind) -> str:
    return f"{report.number} {_NAMES[kind]['zh']}{'（已撤回）' * bool(report.withdrawn)}"


def _issued(conn: Connection, report: IssuedReport, kind: Kind) -> Response:
    return _attached(archive.stored(conn, report, kind), kind, _name(report, kind))


@router.get("/api/v1/trials/{trial_id}/plots")
def list_plots(_: Lead, store: TheStore, trial_id: str, lang: Language = "zh") -> list[DrawnPlot]:
    """The same drawings that the report prints."""
    with store.read() as conn:
        dossier = load(conn, trial_id)
    return [
        DrawnPlot(id=x["id"], machine=x["machine"], title=x["title"], items=x["items"], svg=draw(x, lang))
        for x in plots(dossier.standard, dossier.readings)
    ]


_DraftLanguage = Annotated[Language, Query(description="A draft's language. What was issued is in Chinese.")]


def _draft_name(trial_id: str, kind: Kind, language: Language) -> str:
    return f"{_NAMES[kind][language]} {t('草稿', 'draft')[language]} {trial_id[:8]}"


def _document(store: TheStore, trial_id: str, kind: Kind, language: Language) -> Response:
    steps.catch_up(store, trial_id)
    with store.read() as conn:
        dossier = load(conn, trial_id)
        if dossier.approved:
            return _issued(conn, archive.reports_of(conn, dossier.id)[-1], kind)
        case = gather(conn, dossier, with_photos=kind == "report")
        press = partial(typeset, fonts=fonts.files(conn))
    return _attached(DOCUMENTS[kind](case, language, press), kind, _draft_name(dossier.id, kind, language))


@router.get("/api/v1/trials/{trial_id}/report.pdf", **_FILES["pdf"])
def get_report(_: Lead, store: TheStore, trial_id: str, lang: _DraftLanguage = "zh") -> Response:
    """检验报告: the issued file while the trial is approved, and otherwise a watermarked draft."""
    return _document(store, trial_id, "report", lang)


@router.get("/api/v1/trials/{trial_id}/record.pdf", **_FILES["pdf"])
def get_record(_: Lead, store: TheStore, trial_id: str, lang: _DraftLanguage = "zh") -> Response:
    """原始记录: the issued file while the trial is approved, and otherwise a watermarked draft."""
    return _document(store, trial_id, "record", lang)


@router.get("/api/v1/trials/{trial_id}/{kind}.docx", **_FILES["docx"])
def get_word_copy(
    _: Lead, store: TheStore, trial_id: str, kind: Kind, lang: _DraftLanguage = "zh"
) -> Response:
    """An uncontrolled copy for Word: of the issued document while it is in force, and otherwise a draft."""
    from tianjian.api.reports.word import word

    steps.catch_up(store, trial_id)
    with store.read() as conn:
        dossier = load(conn, trial_id)
        report = archive.reports_of(conn, dossier.id)[-1] if dossier.approved else None
        content = report and not report.withdrawn and archive.content(conn, report.number, kind)
        case = gather(conn, dossier, with_photos=kind == "report" and not content)
    if report and content:
        return _attached(word(*unpack(content), case.made), kind, f"{_name(report, kind)} 非受控副本", "docx")
    return _attached(DOCUMENTS[kind](case, lang, word), kind, _draft_name(dossier.id, kind, lang), "docx")


@router.get("/api/v1/trials/{trial_id}/reports")
def list_reports(_: Lead, store: TheStore, trial_id: str) -> list[IssuedReport]:
    """The oldest first. The last is current, unless it is withdrawn."""
    with store.read() as conn:
        return archive.reports_of(conn, trials.get(conn, trial_id).id)


@router.get("/api/v1/reports/{number:path}/{kind}.pdf", **_FILES["pdf"])
def get_issued(_: Lead, store: TheStore, number: str, kind: Kind) -> Response:
    """A report or its raw record, byte for byte as issued, whether current, superseded or withdrawn."""
    with store.read() as conn:
        return _issued(conn, archive.by_number(conn, number), kind)
