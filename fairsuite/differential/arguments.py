"""Checks of the arguments that `fuzz`, `crosscheck` and `replay` share."""

import math
import numbers

from fairsuite.model.errors import InputError, brief


def seconds(value: object, what: str) -> float:
    if value is None:
        return math.inf
    if not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number of seconds, 0 or more, not {brief(value)}")
    return float(value)


def whole_number(value: object, what: str) -> int:
    if not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    return int(value)
