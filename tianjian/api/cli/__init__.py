"""The `tianjian` command. Commands import what they need when they run, so that each starts quickly."""

import sys

import typer

from tianjian.api.cli import accounts, backup, report, rescue, serve, trials
from tianjian.api.cli.options import word
from tianjian.errors import Refusal

app = typer.Typer(
    help="田检：农机试验的现场记录、判定与报告 / Field records, verdicts and reports for machinery tests",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for module in (serve, trials, report, accounts, rescue, backup):
    app.add_typer(module.commands)


def main() -> None:
    try:
        app(prog_name="tianjian")
    except Refusal as refusal:
        print(word(refusal.text), file=sys.stderr)
        sys.exit(1)
