"""From names to their positions."""

import os
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import count
from typing import Any

from fairsuite.formats.io.scanning import number_names

# With a seed of its own, no file can make the names collide.
_SEED = int.from_bytes(os.urandom(8))


class NumberedColumn(Sequence[str]):
    """A column of names that holds each as its position in `names`, and so needs no object for a cell."""

    def __init__(self, names: list[str], positions: Sequence[int]) -> None:
        self.names = names
        self.positions = positions

    def __len__(self) -> int:
        return len(self.positions)

    def __iter__(self) -> Iterator[str]:
        return map(self.names.__getitem__, self.positions)

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return list(map(self.names.__getitem__, self.positions[at]))
        return self.names[self.positions[at]]


def number_in_order(names: Sequence[str], more: bytes = b"") -> tuple[list[str], Sequence[int]]:
    """The distinct names in order of appearance, and the position of each name among them.

    `more` holds further names as the scanners give them.
    """
    data = ("\0".join(names) + "\0" * bool(names)).encode(errors="surrogatepass")
    if data.count(0) == len(names) and (numbered := number_names(data + more, _SEED)):
        return numbered
    index: dict[str, int] = defaultdict(count().__next__)
    found = array(
        "i", map(index.__getitem__, [*names, *more.decode(errors="surrogatepass").split("\0")[:-1]])
    )
    return list(index), found


def look_up(wanted: Sequence[str] | bytes, names: Sequence[str]) -> Sequence[int]:
    """The position of each wanted name among the distinct `names`. One that is not there is a KeyError."""
    distinct, found = (
        number_in_order(names, wanted) if isinstance(wanted, bytes) else number_in_order([*names, *wanted])
    )
    if len(distinct) > len(names):
        raise KeyError(distinct[len(names)])
    return found[len(names) :]
