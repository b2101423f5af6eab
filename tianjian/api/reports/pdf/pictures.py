"""Photos and QR codes as a page needs them."""

import io
from dataclasses import dataclass
from typing import Literal

from tianjian.api.lab.emblems import upright as upright

#: 250 dots an inch across half a page. It is half of what phones send, which a JPEG decodes to directly.
_PHOTO_SIDE = 800


@dataclass(frozen=True)
class Picture:
    data: bytes
    format: Literal["png", "jpg", "svg"]


def photo(data: bytes) -> Picture:
    jpeg = io.BytesIO()
    upright(data, _PHOTO_SIDE).save(jpeg, "JPEG", quality=80)
    return Picture(jpeg.getvalue(), "jpg")


def qr_code(address: str) -> Picture:
    import segno

    svg = io.BytesIO()
    segno.make_qr(address, error="m").save(svg, kind="svg", scale=4, light="white")
    return Picture(svg.getvalue(), "svg")
