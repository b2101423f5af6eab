"""Commands on trial files and spreadsheets."""

import json
import shutil
import sys
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal, TypeVar

import typer

from tianjian.api.cli.options import DEFAULT_DATA, Data, Database, language, say, word
from tianjian.errors import Unreadable
from tianjian.text import Text, t

if TYPE_CHECKING:
    from tianjian.api.sheets.trial_file import Format, TrialFile
    from tianjian.api.store.database import Store

commands = typer.Typer()

File = Annotated[
    Path, typer.Argument(metavar="FILE", help="试验文件 / A trial: .json, .csv, .xlsx, .xls, .et or .ods")
]
Standard = Annotated[
    str | None,
    typer.Option(
        "--standard", metavar="ID", help="文件未写明时所用的标准 / The standard, if the file does not say"
    ),
]
StandardId = Annotated[str, typer.Argument(metavar="STANDARD", help="标准的代号 / A standard's id")]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="OUT", help="写入文件，不输出到屏幕 / Write to a file, and print nothing"
    ),
]
Extension = TypeVar("Extension", bound=str)


def _format(target: Path, *formats: Extension) -> Extension:
    for format in formats:
        if target.suffix.lower() == f".{format}":
            return format
    endings = " / ".join(f".{format}" for format in formats)
    raise Unreadable(
        "unknown_format",
        t(f"{target}：文件名应以 {endings} 结尾。", f"{target}: the name must end in {endings}."),
    )


def _columns() -> int:
    return shutil.get_terminal_size((120, 0)).columns


def _warn(text: Text) -> None:
    print(word(text), file=sys.stderr)


def read_aloud(file: Path, standard: str | None = None) -> "TrialFile":
    """Reads a trial file, and names on standard error each place in it that has a flaw."""
    from tianjian.api.sheets.trial_file import read_trial

    trial = read_trial(file, standard)
    for flaw in trial.flaws:
        print(f"{file.name}: {word(flaw.message)}", file=sys.stderr)
    return trial


@commands.command()
def example(standard: StandardId, output: Output = None) -> None:
    """输出一份完整、合格的合成试验 / Print a complete, passing, synthetic trial.

    \b
    tianjian example STANDARD -o trial.json
    tianjian example STANDARD -o record.xlsx
    """
    from tianjian import standards
    from tianjian.api.sheets.naming import layout_named
    from tianjian.api.sheets.trial_file import render

    id = layout_named(standard).id
    format: Format = _format(output, "json", "csv", "xlsx") if output else "json"
    content = render(format, id, standards.standard(id).example(), language())
    if output:
        output.write_bytes(content)
    else:
        print(content.decode(), end="")


@commands.command()
def evaluate(
    file: File,
    as_json: Annotated[bool, typer.Option("--json", help="输出 JSON / Print the evaluation as JSON")] = False,
    trace: Annotated[
        str | None,
        typer.Option(metavar="ITEM", help="某一项目的计算过程 / Print how one item was judged: A2 or m1/A2"),
    ] = None,
    standard: Standard = None,
    output: Output = None,
) -> None:
    """判定一个试验文件，无需服务器 / Judge a trial file, with no server. Exits 0 whatever the verdict.

    \b
    tianjian evaluate trial.json
    tianjian evaluate trial.xlsx --json -o evaluation.json
    tianjian evaluate trial.csv --trace m1/A2
    """
    from tianjian import standards
    from tianjian.api.sheets import printout

    if output and output.exists() and output.samefile(file):
        raise Unreadable(
            "same_file", t(f"{output}：不能覆盖试验文件。", f"{output}: this would overwrite the trial.")
        )
    trial = read_aloud(file, standard)
    evaluation = standards.evaluate(trial.standard, trial.readings)
    if as_json:
        text = json.dumps(evaluation, ensure_ascii=False, indent=1)
    elif trace:
        text = "\n".join(printout.trace(evaluation, trace, language()))
    else:
        text = "\n".join(printout.overview(evaluation, language(), _columns()))
    if output:
        # Without the mark, Windows takes a text file for one in its own code page. JSON allows none.
        output.write_text(f"{text}\n", encoding="utf-8" if as_json else "utf-8-sig")
    else:
        print(text)


@commands.command()
def blank(
    standard: StandardId,
    target: Annotated[Path, typer.Argument(metavar="OUT.xlsx", help="写出的工作簿 / The workbook to write")],
    machines: Annotated[int, typer.Option(min=1, max=20, help="样机台数 / How many machines")] = 2,
    items: Annotated[str, typer.Option(metavar="IDS", help="只含这些项目 / Only these items: A2,B4")] = "",
    inspection: Annotated[
        str, typer.Option(metavar="KIND", help="检验类别 / The kind of inspection, such as retest")
    ] = "",
) -> None:
    """生成空白记录表，可填写或打印 / Write a blank record workbook, to fill in or to print.

    \b
    tianjian blank STANDARD record.xlsx --machines 1
    tianjian blank STANDARD record.xlsx --items A2,B4
    """
    from tianjian.api.sheets.naming import layout_named
    from tianjian.api.sheets.record import writer
    from tianjian.api.sheets.record.blank import preset

    _format(target, "xlsx")
    layout = layout_named(standard)
    target.write_bytes(writer.write(layout, preset(layout, items, inspection), language(), machines))


@commands.command()
def convert(
    source: Annotated[Path, typer.Argument(metavar="IN", help="读取的文件 / The file to read")],
    target: Annotated[Path, typer.Argument(metavar="OUT", help="写出的文件 / The file to write")],
    standard: Standard = None,
) -> None:
    """把试验文件转为 .json、.csv 或 .xlsx / Convert a trial to .json, .csv or .xlsx.

    \b
    tianjian convert trial.json trial.xlsx
    tianjian convert typed.csv trial.json --standard STANDARD
    """
    from tianjian.api.sheets.trial_file import render

    format: Format = _format(target, "json", "csv", "xlsx")
    trial = read_aloud(source, standard)
    target.write_bytes(render(format, trial.standard, trial.readings, language()))


def _day(name: str, help: str) -> Any:
    return typer.Option(name, formats=["%Y-%m-%d"], metavar="YYYY-MM-DD", help=help)


@commands.command()
def export(
    target: Annotated[Path, typer.Argument(metavar="OUT", help="写出的文件 / The file to write")],
    data: Data = DEFAULT_DATA,
    database: Database = None,
    trial: Annotated[
        str | None, typer.Option(metavar="ID", help="只导出这一项试验 / One trial alone")
    ] = None,
    results: Annotated[
        bool, typer.Option("--results", help="结果表而非记录表 / With --trial: results, not the record")
    ] = False,
    standard: Annotated[
        str | None, typer.Option(metavar="ID", help="按标准筛选 / Only this standard")
    ] = None,
    state: Annotated[
        Literal["recording", "submitted", "returned", "reviewed", "approved", "cancelled"] | None,
        typer.Option(help="按状态筛选 / Only this state"),
    ] = None,
    verdict: Annotated[
        Literal["pass", "fail", "undetermined"] | None, typer.Option(help="按结论筛选 / Only this verdict")
    ] = None,
    since: Annotated[datetime | None, _day("--since", "最早的试验日期 / The first test date")] = None,
    until: Annotated[datetime | None, _day("--until", "最晚的试验日期 / The last test date")] = None,
    search: Annotated[str, typer.Option(metavar="WORDS", help="型号、单位等 / A model, a maker…")] = "",
) -> None:
    """导出分析用数据库、汇总表或一项试验 / Export tables for analysis, a summary, or one trial.

    \b
    tianjian export all.sqlite
    tianjian export summary.xlsx --since 2026-01-01 --verdict fail
    tianjian export record.xlsx --trial ID
    tianjian export results.xlsx --trial ID --results
    """
    from tianjian.api.review.inbox import Filter
    from tianjian.api.sheets import exporting
    from tianjian.api.sheets.naming import layout_named
    from tianjian.api.store.database import open_store

    if results and trial is None:
        raise Unreadable("no_trial", t("--results 须与 --trial 同用。", "--results needs --trial."))
    formats = ["sqlite", "db", "xlsx"] if trial is None else ["xlsx"] if results else ["xlsx", "csv", "json"]
    format = _format(target, *formats)
    with closing(open_store(data, database, create=False)) as store:
        if trial is None:
            days = (since.date() if since else None, until.date() if until else None)
            wanted = Filter(state, standard and layout_named(standard).id, verdict, *days, search)
            count = exporting.export_many(store, wanted, target, language(), _warn)
        else:
            kind = "results.xlsx" if results else exporting.READINGS[format]
            target.write_bytes(exporting.export(store, trial, kind, language())[1])
            count = 1
    say(t(f"已把 {count} 项试验导出到 {target}", f"Trials written to {target}: {count}"))


def import_sheet(
    store: "Store",
    file: Path,
    by: str,
    trial: str | None,
    yes: bool,
    dry_run: bool,
    standard: str | None = None,
    recorder: str | None = None,
) -> None:
    """What `tianjian import` does with a trial file or a spreadsheet."""
    from tianjian.api.sheets import import_printout, importing
    from tianjian.api.sheets.trial_file import open_trial

    found = open_trial(file, importing.standard_of(store, trial) or standard)
    with store.read() as conn:
        plan = importing.preview(conn, found, trial)
    print("\n".join(import_printout.lines(plan, language(), _columns())))
    if dry_run or not (plan.added or plan.differing):
        say(t("未写入任何内容。", "Nothing was written."))
        return
    if not yes and recorder is None and sys.stdin.isatty():
        question = t(
            "记录人是谁？（登录名或姓名，不详则回车）",
            "Who took the readings? (A login or a name; Enter if unknown)",
        )
        recorder = typer.prompt(word(question), default="", show_default=False)
    if not yes:
        typer.confirm(
            word(t("导入吗？（--yes 可跳过此问）", "Import? (--yes skips this question)")), abort=True
        )
    with store.write() as conn:
        done = importing.apply(
            conn, found, trial, name=file.name, by=by, expect=plan.digest, recorder=recorder
        )
    count = len(done.added) + len(done.differing)
    say(t(f"已导入 {count} 个读数。", f"Readings imported: {count}."))
