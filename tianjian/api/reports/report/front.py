"""The report's first three pages: cover, notes, and the summary sheet with the conclusion."""

from collections.abc import Iterator, Sequence

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, COLON, Case, aside, phrase
from tianjian.api.reports.pdf.content import Cell, Content, Row, Run, Words, label, left
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.pictures import qr_code
from tianjian.api.reports.subject import TYPED
from tianjian.standards import cells
from tianjian.standards.evaluation import Item, Status
from tianjian.text import Text, join, t

TITLE = t("检验报告", "Inspection report")

_PRODUCT, _MODEL = t("产品名称", "Product"), t("型号规格", "Model")
_CLIENT, _MAKER = t("委托单位", "Client"), t("生产单位", "Maker")
_KIND = t("检验类别", "Kind of inspection")
#: What the summary sheet gives, so that later chapters need not.
SUMMARISED = {
    *(f"setup/{key}" for key in ("inspection", "machines", "product", "model", "maker", "client")),
    *(f"setup/{key}" for key in ("sampled_on", "sampled_at", "stock", "sampled_by")),
    *(f"site/{key}" for key in ("place", "date", "end_date")),
}

_NOTES = (
    t("本报告的检验结果仅对所检样品负责。", "The results apply only to the samples tested."),
    t(
        "报告无编制、审核、批准人，或带有“草稿”水印的，无效。",
        "A report is void if it lacks its author, reviewer or approver, or is watermarked as a draft.",
    ),
    t("报告涂改、增删或缺页无效。", "A report is void if it has been altered or lacks a page."),
    t(
        "未经本机构书面批准，不得部分复制本报告。",
        "This report may be reproduced only in full, unless the lab agrees in writing.",
    ),
    t(
        "委托单位、生产单位和产品的名称、型号等信息由客户提供，按原样记录。",
        "The names of the client, the maker and the product are recorded as the client supplied them.",
    ),
    t("对本报告如有异议，请以书面形式向本机构提出。", "Any objection should be sent to the lab in writing."),
    t("表中“/”表示无此项或未记录。", 'In a table, "/" means that nothing applies or nothing was recorded.'),
)
_VERDICTS = {
    "pass": t("综合判定：合格。", "Verdict: pass."),
    "fail": t("综合判定：不合格。", "Verdict: fail."),
    "undetermined": t(
        "综合判定：待定，尚不能作出结论。", "Verdict: undetermined. No conclusion can be drawn yet."
    ),
}
_MOST_NAMED = 8


def cover(doc: Document, case: Case) -> None:
    issue, remark = case.issue, phrase()
    if issue is None:
        remark = t("草稿：未经批准，不得作为检验结论使用", "Draft: not approved, and not to be relied on")
    elif issue.amends:
        remark = t(
            f"更改件：代替报告 {issue.amends.number}", f"Amendment: supersedes report {issue.amends.number}"
        )
    named = (
        (_PRODUCT, "product"),
        (_MODEL, "model"),
        (_CLIENT, "client"),
        (_MAKER, "maker"),
        (_KIND, "inspection"),
    )
    doc.cover(
        TITLE,
        remark,
        [(name, case.value(f"setup/{key}")) for name, key in named],
        lab=case.lab.name,
        address=case.lab.address,
        logo=case.logo,
        # An accreditation mark vouches for a report, which nobody has done for a draft.
        mark=case.mark if issue else None,
        code=(qr_code(issue.address), t("扫码查验本报告", "Scan to verify")) if issue else None,
    )


def notes(doc: Document, case: Case) -> None:
    doc.title(t("注意事项", "Notes"))
    checking = t(
        "扫描封面的二维码或打开查验地址，可查验本报告是否有效、是否为原件。",
        "The cover's code, or the address below, shows whether this report is current and a file genuine.",
    )
    doc.numbered([*_NOTES, checking] if case.issue else _NOTES, 12)
    doc.to_foot()
    for name, value in (
        (t("检验机构", "Lab"), case.lab.name),
        (t("机构地址", "Address"), case.lab.address),
        (t("联系方式", "Contact"), case.lab.contact),
        (t("查验地址", "Verify at"), case.issue.address if case.issue else ""),
    ):
        if value:
            doc.paragraph(phrase(name, COLON, value), 11)


def _named(items: Sequence[Item], status: Status, *, with_id: bool = True) -> Text | None:
    """The items that have a status, each once, with its machines."""
    found: dict[str, list[Item]] = {}
    for item in items:
        if item["status"] == status:
            found.setdefault(item["id"], []).append(item)
    names: list[Words] = []
    for id, same_item in found.items():
        where = [cells.scope_name(item["machine"]) for item in same_item if item["machine"]]
        machines = aside(frame.listed(where)) if where else ""
        names.append(phrase(f"{id} " if with_id else "", same_item[0]["name"], machines))
    if len(names) > _MOST_NAMED:
        more = t(f"等 {len(names)} 项", f" and {len(names) - _MOST_NAMED} more")
        return phrase(frame.listed(names[:_MOST_NAMED]), more)
    return frame.listed(names) if names else None


def _conclusion(case: Case) -> list[Run]:
    evaluation, basis, count = case.evaluation, frame.basis(case), len(frame.machines(case))
    tallies = [
        t(
            f"{letter} 类不合格 {tally['failed']} 项次（Ac={tally['ac']}）",
            f"class {letter}, {tally['failed']} failed (Ac={tally['ac']})",
        )
        for letter, tally in evaluation["classes"].items()
    ]
    lines = [
        phrase(
            t(
                f"依据 {basis['zh']}对 {count} 台样机进行检验：",
                f"Tested by {basis['en']}, sample size {count}: ",
            ),
            join(tallies, "，"),
            t("。", "."),
        )
    ]
    for title, names in (
        (t("不合格项目", "Failed items"), _named(evaluation["items"], "fail")),
        (t("待定项目", "Undetermined items"), _named(evaluation["items"], "undetermined")),
        (
            t("不计入判定的不合格要求", "Failed requirements outside the count"),
            _named(evaluation["unclassified"], "fail", with_id=False),
        ),
    ):
        if names:
            lines.append(phrase(title, COLON, names, t("。", ".")))
    if evaluation["problems"]:
        lines.append(
            t(
                "基本信息或抽样尚有问题，见“待定的原因”。",
                'The set-up or the sampling is in doubt. See "What is undetermined, and why".',
            )
        )
    return [Run(phrase(join(lines, "\n", "\n"), "\n\n")), Run(_VERDICTS[evaluation["verdict"]], "strong")]


def _remarks(case: Case) -> Iterator[Text]:
    evaluation = case.evaluation
    if case.issue and (old := case.issue.amends):
        day = old.withdrawn_on
        fate = t(f"已于 {day} 撤回", f"was withdrawn on {day}") if day else t("作废", "is void")
        yield t(
            f"本报告代替 {old.issued_on} 签发的报告 {old.number}，原报告{fate['zh']}。",
            f"This report supersedes report {old.number} of {old.issued_on}, which {fate['en']}.",
        )
    if case.layout.draft:
        yield t(
            "检验依据是标准草案，不是已发布的标准。", "The standard followed is a draft, not a published one."
        )
    if count := len(evaluation["deviations"]):
        yield t(
            f"有 {count} 项经认可的偏离，见“偏离”一章。", f'Accepted deviations: {count}. See "Deviations".'
        )
    for use in evaluation["assumptions"]:
        if use["alternative"]:
            yield phrase(
                use["title"], t("：本机构选用备选解释。", ": the lab has chosen the alternative reading.")
            )
        if use["decisive"]:
            yield phrase(
                use["title"],
                t("：按另一种解释，判定会有不同。", ": the other reading would change a finding."),
            )
    if unsure := _named(evaluation["unclassified"], "undetermined", with_id=False):
        yield phrase(t("未能判定的未分类要求", "Unclassified and undetermined"), COLON, unsure, t("。", "."))
    if count := len({op.path for op in case.ops if op.source == TYPED}):
        yield t(
            f"有 {count} 处冲突由负责人另填数值裁定，见原始记录。",
            f"Conflicts that a lead settled with a value of their own: {count}. See the raw record.",
        )
    if case.self_reviewed:
        yield t(
            "审核人或批准人参与了本次检验的记录；本机构的设置允许这样做。",
            "The reviewer or the approver took readings in this trial, which the lab's settings allow.",
        )
    yield t("检验结果仅对所检样品负责。", "The results apply only to the samples tested.")


def summary(doc: Document, case: Case) -> None:
    def value(key: str) -> Text:
        return case.value(f"setup/{key}")

    def wide(name: Text, content: Content) -> Row:
        return [label(name), left(content, 5)]

    def pair(first: Text, one: Words, second: Text, other: Words) -> Row:
        return [label(first), Cell(one, 2), label(second), Cell(other, 2)]

    applicable = {item["id"] for item in case.evaluation["items"] if item["status"] != "not_applicable"}
    issued = case.local(case.approved.at)[:10] if case.issue and case.approved else BLANK
    seal = t(f"（检验机构盖章）\n签发日期：{issued}", f"(the lab's seal)\nDate of issue: {issued}")
    remarks = list(_remarks(case))
    if len(remarks) > 1:
        remarks = [phrase(f"{number}. ", remark) for number, remark in enumerate(remarks, start=1)]
    doc.title(TITLE, case.lab.name)
    rows = [
        pair(_PRODUCT, value("product"), _MODEL, value("model")),
        wide(_CLIENT, value("client")),
        wide(_MAKER, value("maker")),
        pair(_KIND, value("inspection"), t("样机台数", "Sample size"), value("machines")),
        wide(t("出厂编号", "Serial numbers"), frame.serials(case)),
        pair(
            t("抽样日期", "Sampled on"), value("sampled_on"), t("抽样地点", "Sampled at"), value("sampled_at")
        ),
        pair(t("抽样基数", "Stock"), value("stock"), t("抽样人", "Sampled by"), value("sampled_by")),
        pair(
            t("检验日期", "Tested on"),
            frame.trial_dates(case),
            t("检验地点", "Tested at"),
            case.value("site/place"),
        ),
        wide(t("检验依据", "Standard"), frame.basis(case)),
        wide(
            t("检验项目", "Items"),
            t(f"共 {len(applicable)} 项，见“检验结果”。", f'{len(applicable)} in all. See "Results".'),
        ),
        [label(t("检验结论", "Conclusion"), rows=2), Cell(_conclusion(case), 5, left=True, role="opening")],
        [Cell(seal, 5, role="closing")],
        wide(t("备注", "Remarks"), join(remarks, "\n", "\n")),
    ]
    doc.table((25, 30, 30, 25, 30, 30), [], rows, 10.5, 3.1)
    frame.sign(doc, case, t("编制", "Prepared"), t("审核", "Reviewed"))
    doc.new_page()
