"""A trial's plots and documents, and the reports that have been issued."""

from typing import Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Query, Response
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts.auth import Lead
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.reports import archive, verification
from tianjian.api.reports.archive import IssuedReport, Kind
from tianjian.api.reports.charts import draw
from tianjian.api.reports.gather import gather
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.api.review import steps
from tianjian.api.review.dossier import load
from tianjian.standards import plots
from tianjian.sync import trials
from tianjian.text import Language, Text, t

router = APIRouter(tags=["reports"], responses=refusals(404))
router.include_router(verification.router)

_PDF: dict[str, Any] = {
    "response_class": Response,
    "responses": {200: {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}}},
}
_NAMES = {"report": t("检验报告", "report"), "record": t("原始记录", "raw record")}


class DrawnPlot(BaseModel):
    id: str = Field(examples=["depth"])
    machine: str = Field(examples=["m1"])
    title: Text
    items: list[str] = Field(description="The items that it illustrates")
    svg: str


def _attached(pdf: bytes, kind: Kind, name: str) -> Response:
    # Inline, so that a link opens it; the app's download attribute saves it under the same name.
    disposition = f"inline; filename=\"{kind}.pdf\"; filename*=UTF-8''{quote(f'{name}.pdf', safe='')}"
    return Response(pdf, media_type="application/pdf", headers={"content-disposition": disposition})


def _issued(conn: Connection, report: IssuedReport, kind: Kind) -> Response:
    return _attached(archive.stored(conn, report, kind), kind, f"{report.number} {_NAMES[kind]['zh']}")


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


def _document(store: TheStore, trial_id: str, kind: Kind, language: Language) -> Response:
    steps.catch_up(store, trial_id)
    with store.read() as conn:
        dossier = load(conn, trial_id)
        if dossier.approved:
            return _issued(conn, archive.reports_of(conn, dossier.id)[-1], kind)
        case = gather(conn, dossier, with_photos=kind == "report")
    pdf = (inspection_report if kind == "report" else raw_record)(case, language)
    draft = t("草稿", "draft")[language]
    return _attached(pdf, kind, f"{_NAMES[kind][language]} {draft} {dossier.id[:8]}")


@router.get("/api/v1/trials/{trial_id}/report.pdf", **_PDF)
def get_report(_: Lead, store: TheStore, trial_id: str, lang: _DraftLanguage = "zh") -> Response:
    """检验报告: the issued file while the trial is approved, and otherwise a watermarked draft."""
    return _document(store, trial_id, "report", lang)


@router.get("/api/v1/trials/{trial_id}/record.pdf", **_PDF)
def get_record(_: Lead, store: TheStore, trial_id: str, lang: _DraftLanguage = "zh") -> Response:
    """原始记录: the issued file while the trial is approved, and otherwise a watermarked draft."""
    return _document(store, trial_id, "record", lang)


@router.get("/api/v1/trials/{trial_id}/reports")
def list_reports(_: Lead, store: TheStore, trial_id: str) -> list[IssuedReport]:
    """The oldest first. The last is current."""
    with store.read() as conn:
        return archive.reports_of(conn, trials.get(conn, trial_id).id)


@router.get("/api/v1/reports/{number}/{kind}.pdf", **_PDF)
def get_issued(_: Lead, store: TheStore, number: str, kind: Kind) -> Response:
    """A report or its raw record, byte for byte as issued, whether current or superseded."""
    with store.read() as conn:
        return _issued(conn, archive.by_number(conn, number), kind)
