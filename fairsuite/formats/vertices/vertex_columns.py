"""The groups and costs of a file's graph: from its attributes, another file or a caller's object."""

import os
from collections.abc import Sequence
from typing import Any

from fairsuite.formats.options import END_COLORS, Options
from fairsuite.formats.source import Source
from fairsuite.formats.tables.table import Table, refuse_unsaved
from fairsuite.formats.vertices import color_table, group_lines, pajek_partition
from fairsuite.model.assembly.attributes import attribute_column
from fairsuite.model.assembly.by_row import ids_by_row
from fairsuite.model.assembly.columns import Column, Columns, column_of
from fairsuite.model.assembly.headers import matches
from fairsuite.model.assembly.notes import Notes, file_name
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.coloring import as_text, spell
from fairsuite.model.errors import InputError, brief
from fairsuite.model.frames import frame_columns, frame_index, is_frame
from fairsuite.model.origin import Origin, VertexTable

_GROUP_LINES = {".circles": "groups", ".cmty": "unnamed-groups"}


class VertexColumns:
    """Opened before the graph is read, since its ids can tell an edge list's header from an edge."""

    def __init__(self, options: Options, notes: Notes) -> None:
        self._options = options
        self._notes = notes
        self._format = options.colors_format
        self._source = "colors"
        self._file: Source | None = None
        self._table: Table | None = None
        self._partition: list[str] | None = None
        # A frame's columns as they are, since a cell may be a list of groups.
        self._frame: list[list[Any]] = []
        if isinstance(options.colors, str | os.PathLike):
            self._source = file_name(options.colors)
            with notes.about(self._source):
                self._open(options.colors)
        elif is_frame(options.colors):
            self._take_frame(options.colors)

    def _open(self, path: str | os.PathLike[str]) -> None:
        options = self._options
        layout = options.colors_delimiter, options.colors_sheet
        self._file = Source(path, options.encoding, *layout, "--colors-", self._notes)
        self._format = self._format or _GROUP_LINES.get(self._file.extension)
        if self._format is None and (values := pajek_partition.parse(self._file.text)) is not None:
            self._partition = values
        elif self._format in (None, "table"):
            self._table = self._file.table()

    def _take_frame(self, frame: Any) -> None:
        """The index is the first column, as in the frame's CSV."""
        named = [(str(name).strip(), cells) for name, cells in frame_columns(frame).items()]
        index = None if self._options.join_by_row else frame_index(frame)
        if index is not None and frame.index.name not in frame.columns:
            named.insert(0, (str(frame.index.name or ""), index))
        self._frame = [cells for _, cells in named]
        texts = [["; ".join(spell(cell)).strip() for cell in cells] for cells in self._frame]
        self._table = Table(texts, range(1, len(frame) + 1), [name for name, _ in named])

    def lists(self, name: str) -> bool | None:
        """Whether a name is in the table; None if there is none that must hold every vertex."""
        if self._table is None or self._options.join_by_row:
            return None
        is_listed = any(name in column for column in self._table.columns)
        return is_listed or (None if self._options.missing_color is not None else False)

    def find(self, graph: RawGraph, origin: Origin) -> Columns:
        """Values with no ids, as in a Pajek partition, may add isolated vertices to the graph."""
        options = self._options
        columns = Columns(origin=origin._replace(table_file=self._source if self._file else None))
        if options.colors is None:
            keys = options.color_by or [END_COLORS] * (options.end_colors is not None)
            columns = columns._replace(groups=[self._attribute(graph, key, "--color-by") for key in keys])
        else:
            with self._notes.about(self._source):
                columns = self._from_colors(graph, columns)
        if options.costs is not None:
            costs = _from_object(options.costs, "costs", "a mapping, a series or a function")
            columns = columns._replace(costs=costs._replace(adds_vertices=False))
        elif options.cost_by is not None and columns.costs is None:
            columns = columns._replace(costs=self._attribute(graph, options.cost_by, "--cost-by"))
        named = zip(columns.groups, options.color_by, strict=False)
        options.bins = {column.name: options.bins[key] for column, key in named if key in options.bins}
        return columns

    def _attribute(self, graph: RawGraph, wanted: object, option: str) -> Column:
        with self._notes.about(graph.source):
            return attribute_column(graph, str(wanted), option)

    def _from_colors(self, graph: RawGraph, columns: Columns) -> Columns:
        options = self._options
        if self._partition is not None:
            options.refuse("is for a table, but this is a Pajek partition", "color_by", "id_column")
            ids = ids_by_row(graph, len(self._partition), self._notes)
            return columns._replace(groups=[Column("", self._partition, ids, self._source, "text")])
        if self._file is not None and self._has_group_lines(graph):
            reason = "is for a table, but this file has a line per group"
            options.refuse(reason, "color_by", "id_column", "colors_header", "join_by_row")
            ids, groups = group_lines.parse(self._file.rows(), named=self._format != "unnamed-groups")
            refuse_unsaved(ids, groups)
            self._notes.tell("read as a line per group")
            return columns._replace(groups=[Column("", groups, ids, self._source, "table")])
        if self._table is not None:
            return self._from_table(graph, self._table, columns)
        options.refuse("needs a table as colors", "color_by", "id_column", "join_by_row")
        return columns._replace(
            groups=[_from_object(options.colors, "colors", "a path, a mapping, a function or a frame")]
        )

    def _has_group_lines(self, graph: RawGraph) -> bool:
        if self._table is None:
            return True
        options = self._options
        guides = self._format, options.color_by, options.id_column, options.cost_by, options.join_by_row
        return not any(guides) and group_lines.is_likely(self._table, set(graph.names))

    def _from_table(self, graph: RawGraph, table: Table, columns: Columns) -> Columns:
        cost_by = self._options.cost_by
        top = [table.header or table.comment, *map(table.row, range(min(len(table), 10)))]
        if matches(str(cost_by), list(graph.attributes)) and not any(matches(str(cost_by), r) for r in top):
            cost_by = None  # it is the graph file's attribute
        table, key, groups, cost = color_table.parse(table, graph, cost_by, self._options, self._notes)
        refuse_unsaved(*(table.columns[c] for c in (key, cost, *groups.values()) if c is not None))
        ids = ids_by_row(graph, len(table), self._notes) if key is None else table.columns[key]

        def column(name: str, c: int) -> Column:
            values: Sequence[Any] = (
                [self._frame[c][r - 1] for r in table.lines] if self._frame else table.columns[c]
            )
            return Column(
                name, values, ids, self._source, "table" if self._frame else "text", table.decimal_point()
            )

        return Columns(
            [column(name, c) for name, c in groups.items()],
            None if cost is None else column(table.label(cost), cost),
            origin=columns.origin._replace(
                id_column=None if key is None else table.label(key),
                table=VertexTable(table.header, table.columns, ids, table.lines),
            ),
        )


def _from_object(source: Any, keyword: str, expected: str) -> Column:
    """A file's names are text, so the key 7 means the vertex "7"."""
    if (column := column_of(source)) is None:
        raise InputError(f"{keyword}: expected {expected}, not {brief(source)}")
    return column._replace(ids=column.ids and list(map(as_text, column.ids)), source=keyword)
