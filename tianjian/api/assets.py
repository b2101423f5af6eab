"""Serves the built app, from the compressed copies that the build leaves beside each file."""

from pathlib import Path

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse
from starlette.exceptions import HTTPException

from tianjian.api.accounts.auth import PUBLIC

WEB = Path(__file__).with_name("web")

# Not the mimetypes module: on Windows it reads the registry, where .js is often text/plain.
MEDIA_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".json": "application/json",
    ".png": "image/png",
    ".svg": "image/svg+xml",
    ".txt": "text/plain; charset=utf-8",
    ".wasm": "application/wasm",
    ".webmanifest": "application/manifest+json",
    ".zip": "application/zip",
}
_ENCODINGS = {"br": ".br", "gzip": ".gz"}


def _accepted(request: Request) -> set[str]:
    offers = (
        offer.replace(" ", "").partition(";q=")
        for offer in request.headers.get("accept-encoding", "").split(",")
    )
    return {name for name, _, weight in offers if not weight or weight.strip("0.")}


def _serve(request: Request, file: Path, cache: str) -> Response:
    if not file.is_file():
        raise HTTPException(404)
    media_type = MEDIA_TYPES[file.suffix]
    headers = {"cache-control": cache, "vary": "Accept-Encoding"}
    accepted = _accepted(request)
    for encoding, suffix in _ENCODINGS.items():
        if encoding in accepted and (packed := file.with_name(file.name + suffix)).is_file():
            file, headers["content-encoding"] = packed, encoding
            break
    response = FileResponse(file, headers=headers, media_type=media_type, stat_result=file.stat())
    if request.headers.get("if-none-match") == (etag := response.headers["etag"]):
        return Response(
            status_code=304, headers={"cache-control": cache, "vary": "Accept-Encoding", "etag": etag}
        )
    return response


def asset_routes(web: Path) -> APIRouter:
    """One route for each file of the build, so that no path from a request ever reaches the file system."""
    router = APIRouter(include_in_schema=False)

    def add(url: str, file: Path) -> None:
        # Names under assets/ hold a hash of the content.
        cache = "public, max-age=31536000, immutable" if url.startswith("/assets/") else "no-cache"

        def asset(request: Request) -> Response:
            return _serve(request, file, cache)

        router.add_api_route(url, asset, methods=["GET", "HEAD"], openapi_extra=PUBLIC)

    add("/", web / "index.html")
    for file in web.rglob("*"):
        if file.suffix in MEDIA_TYPES:
            add(f"/{file.relative_to(web).as_posix()}", file)
    return router
