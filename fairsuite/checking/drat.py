"""A forward checker for DRAT proofs in text (Wetzler, Heule and Hunt, 2014), with two watched literals."""

from collections import defaultdict
from collections.abc import Iterable

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.lines import whole_numbers

# The first two literals are watched. A deleted clause is emptied, and leaves the watch lists when it is met.
_Clause = list[int]
_CLAUSE_BYTES = 1000
_LITERAL_BYTES = 60
_WATCHED_BYTES = 200
_LONG_CLAUSE = 50
_MOST_VARIABLES = 2**31 - 1


def check_drat(clauses: Iterable[list[int]], lines: Iterable[str], caps: Caps) -> None:
    """Return only if the lines prove that the clauses cannot be satisfied."""
    formula = _Formula(caps)
    for clause in clauses:
        formula.add(clause)
    for place, line in enumerate(lines, 1):
        words = line.split()
        if not words or words[0] == "c":
            continue
        deletes = words[0] == "d"
        try:
            *clause, end = whole_numbers(words[deletes:], caps)
        except ValueError:
            raise RejectedError(f"line {place}: malformed") from None
        if end != 0 or 0 in clause:
            raise RejectedError(f"line {place}: expected one clause that ends in 0")
        if max(map(abs, clause), default=0) > _MOST_VARIABLES:
            raise RejectedError(f"line {place}: a variable is too large")
        if deletes:
            formula.delete(clause)
        elif not formula.is_redundant(clause):
            raise RejectedError(f"line {place}: the clause does not follow")
        elif not clause:
            return
        else:
            formula.add(clause)
    raise RejectedError("the proof ends before the empty clause")


class _Formula:
    """Literals that propagation has fixed stay fixed, as unit clauses that cannot be deleted."""

    def __init__(self, caps: Caps) -> None:
        self.caps = caps
        self.refuted = False
        self.true: set[int] = set()
        self.watchers: dict[int, list[_Clause]] = defaultdict(list)
        self.stored: dict[tuple[int, ...], list[_Clause]] = defaultdict(list)

    def add(self, literals: list[int]) -> None:
        self.caps.spend(_CLAUSE_BYTES + _LITERAL_BYTES * len(literals))
        true = self.true
        clause = sorted(set(literals), key=lambda literal: -literal in true)
        self.stored[tuple(sorted(clause))].append(clause)
        if len(clause) < 2 or -clause[1] in true:
            self.refuted = self.refuted or not clause or self._conflicts(clause[:1], [])
        else:
            self.watchers[clause[0]].append(clause)
            self.watchers[clause[1]].append(clause)

    def delete(self, literals: list[int]) -> None:
        key = tuple(sorted(set(literals)))
        if key in self.stored:
            self.caps.spend(-_LITERAL_BYTES * len(key))
            self.stored[key].pop().clear()
            if not self.stored[key]:
                del self.stored[key]

    def is_redundant(self, clause: list[int]) -> bool:
        """Whether the clause follows by propagation, or else each resolvent on its first literal does."""
        if self.refuted or self._follows(clause):
            return True
        if not clause or -clause[0] in self.true:
            return False
        self.caps.work(len(self.stored))
        partners = (other for other in self.stored if -clause[0] in other)
        return all(self._follows([*clause, *(x for x in other if x != -clause[0])]) for other in partners)

    def _follows(self, clause: list[int]) -> bool:
        self.caps.require_room(0)
        trail: list[int] = []
        conflict = self._conflicts([-literal for literal in clause], trail)
        self.true.difference_update(trail)
        return conflict

    def _conflicts(self, literals: list[int], trail: list[int]) -> bool:
        """Make the literals true and propagate. `trail` collects all that became true."""
        true = self.true
        for literal in literals:
            if -literal in true:
                return True
            if literal not in true:
                true.add(literal)
                trail.append(literal)
        return any(self._visit_watchers(-literal, trail) for literal in trail)

    def _visit_watchers(self, false: int, trail: list[int]) -> bool:
        """Move the watches off a literal that became false, and say whether a clause is then in conflict."""
        true = self.true
        watchers = self.watchers
        if false not in watchers:
            return False
        waiting = iter(watchers[false])
        staying: list[list[int]] = []
        watchers[false] = staying
        for clause in waiting:
            if not clause:
                continue
            other = clause[0] + clause[1] - false
            if other in true:
                staying.append(clause)
                continue
            if len(clause) > _LONG_CLAUSE:
                self.caps.work(len(clause))
            for i in range(2, len(clause)):
                if -clause[i] not in true:
                    clause[0], clause[1], clause[i] = other, clause[i], false
                    if clause[1] not in watchers:
                        self.caps.spend(_WATCHED_BYTES)
                    watchers[clause[1]].append(clause)
                    break
            else:
                staying.append(clause)
                if -other in true:
                    staying.extend(waiting)
                    return True
                true.add(other)
                trail.append(other)
        return False
