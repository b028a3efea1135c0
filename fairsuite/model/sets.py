"""The sets of a hitting set instance, held in two flat arrays."""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise


@dataclass(frozen=True, repr=False)
class Sets:
    """Set j is called `names[j]`. Its vertices are `members[start[j]:start[j + 1]]`, sorted and distinct."""

    names: Sequence[Hashable]
    start: "array[int]"
    members: "array[int]"

    @classmethod
    def build(cls, names: Iterable[Hashable], sets: Iterable[Iterable[int]]) -> "Sets":
        """From each set's vertex numbers, in any order. Repeated members are merged; repeated sets stay."""
        start = array("i", [0])
        members = array("i")
        for vertices in sets:
            members.extend(sorted(set(vertices)))
            start.append(len(members))
        names = tuple(names)
        if len(names) != len(start) - 1:
            raise ValueError("each set needs one name")
        return cls(names, start, members)

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, position: int) -> "array[int]":
        return self.members[self.start[position] : self.start[position + 1]]

    def __iter__(self) -> Iterator["array[int]"]:
        return (self.members[first:end] for first, end in pairwise(self.start))

    def __repr__(self) -> str:
        return f"<{len(self)} sets with {len(self.members)} members in all>"
