"""`read_instance`, the one entry for any input file. An instance file imports no other format's reader."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from fairsuite.formats.graphs.detection import detect
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.options import FORMATS, Column, Options
from fairsuite.formats.source import Source
from fairsuite.formats.stored.documents import parse_json
from fairsuite.formats.stored.instance_json import parse_document, raw_from_json
from fairsuite.model.assembly.assemble import assemble
from fairsuite.model.assembly.columns import Columns
from fairsuite.model.assembly.notes import Notes, file_name
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.choice import Reach
from fairsuite.model.errors import InputError, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio
from fairsuite.model.origin import Origin
from fairsuite.model.problem import ProblemName
from fairsuite.model.rules import Rule

if TYPE_CHECKING:
    from fairsuite.formats.vertices.vertex_columns import VertexColumns


@suggests_keywords
def read_instance(
    path: PathLike,
    problem: ProblemName | None = None,
    rule: Rule | None = None,
    *,
    colors: Any = None,
    color_by: Column | Sequence[Column] | None = None,
    id_column: Column | None = None,
    join_by_row: bool = False,
    missing_color: str | None = None,
    missing_values: Iterable[Any] | None = None,
    intersect: bool = False,
    bins: Mapping[Any, Sequence[Any] | str] | None = None,
    cost_by: Column | None = None,
    costs: Any = None,
    cost_digits: int | None = None,
    decimal: str | None = None,
    required: Iterable[Any] | None = None,
    forbidden: Iterable[Any] | None = None,
    choose: int | None = None,
    reach: Reach | None = None,
    min_weight: Ratio | None = None,
    directed: bool | None = None,
    drop_loops: bool = False,
    drop_isolated: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    name_by: str | None = None,
    edge_columns: str | Sequence[Column] | None = None,
    weight_column: Column | None = None,
    end_colors: str | Sequence[Column] | None = None,
    split_ends: str | None = None,
    two_mode: bool = False,
    sets_by: Column | Sequence[Column] | None = None,
    relation: str | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    sheet: Column | None = None,
    colors_format: str | None = None,
    colors_header: bool | None = None,
    colors_delimiter: str | None = None,
    colors_sheet: Column | None = None,
    split: str | None = None,
    match_ids: str | None = None,
    match_groups: str | None = None,
    strict: bool = False,
    on_note: Callable[[str], None] | None = None,
) -> Instance[str]:
    """Read an instance file or a graph file; "-" is standard input. Vertex names are always text.

    Each keyword is the command's option of that name, and docs/formats-reference.md describes them all.
    `colors` is a file, a frame, a series, a mapping or a function of the name, and `costs` one of the last
    three. `problem` and `rule` replace those of an instance file; for a graph file they default to "vc" and
    no constraint.

    What is ambiguous raises an InputError, and a guess that may be wrong gives an InputWarning, or with
    `strict` an InputError too. If `on_note` is given, it hears of the guesses instead, and of what was read,
    merged and added. `instance.origin.notes` keeps all that, and names the parts that were not used.
    """
    options = Options(**locals())
    if path == "-" and isinstance(colors, str) and colors == "-":
        raise InputError("only one of INPUT and --colors can be standard input")
    notes = Notes()
    with notes.explaining(), collector_paused():
        instance = _read(path, problem, rule, options, notes)
    notes.deliver(on_note, options)
    return instance


def _read(path: PathLike, problem: str | None, rule: Rule | None, options: Options, notes: Notes) -> Instance:
    """What was parsed is freed when this returns, before the collector would search it."""
    data = None
    if options.chooses_groups() or options.has_costs():
        from fairsuite.formats.vertices.vertex_columns import VertexColumns

        data = VertexColumns(options, notes)
    with notes.about(path):
        raw, format = _parse(path, options, data, notes)
    raw.source = file_name(path)
    parts = assemble(raw, partial(_columns, raw, format, data, options, notes), problem, rule, options, notes)
    with notes.about(path):
        return Instance(**parts)


def _parse(
    path: PathLike, options: Options, data: "VertexColumns | None", notes: Notes
) -> tuple[RawGraph, str]:
    """The graph and the format."""
    source = Source(path, options.encoding, options.delimiter, options.sheet, "--", notes)
    format = options.format or ("table" if source.packed else detect(source.text, source.extension))
    document = None
    if format in ("json", "instance", "node-link") and not source.packed:
        document = (parse_json if format == "node-link" else parse_document)(source.text)
        source.text = ""  # its memory is better spent on the graph
        if format == "json":
            ours = isinstance(document, dict) and ("format" in document or "vertices" in document)
            format = "instance" if ours or not document else "node-link"
    if format == "instance" and not source.packed:
        options.check_fit(format)
        return raw_from_json(document), format
    from fairsuite.formats.graphs.graph_file import parse_graph

    return parse_graph(source, document, format, options, data.lists if data else lambda name: None, notes)


def _columns(
    raw: RawGraph, format: str, data: "VertexColumns | None", options: Options, notes: Notes
) -> Columns:
    origin = Origin(graph_file=raw.source, graph_format=FORMATS[format], table=raw.table)
    columns = Columns(origin=origin) if data is None else data.find(raw, origin)
    if raw.colors is None and not columns.groups:
        options.refuse("needs --colors or --color-by", "missing_color")
    if options.required is None and options.forbidden is None:
        return columns
    from fairsuite.formats.vertices.pin_lists import pinned_names

    given = {"required": options.required, "forbidden": options.forbidden}
    return columns._replace(
        pins=lambda known: [pinned_names(given[what], what, options.encoding, notes, known) for what in given]
    )
