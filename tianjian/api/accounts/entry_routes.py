"""The ways in, which need no token: a password, or a one-time code."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

from fastapi import APIRouter, Depends, Request
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts import codes, credentials, devices, throttle, tokens, users
from tianjian.api.accounts.auth import PUBLIC
from tianjian.api.accounts.roles import Role
from tianjian.api.accounts.users import User
from tianjian.api.context import TheSettings, TheStore
from tianjian.api.refusals import refusals
from tianjian.api.store.database import Store

SITTING = 12 * tokens.HOUR

log = logging.getLogger(__name__)
router = APIRouter(prefix="/api/v1", responses=refusals(429))

Name = Annotated[str, Field(max_length=200, examples=["tester1"])]
Password = Annotated[str, Field(max_length=1000, examples=["a long phrase"])]


async def _address(request: Request) -> str:
    return request.client.host[:64] if request.client else ""


Address = Annotated[str, Depends(_address)]


class FromDevice(BaseModel):
    device: str | None = Field(
        None,
        pattern=r"^[A-Za-z]{1,16}-[0-9A-Z]{6}$",
        description="The id that an earlier sign-in gave this browser, if any.",
        examples=["Android-7K2MQ4"],
    )


class TypedCode(BaseModel):
    code: str = Field(max_length=100, examples=["7K2M-Q4XD"])


class SignIn(FromDevice):
    name: Name
    password: Password


class Enrolment(TypedCode, FromDevice):
    pass


class PasswordReset(Enrolment):
    password: Password


class FirstAdmin(PasswordReset):
    name: Name
    display_name: Name | None = None


class CodeUse(BaseModel):
    purpose: codes.Purpose
    name: str | None
    display_name: str | None


class Door(BaseModel):
    needs_admin: bool = Field(description="No admin can sign in yet.")
    demo: bool


class Sitting(BaseModel):
    token: str = Field(description="Has the person's whole role.")
    role: Role
    seconds: int = Field(description="How long it lasts.", examples=[SITTING])


class SignedIn(BaseModel):
    user: User
    device: str = Field(examples=["Android-7K2MQ4"])
    token: str = Field(description="Stays on the device, and has a tester's rights whoever its owner is.")
    sitting: Sitting | None = Field(description="For a lead or an admin who gave a password.")


def open_sitting(conn: Connection, user: User, device: str) -> Sitting:
    token = tokens.issue_token(conn, user.name, user.role, device, SITTING)
    return Sitting(token=token, role=user.role, seconds=SITTING)


def _sign_in(conn: Connection, request: Request, name: str, device: str | None, *, proven: bool) -> SignedIn:
    user = users.enabled(users.get_user(conn, name))
    device = device or devices.name_device(request.headers.get("user-agent", ""))
    log.info("%s signed in on %s", user.name, device)
    return SignedIn(
        user=user,
        device=device,
        token=tokens.issue_token(conn, user.name, "tester", device),
        sitting=open_sitting(conn, user, device) if proven and user.role != "tester" else None,
    )


@contextmanager
def _trying_code(store: Store, typed: str, address: str) -> Iterator[Connection]:
    """Only a wrong code counts as a guess. If the block raises, the code is not spent."""
    throttle.attempt(store, throttle.ANY_CODE, address)
    with store.write() as conn:
        codes.find_code(conn, typed)
        throttle.refund(conn, throttle.ANY_CODE, address)
    with store.write() as conn:
        yield conn


@router.get("/sign-in", openapi_extra=PUBLIC)
def before_signing_in(store: TheStore, settings: TheSettings) -> Door:
    with store.read() as conn:
        return Door(needs_admin=not users.has_admin(conn), demo=settings.demo)


@router.post("/sign-in", openapi_extra=PUBLIC)
def sign_in(given: SignIn, request: Request, store: TheStore, address: Address) -> SignedIn:
    user = credentials.check_password(store, given.name, given.password, address)
    with store.write() as conn:
        return _sign_in(conn, request, user.name, given.device, proven=True)


@router.post("/codes/check", openapi_extra=PUBLIC, responses=refusals(404))
def check_code(given: TypedCode, store: TheStore, address: Address) -> CodeUse:
    """Says what a code is for, without spending it."""
    with _trying_code(store, given.code, address) as conn:
        code = codes.find_code(conn, given.code)
        shown = users.display_names(conn, [code.name]).get(code.name)
    return CodeUse(purpose=code.purpose, name=code.name or None, display_name=shown or None)


@router.post("/codes/enrol", openapi_extra=PUBLIC, responses=refusals(404))
def enrol(given: Enrolment, request: Request, store: TheStore, address: Address) -> SignedIn:
    with _trying_code(store, given.code, address) as conn:
        code = codes.spend_code(conn, given.code, "enrol")
        return _sign_in(conn, request, code.name, code.device or given.device, proven=False)


@router.post("/codes/password", openapi_extra=PUBLIC, responses=refusals(404))
def reset_password(given: PasswordReset, request: Request, store: TheStore, address: Address) -> SignedIn:
    with _trying_code(store, given.code, address) as conn:
        code = codes.spend_code(conn, given.code, "password")
        credentials.set_password(conn, code.name, given.password)
        return _sign_in(conn, request, code.name, given.device, proven=True)


@router.post("/codes/setup", openapi_extra=PUBLIC, responses=refusals(404, 409))
def make_first_admin(given: FirstAdmin, request: Request, store: TheStore, address: Address) -> SignedIn:
    """Takes the code in the link that the server prints while it has no admin."""
    with _trying_code(store, given.code, address) as conn:
        codes.spend_code(conn, given.code, "setup")
        codes.cancel_codes(conn, "setup")
        user = users.create_user(conn, given.name, "admin", given.display_name, given.password)
        return _sign_in(conn, request, user.name, given.device, proven=True)
