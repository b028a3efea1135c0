"""How much a file may hold or claim. Each limit is far above what the solvers can take."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from fairsuite.model.errors import InputError, brief

MAX_BYTES = 2**30
MAX_VERTICES = 10_000_000
MAX_GRAPH6_VERTICES = 1_000_000
MAX_IMPLIED_EDGES = 20_000_000
MAX_CELLS = 200_000_000
MAX_SHEET_CELLS = 20_000_000
MAX_DEFAULTS = 20_000_000
MAX_DEPTH = 100

# A compressed file may grow to this size whatever its own, and beyond it by this factor at most.
ANY_GROWTH_BYTES = 2**25
MAX_GROWTH = 200

# The memory that a byte of text, or a cell, can take once it is parsed.
PARSED_BYTES = 100

_guard: ContextVar[Callable[[int], None] | None] = ContextVar("guard", default=None)


@contextmanager
def guarded_by(guard: Callable[[int], None]) -> Iterator[None]:
    """Meanwhile the readers tell `guard` how much memory they are about to take. It refuses by raising."""
    token = _guard.set(guard)
    try:
        yield
    finally:
        _guard.reset(token)


def announce(memory: int) -> None:
    """Tell the caller's guard, if there is one, that reading is about to take so many bytes in all."""
    if guard := _guard.get():
        guard(memory)


def check_size(size: int, packed_size: int | None = None) -> None:
    """Refuse too many bytes, or too many for having come out of `packed_size` compressed ones."""
    announce(PARSED_BYTES * size)
    if size > MAX_BYTES:
        raise InputError(f"it holds more than the limit of {MAX_BYTES >> 20} MiB")
    if packed_size is not None and size > max(ANY_GROWTH_BYTES, MAX_GROWTH * packed_size):
        raise InputError(
            f"it decompresses to more than {MAX_GROWTH} times its size, which is the limit; "
            "if you trust it, decompress it first or save it as plain text"
        )


def check_defaults(attributes: int, nodes: int) -> None:
    """Each default is a value of each node, so a small file can stand for very many."""
    if attributes * nodes > MAX_DEFAULTS:
        raise InputError(f"its defaults stand for more than {MAX_DEFAULTS:,} values, which is the limit")


def check_edges(edges: int) -> None:
    """Where a line joins each of some vertices to each of others, a small file can stand for very many."""
    if edges > MAX_IMPLIED_EDGES:
        raise InputError(f"it stands for more than {MAX_IMPLIED_EDGES:,} edges, which is the limit")


def claimed(word: str, what: str, line: int) -> int:
    """A count in a header."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"line {line}: the number of {what} must be a whole number, not {brief(word)}")
    most = MAX_VERTICES if what == "vertices" else MAX_BYTES
    if len(word) > 20 or int(word) > most:
        raise InputError(f"line {line} claims {brief(word)} {what}; the limit is {most:,}")
    return int(word)
