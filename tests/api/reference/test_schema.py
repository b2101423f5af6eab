"""The OpenAPI schema is typed throughout, and its examples fit it."""

import jsonschema_rs
import pytest

from tianjian.api.app import create_app
from tianjian.api.settings import Settings


@pytest.fixture(scope="module")
def schema(tmp_path_factory):
    return create_app(None, Settings(tmp_path_factory.mktemp("app"))).openapi()


def contents(schema):
    """Each request body and each successful reply that is JSON."""
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            replies = [reply for status, reply in operation["responses"].items() if status < "300"]
            for part in (operation.get("requestBody", {}), *replies):
                if content := part.get("content", {}).get("application/json"):
                    yield f"{method} {path}", content, part not in replies


def parts(schema, node, seen=()):
    """Every object within a node, through references too."""
    if isinstance(node, dict):
        yield node
        if (name := node.get("$ref", "").rpartition("/")[2]) and name not in seen:
            yield from parts(schema, schema["components"]["schemas"][name], (*seen, name))
        node = [value for key, value in node.items() if key not in ("example", "examples")]
    for child in node if isinstance(node, list) else ():
        yield from parts(schema, child, seen)


def test_every_json_body_and_reply_has_a_type(schema):
    shapes = {"$ref", "properties", "items", "additionalProperties"}
    assert not [name for name, content, _ in contents(schema) if not shapes & content["schema"].keys()]


def test_every_json_request_has_an_example(schema):
    assert not [
        name
        for name, content, is_request in contents(schema)
        if is_request and not any({"example", "examples"} & part.keys() for part in parts(schema, content))
    ]


def test_every_example_fits_its_model(schema):
    models = [part for part in parts(schema, schema["components"]["schemas"]) if "examples" in part]
    assert len(models) > 50
    for model in {id(model): model for model in models}.values():
        for example in model["examples"]:
            jsonschema_rs.validate({**model, "components": schema["components"]}, example)
