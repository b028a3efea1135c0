"""From an opened file of any format but an instance's to its graph. Only its own reader is imported."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from fairsuite.formats.options import FORMATS, TABLES, UNDECLARED, Options
from fairsuite.formats.source import Source
from fairsuite.model.assembly.links import choose_edges
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError

_WITHOUT_ARCS = ("pace", "metis", "graph6")


def parse_graph(
    source: Source,
    document: Any,
    format: str,
    options: Options,
    is_known: Callable[[str], bool | None],
    notes: Notes,
) -> tuple[RawGraph, str]:
    """The graph and its format. `document` is the parsed content, if that is JSON."""
    if format == "table" or format in TABLES:
        from fairsuite.formats.graphs.table_file import parse_table_file

        graph, format = parse_table_file(source, format, options, is_known, notes)
    elif source.packed:
        raise InputError(f"this is a workbook or a Parquet file, not {FORMATS[format]}")
    else:
        options.check_fit(format)
        reader = import_module(
            f"fairsuite.formats.graphs.{'pace_gr' if format == 'pace' else format.replace('-', '_')}"
        )
        own = {"two_mode": True} if format == "matrix-market" and options.has_two_modes else {}
        graph = reader.parse(document if format == "node-link" else source.text, notes, **own)
    graph.source_size = source.size
    graph.is_undeclared = format in UNDECLARED
    graph.has_undirected_edges |= format in _WITHOUT_ARCS
    if format != "edge-list":
        choose_edges(graph, options.relation, options.weight_column, notes)
    if options.name_by is not None or format in ("gml", "pajek"):
        from fairsuite.model.assembly.attributes import name_vertices

        name_vertices(graph, options.name_by, notes)
    return graph, format
