"""Photos and QR codes as a page needs them."""

import io
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from PIL.Image import Image

#: 250 dots an inch across half a page. It is half of what phones send, which a JPEG decodes to directly.
_PHOTO_SIDE = 800


@dataclass(frozen=True)
class Picture:
    data: bytes
    format: Literal["png", "jpg", "svg"]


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


def photo(data: bytes) -> Picture:
    jpeg = io.BytesIO()
    upright(data, _PHOTO_SIDE).save(jpeg, "JPEG", quality=80)
    return Picture(jpeg.getvalue(), "jpg")


def qr_code(address: str) -> Picture:
    import segno

    svg = io.BytesIO()
    segno.make_qr(address, error="m").save(svg, kind="svg", scale=4, light="white")
    return Picture(svg.getvalue(), "svg")
