"""What holds for every request and every response."""

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tianjian.api.bodies import limited
from tianjian.api.refusals import answer
from tianjian.text import t

CONTENT_POLICY = "; ".join(
    (
        "default-src 'none'",
        "script-src 'self' 'wasm-unsafe-eval'",  # SQLite on the device is WebAssembly.
        "style-src 'self'",
        "img-src 'self' blob: data:",
        "connect-src 'self'",
        "worker-src 'self'",
        "manifest-src 'self'",
        "base-uri 'none'",
        "form-action 'self'",
        "frame-ancestors 'none'",
    )
)
#: A route may set any of these itself.
HEADERS = {
    "cache-control": "no-store",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "permissions-policy": "camera=(self), geolocation=(self), microphone=()",
    "referrer-policy": "no-referrer",
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
}


class Guards:
    def __init__(self, app: ASGIApp) -> None:
        self.app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self.app(scope, receive, send)
            return

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in HEADERS.items():
                    headers.setdefault(name, value)
                # Browsers' PDF viewers are themselves pages, which the policy would blank.
                if headers.get("content-type") != "application/pdf":
                    headers.setdefault("content-security-policy", CONTENT_POLICY)
            await send(message)

        app = self.app
        if "\0" in scope["path"] or b"%00" in scope["query_string"]:  # PostgreSQL cannot compare with it.
            cause = t("地址中含有空字符", "The address holds a NUL character")
            app = answer(Request(scope), 422, "invalid_request", cause)
        await app(scope, limited(scope, receive), send_guarded)
