"""A fixed number: the solver works on the translation, and its reports are passed on in terms of people."""

import math
import threading
from collections.abc import Callable, Collection
from fractions import Fraction
from typing import Any

from fairsuite.checking.reach import count_missed, least_share
from fairsuite.model.choice import FAIREST
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Percent
from fairsuite.model.run import Run, Stopped
from fairsuite.model.sets import Sets
from fairsuite.model.translation import completed, people_in, translate

# Lets a solver report to a run on an instance.
Search = Callable[[Instance, Run], None]


class ChoiceRun(Run):
    """A run in which a witness's value is what it misses. For the fairest reach, its `share` comes first."""

    def __init__(self, instance: Instance, *settings: Any, **keywords: Any) -> None:
        super().__init__(*settings, **keywords)
        self.instance = instance
        self.is_fairest = instance.choice is not None and instance.choice.reach == FAIREST
        self.share = Fraction(0)

    def value_of(self, vertices: Collection[int]) -> int:
        return count_missed(self.instance, set(vertices))

    def offer(self, vertices: Collection[int]) -> None:
        self.offer_counted(vertices, self.value_of(vertices))

    def offer_counted(self, people: Collection[int], missed: float) -> None:
        """As `offer`, for people who are known to miss at most so many."""
        share = least_share(self.instance.graph, set(people)) if self.is_fairest else self.share
        with self._lock:
            if (share, -missed) > (self.share, -self.value):
                self.witness = tuple(people)
                self.value = missed
                self.share = share
                self._changed()


class Chooser:
    """Asks a solver one translated question for a given reach, or a short series for the fairest."""

    def __init__(self, run: ChoiceRun, search: Search) -> None:
        assert run.instance.choice is not None
        self._run = run
        self._search = search
        self._choice = run.instance.choice
        self._sets: Sets | None = None

    def choose(self) -> None:
        instance = self._run.instance
        if self._run.is_fairest:
            if not self._raise_share():
                self._run.prove_infeasible()
                return
            instance = self._reaching(self._run.share)
        if self._ask(instance, for_the_best=True).lower_bound == math.inf:
            self._run.prove_infeasible()

    def _raise_share(self) -> bool:
        """Bisect until the witness's least share is the highest there is. False if there is no witness.

        No bound on the missed is reported meanwhile: it could pass for the proof of an unfair witness.
        """
        run = self._run
        if run.witness is None and not self._can_reach(Fraction(0)):
            return False
        populations = set(run.instance.graph.population)
        refuted = Fraction(2)
        while run.share < 1:
            # A least share is some number of a color over its population.
            following = min(Fraction(math.floor(run.share * k) + 1, k) for k in populations)
            if following >= refuted:
                break
            middle = (run.share + min(refuted, Fraction(1))) / 2
            share = max(following, *(Fraction(math.floor(middle * k), k) for k in populations))
            if not self._can_reach(share):
                refuted = share
        return True

    def _reaching(self, share: Fraction) -> Instance:
        return self._run.instance.choosing(self._choice.size, Percent(share))

    def _can_reach(self, share: Fraction) -> bool:
        answer = self._ask(self._reaching(share), for_the_best=False)
        if answer.witness is None and answer.lower_bound < math.inf:
            raise Stopped  # the solver gave up, so no higher share is found or ruled out
        return answer.witness is not None

    def _ask(self, instance: Instance, for_the_best: bool) -> Run:
        """Solve the translation: to the end, or until it has any witness. A bound of infinity says no."""
        outer = self._run
        outer.check()
        translated = translate(instance, self._sets)
        self._sets = translated.graph.sets
        demands = translated.graph.n - instance.graph.n
        passed_on = None
        passing = threading.Lock()

        def pass_on(inner: Run) -> None:
            nonlocal passed_on
            with passing:
                if inner.witness is not None and inner.witness is not passed_on:
                    passed_on = inner.witness
                    outer.offer_counted(people_in(instance, passed_on), inner.value)
                if for_the_best:
                    outer.prove(inner.lower_bound)

        inner = Run(None, outer.seed, outer.threads, pass_on, weights=translated.weights)
        inner.deadline = outer.deadline
        inner.stats = outer.stats
        inner.stop = outer.stop if for_the_best else _FirstWitness(inner, outer)
        inner.gap = outer.gap if for_the_best else None
        if for_the_best and outer.witness is not None:
            inner.offer(completed(translated, outer.witness))
        try:
            self._search(translated, inner)
        except Stopped:
            # A solver in a worker is also stopped once it has settled the question.
            is_refuted = inner.lower_bound > demands
            if not is_refuted and (for_the_best or inner.witness is None):
                raise
        finally:
            outer.stats.pop("bound_color", None)  # a color of the translation means nothing to the caller
        if inner.lower_bound > demands:
            inner.lower_bound = math.inf
        return inner


class _FirstWitness:
    """A stop event that is set once the inner run has a witness, or the caller's own event is."""

    def __init__(self, inner: Run, outer: Run) -> None:
        self._inner = inner
        self._outer = outer

    def is_set(self) -> bool:
        return self._inner.witness is not None or self._outer.stop_reason == "stop"
