"""A limit from a standard's text, and how a result stands to it."""

import re
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from tianjian.standards.engine.exact import in_full, number, ratio, rounded

MOST_PLACES = 60


@dataclass(frozen=True)
class Limit:
    """Inclusive bounds, written as the standard writes them: their last digit sets the rounding interval."""

    low: str | None = None
    high: str | None = None

    @cached_property
    def _ratios(self) -> tuple[tuple[int, int] | None, tuple[int, int] | None]:
        return ratio(self.low) if self.low else None, ratio(self.high) if self.high else None

    def _side(self, top: int, bottom: int) -> int:
        """−1 below the limit, 0 within it, 1 above it. On integers, which compare quicker than fractions."""
        low, high = self._ratios
        if low and top * low[1] < low[0] * bottom:
            return -1
        return 1 if high and top * high[1] > high[0] * bottom else 0

    @cached_property
    def places(self) -> int:
        return max(len(bound.partition(".")[2]) for bound in (self.low, self.high) if bound)

    def margin(self, value: Fraction) -> Fraction:
        """The distance to the nearest bound; negative outside."""
        above = [value - number(self.low)] if self.low else []
        return min(above + ([number(self.high) - value] if self.high else []))

    def admits(self, value: Fraction) -> bool:
        return not self._side(*value.as_integer_ratio())

    def display(self, value: Fraction, places: int) -> str:
        """The value rounded, with more places where fewer would put it on the other side of the limit."""
        side, shown = self._side(*value.as_integer_ratio()), rounded(value, places)
        while places < MOST_PLACES and self._side(*ratio(shown)) != side:
            places += 1
            shown = rounded(value, places)
        return shown

    def comparison(self, shown: str) -> str:
        if side := self._side(*ratio(shown)):
            return f"{shown} < {self.low}" if side < 0 else f"{shown} > {self.high}"
        return f"{self.low} ≤ {shown} ≤ {self.high}" if self.low and self.high else f"{shown} {self}"

    def __str__(self) -> str:
        if self.low and self.high:
            return f"{self.low}～{self.high}"
        return f"≥ {self.low}" if self.low else f"≤ {self.high}"


def bounds(comparison: str) -> list[Fraction]:
    """The bounds that a `Limit.comparison` names: one, or both where the result lies between them."""
    numbers = re.findall(r"-?\d+(?:\.\d+)?", comparison)
    return [number(each) for each in (numbers[::2] if len(numbers) == 3 else numbers[1:])]


def within(uncertainty: str, relative: bool, value: Fraction, comparison: str) -> bool:
    """Whether a result is nearer a bound than an uncertainty. The margin would not do: it is rounded."""
    reach = number(uncertainty) * (abs(value) / 100 if relative else 1)
    return any(abs(value - bound) < reach for bound in bounds(comparison))


def at_least(low: str) -> Limit:
    return Limit(low=low)


def at_most(high: str) -> Limit:
    return Limit(high=high)


def around(centre: Fraction, tolerance: str) -> Limit:
    reach, places = number(tolerance), len(tolerance.partition(".")[2])
    return Limit(in_full(centre - reach, places), in_full(centre + reach, places))
