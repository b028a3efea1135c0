"""What a user can say about turning a raw graph and columns into an instance, whatever their source."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from types import MappingProxyType
from typing import Any

from fairsuite.model.coloring import spell
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import count, exact_ratio

MATCHES = ("exact", "loose")
DECIMALS = ("point", "comma")
_MOST_COST_DIGITS = 30


class Settings:
    """Each field is the option of its name in docs/formats-reference.md. None leaves it to the content."""

    missing_color: str | None = None
    missing_values: frozenset[str] = frozenset()
    intersect: bool = False
    # The cuts by the name of a column of groups.
    bins: Mapping[Any, Any] = MappingProxyType({})
    split: str | None = None
    match_ids: str | None = None
    match_groups: str | None = None
    decimal: str | None = None
    cost_digits: int | None = None
    min_weight: Fraction | None = None
    directed: bool | None = None
    drop_loops: bool = False
    drop_isolated: bool = False
    choose: int | None = None
    reach: Any = None
    strict: bool = False
    # Whether the vertices are a caller's own objects, which are never respelled, and not text from a file.
    keeps_objects = True

    def __init__(self, **given: Any) -> None:
        vars(self).update({key: given[key] for key in Settings.__annotations__ if key in given})
        self.missing_values = frozenset(map(str.strip, spell(given.get("missing_values"))))
        if self.min_weight is not None:
            self.min_weight = exact_ratio(self.min_weight, self.option("min_weight"))
        if self.cost_digits is not None:
            self.cost_digits = count(self.cost_digits, self.option("cost_digits"))
            if self.cost_digits > _MOST_COST_DIGITS:
                raise InputError(f"{self.option('cost_digits')} may be at most {_MOST_COST_DIGITS}")
        self.decimal = {".": "point", ",": "comma"}.get(str(self.decimal), self.decimal)
        self.check_choice("match_ids", MATCHES)
        self.check_choice("match_groups", MATCHES)
        self.check_choice("decimal", DECIMALS)

    def option(self, name: str, value: object = None) -> str:
        """An option as this user would write it, for a message."""
        return name if value is None else f"{name}={brief(value)}"

    def changes_links(self) -> bool:
        return self.min_weight is not None or bool(self.directed)

    def check_choice(self, name: str, choices: Iterable[str]) -> None:
        if (value := getattr(self, name)) not in (None, *choices):
            raise InputError(f"{self.option(name)} must be one of {listing([*choices])}, not {brief(value)}")
