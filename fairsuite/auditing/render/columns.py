"""What is said of each vertex, as columns: alone, or beside the user's own."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render.result_table import result_columns
from fairsuite.auditing.render.tables import reason
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError, brief, listing, warn
from fairsuite.model.instance import Instance

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution

Cell = str | int | float | None
# By title, with a cell for each vertex.
Columns = Mapping[str, Sequence[Cell]]


def of_audit(audit: Findings) -> Columns:
    columns: dict[str, Sequence[Cell]] = {}
    further: dict[str, Sequence[Cell]] = {}
    for title, result in audit.compared.items():
        own = result_columns(audit.instance, result)
        columns[title] = own.pop("chosen")
        further.update({f"{title}_{key}": cells for key, cells in own.items()})
    if audit.fair.solution is not None and audit.reach is None:
        people = audit.people.values()
        columns["fair_role"] = [person.role or "" for person in people]
        columns["fair_reason"] = [reason(audit, person) for person in people]
        columns["fair_status"] = [person.status for person in people]
    return columns | further


def of_lottery(lottery: "Distribution", seed: str | int | None) -> Columns:
    if not lottery.solutions:
        return {}
    columns: dict[str, Sequence[Cell]] = {"chance": [*map(float, lottery.chances.values())]}
    if seed is not None:
        own = result_columns(lottery.instance, lottery.drawn(seed))
        columns["drawn"] = own.pop("chosen")
        columns.update({f"drawn_{key}": cells for key, cells in own.items()})
    return columns


def of_solutions(instance: Instance, solutions: Iterable[Iterable[Hashable]]) -> Columns:
    return {f"solution_{k}": _marks(instance, solution) for k, solution in enumerate(solutions, 1)}


def _marks(instance: Instance, solution: Iterable[Hashable]) -> list[int]:
    chosen = set(solution)
    return [int(name in chosen) for name in instance.graph.names]


def with_groups(instance: Instance, columns: Columns) -> Columns:
    graph = instance.graph
    costs = instance.costs
    first: dict[str, Sequence[Cell]] = {"groups": [";".join(graph.color_names(v)) for v in range(graph.n)]}
    if costs is not None:
        first["cost"] = [
            float(costs[v]) if costs.unit.denominator > 1 else int(costs[v]) for v in range(graph.n)
        ]
    return first | dict(columns)


def for_rows(
    instance: Instance, columns: Columns, names: Iterable[object], taken: Iterable[object]
) -> Columns:
    """The columns with a cell for each of `names` (empty for no vertex), and no title that is `taken`."""
    graph = instance.graph
    titles = {str(title).casefold() for title in taken}
    index: dict[Any, int] = {text: v for v, text in enumerate(names_as_text(graph.names))}
    rows = [graph.index.get(name, index.get(str(name))) for name in names]
    if rows and graph.n and all(v is None for v in rows):
        raise InputError(f"no row names a vertex, such as {brief(graph.names[0])}; say which column does")
    joined = {}
    for title, cells in columns.items():
        while title in titles:
            title = f"fairsuite_{title}"
        joined[title] = [None if v is None else cells[v] for v in rows]
    return joined


def to_frame(instance: Instance, columns: Columns, frame: Any, on: Hashable | None) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise InputError("a data frame needs pandas: pip install pandas") from None
    if frame is None:
        index = pd.Index(list(instance.graph.names), name="vertex", dtype=object, tupleize_cols=False)
        return pd.DataFrame(with_groups(instance, columns), index=index)
    if not isinstance(frame, pd.DataFrame):
        raise InputError(f"expected a pandas data frame, not {brief(frame)}")
    if on is not None and on not in frame.columns:
        raise InputError(f"the frame has no column {brief(on)}; its columns are {listing(frame.columns)}")
    names = (frame.index if on is None else frame[on]).tolist()
    added = for_rows(instance, columns, names, frame.columns)
    if on is None and frame.index.name is None:
        _doubt_index(instance, frame)
    return frame.assign(**{title: pd.array(cells) for title, cells in added.items()})


def _doubt_index(instance: Instance, frame: Any) -> None:
    """With the ids left in a column, row numbers pass for vertices, and each row gets another's cells."""
    vertices = set(map(str, instance.graph.names))
    index = list(map(str, frame.index))
    for title, column in frame.items():
        cells = list(map(str, column))
        if cells != index and len(vertices.intersection(cells)) >= max(2, len(vertices.intersection(index))):
            warn(
                f"took the frame's index as the vertices, though the column {brief(title)} holds them; "
                f"on={brief(title)} takes that, and a name for the index confirms the index"
            )
            return
