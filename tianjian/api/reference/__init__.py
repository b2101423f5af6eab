"""The API's reference: its OpenAPI schema, and a page that shows it."""

from functools import cache
from typing import Any

from fastapi import FastAPI

from tianjian.api.reference import examples, page

_INTRODUCTION = """\
Get a token with `tianjian token NAME --role tester|lead|admin`, and give it under **Authorize**.

A trial is a map from paths to text. Send readings to `POST /api/v1/sync`, or a whole file to
`POST /api/v1/imports/sheet`, then ask for the trial's `evaluation`. Words for people come as `{"zh", "en"}`.
Every refusal has a stable `code` and its cause. All examples are synthetic.
"""


def add_reference(app: FastAPI) -> None:
    app.description = _INTRODUCTION
    app.include_router(page.router)
    generate = app.openapi

    @cache
    def with_examples() -> dict[str, Any]:
        return examples.added(generate())

    app.openapi = with_examples  # type: ignore[method-assign]
