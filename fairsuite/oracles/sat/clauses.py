"""The clauses. Variable v + 1 says that vertex v is in the solution; helper variables come after those."""

from collections.abc import Sequence

from pysat.card import CardEnc, EncType


class Formula:
    """Clauses, and the highest variable in use."""

    def __init__(self, top: int, encoding: str) -> None:
        self.clauses: list[list[int]] = []
        self.top = top
        self._encoding = getattr(EncType, encoding)

    def fresh(self) -> int:
        self.top += 1
        return self.top

    def between(self, literals: Sequence[int], least: int, most: int) -> None:
        """From `least` to `most` of the literals are true."""
        self.at_most(literals, most)
        self.at_most([-literal for literal in literals], len(literals) - least)

    def at_most(self, literals: Sequence[int], most: int) -> None:
        # CardEnc raises on an impossible bound, and forgets the top variable on a trivial one.
        if most < 0:
            never = self.fresh()
            self.clauses += [[never], [-never]]
        elif most == 0:
            self.clauses += [[-literal] for literal in literals]
        elif most == len(literals) - 1:
            self.clauses.append([-literal for literal in literals])
        elif most < len(literals):
            encoded = CardEnc.atmost(list(literals), most, top_id=self.top, encoding=self._encoding)
            self.clauses += encoded.clauses
            self.top = max(self.top, encoded.nv)
