import http.client
import json
import threading
from contextlib import closing
from http.server import BaseHTTPRequestHandler, HTTPServer
from uuid import uuid4

import pytest

from tests.support.server import free_port
from tests.support.stores import device_file, logged, notes, op, sync
from tianjian.errors import Refusal
from tianjian.sync.client import push


def stored(server, trial):
    with server.store() as store:
        return [(each.id, each.author, each.imported_by) for each in logged(store, trial)]


def test_a_pushed_file_and_a_normal_sync_in_either_order_give_one_copy(shared_server, tmp_path, cli):
    trial, ops, phone = str(uuid4()), notes(4), shared_server.client("tester1")
    cursor = sync(phone, trial, ops[:1])["cursor"]
    file = device_file(tmp_path / "手机.sqlite", trial, ops[:3])
    token = {"TIANJIAN_TOKEN": shared_server.token("lead1", "lead")}
    told = cli("push", file, "--server", f"{shared_server.url}/#/desk", env=token).stdout
    assert f"{trial}：新增 2 条记录、0 张照片，已有 1 条" in told

    reply = sync(phone, trial, ops[1:], cursor)
    assert (reply["accepted"], reply["rejected"]) == ([each["id"] for each in ops[1:]], [])
    importers = [None, "lead1", "lead1", None]
    assert stored(shared_server, trial) == [
        (o["id"], "tester1", by) for o, by in zip(ops, importers, strict=True)
    ]


@pytest.mark.sqlite_only
def test_import_beside_a_running_server_names_who_did_it_and_what_was_left_out(shared_server, tmp_path):
    shared_server.add_user("lead1", "lead")
    shared_server.add_user("tester1")
    trial, ops = str(uuid4()), notes(2)
    first = device_file(tmp_path / "first.sqlite", trial, ops[:1])
    assert "不是在用的负责人" in shared_server.cli("import", first, "--as", "tester1", check=False).stderr
    shared_server.cli("import", first, "--as", "Lead1")

    second = device_file(tmp_path / "second", trial, [*ops, op("site/place", "x" * 3000)])
    done = shared_server.cli("--lang", "en", "import", second, check=False)
    assert done.returncode == 1
    assert "site/place: An op's value has 3000 characters" in done.stderr
    by_lead, by_terminal = (importer for _, _, importer in stored(shared_server, trial))
    assert (by_lead, by_terminal[:4]) == ("lead1", "cli/")


@pytest.mark.sqlite_only
def test_only_a_lead_may_push_however_large_the_file(shared_server, tmp_path):
    trial = str(uuid4())
    file = device_file(tmp_path / "phone.sqlite", trial, notes(1), [("0", bytes(20_000_000))])
    for token, cause in (
        (shared_server.token("tester1"), "role of"),
        ("wrong", "revoked"),
        ("令牌", "stray"),
    ):
        with pytest.raises(Refusal, match=cause):
            push(file, shared_server.url, token)
    assert stored(shared_server, trial) == []


@pytest.mark.sqlite_only
def test_an_upload_is_refused_by_its_stated_size_or_its_content_and_leaves_no_file(shared_server):
    token = shared_server.token("lead1", "lead")
    with closing(http.client.HTTPConnection("127.0.0.1", shared_server.port, timeout=120)) as connection:
        headers = {"Authorization": f"Bearer {token}", "Content-Length": str(513 * 2**20)}
        connection.request("POST", "/api/v1/device-files", headers=headers)
        response = connection.getresponse()
        assert (response.status, "512 MB" in json.load(response)["detail"]) == (413, True)

    response = shared_server.client(token=token).post(
        "/api/v1/device-files?name=../a.jpg", content=b"\xff\xd8"
    )
    assert (response.status_code, response.json()["detail"]) == (422, "../a.jpg is not a SQLite file.")
    assert not list(shared_server.data.glob("upload-*"))


def test_import_hands_a_trial_file_on_and_a_dry_run_writes_nothing(cli, tmp_path):
    cli("import", device_file(tmp_path / "shared.sqlite.txt", str(uuid4()), notes(1)), "--dry-run")
    assert not (tmp_path / "tianjian-data").exists()
    trial = {"format": 1, "standard": "jbt6281", "readings": {"setup/model": "4CS-100"}}
    (tmp_path / "trial.json").write_text(json.dumps(trial))
    told = cli("import", "trial.json", "--yes").stdout
    assert "还没有数据库，将新建一个" in told
    assert "已导入 1 个读数" in told


class LoginPage(BaseHTTPRequestHandler):
    def do_POST(self):
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_response(200)
        self.end_headers()
        self.wfile.write(b"<html>Wi-Fi login</html>")


def test_no_answer_or_somebody_else_s_is_not_success(tmp_path):
    file = device_file(tmp_path / "phone.sqlite", str(uuid4()), notes(1))
    with HTTPServer(("127.0.0.1", 0), LoginPage) as portal:
        threading.Thread(target=portal.handle_request).start()
        with pytest.raises(Refusal, match=r"\(200 OK\) is not Tianjian's"):
            push(file, f"http://127.0.0.1:{portal.server_port}", "token")
    with pytest.raises(Refusal, match="did not answer"):
        push(file, f"http://127.0.0.1:{free_port()}", "token")
    with pytest.raises(Refusal, match="not a server's address"):
        push(file, "127.0.0.1:8000", "token")
