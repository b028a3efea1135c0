"""Anyone's solver as a Python function."""

import pickle
import sys
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from fairsuite.differential.answers import Answer
from fairsuite.differential.solvers.adapter import EXTERNAL, Conditions, crashed, read_answer
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result


@dataclass(frozen=True)
class Function:
    """A function from an instance to a `Result`, or to a mapping like the result file."""

    name: str
    pickled: bytes = field(repr=False)
    importable: bool
    options: Mapping[str, Any] = field(default_factory=dict)
    process = EXTERNAL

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

    def lacks(self, instance: Instance) -> None:
        return None

    def arguments(self) -> list[str] | None:
        return ["--function", self.name] if self.importable else None

    def answer(self, instance: Instance, conditions: Conditions) -> Answer:
        function = _unpickled(self.pickled)
        try:
            said = function(instance)
            if isinstance(said, Result):
                said = {"status": said.status, "solution": said.solution, "lower_bound": said.lower_bound}
            if isinstance(said, Mapping):
                said = dict(said)
                solution = said.get("solution")
                if isinstance(solution, Iterable) and not isinstance(solution, str | Mapping):
                    said["solution"] = [*map(str, solution)]
        except BaseException as error:
            return crashed(error)
        return read_answer(said, instance)


@cache
def _unpickled(pickled: bytes) -> Any:
    try:
        return pickle.loads(pickled)
    except Exception as error:
        raise InputError(f"the function under test cannot be loaded in another process: {error!r}") from None
