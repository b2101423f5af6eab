"""Uploading a device file, from the browser or from `tianjian push`."""

import tempfile
from pathlib import Path
from typing import Annotated

from fastapi import APIRouter, Query, Request
from starlette.concurrency import run_in_threadpool

from tianjian.api.accounts.auth import Lead
from tianjian.api.bodies import allow_body
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.store.faults import full
from tianjian.sync.import_summary import ImportSummary
from tianjian.sync.ops import echo

router = APIRouter(tags=["device files"])

_BODY = {"content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}}}


@router.post("/api/v1/device-files", openapi_extra={"requestBody": _BODY | {"required": True}})
async def import_file(
    lead: Lead,
    request: Request,
    store: TheStore,
    settings: TheSettings,
    name: Annotated[str, Query(description="What messages call the file.")] = "device.sqlite",
) -> ImportSummary:
    """Merges the SQLite file that the app saved, up to 512 MB.

    Each op keeps the author that the file names, and is marked as imported by the caller.
    """
    # sqlite-utils is slow to import, and most runs of the server never need it.
    from tianjian.api.rescue.importing import import_device_file
    from tianjian.sync.device_file import MAX_BYTES

    allow_body(request, MAX_BYTES)
    try:
        # Beside the store, since the system's temporary folder may be held in memory.
        with tempfile.TemporaryDirectory(prefix="upload-", dir=settings.data) as folder:
            file = Path(folder) / "device.sqlite"
            with file.open("wb") as upload:
                async for chunk in request.stream():
                    await run_in_threadpool(upload.write, chunk)
            return await run_in_threadpool(import_device_file, store, file, lead.name, echo(name))
    except OSError as error:
        raise full() from error
