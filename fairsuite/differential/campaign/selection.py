"""Which solvers a case is put to, with which options, and under which relation."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from random import Random
from typing import Any

from fairsuite.differential.generators.relations import RELATIONS
from fairsuite.differential.problems import fuzzed
from fairsuite.differential.solvers.adapter import Adapter
from fairsuite.differential.solvers.built_in import ALL_COUNTS, PATH_DECOMPOSITION, BuiltIn
from fairsuite.model.instance import Instance
from fairsuite.running.registry import SOLVERS

Choices = Mapping[str, tuple[Any, ...]]

# These hold for every problem. The others' are in its own file.
_REACH = {"brute": 11, "checker": 7, "truth_table": 18}
# When all check one another, each is asked on this share of the smallest cases, and on fewer as they grow.
# If none is drawn, the reference is asked.
_SHARES = {"checker": 0.1, "fpt": 0.15, "kernel": 0.3, "treewidth": 0.12, "sat": 0.1, "ilp": 0.04}
# From version 3 on `brute` is no longer the usual reference, and so needs a share of its own.
_SHARE_OF_BRUTE = 0.1
_SMALLEST = 10
_MOST_AS_NAMED_REFERENCE = {"brute": 12, "truth_table": 20}
# The first that can is the reference. Only its checked witnesses count, so a fault in it accuses nobody.
_REFERENCES = ("brute", "auto", "sat", "ilp")
_REFERENCES_SINCE_3 = ("truth_table", "auto", "sat", "ilp")
_RELATIONS_SINCE_3 = ("restate", "as-hitting-set")
# These take many times as long as the defaults, so they are drawn less often unless their solver is aimed at.
_COSTLY = {("ilp", "backend"), ("ilp", "formulation"), ("auto", "technique"), ("auto", "small_search")}
_SPARING = 0.25
# With so few options, a solver that is aimed at gets each value equally often; the defaults still come up.
_FEW_OPTIONS = 2
# These would take most of the time even then.
_SLOWEST = (("technique", "neighborhoods"), ("technique", "local_search"), ("backend", "cbc"))


def reach(solver: BuiltIn, problem: str) -> float:
    """Past this many vertices the solver would take most of a campaign's time."""
    name = "kernel" if solver.name == "kernelized" else solver.solver.name
    return _REACH.get(name) or fuzzed(problem).REACH.get(name, math.inf)


@dataclass(frozen=True)
class Selection:
    """The solvers under test, by default all, and the references, by default one for each case."""

    subjects: tuple[Adapter, ...]
    references: tuple[BuiltIn, ...] = ()
    version: int = 2

    relation_share = 0.3

    def beside(self, instance: Instance, rng: Random) -> list[BuiltIn]:
        """The solvers that are asked beside the subjects."""
        if self.references:
            tested = [subject.name for subject in self.subjects]
            return [
                each
                for each in self.references
                if each.name not in tested
                and not each.lacks(instance)
                and instance.graph.n <= _MOST_AS_NAMED_REFERENCE.get(each.name, math.inf)
            ]
        if self.subjects:
            return default_reference(instance, self.subjects, self.version)
        damping = (_SMALLEST / max(instance.graph.n, _SMALLEST)) ** 2
        shares = _SHARES if self.version < 3 else _SHARES | {"brute": _SHARE_OF_BRUTE}
        drawn = [BuiltIn(name) for name, share in shares.items() if rng.random() < share * damping]
        asked = [each for each in (BuiltIn("auto"), *drawn) if _is_able(each, instance)]
        while len(asked) < 2 and (more := default_reference(instance, asked, self.version)):
            asked += more
        return asked

    def relations(self) -> Sequence[str]:
        names = (*RELATIONS, "kernel", "decomposition")
        return [name for name in names if self.version >= 3 or name not in _RELATIONS_SINCE_3]

    def options_source(self, rng: Random) -> Random:
        """A random source for options alone, so that a solver's new option changes nothing else in a case."""
        return Random(rng.random())

    def varied(self, solver: Adapter, rng: Random, family: str) -> Adapter:
        if not isinstance(solver, BuiltIn):
            return solver
        options = self._options(solver, solver.solver.choices, rng)
        # Without the one technique that always finishes, the heuristics would search until the time is up.
        options.pop("lp_search", None)
        for key, value in _SLOWEST:
            if options.get(key) == value and rng.random() < 0.75:
                del options[key]
        if solver.solver.name == "treewidth" and family == "terminals":
            options |= ALL_COUNTS | PATH_DECOMPOSITION | {"rank_reduction": "always"}
        elif solver.solver.name == "treewidth" and rng.random() < 0.3:
            options |= ALL_COUNTS
        elif solver.solver.name == "treewidth" and rng.random() < 0.15:
            options["memory_limit"] = rng.choice([0.1, 0.4])  # so that tables are dropped and filled again
        return solver.with_options(options)

    def _options(self, solver: BuiltIn, choices: Choices, rng: Random) -> dict[str, Any]:
        """Random values for none, a few or all of the solver's options. Defaults are left out."""
        chance = rng.choice([0, 0.3, 1])
        sparing = 1 if self.subjects else _SPARING
        if self.subjects and len(choices) <= _FEW_OPTIONS:
            chance = 1
        drawn = {
            key: rng.choice(values)
            for key, values in choices.items()
            if rng.random() < chance * (sparing if (solver.name, key) in _COSTLY else 1)
        }
        return {key: value for key, value in drawn.items() if value != choices[key][0]}


def default_reference(instance: Instance, tested: Sequence[Adapter], version: int = 2) -> list[BuiltIn]:
    """The first able reference, if any. A solver with a planted fault is not held against its sound twin."""
    taken = {each.solver.name for each in tested if isinstance(each, BuiltIn)}
    for name in _REFERENCES if version < 3 else _REFERENCES_SINCE_3:
        if name not in taken and _is_able(BuiltIn(name), instance):
            return [BuiltIn(name)]
    return []


def able_solvers(instance: Instance) -> list[BuiltIn]:
    return [each for each in map(BuiltIn, SOLVERS) if _is_able(each, instance)]


def _is_able(solver: BuiltIn, instance: Instance) -> bool:
    # The translation of a fixed number has a further vertex for each demand.
    is_translated = instance.choice is not None and not solver.solver.takes_choice
    size = instance.graph.n * (2 if is_translated else 1)
    return size <= reach(solver, instance.problem) and not solver.lacks(instance)
