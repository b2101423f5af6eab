"""Where a sheet's pages break: between tables if possible, and otherwise under repeated headings."""

from collections.abc import Callable, Iterable
from functools import cache

from tianjian.api.sheets.record import marks
from tianjian.api.sheets.record.marks import Line, Printed


def paginate(tables: Iterable[Printed], height: Callable[[Line], float], page: float) -> list[list[Line]]:
    pages: list[list[Line]] = [[]]
    tall = cache(height)

    def overflows(lines: list[Line]) -> bool:
        return sum(map(tall, pages[-1] + lines)) > page

    def filled() -> float:
        return sum(map(tall, pages[-1])) / page

    def needs_new_page(part: list[Line]) -> bool:
        """A grid is worth some empty paper to keep it whole. A form reads as well over two pages."""
        is_grid = any(line.mark in (marks.BODY, marks.LANES) for line in part)
        return overflows(part) and filled() > (1 / 5 if is_grid and sum(map(tall, part)) <= page else 2 / 3)

    for table in tables:
        whole = [line for part in table.parts for line in part]
        if overflows(whole) and (filled() > 2 / 3 or sum(map(tall, whole)) < page / 2):
            pages.append([])
        for part in table.parts:
            if needs_new_page(part):
                pages.append([] if part is table.parts[0] else [table.continued])
            headings: list[Line] = []
            for line in part:
                if overflows([line]):
                    pages.append([table.continued, *headings])
                pages[-1].append(line)
                if line.mark == marks.BODY or any(box.style == "header" for box in line.boxes):
                    headings.append(line)
    return pages
