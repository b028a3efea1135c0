"""The problems, as data only. Each package that works on a problem has its own logic for it."""

from enum import StrEnum
from importlib import import_module
from importlib.util import find_spec
from typing import Any, Literal

from fairsuite.model.errors import InputError, brief, listing


class Problem(StrEnum):
    """What a solution must achieve. Each member equals its string.

    `full_name` and `demand` are for people. `loop_forces` says whether a self-loop forces its vertex, and
    `hereditary` whether what a solution has in an induced subgraph is a solution of that subgraph.
    """

    full_name: str
    demand: str
    loop_forces: bool
    hereditary: bool

    VC = "vc", "vertex cover", "leaves no edge", True, True
    FVS = "fvs", "feedback vertex set", "leaves no cycle", True, True
    OCT = "oct", "odd cycle transversal", "leaves no odd cycle", True, True
    DS = "ds", "dominating set", "holds each vertex or a neighbor of it", False, False
    HS = "hs", "hitting set", "holds a member of each set", False, False

    def __new__(cls, name: str, *data: Any) -> "Problem":
        member = str.__new__(cls, name)
        member._value_ = name
        member.full_name, member.demand, member.loop_forces, member.hereditary = data
        return member

    @classmethod
    def named(cls, name: str) -> "Problem":
        """The problem of a user's name for it."""
        if name not in tuple(cls):
            raise InputError(f"the problem must be one of {listing([*map(str, cls)])}, not {brief(name)}")
        return cls(name)

    @classmethod
    def present_in(cls, package: str) -> tuple["Problem", ...]:
        """The problems that have a module in a package of problems. None of those is imported."""
        return tuple(problem for problem in cls if find_spec(f"{package}.{problem.value}"))

    def module_in(self, package: str) -> Any:
        """The module of this problem's name in a package of problems, or None, which calls for a refusal."""
        name = f"{package}.{self.value}"
        try:
            return import_module(name)
        except ModuleNotFoundError as error:
            if error.name != name:
                raise
            return None


ProblemName = Literal["vc", "fvs", "oct", "ds", "hs"] | Problem
