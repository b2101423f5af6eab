"""The lab's logo and its own accreditation mark. Tianjian ships neither."""

import io
from hashlib import sha256
from typing import Literal

from sqlalchemy import Connection, delete, insert, select
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.tables import EmblemRow
from tianjian.api.reports.pdf.pictures import upright
from tianjian.sync import photos

Kind = Literal["logo", "mark"]

#: Over 300 dots an inch at the size that the cover gives it.
_SIDE = 1000


def as_png(upload: bytes) -> bytes:
    image, png = upright(photos.check(upload).data, _SIDE), io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()


def emblem(conn: Connection, kind: Kind) -> bytes | None:
    return conn.scalar(select(col(EmblemRow.png)).where(col(EmblemRow.kind) == kind))


def digest(png: bytes | None) -> str | None:
    return sha256(png).hexdigest() if png else None


def replace(conn: Connection, kind: Kind, png: bytes | None, actor: str) -> None:
    changes.lock(conn)
    changes.note(conn, actor, kind, {"sha256": digest(emblem(conn, kind))}, {"sha256": digest(png)})
    conn.execute(delete(EmblemRow).where(col(EmblemRow.kind) == kind))
    if png:
        conn.execute(insert(EmblemRow).values(kind=kind, png=png))
