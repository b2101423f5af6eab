import os
import re
import socket
import subprocess
from uuid import uuid4

import pytest

from tests.support.server import COMMAND, environment, wait_for
from tests.support.stores import add_trial, contents, logged, notes, sync_body
from tianjian.api.accounts.users import create_user

pytestmark = pytest.mark.sqlite_only


def test_the_first_start_prints_the_address_and_a_link_to_make_the_admin(server, store):
    assert f"田检已启动：{server.url}\n" in server.output
    assert "--lan" in server.output
    code = re.search(rf"{server.url}/#/code/(\S+)", server.output)[1]
    with store.write() as conn:
        create_user(conn, "admin1", "admin", password="synthetic password")
    assert server.stop() == 0
    assert "/#/code/" not in server.start().output
    assert code not in (server.data / "logs/server.log").read_text(encoding="utf-8")


def test_a_busy_port_is_one_clear_message_and_makes_no_store(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as other:
        port = other.getsockname()[1]
        done = cli("--lang", "en", "serve", "--port", port, check=False)
    assert done.returncode == 1
    assert done.stderr.startswith(f"Port {port} is in use.")
    assert done.stderr.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_the_demo_never_touches_the_real_store(store, make_server, tmp_path):
    add_trial(store)
    before = contents(store)
    nowhere = f"postgresql://lab@/real?host={tmp_path}"
    demo = make_server("--demo", "--database", nowhere, "--backup-dir", tmp_path / "real backups")
    assert demo.client().get("/healthz").json()["demo"]
    with demo.store() as own:
        seeded = contents(own)
    assert seeded["users"]
    assert seeded["trials"]
    assert contents(store) == before
    assert not (tmp_path / "real backups").exists()

    demo.stop()
    with demo.start().store() as own:
        assert len(contents(own)["trials"]) == len(seeded["trials"])


def test_a_stop_finishes_the_request_in_hand_and_leaves_one_whole_file(server):
    trial = str(uuid4())
    request = server.client("tester1").build_request("POST", "/api/v1/sync", json=sync_body(trial, notes(3)))
    head = b"".join(b"%s: %s\r\n" % pair for pair in request.headers.raw)
    with socket.create_connection(("127.0.0.1", server.port), 120) as phone, phone.makefile("rb") as replies:
        phone.sendall(b"POST /api/v1/sync HTTP/1.1\r\nExpect: 100-continue\r\n" + head + b"\r\n")
        assert replies.readline().startswith(b"HTTP/1.1 100")
        server.process.terminate()

        def closed():
            with socket.socket() as probe:
                return probe.connect_ex(("127.0.0.1", server.port))

        wait_for(closed)
        phone.sendall(request.content)
        assert b"HTTP/1.1 200" in replies.read()
    assert server.process.wait(120) == 0
    assert not list(server.data.glob("*-wal"))
    with server.store() as store:
        assert len(logged(store, trial)) == 3


def test_behind_a_proxy_the_log_has_the_true_client_and_no_secret(make_server):
    env = {"TIANJIAN_PUBLIC_URL": "https://lab.example.org/", "TIANJIAN_PROXY": "127.0.0.1"}
    server = make_server("--log-level", "debug", env=env)
    assert "https://lab.example.org/#/code/" in server.output
    token, trial = server.token("lead1", "lead"), uuid4()
    lead = server.client(token=token)
    lead.headers["X-Forwarded-For"] = "192.0.2.7"
    (link,) = lead.post("/api/v1/links", json={"urls": [f"/api/v1/trials/{trial}/evaluation"]}).json()["urls"]
    for path in (link, "/api/v1/layouts?token=s3cret", "/s3cret", "/verify/s3cret"):
        server.client().get(path)
    server.stop()

    log = (server.data / "logs/server.log").read_text(encoding="utf-8")
    assert "192.0.2.7 POST /api/v1/links 200" in log
    assert re.search(rf"127.0.0.1 GET /api/v1/trials/{{\w+}}/evaluation trial={trial} 404", log)
    for secret in (token, link.partition("link=")[2], "s3cret"):
        assert secret not in log + server.output


def test_port_0_takes_a_free_one_and_a_western_code_page_can_carry_the_banner(tmp_path):
    env = environment({"PYTHONUTF8": 0, "PYTHONIOENCODING": "cp1252", "TIANJIAN_PORT": 0})
    with subprocess.Popen([*COMMAND, "serve"], cwd=tmp_path, env=env, stdout=subprocess.PIPE) as process:
        try:
            line = process.stdout.readline().decode()
            port = re.fullmatch(rf"田检已启动：http://127\.0\.0\.1:(\d+){os.linesep}", line)[1]
            socket.create_connection(("127.0.0.1", port)).close()
        finally:
            process.kill()
    assert (tmp_path / "tianjian-data/tianjian.sqlite").exists()
