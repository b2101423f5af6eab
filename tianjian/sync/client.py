"""Sends a device file to a server."""

import ssl
from pathlib import Path

import httpx
from pydantic import BaseModel, ValidationError

from tianjian.errors import Refusal, Unauthenticated, Unavailable, Unreadable
from tianjian.sync.device_file import check_device_file
from tianjian.sync.import_summary import ImportSummary
from tianjian.text import Text, t

#: The answer comes only when the whole file has been merged.
_TIMEOUT = httpx.Timeout(600, connect=15)


class _Problem(BaseModel):
    code: str
    text: Text


def push(file: Path, server: str, token: str, authority: Path | None = None) -> ImportSummary:
    """`authority` is a certificate to trust in place of those that the system does."""
    check_device_file(file)
    if not (token.isascii() and token.isprintable()):
        raise Unauthenticated("bad_token", t("令牌里有不该有的字符。", "The token holds stray characters."))
    headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/octet-stream"}
    url = _route(server)
    # A proxy from the environment would not reach an office's private address.
    with httpx.Client(verify=_trust(authority), timeout=_TIMEOUT, trust_env=False) as client:
        try:
            with file.open("rb") as content:
                response = client.post(url, params={"name": file.name}, headers=headers, content=content)
        except httpx.RequestError as error:
            raise _unreachable(server, error) from None
    return _read(response, server)


def _route(server: str) -> httpx.URL:
    try:
        url = httpx.URL(server.strip())
        if url.scheme in ("http", "https") and url.host:
            return url.join("/api/v1/device-files")
    except httpx.InvalidURL:
        pass
    raise Unreadable(
        "bad_server",
        t(
            f"{server} 不是服务器地址。应形如 https://192.168.1.20:8000",
            f"{server} is not a server's address. One looks like https://192.168.1.20:8000",
        ),
    )


def _trust(authority: Path | None) -> ssl.SSLContext:
    if authority is None:
        return ssl.create_default_context()
    content = authority.read_bytes()
    try:
        return ssl.create_default_context(cadata=content.decode() if b"-----" in content else content or b"?")
    except (ssl.SSLError, ValueError, TypeError):
        raise Unreadable(
            "bad_certificate", t(f"{authority} 不是证书文件。", f"{authority} is not a certificate.")
        ) from None


def _unreachable(server: str, error: httpx.RequestError) -> Refusal:
    if "CERTIFICATE_VERIFY_FAILED" in str(error):
        text = t(
            f"不能确认 {server} 的证书。请从它的欢迎页下载 tianjian-ca.crt，并用 --ca 指定。",
            f"The certificate of {server} is not trusted. Get tianjian-ca.crt from its welcome page, "
            "and name it with --ca.",
        )
        return Refusal("untrusted_server", text)
    cause = str(error) or type(error).__name__
    return Unavailable(
        "unreachable",
        t(
            f"{server} 没有应答（{cause}）。可以放心重发。",
            f"{server} did not answer ({cause}). It is safe to push again.",
        ),
    )


def _read(response: httpx.Response, server: str) -> ImportSummary:
    """Only Tianjian's own answer counts: a Wi-Fi login page says 200 too."""
    try:
        if response.is_success:
            return ImportSummary.model_validate_json(response.content)
        problem = _Problem.model_validate_json(response.content)
    except ValidationError:
        status = f"{response.status_code} {response.reason_phrase}"
        raise Unavailable(
            "not_tianjian",
            t(
                f"{server} 的应答（{status}）不是田检发出的，文件没有导入。请检查地址（含 https://）和代理。",
                f"The answer from {server} ({status}) is not Tianjian's, so the file was not imported. "
                "Check the address, its https:// and any proxy.",
            ),
        ) from None
    raise Refusal(problem.code, problem.text)
