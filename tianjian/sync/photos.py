"""Photos, addressed by their SHA-256 and kept in the database, so that one file is the whole backup."""

import hashlib
import io
import re
from collections.abc import Callable
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from tianjian.errors import TooLarge, Unreadable
from tianjian.sync import limits, trials
from tianjian.sync.tables import PHOTOS, TRIAL_PHOTOS, insert_if_absent
from tianjian.text import t

_MEDIA_TYPES = {"JPEG": "image/jpeg", "PNG": "image/png", "WEBP": "image/webp"}
_HELD = select(TRIAL_PHOTOS.c.sha256).where(TRIAL_PHOTOS.c.trial_id == bindparam("trial"))


class Photo(NamedTuple):
    sha256: str
    media_type: str
    data: bytes


def check(data: bytes) -> Photo:
    """Decodes the image to its end, so call it outside a write transaction."""
    from PIL import Image, JpegImagePlugin, PngImagePlugin, WebPImagePlugin

    if len(data) > limits.PHOTO_BYTES:
        most = limits.PHOTO_BYTES // 2**20
        raise TooLarge("photo_too_large", t(f"照片超过 {most} MiB。", f"The photo is over {most} MiB."))
    readers: dict[bytes, Callable[[io.BytesIO], Image.Image]] = {
        b"\xff\xd8": JpegImagePlugin.JpegImageFile,
        b"\x89P": PngImagePlugin.PngImageFile,
        b"RI": WebPImagePlugin.WebPImageFile,
    }
    try:
        # Image.open would warn about a huge picture before its size could be refused.
        image = readers[data[:2]](io.BytesIO(data))
        with image:
            if fits := image.width * image.height <= limits.PHOTO_PIXELS:
                image.draft(None, (1, 1))
                image.load()
    except Exception as error:  # Pillow's decoders raise many kinds.
        raise Unreadable(
            "not_an_image",
            t(
                "该文件不是完整的 JPEG、PNG 或 WebP 图片。",
                "The file is not a whole JPEG, PNG or WebP image.",
            ),
        ) from error
    if not fits:
        most = limits.PHOTO_PIXELS // 10**6
        raise TooLarge(
            "photo_too_large", t(f"照片超过 {most * 100} 万像素。", f"The photo is over {most} megapixels.")
        )
    return Photo(hashlib.sha256(data).hexdigest(), _MEDIA_TYPES[str(image.format)], data)


def put(conn: Connection, trial_id: str, photo: Photo) -> bool:
    """Whether the photo is new to the trial."""
    trial = trials.lock(conn, trial_id)
    insert_if_absent(conn, PHOTOS, photo._asdict())
    if new := insert_if_absent(conn, TRIAL_PHOTOS, {"trial_id": trial.id, "sha256": photo.sha256}):
        trials.restamp(conn, trial)
    return new


def get(conn: Connection, sha256: str, trial_id: str | None = None) -> Photo | None:
    """`sha256` may be any text, such as the value of a cell that ought to name a photo.

    With `trial_id`, only a photo that has arrived for that trial.
    """
    if not re.fullmatch(r"[0-9a-f]{64}", sha256):
        return None
    query = select(*PHOTOS.c[Photo._fields]).where(PHOTOS.c.sha256 == sha256)
    if trial_id is not None:
        query = query.join(TRIAL_PHOTOS).where(TRIAL_PHOTOS.c.trial_id == trial_id)
    row = conn.execute(query).first()
    return Photo(*row) if row else None


def held(conn: Connection, trial_id: str) -> list[str]:
    """The photos that have arrived for a trial."""
    return sorted(conn.scalars(_HELD, {"trial": trial_id}))
