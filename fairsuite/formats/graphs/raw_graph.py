"""A graph as a file gives it, before its groups are chosen and its repeated edges merged."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fairsuite.formats.graphs.positions import look_up
from fairsuite.formats.io.notes import Notes
from fairsuite.model.errors import InputError, brief


@dataclass
class RawGraph:
    """Edge i joins `names[tails[i]]` and `names[heads[i]]`. `attributes[key][v]` is a value of vertex v."""

    names: list[str]
    tails: Sequence[int]
    heads: Sequence[int]
    attributes: dict[str, dict[int, Any]] = field(default_factory=dict)
    # The groups, if the file itself says which they are.
    colors: Sequence[Collection[str]] | None = None

    @classmethod
    def numbered(cls, n: int, tails: Sequence[int], heads: Sequence[int]) -> "RawGraph":
        """With the vertices named 1 to n."""
        return cls(list(map(str, range(1, n + 1))), tails, heads)

    @classmethod
    def declared(cls, nodes: Sequence[tuple[str, Mapping[str, Any]]], ends: Sequence[str]) -> "RawGraph":
        """From each node's id and attributes, and the edges' ends in turn, which must be among the ids."""
        names = [name for name, _ in nodes]
        if len(set(names)) < len(names):
            raise InputError(f"two nodes have the id {brief(most_common(names))}")
        try:
            numbers = look_up(ends, names)
        except KeyError as error:
            [name] = error.args
            edge = ends.index(name) // 2 + 1
            raise InputError(f"edge {edge} names the unknown vertex {brief(name)}") from None
        attributes: dict[str, dict[int, Any]] = {}
        for v, (_, values) in enumerate(nodes):
            for key, value in values.items():
                attributes.setdefault(key, {})[v] = value
        attributes.setdefault("id", dict(enumerate(names)))
        return cls(names, numbers[::2], numbers[1::2], attributes)

    def name_by(self, key: str) -> None:
        """Name the vertices by an attribute."""
        values = [self.attributes[key].get(v) for v in range(len(self.names))]
        for name, value in zip(self.names, values, strict=True):
            if not isinstance(value, str | int | float) or value == "":
                raise InputError(f"vertex {brief(name)} has no single {brief(key)}")
        names = list(map(str, values))
        if len(set(names)) < len(names):
            raise InputError(f"two vertices have the {brief(key)} {brief(most_common(names))}")
        self.names = names

    def prefer_labels(self, notes: Notes) -> None:
        """For formats whose ids are mere numbers: name the vertices by label, if that tells them apart."""
        if "label" in self.attributes:
            try:
                self.name_by("label")
            except InputError as error:
                notes.tell(f"the vertices are named by id, since {error}")


def most_common(names: Sequence[str]) -> str:
    return Counter(names).most_common(1)[0][0]
