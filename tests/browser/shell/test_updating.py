"""A new version reaches a phone that holds unsynced readings."""

import base64
import hashlib
import re
import shutil
from pathlib import Path

from playwright.sync_api import expect

import tianjian
from tests.support.browser import wait_until
from tests.support.field import FieldApp
from tests.support.shell import expect_unsent, open_menu, press, shoot
from tests.support.stores import logged

#: Has the app look for a new version, and resolves with what became of the one it found.
LOOK = """async () => {
  const registration = await navigator.serviceWorker.ready;
  // The browser also looks by itself, and may have got there first.
  let worker;
  while (!(worker = registration.installing ?? registration.waiting)) {
    dispatchEvent(new Event("online"));
    await new Promise((done) => (registration.addEventListener("updatefound", done), setTimeout(done, 2000)));
  }
  if (worker.state === "installing") await new Promise((done) => (worker.onstatechange = done));
  return worker.state;
}"""


def second_version(folder):
    """The package, with an app whose scripts all have new names, as after a real change. Returns the app."""
    unwanted = shutil.ignore_patterns("swagger", "*.br", "*.gz")
    web = shutil.copytree(Path(tianjian.__file__).parent, folder / "tianjian", ignore=unwanted) / "api/web"
    scripts = list(web.glob("assets/*.js"))
    names = re.compile("|".join(re.escape(script.name) for script in scripts))
    for file in (*scripts, web / "index.html", web / "service-worker.js"):
        file.write_text(names.sub(r"v2-\g<0>", file.read_text("utf-8")), "utf-8")
    for script in scripts:
        script.rename(script.with_name(f"v2-{script.name}"))

    def entry(old):
        digest = hashlib.sha256((web / old[1]).read_bytes())
        integrity = base64.b64encode(digest.digest()).decode()
        return f'{{"integrity":"sha256-{integrity}","revision":"{digest.hexdigest()}","url":"{old[1]}"}}'

    worker = web / "service-worker.js"
    worker.write_text(
        re.sub(r'\{"integrity":[^}]+"url":"([^"]+)"\}', entry, worker.read_text("utf-8")), "utf-8"
    )
    return web


def version(page):
    return 2 if "/v2-" in page.locator("script[src]").last.get_attribute("src") else 1


def test_an_update_that_is_cut_off_or_comes_during_entry_loses_nothing(make_server, browsers, tmp_path):
    server = make_server()
    phone = browsers.phone(server, "tester1", persistent=True)
    app = FieldApp(phone.page)
    phone.wait_offline_ready()
    server.kill()
    readings = {f"site/note/{n}/text": f"合成 {n}" for n in range(199)}
    trial = app.seed("jbt6281", readings)
    app.enter(shoot(1), "6.1")
    expect_unsent(phone.page, 200)

    # The network carries the new version's first files and half of its main script, and no sync.
    web = second_version(tmp_path / "v2")
    (main,) = web.glob("assets/v2-main-*.js")
    whole = main.read_bytes()
    main.write_bytes(whole[: len(whole) // 2])
    phone.context.route("**/api/**", lambda route: route.abort())
    server.env |= {"PYTHONPATH": tmp_path / "v2", "PYTHONSAFEPATH": 1}
    server.start()
    assert phone.page.evaluate(LOOK) == "redundant"
    server.kill()
    phone.kill()

    page = phone.reopen()
    app = FieldApp(page, trial, "jbt6281")
    expect_unsent(page, 200)
    assert version(page) == 1

    app.go(shoot(2))
    app.tap_keys("6.")
    main.write_bytes(whole)
    phone.context.route("**/api/**", lambda route: route.abort())
    server.start()
    assert page.evaluate(LOOK) == "installed"
    app.tap_keys(["2", "enter"])
    expect_unsent(page, 201)
    assert version(page) == 1

    other = phone.context.new_page()
    other.goto(server.url)
    open_menu(page)
    press(page, "现在更新")
    expect(page.get_by_text("请先关闭田检的其他窗口")).to_be_visible()
    other.close()
    with page.expect_event("load"):
        press(page, "现在更新")
    assert version(page) == 2
    expect_unsent(page, 201)

    phone.context.unroute_all()
    wait_until(page, "tianjianStore.syncNow()")
    with server.store() as store:
        stored = {op.path: op.value for op in logged(store, trial)}
    assert stored == readings | {shoot(1): "6.1", shoot(2): "6.2"}
