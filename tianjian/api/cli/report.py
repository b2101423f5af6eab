"""The command that prints a trial file as a draft report."""

from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from tianjian.api.cli import trials
from tianjian.api.cli.options import language
from tianjian.errors import Unreadable
from tianjian.text import Language, t

commands = typer.Typer()


@commands.command()
def report(
    file: trials.File,
    output: Annotated[
        Path,
        typer.Option(
            "--output", "-o", metavar="OUT.pdf", help="写出的 PDF 或 .docx / The PDF or .docx to write"
        ),
    ],
    record: Annotated[
        bool, typer.Option("--record", help="改为输出原始记录 / Print the raw record instead")
    ] = False,
    lang: Annotated[Language | None, typer.Option(help="文件的语言 / The document's language")] = None,
    standard: trials.Standard = None,
) -> None:
    """把试验文件排成检验报告草稿，无需服务器 / Print a trial file as a draft report, with no server.

    \b
    tianjian report trial.json -o report.pdf
    tianjian report trial.xlsx -o record.pdf --record --lang en
    tianjian report trial.json -o report.docx
    """
    from tianjian import standards
    from tianjian.api.lab.calibration import uses
    from tianjian.api.reports.case import Case
    from tianjian.api.reports.pdf.typeset import Press, typeset
    from tianjian.api.reports.record import raw_record
    from tianjian.api.reports.report import inspection_report

    trial, suffix = trials.read_aloud(file, standard), output.suffix.lower()
    if output.is_file() and (
        output.samefile(file) or (suffix not in (".pdf", ".docx") and output.stat().st_size)
    ):
        raise Unreadable(
            "would_overwrite",
            t(
                f"{output}：这会覆盖一个不是 PDF 或 Word 文档的文件。",
                f"{output}: that would overwrite a file that is no PDF or Word document.",
            ),
        )
    layout = standards.standard(trial.standard).layout
    evaluation = standards.evaluate(trial.standard, trial.readings)
    case = Case(layout, trial.readings, evaluation, datetime.now(UTC), uses(None, layout, trial.readings))
    press: Press = typeset
    if suffix == ".docx":
        from tianjian.api.reports.word import word

        press = word
    output.write_bytes((raw_record if record else inspection_report)(case, lang or language(), press))
