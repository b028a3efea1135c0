"""From an opened file of any format but an instance's to its graph. Only its own reader is imported."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from fairsuite.formats.options import FORMATS, TABLES, UNDECLARED, Options
from fairsuite.formats.source import Source
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.spelling import is_zero
from fairsuite.model.errors import InputError, brief, listing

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
        _choose_edges(graph, options, notes)
    if options.name_by is not None or format in ("gml", "pajek"):
        from fairsuite.model.assembly.attributes import name_vertices

        name_vertices(graph, options.name_by, notes)
    return graph, format


def _choose_edges(graph: RawGraph, options: Options, notes: Notes) -> None:
    """Of a file with several relations or with weights of 0, all edges are kept unless an option says not."""
    relations = dict.fromkeys(graph.relations)
    if (relation := options.relation) is not None:
        if str(relation) not in relations:
            others = f"its relations are {listing(relations)}" if relations else "it names none"
            raise InputError(f"--relation: the file has no relation {brief(relation)}; {others}")
        graph.keep_edges([own == str(relation) for own in graph.relations])
        notes.unused_names("relation", [other for other in relations if other != str(relation)])
    elif len(relations) > 1:
        notes.guess(
            f"merged the relations {listing(relations, 10)} into one graph; --relation NAME reads one"
        )
    if options.weight_column is not None:
        if str(options.weight_column).lower() not in ("weight", "value"):
            raise InputError("--weight-column takes only 'weight' where the file is no edge list")
        zeros = set(filter(is_zero, set(graph.weights)))
        keep = [weight not in zeros for weight in graph.weights]
        notes.tell(f"left out {counted(keep.count(False), 'edge')} of weight 0")
        if zeros:
            graph.keep_edges(keep)
