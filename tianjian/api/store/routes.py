"""What an admin sees of the store: its size, the room left, and the age of its backups."""

import shutil
from datetime import UTC, datetime
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, Field

from tianjian.api.accounts.auth import Admin
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.refusals import refusals
from tianjian.api.settings import Settings
from tianjian.api.store import daily
from tianjian.api.store.database import Store
from tianjian.api.store.snapshot import size_of

router = APIRouter(tags=["store"])


class BackupFile(BaseModel):
    name: str = Field(examples=["daily-20260501T013000Z.sqlite"])
    at: datetime
    size_bytes: int = Field(examples=[4_194_304])


class StoreStatus(BaseModel):
    database: Literal["sqlite", "postgresql"]
    size_bytes: int | None = Field(description="Null on PostgreSQL.", examples=[4_194_304])
    free_bytes: int | None = Field(description="Null on PostgreSQL.", examples=[80_000_000_000])
    keep_backups: int = Field(description="0 when the server makes no daily backup.", examples=[7])
    backup_folder: str = Field(examples=["D:\\tianjian\\backups"])
    backups: list[BackupFile] = Field(description="The newest first.")
    backup_age_s: int | None = Field(description="By the server's clock. Null if none.", examples=[5400])
    backup_overdue: bool = Field(description="Daily backups are on, and none is under a day old.")


def _status(store: Store, settings: Settings) -> StoreStatus:
    now = datetime.now(UTC)
    backups = daily.backups(settings) if store.file else []
    last = daily.latest(settings, now) if store.file else None
    keep = settings.keep_backups if store.file else 0
    return StoreStatus(
        database="sqlite" if store.file else "postgresql",
        size_bytes=size_of(store.file) if store.file else None,
        free_bytes=shutil.disk_usage(store.file.parent).free if store.file else None,
        keep_backups=keep,
        backup_folder=str(daily.folder_of(settings).absolute()),
        backups=[BackupFile(name=file.name, at=at, size_bytes=size_of(file)) for at, file in backups],
        backup_age_s=int((now - last.at).total_seconds()) if last else None,
        backup_overdue=bool(keep) and (last is None or now - last.at > daily.DAY),
    )


@router.get("/api/v1/store")
def store_status(_admin: Admin, store: TheStore, settings: TheSettings) -> StoreStatus:
    """The store's size and its daily backups."""
    return _status(store, settings)


@router.post("/api/v1/store/backups", responses=refusals(409))
def back_up_now(_admin: Admin, store: TheStore, settings: TheSettings) -> StoreStatus:
    """Makes today's backup afresh, in the server's backup folder. Refused on PostgreSQL."""
    daily.back_up(store, settings, datetime.now(UTC))
    return _status(store, settings)
