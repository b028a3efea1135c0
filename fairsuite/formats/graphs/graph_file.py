"""From an opened file of any format but an instance's to its graph."""

from importlib import import_module
from typing import Any

from fairsuite.formats.graphs import adjacency_matrix, edge_list, matrix_market, metis
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.graphs.vertex_ids import settle_edge_ids
from fairsuite.formats.io.notes import Notes
from fairsuite.formats.options import FORMATS, Options
from fairsuite.formats.source import Source
from fairsuite.formats.vertices.groups import Groups, find_attribute
from fairsuite.model.errors import InputError


def parse_graph(
    source: Source, document: Any, format: str, options: Options, groups: Groups | None, notes: Notes
) -> tuple[RawGraph, str]:
    """The graph and its format. `document` is the parsed content, if that is JSON."""
    if format != "table":
        return _parse(source, document, format, options, groups, notes), format
    format = _tell_tables_apart(source, options, notes)
    try:
        return _parse(source, document, format, options, groups, notes), format
    except InputError as error:
        hint = "" if format == "edge-list" else f" (it was taken for {FORMATS[format]}; --format overrules)"
        raise InputError(f"{error}{hint}") from None


def _parse(
    source: Source, document: Any, format: str, options: Options, groups: Groups | None, notes: Notes
) -> RawGraph:
    options.check_fit(format)
    if format == "edge-list":
        graph = edge_list.parse(source.table(), options, groups.lists if groups else lambda name: None, notes)
        settle_edge_ids(graph, options.match_ids, notes)
    elif format == "adjacency-matrix":
        graph = adjacency_matrix.parse(source.table(), options.header, notes)
    elif source.workbook:
        raise InputError(f"this is a workbook or an archive, not {FORMATS[format]}")
    else:
        module = "pace_gr" if format == "pace" else format.replace("-", "_")
        content = document if format == "node-link" else source.text
        graph = import_module(f"fairsuite.formats.graphs.{module}").parse(content, notes)
    if options.name_by is not None:
        graph.name_by(find_attribute(graph, str(options.name_by), "--name-by"))
    elif format in ("gml", "pajek"):
        graph.prefer_labels(notes)
    return graph


def _tell_tables_apart(source: Source, options: Options, notes: Notes) -> str:
    """The format of a file that is rows of cells and nothing else."""
    if options.edge_columns or options.end_colors or options.weight_column is not None:
        return "edge-list"
    if options.header is None and options.delimiter is None:
        if metis.is_likely(source.text, source.extension, notes):
            return "metis"
        if matrix_market.is_likely(source.text):
            return "matrix-market"
    return "adjacency-matrix" if adjacency_matrix.is_likely(source.table(), notes) else "edge-list"
