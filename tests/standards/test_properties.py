"""What must hold of any trial. All chance is seeded."""

import json
import re
from decimal import ROUND_HALF_EVEN, Decimal
from fractions import Fraction
from random import Random
from statistics import variance as reference_variance

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.standards.trials import VARIANTS, Trial
from tianjian.standards import cells, evaluate, plots, standard, standard_ids
from tianjian.standards.engine import exact

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=60)
#: Rows beyond the number that their standard requires, so that a trial is whole without one.
SPARE = re.compile(r"m\d/(film/\d/um|width/.*|clods/3/.*|(hardness|shares)/3/hrc|traction/.*)")


def one_of_each_kind(trial, paths, seed):
    """One path for each field of each table, on a machine and in a row chosen by chance."""
    layout, kinds = standard(trial.standard).layout, {}
    for path in paths:
        cell = cells.locate(layout, path)
        kinds.setdefault((cell.table, cell.field), []).append(path)
    return [Random(seed).choice(group) for group in kinds.values()]


@pytest.mark.parametrize(
    "variant",
    ["riding plucker", "tiller with pedals", "wheeled riding cultivator", "ridger by other methods"],
)
def test_no_trial_passes_without_a_reading_that_it_needed(variant):
    trial = VARIANTS[variant]()
    whole, layout = trial.judge(), standard(trial.standard).layout
    needed = {path for item in whole["items"] for finding in item["trace"] for path in finding["readings"]}
    hidden = {path for notice in whole.notices("hidden") for path in notice["paths"]}
    for path in one_of_each_kind(
        trial, [p for p in trial if p not in hidden and not SPARE.fullmatch(p)], variant
    ):
        result = evaluate(trial.standard, {key: text for key, text in trial.items() if key != path})
        if path in needed:
            assert result["verdict"] == "undetermined", path
        elif result["verdict"] == "pass" and not cells.locate(layout, path).field.optional:
            assert any(path in n["paths"] and n["level"] == "warning" for n in result["notices"]), path


@pytest.mark.parametrize("name", standard_ids())
@settings(seeded, max_examples=8)
@given(st.randoms(use_true_random=False), st.sampled_from([1, 5, 50, 500]))
def test_taking_readings_away_or_putting_them_in_conflict_never_makes_a_failure(name, chance, count):
    trial = Trial(name)
    gone = Random(chance.random()).sample(sorted(trial), count)
    for result in (trial.judge(conflicts=gone), Trial(name, dict.fromkeys(gone)).judge()):
        assert not result.having("fail") | result.having("fail", "m2")


def outcome(result):
    statuses = [
        (item["id"], item["machine"], item["status"]) for item in result["items"] + result["unclassified"]
    ]
    return result["verdict"], statuses, {key: metric["value"] for key, metric in result["metrics"].items()}


@pytest.mark.parametrize("variant", VARIANTS)
def test_row_order_and_row_ids_change_nothing(variant):
    trial, chance, ids = VARIANTS[variant](), Random(variant), {}
    layout, renamed = standard(trial.standard).layout, {}
    for path, text in chance.sample(sorted(trial.items()), len(trial)):
        cell = cells.locate(layout, path)
        if cell.index and cell.table.axes[-1].kind == "open":
            id = ids.setdefault((cell.table, cell.index), f"{chance.getrandbits(48):x}")
            path = cells.cell_path(cell.table, cell.scope, (*cell.index[:-1], id), cell.field.key)
        renamed[path] = text
    assert ids
    assert outcome(evaluate(trial.standard, renamed)) == outcome(trial.judge())


NASTY = [
    "0",
    "-0",
    "1",
    "2",
    "99",
    "0.0000000001",
    "9" * 20,
    "9" * 5000,
    "-1",
    "",
    "na",
    "no",
    "0001-01-01",
    "9999-12-31",
    "{0}",
    "\ud800",
    "\0",
]


@settings(seeded, max_examples=50)
@given(
    st.integers(0, 2**32),
    st.lists(st.text(max_size=12) | st.sampled_from(NASTY), min_size=1, max_size=4),
    st.text("m1/e*0x.", max_size=12),
)
def test_no_text_raises(seed, texts, tail):
    chance = Random(seed)
    trial = chance.choice(list(VARIANTS.values()))()
    for path in chance.sample(sorted(trial), 4):
        whole_field = re.sub(r"/\d+(?=/)", "/*", path)
        trial.set({chance.choice([path, whole_field]): chance.choice(texts)})
        trial[path[: chance.randrange(len(path))] + tail] = chance.choice(texts)
    result = trial.judge()
    accepted = trial.judge(deviations=result.acceptable())
    assert {result["verdict"], accepted["verdict"]} <= {"pass", "fail", "undetermined"}
    assert json.dumps([accepted, plots(trial.standard, trial)], allow_nan=False)


@pytest.mark.parametrize("name", standard_ids())
@pytest.mark.parametrize("axis", [0, -1])
def test_one_index_on_an_axis_is_too_little_to_pass_even_if_accepted(name, axis):
    layout, trial = standard(name).layout, Trial(name)
    for path in list(trial):
        cell = cells.locate(layout, path)
        if cell.index and cell.index[axis] != "1":
            del trial[path]
    assert trial.judge(deviations=trial.judge().acceptable())["verdict"] != "pass"


@pytest.mark.parametrize("name", standard_ids())
def test_an_empty_trial_is_undetermined_throughout(name):
    result = evaluate(name, {})
    assert {result["verdict"], *(item["status"] for item in result["items"])} == {"undetermined"}
    assert all(item["reasons"] for item in result["items"])


decimals = st.decimals(-1000, 1000, places=3)


@seeded
@given(st.lists(decimals, min_size=2, max_size=30))
def test_the_variance_and_its_root_agree_with_the_standard_library(values):
    fractions = [exact.number(format(value, "f")) for value in values]
    square = reference_variance(map(Fraction, values))
    assert exact.variance(fractions) == square
    assert 0 <= square - exact.root(square) ** 2 < Fraction(1, 10**50)
    assert exact.root(fractions[0] ** 2) == abs(Fraction(values[0]))


@settings(seeded, max_examples=300)
@given(decimals, st.integers(0, 3))
def test_rounding_is_half_to_even(value, places):
    assert Decimal(exact.rounded(Fraction(value), places)) == value.quantize(
        Decimal(10) ** -places, ROUND_HALF_EVEN
    )
