"""A limit from a standard's text, and how a result stands to it."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tianjian.standards.engine.exact import in_full, number, rounded

MOST_PLACES = 60


@dataclass(frozen=True)
class Limit:
    """Inclusive bounds, written as the standard writes them: their last digit sets the rounding interval."""

    low: str | None = None
    high: str | None = None

    @cached_property
    def _bounds(self) -> tuple[Fraction | None, Fraction | None]:
        return number(self.low) if self.low else None, number(self.high) if self.high else None

    @cached_property
    def places(self) -> int:
        return max(len(bound.partition(".")[2]) for bound in (self.low, self.high) if bound)

    def margin(self, value: Fraction) -> Fraction:
        """The distance to the nearest bound; negative outside."""
        low, high = self._bounds
        if low is None:
            assert high is not None
            return high - value
        return value - low if high is None else min(value - low, high - value)

    def admits(self, value: Fraction) -> bool:
        low, high = self._bounds
        return (low is None or value >= low) and (high is None or value <= high)

    def display(self, value: Fraction, places: int) -> str:
        """The value rounded, with more places where fewer would put it on the other side of the limit."""
        inside = self.admits(value)
        while places < MOST_PLACES and self.admits(number(rounded(value, places))) != inside:
            places += 1
        return rounded(value, places)

    def comparison(self, shown: str) -> str:
        low, high = self._bounds
        if low is not None and number(shown) < low:
            return f"{shown} < {self.low}"
        if high is not None and number(shown) > high:
            return f"{shown} > {self.high}"
        return f"{self.low} ≤ {shown} ≤ {self.high}" if self.low and self.high else f"{shown} {self}"

    def __str__(self) -> str:
        if self.low and self.high:
            return f"{self.low}～{self.high}"
        return f"≥ {self.low}" if self.low else f"≤ {self.high}"


def at_least(low: str) -> Limit:
    return Limit(low=low)


def at_most(high: str) -> Limit:
    return Limit(high=high)


def around(centre: Fraction, tolerance: str) -> Limit:
    reach, places = number(tolerance), len(tolerance.partition(".")[2])
    return Limit(in_full(centre - reach, places), in_full(centre + reach, places))
