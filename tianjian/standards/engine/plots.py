"""A trial's readings as series to draw."""

from collections.abc import Callable, Mapping

from tianjian.standards.cells import index_name
from tianjian.standards.engine import terms
from tianjian.standards.engine.choosing import offered
from tianjian.standards.engine.limits import Limit
from tianjian.standards.engine.record import Record
from tianjian.standards.engine.rules import Drawing, Rules
from tianjian.standards.engine.working import Stopped, Trial, Working, grouped
from tianjian.standards.evaluation import Options, Plot, Series
from tianjian.standards.layout import Table


def series(w: Working, table: Table, *keys: str, by: int = 0, along: int = 1) -> list[Series]:
    """One series for each index of the axis `by`: the mean of what is recorded at each index of `along`."""
    found: list[Series] = []
    for name, rows in grouped(w.recorded(table, *keys), by).items():
        values = {
            x: [float(row[key]) for row in at for key in keys] for x, at in grouped(rows, along).items()
        }
        points = sorted((float(x), sum(ys) / len(ys)) for x, ys in values.items())
        found.append({"name": index_name(table.axes[by], name), "points": points})
    return found


def by_first_axis(table: Table, *keys: str, limit: Limit | None = None) -> Callable[[Working], Drawing]:
    return lambda w: Drawing(series(w, table, *keys), limit)


def plots(rules: Rules, readings: Mapping[str, str]) -> list[Plot]:
    trial = Trial(Record(offered(rules), readings, ()), Options())
    found: list[Plot] = []
    for rule in rules.plots:
        chosen = any(trial.record.values.get(terms.item_path(id)) == "yes" for id in rule.items)
        if trial.record.choosing and not chosen:
            continue
        for machine in trial.record.machines if trial.record.applies(rule.when) else ():
            try:
                drawing = rule.draw(Working(trial, machine))
            except Stopped:
                continue
            limit = drawing.limit or Limit()
            if drawing.series:
                found.append(
                    {
                        "id": rule.id,
                        "machine": machine,
                        "title": rule.title,
                        "items": list(rule.items),
                        "kind": rule.kind,
                        "x_label": rule.x_label,
                        "y_label": rule.y_label,
                        "series": drawing.series,
                        "low": float(limit.low) if limit.low else None,
                        "high": float(limit.high) if limit.high else None,
                    }
                )
    return found
