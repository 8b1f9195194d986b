"""What a parameter is, and which values it may take."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from voluptuous import Invalid, Range

from olgpy.files.names import fold, match
from olgpy.files.settings import to_number

Rule = Callable[[Any], Any]
"""Returns a value in its proper type, or raises Invalid with the condition that it breaks."""

_SWITCHES = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


@dataclass(frozen=True)
class Parameter:
    """A file must give every parameter that has no `default`. Those with one are options."""

    name: str
    meaning: str
    rule: Rule
    default: Any = None


def _read(value: Any) -> float:
    """A number, or a fraction such as 1/3."""
    top, slash, bottom = value.partition("/") if isinstance(value, str) else (value, "", "")
    try:
        return to_number(to_number(top) / to_number(bottom)) if slash else to_number(value)
    except ZeroDivisionError:
        raise Invalid(f"{value} divides by zero") from None
    except ValueError as error:
        raise Invalid(str(error)) from None


def number(interval: str = "(-inf, inf)") -> Rule:
    """A number in an interval written as in mathematics, such as `(0, 1]`."""
    low, high = (float(end) for end in interval[1:-1].split(","))
    closed = interval[0] == "[", interval[-1] == "]"
    limits = [
        f"{words[shut]} {end:g}"
        for end, shut, words in zip(
            (low, high), closed, (("above", "at least"), ("below", "at most")), strict=True
        )
        if np.isfinite(end)
    ]

    def rule(value: Any) -> float:
        found = _read(value)
        return Range(low, high, *closed, msg=f"it must be {' and '.join(limits)}, not {found:g}")(
            found
        )

    return rule


def whole(low: int, high: int, word: str | None = None) -> Rule:
    """A whole number from `low` to `high`, or the one `word`."""

    def rule(value: Any) -> int | str:
        if word and fold(str(value)) == word:
            return word
        try:
            found = _read(value)
        except Invalid:
            found = np.nan
        if not (low <= found <= high and found == int(found)):
            either = f"{word} or " if word else ""
            raise Invalid(f"it must be {either}a whole number from {low} to {high}, not {value!r}")
        return int(found)

    return rule


def choice(*words: str) -> Rule:
    def rule(value: Any) -> str:
        found = match(str(value), words)
        if found is None:
            raise Invalid(f"it must be {' or '.join(words)}, not {value!r}")
        return found

    return rule


def switch(value: Any) -> bool:
    if fold(str(value)) not in _SWITCHES:
        raise Invalid(f"it must be true or false, not {value!r}")
    return _SWITCHES[fold(str(value))]


def terms_option(most: int) -> Parameter:
    return Parameter("terms", "Chebyshev terms a dimension", whole(3, most, "auto"), "auto")


SIMULATION_OPTIONS = (
    Parameter("periods", "length of the simulation", whole(2, 1_000_000), 200),
    Parameter("seed", "seed of the simulation", whole(0, 2**32 - 1), 0),
    Parameter("irf_periods", "length of the impulse responses", whole(2, 10_000), 40),
)
