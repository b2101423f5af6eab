"""Typing readings, mending them, and not losing them."""

from contextlib import suppress

from playwright.sync_api import Error, expect

from tests.support.browser import break_connection, wait_until
from tests.support.field import FieldApp
from tests.support.server import wait_for
from tests.support.stores import op

FIRST, SECOND, THIRD = "m1/depth/1/1/left_cm", "m1/depth/1/1/right_cm", "m1/depth/1/2/left_cm"


def depths(app):
    return {path: value for path, value in app.readings().items() if "/depth/" in path}


def test_a_jump_and_a_reload_leave_the_value_at_its_own_point(depth):
    seventeenth = "m1/depth/1/9/left_cm"
    depth.cell(seventeenth).tap()
    depth.expect_at(seventeenth)
    depth.tap_keys("13.7")
    # In one turn, so that the page is gone before the commit can be heard of.
    with depth.page.expect_navigation():
        depth.cell(FIRST).evaluate("point => { point.click(); location.reload() }")
    expect(depth.cell(seventeenth)).to_have_attribute("data-state", "done")
    assert depths(depth) == {seventeenth: "13.7"}
    assert depth.history(seventeenth) == [["13.7", None]]


def test_typing_survives_a_reload_and_is_not_called_saved(depth):
    depth.tap_keys("12.")
    depth.page.reload()
    expect(depth.box).to_have_value("12.")
    expect(depth.cell(FIRST)).to_have_attribute("data-state", "unsaved")
    assert depths(depth) == {}
    depth.answer("4", taps=True)
    assert depths(depth) == {FIRST: "12.4"}


def test_the_last_reading_is_mended_without_a_question_and_the_old_value_stays(depth):
    assert depth.answer("12.4", taps=True) == SECOND
    depth.press("上一个")
    assert depth.answer("12.9", taps=True) == SECOND
    assert depth.history(FIRST) == [["12.4", None], ["12.9", "当场更正"]]
    depth.cell(FIRST).tap()
    depth.press("历史、照片与清除")
    expect(depth.dialog.locator("del")).to_have_text("12.4 cm")
    depth.press("清除此格")
    expect(depth.cell(FIRST)).to_have_attribute("data-state", "empty")
    assert depth.history(FIRST)[-1] == [None, "当场更正"]


def test_an_older_reading_is_corrected_only_with_a_reason(browsers, office):
    app = FieldApp(browsers.phone(office, "later").page)
    app.seed("jbt10266", {FIRST: "12.4"})
    app.go(FIRST)
    app.later(10)
    app.answer("13", taps=True)
    expect(app.dialog).to_contain_text("12.4 cm → 13 cm")
    app.page.go_back()
    expect(app.dialog).to_have_count(0)
    expect(app.cell(FIRST)).to_contain_text("12.4")
    app.answer("13.1", taps=True)
    app.press("重新测量")
    assert app.settled() == SECOND
    assert app.history(FIRST) == [["12.4", None], ["13.1", "重新测量"]]


def test_on_a_shared_tablet_nobody_signs_for_what_another_typed(browsers, office):
    tablet = browsers.phone(office, "sharer1")
    app = FieldApp(tablet.page)
    app.seed("jbt10266")
    app.go(FIRST)
    app.tap_keys("12")
    tablet.sign_in("sharer2")
    app.go(FIRST)
    app.cell(SECOND).tap()
    app.answer("11", taps=True)
    assert depths(app) == {SECOND: "11"}
    expect(app.cell(FIRST)).to_have_attribute("data-state", "unsaved")


def test_undo_goes_back_step_by_step(depth):
    depth.answer("12.4", taps=True)
    depth.answer("11", taps=True)
    depth.tap_keys("9")
    depth.press("撤销")
    expect(depth.box).to_have_value("")
    for path, left in ((SECOND, {FIRST: "12.4"}), (FIRST, {})):
        depth.press("撤销")
        depth.expect_at(path)
        assert depths(depth) == left
    assert depth.history(FIRST) == [["12.4", None], [None, "撤销"]]


def test_numbers_are_read_as_people_type_them_or_refused_with_the_cause(depth):
    for text in ("12,5", "12。5", "１２．５", " 12.5 ", "12.5cm"):
        depth.answer(text)
    here = depth.settled()
    for text, cause in (
        ("1.2.3", "不止一个小数点"),
        ("1,234", "有歧义"),
        ("125mm", "单位不是 cm"),
        ("－3", "-3 不可能"),
    ):
        assert depth.answer(text) == here
        expect(depth.feedback).to_contain_text(cause)
        expect(depth.box).to_have_value(text)
    assert depth.answer("  ") != here
    assert list(depths(depth).values()) == ["12.5"] * 5


def test_enter_during_composition_does_not_advance(depth):
    session = depth.page.context.new_cdp_session(depth.page)
    depth.box.focus()
    session.send("Input.imeSetComposition", {"text": "12", "selectionStart": 2, "selectionEnd": 2})
    depth.page.keyboard.press("Enter")
    assert (depth.settled(), depths(depth)) == (FIRST, {})
    session.send("Input.insertText", {"text": "１２"})
    depth.page.keyboard.press("Enter")
    assert (depth.settled(), depths(depth)) == (SECOND, {FIRST: "12"})


def test_a_negative_number_by_touch_alone_and_with_a_wide_minus(depth):
    depth.go("m1/heat/ambient_c")
    depth.answer("-3.5", taps=True)
    depth.enter("m1/start/ambient_c", "－3")
    assert {"m1/heat/ambient_c": "-3.5", "m1/start/ambient_c": "-3"}.items() <= depth.readings().items()


def test_a_keyboard_and_a_scale_need_no_focus(app):
    app.seed("jbt14649", {"setup/outlets": "1"})
    app.open_table("m1", "band")
    app.cell("m1/band/1/1/g").tap()
    keyboard = app.page.keyboard
    keyboard.type("ST,GS,+   2.50 g\n2.6")
    keyboard.press("Tab")
    keyboard.type("US,GS,+   2.71 g\n")
    expect(app.feedback).to_contain_text("秤未稳定")
    # The scale's next line takes the place of the one that was refused.
    keyboard.type("ST,GS,+   2.70 g\n")
    assert app.settled() == "m1/band/1/4/g"
    keyboard.press("ArrowUp")
    app.expect_at("m1/band/1/3/g")
    assert [app.readings()[f"m1/band/1/{n}/g"] for n in (1, 2, 3)] == ["2.50", "2.6", "2.70"]


def paste(app, text):
    app.page.evaluate(
        """text => { const clipboardData = new DataTransfer(); clipboardData.setData('text/plain', text);
        document.body.dispatchEvent(new ClipboardEvent('paste', {clipboardData, bubbles: true})) }""",
        text,
    )


def test_a_pasted_column_fills_a_table_whole_or_not_at_all(depth):
    paste(depth, "12.0\r\nl2.5\r\n")
    expect(depth.dialog).to_contain_text("第 2 行第 1 列：“l2.5”不是数字")
    expect(depth.dialog.get_by_role("button", name="填入")).to_be_disabled()
    column = [f"12.{n}0" for n in range(13)]
    depth.dialog.get_by_role("textbox").fill("\n".join(["左侧耕深", *column]))
    depth.press("填入 13 个数据")
    depth.expect_at(SECOND)
    stations = [f"1/{n}" for n in range(1, 12)] + ["2/1", "2/2"]
    assert depths(depth) == {
        f"m1/depth/{at}/left_cm": each for at, each in zip(stations, column, strict=True)
    }
    depth.press("撤销")
    depth.expect_at(FIRST)
    assert depths(depth) == {}


def test_a_pasted_block_adds_rows_to_an_open_list(app):
    app.seed("jbt14649")
    app.open_table("m1", "bolt")
    paste(app, "M10\t45\nM12\t80\nM12\t82\n")
    app.press("填入 6 个数据")
    expect(app.page.get_by_role("rowheader", name="螺栓 4")).to_be_visible()
    assert [value for path, value in sorted(app.readings().items()) if "torque" in path] == ["45", "80", "82"]


def test_a_likely_slip_asks_once_and_never_blocks(depth, office):
    for value in ("12.4", "12.6", "12.5", "12.5"):
        depth.answer(value)
    expect(depth.page.locator(".entry-running")).to_contain_text("均值 12.50 极差 0.2")
    odd = depth.settled()
    assert depth.answer("125") != odd
    assert depths(depth)[odd] == "125"
    expect(depth.cell(odd)).to_have_attribute("data-state", "doubtful")
    depth.press("改为 12.5")
    expect(depth.cell(odd)).to_have_attribute("data-state", "done")
    assert depth.history(odd) == [["125", None], ["12.5", "输入笔误"]]
    sure = depth.settled()
    depth.answer("1.2")
    depth.press("没错")
    expect(depth.cell(sure)).to_have_attribute("data-state", "done")
    depth.page.reload()
    expect(depth.cell(sure)).to_have_attribute("data-state", "done")
    depth.sync()
    doubts = (
        office.client("fieldlead", "lead").get(f"/api/v1/trials/{depth.trial}/evaluation").json()["doubts"]
    )
    assert [(doubt["problem"]["paths"], doubt["confirmed"]) for doubt in doubts] == [([sure], "tester")]


FILL_THE_STORAGE = """async () => {
  const opening = indexedDB.open('ballast');
  opening.onupgradeneeded = () => opening.result.createObjectStore('ballast', {autoIncrement: true});
  await new Promise((done) => (opening.onsuccess = done));
  const add = (size) => new Promise((done) => {
    const adding = opening.result.transaction('ballast', 'readwrite');
    adding.objectStore('ballast').add(crypto.getRandomValues(new Uint8Array(size)));
    [adding.oncomplete, adding.onabort] = [() => done(true), () => done(false)];
  });
  for (const size of [60000, 4000]) while (await add(size));
  opening.result.close();
}"""


def expect_failure_then_recovery(app, mend):
    app.answer("11.8", taps=True)
    expect(app.feedback).to_contain_text("1 个读数没有保存")
    assert app.feedback.get_attribute("data-saved") is None
    expect(app.cell(SECOND)).to_have_attribute("data-state", "unsaved")
    expect(app.cell(SECOND)).to_contain_text("11.8")
    assert depths(app) == {FIRST: "12.4"}
    mend()
    app.press("重试")
    expect(app.feedback).to_contain_text("已保存 11.8 cm")
    app.page.reload()
    expect(app.cell(SECOND)).to_have_attribute("data-state", "done")
    assert depths(app) == {FIRST: "12.4", SECOND: "11.8"}


def test_a_write_past_the_quota_is_never_shown_as_saved_and_keeps_the_value(browsers, office):
    phone = browsers.phone(office, persistent=True)
    session = phone.context.new_cdp_session(phone.page)
    # Chromium remembers for a while how much room an origin had, so the quota comes first.
    session.send("Storage.overrideQuotaForOrigin", {"origin": office.url, "quotaSize": 1e7})
    app = FieldApp(phone.sign_in("full"))
    phone.wait_offline_ready()
    app.seed("jbt10266", {FIRST: "12.4"})
    # An open file has room set aside for it.
    phone.leave()
    app.page.evaluate(FILL_THE_STORAGE)
    phone.goto()
    app.go(SECOND)
    expect_failure_then_recovery(
        app, lambda: session.send("Storage.overrideQuotaForOrigin", {"origin": office.url})
    )


def hold_syncs(depth):
    """Enters the first depth. A sync that is waiting for its answer then leaves the database alone."""
    held = []
    depth.page.context.route("**/api/v1/sync", lambda route: held.append(route))
    depth.answer("12.4", taps=True)
    wait_for(lambda: depth.settled() and held)


def test_nor_is_a_write_that_the_disk_fails(depth, phone):
    hold_syncs(depth)
    break_connection(depth.page)
    expect_failure_then_recovery(depth, phone.context.unroute_all)


def test_a_reading_is_on_its_way_to_the_database_before_the_screen_is_drawn_again(depth):
    hold_syncs(depth)
    depth.page.evaluate("""() => {
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function (call) {
        postMessage.call(this, call);
        if (!call.statements.some(({ sql }) => sql.startsWith("INSERT INTO ops"))) return;
        window.shownThen = document.querySelector(".pad").dataset.at;
        Worker.prototype.postMessage = postMessage;
      };
    }""")
    depth.answer("11.8", taps=True)
    expect(depth.feedback).to_have_attribute("data-saved", SECOND)
    assert depth.page.evaluate("shownThen") == SECOND


def test_entry_goes_on_after_a_freeze_and_after_another_tab_is_killed(depth, phone):
    depth.answer("12.1", taps=True)
    session = phone.context.new_cdp_session(depth.page)
    for state in ("frozen", "active"):
        session.send("Page.setWebLifecycleState", {"state": state})
    other = FieldApp(phone.context.new_page(), depth.trial, "jbt10266")
    other.page.goto(depth.page.url)
    other.expect_at(SECOND)
    other.answer("12.2", taps=True)
    expect(depth.cell(SECOND)).to_contain_text("12.2")
    depth.enter(THIRD, "12.3")
    expect(other.cell(THIRD)).to_contain_text("12.3")
    with other.page.expect_event("crash"), suppress(Error):
        other.page.goto("chrome://kill")
    other.page.close()
    depth.answer("12.4", taps=True)
    assert list(depths(depth).values()) == ["12.1", "12.2", "12.3", "12.4"]


def test_a_colleagues_value_that_arrives_during_typing_is_a_conflict_settled_on_the_phone(depth, office):
    depth.wait_synced()
    depth.tap_keys("12.4")
    office.add_user("colleague", display_name="试验员乙")
    body = {"id": depth.trial, "standard": "jbt10266", "cursor": None, "ops": [op(FIRST, "14.2")]}
    office.client("colleague").post("/api/v1/sync", json={"trials": [body]}).raise_for_status()
    depth.sync()
    depth.tap_keys(["enter"])
    expect(depth.cell(FIRST)).to_have_attribute("data-state", "conflict")
    depth.press("查看")
    expect(depth.dialog).to_contain_text("试验员甲")
    depth.dialog.get_by_role("listitem").filter(has_text="试验员乙").get_by_role(
        "button", name="取此值"
    ).tap()
    expect(depth.cell(FIRST)).to_have_attribute("data-state", "done")
    assert depths(depth) == {FIRST: "14.2"}


def test_voided_readings_are_cleared_by_one_action_and_one_reason(app):
    paths = [f"m1/noise/left/{n}/db" for n in (1, 2, 3)]
    kept = {"m1/noise/right/1/db": "81"}
    app.seed("jbt10266", dict(zip(paths, ("80", "84.5", "81"), strict=True)) | kept)
    app.leaving()
    app.page.get_by_role("link", name="80, 84.5, 81").tap()
    app.feedback.get_by_role("button", name="重测").tap()
    app.press("受到干扰")
    expect(app.cell(paths[0])).to_have_attribute("data-state", "empty")
    app.tap_keys([*"82", "enter", *"83", "enter", *"82", "enter"])
    assert app.settled() == "m1/noise/right/2/db"
    assert app.history(paths[1]) == [["84.5", None], [None, "重新测量：受到干扰"], ["83", None]]
    app.press("重新测量…")
    app.dialog.get_by_role("button", name="左侧（3 个读数）").tap()
    app.press("样机调整后")
    app.expect_at(paths[0])
    assert app.readings() == kept


#: Headless Chromium has no voice. One of these needs the network, and one is Cantonese.
VOICES = """(voices) => {
  window.said = [];
  window.SpeechSynthesisUtterance = function (text) { this.text = text };
  speechSynthesis.getVoices = () => voices.map(([lang, localService]) => ({ lang, localService }));
  speechSynthesis.speak = ({ text, lang }) => said.push([lang, text]);
  speechSynthesis.dispatchEvent(new Event("voiceschanged"));
}"""


def test_each_saved_value_and_the_next_point_are_spoken_with_a_voice_that_works_offline(depth):
    option, unfit = depth.page.get_by_label("语音播报"), [["zh-CN", False], ["zh-HK", True]]
    depth.visit("/")
    depth.page.evaluate(VOICES, unfit)
    option.check()
    expect(depth.page.get_by_text("没有可离线使用的中文语音")).to_be_visible()
    depth.page.evaluate(VOICES, [*unfit, ["zh_CN", True]])
    expect(depth.page.get_by_text("没有可离线使用的中文语音")).to_have_count(0)
    depth.go(FIRST)
    for count, value in enumerate(("12.4", "11", "1.2.3"), 1):
        depth.answer(value)
        wait_until(depth.page, f"said.length === {count}")
    words = ["12.4。右", "11。测点 2，左", "“1.2.3”有不止一个小数点"]
    assert depth.page.evaluate("said") == [["zh_CN", each] for each in words]
    depth.visit("/")
    option.uncheck()
