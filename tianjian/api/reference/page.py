"""The API's page for people: Swagger UI from the built app, so that it needs no internet."""

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from tianjian.api.accounts.auth import PUBLIC

router = APIRouter(include_in_schema=False)

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tianjian API</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="/swagger/swagger-ui.css">
<main id="api"></main>
<script src="/swagger/swagger-ui-bundle.js"></script>
<script src="/docs/start.js"></script>
</html>
"""
# A file of its own, since the content policy forbids inline scripts. The validator is a site on the internet.
_START = 'SwaggerUIBundle({ url: "/openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true });\n'


@router.get("/docs", openapi_extra=PUBLIC)
def page() -> HTMLResponse:
    return HTMLResponse(_PAGE)


@router.get("/docs/start.js", openapi_extra=PUBLIC)
def start() -> Response:
    return Response(_START, media_type="text/javascript")
