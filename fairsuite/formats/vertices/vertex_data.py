"""The groups and costs of a file's graph: from its attributes, a file, a frame, a mapping or a function."""

import os
from collections.abc import Mapping, Sequence
from itertools import chain, compress
from typing import Any

from fairsuite.formats.graphs.attributes import find_attribute
from fairsuite.formats.graphs.edge_list import END_COLORS
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.vertex_ids import join
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.notes import Notes, counted, file_name
from fairsuite.formats.options import Options
from fairsuite.formats.source import Source
from fairsuite.formats.tables.numbers import plain_numbers
from fairsuite.formats.tables.spelling import looks_missing, refuse_unsaved
from fairsuite.formats.tables.table import Table, matches
from fairsuite.formats.vertices import by_row, color_table, group_lines
from fairsuite.formats.vertices.group_names import Cells, group_names
from fairsuite.model.building import all_values, one_value
from fairsuite.model.coloring import combine, in_bins, spell
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.frames import as_list, frame_columns, frame_index, is_frame, is_series
from fairsuite.model.origin import Origin, VertexTable

_GROUP_LINES = {".circles": "groups", ".cmty": "unnamed-groups"}

# A frame's cell holds several groups as a list; this stands between them while the cell is text.
_IN_FRAME_CELL = "\0"


class VertexData:
    """Opened before the graph is read, since its ids can tell an edge list's header from an edge.

    `gather` then finds each vertex's cells, and `interpret` reads those of the vertices that are kept.
    """

    def __init__(self, options: Options, notes: Notes) -> None:
        self._options, self._notes = options, notes
        self._format, self._split = options.colors_format, options.split
        self._file: Source | None = None
        self._table: Table | None = None
        self._partition: list[str] | None = None
        self._groups: dict[str, list[Cells]] = {}
        self._costs: list[Cells] | None = None
        self._cells_are_text = True
        self._about: PathLike = "colors"
        self._about_costs: PathLike = "costs"
        self._cost_delimiter: str | None = None
        self.origin = Origin()
        if isinstance(options.colors, str | os.PathLike):
            self._about, self.origin = options.colors, Origin(table_file=file_name(options.colors))
            with notes.about(options.colors):
                self._open(options.colors)
        elif is_frame(options.colors):
            self._table = _frame_as_table(options.colors, self._split, options.join_by_row)
            self._split = self._split if self._split not in (None, "", "none") else _IN_FRAME_CELL

    def _open(self, path: PathLike) -> None:
        options = self._options
        layout = options.colors_delimiter, options.colors_sheet
        self._file = Source(path, options.encoding, *layout, "--colors-", self._notes)
        self._format = self._format or _GROUP_LINES.get(self._file.extension)
        if self._format is None and (values := by_row.pajek_values(self._file.text)) is not None:
            self._partition = values
        elif self._format in (None, "table"):
            self._table = self._file.table()

    def lists(self, name: str) -> bool | None:
        """Whether a name is in the table; None if there is none that must hold every vertex."""
        if self._table is None or self._options.join_by_row:
            return None
        return any(name in column for column in self._table.columns) or (
            None if self._options.missing_color is not None else False
        )

    def gather(self, graph: RawGraph, path: PathLike) -> None:
        """Find each vertex's cells. Vertices that only the groups' source has are added to the graph."""
        options = self._options
        if options.colors is None:
            self._about = path
        with self._notes.about(self._about):
            if options.colors is None:
                keys = options.color_by or [END_COLORS] * (options.end_colors is not None)
                self._groups = {str(key): _attribute(graph, str(key), "--color-by") for key in keys}
            elif self._partition is not None:
                options.refuse("is for a table, but this is a Pajek partition", "color_by", "id_column")
                vertices = by_row.join(graph, len(self._partition), self._notes)
                self._groups = {"": _per_vertex(len(graph.names), vertices, self._partition)}
            elif self._file is not None and self._has_group_lines(graph):
                self._groups = {"": self._from_lines(graph, self._file)}
            elif self._table is not None:
                self._from_table(graph, self._table)
            else:
                self._groups, self._cells_are_text = {"": self._from_object(graph)}, False
        if options.cost_by is not None and self._costs is None:
            self._about_costs = path
            with self._notes.about(path):
                self._costs = _attribute(graph, str(options.cost_by), "--cost-by")
            self.origin = self.origin._replace(cost_by=str(options.cost_by))
        self.origin = self.origin._replace(color_by=tuple(filter(None, self._groups)))

    def interpret(self, graph: RawGraph, keep: Sequence[bool] | None) -> None:
        """Give the graph its colors and costs. `keep` says which of the gathered vertices it still has."""
        options = self._options
        if keep is not None:
            self._groups = {key: list(compress(cells, keep)) for key, cells in self._groups.items()}
            self._costs = None if self._costs is None else list(compress(self._costs, keep))
        if self._groups:
            if graph.colors is not None:
                self._notes.tell("the given colors replace those of the instance file")
            with self._notes.about(self._about):
                graph.colors = self._colors(graph.names)
        if graph.costs is not None and (self._costs is not None or options.costs is not None):
            self._notes.tell("the given costs replace those of the instance file")
        with self._notes.about(self._about_costs):
            if self._costs is not None:
                graph.costs = self._cost_texts(graph.names, self._costs)
            elif options.costs is not None:
                graph.costs = _costs_from_object(graph.names, options.costs)

    def _colors(self, names: list[str]) -> list[Cells]:
        options, columns = self._options, self._groups
        wanted = dict(zip(columns, options.color_by, strict=False))
        for key, cells in columns.items():
            if (cuts := options.bins.get(wanted.get(key, ""))) is not None:
                delimiter = self._table.delimiter if self._table else None
                numbers = self._numbers(names, cells, delimiter, f"the {brief(key)}")
                columns[key] = in_bins(names, numbers, cuts, key)
            elif self._cells_are_text:
                columns[key] = group_names(names, cells, self._split, options, self._notes)
        colors = combine(names, columns, options.missing_color, "--missing-color NAME", options.intersect)
        for key, cells in columns.items():
            if lacking := cells.count(()):
                what = brief(key) if len(columns) > 1 else "group"
                self._notes.tell(
                    f"{counted(lacking, 'vertex')} with no {what} put in {brief(options.missing_color)}"
                )
        return colors

    def _cost_texts(self, names: list[str], cells: list[Cells]) -> list[str]:
        numbers = self._numbers(names, cells, self._cost_delimiter, "the cost")
        for name, values in zip(names, numbers, strict=True):
            if len(values) != 1:
                fault = f"has several costs, {listing(values, 3)}" if values else "has no cost"
                raise InputError(f"vertex {brief(name)} {fault} in {brief(self.origin.cost_by)}")
        return [values[0] for values in numbers]

    def _numbers(self, names: list[str], cells: list[Cells], delimiter: str | None, what: str) -> list[Cells]:
        def place(cell: str) -> str:
            return f"{what} of vertex {brief(next(names[v] for v, kind in enumerate(cells) if cell in kind))}"

        values = [value for value in dict.fromkeys(chain.from_iterable(cells)) if not looks_missing(value)]
        plain = plain_numbers(values, self._options.decimal, delimiter, place, self._notes)
        kinds = {kind: tuple(dict.fromkeys(plain[v] for v in kind if v in plain)) for kind in set(cells)}
        return list(map(kinds.__getitem__, cells))

    def _has_group_lines(self, graph: RawGraph) -> bool:
        if self._table is None:
            return True
        options = self._options
        guided = (
            self._format or options.color_by or options.id_column or options.cost_by or options.join_by_row
        )
        return not guided and group_lines.is_likely(self._table, set(graph.names))

    def _from_lines(self, graph: RawGraph, file: Source) -> list[Cells]:
        reason = "is for a table, but this file has a line per group"
        self._options.refuse(reason, "color_by", "id_column", "colors_header", "join_by_row")
        ids, groups = group_lines.parse(file.rows(), named=self._format != "unnamed-groups")
        refuse_unsaved(ids, groups)
        self._notes.tell("read as a line per group")
        self._split = self._split or "none"
        vertices = join(graph, ids, self._options.match_ids, self._notes)
        return _per_vertex(len(graph.names), vertices, groups)

    def _from_table(self, graph: RawGraph, table: Table) -> None:
        options, cost_by = self._options, self._options.cost_by
        top = [table.header or table.comment, *map(table.row, range(min(len(table), 10)))]
        if matches(str(cost_by), list(graph.attributes)) and not any(matches(str(cost_by), r) for r in top):
            cost_by = None  # it is the graph file's attribute
        table, key, groups, cost = color_table.parse(table, graph, cost_by, options, self._notes)
        refuse_unsaved(*(table.columns[c] for c in (key, cost, *groups.values()) if c is not None))
        if key is None:
            vertices = by_row.join(graph, len(table), self._notes)
        else:
            vertices = join(graph, table.columns[key], options.match_ids, self._notes)
        n = len(graph.names)
        self._groups = {name: _per_vertex(n, vertices, table.columns[c]) for name, c in groups.items()}
        for cells in self._groups.values():
            if max(map(len, cells)) > 1:
                v = next(v for v, values in enumerate(cells) if len(values) > 1)
                self._notes.guess(
                    f"the id {brief(graph.names[v])} is on several rows, so it was put in each of "
                    f"{listing(cells[v], 5)}"
                )
        if cost is not None:
            self._costs = _per_vertex(n, vertices, table.columns[cost])
            self._about_costs, self._cost_delimiter = self._about, table.delimiter
        self.origin = self.origin._replace(
            id_column=None if key is None else table.label(key),
            cost_by=None if cost is None else table.label(cost),
            table=VertexTable(table.header, table.columns, [graph.names[v] for v in vertices], table.lines),
        )

    def _from_object(self, graph: RawGraph) -> list[Cells]:
        keys = "color_by", "id_column", "split", "match_groups", "join_by_row"
        self._options.refuse("needs a table as colors", *keys)
        colors = self._options.colors
        if is_series(colors):
            colors = all_values(as_list(colors.index), as_list(colors))
        if isinstance(colors, Mapping):
            # A file's names are text, so the key 7 means the vertex "7".
            vertices = join(graph, list(map(str, colors)), self._options.match_ids, self._notes)
            cells: list[Cells] = [()] * len(graph.names)
            for v, value in zip(vertices, colors.values(), strict=True):
                cells[v] += spell(value)
            return cells
        if not callable(colors):
            raise InputError(f"expected a path, a mapping, a function or a frame, not {brief(colors)}")
        return [spell(colors(name)) for name in graph.names]


def _costs_from_object(names: list[str], costs: Any) -> list[Any]:
    if is_series(costs) or isinstance(costs, Mapping):
        items = list(costs.items())
        return list(map(one_value((str(key) for key, _ in items), (cost for _, cost in items)).get, names))
    if not callable(costs):
        raise InputError(
            f"expected a mapping, a series or a function, not {brief(costs)}; a column is cost_by"
        )
    return list(map(costs, names))


def _attribute(graph: RawGraph, wanted: str, option: str) -> list[Cells]:
    values = graph.attributes[find_attribute(graph, wanted, option)] if graph.names else {}
    return [spell(values.get(v)) for v in range(len(graph.names))]


def _frame_as_table(frame: Any, split: str | None, by_row: bool) -> Table:
    """The index is the first column, as in the frame's CSV."""
    named = [(str(name).strip(), cells) for name, cells in frame_columns(frame).items()]
    if (index := frame_index(frame)) is not None and frame.index.name not in frame.columns and not by_row:
        named.insert(0, (str(frame.index.name or ""), index))
    between = _IN_FRAME_CELL if split in (None, "", "none") else str(split)
    columns = [[between.join(spell(cell)).strip() for cell in cells] for _, cells in named]
    return Table(columns, range(1, len(frame) + 1), [name for name, _ in named])


def _per_vertex(n: int, vertices: Sequence[int], values: list[str]) -> list[Cells]:
    """The distinct values that rows give each vertex."""
    single = {value: (value,) if value else () for value in set(values)}
    cells: list[Cells] = [()] * n
    further: dict[int, list[str]] = {}
    for v, value in zip(vertices, values, strict=True):
        if not cells[v]:
            cells[v] = single[value]
        elif value:
            further.setdefault(v, []).append(value)
    for v, more in further.items():
        cells[v] = tuple(dict.fromkeys((*cells[v], *more)))
    return cells
