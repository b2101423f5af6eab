"""What anybody may do with their own account."""

from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from tianjian.api.accounts import credentials, links, tokens, users
from tianjian.api.accounts.auth import Bearer, Tester
from tianjian.api.accounts.entry_routes import Address, Password, Sitting, open_sitting
from tianjian.api.accounts.invitations import Invitation, invite
from tianjian.api.accounts.roles import Role
from tianjian.api.accounts.users import User
from tianjian.api.context import BaseUrl, TheStore
from tianjian.api.refusals import refusals

router = APIRouter(prefix="/api/v1")


class Me(BaseModel):
    user: User
    acting_as: Role = Field(description="What this token may do, which can be less than its owner may.")
    device: str = Field(examples=["Android-7K2MQ4"])


class Proof(BaseModel):
    password: Password


class PasswordChange(Proof):
    new_password: Password


class Links(BaseModel):
    urls: list[Annotated[str, Field(pattern=r"^/api/[^#\s]*$", max_length=4000)]] = Field(
        max_length=500, examples=[["/api/v1/me"]]
    )


class SignedLinks(BaseModel):
    urls: list[str]


@router.get("/me")
def who_am_i(who: Tester, store: TheStore) -> Me:
    with store.read() as conn:
        return Me(user=users.get_user(conn, who.name), acting_as=who.role, device=who.device)


@router.post("/me/sitting", responses=refusals(429))
def start_sitting(given: Proof, who: Tester, store: TheStore, address: Address) -> Sitting:
    """Gives a token with the person's whole role, for a working day."""
    user = credentials.check_password(store, who.name, given.password, address)
    with store.write() as conn:
        return open_sitting(conn, user, who.device)


@router.post("/me/password", responses=refusals(429))
def change_password(given: PasswordChange, who: Tester, store: TheStore, address: Address) -> Sitting:
    """Ends the person's sittings and starts a new one. Their devices go on recording and syncing."""
    user = credentials.check_password(store, who.name, given.password, address)
    with store.write() as conn:
        credentials.set_password(conn, user.name, given.new_password)
        return open_sitting(conn, user, who.device)


@router.post("/me/enrolment")
def hand_over(who: Tester, store: TheStore, base_url: BaseUrl) -> Invitation:
    """A code for another browser on this device, like an iPhone's home screen. One revocation ends both."""
    with store.write() as conn:
        return invite(conn, base_url, "enrol", who.name, who.device)


@router.delete("/me/token", status_code=204)
def sign_out(_: Tester, token: Bearer, store: TheStore) -> None:
    """Revokes the token that makes this request."""
    with store.write() as conn:
        tokens.revoke_token(conn, token)


@router.post("/links")
def sign_links(wanted: Links, _: Tester, token: Bearer) -> SignedLinks:
    """Turns GET addresses into ones that work for 15 minutes with no header, with the caller's own rights."""
    digest, expires_at = tokens.digest(token), tokens.now() + links.LIFETIME
    return SignedLinks(urls=[links.sign(url, token, digest, expires_at) for url in wanted.urls])
