"""A formula in conjunctive normal form, and its DIMACS text."""

from array import array
from collections.abc import Iterator


class Cnf:
    """Variables count from 1, and a negative literal is a negated variable."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.clause_count = 0
        self.literals = array("i")  # each clause ends in 0

    def new_variables(self, number: int) -> list[int]:
        self.variables += number
        return list(range(self.variables - number + 1, self.variables + 1))

    def add(self, *clause: int) -> None:
        self.literals.extend((*clause, 0))
        self.clause_count += 1

    def pause(self, steps: int) -> None:
        """An encoder is about to take so many steps, which may add no clause. A subclass can stop it here."""

    def clauses(self) -> Iterator[list[int]]:
        start = 0
        for _ in range(self.clause_count):
            end = self.literals.index(0, start)
            yield self.literals[start:end].tolist()
            start = end + 1

    def dimacs_lines(self) -> Iterator[str]:
        yield f"p cnf {self.variables} {self.clause_count}\n"
        for clause in self.clauses():
            yield " ".join(map(str, (*clause, "0\n")))
