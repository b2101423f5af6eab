"""Workbooks and trial files over HTTP."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from typing import IO, Annotated, Any
from urllib.parse import quote

from fastapi import APIRouter, Path, Query, Response
from fastapi.responses import StreamingResponse

from tianjian.api.accounts.auth import Lead, Tester
from tianjian.api.bodies import body_up_to
from tianjian.api.context import TheStore
from tianjian.api.refusals import refusals
from tianjian.api.review import inbox
from tianjian.api.sheets import importing, summary
from tianjian.api.sheets.entries import clip
from tianjian.api.sheets.exporting import Kind, export, file_name
from tianjian.api.sheets.importing import SheetImport
from tianjian.api.sheets.json_file import TrialJson
from tianjian.api.sheets.record import blank, writer
from tianjian.api.sheets.trial_file import MOST_BYTES, TrialFile, parse
from tianjian.api.sheets.xlsx_styles import MEDIA_TYPE as XLSX
from tianjian.api.store.database import Store
from tianjian.errors import Unavailable
from tianjian.standards import standard, standard_ids
from tianjian.standards.layout import MOST_MACHINES
from tianjian.text import Language, t

router = APIRouter(tags=["sheets"])

_MEDIA_TYPES = {"xlsx": XLSX, "csv": "text/csv", "json": "application/json"}
_BINARY = {"schema": {"type": "string", "format": "binary"}}
_UPLOAD = {
    "requestBody": {
        "required": True,
        "description": "A .xlsx, .xls, .et, .ods, .csv or .json trial, as it is",
        "content": {"application/octet-stream": _BINARY | {"example": "path,value\nsetup/machines,2\n"}},
    }
}
_JUDGING_BUDGET_S = 3

Lang = Annotated[Language, Query(description="The language of headings and labels")]
Upload = Annotated[bytes, body_up_to(MOST_BYTES)]
Name = Annotated[str, Query(max_length=255, description="The file's name", examples=["record.xlsx"])]
Trial = Annotated[str | None, Query(max_length=60, description="Left out: a new trial")]
Standard = Annotated[
    str | None,
    Query(max_length=60, description="For a file that does not name its own", examples=standard_ids()[:1]),
]


def _gives(extension: str, *statuses: int) -> dict[int | str, dict[str, Any]]:
    shape = {"model": TrialJson} if extension == "json" else {"content": {_MEDIA_TYPES[extension]: _BINARY}}
    return {200: {"description": f"A .{extension} file", **shape}, **refusals(*statuses)}


def _attachment(name: str) -> dict[str, str]:
    plain = name.encode("ascii", "ignore").decode().replace("-.", ".").lstrip("-")
    return {"Content-Disposition": f"attachment; filename=\"{plain}\"; filename*=UTF-8''{quote(name)}"}


def _file(name: str, content: bytes) -> Response:
    return Response(content, media_type=_MEDIA_TYPES[name.rpartition(".")[2]], headers=_attachment(name))


@router.get("/api/v1/standards/{standard_id}/record.xlsx", response_class=Response, responses=_gives("xlsx"))
def blank_workbook(
    standard_id: Annotated[str, Path(examples=standard_ids()[:1])],
    _who: Tester,
    machines: Annotated[int, Query(ge=1, le=MOST_MACHINES)] = 2,
    lang: Lang = "zh",
    items: Annotated[
        str, Query(max_length=2000, description="Only these items: their ids, with commas")
    ] = "",
    inspection: Annotated[
        str, Query(max_length=60, description="With `items`, `commissioned` if left out")
    ] = "",
) -> Response:
    """A record workbook to fill in or to print."""
    layout = standard(standard_id).layout
    name = file_name(layout.id, layout.title[lang], t("空白记录表", "blank")[lang], extension="xlsx")
    return _file(name, writer.write(layout, blank.preset(layout, items, inspection), lang, machines))


def _add_export(kind: Kind, name: str, description: str) -> None:
    def trial_export(trial_id: str, _who: Lead, store: TheStore, lang: Lang = "zh") -> Response:
        return _file(*export(store, trial_id, kind, lang))

    router.add_api_route(
        f"/api/v1/trials/{{trial_id}}/{kind}",
        trial_export,
        name=name,
        description=description,
        response_class=Response,
        responses=_gives(kind.partition(".")[2], 404),
    )


_add_export("record.xlsx", "record_workbook", "The record workbook, filled in. It imports back.")
_add_export("results.xlsx", "results_workbook", "The verdict, every requirement and every metric.")
_add_export("readings.csv", "readings_csv", "One reading a row. It imports back.")
_add_export("trial.json", "trial_file", "The trial file, as `tianjian evaluate` takes it.")


def _chunks(file: IO[bytes]) -> Iterator[bytes]:
    with file:
        file.seek(0)
        while chunk := file.read(2**16):
            yield chunk


@router.get("/api/v1/exports/summary.xlsx", response_class=Response, responses=_gives("xlsx"))
def summary_workbook(_who: Lead, store: TheStore, wanted: inbox.TheFilter, lang: Lang = "zh") -> Response:
    """One row for each trial that the inbox would list under the same filter."""
    with suppress(Unavailable):
        summary.judge_waiting(store, _JUDGING_BUDGET_S)
    # Written out first, so that a slow download holds no transaction open.
    with ExitStack() as unfinished, store.read() as conn:
        file = unfinished.enter_context(tempfile.TemporaryFile())
        summary.write(conn, wanted, lang, file)
        unfinished.pop_all()
    headers = _attachment(f"tianjian-{t('试验汇总', 'summary')[lang]}.xlsx")
    return StreamingResponse(_chunks(file), media_type=XLSX, headers=headers)


def _read(store: Store, body: bytes, name: str, trial: str | None, standard: str | None) -> TrialFile:
    return parse(body, clip(name, 120), importing.standard_of(store, trial) or standard)


@router.post("/api/v1/imports/sheet/preview", responses=refusals(404), openapi_extra=_UPLOAD)
def preview_import(
    _who: Lead,
    body: Upload,
    store: TheStore,
    name: Name = "file",
    trial: Trial = None,
    standard: Standard = None,
) -> SheetImport:
    """What importing the file would add, what differs and what cannot be read. Writes nothing."""
    file = _read(store, body, name, trial, standard)
    with store.read() as conn:
        return importing.preview(conn, file, trial)


@router.post("/api/v1/imports/sheet", responses=refusals(404, 409), openapi_extra=_UPLOAD)
def import_sheet(
    who: Lead,
    body: Upload,
    store: TheStore,
    name: Name = "file",
    trial: Trial = None,
    standard: Standard = None,
    expect: Annotated[str | None, Query(max_length=64, description="The preview's `digest`")] = None,
    recorder: Annotated[
        str | None, Query(max_length=200, description="Who took the readings: a login, or a name")
    ] = None,
) -> SheetImport:
    """Adds the file's readings as ops. A value that differs becomes a conflict. A repeat adds nothing."""
    file = _read(store, body, name, trial, standard)
    with store.write() as conn:
        return importing.apply(conn, file, trial, name=name, by=who.name, expect=expect, recorder=recorder)
