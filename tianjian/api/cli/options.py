"""Options and output that all commands share."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from tianjian.text import Language, Text

DEFAULT_DATA = Path("tianjian-data")


def language() -> Language:
    return "en" if os.environ.get("TIANJIAN_LANG", "").lower().startswith("en") else "zh"


def word(text: Text) -> str:
    return text[language()]


def say(text: Text) -> None:
    print(word(text), flush=True)


def option(name: str, metavar: str | None, help: str, **limits: Any) -> Any:
    """A setting: `--backup-dir` is also the environment variable TIANJIAN_BACKUP_DIR."""
    envvar = f"TIANJIAN_{name.upper().replace('-', '_')}"
    return typer.Option(f"--{name}", envvar=envvar, metavar=metavar, help=help, **limits)


Data = Annotated[Path, option("data", "DIR", "数据目录 / The store's folder")]
Database = Annotated[
    str | None, option("database", "URL", "PostgreSQL 地址 / A PostgreSQL URL, in place of SQLite")
]
