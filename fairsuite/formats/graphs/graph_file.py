"""From an opened file of any format but an instance's to its graph. Only its own reader is imported."""

from collections.abc import Callable
from importlib import import_module
from typing import Any

from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import FORMATS, TABLES, UNDECLARED, Options
from fairsuite.formats.source import Source
from fairsuite.model.errors import InputError, brief, listing


def parse_graph(
    source: Source,
    document: Any,
    format: str,
    options: Options,
    is_known: Callable[[str], bool | None],
    notes: Notes,
) -> tuple[RawGraph, str]:
    """The graph and its format. `document` is the parsed content, if that is JSON."""
    quick = None
    if format == "table" and not options.guides_tables():
        from fairsuite.formats.graphs import bare_pairs

        quick = bare_pairs.parse(source.text, source.extension, notes)
    if quick is not None:
        graph, format = quick, "edge-list"
    elif format == "table" or format in TABLES:
        from fairsuite.formats.graphs.table_file import parse_table_file

        graph, format = parse_table_file(source, format, options, is_known, notes)
    elif source.packed:
        raise InputError(f"this is a workbook or a Parquet file, not {FORMATS[format]}")
    else:
        options.check_fit(format)
        reader = import_module(
            f"fairsuite.formats.graphs.{'pace_gr' if format == 'pace' else format.replace('-', '_')}"
        )
        own = {"two_mode": True} if options.two_mode else {}
        graph = reader.parse(document if format == "node-link" else source.text, notes, **own)
    if format != "edge-list":
        _choose_edges(graph, options, notes)
    if format in UNDECLARED:
        from fairsuite.formats.graphs.vertex_ids import settle_edge_ids

        settle_edge_ids(graph, options.match_ids, notes)
    if graph.mirrors_edges:
        graph.merge_mirrors()
    if options.name_by is not None:
        from fairsuite.formats.graphs.attributes import find_attribute

        graph.name_by(find_attribute(graph, str(options.name_by), "--name-by"))
    elif format in ("gml", "pajek"):
        graph.prefer_labels(notes)
    return graph, format


def _choose_edges(graph: RawGraph, options: Options, notes: Notes) -> None:
    """Of a file with several relations or with weights of 0, all edges are kept unless an option says not."""
    relations, unwanted = dict.fromkeys(graph.relations), set()
    if (relation := options.relation) is not None:
        if str(relation) not in relations:
            others = f"its relations are {listing(relations)}" if relations else "it names none"
            raise InputError(f"--relation: the file has no relation {brief(relation)}; {others}")
        unwanted = {e for e, own in enumerate(graph.relations) if own != str(relation)}
    elif len(relations) > 1:
        notes.guess(
            f"merged the relations {listing(relations, 10)} into one graph; --relation NAME reads one"
        )
    zeros = set(graph.weightless) - unwanted
    if options.weight_column is not None:
        if str(options.weight_column).lower() not in ("weight", "value"):
            raise InputError("--weight-column takes only 'weight' where the file is no edge list")
        unwanted |= zeros
        notes.tell(f"left out {counted(len(zeros), 'edge')} of weight 0")
    elif zeros:
        notes.guess(
            f"kept {counted(len(zeros), 'edge')} of weight 0; if 0 means no edge, use --weight-column weight"
        )
    if unwanted:
        graph.keep_edges([e not in unwanted for e in range(len(graph.tails))])
