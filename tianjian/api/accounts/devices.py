"""A device is the tokens that share its id: those of the colleagues on one tablet, or one from the CLI."""

from datetime import UTC, datetime

from pydantic import BaseModel, Field
from sqlalchemy import Connection, delete, select
from sqlmodel import col

from tianjian.api.accounts.tables import CodeRow, TokenRow
from tianjian.api.accounts.tokens import new_device, unexpired
from tianjian.errors import NotFound
from tianjian.text import t

#: What to look for in a User-Agent, in this order, and the name that it gives a device.
_KINDS = {
    "Harmony": "HarmonyOS",
    "Android": "Android",
    "iPhone": "iPhone",
    "iPad": "iPad",
    "Windows": "Windows",
    "Macintosh": "Mac",
    "Linux": "Linux",
}


class Device(BaseModel):
    id: str = Field(examples=["Android-7K2MQ4"])
    people: list[str] = Field(description="Login names.", examples=[["tester1", "tester2"]])
    enrolled_at: datetime
    seen_at: datetime = Field(description="Its latest request, to within an hour.")


def name_device(user_agent: str) -> str:
    return new_device(next((kind for sign, kind in _KINDS.items() if sign in user_agent), "device"))


def list_devices(conn: Connection) -> list[Device]:
    """The most recently seen first."""
    devices: dict[str, Device] = {}
    for row in conn.execute(select(TokenRow).where(unexpired()).order_by(col(TokenRow.seen_at).desc())):
        issued, seen = (datetime.fromtimestamp(moment, UTC) for moment in (row.issued_at, row.seen_at))
        device = devices.setdefault(
            row.device, Device(id=row.device, people=[], enrolled_at=issued, seen_at=seen)
        )
        device.people = sorted({*device.people, row.name})
        device.enrolled_at = min(device.enrolled_at, issued)
    return list(devices.values())


def revoke_device(conn: Connection, device: str) -> None:
    known = (
        device.isprintable() and conn.execute(delete(TokenRow).where(col(TokenRow.device) == device)).rowcount
    )
    if not known:
        raise NotFound("unknown_device", t(f"没有设备 {device!r}", f"No device is named {device!r}"))
    conn.execute(delete(CodeRow).where(col(CodeRow.device) == device))
