"""The `tianjian` command. Commands import what they need when they run, so that each starts quickly."""

import gc
import io
import os
import sys
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from tianjian.api.cli import accounts, backup, report, rescue, serve, trials
from tianjian.api.cli.failures import explain
from tianjian.api.cli.options import word
from tianjian.errors import Refusal
from tianjian.text import Language

#: Starting up, and judging a trial, make tens of thousands of objects and hardly a cycle.
GC_THRESHOLD = 50_000


class _Commands(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        # A summary that is cut to fit one line loses its English half.
        for command in self.commands.values():
            command.short_help = (command.help or "").partition("\n")[0]
        super().format_commands(ctx, formatter)


app = typer.Typer(
    cls=_Commands,
    help="田检：农机试验的现场记录、判定与报告 / Field records, verdicts and reports for machinery tests",
    invoke_without_command=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for module in (serve, trials, report, accounts, rescue, backup):
    app.add_typer(module.commands)


def _speak(lang: Language | None) -> None:
    # Done as the option is parsed, so that even a mistake further along the line is told in this language.
    if lang:
        os.environ["TIANJIAN_LANG"] = lang


@app.callback()
def root(
    context: typer.Context,
    _lang: Annotated[
        Language | None,
        typer.Option("--lang", callback=_speak, help="消息的语言 / The language of messages (TIANJIAN_LANG)"),
    ] = None,
    version: Annotated[bool, typer.Option("--version", help="显示版本 / Print the version")] = False,
) -> None:
    if version:
        from importlib import metadata

        print(f"tianjian {metadata.version('tianjian')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        print(context.get_help())


def main() -> None:
    gc.set_threshold(GC_THRESHOLD)
    # Redirected output on Windows would otherwise be in a code page that lacks Chinese, or √ and ≤.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        sys.exit(app(prog_name="tianjian", standalone_mode=False))
    except (Refusal, OSError, typer.TyperException, typer.Abort) as failure:
        print(word(explain(failure)), file=sys.stderr)
        sys.exit(getattr(failure, "exit_code", 1))
