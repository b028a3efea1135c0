"""Why an answer is blown up or there is none, and which option of the command helps.

Each sentence rests on counting, or on a checked witness of a looser question. Those are solved only briefly,
so that advice costs no noticeable time; where that finds nothing, nothing is said.
"""

import math
import shlex
import time
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from fairsuite.checking.reach import least_share
from fairsuite.model.choice import DEMANDS, FAIREST
from fairsuite.model.errors import brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent, exact_text
from fairsuite.model.result import Result, Status
from fairsuite.model.rules import All, Bounds, Exact, Proportional, Relaxed, Rule, SingleRule, parts_of
from fairsuite.model.wording import as_flags
from fairsuite.running.obstacles import evident_obstacle
from fairsuite.running.solve import solve

# Each looser question gets this much: a share of the solve's own time, within limits.
_TIME_SHARE = 0.03
_LEAST_SECONDS = 0.15
_MOST_SECONDS = 1.0
# The highest reach is the answer that the user wanted, so it is worth a wait.
_SECONDS_FOR_REACH = 10.0
# Above this size even a first witness takes noticeable time.
_LARGEST_GRAPH = 300_000
# An answer is blown up if a looser rule needs at most this share of it.
_BLOWN_UP = Fraction(4, 5)
_TINY_SHARE = Fraction(1, 20)


def advise(instance: Instance, result: Result, seconds_left: float | None = None, seed: int = 0) -> list[str]:
    """Lines for a person who has asked for this result; most often none."""
    if result.interrupted:
        return []
    adviser = _Adviser(instance, result, seconds_left, seed)
    if result.status == Status.INFEASIBLE:
        return [] if evident_obstacle(instance) else [*adviser.on_no_solution()]
    return [*adviser.on_blow_up()] if result.solution and result.lower_bound else []


class _Adviser:
    def __init__(self, instance: Instance, result: Result, seconds_left: float | None, seed: int) -> None:
        self._instance = instance
        self._result = result
        self._seed = seed
        self._seconds = min(max(_TIME_SHARE * result.seconds, _LEAST_SECONDS), _MOST_SECONDS)
        # A time limit holds to within a second, which leaves room for a few questions after it.
        self._deadline = time.monotonic() + (math.inf if seconds_left is None else seconds_left + 0.5)

    def on_blow_up(self) -> Iterator[str]:
        assert self._result.lower_bound is not None
        for cause, option, rule in self._looser_shares():
            looser = self._solved(self._instance.replace(rule=rule), start=self._result)
            if looser is not None and _value(looser) <= _BLOWN_UP * self._result.lower_bound:
                yield f"{cause}, which accounts for much of this answer; with {option}, {_outcome(looser)}"

    def on_no_solution(self) -> Iterator[str]:
        instance = self._instance
        if instance.choice is not None and isinstance(instance.choice.reach, Percent):
            yield from self._on_reach(instance.choice.size, instance.choice.reach)
        for cause, option, rule in self._looser_shares():
            if looser := self._solved(instance.replace(rule=rule)):
                yield f"{cause}; with {option}, {_outcome(looser)}"
        yield from self._on_size()
        if instance.has_pins and (looser := self._solved(instance.replace(required=(), forbidden=()))):
            yield f"the pins leave no fair solution; without --require and --forbid, {_outcome(looser)}"
        yield from self._on_limits()

    def _looser_shares(self) -> Iterator[tuple[str, str, Rule]]:
        """What may be wrong with a proportional rule, the option against it, and the rule with it."""
        graph = self._instance.graph
        parts = parts_of(self._instance.rule)
        proportional = [part for part in parts if isinstance(part, Proportional)]
        if not all(part.rounded for part in proportional):
            rounded = [replace(p, rounded=True) if isinstance(p, Proportional) else p for p in parts]
            own = as_flags(replace(proportional[0], rounded=True)) if len(proportional) == 1 else []
            # A rule's flags replace the whole rule of an instance file.
            option = (" ".join(own) or "--rounded") + " beside the other limits" * (len(parts) > 1)
            yield "shares must come out in whole numbers of people", option, All(rounded)
        exempt = set(graph.colors).intersection(*(part.exempt for part in proportional))
        limited = [pair for pair in zip(graph.population, graph.colors, strict=True) if pair[1] not in exempt]
        if limited and min(limited)[0] <= _TINY_SHARE * graph.n:
            members, color = min(limited)
            without = [
                replace(p, exempt=(*p.exempt, color)) if isinstance(p, Proportional) else p for p in parts
            ]
            cause = f"the group {brief(color)} is tiny, with {members:,} of {graph.n:,} people"
            yield cause, f"--exempt {shlex.quote(color)}", All(without)

    def _on_reach(self, size: int, reach: Percent) -> Iterator[str]:
        fairest = self._solved(self._instance.choosing(size, FAIREST), seconds=_SECONDS_FOR_REACH)
        if fairest is not None:
            graph = self._instance.graph
            share = least_share(graph, set(map(graph.index.__getitem__, fairest.solution or ())))
            shown = Percent(share).rounded_down()
            best = "the highest reach that can be met is" if fairest.final else "a reach that can be met is"
            yield f"{size:,} cannot reach {reach} of every group; {best} {shown}, with --reach fairest"

    def _on_size(self) -> Iterator[str]:
        instance = self._instance
        parts = parts_of(instance.rule)
        sizes = [part.max_size for part in parts if isinstance(part, Bounds) and part.max_size is not None]
        if not sizes or min(sizes) >= instance.graph.n:
            return
        rule = All(replace(part, max_size=None) if isinstance(part, Bounds) else part for part in parts)
        looser = self._solved(instance.replace(rule=rule))
        can_choose = instance.problem in DEMANDS and instance.choice is None and instance.costs is None
        pointer = f"--choose {min(sizes)} in its place finds those who miss the fewest"
        if looser is not None:
            advice = f"--max-size {min(sizes)} is too few: without it, {_outcome(looser)}"
            yield f"{advice}; {pointer}" if can_choose else advice
        elif can_choose:
            yield f"--max-size {min(sizes)} asks that nothing is missed; {pointer}"

    def _on_limits(self) -> Iterator[str]:
        instance = self._instance
        parts = parts_of(instance.rule)
        if isinstance(instance.rule, Exact | Relaxed):
            if looser := self._solved(instance.replace(rule=Bounds(at_least=_floors(instance.rule)))):
                yield f"the budget is too tight; with its least numbers as --at-least, {_outcome(looser)}"
            return
        for key, option in (("at_most", "--at-most"), ("at_least", "--at-least")):
            if any(getattr(part, key, None) for part in parts):
                rule = All(_without(part, key) for part in parts)
                if looser := self._solved(instance.replace(rule=rule)):
                    yield f"the limits of {option} cannot all be kept; without them, {_outcome(looser)}"

    def _solved(self, instance: Instance, start: Result | None = None, seconds: float = 0) -> Result | None:
        """A result with a witness, if one is found in time."""
        seconds = min(seconds or self._seconds, self._deadline - time.monotonic())
        if seconds <= 0 or (instance.graph.size > _LARGEST_GRAPH and seconds <= _MOST_SECONDS):
            return None
        result = solve(instance, time_limit=seconds, seed=self._seed, start=start)
        if result.interrupted:
            self._deadline = -math.inf
        return None if result.solution is None else result


def _without(rule: SingleRule, key: str) -> SingleRule:
    if not isinstance(rule, Bounds):
        return rule
    return replace(rule, at_most={}) if key == "at_most" else replace(rule, at_least={})


def _floors(rule: Exact | Relaxed) -> dict[str, int]:
    alpha = rule.alpha if isinstance(rule, Relaxed) else 1
    return {color: math.ceil(alpha * number) for color, number in rule.budget.items()}


def _value(result: Result) -> int | Fraction:
    return next(value for value in (result.missed, result.cost, result.size) if value is not None)


def _outcome(result: Result) -> str:
    if result.missed is not None:
        return f"there is a choice that misses {result.missed:,} of the {result.demands}"
    if result.cost is not None:
        return f"a cost of {exact_text(result.cost)} is enough"
    return f"{result.size:,} {'is' if result.size == 1 else 'are'} enough"
