"""The choices that a user can make about how files are read. docs/formats.md describes each."""

import os
from collections.abc import Sequence
from typing import Any

from fairsuite.model.errors import InputError, brief, listing

# Each format's name for --format, and for people.
FORMATS = {
    "instance": "an instance",
    "edge-list": "an edge list",
    "adjacency-matrix": "an adjacency matrix",
    "gml": "GML",
    "graphml": "GraphML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "node-link": "node-link JSON",
    "pace": "PACE .gr",
    "dimacs": "DIMACS",
    "metis": "METIS",
    "matrix-market": "Matrix Market",
}
COLORS_FORMATS = ("table", "groups", "unnamed-groups")
MATCHES = ("exact", "loose")

Column = str | int


class Options:
    """The keywords of `read_instance`, checked against each other. None leaves a choice to the content."""

    colors: Any
    color_by: Sequence[Column]
    id_column: Column | None
    missing_color: str | None
    drop_loops: bool
    format: str | None
    encoding: str | None
    name_by: str | None
    edge_columns: Sequence[Column] | None
    weight_column: Column | None
    end_colors: Sequence[Column] | None
    header: bool | None
    delimiter: str | None
    sheet: Column | None
    colors_format: str | None
    colors_header: bool | None
    colors_delimiter: str | None
    colors_sheet: Column | None
    split: str | None
    match_ids: str | None
    match_groups: str | None

    def __init__(self, **given: Any) -> None:
        vars(self).update(given)
        color_by = given["color_by"]
        self.color_by = [] if color_by is None else _columns(color_by, "--color-by")
        self.edge_columns = _pair(given["edge_columns"], "--edge-columns")
        self.end_colors = _pair(given["end_colors"], "--end-colors")
        _check_choice(self.format, tuple(FORMATS), "--format")
        _check_choice(self.colors_format, COLORS_FORMATS, "--colors-format")
        _check_choice(self.match_ids, MATCHES, "--match-ids")
        _check_choice(self.match_groups, MATCHES, "--match-groups")
        for key in ("encoding", "split", "delimiter", "colors_delimiter"):
            if not isinstance(given[key], str | None):
                raise InputError(f"{key} must be text, not {brief(given[key])}")
        if self.colors is None:
            self.refuse("needs --colors", "id_column")
        if not isinstance(self.colors, str | os.PathLike):
            layout = ("colors_format", "colors_header", "colors_delimiter", "colors_sheet")
            self.refuse("needs a file as --colors", *layout)
        if not self.chooses_groups():
            self.refuse("needs --colors or --color-by", "split", "match_groups")
        if self.end_colors is not None:
            self.refuse("and --end-colors both give the groups; use one of them", "colors", "color_by")

    def chooses_groups(self) -> bool:
        return self.colors is not None or bool(self.color_by) or self.end_colors is not None

    def check_fit(self, format: str) -> None:
        """Refuse the options that INPUT's format has no use for."""
        but = f"but this is {FORMATS[format]}"
        if format != "edge-list":
            self.refuse(f"is for edge lists, {but}", "edge_columns", "weight_column", "end_colors")
        if format not in ("edge-list", "adjacency-matrix"):
            self.refuse(f"is for edge lists and matrices, {but}", "header", "delimiter")
        if format not in ("gml", "graphml", "gexf", "pajek", "node-link"):
            self.refuse(f"is for formats with vertex attributes, {but}", "name_by")
        if format != "edge-list" and self.colors is None:
            self.refuse(f"is for edge lists and --colors, {but}", "match_ids")

    def refuse(self, reason: str, *keys: str) -> None:
        """An option that can have no effect is a misunderstanding, so it is never just ignored."""
        for key in keys:
            value = getattr(self, key)
            if value is not None and (key != "color_by" or value):
                raise InputError(f"--{key.replace('_', '-')} {reason}")


def _check_choice(value: str | None, choices: tuple[str, ...], option: str) -> None:
    if value is not None and value not in choices:
        raise InputError(f"{option} must be one of {listing(choices)}, not {brief(value)}")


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
