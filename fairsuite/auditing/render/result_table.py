"""A result as CSV: a row for each vertex, with 1 if it is chosen. `verify` and `--start` read it back."""

import csv
from collections.abc import Sequence

from fairsuite.checking.reach import reached_people
from fairsuite.formats.io.atomic import PathLike, atomic_writer
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Result


def write_result_table(instance: Instance, result: Result, path: PathLike) -> None:
    """Write the vertices, their groups and any costs, and then `result_columns`."""
    graph = instance.graph
    columns: dict[str, Sequence[str | int | None]] = {
        "vertex": [inert(text) for text in names_as_text(graph.names)],
        "groups": [inert(";".join(graph.color_names(v))) for v in range(graph.n)],
    }
    if instance.costs is not None:
        columns["cost"] = [exact_text(instance.costs[v]) for v in range(graph.n)]
    columns.update(result_columns(instance, result))
    with atomic_writer(path) as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))


def result_columns(instance: Instance, result: Result) -> dict[str, Sequence[int | None]]:
    """`chosen`, which is empty without a solution; and `reached` and `side`, where the result has those."""
    graph = instance.graph
    chosen = set(map(graph.index.__getitem__, result.solution or ()))
    columns: dict[str, Sequence[int | None]] = {
        "chosen": [None if result.solution is None else int(v in chosen) for v in range(graph.n)]
    }
    if result.reached is not None:
        reached = reached_people(graph, chosen)
        columns["reached"] = [int(v in reached) for v in range(graph.n)]
    if result.sides is not None:
        side_of = {name: number for number, side in enumerate(result.sides, 1) for name in side}
        columns["side"] = [side_of.get(name) for name in graph.names]
    return columns


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    runs = text.lstrip().startswith((*"=+-@＝＋－＠'",)) or text.startswith(("\t", "\r"))
    return f"'{text}" if runs else text
