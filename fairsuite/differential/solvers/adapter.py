"""What the harness needs of a solver, be it fairsuite's own, a Python function or a command."""

import shlex
import traceback
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any, Protocol

from fairsuite.differential.answers import Answer, Kind
from fairsuite.formats.stored.result_json import result_from_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count, exact_ratio

EXTERNAL = "external"
OURS = "fairsuite"


@dataclass(frozen=True)
class Conditions:
    """How a solver is run. With `strict`, it gets a further process if `fairsuite.solve` would give it one.

    If the instance `may_be_hard`, no answer in time is `unknown` and not a hang. fairsuite's own solvers get
    `our_share` of the seconds. If the case `is_timed`, they are held to that limit; see `limits`.
    """

    seconds: float
    seed: int = 0
    strict: bool = False
    may_be_hard: bool = False
    our_share: float = 1.0
    is_timed: bool = False


class Adapter(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def options(self) -> Mapping[str, Any]: ...

    @property
    def process(self) -> str:
        """Solvers with the same one share a worker. It is `EXTERNAL` for the user's own."""

    def lacks(self, instance: Instance) -> str | None:
        """What the solver is known not to take of the instance, as in "take costs"."""

    def arguments(self) -> list[str] | None:
        """What a replay on the command line needs to find it, or None if only Python can."""

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        """What the solver says. The harness calls this in the solver's worker."""


def read_answer(document: Any, instance: Instance) -> Answer:
    """The answer in a result object, of which only the claims are read."""
    if not isinstance(document, dict):
        return Answer(Kind.UNREADABLE, note=f'expected an object with "status", not {brief(document)}')
    bound: int | Fraction | None = document.get("lower_bound")
    try:
        result = result_from_json({key: document.get(key) for key in ("status", "solution")})
        if bound is not None:
            bound = (count if instance.costs is None else exact_ratio)(bound, '"lower_bound"')
    except (InputError, ValueError) as error:
        return Answer(Kind.UNREADABLE, note=str(error))
    return Answer(result.status, result.solution, bound)


def crashed(error: BaseException) -> Answer:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    what = traceback.format_exception_only(error)[0].strip()[:300]
    return Answer(Kind.CRASH, note=f"{what} ({place})", site=f"{type(error).__name__} in {frame.name}")


def describe(solver: Adapter) -> str:
    """Enough to tell whether a campaign is resumed with the same solver."""
    options = [f"{key}={value}" for key, value in sorted(solver.options.items())]
    return shlex.join([solver.name, *(solver.arguments() or ())[1:], *options])
