"""What a network, or a proxy in it, does to a sync."""

import json
from concurrent.futures import ThreadPoolExecutor

from playwright.sync_api import expect

from tests.browser.sync.device import log_of, numbered, on_server
from tests.browser.sync.proxy import Message, page
from tests.support.desk import Desk
from tests.support.stores import photo


def test_a_lost_reply_and_then_the_batch_twice_at_once_leave_one_copy(device, proxy, shared_server):
    def lose_the_reply(request):
        proxy.forward(request)

    def twice_at_once(request):
        with ThreadPoolExecutor(2) as pool:
            return list(pool.map(proxy.forward, [request, request]))[-1]

    proxy.rule = lose_the_reply
    device.write(numbered(50))
    assert (device.sync(), device.status()["unsynced"]) == ("offline", 50)
    assert on_server(shared_server, device.trial) == numbered(50)

    proxy.rule = twice_at_once
    assert (device.sync(), device.status()["unsynced"]) == (None, 0)
    assert sum(len(request.ops) == 50 for request, _ in proxy.syncs) >= 3
    assert len(log_of(shared_server, device.trial)) == 50


def test_only_the_servers_own_answer_is_an_acknowledgement(device, proxy, shared_server):
    proxy.cut()
    device.write(numbered(3))
    for answer, code in (
        (page(200, "请先登录 Wi-Fi"), "strange_answer"),
        (Message(200, {}, b'{"trials": [], "overview": {}}'), "strange_answer"),
        (Message(200, {}, b""), "strange_answer"),
        (page(401, "Proxy login"), "http_401"),
        (page(502, "Bad gateway"), "http_502"),
    ):
        proxy.rule = lambda _request, answer=answer: answer
        assert (device.sync(), device.status()["unsynced"]) == (code, 3)
    proxy.mend()
    assert device.sync() is None
    assert on_server(shared_server, device.trial) == numbered(3)


def test_a_bad_op_is_kept_and_shown_until_entered_again_and_the_others_land(device, proxy, shared_server):
    readings, third = numbered(50), numbered(1, start=2)

    def spoil_the_third(request):
        body = request.json
        for op in (op for trial in body["trials"] for op in trial["ops"] if op["path"] in third):
            op["at"] = "yesterday"
        headers = request.headers | {"content-encoding": "identity"}
        return proxy.forward(Message(request.start, headers, json.dumps(body).encode()))

    proxy.rule = spoil_the_third
    device.write(readings)
    assert device.sync() is None
    assert len(on_server(shared_server, device.trial)) == 49
    proxy.mend()
    device.page.reload()
    shown = device.show_sync()
    expect(shown).to_contain_text("1 条读数还不在服务器上")
    expect(shown).to_contain_text("site/note/2/text = 合成 2")
    expect(shown).to_contain_text("ISO 8601")

    device.write(third)
    expect(shown).to_contain_text("本机的读数都已在服务器上")
    assert on_server(shared_server, device.trial) == device.readings() == readings


def test_a_photo_that_a_proxy_refuses_holds_no_reading_up(browsers, device, proxy, shared_server):
    proxy.rule = lambda request: (
        page(413, "Too large") if request.start[0] == "PUT" else proxy.forward(request)
    )
    digest, image = photo()
    device.add_photo("m1/photo/identity/a", image)
    device.write(numbered(3))
    assert device.sync() == "photo_refused"
    assert on_server(shared_server, device.trial) == numbered(3) | {"m1/photo/identity/a": digest}
    expect(device.show_sync()).to_contain_text("0 条读数、1 张照片还不在服务器上")
    desk = Desk(browsers.desktop(shared_server, "lead1")).open(device.trial)
    expect(desk.page.locator("main")).to_contain_text("有 1 张照片还没有传到服务器")

    proxy.mend()
    assert (device.sync(), device.status()["unsyncedPhotos"]) == (None, 0)
    url = f"/api/v1/trials/{device.trial}/photos/{digest}"
    assert shared_server.client("lead1", "lead").get(url).content == image


def test_pages_shrink_to_pass_a_proxy_with_a_small_limit(device, proxy, shared_server):
    proxy.rule = lambda request: (
        page(413, "Too large") if len(request.body) > 5000 else proxy.forward(request)
    )
    device.write(numbered(600))
    assert device.sync() is None
    assert on_server(shared_server, device.trial) == numbered(600)
