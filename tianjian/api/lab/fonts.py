"""Fonts that the lab adds, for characters that neither Tianjian's nor the computer's have."""

import tempfile
from hashlib import sha256
from pathlib import Path

from pydantic import BaseModel
from sqlalchemy import Connection, delete, func, insert, select
from sqlmodel import col

from tianjian.api.bodies import MB
from tianjian.api.lab import changes
from tianjian.api.lab.tables import FontRow
from tianjian.errors import NotFound, TooLarge, Unreadable
from tianjian.text import t

#: For all of them together: each document is typeset with every one at hand.
MOST_BYTES = 100 * MB


class AddedFont(BaseModel):
    sha256: str
    name: str
    size_bytes: int


def listed(conn: Connection) -> list[AddedFont]:
    query = select(col(FontRow.sha256), col(FontRow.name), func.length(FontRow.font).label("size_bytes"))
    return [AddedFont(**row) for row in conn.execute(query.order_by(col(FontRow.name))).mappings()]


def files(conn: Connection) -> dict[str, bytes]:
    """By file name. Typst looks for the suffix, and tells the formats apart by their content."""
    rows = conn.execute(select(col(FontRow.sha256), col(FontRow.font)))
    return {f"{digest}.ttf": font for digest, font in rows}


def family(upload: bytes) -> str:
    import typst

    with tempfile.TemporaryDirectory(prefix="tianjian-") as folder:
        Path(folder, "upload.ttf").write_bytes(upload)
        families = typst.Fonts(False, False, [folder]).families()
    if not families:
        raise Unreadable(
            "not_a_font",
            t(
                "这不是能用的字体文件。请选 .ttf、.otf 或 .ttc 文件；压缩包要先解压。",
                "This is no usable font. Choose a .ttf, .otf or .ttc file, unpacked.",
            ),
        )
    return "".join(filter(str.isprintable, ", ".join(families)))[:200]


def add(conn: Connection, name: str, font: bytes, actor: str) -> None:
    changes.lock(conn)
    digest, present = sha256(font).hexdigest(), listed(conn)
    if any(each.sha256 == digest for each in present):
        return
    if len(font) + sum(each.size_bytes for each in present) > MOST_BYTES:
        most = MOST_BYTES // MB
        raise TooLarge(
            "too_many_fonts",
            t(f"添加的字体合计不能超过 {most} MB。", f"Added fonts may come to {most} MB in all."),
        )
    conn.execute(insert(FontRow).values(sha256=digest, name=name, font=font))
    changes.note(conn, actor, "font", {}, {"sha256": digest}, name)


def remove(conn: Connection, digest: str, actor: str) -> None:
    changes.lock(conn)
    name = conn.scalar(select(col(FontRow.name)).where(col(FontRow.sha256) == digest))
    if name is None:
        raise NotFound("no_font", t("没有这个字体。", "There is no such font."))
    conn.execute(delete(FontRow).where(col(FontRow.sha256) == digest))
    changes.note(conn, actor, "font", {"sha256": digest}, {"sha256": None}, name)
