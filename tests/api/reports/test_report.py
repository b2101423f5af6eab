"""What the inspection report says. Limits, Ac and Re are copied from the standards."""

from dataclasses import replace
from functools import cache

import pytest

from tests.api.reports.cases import TEA, case_of, example
from tests.api.reports.pages import Pdf, squeezed
from tianjian.api.lab.methods import Confirmation
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.standards import cells, standard, standard_ids
from tianjian.standards.evaluation import Options

#: A standard's name, result rows, class rows (judged, failed, undetermined, Ac, Re) and plots.
STATED = {
    "jbt6281": (
        "JB/T 6281《采茶机》（JB/T 6281—2007 的修订草案）",
        "A2 芽叶完整率 5.2.1.1 ≥ 78 %",
        "B4 噪声 5.2.2 ≤ 95 dB(A)",
        "A 6 0 0 0 1 合格 B 20 0 0 1 2 合格 C 18 0 0 2 3 合格",
        "各测段的漏采量（2 号样机）",
    ),
    "jbt10266": (
        "JB/T 10266—2013《微型耕耘机》",
        "A9 定置环境噪声 4.3 ≤ 86.0 dB(A)",
        "B34 碎土率 4.3 ≥ 50 %",
        "A 20 0 0 0 1 合格 B 52 0 0 5 6 合格",
        *(f"牵引特性：{curve}" for curve in ("行驶速度", "牵引功率", "滑转率", "燃油消耗量", "牵引比油耗")),
    ),
    "jbt14649": (
        "JB/T 14649《甘蔗中耕施肥机》（报批稿）",
        "B3 除草率 4.2.1 ≥ 85.0 %",
        "B14 配套动力 4.5 / / / 不适用 不适用",
        "A 2 0 0 0 1 合格 B 28 0 0 2 3 合格 C 22 0 0 3 4 合格",
        "各排肥口的排肥量",
        "各小段的肥料质量",
    ),
    "jbt8401-2": (
        "JB/T 8401.2《旋耕深松灭茬起垄机》（JB/T 8401.2—2007 的修订草案）",
        "A5 深松深度 4.3 ≥ 25 cm",
        "A 9 0 0 0 1 合格 B 15 0 0 2 3 合格 C 18 0 0 3 4 合格",
        "垄高与合格范围",
    ),
}
TERMS = ["检验", "样机", "合格", "符合", "草稿", "试验"]
each_standard = pytest.mark.parametrize("standard_id", standard_ids())


def printed(readings, standard_id=TEA, language="zh", **more):
    return Pdf(inspection_report(case_of(readings, standard_id, **more), language))


@cache
def passing(standard_id):
    case = case_of(example(standard_id), standard_id)
    return case, Pdf(inspection_report(case))


@each_standard
def test_a_report_has_every_part(standard_id):
    case, pdf = passing(standard_id)
    given = case.readings
    last_day = max(day for path, day in given.items() if path.startswith("life/") and path.endswith("/date"))
    assert not pdf.lacks(
        *STATED[standard_id],
        f"委托单位 {given['setup/client']}",
        f"生产单位 {given['setup/maker']}",
        f"型号规格 {given['setup/model']}",
        f"出厂编号 {given['m1/serial']}、{given['m2/serial']}",
        "抽样日期 2026-04-20 抽样地点 生产企业",
        f"检验日期 2026-05-06 至 {last_day} 检验地点 {given['site/place']}",
        "试验条件",
        "天气 晴",
        "未记录所用仪器",
        "未分类的要求",
        "接收数 Ac 拒收数 Re",
        "综合判定：合格。",
        "判定规则：按",
        f"判定程序版本：{standard_id}@",
        "没有经认可的偏离",
        "全数值比较法",
        "编制 审核 批准",
        "检验结果仅对所检样品负责",
    )
    assert "以下空白" in pdf.pages[-1]
    assert pdf.has("检验依据是标准草案") == (standard_id != "jbt10266")


@each_standard
def test_every_requirement_and_result_is_printed(standard_id):
    case, pdf = passing(standard_id)
    items = [*case.evaluation["items"], *case.evaluation["unclassified"]]
    assert not pdf.lacks(*(item["id"] + item["name"]["zh"] for item in case.evaluation["items"]))
    rows = {}
    for item in items:
        for place, finding in enumerate(item["trace"]):
            said = finding["limit" if finding["metric"] else "name"]["zh"]
            rows.setdefault((item["id"], place), [said]).append(finding["result"]["zh"])
    assert len(rows) > 30
    assert not pdf.lacks(*("".join(row) for row in rows.values()))


@each_standard
def test_each_page_of_a_draft_is_a4_counted_and_watermarked(standard_id):
    _, pdf = passing(standard_id)
    for number, text in enumerate(pdf.pages, start=1):
        assert f"第{number}页共{len(pdf.pages)}页" in text
        assert "报告编号：草稿，未编号" in text
        assert "草稿未经批准" in text
    assert {(round(page.mediabox.width), round(page.mediabox.height)) for page in pdf.reader.pages} == {
        (595, 842)
    }
    assert pdf.fonts() and all(pdf.fonts().values()), "every font is embedded"
    assert not pdf.has("[U+"), "no glyph is lacking"
    assert not pdf.has("扫码查验")


def test_a_failed_item_is_named_in_the_conclusion_with_its_machine():
    samples = {path: "100.0" for path in example() if path.startswith("m2/sample/") and "total" in path}
    samples |= {path.replace("total", "intact"): "77.5" for path in samples}
    pdf = printed(example(**samples, **{"m1/safety/5.1.2": "fail", "m1/safety/5.1.2/note": "皮带轮无护罩"}))
    assert not pdf.lacks(
        "A 类不合格 2 项次（Ac=0）",
        "不合格项目：A1 安全要求（1 号样机）、A2 芽叶完整率（2 号样机）。综合判定：不合格。",
        "不符合（皮带轮无护罩） 符合",
        "77.5 % 合格 不合格",
        "A 6 2 0 0 1 不合格",
    )


def test_an_undetermined_report_draws_no_conclusion_and_says_why():
    readings = example(**{"m1/noise/left/2/db": None, "setup/stock": None})
    pdf = printed(readings, conflicts=["m1/noise/left/2/db"])
    assert not pdf.lacks(
        "待定项目：B4 噪声（1 号样机）。",
        "基本信息或抽样尚有问题",
        "尚不能作出结论",
        "记录有冲突，尚未裁定 B4",
    )
    assert not pdf.has("综合判定：合格")


def test_the_client_reads_the_methods_and_the_raw_record_their_alternatives():
    # The limit is 35 μm: the least of these fails, and their mean passes.
    readings = example(**{"m1/film/1/um": "30", "m1/film/2/um": "45", "m1/film/3/um": "45"})
    case = case_of(readings, options=Options(frozenset({"film"})))
    pdf = Pdf(inspection_report(case))
    assert "漆膜厚度的取值：所用方法影响判定，且尚未经确认" in pdf.pages[2]
    assert not pdf.lacks("≥ 35 μm 40 μm", "取各部位的平均值")
    assert pdf.lacks("取各部位的最小值", "另一种解释") == ["取各部位的最小值", "另一种解释"]

    signed = Confirmation(
        wording="取各部位的平均值", by="lead1", by_name="审核人甲", at="2026-05-01T02:00:00Z"
    )
    case = replace(case, methods={"film": signed})
    pdf = Pdf(inspection_report(case))
    assert "尚未经确认" not in pdf.pages[2]
    assert not pdf.lacks("漆膜厚度[1]", "[1] 漆膜厚度的取值 取各部位的平均值 下列方法尚未经")
    assert Pdf(raw_record(case)).has("取各部位的最小值（会改变判定） 审核人甲 2026-05-01")


@pytest.mark.parametrize("count", [1, 5])
def test_each_machine_has_its_column(count):
    first = {path: text for path, text in example().items() if not path.startswith("m2/")}
    readings = first | {"setup/machines": str(count)}
    for n in range(1, count + 1):
        readings |= {f"m{n}{path[2:]}": text for path, text in first.items() if path.startswith("m1/")}
        readings |= {f"m{n}/film/{place}/um": str(60 + n) for place in (1, 2, 3)}
    pdf = printed(readings)
    rows = ["61 μm 合格"] if count == 1 else ["61 μm 62 μm 63 μm 合格", "64 μm 65 μm 合格"]
    assert not pdf.lacks(*(f"≥ 35 μm {row}" for row in rows))
    assert pdf.text.count("B11有效度") == 1, "an item of the lot is printed once"


@pytest.mark.parametrize(
    ("standard_id", "text"), list(zip(standard_ids(), ["0", "九", None, "0"], strict=False))
)
def test_an_empty_or_senseless_trial_still_prints(standard_id, text):
    readings = dict.fromkeys(example(standard_id), text) if text else {}
    first_pages = Pdf(inspection_report(case_of(readings, standard_id))).reader.pages[:4]
    assert "尚不能作出结论" in squeezed("".join(page.extract_text() for page in first_pages))


def test_a_draft_can_be_printed_in_english():
    layout = standard(TEA).layout
    typed = [path for path in example() if cells.locate(layout, path).field.kind == "text"]
    pdf = printed(example(**dict.fromkeys(typed, "typed")), language="en")
    assert not pdf.lacks("Inspection report", "Verdict: pass.", "DRAFT, not approved", "Page 1 of")
    assert pdf.lacks(*TERMS) == TERMS
    assert not pdf.pages_with_ink_in_the_margins()
