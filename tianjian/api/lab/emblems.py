"""The lab's logo, its own accreditation mark and the image of its seal. Tianjian ships none."""

import io
from contextlib import suppress
from hashlib import sha256
from typing import TYPE_CHECKING, Literal

from sqlalchemy import Connection, delete, insert, select
from sqlmodel import col

from tianjian.api.lab import changes
from tianjian.api.lab.profile import profile
from tianjian.api.lab.tables import EmblemRow
from tianjian.standards.layout import Layout
from tianjian.sync import photos

if TYPE_CHECKING:
    from PIL.Image import Image

Kind = Literal["logo", "mark", "seal"]

#: Over 300 dots an inch at the size that the cover gives it.
_SIDE = 1000


def upright(data: bytes, side: int) -> "Image":
    """Turned as its EXIF says, scaled down to `side`, on white where it was clear, and with no metadata."""
    from PIL import Image, ImageOps

    with Image.open(io.BytesIO(data)) as image:
        longest = max(image.size)
        image.draft(None, (max(image.width * side // longest, 1), max(image.height * side // longest, 1)))
        # Pillow raises many kinds on damaged EXIF. The picture itself is good, and is better shown than not.
        with suppress(Exception):
            ImageOps.exif_transpose(image, in_place=True)
        # Converting 16-bit grey would clip it to white.
        scaled = image.point(lambda level: level / 257) if image.mode == "I;16" else image
        scaled = scaled.convert("RGBA" if image.has_transparency_data else "RGB")
    scaled.thumbnail((side, side))
    page = Image.new("RGB", scaled.size, "white")
    page.paste(scaled, mask=scaled if scaled.mode == "RGBA" else None)
    return page


def as_png(upload: bytes) -> bytes:
    image, png = upright(photos.check(upload).data, _SIDE), io.BytesIO()
    image.save(png, "PNG")
    return png.getvalue()


def as_seal(upload: bytes) -> bytes:
    """Clear where the paper showed, as a stamp is."""
    image, png = upright(photos.check(upload).data, _SIDE // 2), io.BytesIO()
    image.putalpha(image.convert("L").point(lambda level: min(255, max(0, 4 * (235 - level)))))
    image.save(png, "PNG")
    return png.getvalue()


def emblem(conn: Connection, kind: Kind) -> bytes | None:
    return conn.scalar(select(col(EmblemRow.png)).where(col(EmblemRow.kind) == kind))


def bears_mark(conn: Connection, layout: Layout) -> bool:
    """Whether a report by this standard gets the accreditation mark, unless its approver leaves it off."""
    uploaded = conn.scalar(select(col(EmblemRow.kind)).where(col(EmblemRow.kind) == "mark"))
    return bool(uploaded) and profile(conn).marks(layout)


def digest(png: bytes | None) -> str | None:
    return sha256(png).hexdigest() if png else None


def replace(conn: Connection, kind: Kind, png: bytes | None, actor: str) -> None:
    changes.lock(conn)
    changes.note(conn, actor, kind, {"sha256": digest(emblem(conn, kind))}, {"sha256": digest(png)})
    conn.execute(delete(EmblemRow).where(col(EmblemRow.kind) == kind))
    if png:
        conn.execute(insert(EmblemRow).values(kind=kind, png=png))
