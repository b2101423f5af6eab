"""Reports of trials that are not the textbook one: chosen items, faults, waivers and unfinished work."""

import re

import pytest

from tests.api.reports.cases import TEA, case_of, case_of_log, example, logged
from tests.api.reports.pages import Pdf
from tianjian.api.lab.profile import Profile
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.report import inspection_report
from tianjian.api.reports.subject import Signature
from tianjian.standards import evaluate
from tianjian.standards.evaluation import Options, acceptable

TILLER = "jbt10266"
#: The example's noise is about 92.5 dB(A), and the standard allows 95.
COMMISSIONED = example() | {
    "setup/inspection": "commissioned",
    "setup/item/A2": "yes",
    "setup/item/B4": "yes",
}
OF_THE_LOT = ["整批", "该批", "综合判定"]
PATH = re.compile(r"(setup|site|life|m\d)/[a-z]")


def accepting(readings, standard_id, *codes):
    """What a case takes for a lead to have accepted the problems with these codes."""
    found = acceptable(evaluate(standard_id, readings)).values()
    reasons = {each["id"]: "经核实" for each in found if each["code"] in codes}
    signed = dict.fromkeys(reasons, Signature("审核人甲", "2026-06-01T02:00:00Z"))
    return {"options": Options(deviations=reasons), "accepted": signed, "reasons": reasons}


def printed(readings, standard_id=TEA, *accepted, **more):
    case = case_of(readings, standard_id, **accepting(readings, standard_id, *accepted), **more)
    return Pdf(inspection_report(case))


def test_a_commissioned_report_speaks_of_its_items_its_terms_and_its_sample():
    commission = {
        "setup/drawn": "送样",
        "setup/limit/noise_high": "90",
        "setup/terms/source": "合同第 3 条",
        "setup/commission/number": "WT-18",
        "setup/commission/address": "示例路 8 号",
        "setup/commission/contact": "0000-000",
        "setup/commission/received_on": "2026-04-22",
        "setup/commission/received_state": "完好",
        "setup/commission/remarks": "样机检后取回。",
        "setup/subcontract/a/item": "噪声",
        "setup/subcontract/a/by": "示例声学所",
        "m1/sample_no": "YP-1",
        "m2/sample_no": "YP-2",
    }
    pdf = printed(COMMISSIONED | commission)
    assert not pdf.lacks(
        "单位地址 示例路 8 号 委托单编号 WT-18 联系方式 0000-000",
        "样品编号 YP-1、YP-2 样品来源 送样 收样日期 2026-04-22 样品状态 完好 检验日期 2026-05-06 检验地点",
        "检验项目 芽叶完整率、噪声",
        "不合格项目：B4 噪声（1 号样机、2 号样机）",
        "≤ 90 dB(A)（约定）",
        "出处：合同第 3 条",
        "分包项目：噪声，由示例声学所检验",
        "样机检后取回",
        "背景噪声",
    )
    assert "编制审核批准" in pdf.pages[2]
    others = [*OF_THE_LOT, "Ac", "抽样日期", "漏采", "漆膜", "空运转时间", "可靠性"]
    assert pdf.lacks(*others) == others


def test_results_alone_have_no_finding_and_no_limit():
    loud = {path: "99.0" for path in COMMISSIONED if re.fullmatch(r"m1/noise/\w+/\d/db", path)}
    pdf = printed(COMMISSIONED | loud | {"setup/terms/findings": "no"})
    assert not pdf.lacks("只报告检验结果，不作判定", "噪声 99.0 dB(A)")
    unsaid = [*OF_THE_LOT, "合格", "单项判定", "≤", "≥"]
    assert pdf.lacks(*unsaid) == unsaid


def test_a_retest_cites_the_first_report_and_counts_against_the_ac_agreed():
    terms = {"setup/terms/rule": "agreed", "setup/terms/ac_B": "1", "setup/terms/source": "抽查细则"}
    pdf = printed(COMMISSIONED | terms | {"setup/inspection": "retest", "setup/retest_of": "农检/7号"})
    assert "复检：原报告农检/7号" in pdf.pages[0]
    assert not pdf.lacks("不代替该报告", "A 2 0 0 0 1 合格 B 2 0 0 1 2 合格 所检项目 合格", "抽查细则")
    assert pdf.lacks(*OF_THE_LOT, "作废") == [*OF_THE_LOT, "作废"]


def test_an_unfinished_inspection_gives_no_verdict_and_names_what_was_not_tested():
    readings = {path: text for path, text in example().items() if not path.startswith("life/")}
    pdf = printed(readings, TEA, "unfinished")
    assert not pdf.lacks("未作判定的项目：B10", "不作总体判定", "B11 有效度 5.2.5 ≥ 97 % / 未检")
    assert pdf.lacks("综合判定：", "待定", "接收数") == ["综合判定：", "待定", "接收数"]
    assert not PATH.search(pdf.text)


def test_faults_waivers_and_deviations_stand_beside_a_verdict_that_passes():
    fault = {"date": "2026-05-25", "unit": "1", "severity": "fatal", "what": "刀轴断裂伤人"}
    waiver = {"what": "B18", "mark": "not_applicable", "reason": "电控操纵"}
    readings = example(TILLER) | {f"life/fault/x/{key}": text for key, text in fault.items()}
    readings |= {f"m1/waiver/B18/{key}": text for key, text in waiver.items()} | {"m1/no/such": "1"}
    wind = next(path for path in readings if path.startswith("m1/") and "wind" in path)
    lab = Profile(uncertainties={TILLER: {"noise": {"value": "0.8"}}})
    pdf = printed(readings | {wind: "6.5"}, TILLER, "waiver", "condition", lab=lab)
    for beside in (
        "不合格要求：平均故障间隔时间",
        "不适用的要求：B18操纵力（1号样机）",
        "致命故障1次（刀轴断裂伤人）",
    ):
        assert beside in pdf.pages[2]
    assert "综合判定：合格" in pdf.pages[2]
    assert not pdf.lacks(
        "2026-05-25 1 致命故障 刀轴断裂伤人",
        "不适用 电控操纵 审核人甲",
        "83.7 dB(A)△1 U=0.8 dB(A), k=2 83.6 dB(A) U=0.8 dB(A), k=2",
        "简单接受",
    )
    assert not PATH.search(pdf.text)


def test_the_raw_record_says_who_vouched_for_an_odd_value():
    by_tester, by_lead = "m1/noise/background_db", "m2/noise/background_db"
    readings = COMMISSIONED | {by_tester: "15", f"{by_tester}/sure": "15", by_lead: "12"}
    ops = [logged(path, text) for path, text in readings.items()]
    pdf = Pdf(raw_record(case_of_log(ops, **accepting(readings, TEA, "doubt"))))
    assert not pdf.lacks(
        "确认无误（背景噪声） 15", "试验员在现场确认无误 试验员甲 2026-05-06", "经核实 审核人甲 2026-06-01"
    )


@pytest.mark.parametrize(
    ("origin", "credit"),
    [
        ({"author": "lead1", "imported_by": "lead1", "source": "sheet"}, "记录人：未注明"),
        ({"author": "临时工甲", "imported_by": "lead1", "source": "sheet"}, "记录人：临时工甲"),
        ({"imported_by": "tester2", "source": "exchange"}, "签名已核对），带回人：试验员乙"),
        ({"source": "relay:tester2"}, "未能核实，据称为：试验员乙"),
        ({"reason": "仪器直读：SYN-9, 46 um"}, "46◎ 09:30"),
    ],
)
def test_the_raw_record_says_where_a_reading_came_from(origin, credit):
    pdf = Pdf(raw_record(case_of_log([logged("m1/film/1/um", "46", **origin)])))
    assert pdf.has(credit)
    assert not pdf.has("*1"), "it is no correction"
