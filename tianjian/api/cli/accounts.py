"""`tianjian token`, `user` and `device`. Whoever can open the store needs no password."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database, say, word
from tianjian.text import t

if TYPE_CHECKING:
    from sqlalchemy import Connection

commands = typer.Typer()
user_commands = typer.Typer(help="管理账号 / Manage accounts", no_args_is_help=True)
device_commands = typer.Typer(help="登记和撤销设备 / Enrol and revoke devices", no_args_is_help=True)
commands.add_typer(user_commands, name="user")
commands.add_typer(device_commands, name="device")

Name = Annotated[str, typer.Argument(metavar="NAME", help="登录名 / The login name")]
RoleOption = Annotated[
    Literal["tester", "lead", "admin"] | None,
    typer.Option("--role", help="试验员、负责人或管理员 / The role"),
]
DisplayName = Annotated[
    str | None, typer.Option("--display-name", metavar="TEXT", help="报告上的姓名 / The name on reports")
]


@contextmanager
def _writing(data: Path, database: str | None, *, create: bool = False) -> Iterator["Connection"]:
    from tianjian.api.store.database import open_store

    with closing(open_store(data, database, create=create)) as store, store.write() as conn:
        yield conn


def _ask_password() -> str:
    """Never an argument, which other users of the computer and the shell's history would see."""
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    again = word(t("再输入一次", "Once more"))
    return str(typer.prompt(word(t("新密码", "New password")), hide_input=True, confirmation_prompt=again))


def _print_rows(rows: Iterable[Sequence[str]]) -> None:
    for row in rows:
        print("\t".join(row))


@commands.command()
def token(name: Name, role: RoleOption = None, data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """打印一个访问令牌，没有该账号则创建 / Print a bearer token, making the user if needed

    角色高于账号现有角色时，账号随之提升。 / A role above the account's own promotes the account.

    \b
    tianjian token tester1 --role tester
    tianjian token lead1 --role lead --data D:\\tianjian
    """
    from tianjian.api.accounts import tokens, users
    from tianjian.api.accounts.roles import ROLE_NAMES, reaches

    with _writing(data, database, create=True) as conn:
        user = users.enabled(users.find_user(conn, name) or users.create_user(conn, name, role or "tester"))
        role = role or user.role
        if not reaches(user.role, role):
            users.change_user(conn, user.name, role=role)
            promoted = t(
                f"{user.name} 的角色已改为{ROLE_NAMES[role]['zh']}", f"{user.name} now has the role {role}"
            )
            print(word(promoted), file=sys.stderr)
        secret = tokens.issue_token(conn, user.name, role, tokens.new_device("cli"))
    print(secret)


@user_commands.command("list")
def list_users(data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """列出账号 / List the accounts

    \b
    tianjian user list
    """
    from tianjian.api.accounts import users

    with _writing(data, database) as conn:
        everybody = users.list_users(conn)

    def state(user: users.User) -> str:
        if user.disabled:
            return word(t("已停用", "disabled"))
        return word(t("有密码", "has a password") if user.has_password else t("无密码", "no password"))

    _print_rows((user.name, user.role, user.display_name, state(user)) for user in everybody)


@user_commands.command("add")
def add_user(
    name: Name,
    role: RoleOption = None,
    display_name: DisplayName = None,
    password: Annotated[
        bool, typer.Option("--password", help="同时设置密码 / Ask for a password too")
    ] = False,
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """添加账号，默认为试验员 / Add an account, by default a tester's

    \b
    tianjian user add tester1 --display-name 试验员甲
    tianjian user add lead1 --role lead --password
    """
    from tianjian.api.accounts import users

    chosen = _ask_password() if password else None
    with _writing(data, database, create=True) as conn:
        user = users.create_user(conn, name, role or "tester", display_name, chosen)
    say(t(f"已添加 {user.name}", f"Added {user.name}"))


@user_commands.command("set")
def set_user(
    name: Name,
    role: RoleOption = None,
    display_name: DisplayName = None,
    disabled: Annotated[
        bool | None,
        typer.Option("--disable/--enable", help="停用或恢复 / Shut the person out, or let them back"),
    ] = None,
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """修改角色、姓名，或停用账号 / Change a role or a display name, or disable an account

    \b
    tianjian user set tester1 --role lead
    tianjian user set tester2 --disable
    """
    from tianjian.api.accounts import users

    with _writing(data, database) as conn:
        user = users.change_user(conn, name, display_name=display_name, role=role, disabled=disabled)
    say(t(f"已保存 {user.name}", f"Saved {user.name}"))


@user_commands.command("password")
def set_password(name: Name, data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """设置密码，从键盘或标准输入读取 / Set a password, from the keyboard or standard input

    \b
    tianjian user password admin1
    """
    from tianjian.api.accounts import credentials, users

    with _writing(data, database) as conn:
        name = users.get_user(conn, name).name
    password = _ask_password()
    with _writing(data, database) as conn:
        credentials.set_password(conn, name, password)
    say(t(f"已设置 {name} 的密码", f"Set the password of {name}"))


@device_commands.command("list")
def list_devices(data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """列出设备和命令行令牌：编号、最近使用、人员 / List devices and CLI tokens: id, last seen, people

    \b
    tianjian device list
    """
    from tianjian.api.accounts import devices

    with _writing(data, database) as conn:
        found = devices.list_devices(conn)
    _print_rows(
        (each.id, f"{each.seen_at.astimezone():%Y-%m-%d %H:%M}", ", ".join(each.people)) for each in found
    )


@device_commands.command("enrol")
def enrol_device(name: Name, data: Data = DEFAULT_DATA, database: Database = None) -> None:
    """打印一次性登记码，30 分钟内在手机上输入 / Print a one-time code, to type on a phone within 30 minutes

    \b
    tianjian device enrol tester1
    """
    from tianjian.api.accounts import codes, users

    with _writing(data, database) as conn:
        code = codes.issue_code(conn, "enrol", users.enabled(users.get_user(conn, name)).name)
    print(code)


@device_commands.command("revoke")
def revoke_device(
    device: Annotated[str, typer.Argument(metavar="DEVICE", help="设备编号 / An id from `device list`")],
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """撤销一台设备或一个命令行令牌 / Revoke a device or a CLI token

    \b
    tianjian device revoke Android-7K2MQ4
    """
    from tianjian.api.accounts import devices

    with _writing(data, database) as conn:
        devices.revoke_device(conn, device)
    say(t(f"已撤销 {device}", f"Revoked {device}"))
