"""What tables and paragraphs are written in, and a table's cells fitted to its columns."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from tianjian.api.reports.pdf import fitting
from tianjian.text import Language, Text

Words = Text | str
Style = Literal["plain", "strong", "struck", "small", "raised", "whole"]

#: A cell that is taller than this may run over the end of a page. Any other moves to the next page whole.
_KEPT_WHOLE_MM = 170
#: Left and right of a cell's text together, as the template has it.
_PADDING_MM = 3


@dataclass(frozen=True)
class Run:
    words: Words
    style: Style = "plain"


Content = Words | list[Run]


@dataclass(frozen=True)
class Cell:
    content: Content
    columns: int = 1
    rows: int = 1
    left: bool = False
    #: A label is set in the heading face. An alert is shaded and bold, and its words say why.
    #: An opening and the closing under it make one box, with the closing in its lower right corner.
    role: Literal["text", "label", "alert", "opening", "closing"] = "text"


Row = Sequence[Cell | Words]


def label(content: Content, columns: int = 1, rows: int = 1) -> Cell:
    return Cell(content, columns, rows, role="label")


def left(content: Content, columns: int = 1) -> Cell:
    return Cell(content, columns, left=True)


def say(words: Words, language: Language) -> str:
    return fitting.plain(words if isinstance(words, str) else words[language])


def fit(
    content: Content, language: Language, width_mm: float, size: float
) -> tuple[list[tuple[str, Style]], float]:
    """The runs as the template takes them, and about how many millimetres tall they are."""
    em_mm = size * fitting.POINT_MM
    runs = content if isinstance(content, list) else [Run(content)]
    said = [(say(run.words, language), run.style) for run in runs]
    lines = fitting.lines("".join(text for text, _ in said), width_mm / em_mm)
    widths = {"small": width_mm / em_mm / 0.7}
    fitted = [(fitting.breakable(text, widths.get(style, width_mm / em_mm)), style) for text, style in said]
    return fitted, 1.4 * em_mm * lines


def _placed(rows: Sequence[Row], count: int) -> Iterator[tuple[int, int, Cell]]:
    """Each cell with its row and column, as spans from the rows above push it to the right."""
    taken_until = [0] * count
    for number, row in enumerate(rows):
        column = 0
        for entry in row:
            cell = entry if isinstance(entry, Cell) else Cell(entry)
            while taken_until[column] > number:
                column += 1
            taken_until[column : column + cell.columns] = [number + cell.rows] * cell.columns
            yield number, column, cell
        assert min(taken_until) > number, "a short row would shift every later cell"


def fit_rows(
    rows: Sequence[Row], language: Language, widths: Sequence[float], size: float, padding: float
) -> tuple[list[dict[str, object]], float]:
    heights, fitted = [0.0] * len(rows), []
    for row, column, cell in _placed(rows, len(widths)):
        runs, height = fit(
            cell.content, language, sum(widths[column : column + cell.columns]) - _PADDING_MM, size
        )
        for spanned in range(row, row + cell.rows):
            heights[spanned] = max(heights[spanned], (height + 2 * padding) / cell.rows)
        fitted.append((row, column, cell, runs))
    cells = [
        vars(cell)
        | {"content": runs, "row": row, "column": column}
        | {"long": sum(heights[row : row + cell.rows]) > _KEPT_WHOLE_MM}
        for row, column, cell, runs in fitted
    ]
    return cells, sum(heights)
