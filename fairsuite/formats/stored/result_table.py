"""A result as CSV: a row for each vertex, with 1 if it is chosen. `verify` and `--start` read it back."""

import csv

from fairsuite.formats.io.atomic import PathLike, atomic_writer
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.costs import cost_text
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result


def write_result_table(instance: Instance, result: Result, path: PathLike) -> None:
    """Without a solution, the column `chosen` is empty."""
    graph, costs, chosen = instance.graph, instance.costs, set(result.solution or ())
    with atomic_writer(path) as file:
        writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC)
        writer.writerow(["vertex", "groups", *["cost"] * (costs is not None), "chosen"])
        for v, text in enumerate(names_as_text(graph.names)):
            cost = [] if costs is None else [cost_text(costs[v])]
            mark = "" if result.solution is None else int(graph.names[v] in chosen)
            writer.writerow([inert(text), inert(";".join(graph.color_names(v))), *cost, mark])


def inert(text: str) -> str:
    """Text that no spreadsheet takes for a formula."""
    runs = text.lstrip().startswith((*"=+-@＝＋－＠'",)) or text.startswith(("\t", "\r"))
    return f"'{text}" if runs else text
