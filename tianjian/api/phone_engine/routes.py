"""The rules' source, for those who are signed in: a lab's own standard need not be public."""

from fastapi import APIRouter, Response

from tianjian.api.accounts.auth import Tester
from tianjian.api.phone_engine.parts import archive, rules
from tianjian.api.refusals import refusals
from tianjian.errors import NotFound
from tianjian.text import t

router = APIRouter(tags=["sync"])

_ZIP = {"content": {"application/zip": {"schema": {"type": "string", "format": "binary"}}}}


@router.get("/api/v1/engine/{digest}", response_class=Response, responses={200: _ZIP, **refusals(404)})
def engine_rules(digest: str, _: Tester) -> Response:
    """The source that a phone runs for its provisional findings. A sync's overview gives the address."""
    if digest != rules()["url"].rpartition("/")[2]:
        raise NotFound(
            "other_rules",
            t("服务器的判定规则已更新，请先同步。", "The server's rules have changed. Sync first."),
        )
    return Response(archive(), media_type="application/zip")
