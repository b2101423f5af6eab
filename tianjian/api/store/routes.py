"""What an admin sees of the store: its size, the room left, and the age of its backups."""

import shutil
from dataclasses import replace
from datetime import UTC, datetime
from typing import Literal

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field

from tianjian.api.accounts.auth import Admin
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.lan import renewal
from tianjian.api.refusals import refusals
from tianjian.api.settings import Settings
from tianjian.api.store import daily, folders, intake, report_copies
from tianjian.api.store.database import Store
from tianjian.api.store.snapshot import size_of
from tianjian.errors import Refusal, WrongState
from tianjian.standards import failures
from tianjian.text import Text, t

router = APIRouter(tags=["store"])


class BackupFile(BaseModel):
    name: str = Field(examples=["daily-20260501T013000Z.sqlite"])
    at: datetime
    size_bytes: int = Field(examples=[4_194_304])


class SecondFolder(BaseModel):
    folder: str = Field(examples=["E:\\tianjian-backups"])
    plugged_in: bool
    backup_age_s: int | None = Field(description="Of the newest backup there. Null if none.")
    backup_overdue: bool
    reports_uncopied: int = Field(description="Issued reports that it lacks.")


class FolderChoice(BaseModel):
    folder: str = Field(
        max_length=500, description="A full path on the server's computer.", examples=["E:\\tianjian-backups"]
    )


class StoreStatus(BaseModel):
    model_config = ConfigDict(json_schema_serialization_defaults_required=True)

    database: Literal["sqlite", "postgresql"]
    size_bytes: int | None = Field(description="Null on PostgreSQL.", examples=[4_194_304])
    free_bytes: int | None = Field(description="Null on PostgreSQL.", examples=[80_000_000_000])
    keep_backups: int = Field(description="0 when the server makes no daily backup.", examples=[7])
    backup_folder: str = Field(examples=["D:\\tianjian\\backups"])
    backups: list[BackupFile] = Field(description="The newest first.")
    backup_age_s: int | None = Field(description="By the server's clock. Null if none.", examples=[5400])
    backup_overdue: bool = Field(description="Daily backups are on, and none is under a day old.")
    second: SecondFolder | None = Field(default=None, description="Null until an admin chooses one.")
    on_one_disk: bool = Field(default=True, description="No backup folder is off the data folder's disk.")
    other_disks: list[str] = Field(default=[], description="A folder on each, for the admin to choose.")
    reports_uncopied: int = Field(default=0, description="Issued reports that the first folder lacks.")
    authority_advice: Text | None = Field(
        default=None, description="Why and how to renew the lab's authority."
    )
    standard_failures: list[Text] = Field(default=[], description="Why installed standards did not load.")


def _age(store: Store, settings: Settings, now: datetime) -> tuple[int | None, bool]:
    """Of the newest backup in the settings' folder, and whether another is overdue."""
    last = daily.latest(settings, now) if store.file else None
    overdue = bool(store.file and settings.keep_backups) and (last is None or now - last.at > daily.DAY)
    return int((now - last.at).total_seconds()) if last else None, overdue


def _second(store: Store, settings: Settings, now: datetime) -> SecondFolder | None:
    if not (part := folders.second(store, settings)):
        return None
    there = folders.plugged_in(part)
    age, overdue = _age(store, replace(settings, backup_dir=part), now) if there else (None, False)
    return SecondFolder(
        folder=str(part.parent),
        plugged_in=there,
        backup_age_s=age,
        backup_overdue=overdue,
        reports_uncopied=report_copies.uncopied(store, part) if there else 0,
    )


def _status(store: Store, settings: Settings) -> StoreStatus:
    now = datetime.now(UTC)
    backups = daily.backups(settings) if store.file else []
    age, overdue = _age(store, settings, now)
    keep = settings.keep_backups if store.file else 0
    return StoreStatus(
        database="sqlite" if store.file else "postgresql",
        size_bytes=size_of(store.file) if store.file else None,
        free_bytes=shutil.disk_usage(store.file.parent).free if store.file else None,
        keep_backups=keep,
        backup_folder=str(daily.folder_of(settings).absolute()),
        backups=[BackupFile(name=file.name, at=at, size_bytes=size_of(file)) for at, file in backups],
        backup_age_s=age,
        backup_overdue=overdue,
        second=_second(store, settings, now),
        authority_advice=renewal.advice(settings.data),
        standard_failures=[failure.message for failure in failures()],
        on_one_disk=folders.all_on_one_disk(settings),
        other_disks=[] if settings.demo else [str(disk) for disk in folders.disks(settings.data)],
        reports_uncopied=0 if settings.demo else report_copies.uncopied(store, daily.folder_of(settings)),
    )


@router.get("/api/v1/store")
def store_status(_admin: Admin, store: TheStore, settings: TheSettings) -> StoreStatus:
    """The store's size and its daily backups."""
    return _status(store, settings)


@router.post("/api/v1/store/backups", responses=refusals(409))
def back_up_now(_admin: Admin, store: TheStore, settings: TheSettings) -> StoreStatus:
    """Makes today's backup afresh, in each of the server's backup folders. Refused on PostgreSQL."""
    daily.back_up(store, settings, datetime.now(UTC))
    _fill_second(store, settings)
    return _status(store, settings)


def _fill_second(store: Store, settings: Settings) -> None:
    intake.catch_up(store, settings)
    report_copies.copy_out(store, settings)
    if store.file and (there := folders.as_second(store, settings)):
        daily.back_up(store, there, datetime.now(UTC))


@router.put("/api/v1/store/second-folder", responses=refusals(409))
def choose_second_folder(
    choice: FolderChoice, _admin: Admin, store: TheStore, settings: TheSettings
) -> StoreStatus:
    """From now on backups and copies of issued reports go there too. The first are made at once."""
    if settings.demo:  # Its admin's password is public.
        raise WrongState("demo", t("演示不能选择备份目录。", "The demo takes no backup folder."))
    before = folders.noted(settings.data).second
    folders.note_second(settings.data, folders.usable(settings.data, choice.folder))
    try:
        _fill_second(store, settings)
    except Refusal:
        folders.note_second(settings.data, before)
        raise
    return _status(store, settings)


@router.delete("/api/v1/store/second-folder")
def give_up_second_folder(_admin: Admin, store: TheStore, settings: TheSettings) -> StoreStatus:
    """Nothing more goes there. What is there stays."""
    folders.note_second(settings.data, None)
    return _status(store, settings)
