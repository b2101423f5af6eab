"""Spreadsheets in and out through the screens, and the API's page."""

from uuid import uuid4

from playwright.sync_api import expect

from tests.api.sheets.books import DEPTH, TILLER, find, listed, opened, saved, table
from tests.api.sheets.office import evaluation, push, recorded
from tests.support.browser import assert_accessible
from tests.support.server import wait_for


def download(page, name):
    with page.expect_download() as started:
        page.get_by_role("button", name=name).click()
    return started.value.suggested_filename, opened(started.value.path().read_bytes())


def choose(page, name, content):
    with page.expect_file_chooser() as chooser:
        page.get_by_role("button", name="选择文件").click()
    chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})


def test_a_blank_workbook_is_filled_in_imported_and_exported(shared_server, browsers):
    lead, model = shared_server.client("files-lead", "lead"), f"SYN-{uuid4().hex[:8]}"
    trial = recorded(lead, {"setup/model": model, "site/date": "2026-05-01", DEPTH: "12.40"})
    wait_for(lambda: lead.get("/api/v1/trials", params={"search": model}).json()["total"])
    page = browsers.desktop(shared_server, "files-lead").goto("/files")
    page.get_by_label("样机台数").select_option("1")
    name, workbook = download(page, "下载 JB/T 10266")
    assert name == f"{TILLER}-微型耕耘机-空白记录表.xlsx"
    page.get_by_label("项目范围").select_option("retest")
    page.locator("summary", has_text="JB/T 6281").click()
    page.get_by_label("B4 噪声").check()
    assert "1号 性能试验" not in download(page, "下载这 1 个项目")[1].sheetnames
    assert_accessible(page)

    find(workbook["基本信息"], "型号").offset(0, 6).value = model
    find(workbook["试验地"], "试验日期").offset(0, 6).value = "2026年5月1日"
    left = find(workbook["1号 旋耕性能试验"], "左")
    for station, typed in enumerate(("13", "１１５", "1.2.3"), 1):
        left.offset(station).value = typed
    choose(page, "记录.xlsx", saved(workbook))
    page.get_by_role("button", name="改为导入到这项试验").click()
    expect(page.get_by_role("row").filter(has_text="13 cm")).to_contain_text("12.40 cm")
    expect(page.get_by_role("row").filter(has_text="1.2.3")).to_contain_text(left.offset(3).coordinate)
    expect(page.locator("details", has_text="存疑")).to_contain_text(left.offset(2).coordinate)
    assert_accessible(page)
    assert not evaluation(lead, trial)["conflicts"]

    page.get_by_label("记录人").fill("试验员乙")
    page.get_by_role("button", name="导入 2 个读数").click()
    expect(page.get_by_text("其中 1 处冲突待裁定")).to_be_visible()
    assert evaluation(lead, trial)["conflicts"] == [DEPTH]
    assert push(lead, trial, [])[-1]["author"] == "试验员乙"
    choose(page, "记录.xlsx", saved(workbook))
    expect(page.get_by_text("没有可导入的新读数")).to_be_visible()

    page.get_by_role("button", name="选择试验").click()
    page.get_by_role("searchbox").fill(model)
    expect(page.get_by_role("dialog").get_by_role("listitem")).to_have_count(1)
    assert_accessible(page)
    page.get_by_role("dialog").get_by_role("button", name=model).click()
    assert dict(download(page, "结果表")[1]["结论"].values)["型号"] == model
    assert trial in [row["试验编号"] for row in table(download(page, "汇总表")[1]["试验汇总"])]

    page.get_by_role("button", name="改为新试验").click()
    choose(page, "旧.xlsx", listed()[:-50])
    expect(page.get_by_role("alert")).to_contain_text("旧.xlsx：工作簿已损坏")
    choose(page, "a.csv", f"路径,值\nsetup/product,{model}\n".encode("gb18030"))
    page.get_by_label("这份文件依据的标准").select_option(TILLER)
    page.get_by_role("button", name="导入 1 个读数").click()
    expect(page.get_by_role("link", name="打开试验")).to_be_visible()


def test_the_api_page_calls_the_api_and_loads_nothing_from_elsewhere(shared_server, browsers):
    page, asked = browsers.desktop(shared_server).page, []
    page.on("request", lambda request: asked.append(request.url))
    response = page.goto(f"{shared_server.url}/docs")
    assert "default-src 'none'" in response.headers["content-security-policy"]
    page.get_by_role("button", name="Authorize").first.click()
    page.get_by_role("textbox").fill(shared_server.token("files-lead", "lead"))
    page.get_by_role("button", name="Apply credentials").click()
    page.get_by_role("button", name="Close").last.click()
    page.locator('[data-path="/api/v1/sync"]').click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table tbody .response-col_status")).to_have_text("200")
    assert all(url.startswith((shared_server.url, "data:")) for url in asked)
