"""A document as a list of blocks, in one language, ready for the template."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime

from tianjian.api.reports.pdf import fitting
from tianjian.api.reports.pdf.content import Content, Row, Words, fit, fit_rows, say
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.api.reports.pdf.typeset import Press, typeset
from tianjian.text import Language

#: The width of the text on the page, and the size of its running head, as the template has them.
WIDTH_MM, _HEADER_SIZE = 170, 8.5
_KEPT_TOGETHER_MM = 110
_DIGITS = ("", *"一二三四五六七八九")


def _numeral(number: int) -> str:
    tens, ones = divmod(number, 10)
    return (
        str(number) if tens > 9 else (_DIGITS[tens] if tens > 1 else "") + "十" * bool(tens) + _DIGITS[ones]
    )


def _widths(shares: Sequence[float]) -> list[float]:
    return [WIDTH_MM * share / sum(shares) for share in shares]


class Document:
    def __init__(self, language: Language, press: Press = typeset, seal: Picture | None = None) -> None:
        """The seal goes on each table's closing, and wherever `stamp` puts it."""
        self.language, self._press = language, press
        self._blocks: list[dict[str, object]] = []
        self._files: dict[str, bytes] = {}
        self._seal = seal and self._file(seal)
        self._chapters = 0
        #: An estimate of how tall the tables and paragraphs so far are.
        self._height_mm = 0.0

    def say(self, words: Words) -> str:
        return say(words, self.language)

    def _add(self, kind: str, **members: object) -> None:
        self._blocks.append({"kind": kind, **members})

    def _clipped(self, words: Words, width_mm: float, size: float, lines: int = 1) -> str:
        width = width_mm / (size * fitting.POINT_MM)
        return fitting.breakable(fitting.clipped(self.say(words), lines * width), width)

    def _file(self, picture: Picture) -> str:
        name = f"{len(self._files)}.{picture.format}"
        self._files[name] = picture.data
        return name

    @contextmanager
    def together(self) -> Iterator[None]:
        """Keeps what is added meanwhile on one page, unless it is tall."""
        start, height = len(self._blocks), self._height_mm
        yield
        if self._height_mm - height <= _KEPT_TOGETHER_MM:
            self._blocks[start:] = [{"kind": "group", "blocks": self._blocks[start:]}]

    def cover(
        self,
        title: Words,
        remark: Words,
        facts: Sequence[tuple[Words, Words]],
        *,
        lab: Words,
        address: Words,
        logo: Picture | None,
        mark: Picture | None,
        code: tuple[Picture, Words] | None,
    ) -> None:
        self._add(
            "cover",
            title=self.say(title),
            remark=self.say(remark),
            facts=[(self.say(name), self._clipped(value, 90, 14, 2)) for name, value in facts],
            lab=self._clipped(lab, 160, 18, 2),
            address=self._clipped(address, 160, 10.5, 2),
            logo=logo and self._file(logo),
            mark=mark and self._file(mark),
            code=code and (self._file(code[0]), self.say(code[1])),
        )

    def title(self, words: Words, above: Words = "") -> None:
        """Starts a page."""
        self._add("title", text=self.say(words), above=self._clipped(above, 160, 13, 2))

    def new_page(self) -> None:
        self._add("page")

    def to_foot(self) -> None:
        """Pushes the rest of this page down."""
        self._add("fill")

    def chapter(self, words: Words) -> None:
        self._chapters += 1
        number = f"{_numeral(self._chapters)}、" if self.language == "zh" else f"{self._chapters}. "
        self._add("heading", level=1, text=number + self.say(words))

    def heading(self, words: Words) -> None:
        self._add("heading", level=2, text=self.say(words))

    def paragraph(self, content: Content, size: float = 10, *, with_next: bool = False) -> None:
        runs, height = fit(content, self.language, WIDTH_MM, size)
        self._height_mm += height + 2
        self._add("paragraph", runs=runs, size=size, sticky=with_next)

    def numbered(self, entries: Sequence[Content], size: float = 10) -> None:
        fitted = [fit(entry, self.language, WIDTH_MM - 12, size) for entry in entries]
        self._height_mm += sum(height + 3 for _, height in fitted)
        self._add("numbered", entries=[runs for runs, _ in fitted], size=size)

    def height(self, shares: Sequence[float], rows: Sequence[Row], size: float, padding: float) -> float:
        """About how many millimetres tall a table with these rows would be."""
        return fit_rows(rows, self.language, _widths(shares), size, padding)[1]

    def table(
        self,
        shares: Sequence[float],
        head: Sequence[Row],
        rows: Sequence[Row],
        size: float = 9,
        padding: float = 1.5,
    ) -> None:
        """The head repeats on each page. `padding` is above and below a cell's text, in millimetres."""
        widths = _widths(shares)
        (top, above), (body, below) = (
            fit_rows(part, self.language, widths, size, padding) for part in (head, rows)
        )
        self._height_mm += above + below
        self._add("table", widths=widths, head=top, body=body, size=size, padding=padding)

    def figures(self, figures: Sequence[tuple[Picture | Words, Words]], height_mm: int) -> None:
        """Two abreast. Words stand in for a picture that is lacking."""
        entries = [
            {
                "file": self._file(shown) if isinstance(shown, Picture) else None,
                "instead": None if isinstance(shown, Picture) else self.say(shown),
                "caption": self._clipped(caption, 78, 8.5, 3),
            }
            for shown, caption in figures
        ]
        self._height_mm += (height_mm + 12) * len(entries) / 2
        self._add("figures", entries=entries, height=height_mm)

    def signatures(self, *signed: tuple[Words, str, str]) -> None:
        """Each is a capacity, a name and a date."""
        entries = [(self.say(role), self._clipped(name, 28, 10.5, 12), day) for role, name, day in signed]
        self._add("signatures", entries=entries)

    def stamp(self) -> None:
        if self._seal:
            self._add("seal")

    def end(self, words: Words) -> None:
        self._add("end", text=self.say(words))

    def pdf(
        self, *, title: Words, lab: Words, number: Words, watermark: Words | None, made: datetime
    ) -> bytes:
        """`lab` and `number` head every page. It is a PDF unless the press makes something else."""
        room_mm = WIDTH_MM - 5 - fitting.ems(self.say(number)) * _HEADER_SIZE * fitting.POINT_MM
        data = {
            "language": self.language,
            "title": self.say(title),
            "lab": self._clipped(lab, room_mm, _HEADER_SIZE),
            "number": self.say(number),
            "watermark": watermark and self.say(watermark),
            "seal": self._seal,
            "blocks": self._blocks,
        }
        return self._press(data, self._files, made)
