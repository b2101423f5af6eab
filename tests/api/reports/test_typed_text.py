"""Whatever people type is printed as plain text, in full, and inside the page."""

from datetime import date

import pytest

from tests.api.reports.cases import TEA, case_of_log, example, logged
from tests.api.reports.pages import Pdf, squeezed
from tianjian.api.lab.calibration import Use
from tianjian.api.lab.instruments import Instrument
from tianjian.api.lab.profile import Profile
from tianjian.api.reports.case import Amendment, Issue
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.api.review.dossier import Signature
from tianjian.standards import cells, standard
from tianjian.sync import limits

MARKUP = '#panic("x") *b* _i_ $x^2$ <l> @r `c` \\ ] // = h <script>&amp; {0} %s #read("/data.json")'
LAYOUT = standard(TEA).layout
TYPED = [path for path in example() if cells.locate(LAYOUT, path).field.kind == "text"]


def everywhere(text):
    """A case with `text` in every place that takes any, cut to what the place accepts."""
    line, day = text[:200], date(2026, 5, 6)
    readings = {path: value for path, value in example().items() if path.startswith("setup/")}
    readings |= dict.fromkeys([*TYPED, "m1/safety/5.1.2/note", "site/note/place/a"], text)
    ops = [logged(path, value) for path, value in (readings | {"m1/safety/5.1.2": "fail"}).items()]
    slip = logged("m1/film/4/um", text)
    ops += [slip, logged("m1/film/4/um", "50", [slip], text[: limits.REASON_LENGTH])]
    members = dict.fromkeys(("name", "number", "model", "serial", "range", "accuracy"), line)
    instrument = Instrument(
        id="a", version=1, calibrations=[{"start": day, "end": day, "certificate": line}], **members
    )
    signed = Signature("tester1", "2026-06-01T02:00:00Z")
    return case_of_log(
        ops,
        lab=Profile(name=line, address=line, contact=line),
        people={"tester1": text[:100]},
        instruments=[Use("a", line, instrument, {("m1", cells.tables(LAYOUT)[-1]): [(day, day)]})],
        submitted=signed,
        reviewed=signed,
        approved=signed,
        issue=Issue(
            "W" * 20 + "-2026-0002",
            f"https://{'a' * 60}.example/verify/{'0' * 32}",
            Amendment("TJ-1", "2026-05-30", text, []),
        ),
    )


@pytest.mark.parametrize("document", [inspection_report, raw_record])
def test_markup_stays_text(document):
    pdf = Pdf(document(everywhere(MARKUP)))
    assert not pdf.lacks(f"生产单位 {MARKUP}", f"委托单位 {MARKUP}", f"原因：{MARKUP}")
    assert not any("/Annots" in page for page in pdf.reader.pages), "nothing has become a link"


@pytest.mark.parametrize("document", [inspection_report, raw_record])
@pytest.mark.parametrize(
    "unit", ["示例农业机械制造有限责任公司", "WWMM0123456789"], ids=["chinese", "one word"]
)
def test_very_long_names_fit_and_lose_nothing(document, unit):
    text = unit * 21 + "END"
    pdf = Pdf(document(everywhere(text)))
    assert pdf.has(f"生产单位 {text}")
    assert not pdf.pages_with_ink_in_the_margins()
    if document is inspection_report:
        assert "扫码查验" in pdf.pages[0]
        assert "注意事项" in pdf.pages[1], "the cover is still one page"


@pytest.mark.parametrize("document", [inspection_report, raw_record])
def test_the_longest_value_runs_on_over_pages(document):
    text = "\n".join(["甲"] * (limits.VALUE_LENGTH // 2))
    pdf = Pdf(document(case_of_log([logged("setup/client", text)], people={})))
    assert pdf.text.count("甲") >= limits.VALUE_LENGTH // 2
    assert not pdf.pages_with_ink_in_the_margins()


def test_rare_and_invisible_characters_neither_vanish_nor_mislead():
    pdf = Pdf(inspection_report(case_of_log([logged("setup/maker", "\U0010fffa田\u202eABC\x07厂 ± μ ℃ ²")])))
    assert squeezed("生产单位 [U+10FFFA]田ABC 厂 ± μ ℃ ²") in pdf.pages[2]
