"""The solvers that can be compared: fairsuite's own, a Python function, or a command."""

import pickle
import shlex
import sys
import traceback
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any, Protocol

from fairsuite.differential.answers import Answer, Kind
from fairsuite.differential.generators import Scope
from fairsuite.formats.stored.result_json import result_from_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result

EXTERNAL = "external"


@dataclass(frozen=True)
class Terms:
    """With `strict`, a solver runs as under `fairsuite.solve`: in a further process if it asks for one."""

    seconds: float
    seed: int = 0
    strict: bool = False


class Contender(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def options(self) -> Mapping[str, Any]: ...

    @property
    def room(self) -> str:
        """Contenders with the same room share a process."""

    @property
    def supports(self) -> Scope:
        """Its problems and rules, as far as they are known."""

    def arguments(self) -> list[str] | None:
        """What a replay on the command line needs to find it, or None if only Python can."""

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        """Called in its sandbox."""


@dataclass(frozen=True)
class Function:
    """A user's function from an instance to a `Result`, or to a mapping like the result file."""

    name: str
    pickled: bytes = field(repr=False)
    importable: bool
    options: Mapping[str, Any] = field(default_factory=dict)
    room = EXTERNAL
    supports = Scope()

    @classmethod
    def of(cls, function: Callable[[Instance], Any]) -> "Function":
        import cloudpickle

        module = getattr(function, "__module__", None) or type(function).__module__
        name = getattr(function, "__qualname__", type(function).__qualname__)
        try:
            pickled = cloudpickle.dumps(function)
        except Exception as error:
            raise InputError(f"{name} must be picklable, to run in its own process: {error}") from None
        importable = module != "__main__" and getattr(sys.modules.get(module), name, None) is function
        return cls(f"{module}:{name}", pickled, importable)

    def arguments(self) -> list[str] | None:
        return ["--function", self.name] if self.importable else None

    def answer(self, instance: Instance, terms: Terms) -> Answer:
        function = _unpickled(self.pickled)
        try:
            said = function(instance)
        except BaseException as error:
            return crashed(error)
        if isinstance(said, Result):
            said = {"status": said.status, "solution": said.solution, "lower_bound": said.lower_bound}
        if isinstance(said, Mapping):
            said = dict(said)
            solution = said.get("solution")
            if isinstance(solution, Iterable) and not isinstance(solution, str | Mapping):
                try:
                    said["solution"] = [*map(str, solution)]
                except BaseException as error:
                    return crashed(error)
        return read_answer(said)


@cache
def _unpickled(pickled: bytes) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception as error:
        raise InputError(f"the function under test cannot be loaded in another process: {error!r}") from None


def read_answer(document: Any) -> Answer:
    """From a result object, of which only the claims are read."""
    if not isinstance(document, dict):
        return Answer(Kind.UNREADABLE, note=f'expected an object with "status", not {brief(document)}')
    try:
        result = result_from_json({key: document.get(key) for key in ("status", "solution", "lower_bound")})
    except (InputError, ValueError) as error:
        return Answer(Kind.UNREADABLE, note=str(error))
    return Answer(result.status, result.solution, result.lower_bound)


def crashed(error: BaseException) -> Answer:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    place = f"{Path(frame.filename).name}:{frame.lineno}"
    what = traceback.format_exception_only(error)[0].strip()[:300]
    return Answer(Kind.CRASH, note=f"{what} ({place})", site=f"{type(error).__name__} in {frame.name}")


def describe(contender: Contender) -> str:
    """Enough to tell whether a campaign is resumed with the same solver."""
    options = [f"{key}={value}" for key, value in sorted(contender.options.items())]
    return shlex.join([contender.name, *(contender.arguments() or ())[1:], *options])
