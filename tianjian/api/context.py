"""What routes take from the running app."""

from collections.abc import Iterator
from typing import Annotated

from fastapi import Depends, Request

from tianjian.api.settings import Settings
from tianjian.api.store.database import Store
from tianjian.api.store.report_copies import copy_out


async def _store(request: Request) -> Store:
    store: Store = request.app.state.store
    return store


async def _settings(request: Request) -> Settings:
    settings: Settings = request.app.state.settings
    return settings


async def _base_url(request: Request) -> str:
    return ((await _settings(request)).public_url or str(request.base_url)).rstrip("/")


TheStore = Annotated[Store, Depends(_store)]
TheSettings = Annotated[Settings, Depends(_settings)]
#: The address for links and QR codes, without a trailing slash.
BaseUrl = Annotated[str, Depends(_base_url)]


def _copy_reports(trial_id: str, store: TheStore, settings: TheSettings) -> Iterator[None]:
    yield
    copy_out(store, settings, trial_id)


#: On a route that issues or withdraws a trial's report: the backup folders have it before the answer leaves.
CopiesReports = Depends(_copy_reports, scope="function")
