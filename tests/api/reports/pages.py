"""Reading a PDF back, as text and as pixels."""

import io
import tempfile
from functools import cached_property
from pathlib import Path

import typst
from PIL import Image, ImageOps
from pypdf import PdfReader


def squeezed(text):
    """Without spaces, since a line may break anywhere in a table's cell."""
    return "".join(text.split())


class Pdf:
    def __init__(self, data):
        self.data = data
        self.reader = PdfReader(io.BytesIO(data))

    @cached_property
    def pages(self):
        return [squeezed(page.extract_text()) for page in self.reader.pages]

    @cached_property
    def text(self):
        return "".join(self.pages)

    def lacks(self, *phrases):
        return [phrase for phrase in phrases if squeezed(phrase) not in self.text]

    def has(self, phrase):
        return not self.lacks(phrase)

    def page_with(self, phrase):
        """From 1."""
        return next(n for n, text in enumerate(self.pages, start=1) if squeezed(phrase) in text)

    def pictures(self, numbers, ppi=72):
        """Typst can place a PDF's page as an image, so the tests need no other renderer."""
        pages = "#pagebreak()".join(f'#image("in.pdf", page: {number})' for number in numbers)
        source = f"#set page(width: auto, height: auto, margin: 0pt)\n{pages}"
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "in.pdf").write_bytes(self.data)
            drawn = typst.compile(
                source.encode(), root=folder, format="png", ppi=ppi, ignore_system_fonts=True
            )
        return [
            Image.open(io.BytesIO(png)).convert("RGB")
            for png in (drawn if isinstance(drawn, list) else [drawn])
        ]

    def pages_with_ink_in_the_margins(self):
        """The side margins are 22 and 18 mm. Only the page number is in the lowest 21."""
        found = []
        for number, picture in enumerate(self.pictures(range(1, len(self.reader.pages) + 1), 50.8), start=1):
            ink = ImageOps.invert(picture.convert("L")).point(lambda level: 255 * (level > 60))
            # Two pixels a millimetre.
            strips = [
                (0, 0, 42, 594),
                (386, 0, 420, 594),
                (0, 0, 420, 24),
                (0, 555, 150, 594),
                (270, 555, 420, 594),
            ]
            if any(ink.crop(strip).getbbox() for strip in strips):
                found.append(number)
        return found

    def fonts(self):
        """Whether each font is embedded, by its name."""
        used = (
            font.get_object() for page in self.reader.pages for font in page["/Resources"]["/Font"].values()
        )
        described = (font["/DescendantFonts"][0].get_object()["/FontDescriptor"] for font in used)
        return {each["/FontName"]: any(key.startswith("/FontFile") for key in each) for each in described}
