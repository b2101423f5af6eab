"""A document as a list of blocks, in one language, ready for the template."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from tianjian.api.reports.pdf import fitting
from tianjian.api.reports.pdf.typeset import typeset
from tianjian.text import Language, Text

Words = Text | str
Style = Literal["plain", "strong", "struck", "small", "raised"]

#: The width of the text on the page, and a table cell's padding, as the template has them.
WIDTH_MM, _PADDING_MM = 170, 3
_POINT_MM = 25.4 / 72
#: A cell with more lines than this may run over the end of a page.
_MOST_LINES = 22
_NUMERALS = "一 二 三 四 五 六 七 八 九 十 十一 十二 十三 十四 十五 十六 十七 十八 十九 二十".split()  # noqa: SIM905


@dataclass(frozen=True)
class Run:
    words: Words
    style: Style = "plain"


@dataclass(frozen=True)
class Cell:
    content: Words | Sequence[Run]
    columns: int = 1
    rows: int = 1
    left: bool = False
    #: A label is set in the heading face. An alert is shaded and bold, and its words say why.
    #: An opening and the closing under it make one box, with the closing in its lower right corner.
    role: Literal["text", "label", "alert", "opening", "closing"] = "text"


Row = Sequence[Cell | Words]
Content = Words | Sequence[Run]


@dataclass(frozen=True)
class Picture:
    data: bytes
    format: Literal["png", "jpg", "svg"]


def label(words: Content, columns: int = 1, rows: int = 1) -> Cell:
    return Cell(words, columns, rows, role="label")


def left(words: Content, columns: int = 1, rows: int = 1) -> Cell:
    return Cell(words, columns, rows, left=True)


def _placed(rows: Sequence[Row], count: int) -> Iterator[tuple[int, Cell]]:
    """Each cell with the column that it starts in, as spans from the rows above push it to the right."""
    taken_until = [0] * count
    for number, row in enumerate(rows):
        column = 0
        for entry in row:
            cell = entry if isinstance(entry, Cell) else Cell(entry)
            while taken_until[column] > number:
                column += 1
            taken_until[column : column + cell.columns] = [number + cell.rows] * cell.columns
            yield column, cell
        assert min(taken_until) > number, "a short row would shift every later cell"


class Document:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.blocks: list[dict[str, object]] = []
        self._files: dict[str, bytes] = {}
        self._chapters = 0

    def say(self, words: Words) -> str:
        return fitting.plain(words if isinstance(words, str) else words[self.language])

    def _runs(self, content: Content, width_mm: float, size: float) -> list[tuple[str, Style]]:
        runs = [Run(content)] if isinstance(content, str | dict) else content
        width = width_mm / (size * _POINT_MM)
        return [
            (
                fitting.breakable(self.say(run.words), width / 0.7 if run.style == "small" else width),
                run.style,
            )
            for run in runs
        ]

    def _line(self, words: Words, width_mm: float, size: float, lines: int = 1) -> str:
        width = width_mm / (size * _POINT_MM)
        return fitting.breakable(fitting.clipped(self.say(words), lines * width), width)

    def _file(self, picture: Picture | None) -> str | None:
        if picture is None:
            return None
        name = f"{len(self._files)}.{picture.format}"
        self._files[name] = picture.data
        return name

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
        self.blocks.append(
            {
                "kind": "cover",
                "title": self.say(title),
                "remark": self.say(remark),
                "facts": [(self.say(name), self._line(value, 90, 14, 2)) for name, value in facts],
                "lab": self._line(lab, 160, 18, 2),
                "address": self._line(address, 160, 10.5, 2),
                "logo": self._file(logo),
                "mark": self._file(mark),
                "code": code and (self._file(code[0]), self.say(code[1])),
            }
        )

    def title(self, words: Words, above: Words = "") -> None:
        """Starts a page."""
        self.blocks.append({"kind": "title", "text": self.say(words), "above": self._line(above, 160, 13, 2)})

    def new_page(self) -> None:
        self.blocks.append({"kind": "page"})

    def chapter(self, words: Words) -> None:
        self._chapters += 1
        chinese = self.language == "zh" and self._chapters <= len(_NUMERALS)
        number = f"{_NUMERALS[self._chapters - 1]}、" if chinese else f"{self._chapters}. "
        self.blocks.append({"kind": "heading", "level": 1, "text": number + self.say(words)})

    def heading(self, words: Words) -> None:
        self.blocks.append({"kind": "heading", "level": 2, "text": self.say(words)})

    def paragraph(self, content: Content, size: float = 10, *, with_next: bool = False) -> None:
        runs = self._runs(content, WIDTH_MM, size)
        self.blocks.append({"kind": "paragraph", "runs": runs, "size": size, "sticky": with_next})

    def numbered(self, entries: Sequence[Content], size: float = 10) -> None:
        runs = [self._runs(entry, WIDTH_MM - 12, size) for entry in entries]
        self.blocks.append({"kind": "list", "entries": runs, "size": size})

    def table(
        self,
        shares: Sequence[float],
        head: Sequence[Row],
        rows: Sequence[Row],
        size: float = 9,
        padding: float = 1.7,
        *,
        whole: bool = False,
    ) -> None:
        """The head repeats on each page. `padding` is above and below a cell's text, in millimetres.

        A table that is kept `whole` must be sure to fit one page.
        """
        widths = [WIDTH_MM * share / sum(shares) for share in shares]

        def cells(part: Sequence[Row]) -> Iterator[dict[str, object]]:
            for column, cell in _placed(part, len(widths)):
                width = sum(widths[column : column + cell.columns]) - _PADDING_MM
                runs = self._runs(cell.content, width, size)
                lines = fitting.lines("".join(text for text, _ in runs), width / (size * _POINT_MM))
                yield {**vars(cell), "content": runs, "long": lines > _MOST_LINES}

        body = list(cells(rows))
        # A cell that spans rows keeps them on one page, which must not be asked of more than a page holds.
        crowded = any(cell["long"] for cell in body)
        for cell in body:
            assert isinstance(cell["rows"], int)
            cell["long"] = cell["long"] or cell["rows"] > (1 if crowded else _MOST_LINES // 2)
        self.blocks.append(
            {
                "kind": "table",
                "widths": widths,
                "head": list(cells(head)),
                "body": body,
                "size": size,
                "padding": padding,
                "whole": whole,
            }
        )

    def figures(self, figures: Sequence[tuple[Picture | Words, Words]], height_mm: int) -> None:
        """Two abreast. Words stand in for a picture that is lacking."""
        entries = [
            {
                "file": self._file(shown) if isinstance(shown, Picture) else None,
                "instead": None if isinstance(shown, Picture) else self.say(shown),
                "caption": self._line(caption, 78, 8.5, 3),
            }
            for shown, caption in figures
        ]
        self.blocks.append({"kind": "figures", "entries": entries, "height": height_mm})

    def signatures(self, *signed: tuple[Words, str, str]) -> None:
        """Each is a capacity, a name and a date."""
        entries = [(self.say(role), self._line(name, 30, 10.5, 6), day) for role, name, day in signed]
        self.blocks.append({"kind": "signatures", "entries": entries})

    def end(self, words: Words) -> None:
        self.blocks.append({"kind": "end", "text": self.say(words)})

    def pdf(
        self, *, title: Words, lab: Words, number: Words, watermark: Words | None, made: datetime
    ) -> bytes:
        """`lab` and `number` head every page."""
        data = {
            "language": self.language,
            "title": self.say(title),
            "lab": self._line(lab, 70, 8.5),
            "number": self.say(number),
            "watermark": watermark and self.say(watermark),
            "blocks": self.blocks,
        }
        return typeset(data, self._files, made)
