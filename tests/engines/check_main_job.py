"""A day in the field in each of the other browsers. Not named test_*, so only `.ci/run` needs them."""

import sqlite3
from contextlib import closing, suppress

import pytest

from tests.engines.chromium import Chromium
from tests.engines.driver import PageGone
from tests.engines.firefox import Firefox
from tests.engines.webkit import WebKit
from tests.support.findings import IMAGED
from tests.support.server import wait_for
from tests.support.shell import PASSWORD, newcomer
from tests.support.stores import logged

#: Where each keeps the database, so that both places are known to be tried.
PLACES = {"chromium-103": "indexeddb", "chromium-109": "files", "firefox": "files", "webkit": "indexeddb"}
DEPTHS = ["12.4", "13.1", "11.9", "12.7", "14.2", "10.5", "12.0", "13.6", "11.2"]

_BEGIN = """
  const edits = [{ path: "setup/inspection", value: "type" }, { path: "setup/machines", value: "1" }];
  return (await tianjianStore.createTrial("jbt10266", edits)).id;
"""
_HAS_FILES = """
  for await (const file of (await navigator.storage?.getDirectory?.())?.values() ?? [])
    if (file.name.endsWith(".sqlite")) return true;
"""
#: What is wrong with the screen. A corner counts as in view only if a finger there would meet the element.
_OUT_OF_VIEW = """
  const reachable = (element) => {
    const { left, right, top, bottom } = element.getBoundingClientRect();
    const corners = [[left + 8, top + 8], [right - 8, bottom - 8]];
    return corners.every((corner) => element.contains(document.elementFromPoint(...corner)));
  };
  const keys = [...document.querySelectorAll(".keypad [data-key]")];
  const stations = [...document.querySelectorAll(".plan [data-path]")].filter(reachable);
  const lost = keys.filter((key) => !reachable(key) || key.offsetHeight < 44);
  const { at } = document.querySelector(".pad").dataset;
  return [
    keys.length < 12 && "the keypad",
    ...lost.map((key) => `the key ${key.dataset.key}`),
    document.querySelector(".entry-work").offsetHeight < innerHeight / 4 && "the plan",
    stations.length < 3 && "the plan's stations",
    !stations.some(({ dataset }) => dataset.path === at) && "the cursor",
    document.documentElement.scrollHeight > innerHeight + 1 && "the foot of the page",
  ].filter(Boolean);
"""


@pytest.fixture
def phone(request, engine, tmp_path):
    folder = tmp_path / engine
    if engine.startswith("chromium"):
        driver = Chromium(folder, request.getfixturevalue("playwright"), engine.split("-")[1])
    else:
        driver = {"firefox": Firefox, "webkit": WebKit}[engine](folder)
    with closing(driver):
        yield driver


def enter(phone, value):
    """Returns the cell's path."""
    path = phone.until("document.querySelector('.pad')?.dataset.at")
    for key in (*value, "enter"):
        phone.tap(f'[data-key="{key}"]')
    phone.until(f"document.querySelector('.feedback')?.dataset.saved === '{path}'")
    return path


def expect_plan_and_keypad(phone):
    phone.until("document.querySelector('.plan') && !!document.querySelector('.keypad')")
    try:
        phone.wait(f"return !(() => {{ {_OUT_OF_VIEW} }})().length", "the plan and the keypad")
    except AssertionError as error:
        error.add_note(f"Out of view: {phone.run(_OUT_OF_VIEW)}")
        raise


def ops_in(downloads):
    """Path and value of each op in the device file, once that is whole."""
    for file in downloads.glob("*.sqlite"):
        try:
            with closing(sqlite3.connect(f"{file.as_uri()}?immutable=1", uri=True)) as database:
                if database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]:
                    return database.execute("SELECT path, value FROM ops ORDER BY seq").fetchall()
        except sqlite3.DatabaseError:
            continue
    return None


@pytest.mark.timeout(600)
@pytest.mark.parametrize("engine", PLACES)
def test_entry_offline_through_a_reload_and_a_second_tab_reaches_the_file_and_the_server(
    engine, phone, make_server
):
    def record(*values):
        for value in values:
            entered.append((enter(phone, value), value))

    server, entered = make_server(), []
    name = newcomer(server)
    phone.go(server.url)
    # Notices move what lies below them, so each is waited for before a touch.
    phone.expect_text(".notice", "还没有管理员")
    phone.type("[autocomplete=username]", name)
    phone.type("[type=password]", PASSWORD)
    phone.tap("[type=submit]", "登录")
    phone.until(
        "tianjianStore.layouts.value.length && navigator.serviceWorker.controller?.state === 'activated'"
    )
    assert ("files" if phone.run(_HAS_FILES) else "indexeddb") == PLACES[engine]
    phone.expect_text(".notice", "iOS 16.4" if engine == "webkit" else "无痕模式会全部清除")
    # Left to itself, the findings engine would be on the phone in some runs and not in others.
    phone.run("location.hash = '/device'")
    phone.expect_text(".self-check", "已在本机试运行")
    # The next start is from the image of the engine's memory.
    phone.until(IMAGED)
    phone.leave_by("location.reload()")
    phone.expect_text(".self-check", "已在本机试运行")

    server.stop()
    trial = phone.run(_BEGIN)
    table = f"{server.url}/#/trial/{trial}/m1/depth"
    phone.run(f"location.href = '{table}'")
    expect_plan_and_keypad(phone)
    record(*DEPTHS[:2])

    phone.leave_by("location.reload()")
    expect_plan_and_keypad(phone)
    record(*DEPTHS[2:4])

    # The page that was left may be kept for the back button, and must not keep the database.
    phone.leave_by("location.assign('/icon.svg')")
    phone.go(table)
    record(DEPTHS[4])
    phone.leave_by("location.assign('/icon.svg')")
    with suppress(PageGone):
        phone.run("history.back()")
    record(DEPTHS[5])

    first = phone.tab
    phone.new_tab()
    phone.go(table)
    record(DEPTHS[6])
    phone.show(first)
    phone.expect_text(f'.plan [data-path="{entered[-1][0]}"]', DEPTHS[6])
    phone.leave_by("location.reload()")
    record(*DEPTHS[7:])
    assert len(dict(entered)) == len(DEPTHS)
    phone.expect_text(".bar-sync", f"待同步 {2 + len(DEPTHS)}")

    phone.tap(".bar-sync")
    phone.expect_text("dialog .notice", "连不上服务器")
    phone.tap("dialog button", "保存数据文件")
    phone.tap("a[download]")
    assert (
        wait_for(lambda: phone.run("return true") and ops_in(phone.downloads), "the device file")[2:]
        == entered
    )

    server.start()
    phone.expect_text(".bar-sync", "已全部同步")
    with server.store() as store:
        assert [(op.path, op.value, op.author) for op in logged(store, trial)[2:]] == [
            (*each, name) for each in entered
        ]
