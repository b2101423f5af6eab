from playwright.sync_api import expect

from tests.support.browser import assert_accessible, wait_until
from tests.support.phones import RECORDED, record_offline
from tests.support.stores import logged


def choose(page, file):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="选择文件并导入").click()
    chooser.value.set_files(file)


def test_a_lead_imports_the_file_of_a_tablet_that_later_syncs_too(shared_server, browsers, tmp_path):
    file = tmp_path / "平板.sqlite.txt"
    tablet, trial = record_offline(browsers, shared_server, file)
    page = browsers.desktop(shared_server, "lead1").goto("/store")

    (cut := tmp_path / "<b>cut.sqlite").write_bytes(file.read_bytes()[:5000])
    choose(page, cut)
    expect(page.get_by_role("alert")).to_contain_text("<b>cut.sqlite 已损坏或不完整")
    choose(page, file)
    expect(page.get_by_text("已导入 4 条记录、1 张照片。")).to_be_visible()
    choose(page, file)
    expect(page.get_by_text("没有新内容")).to_be_visible()
    expect(page.get_by_role("heading", name="备份", exact=True)).to_have_count(0)
    assert_accessible(page)
    page.get_by_role("link", name="4CS-100").first.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("4CS-100")

    tablet.context.set_offline(False)
    wait_until(tablet.page, "tianjianStore.syncNow()")
    status = tablet.page.evaluate("tianjianStore.status.value")
    assert (status["unsynced"], status["unsyncedPhotos"], status["rejected"]) == (0, 0, [])
    with shared_server.store() as store:
        ops = logged(store, trial)
    assert [(op.path, op.value, op.author) for op in ops] == RECORDED
    assert {(op.source, op.imported_by) for op in ops} == {("file", "lead1")}


def test_the_admin_makes_a_backup_and_chooses_a_second_folder(make_server, browsers, tmp_path):
    page = browsers.phone(make_server(), "admin1", "admin").goto("/store")
    expect(page.get_by_text("还没有备份")).to_be_visible()
    page.get_by_role("button", name="立即备份").click()
    expect(page.get_by_text("上次备份：不到 1 小时前")).to_be_visible()
    assert_accessible(page)

    second = page.get_by_role("region", name="第二备份目录")
    expect(second.get_by_text("备份和数据在同一块磁盘上")).to_be_visible()
    second.get_by_label("目录的完整路径").fill("备份")
    second.get_by_role("button", name="使用这个目录").click()
    expect(second.get_by_role("alert")).to_contain_text("完整路径")
    second.get_by_label("目录的完整路径").fill(str(usb := tmp_path / "U 盘"))
    page.keyboard.press("Enter")
    expect(second.get_by_text("上次备份：不到 1 小时前")).to_be_visible()
    assert len(list(usb.glob("*/daily-*.sqlite"))) == 1

    usb.rename(tmp_path / "unplugged")
    page.reload()
    expect(second.get_by_role("alert")).to_contain_text("找不到这个目录")
    assert_accessible(page)
    second.get_by_role("button", name="停用或更换").click()
    expect(second.get_by_label("目录的完整路径")).to_be_visible()
