"""Every public module, name and parameter that a release offered is still there."""

from pathlib import Path

import pytest

from tests.promises.surface import broken, calls_broken, parsed


@pytest.mark.parametrize("release", sorted(Path(__file__).parent.glob("*.txt")), ids=lambda file: file.stem)
def test_what_a_release_offered_is_still_offered(release):
    lines = release.read_text(encoding="utf-8").splitlines()
    faults = [fault for line in lines for fault in broken(line)]
    assert lines
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize(
    ("new", "faults"),
    [
        ("a, b=1, e=2, *, c, d=3", []),
        ("a, b=1, c=2", []),
        ("b, a=1, *, c", ["a has moved", "b has moved"]),
        ("a, *, b=1, c", ["b has moved"]),
        ("a, b, *, c", ["b has lost its default"]),
        ("a, /, b=1, *, c", ["a can no longer be named"]),
        ("a, b=1, *, d", ["c is gone", "d is new and has no default"]),
    ],
)
def test_a_changed_signature_is_judged_by_the_calls_that_it_refuses(new, faults):
    assert list(calls_broken(parsed("a, b=1, *, c"), parsed(new))) == faults


@pytest.mark.parametrize(
    "line",
    ["tianjian.lost:", "tianjian.text:lost", "tianjian.errors:Refusal.lost", "tianjian.text:Text.lost"],
)
def test_a_missing_module_name_or_member_is_found(line):
    assert broken(line) == [f"{line} is gone"]
