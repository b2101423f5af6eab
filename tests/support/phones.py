"""What a phone holds: the app's own device file, and a copy of the browser's storage."""

import json
import lzma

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

_READ_FILES = """async () => {
  const files = {};
  for await (const [name, file] of await navigator.storage.getDirectory())
    files[name] = new Uint8Array(await (await file.getFile()).arrayBuffer()).toBase64();
  return files;
}"""
_WRITE_FILES = """async (files) => {
  const root = await navigator.storage.getDirectory();
  for (const [name, content] of Object.entries(files)) {
    const stream = await (await root.getFileHandle(name, { create: true })).createWritable();
    await stream.write(Uint8Array.fromBase64(content));
    await stream.close();
  }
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
    tablet.wait_offline_ready()
    tablet.context.set_offline(True)
    trial = page.evaluate(_RECORD, {"standard": STANDARD, "picture": list(photo()[1])})
    tablet.goto("/device").get_by_role("button", name="保存数据文件").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="下载到本机").click()
    download.value.save_as(file)
    return tablet, trial


def save_storage(phone, trial):
    """The site's localStorage, IndexedDB and files, as compressed JSON."""
    phone.context.set_offline(False)
    phone.context.route("**/api/**", lambda route: route.abort())
    phone.leave()
    [state] = phone.context.storage_state(indexed_db=True)["origins"]
    kept = {"trial": trial, "state": state, "files": phone.page.evaluate(_READ_FILES)}
    return lzma.compress(json.dumps(kept).encode())


def load_storage(browsers, server, saved):
    """A phone that holds what `save_storage` gave, with the app not yet opened, and the trial."""
    kept = json.loads(lzma.decompress(saved))
    state = {"cookies": [], "origins": [kept["state"] | {"origin": server.url}]}
    phone = browsers.phone(server, storage_state=state)
    phone.leave()
    phone.page.evaluate(_WRITE_FILES, kept["files"])
    return phone, kept["trial"]
