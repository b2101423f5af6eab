"""Making up the readings of an example trial."""

from collections.abc import Iterable, Mapping
from datetime import date, timedelta
from itertools import product
from random import Random

from tianjian.standards import cells
from tianjian.standards.layout import Layout, Table

MACHINES = ("m1", "m2")


class Example:
    """A synthetic type inspection of two machines. The same calls always give the same readings."""

    def __init__(self, layout: Layout, model: str) -> None:
        self._layout = layout
        self._chance = Random(layout.id)
        self.readings = {
            "setup/inspection": "type",
            "setup/machines": str(len(MACHINES)),
            "setup/product": layout.title["zh"],
            "setup/model": model,
            "setup/maker": "示例制造厂（合成数据 synthetic）",
            "setup/client": "示例委托单位（合成数据 synthetic）",
            "setup/sampled_on": "2026-04-20",
            "setup/sampled_at": "factory",
            "setup/sampled_by": "示例抽样组",
            "setup/random": "yes",
            "site/place": "示例试验地（合成数据 synthetic）",
            "site/date": "2026-05-06",
            "site/weather": "sunny",
        }
        if cells.locate(layout, "setup/stock"):
            self.put("setup", stock="40")
        for number, machine in enumerate(MACHINES, start=1):
            self.put(machine, serial=f"SYN-2603-00{number}", made_on="2026-03-10")

    def near(self, centre: str, reach: str) -> str:
        """A number within `reach` of `centre`, with as many places as `centre` has."""
        places = len(centre.partition(".")[2])
        return f"{float(centre) + (2 * self._chance.random() - 1) * float(reach):.{places}f}"

    def put(self, start: str, **values: str) -> None:
        """Sets cells under one start of path. A value written "12.5±1" is drawn from that range."""
        for key, value in values.items():
            centre, _, reach = value.partition("±")
            self.readings[f"{start}/{key}"] = self.near(centre, reach) if reach else value

    def fill(
        self, table: Table, scope: str, *, rows: Iterable[tuple[int, ...]] | None = None, **values: str
    ) -> None:
        """Sets these cells in each of a table's offered rows, or in `rows`."""
        for index in cells.rows(table, scope, self.readings) if rows is None else rows:
            self.put("/".join((scope, table.prefix, *map(str, index))), **values)

    def shifts(self, days: int, *, machines: int, repairs: Mapping[int, str], **values: str) -> None:
        """A shift a day on each machine. `repairs` gives the minutes of repair by the shift's number."""
        for number, (day, machine) in enumerate(product(range(days), range(1, machines + 1)), start=1):
            on = (date(2026, 5, 10) + timedelta(days=day)).isoformat()
            self.put(
                f"life/shift/{number}",
                date=on,
                unit=str(machine),
                repair_min=repairs.get(number, "0"),
                **values,
            )

    def finished(self) -> dict[str, str]:
        """The readings, with every open checklist line answered "conforms" and every condition confirmed."""
        for table in cells.tables(self._layout):
            confirmed = {check.key for check in table.checks if check.keys == ("yes",)}
            for scope, field in product(cells.scopes(table.scope, self.readings), table.once):
                answer = "pass" if field.kind == "check" else "yes" if field.key in confirmed else None
                if answer and cells.applies((*table.when, *field.when), self.readings):
                    self.readings.setdefault(cells.cell_path(table, scope, (), field.key), answer)
        return self.readings


def first(*counts: int) -> list[tuple[int, ...]]:
    """The indexes of the first so many rows on each axis."""
    return list(product(*(range(1, count + 1) for count in counts)))
