"""The smallest client that the protocol allows."""

import hashlib
import io
import json
from uuid import uuid4

from PIL import Image

STANDARD = "jbt6281"


def op(path="m1/serial", value="1", **more):
    return {
        "id": str(uuid4()),
        "path": path,
        "value": value,
        "replaces": [],
        "at": "2026-05-01T08:00:00Z",
    } | more


def entry(trial, ops=(), cursor=None, standard=STANDARD):
    return {"id": trial, "standard": standard, "cursor": cursor, "ops": list(ops)}


def post(client, *entries, **more):
    # json.dumps can write half a surrogate pair, which httpx's own encoder cannot.
    response = client.post("/api/v1/sync", content=json.dumps({"trials": entries, **more}))
    assert response.status_code == 200, response.text
    return response.json()


def sync(client, trial, ops=(), cursor=None, **more):
    return post(client, entry(trial, ops, cursor), **more)["trials"][0]


def ids(ops):
    return [each["id"] for each in ops]


def image(kind="JPEG", size=(40, 30), colour="green"):
    file = io.BytesIO()
    Image.new("RGB", size, colour).save(file, kind)
    return file.getvalue()


def photo_url(trial, data):
    return f"/api/v1/trials/{trial}/photos/{hashlib.sha256(data).hexdigest()}"
