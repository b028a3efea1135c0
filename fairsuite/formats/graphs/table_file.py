"""A file that is rows of cells and nothing else: which layout it has, and its graph."""

import re

from fairsuite.formats.graphs import adjacency_list, adjacency_matrix, edge_list, matrix_market, metis
from fairsuite.formats.graphs.edge_header import Known
from fairsuite.formats.options import FORMATS, Options
from fairsuite.formats.source import Source
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.errors import InputError


def parse_table_file(
    source: Source, format: str, options: Options, is_known: Known, notes: Notes
) -> tuple[RawGraph, str]:
    """The graph and its format. The format "table" leaves that to the content."""
    konect = re.match(r"\s*+%[ \t]*+(sym|asym|bip)\b", source.text)
    hint = ""
    if format == "table":
        format = "edge-list" if konect else _layout(source, options, notes)
        if format != "edge-list" and not options.sets_by:
            hint = f" (it was taken for {FORMATS[format]}; --format overrules)"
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
        return matrix_market.parse(source.text, notes, options.has_two_modes)
    if format == "adjacency-matrix":
        return adjacency_matrix.parse(source.table(), options.header, options.has_two_modes, notes)
    if format == "people-table":
        from fairsuite.formats.graphs import people_table

        return people_table.parse(source.table(), options, notes)
    if format == "adjacency-list":
        return adjacency_list.parse(source, options, notes)
    if "'weight': " in source.text and options.weight_column is None:
        _mention_weights_in_tails(source.text, options, notes)
    return edge_list.parse(source.table(), konect, options, is_known, notes)


def _mention_weights_in_tails(text: str, options: Options, notes: Notes) -> None:
    """networkx writes an edge's data as a dictionary, which the table leaves out."""
    if options.min_weight is not None:
        raise InputError(
            "for --min-weight, write the edges with write_weighted_edgelist, and use --weight-column 3"
        )
    if re.search(r"'weight': (?:np\.\w++\()?-?0\.?0*+[,})]", text):
        notes.guess(
            "kept the edges of weight 0; if 0 means no edge, write them with write_weighted_edgelist and use "
            "--weight-column 3"
        )


def _layout(source: Source, options: Options, notes: Notes) -> str:
    unguided = options.header is None and options.delimiter is None
    if options.sets_by:
        return "people-table"
    if options.edge_columns or options.end_colors or options.split_ends:
        return "edge-list"
    if (
        unguided
        and not options.has_sets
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
    if options.has_sets:
        from fairsuite.formats.graphs import people_table

        if people_table.is_likely(source.table(), options):
            return "people-table"
    if adjacency_matrix.is_likely(source.table(), options.has_two_modes, notes):
        return "adjacency-matrix"
    return "adjacency-list" if adjacency_list.is_likely(source.table(), notes) else "edge-list"
