"""The raw record: every reading, who took it and when, and every correction."""

import re
from collections import Counter

import pytest
from PIL import ImageOps

from tests.api.reports.cases import MADE, case_of, case_of_log, example, logged
from tests.api.reports.pages import Pdf
from tianjian.api.reports.pdf.content import Run
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.record import raw_record
from tianjian.api.reports.record.entries import Scribe, sort_out
from tianjian.standards import cells, standard, standard_ids

FILM = "m1/film/1/um"


def printed(*ops, standard_id="jbt6281"):
    return Pdf(raw_record(case_of_log(ops, standard_id)))


@pytest.mark.parametrize("standard_id", standard_ids())
def test_every_reading_is_printed_once_as_entered_with_its_time(standard_id):
    layout, readings = standard(standard_id).layout, example(standard_id)
    numbers = [path for path in readings if cells.locate(layout, path).field.kind == "number"]
    # Each number is made unique, but for those of the set-up, which shape the tables.
    unique = {path: f"7.{n:03}0" for n, path in enumerate(numbers) if not path.startswith("setup/")}
    pdf = printed(
        *(logged(path, text) for path, text in (readings | unique).items()), standard_id=standard_id
    )
    assert Counter(re.findall(r"(7\.\d{3}0)09:30", pdf.text)) == Counter(unique.values())
    assert pdf.text.count("09:30") == len(readings)
    assert not pdf.lacks(layout.code, f"记录人 试验员甲（{len(readings)} 条）", "计算过程", "以下空白")
    assert all(f"第{n}页共{len(pdf.pages)}页" in text for n, text in enumerate(pdf.pages, start=1))
    assert all(pdf.fonts().values())
    assert not pdf.has("[U+")


def test_stations_run_across_the_page_as_along_the_pass():
    ops = [
        logged(f"m1/depth/{lane}/{station}/{ridge}/cm", f"{lane}{station}.{ridge}")
        for ridge in (2, 1)
        for station in (3, 1, 2)
        for lane in (2, 1)
        if (lane, station, ridge) != (2, 2, 1)
    ]
    text = printed(*ops, standard_id="jbt8401-2").text.replace("09:30", " ").replace("耕深（cm）", "|")
    assert re.search(r"\|11.1 12.1 13.1 \d+\|11.2 12.2 13.2 \d+\|21.1 /23.1 \d+\|21.2 22.2 23.2 ", text)


def test_a_correction_keeps_the_old_value_with_who_and_why():
    first = logged(FILM, "460")
    second = logged(FILM, "46.0", [first], "小数点按错", "tester2", "2026-05-06T02:45:00Z")
    assert not printed(first, second).lacks(
        "460 46.0 *1 [2] 10:45",
        "记录人：[1] 试验员甲、[2] 试验员乙",
        "服务器收到：2026-05-07 08:05",
        "460（试验员甲 2026-05-06 09:30）→ 46.0（试验员乙 2026-05-06 10:45，原因：小数点按错）",
    )
    case = case_of_log([first, second])
    runs = Scribe(case, sort_out(case), [FILM]).cell(FILM, "", str).content
    assert [run.words for run in runs if run.style == "struck"] == ["460"]


def test_a_struck_value_has_a_line_through_it():
    def longest_line(style):
        doc = Document("zh")
        doc.paragraph([Run("1 1 1 1 1 1 1 1", style)], 20)
        [page] = Pdf(doc.pdf(title="", lab="", number="", watermark=None, made=MADE)).pictures([1], 144)
        ink = ImageOps.invert(page.convert("L")).point(lambda level: level > 60).tobytes()
        return max(map(len, ink.split(b"\0")))

    assert longest_line("plain") < 30 < 200 < longest_line("struck")


def test_conflicts_settlements_clearings_and_strays_are_all_on_record():
    ours, theirs = logged(FILM, "46"), logged(FILM, "64", author="tester2")
    rivals = [logged("m1/film/2/um", "51"), logged("m1/film/2/um", "15", author="tester2")]
    settled = logged("m1/film/2/um", "51", rivals, "核对纸质记录", "lead1", source="settle")
    slip = logged("m1/film/3/um", "99")
    pdf = printed(
        ours,
        theirs,
        *rivals,
        settled,
        slip,
        logged("m1/film/3/um", None, [slip]),
        logged("m1/noise/background_db", "5o.1", imported_by="lead1"),
        logged("m1/no/such/place", "3.14"),
        logged("m7/film/1/um", "77"),
        logged("site/note/place/a1", "午后有阵风"),
    )
    assert not pdf.lacks(
        "46 ≠ 64",
        "有冲突，尚未裁定",
        "裁定冲突，原因：核对纸质记录",
        "99（清除）",
        "未注明原因",
        "5o.1",
        "导入人：lead1",
        "m1/no/such/place 3.14",
        "7 号样机",
        "备注 午后有阵风",
    )


def test_a_wrong_clock_is_printed_as_it_was():
    times = ("2027-05-06T01:30:00Z", "0001-01-01T00:00:00+14:00", "9999-12-31T23:59:00-12:00")
    pdf = printed(*(logged(f"m1/film/{n}/um", "46", at=at) for n, at in enumerate(times, start=1)))
    assert not pdf.lacks("2027-05-06 09:30", "0001-01-01 00:00", "9999-12-31 23:59")


def test_a_trial_file_has_no_authors_and_the_record_says_so():
    pdf = Pdf(raw_record(case_of({FILM: "46.50"})))
    assert not pdf.lacks("46.50", "文件中没有记录人和时间")
    assert not pdf.has("服务器收到")
