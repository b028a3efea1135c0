"""Giving a file's graph its groups: from its attributes, another file, a frame, a mapping or a function."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from fairsuite.formats.graphs.edge_list import END_COLORS
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.vertex_ids import join
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import Options
from fairsuite.formats.source import Source
from fairsuite.formats.tables.table import Table, matches
from fairsuite.formats.vertices import color_table, group_lines
from fairsuite.formats.vertices.group_names import Cells, group_names
from fairsuite.model.coloring import as_mapping, combine, is_frame, spell
from fairsuite.model.errors import InputError, brief, listing

_GROUP_LINES = {".circles": "groups", ".cmty": "unnamed-groups"}

# A frame's cell holds several groups as a list; this stands between them while the cell is text.
_IN_FRAME_CELL = "\0"


class Groups:
    """Opened before the graph is read, since its ids can tell an edge list's header from an edge."""

    def __init__(self, options: Options, notes: Notes) -> None:
        self._options, self._notes = options, notes
        self._format, self._split = options.colors_format, options.split
        self._file: Source | None = None
        self._table: Table | None = None
        if isinstance(options.colors, str | os.PathLike):
            with notes.about(options.colors):
                layout = options.colors_delimiter, options.colors_sheet
                self._file = Source(options.colors, options.encoding, *layout, "--colors-", notes)
                self._format = self._format or _GROUP_LINES.get(self._file.extension)
                if self._format in (None, "table"):
                    self._table = self._file.table()
        elif is_frame(options.colors):
            self._table = _frame_as_table(options.colors, self._split)
            self._split = self._split if self._split not in (None, "", "none") else _IN_FRAME_CELL

    def lists(self, name: str) -> bool | None:
        """Whether a name is in the table; None if there is none that must hold every vertex."""
        if self._table is None:
            return None
        return any(name in column for column in self._table.columns) or (
            None if self._options.missing_color is not None else False
        )

    def assign(self, graph: RawGraph, path: PathLike) -> list[Cells]:
        """Each vertex's groups. Vertices that only the groups' source has are added to the graph."""
        options = self._options
        if graph.colors is not None and options.colors is not None:
            self._notes.tell("the given colors replace those of the instance file")
        with self._notes.about(
            path if options.colors is None else options.colors if self._file else "colors"
        ):
            if options.colors is None:
                columns = {str(key): _attribute(graph, str(key)) for key in options.color_by or [END_COLORS]}
            elif self._file is not None and self._has_group_lines(graph):
                columns = {"": self._from_lines(graph, self._file)}
            elif self._table is not None:
                columns = self._from_table(graph, self._table)
            else:
                return self._combine(graph, {"": self._from_object(graph)})
            for key, cells in columns.items():
                columns[key] = group_names(graph.names, cells, self._split, options, self._notes)
            return self._combine(graph, columns)

    def _combine(self, graph: RawGraph, columns: dict[str, list[Cells]]) -> list[Cells]:
        missing = self._options.missing_color
        colors = combine(graph.names, columns, missing, "--missing-color NAME")
        for key, cells in columns.items():
            if lacking := cells.count(()):
                what = brief(key) if len(columns) > 1 else "group"
                self._notes.tell(f"{counted(lacking, 'vertex')} with no {what} put in {brief(missing)}")
        return colors

    def _has_group_lines(self, graph: RawGraph) -> bool:
        if self._table is None:
            return True
        unguided = self._format is None and not self._options.color_by and self._options.id_column is None
        return unguided and group_lines.is_likely(self._table, set(graph.names))

    def _from_lines(self, graph: RawGraph, file: Source) -> list[Cells]:
        reason = "is for a table, but this file has a line per group"
        self._options.refuse(reason, "color_by", "id_column", "colors_header")
        ids, groups = group_lines.parse(file.rows(), named=self._format != "unnamed-groups")
        self._notes.tell("read as a line per group")
        self._split = self._split or "none"
        vertices = join(graph, ids, self._options.match_ids, self._notes)
        return _per_vertex(len(graph.names), vertices, groups)

    def _from_table(self, graph: RawGraph, table: Table) -> dict[str, list[Cells]]:
        ids, columns = color_table.parse(table, set(graph.names), self._options, self._notes)
        vertices = join(graph, ids, self._options.match_ids, self._notes)
        gathered = {key: _per_vertex(len(graph.names), vertices, cells) for key, cells in columns.items()}
        for cells in gathered.values():
            if max(map(len, cells)) > 1:
                v = next(v for v, values in enumerate(cells) if len(values) > 1)
                self._notes.guess(
                    f"the id {brief(graph.names[v])} is on several rows, so it was put in each of "
                    f"{listing(cells[v], 5)}"
                )
        return gathered

    def _from_object(self, graph: RawGraph) -> list[Cells]:
        self._options.refuse("needs a table as colors", "color_by", "id_column", "split", "match_groups")
        colors = as_mapping(self._options.colors)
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


def _attribute(graph: RawGraph, wanted: str) -> list[Cells]:
    values = graph.attributes[find_attribute(graph, wanted, "--color-by")] if graph.names else {}
    return [spell(values.get(v)) for v in range(len(graph.names))]


def _frame_as_table(frame: Any, split: str | None) -> Table:
    """The index is the first column, as in the frame's CSV."""
    named = [(str(name).strip(), series.tolist()) for name, series in frame.items()]
    if frame.index.name not in frame.columns:
        named.insert(0, (str(frame.index.name or ""), frame.index.tolist()))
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


def find_attribute(graph: RawGraph, wanted: str, option: str) -> str:
    keys = list(graph.attributes)
    if len(found := matches(wanted, keys)) == 1:
        return keys[found[0]]
    others = f"theirs are {listing(keys)}" if keys else "they have none, so give a table with --colors"
    raise InputError(f"{option}: the vertices have no attribute {brief(wanted)}; {others}")
