"""Commands that look after the store: backup, restore, verify, upgrade and move."""

from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database, option, say
from tianjian.text import Text, t

commands = typer.Typer()

BackupFile = Annotated[Path, typer.Argument(metavar="FILE", help="备份文件 / The backup")]


@commands.command()
def backup(file: BackupFile, data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """备份成一个文件，服务器不必停 / Copy the store to one file, even while it is served

    \b
    tianjian backup E:\\tianjian-2026-05-01.sqlite
    """
    from tianjian.api.store.claim import claim
    from tianjian.api.store.daily import use_pg_dump
    from tianjian.api.store.database import existing_file
    from tianjian.api.store.restore import check_replaceable
    from tianjian.api.store.snapshot import snapshot

    if database:
        raise use_pg_dump()
    source = existing_file(data)
    check_replaceable(file, source)
    with closing(claim(data)):
        snapshot(source, file)
    say(t(f"已备份到 {file}", f"Backed up to {file}"))


@commands.command()
def restore(
    file: BackupFile,
    data: Data = DEFAULT_DATA,
    database: Database = None,
    force: Annotated[
        bool, typer.Option("--force", help="校验不通过也恢复 / Restore it even if it does not verify")
    ] = False,
    backup_dir: Annotated[
        Path | None,
        option("backup-dir", "DIR", "也从这个备份目录找回报告 / Another backup folder to take reports from"),
    ] = None,
) -> None:
    """从备份恢复，原库另存 / Restore a backup into a stopped store, keeping the one it replaces

    \b
    tianjian restore E:\\tianjian-2026-05-01.sqlite
    """
    from tianjian.api.store.daily import use_pg_dump
    from tianjian.api.store.restore import restore

    if database:
        raise use_pg_dump()
    told: list[Text] = []
    others = [backup_dir] if backup_dir else []
    findings, kept = restore(file, data, despite_faults=force, backup_folders=others, tell=told.append)
    say(t(f"已恢复到 {data}", f"Restored into {data}"))
    say(findings.summary())
    if kept:
        say(t(f"原来的数据库保存在 {kept}", f"The store that was there is now {kept}"))
    say(
        t(
            "手机下次同步时会补上备份之后的读数。备份之后的审核、批准，以及对实验室设置、账号和设备的改动"
            "（包括停用）需要重做。",
            "Phones send later readings again when they next sync. Redo any later review, approval, or "
            "change to the lab's settings, accounts and devices, revocations too.",
        )
    )
    for text in told:
        say(text)


@commands.command()
def verify(
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help="改为校验这个备份 / A backup to check instead")
    ] = None,
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """校验记录有无被改动或删除 / Check that no op, audit step, photo or report was altered

    \b
    tianjian verify
    tianjian verify E:\\tianjian-2026-05-01.sqlite
    """
    from tianjian.api.store.database import open_store
    from tianjian.api.store.verify import verify

    if file:
        from tianjian.api.store.restore import verify_backup

        findings = verify_backup(file)
    else:
        with closing(open_store(data, database, create=False)) as store:
            findings = verify(store)
    if findings.faults:
        raise findings.refusal(t("请对照最近一次完好的备份。", "Compare with the last backup that verifies."))
    say(findings.summary())


@commands.command()
def upgrade(
    data: Data = DEFAULT_DATA,
    database: Database = None,
    backed_up: Annotated[
        bool, typer.Option("--backed-up", help="已用 pg_dump 等备份过 / You have backed it up yourself")
    ] = False,
) -> None:
    """把旧版本的数据库升级到本版本 / Bring an older store up to this version

    \b
    tianjian upgrade --database postgresql://tianjian@db/tianjian --backed-up
    """
    from tianjian.api.store.database import open_store
    from tianjian.api.store.schema import HEAD

    open_store(data, database, create=False, backed_up=backed_up).close()
    say(t(f"数据库已是最新结构（{HEAD}）。", f"The store is up to date (schema {HEAD})."))


@commands.command()
def move(
    database: Annotated[
        str, option("database", "URL", "空的 PostgreSQL 数据库 / An empty PostgreSQL database")
    ],
    data: Data = DEFAULT_DATA,
) -> None:
    """把 SQLite 数据库迁到 PostgreSQL / Copy a stopped SQLite store into PostgreSQL

    \b
    tianjian move --data tianjian-data --database postgresql://tianjian@db/tianjian
    """
    from tianjian.api.store.move import move

    findings = move(data, database)
    say(t("已复制到 PostgreSQL。", "Copied into PostgreSQL."))
    if findings.faults:
        raise findings.refusal(t("请先校验原来的数据库。", "Verify the SQLite store before you go on."))
    say(findings.summary())
    say(
        t(
            "今后请在原地址用同一个 --database 启动服务器，手机会接着同步。SQLite 文件未改动，也不再更新。",
            "From now on serve with this --database, at the same address, and phones carry on. "
            "The SQLite file is unchanged, and will not be kept up to date.",
        )
    )
