"""How a route says who may call it: a `Tester`, `Lead` or `Admin` parameter, or `openapi_extra=PUBLIC`.

The choice appears in the OpenAPI schema as the operation's `security`, and a test holds every route to it.
"""

from contextlib import suppress
from typing import Annotated, Any

from fastapi import Depends, Request, Security
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer, SecurityScopes

from tianjian.api.accounts import links, tokens
from tianjian.api.accounts.roles import ROLE_NAMES, ROLES, reaches
from tianjian.api.accounts.tokens import Principal
from tianjian.api.context import TheStore
from tianjian.api.store.database import Store
from tianjian.errors import Forbidden, Unauthenticated, Unavailable
from tianjian.text import t

__all__ = ["PUBLIC", "Admin", "Bearer", "Lead", "Principal", "Tester"]

PUBLIC: dict[str, Any] = {"security": []}

_scheme = HTTPBearer(
    scheme_name="token",
    description="From `tianjian token NAME --role ROLE`. Each operation names the lowest role it admits.",
    auto_error=False,
)
_Credentials = Annotated[HTTPAuthorizationCredentials | None, Depends(_scheme)]


def _by_token(store: Store, token: str) -> Principal:
    digest = tokens.digest(token)
    with store.read() as conn:
        grant = tokens.find_grant(conn, digest)
    if grant is None:
        raise Unauthenticated(
            "bad_token",
            t("登录已过期或被撤销，请重新登录", "This sign-in has expired or was revoked. Sign in again"),
        )
    if tokens.now() - grant.seen_at > tokens.HOUR:
        # A full disk must not stop people from reading.
        with suppress(Unavailable), store.write() as conn:
            tokens.mark_seen(conn, digest)
    return grant.principal


def _by_link(store: Store, request: Request) -> Principal:
    link = links.parse(request.query_params[links.PARAMETER])
    if link and link.expires_at > tokens.now():
        with store.read() as conn:
            grant = tokens.find_grant(conn, link.token_digest)
        query = request.scope["query_string"].decode("latin-1")
        if grant and link.opens(request.scope["path"], query, grant.link_key):
            return grant.principal
    raise Unauthenticated(
        "bad_link", t("链接已失效，请回到田检重新打开", "This link has expired. Open it again from the app")
    )


def _admit(scopes: SecurityScopes, request: Request, store: TheStore, given: _Credentials) -> Principal:
    if given:
        principal = _by_token(store, given.credentials)
    elif request.method == "GET" and links.PARAMETER in request.query_params:
        principal = _by_link(store, request)
    else:
        raise Unauthenticated("no_token", t("请先登录", "Sign in first, or send a bearer token"))
    for role in ROLES:
        if role in scopes.scopes and not reaches(principal.role, role):
            name = ROLE_NAMES[role]
            raise Forbidden("role", t(f"此操作需要{name['zh']}权限", f"This needs the role of {name['en']}"))
    return principal


async def _bearer(request: Request) -> str:
    return request.headers.get("authorization", "").partition(" ")[2].strip()


Tester = Annotated[Principal, Security(_admit, scopes=["tester"])]
Lead = Annotated[Principal, Security(_admit, scopes=["lead"])]
Admin = Annotated[Principal, Security(_admit, scopes=["admin"])]
#: The caller's token itself. It checks nothing: use it beside one of the three above.
Bearer = Annotated[str, Depends(_bearer)]
