"""Plots, read back from their SVG by the figures on their axes."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.api.reports.cases import example
from tianjian.api.reports.charts import HEIGHT, WIDTH, draw
from tianjian.text import same


def plot(points, kind="line", low=None, high=None, name="行程 1"):
    labels = dict.fromkeys(("title", "x_label", "y_label"), same(name))
    series = [{"name": same(name), "points": points}]
    return {
        "id": "x",
        "machine": "m1",
        "items": [],
        "kind": kind,
        "series": series,
        "low": low,
        "high": high,
    } | labels


class Drawing:
    def __init__(self, svg):
        root = ElementTree.fromstring(svg)
        self.paths, self.texts = root.findall("{*}path"), root.findall("{*}text")

    def value(self, y):
        """What a reader makes of a height, from the first and the last figure on the axis."""
        figures = [each for each in self.texts if each.get("text-anchor") == "end" and not each.get("fill")]
        (a, at_a), (b, at_b) = ((float(x.text), float(x.get("y")) - 4) for x in (figures[0], figures[-1]))
        return a + (float(y) - at_a) / (at_b - at_a) * (b - a)

    def lines(self):
        return [each.get("d") for each in self.paths if each.get("stroke-width") == "1.5"]

    def markers(self):
        """In the legend first, and then in the plot."""
        starts = (re.match(r"M([-\d.]+) ([-\d.]+)m", each.get("d")) for each in self.paths)
        return [(float(found[1]), float(found[2])) for found in starts if found]

    def band(self):
        [band] = [
            each.get("d") for each in self.paths if each.get("d").endswith("z") and "H" in each.get("d")
        ]
        return [self.value(y) for y in re.findall(r"[ V]([\d.]+)", band)]


def test_points_and_their_band_lie_where_the_axis_says():
    drawing = Drawing(draw(plot([(1, 18.2), (2, 23.9), (3, 16.4)], "points", 17, 23), "zh"))
    assert [drawing.value(y) for _, y in drawing.markers()[1:]] == pytest.approx([18.2, 23.9, 16.4], abs=0.02)
    assert drawing.band() == pytest.approx([17, 23], abs=0.02)
    assert {"≥ 17", "≤ 23"} <= {each.text for each in drawing.texts}


def test_no_line_crosses_a_station_without_a_reading():
    [line] = Drawing(draw(plot([(1, 12), (2, 13), (4, 12), (5, 14)]), "zh")).lines()
    assert re.findall("[ML]", line) == ["M", "L", "M", "L"]
    [curve] = Drawing(draw(plot([(104, 2.9), (210, 2.8), (846, 2.1)]), "zh")).lines()
    assert re.findall("[ML]", curve) == ["M", "L", "L"]


NUMBERS = st.decimals(-(10**19), 10**19, places=4).map(float)


@settings(max_examples=60, derandomize=True, deadline=None, database=None)
@given(
    st.lists(st.tuples(NUMBERS, NUMBERS), max_size=4).map(sorted),
    st.sampled_from(["line", "points", "bars"]),
    st.none() | NUMBERS,
    st.sampled_from(["</text><script>", "a\x00&", "长" * 200]),
)
def test_any_readings_and_names_give_a_drawing_that_holds_every_point(points, kind, low, name):
    drawing = Drawing(draw(plot(points, kind, low, name=name), "zh"))
    assert all(0 <= x <= WIDTH and 0 <= y <= HEIGHT for x, y in drawing.markers())


@pytest.mark.sqlite_only
def test_the_desk_gets_each_standards_plots(office):
    def plots(standard_id):
        return {
            each["id"]: Drawing(each["svg"])
            for each in office.trial(standard_id).get("plots")
            if each["machine"] == "m2"
        }

    tiller, readings = plots("jbt10266"), example("jbt10266")
    assert [id for id in tiller if id.startswith("traction_")] == [
        f"traction_{curve}" for curve in ("speed", "power", "slip", "fuel", "specific_fuel")
    ]
    third_pass = [tiller["depth"].value(y) for y in re.findall(r" ([\d.]+)", tiller["depth"].lines()[2])]
    sides = [
        [float(readings[f"m2/depth/3/{n}/{side}_cm"]) for side in ("left", "right")] for n in range(1, 12)
    ]
    assert third_pass == pytest.approx([sum(pair) / 2 for pair in sides], abs=0.02)

    cane = plots("jbt14649")
    assert [line.count("L") + 1 for line in cane["band"].lines()] == [30, 30], "30 segments an outlet"
    assert len(cane["discharge"].markers()) == 5 + 5 * 2, "five runs of two outlets"

    # The ridges are to be 20 cm high, and 5.4.5 allows 3 cm either way.
    assert plots("jbt8401-2")["ridge_height_cm"].band() == pytest.approx([17, 23], abs=0.02)
