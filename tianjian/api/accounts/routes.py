from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from tianjian.api.accounts import links, tokens
from tianjian.api.accounts.auth import Bearer, Tester

router = APIRouter(tags=["accounts"])


class Links(BaseModel):
    urls: list[Annotated[str, Field(pattern=r"^/api/[^#\s]*$", max_length=4000)]] = Field(
        max_length=500, examples=[["/api/v1/me"]]
    )


@router.post("/api/v1/links")
def sign_links(wanted: Links, _: Tester, token: Bearer) -> Links:
    """Turns GET addresses into ones that work for 15 minutes with no header, with the caller's own rights."""
    digest, expires_at = tokens.digest(token), tokens.now() + links.LIFETIME
    return Links.model_construct(urls=[links.sign(url, token, digest, expires_at) for url in wanted.urls])
