"""Commands that bring a file's readings into a store: `import` on the server, `push` from anywhere."""

import getpass
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tianjian.api.cli import trials
from tianjian.api.cli.options import DEFAULT_DATA, Data, Database, option, say
from tianjian.errors import Forbidden, Refusal
from tianjian.text import join, t

if TYPE_CHECKING:
    from tianjian.api.store.database import Store
    from tianjian.sync.import_summary import ImportSummary

commands = typer.Typer()


@commands.command("import")
def import_(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="数据文件或表格 / A device file or a sheet")],
    data: Data = DEFAULT_DATA,
    database: Database = None,
    by: Annotated[
        str | None, typer.Option("--as", metavar="NAME", help="导入人的登录名 / The lead who imports it")
    ] = None,
    trial: Annotated[
        str | None, typer.Option(metavar="ID", help="表格导入到这项试验 / The trial that a sheet goes into")
    ] = None,
    standard: trials.Standard = None,
    yes: Annotated[
        bool, typer.Option("--yes", "-y", help="导入表格前不询问 / Do not ask about a sheet")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="只检查，不写入 / Check, and write nothing")
    ] = False,
    recorder: Annotated[
        str | None,
        typer.Option(metavar="NAME", help="表格的记录人：登录名或姓名 / Who took a sheet's readings"),
    ] = None,
) -> None:
    """导入手机的数据文件，或工作簿、.csv、.json / Merge a device file, a sheet or a trial file into the store

    \b
    tianjian import phone.sqlite --as lead1
    tianjian import record.xlsx --as lead1 --recorder tester1 --trial ID
    """
    from tianjian.api.rescue.importing import import_device_file
    from tianjian.api.store.database import STORE_FILE, open_store
    from tianjian.sync.device_file import check_device_file, is_device_file

    if from_device := is_device_file(file):
        if trial or standard or recorder:
            raise Refusal(
                "not_for_device_files",
                t(
                    "数据文件自己写明了试验、标准和记录人，不能再给 --trial、--standard 或 --recorder。",
                    "A device file names its own trials, standards and recorders: "
                    "leave --trial, --standard and --recorder out.",
                ),
            )
        check_device_file(file)
        if dry_run:
            say(t("文件完好。未写入任何内容。", "The file is sound. Nothing was written."))
            return
    if not database and not (data / STORE_FILE).exists():
        where = data.absolute()
        say(t(f"注意：{where} 中还没有数据库，将新建一个。", f"Note: {where} has no store, so one is made."))
    with closing(open_store(data, database)) as store:
        if from_device:
            _report(import_device_file(store, file, _importer(store, by)))
        else:
            trials.import_sheet(store, file, _importer(store, by), trial, yes, dry_run, standard, recorder)


@commands.command()
def push(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="手机保存的数据文件 / A device file")],
    server: Annotated[str, option("server", "URL", "服务器地址 / The server's address")],
    token: Annotated[str, option("token", "TOKEN", "负责人的令牌 / A lead's token, from `tianjian token`")],
    ca: Annotated[
        Path | None, option("ca", "FILE", "服务器的 tianjian-ca.crt / The server's tianjian-ca.crt")
    ] = None,
) -> None:
    """把数据文件发送到服务器 / Send a device file to a server

    \b
    tianjian push phone.sqlite --server https://192.168.1.20:8000 --ca tianjian-ca.crt --token TOKEN
    """
    from tianjian.sync import client

    _report(client.push(file, server, token.strip(), ca))


def _importer(store: "Store", name: str | None) -> str:
    from tianjian.api.accounts.roles import reaches
    from tianjian.api.accounts.users import get_user

    if name is None:
        # No login name holds a slash, so this cannot be taken for an account.
        try:
            return f"cli/{getpass.getuser()}"
        except (KeyError, OSError):  # A container's user may have no name.
            return "cli/"
    with store.read() as conn:
        user = get_user(conn, name)
    if user.disabled or not reaches(user.role, "lead"):
        raise Forbidden(
            "role", t(f"{user.name} 不是在用的负责人账号。", f"{user.name} is not an active lead.")
        )
    return user.name


def _report(summary: "ImportSummary") -> None:
    for trial in summary.trials:
        parts = [
            t(
                f"新增 {trial.added} 条记录、{trial.photos} 张照片，已有 {trial.repeated} 条",
                f"{trial.added} new ops, {trial.photos} new photos, {trial.repeated} ops already here",
            )
        ]
        if trial.conflicts:
            parts.append(t(f"{trial.conflicts} 处冲突待处理", f"conflicts to settle: {trial.conflicts}"))
        if trial.held and trial.added:
            parts.append(
                t("试验已结束，新记录暂存待处理", "the trial is closed, so they are held for the lead")
            )
        name, done = f"{trial.id} {trial.title}".strip(), join(parts)
        say(t(f"{name}：{done['zh']}", f"{name}: {done['en']}"))
    if strangers := ", ".join(summary.strangers):
        say(t(f"这些记录人在本服务器没有账号：{strangers}", f"Authors with no account here: {strangers}"))
    count, by = len(summary.trials), summary.imported_by
    say(t(f"共 {count} 项试验，导入人：{by}", f"Trials in the file: {count}. Imported by {by}."))
    if summary.rejected:
        left = summary.rejected
        heading = t(f"有 {left} 项未能导入，请保留该文件：", f"Left out: {left}. Keep the file.")
        causes = (
            t(f"{each.trial} {each.what}：{each.text['zh']}", f"{each.trial} {each.what}: {each.text['en']}")
            for each in summary.rejections
        )
        raise Refusal("partly_imported", join([heading, *causes], "\n  ", "\n  "))
