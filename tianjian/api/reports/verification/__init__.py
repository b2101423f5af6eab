"""The public page that an issued report's QR code opens. It shows no reading and no verdict."""

from hashlib import sha256
from html import escape
from importlib import resources
from string import Template
from typing import Annotated, Literal, get_args

from fastapi import APIRouter, Depends, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import HTMLResponse
from pydantic import BaseModel, Field

from tianjian.api.accounts.auth import PUBLIC
from tianjian.api.bodies import MB, allow_body
from tianjian.api.context import TheStore
from tianjian.api.reports import archive
from tianjian.api.reports.archive import IssuedReport, Kind
from tianjian.api.reports.verification.files import MOST_ADDED, recognise
from tianjian.text import Text, join, t

router = APIRouter()

MOST_BYTES = 200 * MB
_MEDIA_TYPES = {"page.css": "text/css", "check.js": "text/javascript"}
_SIGNED_SINCE = t(
    "签发后加了电子签名，此外没有改动。本页不核验签名人；签章图像里的文字不是报告的内容，并可能遮住原文。",
    "A digital signature was added after issue, and nothing else. This page does not vouch for the signer. "
    "A signature's picture is no part of the report, and may hide some of it.",
)


class FileCheck(BaseModel):
    matches: Literal["report", "record"] | None = Field(description="Which of the two issued files it is")
    superseded_by: str | None
    sha256: str
    text: Text
    withdrawn: bool = False
    signed_since: bool = Field(default=False, description="A signature was added after issue, and no more")


def _report(store: TheStore, token: str) -> IssuedReport:
    with store.read() as conn:
        return archive.by_token(conn, token)


_Report = Annotated[IssuedReport, Depends(_report)]


def _issued(store: TheStore, report: _Report) -> dict[Kind, bytes]:
    with store.read() as conn:
        return {kind: archive.stored(conn, report, kind) for kind in get_args(Kind)}


_Issued = Annotated[dict[Kind, bytes] | None, Depends(_issued)]


def _file(name: str) -> str:
    return resources.files(__package__).joinpath(name).read_text(encoding="utf-8")


def _both(text: Text) -> str:
    return f'{escape(text["zh"])} <span lang="en">{escape(text["en"])}</span>'


def _void(report: IssuedReport) -> Text | None:
    """Why it is no longer in force. The reason for a withdrawal may name the client, and is not told."""
    causes = []
    if report.withdrawn:
        day = report.withdrawn.at[:10]
        causes.append(t(f"已撤回：本报告已于 {day} 撤回，不再有效。", f"Withdrawn on {day}, and void."))
    if by := report.superseded_by:
        causes.append(t(f"已作废：被报告 {by} 代替。", f"Superseded by report {by}, and void."))
    return join(causes, "", " ") if causes else None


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
    void = _void(report)
    html = Template(_file("page.html")).substitute(
        tone="bad" if void else "good",
        state=_both(void or t("本报告现行有效。", "This report is current.")),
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
async def check_file(report: _Report, request: Request, issued: _Issued = None) -> FileCheck:
    """Whether the body is the report or its raw record, as issued or since signed. It is not kept."""
    # The server hashes, because a browser on plain http has no SHA-256.
    allow_body(request, MOST_BYTES)
    digest, given = sha256(), bytearray()
    longest = max(map(len, issued.values())) + MOST_ADDED if issued else 0
    async for chunk in request.stream():
        digest.update(chunk)
        given += chunk if len(given) <= longest else b""
    kinds: dict[str, Kind] = {report.report_sha256: "report", report.record_sha256: "record"}
    exact, number = kinds.get(digest.hexdigest()), report.number
    kind = exact or await run_in_threadpool(recognise, issued or {}, bytes(given))
    if kind is None:
        text = t(
            f"不一致：这不是报告 {number} 的原件。它可能被改动、重新保存或扫描过，或是另一份报告。",
            f"No match: this is not report {number} as issued. It may have been altered, saved again or "
            "scanned, or be another report.",
        )
    elif kind == "report":
        text = t(f"一致：这是报告 {number} 的原件。", f"Genuine: this is report {number} as issued.")
    else:
        text = t(f"一致：这是报告 {number} 的原始记录。", f"Genuine: this is the raw record of {number}.")
    signed_since = bool(kind) and not exact
    more = (_SIGNED_SINCE if signed_since else None, _void(report) if kind else None)
    return FileCheck(
        matches=kind,
        superseded_by=report.superseded_by,
        sha256=digest.hexdigest(),
        text=join((text, *filter(None, more)), "", " "),
        withdrawn=bool(report.withdrawn),
        signed_since=signed_since,
    )
