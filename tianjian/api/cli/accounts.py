"""`tianjian token`."""

from enum import StrEnum
from typing import Annotated

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database

commands = typer.Typer()


class RoleChoice(StrEnum):
    tester = "tester"
    lead = "lead"
    admin = "admin"


@commands.command()
def token(
    name: str,
    role: Annotated[RoleChoice, typer.Option()] = RoleChoice.tester,
    data: Data = DEFAULT_DATA,
    database: Database = None,
) -> None:
    """打印一个访问令牌 / Print a bearer token, making the user if needed"""
    from contextlib import closing

    from tianjian.api.accounts import tokens, users
    from tianjian.api.store.database import open_store

    with closing(open_store(data, database)) as store, store.write() as conn:
        user = users.find_user(conn, name) or users.create_user(conn, name, role.value)
        secret = tokens.issue_token(conn, user.name, role.value, tokens.new_device("cli"))
    print(secret)
