"""A client for an app in this process, for tests that need their own store or clock but no server."""

import httpx
from anyio.from_thread import start_blocking_portal


class _Transport(httpx.BaseTransport):
    def __init__(self, app, address):
        self._asgi = httpx.ASGITransport(app, client=(address, 1))

    def handle_request(self, request):
        async def send():
            answer = await self._asgi.handle_async_request(request)
            body = b"".join([chunk async for chunk in answer.stream])
            return httpx.Response(answer.status_code, headers=answer.headers, stream=httpx.ByteStream(body))

        request.read()
        # On a thread, because Playwright keeps an event loop running on the main one.
        with start_blocking_portal() as portal:
            return portal.call(send)


def client_of(app, token=None, address="127.0.0.1"):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    return httpx.Client(base_url="http://tianjian.test", headers=headers, transport=_Transport(app, address))
