import gzip
import http.client
import json
import mimetypes
import re
from contextlib import closing
from typing import Annotated

import pytest
from fastapi import FastAPI
from sqlalchemy import text

from tests.support.in_process import client_of
from tianjian.api.accounts import tokens, users
from tianjian.api.app import create_app
from tianjian.api.assets import WEB, asset_routes
from tianjian.api.bodies import MB, body_up_to
from tianjian.api.guards import Guards
from tianjian.api.refusals import answer_refusals
from tianjian.api.settings import Settings

pytestmark = pytest.mark.sqlite_only

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize("path", ["/", "/service-worker.js", "/healthz", "/api/v1/me", "/nowhere"])
def test_every_answer_has_the_security_headers(shared_server, path):
    headers = shared_server.client().get(path).headers
    policy = dict(rule.split(" ", 1) for rule in headers["content-security-policy"].split("; "))
    assert policy["default-src"] == policy["frame-ancestors"] == policy["base-uri"] == "'none'"
    assert policy["script-src"] == "'self' 'wasm-unsafe-eval'"
    assert policy["style-src"] == policy["connect-src"] == "'self'"
    assert (headers["x-content-type-options"], headers["referrer-policy"]) == ("nosniff", "no-referrer")
    assert "access-control-allow-origin" not in headers


@pytest.mark.parametrize(
    ("method", "path", "body", "status", "cause"),
    [
        ("GET", "/api/v1/nowhere", None, 404, "没有这个地址"),
        ("PUT", "/healthz", None, 405, "不接受这种请求方法"),
        ("GET", "/api/v1/me?q=%00", None, 422, "空字符"),
        ("POST", "/api/v1/sign-in", b'{"name": ', 422, "不是有效的 JSON"),
        ("POST", "/api/v1/sign-in", b'{"name": "\xff"}', 400, "无法解析"),
        ("POST", "/api/v1/sign-in", b"[" * 100_000, 400, "无法解析"),
        ("POST", "/api/v1/sign-in", b'{"password": "not to be echoed"}', 422, "body.name：缺少此项"),
    ],
    ids=["address", "method", "nul", "cut json", "not utf-8", "deep json", "missing field"],
)
def test_errors_have_one_shape_and_both_languages(shared_server, method, path, body, status, cause):
    answer = shared_server.client().request(method, path, content=body, headers=JSON)
    refusal = answer.json()
    assert (answer.status_code, sorted(refusal)) == (status, ["code", "detail", "text"])
    assert cause in refusal["text"]["zh"]
    assert refusal["detail"] == refusal["text"]["en"]
    assert "not to be echoed" not in answer.text
    assert answer.headers["cache-control"] == "no-store"


def test_a_body_over_the_limit_is_refused_before_it_is_sent(shared_server):
    with closing(http.client.HTTPConnection("127.0.0.1", shared_server.port, timeout=60)) as connection:
        connection.request("POST", "/api/v1/sign-in", headers=JSON | {"Content-Length": str(MB + 1)})
        answer = connection.getresponse()
        assert (answer.status, json.load(answer)["detail"]) == (413, "The body is over the limit of 1 MB")


def test_a_body_of_no_stated_length_is_counted(shared_server):
    def post(size):
        chunks = iter([b"{}", b" " * (size - 2)])
        return shared_server.client().post("/api/v1/sign-in", content=chunks, headers=JSON).status_code

    assert (post(MB), post(MB + 1)) == (422, 413)


def test_a_routes_own_limit_holds_before_and_after_decompression():
    app = FastAPI()
    answer_refusals(app)
    app.add_middleware(Guards)

    @app.post("/")
    def measure(body: Annotated[bytes, body_up_to(2 * MB)]):
        return {"code": len(body)}

    def post(body, encoding="gzip"):
        return client_of(app).post("/", content=body, headers={"Content-Encoding": encoding}).json()["code"]

    full = b"x" * (2 * MB)
    assert post(full, "identity") == post(gzip.compress(full)) == 2 * MB
    assert post(full + b"x", "identity") == post(gzip.compress(full + b"x")) == "body_too_large"
    assert post(b"plain") == post(gzip.compress(full)[:-4]) == post(gzip.compress(b"a") * 2) == "bad_gzip"
    assert post(b"x", "br") == "bad_encoding"


def test_a_full_store_is_a_503_and_people_can_still_read(store, tmp_path):
    with store.write() as conn:
        users.create_user(conn, "admin1", "admin")
        token = tokens.issue_token(conn, "admin1", "admin", "test")
        pages = conn.scalar(text("PRAGMA page_count"))
        conn.execute(text(f"PRAGMA max_page_count = {pages}"))
    admin = client_of(create_app(store, Settings(tmp_path)), token)
    for added in range(200):
        answer = admin.post("/api/v1/users", json={"name": f"{added:064}", "role": "tester"})
        if not answer.is_success:
            break
    assert (answer.status_code, answer.json()["code"]) == (503, "store_full")
    assert len(admin.get("/api/v1/users").json()) == added + 1


def test_hashed_files_are_kept_for_ever_and_the_rest_are_checked(shared_server):
    client = shared_server.client()
    page = client.get("/")
    script = re.search(r'src="(/assets/[^"]+\.js)"', page.text)[1]
    assert "immutable" in client.get(script).headers["cache-control"]
    for path in ("/", "/service-worker.js", "/manifest.webmanifest"):
        first = client.get(path)
        assert first.headers["cache-control"] == "no-cache"
        assert client.get(path, headers={"If-None-Match": first.headers["etag"]}).status_code == 304
    for outside in ("/assets/gone.js", "/assets/..%2f..%2fapp.py", f"{script}.gz"):
        assert client.get(outside).status_code == 404


@pytest.mark.parametrize("build", [0, 1])
def test_sqlite_comes_compressed_in_a_way_that_the_browser_takes(shared_server, build):
    wasm = sorted(WEB.glob("assets/wa-sqlite*.wasm"))[build]
    client, url = shared_server.client(), f"/assets/{wasm.name}"
    for accepted, encoding in (("gzip, deflate, br", "br"), ("gzip, br;q=0", "gzip"), ("identity", None)):
        headers = client.head(url, headers={"Accept-Encoding": accepted}).headers
        assert (headers.get("content-encoding"), headers["content-type"]) == (encoding, "application/wasm")
    assert client.get(url, headers={"Accept-Encoding": "gzip"}).content == wasm.read_bytes()


def test_all_that_a_phone_needs_to_record_offline_comes_to_less_than_1_2_mb(shared_server):
    client = shared_server.client("tester1")
    kept = re.findall(r'"url":"([^"]+)"', client.get("/service-worker.js").text)
    files = [file for file in WEB.glob("assets/*") if file.is_file() and file.suffix not in (".br", ".gz")]
    assert {f"assets/{file.name}" for file in files} < {*kept}
    # The better reader of QR codes follows the first load.
    kept.remove(next(url for url in kept if "zxing_reader" in url))
    # A new phone keeps one of the two builds of SQLite. This counts the larger.
    smaller, _ = sorted(WEB.glob("assets/wa-sqlite*.wasm"), key=lambda file: file.stat().st_size)
    kept.remove(f"assets/{smaller.name}")
    sent = 0
    for url in (*kept, "service-worker.js", "icon-192.png", "icon-512.png", "api/v1/layouts"):
        with client.stream("GET", f"/{url}", headers={"Accept-Encoding": "gzip, br"}) as answer:
            sent += sum(map(len, answer.raise_for_status().iter_raw()))
    assert sent < 1_200_000


def test_media_types_do_not_come_from_the_computer(monkeypatch):
    mimetypes.init()
    monkeypatch.setitem(mimetypes.types_map, ".js", "text/plain")  # As some Windows registries have it.
    app = FastAPI()
    app.include_router(asset_routes(WEB))
    assert client_of(app).get("/service-worker.js").headers["content-type"].startswith("text/javascript")
