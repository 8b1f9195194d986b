"""How far the numbers of a spreadsheet were rounded.

A cell alone does not say: 0.11 may be exact, or 0.110000 without its zeros. Its neighbours do.
"""

from collections.abc import Collection
from typing import NamedTuple

from olgpy.gams.values import digits_of, is_number, last_place

_FULL_PRECISION = 10
_ENOUGH_VALUES = 3


class Precision(NamedTuple):
    """Numbers are rounded to so many decimals, or to so many significant digits."""

    decimals: int
    significant: int

    def last_place(self, text: str) -> float:
        if not is_number(text):
            return 0.0
        decimals, significant = digits_of(text)
        by_significance = decimals - significant + self.significant if significant else 99
        return min(last_place(text), float(f"1e{-min(self.decimals, by_significance)}"))


def precision_of(texts: Collection[str]) -> Precision:
    """The digits that the longest tenth reach, so that a few edited cells do not count."""
    digits = [digits_of(text) for text in set(texts) if is_number(text)] or [(0, 0)]
    decimals, significant = (
        sorted(each)[len(digits) * 9 // 10] for each in zip(*digits, strict=True)
    )
    return Precision(max(decimals, 2), max(significant, 3))


def symbol_precision(texts: Collection[str], sheet: Precision) -> Precision:
    """A symbol's own digits, unless it has too few values to tell or its sheet is not rounded."""
    if sheet.significant >= _FULL_PRECISION or len(set(texts)) < _ENOUGH_VALUES:
        return sheet
    return precision_of(texts)
