from importlib.metadata import version
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel
from sqlalchemy import select

from tianjian.api.accounts.auth import PUBLIC
from tianjian.api.context import TheSettings, TheStore

VERSION = version("tianjian")

router = APIRouter(tags=["server"])


class Health(BaseModel):
    status: Literal["ok"]
    version: str
    demo: bool


@router.get("/healthz", openapi_extra=PUBLIC)
def health(store: TheStore, settings: TheSettings) -> Health:
    """Answers 200 while the server can reach its store."""
    with store.read() as conn:
        conn.execute(select(1))
    return Health(status="ok", version=VERSION, demo=settings.demo)
