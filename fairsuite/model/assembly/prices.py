"""From the vertices' cells to their exact costs."""

import math
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from fairsuite.model.assembly.columns import Cells, Column
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import looks_missing
from fairsuite.model.costs import Cost, Costs, CostsTooLargeError, exact_cost
from fairsuite.model.errors import InputError, brief
from fairsuite.model.numbers import exact_text

# Where costs must be rounded, the least of them keeps this many digits if the limit on their sum allows.
_SIGNIFICANT_DIGITS = 9


def costs_of(
    names: Sequence[Hashable], cells: Sequence[Cells], column: Column, settings: Settings, notes: Notes
) -> Costs:
    numbers = numbers_in(names, cells, column, "the cost", settings, notes)
    if {*map(len, numbers)} - {1}:
        place = f" in {brief(column.name)}" if column.name else ""
        for name, values in zip(names, numbers, strict=True):
            if not values:
                raise InputError(f"vertex {brief(name)} has no cost{place}")
            for other in values[1:]:
                if exact_cost(other, name) != exact_cost(values[0], name):
                    both = f"{brief(values[0])} and {brief(other)}"
                    raise InputError(f"vertex {brief(name)} has two costs{place}, {both}")
    values = tuple(each[0] for each in numbers)
    if settings.cost_digits is not None:
        return rounded_costs(names, values, settings.cost_digits, notes)
    try:
        return Costs.of(values, names)
    except CostsTooLargeError:
        # A fraction was meant exactly. The last digits of a computed decimal were not meant at all.
        is_exact = any(isinstance(value, Fraction) or "/" in str(value) for value in values)
        if is_exact or (costs := _rounded_to_fit(names, values, settings, notes)) is None:
            raise
        return costs


def numbers_in(
    names: Sequence[Hashable],
    cells: Sequence[Cells],
    column: Column,
    what: str,
    settings: Settings,
    notes: Notes,
) -> list[Cells]:
    """The cells without their missing values, and with each text spelled as Python writes its number."""
    texts = dict.fromkeys(value for kind in cells for value in kind if isinstance(value, str))
    if not texts:
        return list(cells)
    from fairsuite.model.assembly.number_cells import plain_numbers

    def place(cell: str) -> str:
        return f"{what} of vertex {brief(next(names[v] for v, kind in enumerate(cells) if cell in kind))}"

    present = [text for text in texts if not looks_missing(text) and text not in settings.missing_values]
    plain = plain_numbers(present, column.decimal_point, place, settings, notes)
    return [
        tuple(plain[v] if isinstance(v, str) else v for v in kind if not isinstance(v, str) or v in plain)
        for kind in cells
    ]


def rounded_costs(names: Sequence[Hashable], values: Sequence[Any], digits: int, notes: Notes) -> Costs:
    costs = Costs.of(_rounded(list(map(exact_cost, values, names)), digits), names)
    notes.tell(f"rounded the costs to {digits} decimals")
    return costs


def _rounded_to_fit(
    names: Sequence[Hashable], values: Sequence[Any], settings: Settings, notes: Notes
) -> Costs | None:
    """None if the costs are too large even as whole numbers."""
    exact = list(map(exact_cost, values, names))
    least = min(filter(None, exact))
    wanted = _SIGNIFICANT_DIGITS - 1 - math.floor(_log10(least))
    possible = math.floor(14.99 - _log10(sum(exact)))
    if possible < 0:
        return None
    digits = max(min(wanted, possible), 0)
    rounded = _rounded(exact, digits)
    v = max(range(len(exact)), key=lambda v: abs(float(rounded[v] / (exact[v] or 1)) - bool(exact[v])))
    notes.guess(
        f"rounded the costs to {digits} decimals, since they have too many digits to be added exactly: "
        f"that of {brief(names[v])}, {brief(values[v])}, is now {exact_text(rounded[v])}; "
        f"{settings.option('cost_digits')} sets the number of decimals"
    )
    return Costs.of(rounded, names)


def _rounded(costs: list[Cost], digits: int) -> list[Cost]:
    """Halves go up, as on a payslip."""
    scale = 10**digits
    return [Fraction((2 * c.numerator * scale + c.denominator) // (2 * c.denominator), scale) for c in costs]


def _log10(cost: Cost) -> float:
    """By parts, since the cost itself may be beyond the range of a float."""
    return math.log10(cost.numerator) - math.log10(cost.denominator)
