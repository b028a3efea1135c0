"""Users' numbers, read exactly."""

import math
import operator
import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from fairsuite.model.errors import InputError, brief

Ratio = int | float | str | Fraction | Decimal

MAX_DIGITS = 1000

# At most three digits of exponent: Fraction("1e999999999") would fill the memory.
_RATIO = r"[+-]?(\d+/0*[1-9]\d*|(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,3})?)"


def exact_ratio(value: Ratio, what: str) -> Fraction:
    """The rational that `value` prints as, so that 1.15 is 23/20."""
    if isinstance(value, Fraction):
        # A fraction of NumPy's integers would keep them, and they wrap around.
        return Fraction(int(value.numerator), int(value.denominator))
    text = str(value).strip()
    if len(text) > MAX_DIGITS or not re.fullmatch(_RATIO, text, re.ASCII):
        raise InputError(f"{what} must be a number such as 0.9 or 2/3, not {brief(value)}")
    return Fraction(text)


def percentage(value: Ratio, what: str) -> Fraction:
    """As `exact_ratio`, and "10%" is 1/10."""
    if isinstance(value, str) and value.rstrip().endswith("%"):
        return exact_ratio(value.rstrip()[:-1], f"the percentage of {what}") / 100
    return exact_ratio(value, what)


def exact_text(number: int | Fraction) -> str:
    """A number of 0 or more, exactly: as a decimal if it is one, and else as a fraction."""
    rest = number.denominator
    places = 0
    while (common := math.gcd(rest, 10)) > 1:
        rest //= common
        places += 1
    if rest > 1 or not places:
        return str(number)
    whole, part = divmod(number.numerator * 10**places // number.denominator, 10**places)
    return f"{whole}.{part:0{places}}"


@dataclass(frozen=True)
class Percent:
    """A share from 0 to 1, which prints as a percentage. It is no number, so it cannot pass for a count."""

    share: Fraction

    @classmethod
    def of(cls, value: "Ratio | Percent", what: str) -> "Percent":
        share = value.share if isinstance(value, Percent) else percentage(value, what)
        if not 0 <= share <= 1:
            hint = f"; did you mean {value}%?" if 1 < share <= 100 and "%" not in str(value) else ""
            raise InputError(f"{what} must be from 0% to 100%, but is {value}{hint}")
        return cls(share)

    def rounded_down(self) -> "Percent":
        """To a tenth of a percent, so that whatever meets this share also meets the one that is shown."""
        return Percent(Fraction(math.floor(1000 * self.share), 1000))

    def __bool__(self) -> bool:
        return bool(self.share)

    def __str__(self) -> str:
        return f"{exact_text(100 * self.share)}%"

    def __repr__(self) -> str:
        return repr(str(self))


def is_infinite(value: Ratio) -> bool:
    return value == math.inf or (isinstance(value, str) and value.strip().lower() in ("inf", "infinity"))


def count(value: Any, what: str) -> int:
    """`value` as a number of vertices."""
    try:
        number = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        number = None
    if number is None or isinstance(value, bool):
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    if number.bit_length() > 3 * MAX_DIGITS:
        raise InputError(f"{what} is far too large")
    if number < 0:
        raise InputError(f"{what} must not be negative, but is {number}")
    return number


def whole_number(value: object, what: str) -> int:
    if not isinstance(value, Integral):
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    return int(value)


def seconds(value: object, what: str) -> float:
    """A time limit. None is no limit."""
    if value is None:
        return math.inf
    if not isinstance(value, Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number of seconds, 0 or more, not {brief(value)}")
    return float(value)
