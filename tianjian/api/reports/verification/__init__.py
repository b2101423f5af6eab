"""The public page that an issued report's QR code opens. It shows no reading and no verdict."""

from hashlib import sha256
from html import escape
from importlib import resources
from string import Template
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, Request, Response
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from tianjian.api.accounts.auth import PUBLIC
from tianjian.api.bodies import MB, allow_body
from tianjian.api.context import TheStore
from tianjian.api.reports import archive
from tianjian.api.reports.archive import IssuedReport
from tianjian.text import Text, join, t

router = APIRouter()

MOST_BYTES = 200 * MB
_MEDIA_TYPES = {"page.css": "text/css", "check.js": "text/javascript"}


class FileCheck(BaseModel):
    matches: Literal["report", "record"] | None = Field(description="Which of the two issued files it is")
    superseded_by: str | None
    sha256: str
    text: Text


def _report(store: TheStore, token: str) -> IssuedReport:
    with store.read() as conn:
        return archive.by_token(conn, token)


_Report = Annotated[IssuedReport, Depends(_report)]


def _file(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _both(text: Text) -> str:
    return f'{escape(text["zh"])} <span lang="en">{escape(text["en"])}</span>'


def _superseded(by: str) -> Text:
    return t(f"已作废：被报告 {by} 代替。", f"Superseded by report {by}, and void.")


@router.get("/verify/assets/{name}", include_in_schema=False, openapi_extra=PUBLIC)
def asset(name: Literal["page.css", "check.js"]) -> Response:
    return Response(_file(name), media_type=_MEDIA_TYPES[name])


@router.get("/verify/{token}", include_in_schema=False, openapi_extra=PUBLIC)
def page(report: _Report) -> HTMLResponse:
    facts = (
        (t("报告编号", "Report no."), report.number),
        (t("检验机构", "Lab"), report.lab),
        (t("签发日期", "Issued on"), report.issued_at[:10]),
        (t("代替报告", "Supersedes"), report.supersedes),
    )
    later = report.superseded_by
    html = Template(_file("page.html")).substitute(
        tone="bad" if later else "good",
        state=_both(_superseded(later) if later else t("本报告现行有效。", "This report is current.")),
        facts="".join(f"<dt>{_both(name)}</dt><dd>{escape(value)}</dd>" for name, value in facts if value),
        digest=report.report_sha256,
    )
    return HTMLResponse(html, headers={"x-robots-tag": "noindex"})


@router.post(
    "/api/v1/verify/{token}",
    openapi_extra={
        **PUBLIC,
        "requestBody": {"content": {"application/pdf": {"schema": {"type": "string", "format": "binary"}}}},
    },
)
async def check_file(report: _Report, request: Request) -> FileCheck:
    """Whether the body is, byte for byte, the report that was issued or its raw record. It is not kept."""
    # The server hashes, because a browser on plain http has no SHA-256.
    allow_body(request, MOST_BYTES)
    digest = sha256()
    async for chunk in request.stream():
        digest.update(chunk)
    kinds: dict[str, archive.Kind] = {report.report_sha256: "report", report.record_sha256: "record"}
    kind, number = kinds.get(digest.hexdigest()), report.number
    text = {
        "report": t(f"一致：这是报告 {number} 的原件。", f"Genuine: this is report {number} as issued."),
        "record": t(f"一致：这是报告 {number} 的原始记录。", f"Genuine: this is the raw record of {number}."),
        None: t(
            f"不一致：这不是报告 {number} 的原件。它可能被改动、重新保存或扫描过，或是另一份报告。",
            f"No match: this is not report {number} as issued. It may have been altered, saved again or "
            "scanned, or be another report.",
        ),
    }[kind]
    if kind and report.superseded_by:
        text = join((text, _superseded(report.superseded_by)), "", " ")
    return FileCheck(matches=kind, superseded_by=report.superseded_by, sha256=digest.hexdigest(), text=text)
