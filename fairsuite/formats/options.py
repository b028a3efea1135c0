"""What a user can say about how files are read. docs/formats-reference.md describes each."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

from fairsuite.model.assembly.settings import Settings
from fairsuite.model.errors import InputError, brief

# Each format's name for --format, and for people.
FORMATS = {
    "instance": "an instance",
    "edge-list": "an edge list",
    "adjacency-matrix": "an adjacency matrix",
    "adjacency-list": "an adjacency list",
    "people-table": "a table of people",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "node-link": "node-link JSON",
    "pace": "PACE",
    "or-library": "OR-Library set cover",
    "dimacs": "DIMACS",
    "metis": "METIS",
    "matrix-market": "Matrix Market",
    "dot": "Graphviz DOT",
    "dl": "UCINET DL",
    "vna": "VNA",
    "sif": "SIF",
    "graph6": "graph6",
    "lgl": "LGL",
}
COLORS_FORMATS = ("table", "groups", "unnamed-groups")
# The attribute that --end-colors gives the vertices.
END_COLORS = "end colors"

TABLES = ("edge-list", "adjacency-matrix", "adjacency-list", "people-table")
# The formats in which a slip in a name makes a new vertex.
UNDECLARED = ("edge-list", "adjacency-list", "people-table", "dot", "vna", "sif", "lgl")
_WITH_ATTRIBUTES = ("gml", "graphml", "gexf", "pajek", "node-link", "dot", "vna")
_WITH_WEIGHTS = ("edge-list", *_WITH_ATTRIBUTES, "dimacs", "metis", "dl", "lgl")

Column = str | int


class Options(Settings):
    """The keywords of `read_instance`, checked against each other. None leaves a choice to the content."""

    keeps_objects = False

    colors: Any
    color_by: Sequence[Column]
    id_column: Column | None
    join_by_row: bool
    cost_by: Column | None
    costs: Any
    required: Any
    forbidden: Any
    format: str | None
    encoding: str | None
    name_by: str | None
    edge_columns: Sequence[Column] | None
    weight_column: Column | None
    end_colors: Sequence[Column] | None
    split_ends: str | None
    two_mode: bool
    sets_by: Sequence[Column]
    relation: str | None
    header: bool | None
    delimiter: str | None
    sheet: Column | None
    colors_format: str | None
    colors_header: bool | None
    colors_delimiter: str | None
    colors_sheet: Column | None

    def __init__(self, **given: Any) -> None:
        vars(self).update({key: given[key] for key in Options.__annotations__})
        super().__init__(**given)
        self.sets_by = [] if given["sets_by"] is None else _columns(given["sets_by"], "--sets-by")
        self.has_sets = given["problem"] == "hs" or bool(self.sets_by)
        self.has_two_modes = self.two_mode or self.has_sets
        color_by = given["color_by"]
        self.color_by = [] if color_by is None else _columns(color_by, "--color-by")
        self._add_bins(given["bins"])
        self.edge_columns = _pair(given["edge_columns"], "--edge-columns")
        self.end_colors = _pair(given["end_colors"], "--end-colors")
        self.check_choice("format", FORMATS)
        self.check_choice("colors_format", COLORS_FORMATS)
        for key in ("encoding", "split", "split_ends", "delimiter", "colors_delimiter"):
            if not isinstance(given[key], str | None):
                raise InputError(f"{key} must be text, not {brief(given[key])}")
        if self.colors is None:
            self.refuse("needs --colors", "join_by_row")
        if self.join_by_row:
            self.refuse("and --join-by-row both say which vertex a row is; use one of them", "id_column")
        if len(self.color_by) < 2:
            self.refuse("needs several --color-by", "intersect")
        if self.cost_by is not None:
            [self.cost_by] = _columns([self.cost_by], "--cost-by")
            self.refuse("and --cost-by both give the costs; use one of them", "costs")
        elif not self.bins and self.costs is None:
            self.refuse("needs --cost-by or --bins", "decimal")
        if not isinstance(self.colors, str | os.PathLike):
            layout = ("colors_format", "colors_header", "colors_delimiter", "colors_sheet")
            self.refuse("needs a file as --colors", *layout)
        if not (self.chooses_groups() or self.sets_by):
            self.refuse("needs --colors or --color-by", "split", "match_groups")
        if self.end_colors is not None:
            self.refuse("and --end-colors both give the groups; use one of them", "colors", "color_by")

    def _add_bins(self, bins: Any) -> None:
        """A column that is put in bins gives groups, whether or not --color-by names it."""
        self.bins = {}
        if bins is None:
            return
        if not isinstance(bins, Mapping):
            raise InputError(
                f'bins must name the attribute or column, as in {{"age": [30, 50]}}, not {brief(bins)}'
            )
        spelled: Any = {str(column).casefold(): column for column in self.color_by}
        self.bins = {spelled.get(str(column).casefold(), column): cuts for column, cuts in bins.items()}
        self.color_by = _columns([*self.color_by, *self.bins], "--bins")

    def option(self, name: str, value: object = None) -> str:
        if name == "directed":
            return "--undirected" if value is False else "--directed"
        flag = f"--{name.replace('_', '-')}"
        return flag if value is None else f"{flag} {value if str(value).isalnum() else brief(value)}"

    def has_costs(self) -> bool:
        return self.cost_by is not None or self.costs is not None

    def chooses_groups(self) -> bool:
        return self.colors is not None or bool(self.color_by) or self.end_colors is not None

    def check_fit(self, format: str) -> None:
        """Refuse the options that INPUT's format has no use for."""
        but = f"but this is {FORMATS[format]}"
        if format != "edge-list":
            self.refuse(f"is for edge lists, {but}", "edge_columns", "end_colors", "split_ends")
        if format != "people-table":
            self.refuse(f"is for a table of people, {but}", "sets_by")
            if self.colors is None:
                self.refuse("needs --colors", "id_column")
        if format not in _WITH_WEIGHTS:
            self.refuse(f"is for formats whose edges have weights, {but}", "weight_column")
        if format not in TABLES:
            two_mode = ["two_mode"] * (format != "matrix-market")
            self.refuse(f"is for edge lists and matrices, {but}", "header", "delimiter", *two_mode)
        if format not in _WITH_ATTRIBUTES:
            self.refuse(f"is for formats with vertex attributes, {but}", "name_by")
        if format not in ("pajek", "dl", "vna", "sif"):
            self.refuse(f"is for formats with several relations, {but}", "relation")
        if format not in UNDECLARED and self.colors is None:
            self.refuse(f"is for edge lists and --colors, {but}", "match_ids")

    def refuse(self, reason: str, *keys: str) -> None:
        """An option that can have no effect is a misunderstanding, so it is never just ignored."""
        for key in keys:
            value = getattr(self, key)
            is_flag_or_list = key in ("color_by", "sets_by", "join_by_row", "intersect", "two_mode")
            if value if is_flag_or_list else value is not None:
                raise InputError(f"{self.option(key)} {reason}")


KEYWORDS = (*Settings.__annotations__, *Options.__annotations__)


def _columns(value: Any, option: str) -> list[Column]:
    columns = list(value) if isinstance(value, list | tuple) else [value]
    if not all(isinstance(column, str | int) and not isinstance(column, bool) for column in columns):
        raise InputError(f"{option} takes names or numbers, not {brief(value)}; other sources go in `colors`")
    return list(dict.fromkeys(columns))


def _pair(value: Any, option: str) -> list[Column] | None:
    if value is None:
        return None
    columns = _columns(value.split(",") if isinstance(value, str) else value, option)
    if len(columns) != 2:
        raise InputError(f"{option} takes two different columns, such as 2,3 or from,to, not {brief(value)}")
    return columns
