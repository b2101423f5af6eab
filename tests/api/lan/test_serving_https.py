"""`--lan` and `--cert`, in real server processes that listen on loopback only."""

import socket
import ssl
from datetime import UTC, datetime
from hashlib import sha256
from uuid import uuid4

import httpx
import pytest
import zxingcpp
from cryptography.hazmat.primitives.serialization import Encoding
from PIL import Image

from tests.support.server import Server, wait_for
from tests.support.stores import device_file, notes
from tianjian.api.lan.authority import issue, load_authority
from tianjian.errors import Refusal
from tianjian.sync.client import push

LAN = ("--lan", "--host", "127.0.0.1")


@pytest.fixture(scope="module")
def lan(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("lan") / "data", *LAN, "--name", "Tianjian.lan") as server:
        yield server


def authority_of(server):
    return server.client().get("/tianjian-ca.crt").text


def presented(server, authority, name):
    context = ssl.create_default_context(cadata=authority)
    with context.wrap_socket(
        socket.create_connection(("127.0.0.1", server.port)), server_hostname=name
    ) as tls:
        return tls.getpeercert(binary_form=True)


def scan(output):
    """Reads the QR code off a dark terminal, where each character is two modules, one above the other."""
    lines = [line for line in output.splitlines() if line and set(line) <= set("█▀▄ ")]
    rows = [[255 * (char in lit) for char in line] for line in lines for lit in ("█▀", "█▄")]
    picture = Image.frombytes("L", (len(rows[0]), len(rows)), bytes(each for row in rows for each in row))
    return zxingcpp.read_barcode(picture.resize((400, 400), Image.Resampling.NEAREST)).text


def test_the_terminal_and_the_welcome_page_show_the_way_in(lan):
    fingerprint = sha256(ssl.PEM_cert_to_DER_cert(authority_of(lan))).digest().hex(":").upper()
    assert f"https://tianjian.lan:{lan.port}/#/code/" in lan.output
    assert fingerprint in lan.output
    assert scan(lan.output) == f"http://tianjian.lan:{lan.port}"
    assert f"TCP 端口 {lan.port}" in lan.output
    assert "警告" not in lan.output
    for query, step in (("", "证书信任设置"), ("?lang=en", "Certificate Trust Settings")):
        page = lan.client().get(f"/{query}").text
        for words in (
            fingerprint,
            f'href="https://tianjian.lan:{lan.port}"',
            "Android",
            "HarmonyOS",
            "iOS",
            step,
        ):
            assert words in page
    assert "PRIVATE" not in authority_of(lan)


def test_plain_http_has_no_data_and_no_login_even_with_a_token(lan):
    admin = lan.client("admin1", "admin")
    admin.headers["X-Forwarded-Proto"] = "https"
    for path in ("/api/v1/layouts", "/api/v1/store", "/index.html", "/openapi.json", "/lan/authority.pem"):
        assert admin.get(path).status_code == 404
    assert admin.post("/api/v1/sync", json={"trials": []}).status_code == 404
    assert not any(tag in admin.get("/").text for tag in ("<form", "<input", "<script"))


def test_push_needs_the_authority_and_a_silent_or_distrustful_client_disturbs_nobody(lan, tmp_path):
    file, url = device_file(tmp_path / "a.sqlite", str(uuid4()), notes(2)), f"https://127.0.0.1:{lan.port}"
    token = lan.token("lead1", "lead")
    (tmp_path / "ca.crt").write_text(authority_of(lan))
    with socket.create_connection(("127.0.0.1", lan.port)):
        with pytest.raises(Refusal, match=r"not trusted.*--ca"):
            push(file, url, token)
        with pytest.raises(Refusal, match="https://"):
            push(file, lan.url, token)
        assert push(file, url, token, tmp_path / "ca.crt").trials[0].added == 2
    assert "Traceback" not in lan.output


def test_a_changed_address_is_shouted_and_the_same_authority_vouches_for_it(make_server):
    old = make_server(*LAN, "--name", "192.168.1.20")
    authority = authority_of(old)
    assert old.stop() == 0
    new = make_server(*LAN, "--name", "192.168.1.77", port=old.port)
    assert f"!!!\n警告：服务器地址变了！\n  原地址：https://192.168.1.20:{old.port}\n" in new.output
    assert presented(new, authority, "192.168.1.77")


def test_a_given_certificate_is_served_and_swapped_without_a_restart(make_server, tmp_path):
    now, file = datetime.now(UTC), tmp_path / "given.pem"
    authority = load_authority(tmp_path / "elsewhere.pem", now)
    trusted = authority.certificate.public_bytes(Encoding.PEM).decode()
    first, second = (issue(authority, ["127.0.0.1"], now) for _ in range(2))
    first.save(file)
    server = make_server("--cert", file, "--key", file)
    address = f"https://127.0.0.1:{server.port}"
    assert server.client().get("/").headers["location"] == address
    with httpx.Client(verify=ssl.create_default_context(cadata=trusted), trust_env=False) as client:
        assert client.get(f"{address}/api/v1/layouts").status_code == 401

    assert presented(server, trusted, "127.0.0.1") == first.certificate.public_bytes(Encoding.DER)
    second.save(file)
    wait_for(lambda: presented(server, trusted, "127.0.0.1") == second.certificate.public_bytes(Encoding.DER))
    assert not (server.data / "lan/authority.pem").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("--cert", "a.pem"), "--cert and --key go together"),
        (("--cert", "a.pem", "--key", "a.pem"), "a.pem: No such file"),
        ((*LAN, "--name", "lab.example.org"), "not lab.example.org"),
    ],
)
def test_settings_that_cannot_work_are_refused(cli, arguments, cause):
    done = cli("--lang", "en", "serve", "--port", 0, *arguments, check=False)
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr
