"""The report's first three pages: cover, notes, and the summary sheet with the conclusion."""

from collections.abc import Iterator

from tianjian.api.reports import frame
from tianjian.api.reports.case import BLANK, COLON, Case, phrase
from tianjian.api.reports.pdf import fitting
from tianjian.api.reports.pdf.content import Cell, Content, Row, Words, label, left
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.pictures import qr_code
from tianjian.api.reports.report.conclusion import conclusion, remarks
from tianjian.standards import cells
from tianjian.text import Text, join, t

TITLE = t("检验报告", "Inspection report")

_PRODUCT, _MODEL = t("产品名称", "Product"), t("型号规格", "Model")
_CLIENT, _MAKER = t("委托单位", "Client"), t("生产单位", "Maker")
_KIND, _NUMBERS = t("检验类别", "Kind of inspection"), t("样品编号", "Sample numbers")
#: What the summary sheet gives, so that later chapters need not.
SUMMARISED = {
    *(f"setup/{key}" for key in ("inspection", "machines", "product", "model", "maker", "client")),
    *(f"setup/{key}" for key in ("sampled_on", "sampled_at", "stock", "sampled_by", "drawn", "retest_of")),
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
_SIGNED = t(
    "本报告的 PDF 带有本机构的数字签名，文件一经改动，签名即失效。",
    "The PDF of this report bears the lab's digital signature, which any change breaks.",
)
_MOST_ITEMS_NAMED = 12
#: The summary sheet's columns, and the sizes and paddings to try until the signatures fit on its page.
_SHARES, _ROOM_MM, _SEAL_MM = (25, 30, 30, 25, 30, 30), 198, 17
_SETTINGS = ((10.5, 3.1), (10.5, 2.2), (9.5, 1.8), (9, 1.2))


def cover(doc: Document, case: Case) -> None:
    issue, lines = case.issue, []
    if issue is None:
        lines.append(
            t("草稿：未经批准，不得作为检验结论使用", "Draft: not approved, and not to be relied on")
        )
    elif old := issue.amends:
        lines.append(t(f"更改件：代替报告 {old.number}", f"Amendment: supersedes report {old.number}"))
    if first := fitting.clipped(case.retest_of, 32):
        lines.append(t(f"复检：原报告 {first}", f"Retest after report {first}"))
    named = (
        (_PRODUCT, "product"),
        (_MODEL, "model"),
        (_CLIENT, "client"),
        (_MAKER, "maker"),
        (_KIND, "inspection"),
    )
    doc.cover(
        TITLE,
        join(lines, "\n", "\n"),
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
    doc.numbered([*_NOTES, *[checking] * bool(case.issue), *[_SIGNED] * case.signed], 12)
    doc.to_foot()
    for name, value in (
        (t("检验机构", "Lab"), case.lab.name),
        (t("机构地址", "Address"), case.lab.address),
        (t("联系方式", "Contact"), case.lab.contact),
        (t("查验地址", "Verify at"), case.issue.address if case.issue else ""),
    ):
        if value:
            doc.paragraph(phrase(name, COLON, value), 11)


def _wide(name: Text, content: Content) -> Row:
    return [label(name), left(content, 5)]


def _pair(first: Text, one: Words, second: Text, other: Words) -> Row:
    return [label(first), Cell(one, 2), label(second), Cell(other, 2)]


def _origin(case: Case) -> Iterator[Row]:
    """Who asked for the test, and how the sample came. What a trial has no use for is left out."""

    def given(*facts: tuple[Text, str]) -> Iterator[Row]:
        (first, one), (second, other) = ((name, f"setup/{key}") for name, key in facts)
        if any(
            case.has(path) and case.shows(cell.table)
            for path in (one, other)
            if (cell := cells.locate(case.layout, path))
        ):
            yield _pair(first, case.value(one), second, case.value(other))

    yield _wide(_CLIENT, case.value("setup/client"))
    if case.has(path := "setup/commission/address"):
        yield _wide(t("单位地址", "Address"), case.value(path))
    yield from given(
        (t("委托单编号", "Commission"), "commission/number"), (t("联系方式", "Contact"), "commission/contact")
    )
    yield _wide(_MAKER, case.value("setup/maker"))
    yield _pair(
        _KIND, case.value("setup/inspection"), t("样机台数", "Sample size"), case.value("setup/machines")
    )
    yield _wide(t("出厂编号", "Serial numbers"), frame.serials(case))
    numbers = [f"{machine}/sample_no" for machine in frame.machines(case)]
    numbered = frame.listed(map(case.value, numbers if any(map(case.has, numbers)) else ()))
    if case.has("setup/drawn"):
        yield _pair(_NUMBERS, numbered, t("样品来源", "Sample"), case.value("setup/drawn"))
    elif any(map(case.has, numbers)):
        yield _wide(_NUMBERS, numbered)
    yield from given((t("抽样日期", "Sampled on"), "sampled_on"), (t("抽样地点", "Sampled at"), "sampled_at"))
    yield from given((t("抽样基数", "Stock"), "stock"), (t("抽样人", "Sampled by"), "sampled_by"))
    yield from given(
        (t("收样日期", "Received on"), "commission/received_on"),
        (t("样品状态", "State on receipt"), "commission/received_state"),
    )


def _scope(case: Case) -> Text:
    if case.choosing:
        chosen = {x["id"]: x["name"] for x in (*case.items("items"), *case.items("unclassified"))}
        if len(chosen) <= _MOST_ITEMS_NAMED:
            return frame.listed(chosen.values())
        count = len(chosen)
    else:
        count = len({item["id"] for item in case.evaluation["items"] if item["status"] != "not_applicable"})
    return t(f"共 {count} 项，见“检验结果”。", f'{count} in all. See "Results".')


def summary(doc: Document, case: Case) -> None:
    issued = case.local(case.approved.at)[:10] if case.issue and case.approved else BLANK
    seal = t(f"（检验机构盖章）\n签发日期：{issued}", f"(the lab's seal)\nDate of issue: {issued}")
    found, remarked = conclusion(case), remarks(case)
    doc.title(TITLE, case.lab.name)
    rows = [
        _pair(_PRODUCT, case.value("setup/product"), _MODEL, case.value("setup/model")),
        *_origin(case),
        _pair(
            t("检验日期", "Tested on"),
            frame.trial_dates(case),
            t("检验地点", "Tested at"),
            case.value("site/place"),
        ),
        _wide(t("检验依据", "Standard"), frame.basis(case)),
        _wide(t("检验项目", "Items"), _scope(case)),
        [label(t("检验结论", "Conclusion"), rows=2), Cell(found, 5, left=True, role="opening")],
        [Cell(seal, 5, role="closing")],
        _wide(t("备注", "Remarks"), remarked),
    ]
    room = _ROOM_MM - _SEAL_MM * bool(case.seal)
    roomy = (setting for setting in _SETTINGS if doc.height(_SHARES, rows, *setting) < room)
    doc.table(_SHARES, [], rows, *next(roomy, _SETTINGS[-1]))
    frame.sign(doc, case, t("编制", "Prepared"), t("审核", "Reviewed"))
    doc.new_page()
