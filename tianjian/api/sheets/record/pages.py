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

    def needs_new_page(lines: list[Line]) -> bool:
        """What cannot fit on any page begins where it is. Nor is a sheet's title left alone on one."""
        used = sum(map(tall, pages[-1]))
        return overflows(lines) and used > (page / 4 if sum(map(tall, lines)) <= page else page * 2 / 3)

    for table in tables:
        if needs_new_page([line for part in table.parts for line in part]):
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
