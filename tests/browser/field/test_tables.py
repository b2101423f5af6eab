"""Each kind of table: drawn plans, checklists, logs, and what the set-up hides."""

import re
from datetime import datetime, timedelta, timezone
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.support.browser import wait_until
from tianjian.standards import cells, standard, standard_ids


def walk(table, *axes):
    return ["/".join(map(str, ("m1", table, *parts))) for parts in product(*axes)]


def upto(last):
    return range(1, last + 1)


#: Set-up, table, its cells in the order in which the standard has them measured, and a typical value.
MAIN_TABLES = {
    "jbt6281": ({}, "strip", walk("strip", upto(3), upto(5), ["picked_g", "dropped_g", "missed_g"]), 20),
    "jbt10266": ({}, "depth", walk("depth", upto(3), upto(11), ["left_cm", "right_cm"]), 11),
    "jbt14649": ({"setup/outlets": "1"}, "band", walk("band", [1], upto(30), ["g"]), 3),
    "jbt8401-2": (
        {"setup/functions": "smq", "setup/shanks": "2"},
        "subsoil",
        walk("subsoil", upto(3), upto(5), upto(2), ["cm"]),
        27,
    ),
}


@pytest.mark.parametrize("standard_id", MAIN_TABLES)
def test_a_main_table_costs_its_digits_and_one_tap_a_reading(app, standard_id):
    setup, table, paths, typical = MAIN_TABLES[standard_id]
    values = {path: str((200 if "picked" in path else typical) + at % 3) for at, path in enumerate(paths)}
    app.seed(standard_id, setup)
    app.open_table("m1", table)
    expect(app.page.get_by_role("figure", name="测点示意图")).to_be_visible()
    expect(app.page.locator("#pad-where")).to_contain_text("§")
    # No waiting between readings: the keypad must keep up, and its keys must stay where they are.
    app.tap_keys([key for value in values.values() for key in (*value, "enter")])
    assert app.settled() == ""
    expect(app.pad).to_contain_text("本表已填完")
    assert app.readings() == setup | values
    app.press("表格")
    expect(app.page.locator('.grid [data-state="done"]')).to_have_count(len(values))


#: Opens each table, and gives the cells that it shows: in the grid, where it has one.
EVERY_TABLE = """async (routes) => {
  const seen = [], turn = () => new Promise((done) => setTimeout(done));
  for (const route of routes) {
    const before = document.querySelector('main');
    location.hash = route;
    while (document.querySelector('main') === before || !document.querySelector('.pad')) await turn();
    for (const cell of document.querySelectorAll('[data-state="done"]:not(.cell-point)'))
      seen.push(cell.dataset.path);
  }
  return seen;
}"""


@pytest.mark.parametrize("standard_id", standard_ids())
def test_every_reading_of_a_whole_trial_has_its_place_on_a_screen(app, standard_id):
    readings = standard(standard_id).example()
    app.seed(standard_id, readings)
    app.page.set_viewport_size({"width": 1024, "height": 768})
    app.leaving()
    expect(app.page.get_by_text("读数齐全，没有需要重测的")).to_be_visible()
    app.overview()
    routes = []
    for scope in ("setup", "site", "m1", "life"):
        app.page.locator(f'[data-scope="{scope}"]').click()
        expect(app.page.locator(f'.list a[href*="/{scope}/"]').first).to_be_visible()
        routes += app.page.locator(".list a").evaluate_all("links => links.map((link) => link.hash)")
    wanted = {path for path in readings if not path.startswith("m2/") and cells.locate(app.layout, path)}
    assert set(app.page.evaluate(EVERY_TABLE, routes)) == wanted


def test_a_pass_is_drawn_out_and_back_with_the_drivers_left_and_right(depth):
    def corner(path):
        box = depth.cell(f"m1/depth/{path}").bounding_box()
        return box["x"], box["y"]

    assert corner("1/1/left_cm")[0] < corner("1/2/left_cm")[0]
    assert corner("2/1/left_cm")[0] > corner("2/2/left_cm")[0]
    assert corner("1/1/left_cm")[1] < corner("1/1/right_cm")[1]
    assert corner("2/1/left_cm")[1] > corner("2/1/right_cm")[1]
    depth.cell("m1/depth/2/7/right_cm").tap()
    expect(depth.page.locator("#pad-where")).to_contain_text("行程 2（回） · 测点 7")
    depth.press("加测点")
    depth.expect_at("m1/depth/2/12/left_cm")


def test_a_checklist_takes_one_tap_a_clause_and_asks_about_a_failure(app):
    app.seed("jbt6281")
    app.open_table("m1", "safety")
    clauses = app.page.locator(".clause")
    paths = clauses.evaluate_all("all => all.map((clause) => clause.dataset.path)")
    for path in paths[:-1]:
        app.cell(path).get_by_role("button", name="符合", exact=True).tap()
    app.cell(paths[-1]).get_by_role("button", name="不符合").tap()
    expect(app.dialog).to_contain_text("应附说明和照片")
    app.dialog.get_by_label("说明").fill("<b>护罩缺失</b>")
    app.press("保存")
    expect(app.cell(paths[-1])).to_contain_text("说明：<b>护罩缺失</b>")
    answers = dict.fromkeys(paths, "pass") | {paths[-1]: "fail", f"{paths[-1]}/note": "<b>护罩缺失</b>"}
    assert app.readings() == answers


def test_a_shift_log_offers_today_and_the_row_before_and_adds_up(app):
    app.seed("jbt6281")
    app.open_table("life", "shift")
    app.press("昨天")
    for value in ("2", "480", "15"):
        app.answer(value, taps=True)
    app.press("今天")
    app.press("同上")
    app.answer("450", taps=True)
    app.answer("0", taps=True)
    app.press("结束")
    expect(app.pad).to_contain_text("本表已填完")
    app.page.get_by_role("button", name="班次 1").tap()
    app.page.get_by_role("button", name="纯工作时间").tap()
    expect(app.page.locator(".entry-running")).to_have_text("2 号样机 累计工作时间15.5 / 400 h")
    today = datetime.now(timezone(timedelta(hours=8))).date()
    rows = [value for _, value in sorted(app.readings().items())]
    assert rows == [str(today - timedelta(1)), "15", "2", "480", str(today), "0", "2", "450"]
    app.press("历史、照片与清除")
    app.press("清除整行")
    wait_until(app.page, "document.querySelector('.entry-running').innerText.includes('15.5') === false")
    assert [value for _, value in sorted(app.readings().items())] == rows[4:]


def test_either_method_fills_a_row(app):
    app.seed("jbt10266")
    app.open_table("site", "moisture")
    app.expect_at("site/moisture/1/1/tare_g")
    app.press("水分测定仪")
    assert app.answer("18.5", taps=True) == "site/moisture/1/2/pct"


def test_changing_the_type_or_a_count_hides_cells_and_deletes_nothing(app):
    held = {"m1/band/2/1/g": "2.5", "m2/identity/serial": "SYN-2", "m1/braking/1/m": "3.1"}
    setup = {"setup/machines": "2", "setup/outlets": "2", "setup/type": "wheeled", "setup/operator": "riding"}
    app.seed("jbt14649", setup | held)

    def expect_shown(count):
        app.open_table("m1", "band")
        expect(app.cell("m1/band/1/1/g")).to_be_visible()
        expect(app.cell("m1/band/2/1/g").filter(has_text="2.5")).to_have_count(count)
        app.overview()
        expect(app.page.locator('[data-scope="m2"]')).to_have_count(count)
        expect(app.page.get_by_role("link", name="行车制动")).to_have_count(count)

    for path, value in {"setup/machines": "1", "setup/outlets": "1", "setup/type": "mounted"}.items():
        app.enter(path, value)
    expect_shown(0)
    assert held.items() <= app.readings().items()
    for path in ("setup/machines", "setup/outlets", "setup/type"):
        app.enter(path, setup[path])
    expect_shown(1)


def test_dry_masses_are_entered_next_day_by_tin(app):
    app.seed("jbt10266")
    app.open_table("site", "moisture")
    app.press("记盒号")
    app.tap_keys([*"17", "enter", "4", "enter", "4", "enter"])
    expect(app.feedback).to_contain_text("盒号 4 用了 2 次")
    app.press("上一个")
    app.answer("A9")
    app.go("site/moisture/1/1/dry_g")
    tins = app.page.get_by_role("group", name="按盒号").get_by_role("button")
    expect(tins).to_contain_text(["盒 4", "盒 17", "盒 A9"])
    tins.first.tap()
    expect(app.page.locator("#pad-where")).to_contain_text("盒 4")
    app.answer("52.1", taps=True)
    assert app.readings()["site/moisture/1/2/dry_g"] == "52.1"


def test_a_point_is_done_without_the_numbers_of_its_tins(app):
    whole = standard("jbt10266").example()
    app.seed("jbt10266", {path: text for path, text in whole.items() if path != "site/moisture/2/1/dry_g"})
    app.open_table("site", "moisture")
    expect(app.page.locator('.cell-point[data-state="done"]')).to_have_count(4)
    expect(app.page.locator('.cell-point[data-state="empty"] .cell-value')).to_have_text("5/6")


def test_real_values_and_further_rows_that_the_form_does_not_offer_can_be_entered(app):
    app.seed("jbt8401-2", {"setup/functions": "smq", "setup/ridges": "1", "setup/ground": "ridge"})
    app.enter("m1/made_on", "202603")
    app.enter("m1/bolt/a/size", "m12 x 1.25")
    app.answer("85", taps=True)
    # The optional columns, which no row has used, cost no tap.
    expect(app.pad).to_have_attribute("data-at", re.compile("/size$"))
    app.go("m1/power/1/draft_n")
    app.answer("-350", taps=True)
    wanted = {"m1/made_on": "2026-03", "m1/bolt/a/size": "M12×1.25", "m1/power/1/draft_n": "-350"}
    assert wanted.items() <= app.readings().items()
    app.press("加行程")
    app.expect_at("m1/power/4/draft_n")
    app.go("m1/old_ridge/1/1/1/height_cm")
    app.page.get_by_role("button", name="加垄").click()
    app.expect_at("m1/old_ridge/1/1/2/height_cm")
    app.seed("jbt6281")
    app.open_table("m1", "heat")
    app.page.get_by_role("button", name="加").click()
    expect(app.pad).to_have_attribute("data-at", re.compile("^m1/heat/4/"))
