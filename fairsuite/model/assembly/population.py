"""Who the vertices are, once the columns are joined to the graph, and each one's colors, cost and pin."""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import Any

from fairsuite.model.assembly.columns import Cells, Column, Columns
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.coloring import combine, spell
from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.frames import is_missing
from fairsuite.model.origin import Origin


class Population:
    """The population: the graph's vertices and those that only the columns have, each with its cells."""

    def __init__(self, raw: RawGraph, columns: Columns, settings: Settings, notes: Notes) -> None:
        self._raw = raw
        self._columns = columns
        self._settings = settings
        self._notes = notes
        self._linked = len(raw.names)
        # The vertex of each row, for each list of ids. The columns of a table share one.
        self._rows: dict[int, Sequence[int]] = {}
        for column in columns.groups:
            self._join(column, "colors")
        if columns.costs is not None:
            self._join(columns.costs, "costs")
        self._everyone = raw.names
        self._kept = self._vertices_to_keep()
        self.origin = self._origin()
        if self._kept is not None:
            raw.keep_vertices(self._kept)

    def _join(self, column: Column, what: str) -> None:
        if column.ids is not None and id(column.ids) not in self._rows:
            from fairsuite.model.assembly.ids import join

            with self._notes.about(column.source):
                rows = join(self._raw, column.ids, column.adds_vertices, what, self._settings, self._notes)
                if column.kind != "objects" and column.name and (repeats := len(rows) - len(set(rows))):
                    self._notes.tell(f"merged {counted(repeats, 'row')} with the id of an earlier one")
            self._rows[id(column.ids)] = rows
            if self._raw.colors is not None:
                self._raw.colors = [*self._raw.colors, *[()] * (len(self._raw.names) - len(self._raw.colors))]
            if self._raw.costs is not None:
                self._raw.costs = [*self._raw.costs, *[None] * (len(self._raw.names) - len(self._raw.costs))]

    def _vertices_to_keep(self) -> list[int] | None:
        """The vertices of the population in their order, or None for all as they are."""
        raw = self._raw
        order: Collection[int] = range(len(raw.names))
        if self._columns.sets_order:
            order = dict.fromkeys([*self._rows[id(self._columns.groups[0].ids)], *order])
        if not self._settings.drop_isolated:
            return list(order) if self._columns.sets_order else None
        pairs = zip(raw.tails, raw.heads, strict=True)
        joined = {v for pair in pairs if pair[0] != pair[1] or not self._settings.drop_loops for v in pair}
        joined.update(() if raw.sets is None else raw.sets.members)
        self._notes.tell(f"dropped {counted(len(order) - len(joined), 'isolated vertex')}")
        return [v for v in order if v in joined]

    def _origin(self) -> Origin:
        origin = self._columns.origin
        if (table := origin.table) is not None and id(table.names) in self._rows:
            names = list(map(self._everyone.__getitem__, self._rows[id(table.names)]))
            origin = origin._replace(table=table._replace(names=names))
        return origin._replace(
            color_by=tuple(column.name for column in self._columns.groups if column.name),
            cost_by=None if self._columns.costs is None else self._columns.costs.name or None,
            dropped_isolated=0 if self._kept is None else len(self._everyone) - len(self._kept),
        )

    def _cells(self, column: Column, cells_of: Callable[[Any], Cells]) -> list[Cells]:
        """What each vertex of the population has in a column. One on several rows has the values of all."""
        if callable(column.values):
            return [cells_of(column.values(name)) for name in self._raw.names]
        values = column.values
        cells_of_groups = cells_of is spell
        if {*map(type, values)} <= {str, int}:
            known = {value: cells_of(value) for value in set(values)}
            cells_of = known.__getitem__
        cells: list[Cells] = [()] * len(self._everyone)
        further: dict[int, list[Any]] = {}
        rows = range(len(values)) if column.ids is None else self._rows[id(column.ids)]
        for v, kind in zip(rows, map(cells_of, values), strict=True):
            if v >= 0 and not cells[v]:
                cells[v] = kind
            elif v >= 0:
                further.setdefault(v, []).extend(kind)
        for v, more in further.items():
            cells[v] = tuple({str(value): value for value in (*cells[v], *more)}.values())
        if (
            column.name
            and column.kind != "objects"
            and cells_of_groups
            and (twice := [v for v in further if len(cells[v]) > 1])
        ):
            self._notes.guess(
                f"the id {brief(self._everyone[twice[0]])} is on several rows, so it was put in each of "
                f"{listing(cells[twice[0]], 5)}"
            )
        return cells if self._kept is None else list(map(cells.__getitem__, self._kept))

    def colors(self) -> Sequence[Collection[str]] | None:
        raw = self._raw
        if not (groups := self._columns.groups):
            if raw.colors is None or all(raw.colors):
                return raw.colors
            own = list(map(tuple, raw.colors))
            self._notes.tell(f"{counted(own.count(()), 'vertex')} with no color put in the missing color")
            option = self._settings.option("missing_color", "NAME")
            with self._notes.about(raw.source):
                return combine(raw.names, {"": own}, self._settings.missing_color, option)
        from fairsuite.model.assembly.groups import colors_of

        if raw.colors is not None:
            self._notes.tell("the given colors replace those of the instance file")
        with self._notes.about(groups[0].source):
            self._check_members(groups[0])
            cells = [self._cells(column, spell) for column in groups]
            colors = colors_of(raw.names, groups, cells, self._settings, self._notes)
            table = self._columns.origin.table
            if table and self._kept is None and self._settings.match_ids != "exact":
                from fairsuite.model.assembly.unlikely import doubt_first_rows

                rows = self._rows.get(id(table.names), ())
                doubt_first_rows(raw, table.lines, rows, colors, self._linked, self._notes)
        return colors

    def _check_members(self, column: Column) -> None:
        """The groups list the people, so a set's member whom they lack is most likely a slip in that set."""
        raw = self._raw
        if raw.sets is None or column.ids is None or self._settings.missing_color is not None:
            return
        option = self._settings.option("missing_color", "NAME")
        listed = {self._everyone[v] for v in self._rows[id(column.ids)]}
        unknown = {v for v, name in enumerate(raw.names) if name not in listed}
        for name, members in zip(raw.sets.names, raw.sets, strict=True) if unknown else ():
            for v in unknown.intersection(members):
                raise InputError(
                    f"the set {brief(name)} has the member {brief(raw.names[v])}, who is not among the "
                    f"colors; add that vertex, or use {option} to put such vertices in a group"
                )

    def costs(self) -> Costs | None:
        raw = self._raw
        column = self._columns.costs
        digits = self._settings.cost_digits
        if column is None and digits is None:
            return None if raw.costs is None else Costs.of(raw.costs, raw.names)
        from fairsuite.model.assembly.prices import costs_of, rounded_costs

        if column is None:
            if raw.costs is None:
                raise InputError(f"{self._settings.option('cost_digits')} needs costs")
            return rounded_costs(raw.names, raw.costs, digits or 0, self._notes)
        if raw.costs is not None:
            self._notes.tell("the given costs replace those of the instance file")
        with self._notes.about(column.source):
            return costs_of(raw.names, self._cells(column, _cost_cells), column, self._settings, self._notes)

    def pins(self) -> tuple[list[int], list[int]]:
        """Those given are added to an instance file's own."""
        raw = self._raw
        if self._columns.pins is None and not (raw.required or raw.forbidden):
            return [], []
        from fairsuite.model.pins import find_pins, pinned_names

        everyone: dict[Hashable, int] = {name: v for v, name in enumerate(self._everyone)}
        named = self._columns.pins(everyone) if self._columns.pins else ((), ())
        required = dict.fromkeys([*raw.required, *pinned_names(named[0], "required", everyone)])
        forbidden = dict.fromkeys([*raw.forbidden, *pinned_names(named[1], "forbidden", everyone)])
        if len(required) + len(forbidden) > len(raw.required) + len(raw.forbidden):
            self._notes.tell(
                f"{counted(len(required), 'vertex')} required and {len(forbidden):,} forbidden in all"
            )
        index = everyone if self._kept is None else {name: v for v, name in enumerate(raw.names)}
        return find_pins(index, list(required), list(forbidden), everyone.keys() - index.keys())


def _cost_cells(value: Any) -> Cells:
    """A file's repeated attribute is a list."""
    values = value if isinstance(value, list) else [value]
    return tuple(
        each for each in values if not is_missing(each) and (not isinstance(each, str) or each.strip())
    )
