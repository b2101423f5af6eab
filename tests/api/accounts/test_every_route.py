"""Each route says who may call it, and the running server holds to that."""

import re

from fastapi import FastAPI
from fastapi.routing import iter_route_contexts

from tianjian.api.accounts import auth

RANKS = [None, "tester", "lead", "admin"]
AN_ID = "00000000-0000-4000-8000-000000000000"


def lowest_role(operation):
    roles = [role for way in operation["security"] for role in way["token"]]
    return max(roles, key=RANKS.index, default=None)


def scopes(dependant):
    return {*(dependant.own_oauth_scopes or ())}.union(*map(scopes, dependant.dependencies))


def undeclared(app):
    """Also looks at the routes that the schema leaves out."""
    return [
        route.path
        for route in iter_route_contexts(app.routes)
        if route.path != app.openapi_url
        and "security" not in (getattr(route, "openapi_extra", None) or {})
        and not (hasattr(route, "dependant") and scopes(route.dependant))
    ]


def test_every_route_declares_its_access(app):
    assert undeclared(app) == [], "give each a Tester, Lead or Admin parameter, or openapi_extra=PUBLIC"


def test_a_route_that_declares_nothing_is_found():
    app = FastAPI(docs_url=None, redoc_url=None)

    def for_leads(_: auth.Lead): ...

    app.get("/leads")(for_leads)
    app.get("/open", openapi_extra=auth.PUBLIC)(lambda: None)
    app.get("/forgotten")(lambda: None)
    app.get("/hidden", include_in_schema=False)(lambda: None)
    assert undeclared(app) == ["/forgotten", "/hidden"]


def test_the_roles_of_the_routes_that_matter_most(app):
    paths = app.openapi()["paths"]
    role_of = {
        (method, re.sub(r"\{\w+\}", "*", path.removeprefix("/api/v1"))): lowest_role(operation)
        for path, operations in paths.items()
        for method, operation in operations.items()
    }
    expected = {
        ("get", "/healthz"): None,
        ("post", "/sync"): "tester",
        **{("post", f"/trials/*/{step}"): "lead" for step in ("settle", "merge", "review", "approve")},
        ("post", "/device-files"): "lead",
        ("post", "/store/backups"): "admin",
        ("patch", "/lab"): "admin",
        ("get", "/users"): "lead",
        ("delete", "/devices/*"): "lead",
        ("post", "/users"): "admin",
        ("patch", "/users/*"): "admin",
        ("post", "/users/*/password-reset"): "admin",
    }
    assert {route: role_of[route] for route in expected} == expected
    public = [path for path, operations in paths.items() if None in map(lowest_role, operations.values())]
    ways_in = {path.split("/")[3] for path in public if path.startswith("/api/")}
    assert ways_in == {"sign-in", "codes", "verify"}


def test_every_operation_with_no_token_and_with_each_role(server):
    client = server.client()
    paths = client.get("/openapi.json").json()["paths"]
    assert len(paths) > 20
    held = {role: server.token(f"{role}1", role) for role in RANKS[1:]}
    wrong = []
    for path, operations in paths.items():
        for method, operation in operations.items():
            needed = lowest_role(operation)
            for role, token in [(None, None), (None, "tj_made_up"), *held.items()]:
                headers = {"Authorization": f"Bearer {token}"} if token else {}
                answer = client.request(method, re.sub(r"\{\w+\}", AN_ID, path), headers=headers)
                if RANKS.index(role) >= RANKS.index(needed):
                    right = answer.status_code not in (401, 403) and answer.status_code < 500
                else:
                    right = answer.status_code == (403 if role else 401)
                if not right:
                    wrong.append((method, path, role, answer.status_code, answer.text[:200]))
                if role and (method, path) == ("delete", "/api/v1/me/token"):
                    held[role] = server.token(f"{role}1", role)
    assert wrong == []
