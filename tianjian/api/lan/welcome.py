"""All that plain http serves on an HTTPS port: the way to HTTPS. It has no store, so no data and no login."""

import base64
import hashlib
from collections.abc import Callable
from html import escape
from importlib.resources import files
from string import Template

from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import HTMLResponse, JSONResponse, PlainTextResponse, RedirectResponse, Response
from starlette.routing import Route

from tianjian.api.lan.authority import fingerprint, name_of

CERTIFICATE_PATH = "/tianjian-ca.crt"


def _resource(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


def _page(authority: x509.Certificate, address: str, language: str) -> Response:
    style = _resource("welcome.css")
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    page = Template(_resource(f"welcome.{language}.html")).substitute(
        style=style,
        certificate=CERTIFICATE_PATH,
        name=escape(name_of(authority)),
        fingerprint="<br>".join(fingerprint(authority)[i : i + 23] for i in range(0, 96, 24)),
        whole_fingerprint=fingerprint(authority),
        address=escape(address),
    )
    policy = f"default-src 'none'; style-src 'sha256-{digest}'; frame-ancestors 'none'; form-action 'none'"
    return HTMLResponse(page, headers={"Content-Security-Policy": policy, "Cache-Control": "no-store"})


def welcome_app(authority: x509.Certificate | None, address: Callable[[], str]) -> Starlette:
    """With no authority of our own there is nothing to install, and the page is a redirect."""

    async def page(request: Request) -> Response:
        if authority is None:
            return RedirectResponse(address())
        return _page(authority, address(), "en" if request.query_params.get("lang") == "en" else "zh")

    async def certificate(request: Request) -> Response:
        if authority is None:
            return await elsewhere(request)
        # Safari installs a profile from this type. Android's browsers would hand it to an installer that
        # refuses authorities, so there it is a plain download, for the user to pick in Settings.
        apple = "Safari" in (agent := request.headers.get("user-agent", "")) and "Mac OS X" in agent
        return Response(
            authority.public_bytes(Encoding.PEM),
            media_type="application/x-x509-ca-cert" if apple else "application/octet-stream",
            headers={} if apple else {"Content-Disposition": 'attachment; filename="tianjian-ca.crt"'},
        )

    async def health(_request: Request) -> Response:
        return JSONResponse({"status": "ok"})

    async def elsewhere(_request: Request, _error: Exception | None = None) -> Response:
        return PlainTextResponse(f"请使用 / Use {address()}\n", 404)

    routes = [Route("/", page), Route(CERTIFICATE_PATH, certificate), Route("/healthz", health)]
    return Starlette(routes=routes, exception_handlers={404: elsewhere, 405: elsewhere})
