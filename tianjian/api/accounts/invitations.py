"""A one-time code as it is handed to a person: to type, to follow or to scan."""

import segno
from pydantic import BaseModel, Field
from sqlalchemy import Connection

from tianjian.api.accounts import codes, users


class Invitation(BaseModel):
    code: str = Field(examples=["7K2M-Q4XD"])
    url: str = Field(examples=["https://192.168.1.20:8000/#/code/7K2M-Q4XD"])
    qr: str = Field(description="The URL as a QR code, in a data: URI.")
    minutes: int = Field(description="How long it can be used.", examples=[30])


def invite(
    conn: Connection, base_url: str, purpose: codes.Purpose, name: str, device: str | None = None
) -> Invitation:
    name = users.enabled(users.get_user(conn, name)).name
    if purpose == "password":
        codes.cancel_codes(conn, purpose, name)  # So that a link sent to the wrong person can be withdrawn.
    code = codes.issue_code(conn, purpose, name, device)
    url = codes.code_url(base_url, code)
    qr = segno.make_qr(url, error="m").svg_data_uri(scale=6, light="#fff")
    return Invitation(code=code, url=url, qr=qr, minutes=codes.LIFETIMES[purpose] // 60)
