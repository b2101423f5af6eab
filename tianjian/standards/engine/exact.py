"""Exact arithmetic on fractions, and the one place where they are rounded for people."""

from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from math import isqrt, lcm

_ROOT_SCALE = 10**60
_SIGNIFICANT = Context(prec=15)


def ratio(text: str) -> tuple[int, int]:
    whole, _, decimals = text.partition(".")
    return int(whole + decimals), 10 ** len(decimals)


# Limits are read again and again, and readings repeat: instruments have few digits.
@lru_cache(maxsize=8192)
def number(text: str) -> Fraction:
    return Fraction(*ratio(text))


def _over_one_denominator(values: Iterable[Fraction]) -> tuple[list[int], int]:
    # Adding integers is several times quicker than adding fractions one by one.
    ratios = [value.as_integer_ratio() for value in values]
    common = lcm(*{bottom for _, bottom in ratios})
    return [top * (common // bottom) for top, bottom in ratios], common


def total(values: Iterable[Fraction]) -> Fraction:
    tops, bottom = _over_one_denominator(values)
    return Fraction(sum(tops), bottom)


def mean(values: Sequence[Fraction]) -> Fraction:
    tops, bottom = _over_one_denominator(values)
    return Fraction(sum(tops), bottom * len(tops))


def variance(values: Sequence[Fraction]) -> Fraction:
    """With n − 1. Raises ZeroDivisionError for a single value."""
    tops, bottom = _over_one_denominator(values)
    n = len(tops)
    return Fraction(n * sum(top * top for top in tops) - sum(tops) ** 2, n * (n - 1) * bottom * bottom)


def root(value: Fraction) -> Fraction:
    """Exact where the root is rational, as it is for any result on a limit; otherwise to 60 places."""
    top, bottom = value.as_integer_ratio()
    return Fraction(isqrt(top * bottom * _ROOT_SCALE**2), bottom * _ROOT_SCALE)


def rounded(value: Fraction, places: int) -> str:
    """Rounded once, half to even (GB/T 8170)."""
    top, bottom = value.as_integer_ratio()
    units, rest = divmod(top * 10**places, bottom)
    if 2 * rest > bottom or (2 * rest == bottom and units % 2):
        units += 1
    digits = str(abs(units)).rjust(places + 1, "0")
    return ("-" if units < 0 else "") + (f"{digits[:-places]}.{digits[-places:]}" if places else digits)


def brief(value: Fraction) -> str:
    """For a trace: to four places, without trailing zeros."""
    if value.denominator == 1:
        return str(value.numerator)
    return rounded(value, 4).rstrip("0").rstrip(".")


def in_full(value: Fraction, places: int = 0) -> str:
    """A terminating decimal with all of its digits, and at least `places` after the point."""
    while places < 60 and 10**places % value.denominator:
        places += 1
    return rounded(value, places)


def significant(value: Fraction) -> str:
    return format(_SIGNIFICANT.divide(Decimal(value.numerator), Decimal(value.denominator)), "f")
