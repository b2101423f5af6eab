"""Makes the app's own device file, through its store and its save dialog."""

from tests.support.browser import wait_until
from tests.support.stores import STANDARD, photo

_RECORD = """async ({ standard, picture }) => {
  const store = tianjianStore;
  const { id } = await store.createTrial(standard, [{ path: "setup/model", value: "4CS-10" }]);
  await store.write(id, [{ path: "setup/model", value: "4CS-100", reason: "笔误" }]);
  await store.switchTo("tester2");
  await store.write(id, [{ path: "m1/serial", value: "合成-0001" }]);
  const image = new Blob([new Uint8Array(picture)], { type: "image/jpeg" });
  await store.addPhoto(id, "site/photo/a1/image", image);
  return id;
}"""

#: Path, value and author of what `record_offline` records.
RECORDED = [
    ("setup/model", "4CS-10", "tester1"),
    ("setup/model", "4CS-100", "tester1"),
    ("m1/serial", "合成-0001", "tester2"),
    ("site/photo/a1/image", photo()[0], "tester2"),
]


def record_offline(browsers, server, file):
    """Two testers share a tablet with no signal, then save its file. Returns the tablet and the trial."""
    tablet = browsers.phone(server, "tester2")
    page = tablet.sign_in("tester1")
    wait_until(page, "window.tianjianStore?.layouts.value.length")
    tablet.wait_offline_ready()
    tablet.context.set_offline(True)
    trial = page.evaluate(_RECORD, {"standard": STANDARD, "picture": list(photo()[1])})
    tablet.goto("/device").get_by_role("button", name="保存数据文件").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="下载到本机").click()
    download.value.save_as(file)
    return tablet, trial
