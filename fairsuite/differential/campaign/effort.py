"""What shrinking a failure has asked of the solver at fault, and how much more is worth asking."""

import hashlib
from dataclasses import dataclass, field

from fairsuite.differential.solvers.adapter import Adapter, describe
from fairsuite.model.instance import Instance

# An escape from a local minimum is given up once the solver has had both this many calls and this much time
# for it. So a quick solver is asked about every random change, and a slow one about a fair number.
_LEAST_CALLS = 100
_LEAST_SECONDS = 60.0


@dataclass
class Effort:
    """The calls of the solver at fault, and their seconds, in the escape that has the number `escape`.

    `asked` has a digest of each question since shrinking began.
    """

    escape: int | None = None
    calls: int = 0
    seconds: float = 0.0
    asked: set[bytes] = field(default_factory=set)

    @property
    def is_spent(self) -> bool:
        return self.calls >= _LEAST_CALLS and self.seconds >= _LEAST_SECONDS

    def is_new(self, solver: Adapter, instance: Instance) -> bool:
        """Whether this is the first time that the question comes up. The vertices' names do not count."""
        graph = instance.graph
        sets = None if graph.sets is None else [graph.sets.start, graph.sets.members]
        question = (
            describe(solver),
            (graph.tails, graph.heads, graph.loops, sets, graph.colors, graph.vertex_colors),
            (instance.rule, instance.weights, instance.required, instance.forbidden, instance.choice),
        )
        digest = hashlib.sha256(repr(question).encode()).digest()[:8]
        is_new = digest not in self.asked
        self.asked.add(digest)
        return is_new

    def note_call(self, seconds: float) -> None:
        self.calls += 1
        self.seconds += seconds

    def start_escape(self, number: int) -> None:
        """An escape that is taken up again, after a pause, keeps its count."""
        if number != self.escape:
            self.escape = number
            self.calls = 0
            self.seconds = 0.0
