import re

from playwright.sync_api import expect

from tests.api.review.office import INTACT, TOTAL, ok, plucker
from tests.support.browser import assert_accessible, wait_until
from tests.support.stores import photo

LOADED = "(images => images.length && images.every((each) => each.naturalWidth))"


def test_an_item_opens_its_trace_and_a_reading_its_history(desk, begin, people):
    (digest, content), (absent, _) = photo(), photo("red")
    trial = begin(plucker() | {INTACT: "8.0", "m1/photo/sample/a": digest, "m1/photo/sample/b": absent})
    ok(people["tester1"].put(f"{trial.url}/photos/{digest}", content=content))
    trial.correct(INTACT, "80.0", "tester2")
    page = desk.open(trial.id).page
    expect(desk.panel("审核时请留意")).to_contain_text("有 1 张照片还没有传到服务器")

    result = page.locator('[data-item="A2/m1"]')
    expect(page.locator("tr", has=result)).to_contain_text(re.compile(r"A2\s*芽叶完整率.*5\.\d.*≥ 78 %"))
    expect(result).to_contain_text("合格80.0 % 余量 2.0 %")
    result.click()
    expect(desk.dialog.locator(".desk-facts dd")).to_have_text(["≥ 78 %", "80.0 %", "80.000 ≥ 78", "2.0 %"])
    expect(desk.dialog.locator(".desk-working")).to_contain_text(re.compile(r"100 × 80(\.0)? / 100"))
    assert_accessible(page)

    desk.dialog.locator(f'[data-path="{INTACT}"]').click()
    current, replaced = desk.dialog.locator(".desk-op").nth(0), desk.dialog.locator(".desk-op").nth(1)
    device = trial.page()["ops"][-1]["device"]
    expect(current).to_contain_text(f"80.0 g现行值试验员乙 · {device}理由：录入错误")
    expect(replaced).to_contain_text("试验员甲")
    expect(replaced.locator("s")).to_have_text("8.0 g")
    expect(desk.dialog).to_contain_text("照片还没有传到服务器")
    wait_until(page, f"{LOADED}([...document.querySelectorAll('dialog:last-of-type img')])")
    assert_accessible(page)


def test_conflicts_are_settled_by_cell_by_row_and_by_table(desk, begin):
    trial = begin(plucker())
    second = {f"m1/sample/1/2/{key}": value for key, value in (("total_g", "101.0"), ("intact_g", "82.0"))}
    runs = {"m1/run/1/time_s": "90.1", "m1/run/2/time_s": "90.2"}
    background = "m1/noise/background_db"
    trial.write({TOTAL: "102.0", INTACT: "83.0", background: "50.0", **second, **runs}, "tester2")
    page = desk.open(trial.id).page
    desk.expect_verdict("undetermined")
    page.get_by_role("button", name="去裁定").click()
    samples = desk.panel("1 号样机 · 采摘质量")
    expect(samples.locator(".desk-side")).to_have_text(["试验员甲", "试验员乙"])
    expect(desk.conflict(INTACT).locator("b")).to_have_text(["80.0 g", "83.0 g"])
    expect(desk.conflict("m1/sample/1/1/coarse_g")).to_contain_text("4.0 g")
    assert_accessible(page)

    desk.panel("1 号样机 · 生产率").get_by_role("button", name="整表采用 试验员乙").click()
    samples.get_by_role("button", name="整行采用 试验员甲").first.click()
    samples.get_by_role("button", name="整行采用 试验员乙").last.click()
    desk.settle_chosen()
    expect(page.locator(".desk-disputed")).to_have_count(1)
    desk.settle(background, "tester2")
    desk.expect_verdict("pass")
    assert trial.page()["readings"] == plucker() | second | runs | {background: "50.0"}
    desk.step("代为提交")
    expect(page.get_by_role("button", name="审核通过")).to_be_enabled()


def test_a_deviation_is_accepted_with_a_reason_and_withdrawn(desk, begin):
    page = desk.open(begin(plucker() | {"site/garden/height_cm": "95"}).id).page
    desk.expect_verdict("undetermined")
    desk.step("接受偏离", "委托方同意")
    desk.expect_verdict("pass")
    expect(page.locator(".desk-obstacles")).to_contain_text("理由：委托方同意")
    desk.step("撤回")
    desk.expect_verdict("undetermined")


def test_two_trials_are_merged_after_a_preview(desk, begin):
    readings = plucker()
    second = {path: readings.pop(path) for path in list(readings) if path.startswith("m2/")}
    one, other = begin(readings), begin(second | {"setup/model": "4CS-100A"}, "tester2")
    page = desk.open(one.id).page
    expect(desk.panel("影响结论的问题")).to_contain_text("缺数据")
    page.get_by_role("button", name="合并").click()
    desk.dialog.get_by_role("searchbox").fill(other.id)
    expect(desk.dialog.get_by_role("radio")).to_have_count(1)
    desk.dialog.get_by_role("radio").check()
    expect(desk.dialog).to_contain_text(f"将新增 {len(second)} 个数据；1 个相同；0 处将成为冲突")
    assert_accessible(page)
    desk.confirm("同一次试验")
    desk.expect_verdict("pass")
    desk.open(other.id).page.get_by_role("link", name="打开合并后的试验").click()
    expect(page).to_have_url(re.compile(one.id))


def test_the_inbox_is_paged(desk, begin):
    for number in range(51):
        begin({"setup/model": f"PAGED-{number}"})
    page = desk.profile.goto("/desk?search=paged")
    expect(page.get_by_text("共 51 项，第 1 / 2 页")).to_be_visible()
    expect(page.locator(".desk-inbox tbody tr")).to_have_count(50)
    page.get_by_role("button", name="下一页").click()
    expect(page.locator(".desk-inbox tbody a")).to_have_text(["PAGED-0"])


def test_each_plot_that_a_lead_would_rather_look_at_is_drawn(desk, demo_trials):
    for maker, titles in {
        "微耕机一厂": ["各行程的耕深", *["牵引特性"] * 5],
        "蔗机一厂": ["各排肥口的排肥量", "各小段"],
        "耕整机一厂": ["垄高与合格范围", "垄顶宽与合格范围", "垄间距与合格范围"],
    }.items():
        page = desk.open(demo_trials[maker]["id"], "pictures").page
        expect(page.locator(".desk-plots figcaption", has_text="1 号样机")).to_contain_text(titles)
        wait_until(page, f"{LOADED}([...document.querySelectorAll('.desk-plots img')])")
