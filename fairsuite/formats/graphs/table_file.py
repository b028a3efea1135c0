"""A file that is rows of cells and nothing else: which layout it has, and its graph."""

import re

from fairsuite.formats.graphs import adjacency_list, adjacency_matrix, edge_list, matrix_market, metis
from fairsuite.formats.graphs.edge_header import Known
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.notes import Notes
from fairsuite.formats.options import FORMATS, Options
from fairsuite.formats.source import Source
from fairsuite.model.errors import InputError


def parse_table_file(
    source: Source, format: str, options: Options, is_known: Known, notes: Notes
) -> tuple[RawGraph, str]:
    """The graph and its format. The format "table" leaves that to the content."""
    konect = re.match(r"\s*+%[ \t]*+(sym|asym|bip)\b", source.text)
    hint = ""
    if format == "table":
        format = "edge-list" if konect else _layout(source, options, notes)
        hint = "" if format == "edge-list" else f" (it was taken for {FORMATS[format]}; --format overrules)"
    try:
        options.check_fit(format)
        return _parse(source, format, konect[1] if konect else None, options, is_known, notes), format
    except InputError as error:
        raise InputError(f"{error}{hint}") from None


def _parse(
    source: Source, format: str, konect: str | None, options: Options, is_known: Known, notes: Notes
) -> RawGraph:
    if format == "metis":
        return metis.parse(source.text, notes)
    if format == "matrix-market":
        return matrix_market.parse(source.text, notes, options.two_mode)
    if format == "adjacency-matrix":
        return adjacency_matrix.parse(source.table(), options.header, options.two_mode, notes)
    if format == "adjacency-list":
        return adjacency_list.parse(source, options, notes)
    if options.weight_column is None:
        _mention_zeros_in_tails(source.text, notes)
    return edge_list.parse(source.table(), konect, options, is_known, notes)


def _mention_zeros_in_tails(text: str, notes: Notes) -> None:
    """networkx writes an edge's data as a dictionary, which the table leaves out."""
    if "'weight': " in text and re.search(r"'weight': (?:np\.\w++\()?-?0\.?0*+[,})]", text):
        notes.guess(
            "kept the edges of weight 0; if 0 means no edge, write them with write_weighted_edgelist and use "
            "--weight-column 3"
        )


def _layout(source: Source, options: Options, notes: Notes) -> str:
    unguided = options.header is None and options.delimiter is None
    if options.edge_columns or options.end_colors or options.split_ends:
        return "edge-list"
    if (
        unguided
        and options.weight_column in (None, "weight")
        and metis.is_likely(source.text, source.extension, notes)
    ):
        return "metis"
    if options.weight_column is not None:
        return "edge-list"
    if unguided and matrix_market.is_likely(source.text):
        return "matrix-market"
    # networkx starts an adjacency list with the command, the time and the graph's name.
    if unguided and (adjacency_list.has_leads(source.text) or re.match(r"#.*+\n# GMT .*+\n#", source.text)):
        return "adjacency-list"
    if adjacency_matrix.is_likely(source.table(), options.two_mode, notes):
        return "adjacency-matrix"
    return "adjacency-list" if adjacency_list.is_likely(source.table(), notes) else "edge-list"
