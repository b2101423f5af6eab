"""What routes take from the running app."""

from typing import Annotated

from fastapi import Depends, Request

from tianjian.api.settings import Settings
from tianjian.api.store.database import Store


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
