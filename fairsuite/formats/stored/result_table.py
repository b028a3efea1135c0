"""A result as CSV: a row for each vertex, with 1 if it is chosen. `verify` and `--start` read it back."""

import csv

from fairsuite.formats.io.atomic import PathLike, atomic_writer
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Result


def write_result_table(instance: Instance, result: Result, path: PathLike) -> None:
    """Without a solution, the column `chosen` is empty. An odd cycle transversal's rest has its `side`."""
    graph = instance.graph
    chosen = set(result.solution or ())
    columns: dict[str, list[str] | list[str | int]] = {
        "vertex": [inert(text) for text in names_as_text(graph.names)],
        "groups": [inert(";".join(graph.color_names(v))) for v in range(graph.n)],
    }
    if instance.costs is not None:
        columns["cost"] = [exact_text(instance.costs[v]) for v in range(graph.n)]
    columns["chosen"] = ["" if result.solution is None else int(name in chosen) for name in graph.names]
    if result.sides is not None:
        side_of = {name: number for number, side in enumerate(result.sides, 1) for name in side}
        columns["side"] = [side_of.get(name, "") for name in graph.names]
    with atomic_writer(path) as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(columns)
        writer.writerows(zip(*columns.values(), strict=True))


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    runs = text.lstrip().startswith((*"=+-@＝＋－＠'",)) or text.startswith(("\t", "\r"))
    return f"'{text}" if runs else text
