"""原始记录, the raw record: every op, in its layout. It follows ISO/IEC 17025, 7.5."""

from collections import Counter

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, Case, phrase
from tianjian.api.reports.pdf.content import Row, label, left
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.typeset import Press, typeset
from tianjian.api.reports.record import decisions
from tianjian.api.reports.record.entries import Entries, recorder, sort_out
from tianjian.api.reports.record.sheets import sheet, strays
from tianjian.api.reports.report import grounds
from tianjian.standards import cells
from tianjian.text import Language, Text, join, t

TITLE = t("原始记录", "Raw record")


def _head(doc: Document, case: Case) -> None:
    doc.title(t("检验原始记录", "Raw record"), case.lab.name)
    counts = Counter(doc.say(recorder(case, op)) for op in case.ops)
    facts = [
        (t("产品名称", "Product"), case.value("setup/product")),
        (t("型号规格", "Model"), case.value("setup/model")),
        (t("生产单位", "Maker"), case.value("setup/maker")),
        (t("出厂编号", "Serial numbers"), frame.serials(case)),
        (t("检验日期", "Tested on"), frame.trial_dates(case)),
        (t("检验地点", "Tested at"), case.value("site/place")),
        (t("检验类别", "Kind of inspection"), case.value("setup/inspection")),
        (t("委托单位", "Client"), case.value("setup/client")),
    ]
    people = (t(f"{x}（{n} 条）", f"{x} ({n})") for x, n in counts.items())
    wide = [
        (t("检验依据", "Standard"), frame.basis(case)),
        (t("记录人", "Recorded by"), frame.listed(people)),
        (t("试验标识", "Trial id"), phrase(case.trial_id or BLANK)),
    ]
    doc.table(
        (25, 60, 25, 60), [], [*frame.paired(facts), *([label(name), left(value, 3)] for name, value in wide)]
    )
    zone = case.lab.time_zone
    key = t(
        f"每个数据后面的小字是记录时间，取自记录设备的时钟（{zone}）；一张表有几位记录人时，前面是记录人的序号。"
        "更正前的数据划线保留在新数据旁，更正人和原因列在表下。",
        f"The small print after a value is its time, by the recording device's clock ({zone}), after its "
        "author's number if a table has several. A corrected value stays beside the new one, struck through; "
        "who changed it and why is under the table.",
    )
    no_history = t(
        "本记录由试验文件生成，文件中没有记录人和时间。",
        "Made from a trial file, which has no authors or times.",
    )
    doc.paragraph(key if case.trial_id else no_history, 8.5)


def _sections(doc: Document, case: Case, entries: Entries) -> None:
    # A machine beyond the present count may still have readings, and they are part of the record.
    recorded = {scope for scope, table in entries.sheets if table.scope == "machine"}
    machines = sorted({*frame.machines(case), *recorded}, key=cells.natural)
    for section in case.layout.sections:
        for scope in machines if section.scope == "machine" else [section.scope]:
            expected = section.scope != "machine" or scope in frame.machines(case)
            begun = {table.id for where, table in entries.sheets if where in (scope, table.scope)}
            tables = [
                table
                for table in section.tables
                if (scope, table) in entries.sheets
                or (
                    expected
                    and not table.optional
                    and case.applies(table.when)
                    and begun.isdisjoint(table.instead)
                )
            ]
            if tables:
                names = (
                    (cells.scope_name(scope), section.title)
                    if section.scope == "machine"
                    else (section.title,)
                )
                doc.chapter(join(names, " · ", " · "))
            for table in tables:
                with doc.together():
                    sheet(doc, case, entries, scope, table)


def _calculations(doc: Document, case: Case) -> None:
    rows: list[Row] = []
    for key, metric in case.evaluation["metrics"].items():
        # A single reading that is its own result needs no working.
        worked = len(metric["steps"]) > 1 or any(
            {"=", "→"} & set(step["formula"]) for step in metric["steps"]
        )
        if worked and metric["display"]:
            name: Text = join((cells.scope_name(key.partition("/")[0]), metric["name"]), "\n", "\n")
            steps = (phrase(step["label"], t("：", ": "), step["formula"]) for step in metric["steps"])
            rows.append(
                [name, left(join(steps, "\n", "\n")), f"{metric['display']} {metric['unit']}".strip()]
            )
    if rows:
        doc.chapter(t("计算过程", "Calculations"))
        head = [t("项目", "Quantity"), t("计算", "Working"), t("结果", "Result")]
        doc.table((32, 114, 24), [head], rows, 8, 1.2)


def raw_record(case: Case, language: Language = "zh", press: Press = typeset) -> bytes:
    doc, entries = Document(language, press, case.seal), sort_out(case)
    _head(doc, case)
    _sections(doc, case, entries)
    strays(doc, case, entries)
    _calculations(doc, case)
    decisions.confirmations(doc, case)
    grounds.assumptions(doc, case)
    decisions.notices(doc, case)
    with doc.together():
        frame.sign(doc, case, t("提交", "Submitted"), t("校核", "Checked"))
        doc.stamp()
    return frame.finish(doc, case, TITLE)
