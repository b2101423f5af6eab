"""Trials put on a server as a phone puts them, and files sent to it as the browser sends them."""

from uuid import uuid4

from tests.api.sheets.books import TILLER
from tests.support.stores import op


def ok(response):
    assert response.status_code == 200, response.text
    return response


def push(client, trial, ops, standard=TILLER):
    """Returns all of the trial's ops."""
    body = {"trials": [{"id": trial, "standard": standard, "cursor": None, "ops": ops}]}
    (reply,) = ok(client.post("/api/v1/sync", json=body)).json()["trials"]
    assert not reply["rejected"]
    return reply["ops"]


def recorded(client, readings, standard=TILLER):
    trial = str(uuid4())
    push(client, trial, [op(path, value) for path, value in readings.items()], standard)
    return trial


def send(client, data, step="", name="记录.xlsx", **query):
    return client.post(f"/api/v1/imports/sheet{step}", content=data, params={"name": name, **query})


def evaluation(client, trial):
    return ok(client.get(f"/api/v1/trials/{trial}/evaluation")).json()
