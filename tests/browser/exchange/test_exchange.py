"""Two browser profiles with no network, each with a fake camera that sees the other's screen."""

import io

import segno
from PIL import Image
from playwright.sync_api import expect

from tests.browser.exchange.camera import film, frames_on, phone_with_camera
from tests.support.browser import assert_accessible, assert_touchable, wait_until
from tests.support.stores import STANDARD, logged, photo
from tianjian.standards import standard

_BEGIN = """async ([standard, readings]) => {
  const edits = Object.entries(readings).map(([path, value]) => ({ path, value }));
  return (await tianjianStore.createTrial(standard, edits)).id;
}"""
_READINGS = "async (id) => Object.fromEntries((await tianjianStore.openTrial(id)).readings.value)"
_ADD_PHOTO = """([id, bytes]) =>
  tianjianStore.addPhoto(id, "site/photo/a1/image", new Blob([new Uint8Array(bytes)]))"""
_DROP_READER = """async () => {
  for (const cache of await Promise.all((await caches.keys()).map((name) => caches.open(name))))
    for (const file of await cache.keys()) if (file.url.includes("zxing")) await cache.delete(file);
}"""


def write(page, trial, path, value):
    page.evaluate("([id, edit]) => tianjianStore.write(id, [edit])", [trial, {"path": path, "value": value}])


def check_screen(page):
    assert_accessible(page)
    assert_touchable(page)


def test_a_crew_joins_and_exchanges_by_code_and_one_phone_brings_all_home(server, browsers, tmp_path):
    cameras = [tmp_path / "first.mjpeg", tmp_path / "second.mjpeg"]
    first = phone_with_camera(browsers, server, "tester1", cameras[0], display_name="试验员甲")
    second = phone_with_camera(browsers, server, "tester2", cameras[1], display_name="试验员乙")
    server.stop()
    readings = dict(list(standard(STANDARD).example().items())[:119])
    trial = first.page.evaluate(_BEGIN, [STANDARD, readings])
    readings["site/photo/a1/image"] = first.page.evaluate(_ADD_PHOTO, [trial, list(photo()[1])])

    shown = first.goto(f"/trial/{trial}")
    shown.get_by_role("link", name="与同事互传读数").click()
    shown.get_by_role("link", name="给同事 全部读数").click()
    frames = frames_on(shown)
    assert len(frames) > 5
    check_screen(shown)
    film(frames, cameras[1])
    page = second.goto("/join")
    page.get_by_role("link", name="扫码加入").click()
    expect(page.get_by_text("已从 试验员甲 收到 120 条记录")).to_be_visible()
    expect(page.get_by_text("对方还有 1 张照片没有传过来")).to_be_visible()
    assert page.evaluate(_READINGS, trial) == readings

    write(shown, trial, "setup/model", "SYN-甲")
    write(page, trial, "setup/model", "SYN-乙")
    write(page, trial, "site/note/a/text", "合成")
    page.get_by_role("button", name="打开试验").click()
    second.goto(f"/exchange/{trial}").get_by_role("link", name="给 试验员甲").wait_for()
    check_screen(page)
    page.get_by_role("link", name="给 试验员甲").click()
    expect(page.get_by_text("2 条记录，约 1 秒")).to_be_visible()
    film(frames_on(page), cameras[0])
    shown.get_by_role("button", name="换我来扫").click()
    expect(shown.get_by_text("有 1 处读数互相冲突")).to_be_visible()
    check_screen(shown)
    shown.get_by_role("button", name="把对方缺的 1 条出示给对方").click()
    film(frames_on(shown), cameras[1])
    page.get_by_role("button", name="换我来扫").click()
    expect(page.get_by_text("两部手机的读数现在一样")).to_be_visible()

    # The first phone never returns.
    first.close()
    server.start()
    second.context.set_offline(False)
    wait_until(page, "tianjianStore.syncNow().then(() => !tianjianStore.status.value.unsynced)")
    with server.store() as store:
        ops = [(op.path, op.value, op.author, op.source, op.imported_by) for op in logged(store, trial)]
    theirs = [*readings.items(), ("setup/model", "SYN-甲")]
    own = [("setup/model", "SYN-乙"), ("site/note/a/text", "合成")]
    assert sorted(ops) == sorted(
        [(*each, "tester1", "exchange", "tester2") for each in theirs]
        + [(*each, "tester2", "sync", None) for each in own]
    )


def test_refusals_are_named_and_a_file_brings_the_photos(server, browsers, tmp_path):
    first = browsers.phone(server, "tester1")
    second = phone_with_camera(browsers, server, "tester2", tmp_path / "camera.mjpeg")
    first.wait_offline_ready()
    first.page.route("**/api/**", lambda route: route.abort())
    trial, (digest, image) = first.page.evaluate(_BEGIN, [STANDARD, {"setup/model": "SYN-1"}]), photo()
    first.page.evaluate(_ADD_PHOTO, [trial, list(image)])
    shown = first.goto(f"/exchange/{trial}/show")
    shown.get_by_role("button", name="连同 1 张照片").click()
    with shown.expect_download() as download:
        shown.get_by_role("link", name="下载到本机").click()
    check_screen(shown)
    file = download.value.path().read_bytes()

    code = io.BytesIO()
    segno.make("https://example.com/").save(code, "png")
    film([Image.open(code)], tmp_path / "camera.mjpeg")
    # As on a phone that left before the better reader had come.
    server.stop()
    second.page.evaluate(_DROP_READER)
    second.context.clear_permissions()
    second.context.grant_permissions([])
    page = second.goto("/exchange")
    expect(page.get_by_role("alert")).to_contain_text("没有使用相机的权限")
    second.context.grant_permissions(["camera"])
    page.get_by_role("button", name="重试").click()
    expect(page.get_by_role("alert")).to_contain_text("这不是田检的互传码")
    check_screen(page)
    for content, words in ((file[:60], "内容不完整或已损坏"), (file, "收到 2 条记录、1 张照片")):
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="打开收到的文件").click()
        chooser.value.set_files({"name": "renamed.txt", "mimeType": "text/plain", "buffer": content})
        expect(page.get_by_text(words)).to_be_visible()
    expect(page.get_by_text("没有传过来")).to_have_count(0)

    server.start()
    second.context.set_offline(False)
    wait_until(page, "tianjianStore.syncNow().then(() => !tianjianStore.status.value.unsyncedPhotos)")
    assert server.client("tester2").get(f"/api/v1/trials/{trial}/photos/{digest}").content == image
