"""Options and output that all commands share."""

import os
from pathlib import Path
from typing import Annotated

import typer

from tianjian.text import Language, Text

DEFAULT_DATA = Path("tianjian-data")


def language() -> Language:
    return "en" if os.environ.get("TIANJIAN_LANG", "").lower().startswith("en") else "zh"


def word(text: Text) -> str:
    return text[language()]


Data = Annotated[
    Path,
    typer.Option("--data", envvar="TIANJIAN_DATA", metavar="DIR", help="数据目录 / The store's folder"),
]
Database = Annotated[
    str | None,
    typer.Option(
        "--database",
        envvar="TIANJIAN_DATABASE",
        metavar="URL",
        help="PostgreSQL 地址 / A PostgreSQL URL, in place of SQLite",
    ),
]
