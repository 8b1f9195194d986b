"""Numbers as GAMS prints them: their value, and how far rounding may have moved them."""

import math
import re

NUMBER = r"[+-]?(?:\d{1,25}\.?\d{0,25}|\.\d{1,25})(?:[eE][+-]?\d{1,3})?"

# EPS is a zero that GAMS stores. Like GAMS's own Python API, we keep it as negative zero.
SPECIAL = {
    "EPS": -0.0,
    "INF": math.inf,
    "+INF": math.inf,
    "-INF": -math.inf,
    "NA": math.nan,
    "UNDF": math.nan,
    "UNDEF": math.nan,
}
_WORDS = {**SPECIAL, ".": 0.0, "ZERO": 0.0, "YES": 1.0}

is_number = re.compile(NUMBER, re.ASCII).fullmatch


def value_of(text: str) -> float:
    """The value of a printed cell. Any other word is an acronym, which has none."""
    return float(text) if is_number(text) else _WORDS.get(text.upper(), math.nan)


def is_special(text: str) -> bool:
    return not is_number(text) and text.upper() not in (".", "ZERO", "YES")


def digits_of(text: str) -> tuple[int, int]:
    """A number's decimal places and significant digits: 1.20E-3 has 5 and 3."""
    mantissa, _, exponent = text.upper().partition("E")
    whole, _, fraction = mantissa.lstrip("+-").partition(".")
    return len(fraction) - int(exponent or 0), len((whole + fraction).lstrip("0"))


def last_place(text: str) -> float:
    """One unit of the last digit printed. Words are exact."""
    return float(f"1e{-digits_of(text)[0]}") if is_number(text) else 0.0
