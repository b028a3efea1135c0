"""An off-by-one in each rounding of a share. A campaign must ask for `shares`.

The faults in the quota are off by one in a row's constant, so they change a limit only at some sizes.
"""

from fairsuite.differential.planted.mutation import Mutation

_QUOTA = "model/quota.py"
_CHECKER = "checking/witness.py"
_IS_FLOOR = "(rule.rounded and count_factor > 0)"
_IS_CEILING = "(rule.rounded and count_factor < 0)"


def _added(solver: str, file: str, place: str, change: str) -> Mutation:
    return Mutation(solver, file, place, f"{place} {change}")


_ROWS = {
    # A rounded limit is a vertex too strict where the share is just short of a whole number or just past it.
    "quota-chosen-floor": _added("auto", _QUOTA, "Row(c, count_factor, size_factor, least", f"+ {_IS_FLOOR}"),
    "quota-chosen-ceiling": _added(
        "auto", _QUOTA, "Row(c, count_factor, size_factor, least", f"+ {_IS_CEILING}"
    ),
    "quota-rest-floor": _added("auto", _QUOTA, "least - count_factor * members", f"+ {_IS_FLOOR}"),
    "quota-rest-ceiling": _added("auto", _QUOTA, "least - count_factor * members", f"+ {_IS_CEILING}"),
    # A percentage is a vertex too lenient at the same sizes.
    "quota-percent-at-least": Mutation(
        "auto", _QUOTA, "Row(c, *factors)", "Row(c, *factors[:2], -(sign > 0))"
    ),
    "quota-percent-at-most": Mutation(
        "auto", _QUOTA, "Row(c, *factors)", "Row(c, *factors[:2], -(sign < 0))"
    ),
}

_RANGES = {
    # A share that is a whole number is rounded to the next one all the same.
    "checker-whole-share-floor": Mutation(
        "checker",
        _CHECKER,
        "(upward and part > 0)",
        "(upward and part > 0) - (rule.rounded and not upward and part == 0)",
    ),
    "checker-whole-share-ceiling": Mutation(
        "checker", _CHECKER, "(upward and part > 0)", "(upward and (part > 0 or rule.rounded))"
    ),
    # The limits on the rest become limits on the chosen that are a vertex too lenient.
    "checker-rest-floor": _added("checker", _CHECKER, "members - fewest_left", "+ rule.rounded"),
    "checker-rest-ceiling": _added("checker", _CHECKER, "members - most_left", "- rule.rounded"),
    # A percentage is rounded the wrong way.
    "checker-percent-at-least": Mutation(
        "checker", _CHECKER, "ceil(least.share * size)", "floor(least.share * size)"
    ),
    "checker-percent-at-most": Mutation(
        "checker", _CHECKER, "floor(most.share * size)", "ceil(most.share * size)"
    ),
}

ROUNDING_MUTANTS = _ROWS | _RANGES
