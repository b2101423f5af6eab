"""Other people's accounts and devices. Admins keep the accounts; leads get a crew's phones ready."""

import logging

from fastapi import APIRouter
from pydantic import BaseModel

from tianjian.api.accounts import devices, users
from tianjian.api.accounts.auth import Admin, Lead
from tianjian.api.accounts.devices import Device
from tianjian.api.accounts.entry_routes import Name, Password
from tianjian.api.accounts.invitations import Invitation, invite
from tianjian.api.accounts.roles import Role
from tianjian.api.accounts.users import User
from tianjian.api.context import BaseUrl, TheStore
from tianjian.api.refusals import refusals
from tianjian.errors import Forbidden
from tianjian.text import t

log = logging.getLogger(__name__)
router = APIRouter(prefix="/api/v1")


class NewUser(BaseModel):
    name: Name
    display_name: Name | None = None
    role: Role
    password: Password | None = None


class UserChange(BaseModel):
    """What is left out stays as it is."""

    display_name: Name | None = None
    role: Role | None = None
    disabled: bool | None = None


@router.get("/users")
def list_users(_: Lead, store: TheStore) -> list[User]:
    with store.read() as conn:
        return users.list_users(conn)


@router.post("/users", status_code=201, responses=refusals(409))
def add_user(new: NewUser, who: Admin, store: TheStore) -> User:
    with store.write() as conn:
        user = users.create_user(conn, new.name, new.role, new.display_name, new.password)
    log.info("%s added %s as %s", who.name, user.name, user.role)
    return user


@router.patch("/users/{name}", responses=refusals(404, 409))
def change_user(name: str, change: UserChange, who: Admin, store: TheStore) -> User:
    """Disabling a person revokes their tokens. The last admin who can sign in stays one."""
    with store.write() as conn:
        user = users.change_user(conn, name, **change.model_dump())
    log.info("%s changed %s: %s", who.name, user.name, change.model_dump(exclude_none=True))
    return user


@router.post("/users/{name}/enrolment", responses=refusals(404))
def invite_device(name: str, who: Lead, store: TheStore, base_url: BaseUrl) -> Invitation:
    """A one-time code that signs a device in as this person, to record and sync."""
    with store.write() as conn:
        user = users.get_user(conn, name)
        if who.role != "admin" and user.role != "tester" and user.name != who.name:
            raise Forbidden(
                "not_a_tester",
                t(
                    "负责人只能为试验员和本人登记设备",
                    "A lead enrols devices only for testers and for themselves",
                ),
            )
        log.info("%s made an enrolment code for %s", who.name, user.name)
        return invite(conn, base_url, "enrol", user.name)


@router.post("/users/{name}/password-reset", responses=refusals(404))
def invite_password(name: str, who: Admin, store: TheStore, base_url: BaseUrl) -> Invitation:
    """A one-time code with which this person chooses a password. The old one works until then."""
    with store.write() as conn:
        invitation = invite(conn, base_url, "password", name)
    log.info("%s made a password code for %r", who.name, name)
    return invitation


@router.get("/devices")
def list_devices(_: Lead, store: TheStore) -> list[Device]:
    with store.read() as conn:
        return devices.list_devices(conn)


@router.delete("/devices/{device}", status_code=204, responses=refusals(404))
def revoke_device(device: str, who: Lead, store: TheStore) -> None:
    """Signs everybody on it out. What it has recorded stays on it, and syncs after a new sign-in."""
    with store.write() as conn:
        devices.revoke_device(conn, device)
    log.info("%s revoked %s", who.name, device)
