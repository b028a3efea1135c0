"""Branch and bound on Python's integers as bit sets, for graphs too small to be worth importing NumPy for."""

from collections.abc import Iterator

from fairsuite.engine.board import Board
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem

NAME = "small_search"


class _OutOfStepsError(Exception):
    pass


def small_search(instance: Instance, board: Board, steps: float) -> None:
    """Settle the board, unless that takes more than `steps` steps."""
    search = _Search(instance, board, steps)
    try:
        search.run()
    except _OutOfStepsError:
        return
    finally:
        board.count("small_search_steps", search.steps)
    board.prove(board.ceiling + 1, NAME)


def _members(vertices: int) -> Iterator[int]:
    while vertices:
        yield (vertices & -vertices).bit_length() - 1
        vertices &= vertices - 1


class _Search:
    def __init__(self, instance: Instance, board: Board, step_limit: float) -> None:
        graph, self.board, self.fairness = instance.graph, board, board.fairness
        self.near = [sum(1 << u for u in others) for others in graph.neighbors]
        self.loops = sum(1 << v for v in graph.loops)
        self.kinds = [0] * len(self.fairness.kind_sizes)
        for v, kind in enumerate(self.fairness.kind_of):
            self.kinds[kind] |= 1 << v
        # A vertex with at most this many neighbors is on no edge, or on no cycle.
        self.harmless_degree = 0 if instance.problem == Problem.VC else 1
        self.steps, self.step_limit = 0, step_limit
        self.least_sizes: dict[tuple[int, ...], int] = {}

    def step(self) -> None:
        self.steps += 1
        self.board.check()
        if self.steps > self.step_limit:
            raise _OutOfStepsError

    def run(self) -> None:
        pending = [(self.loops, 0, sum(self.kinds) ^ self.loops)]
        while pending:
            self.step()
            taken, kept, alive = pending.pop()
            counts = tuple((taken & kind).bit_count() for kind in self.kinds)
            if counts not in self.least_sizes:
                self.least_sizes[counts] = self.fairness.least_size(self.board.floor, counts)
            if self.least_sizes[counts] > self.board.ceiling:
                continue
            alive = self.without_harmless(alive)
            if not alive:
                self.pad(taken, counts)
                continue
            degrees = sorted(((self.near[v] & alive).bit_count(), v) for v in _members(alive & ~kept))
            if self.can_finish(alive, [d for d, _ in reversed(degrees)][: self.board.ceiling - sum(counts)]):
                v = degrees[-1][1]
                blocked = self.blocked_by_keeping(v, kept, alive)
                pending.append((taken | blocked, kept | 1 << v, alive ^ blocked))
                pending.append((taken | 1 << v, kept, alive ^ 1 << v))

    def without_harmless(self, alive: int) -> int:
        near, most = self.near, self.harmless_degree
        while harmless := sum(1 << v for v in _members(alive) if (near[v] & alive).bit_count() <= most):
            alive ^= harmless
        return alive

    def can_finish(self, alive: int, largest_degrees: list[int]) -> bool:
        """Taking a vertex removes as many edges as its degree, and lowers edges − vertices by one less."""
        excess = sum((self.near[v] & alive).bit_count() for v in _members(alive)) // 2
        if self.harmless_degree:
            excess -= alive.bit_count() - 1
        return sum(largest_degrees) - self.harmless_degree * len(largest_degrees) >= excess

    def blocked_by_keeping(self, v: int, kept: int, alive: int) -> int:
        """The vertices that must be taken if v stays: its neighbors, or those with two in its kept tree."""
        if not self.harmless_degree:
            return self.near[v] & alive
        tree = reached = 1 << v
        once = twice = 0
        while reached:
            for u in _members(reached):
                twice |= once & self.near[u]
                once |= self.near[u]
            reached = once & kept & alive & ~tree
            tree |= reached
        return twice & alive & ~tree

    def pad(self, taken: int, counts: tuple[int, ...]) -> None:
        while (size := self.least_sizes[counts]) <= self.board.ceiling:
            if (fair := self.fairness.padded(counts, size, self.step)) is not None:
                solution = [*_members(taken)]
                for kind, have, want in zip(self.kinds, counts, fair, strict=True):
                    solution += [*_members(kind & ~taken)][: want - have]
                self.board.offer(solution, NAME)
                return
            self.least_sizes[counts] = self.fairness.least_size(size + 1, counts)
