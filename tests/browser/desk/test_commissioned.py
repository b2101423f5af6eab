import io
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.field import FieldApp
from tianjian.standards import cells, standard

LAYOUT = standard("jbt6281").layout
#: Against a limit of 95 dB(A). The example's right side is quieter than either.
LOUD, QUIET = ({f"m1/noise/left/{n}/db": db for n in "123"} for db in ("96.0", "94.0"))


def still_asked(field, **given):
    """The example's readings for the cells that the phone's trial still asks for."""
    held, example = field.readings(), standard("jbt6281").example() | given
    known = example | held | given
    found = (
        cells.locate(LAYOUT, path) for path in example if path not in held and not path.startswith("m2/")
    )
    return {
        cell.path: example[cell.path]
        for cell in found
        if cell and cells.applies((*cell.table.when, *cell.field.when), known)
    }


def issued(desk):
    """The report's number, and its words."""
    desk.review_and_approve()
    with desk.page.expect_download() as download:
        desk.page.locator(".desk-signoff").get_by_role("button", name="检验报告").click()
    pages = PdfReader(io.BytesIO(download.value.path().read_bytes())).pages
    return desk.page.locator(".desk-signoff h2").inner_text(), "".join(
        "".join(page.extract_text().split()) for page in pages
    )


def test_two_items_are_recorded_offline_issued_and_the_failed_one_retested(browsers, demo, desk):
    phone = browsers.phone(demo, "tester2")
    field, page = FieldApp(phone.page), desk.page
    phone.wait_offline_ready()
    phone.context.set_offline(True)
    phone.page.reload()
    first = field.create("jbt6281", "4CS-100A", "commissioned", ["B4", "B7"])
    readings = still_asked(field, **{"setup/machines": "1", "setup/drawn": "no"}, **LOUD)
    assert len(readings) < 40
    field.record(readings)
    phone.context.set_offline(False)
    field.submit()

    desk.open(first).expect_verdict("fail")
    expect(page.locator("[data-item]")).to_contain_text(["不合格96.0 dB(A)", "合格"])
    expect(page.locator("[data-item]")).to_have_count(2)
    expect(page.locator("main")).not_to_contain_text(re.compile("整批|该批"))
    number, words = issued(desk)
    assert "委托检验" in words and "所检2个项目中，1项不符合要求：噪声" in words and "该批" not in words

    page.get_by_role("button", name="复检").click()
    expect(desk.dialog.get_by_role("checkbox", checked=True)).to_have_count(2)
    expect(desk.dialog.get_by_role("checkbox", name="B4 噪声")).to_be_checked()
    desk.confirm("更换消声器后复检")
    desk.expect_state("记录中")
    second = page.url.split("/desk/")[1].strip("/")

    field.sync()
    field.overview(second)
    field.record(still_asked(field, **QUIET))
    field.submit()
    desk.open(second).expect_verdict("pass")
    expect(page.locator("[data-item]")).to_have_count(1)
    again, words = issued(desk)
    assert again != number and "复检" in words and number in words

    page.get_by_role("link", name=f"原检验：报告 {number}").click()
    desk.expect_verdict("fail")
    desk.tab("报告与经过")
    expect(desk.panel("已签发的报告")).to_contain_text("现行有效")
