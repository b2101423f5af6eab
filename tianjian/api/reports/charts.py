"""A plot as SVG, for both the report and the screen. Series differ in shape too, so it prints in grey."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise

from tianjian.api.reports.pdf import fitting
from tianjian.standards.evaluation import Plot
from tianjian.text import Language, Text

WIDTH, HEIGHT = 480, 300
_LEFT, _RIGHT, _BOTTOM = 58, WIDTH - 50, HEIGHT - 44
_FONT, _LEGEND_ROW = 13, 18
_MOST_NAMED = 12
_LIMIT = "#b3261e"
_COLOURS = ("#0b5cad", "#c26a00", "#1b7f4b", "#7b3fa0", "#4d4d4d", "#00838f")
_DASHES = ("none", "6 3", "2 2", "8 2 2 2")
_MARKERS = (
    "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
    "m-2.8-2.8h5.6v5.6h-5.6z",
    "m0-3.8l3.6 6.4h-7.2z",
    "m0-4l4 4l-4 4l-4-4z",
    "m0 3.8l3.6-6.4h-7.2z",
)


def ticks(least: float, most: float, *, whole: bool = False) -> list[float]:
    """Round numbers at even steps, from at or below `least` to at or above `most`."""
    if math.isclose(least, most, abs_tol=1e-9):
        reach = max(abs(least) / 10, 1)
        least, most = least - reach, most + reach
    rough = (most - least) / (12 if whole else 6)
    power = 10.0 ** math.floor(math.log10(rough))
    step = max(next(power * each for each in (1, 2, 5, 10, 20) if power * each >= rough), 1 if whole else 0)
    return [step * n for n in range(math.floor(least / step + 1e-9), math.ceil(most / step - 1e-9) + 1)]


@dataclass(frozen=True)
class _Scale:
    least: float
    most: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return round(
            self.start + (value - self.least) / (self.most - self.least) * (self.end - self.start), 1
        )


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}"{more}>{escape(text)}</text>'


def _colour(number: int) -> str:
    return _COLOURS[number % len(_COLOURS)]


def _marker(number: int, x: float, y: float) -> str:
    return f'<path d="M{x} {y}{_MARKERS[number % len(_MARKERS)]}" fill="{_colour(number)}"/>'


def _legend(names: Sequence[str]) -> tuple[list[str], int]:
    """The legend's marks, and the height that they take."""
    marks: list[str] = []
    x, y = _LEFT, 0
    for number, name in enumerate(names if len(names) <= _MOST_NAMED else ()):
        width = round(26 + _FONT * fitting.ems(name))
        if not y or x + width > WIDTH:
            x, y = _LEFT, y + _LEGEND_ROW
        marks += [_marker(number, x + 4, y - 8.5), _text(x + 12, y - 4, name, "start")]
        x += width
    return marks, y


def _series(plot: Plot, x: _Scale, y: _Scale, step: float, *, stations: bool) -> Iterator[str]:
    for number, series in enumerate(plot["series"]):
        points = [(x(across), y(up)) for across, up in series["points"]]
        if plot["kind"] == "bars":
            group = min(0.75 * (x(step) - x(0)), 64)
            width = group / len(plot["series"])
            points = [(round(across - group / 2 + (number + 0.5) * width, 1), up) for across, up in points]
            bars = "".join(f"M{across} {y(0)}V{up}" for across, up in points)
            paint = f'stroke="{_colour(number)}" stroke-width="{0.85 * width:.1f}" opacity=".6"'
            yield f'<path d="{bars}" {paint}/>'
        elif plot["kind"] == "line":
            # No line is drawn through a station that has no reading.
            xs = [across for across, _ in series["points"]]
            pens = ["M", *("M" if stations and b - a > 1 else "L" for a, b in pairwise(xs))]
            line = "".join(f"{pen}{across} {up}" for pen, (across, up) in zip(pens, points, strict=False))
            yield (
                f'<path d="{line}" fill="none" stroke="{_colour(number)}" stroke-width="1.5" '
                f'stroke-dasharray="{_DASHES[number % len(_DASHES)]}"/>'
            )
        if plot["kind"] != "bars" or len(plot["series"]) > 1:
            yield from (_marker(number, across, up) for across, up in points)


def draw(plot: Plot, language: Language) -> str:
    def say(text: Text, width: float) -> str:
        return fitting.clipped("".join(filter(str.isprintable, text[language])), width)

    points = [point for series in plot["series"] for point in series["points"]] or [(0.0, 0.0)]
    limits = [limit for limit in (plot["low"], plot["high"]) if limit is not None]
    xs = sorted({across for across, _ in points})
    ys = [up for _, up in points] + limits + ([0] if plot["kind"] == "bars" else [])
    air = (max(ys) - min(ys)) / 20
    y_ticks = ticks(max(min(ys) - air, 0 if min(ys) >= 0 else -math.inf), max(ys) + air)
    stations = all(float(across).is_integer() and 0 < across < 2 * len(xs) + 20 for across in xs)
    if stations:
        # Stations or segments: each has its own slot, and there is no station 0.
        x_ticks = [tick for tick in ticks(xs[0], xs[-1], whole=True) if xs[0] <= tick <= xs[-1]]
        x, step = _Scale(xs[0] - 0.5, xs[-1] + 0.5, _LEFT, _RIGHT), 1.0
    else:
        x_ticks = ticks(xs[0], xs[-1])
        x, step = _Scale(x_ticks[0], x_ticks[-1], _LEFT, _RIGHT), (x_ticks[-1] - x_ticks[0]) / (len(xs) + 10)
    marks, top = _legend([say(series["name"], 14) for series in plot["series"]])
    y = _Scale(y_ticks[0], y_ticks[-1], _BOTTOM, top + 10)

    if len(limits) == 2:
        marks.append(f'<path d="M{_LEFT} {y(limits[0])}H{_RIGHT}V{y(limits[1])}H{_LEFT}z" fill="#edf5ee"/>')
    for tick in y_ticks:
        marks.append(f'<path d="M{_LEFT} {y(tick)}H{_RIGHT}" stroke="#ddd"/>')
        marks.append(_text(_LEFT - 6, y(tick) + 4, f"{tick:g}", "end"))
    for tick in x_ticks:
        marks += [
            f'<path d="M{x(tick)} {_BOTTOM}v4" stroke="#333"/>',
            _text(x(tick), _BOTTOM + 18, f"{tick:g}"),
        ]
    marks.append(f'<path d="M{_LEFT} {y.end}V{_BOTTOM}H{_RIGHT}" fill="none" stroke="#333"/>')
    marks += _series(plot, x, y, step, stations=stations)
    for sign, limit in (("≥", plot["low"]), ("≤", plot["high"])):
        if limit is not None:
            marks.append(f'<path d="M{_LEFT} {y(limit)}H{_RIGHT}" stroke="{_LIMIT}" stroke-dasharray="5 3"/>')
            marks.append(_text(_RIGHT + 4, y(limit) + 4, f"{sign} {limit:g}", "start", f' fill="{_LIMIT}"'))
    marks.append(_text((_LEFT + _RIGHT) / 2, HEIGHT - 6, say(plot["x_label"], 30)))
    marks.append(_text(-(y.start + y.end) / 2, 14, say(plot["y_label"], 22), more=' transform="rotate(-90)"'))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" '
        f'width="{WIDTH}" height="{HEIGHT}" font-family="\'Noto Sans SC\', sans-serif" '
        f'font-size="{_FONT}" fill="#111">'
        f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>{"".join(marks)}</svg>'
    )
