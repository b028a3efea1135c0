"""`read_instance`, the one entry for any input file. An instance file imports no other format's reader."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fairsuite.formats.graphs.detection import detect
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import FORMATS, Column, Options
from fairsuite.formats.source import Source
from fairsuite.formats.stored.documents import parse_json
from fairsuite.formats.stored.instance_json import parts_from_json
from fairsuite.model.coloring import combine
from fairsuite.model.errors import InputError, listing
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Rule

if TYPE_CHECKING:
    from fairsuite.formats.vertices.groups import Groups


def read_instance(
    path: PathLike,
    problem: str | None = None,
    rule: Rule | None = None,
    *,
    colors: Any = None,
    color_by: Column | Sequence[Column] | None = None,
    id_column: Column | None = None,
    missing_color: str | None = None,
    drop_loops: bool = False,
    format: str | None = None,
    encoding: str | None = None,
    name_by: str | None = None,
    edge_columns: str | Sequence[Column] | None = None,
    weight_column: Column | None = None,
    end_colors: str | Sequence[Column] | None = None,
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
    on_note: Callable[[str], None] | None = None,
) -> Instance:
    """Read an instance file or a graph file; "-" is standard input. Vertex names are always text.

    Each keyword is the command's option of that name, and docs/formats.md describes them all. `colors` is a
    file, a pandas frame or series, a mapping or a function of the name. `problem` and `rule` replace those
    of an instance file; for a graph file they default to "vc" and no constraint.

    What is ambiguous raises an InputError, and a guess that may be wrong gives an InputWarning. If `on_note`
    is given, it hears of the guesses instead, and of what was read, merged and added.
    """
    options = Options(**{key: value for key, value in locals().items() if key in Options.__annotations__})
    notes = Notes()
    try:
        with collector_paused():
            instance = _read(path, problem, rule, options, notes)
    except InputError as error:
        raise notes.explain(error) from None
    notes.deliver(on_note)
    return instance


def _read(path: PathLike, problem: str | None, rule: Rule | None, options: Options, notes: Notes) -> Instance:
    if path == "-" and isinstance(options.colors, str) and options.colors == "-":
        raise InputError("only one of INPUT and --colors can be standard input")
    groups = None
    if options.chooses_groups():
        from fairsuite.formats.vertices.groups import Groups

        groups = Groups(options, notes)
    with notes.about(path):
        raw, format, task = _parse(path, options, groups, notes)
    colors = raw.colors if groups is None else groups.assign(raw, path)
    with notes.about(path):
        if groups is None and colors is None:
            options.refuse("needs --colors or --color-by", "missing_color")
        elif colors is not None and not all(colors):
            column = list(map(tuple, colors))
            colors = combine(raw.names, {"": column}, options.missing_color, "--missing-color NAME")
            notes.tell(f"{counted(column.count(()), 'vertex')} with no color put in the missing color")
        graph = Graph.build(raw.names, raw.tails, raw.heads, colors)
        if task is None:
            _tell_size(raw, graph, format, colors is not None, notes)
        graph = _account_for_edges(raw, graph, options.drop_loops, notes)
        return Instance(graph, *_task(task, problem, rule, notes))


def _parse(
    path: PathLike, options: Options, groups: "Groups | None", notes: Notes
) -> tuple[RawGraph, str, tuple[str, Rule] | None]:
    """The graph, the format, and an instance file's problem and rule."""
    source = Source(path, options.encoding, options.delimiter, options.sheet, "--", notes)
    format = options.format or ("table" if source.workbook else detect(source.text, source.extension))
    document = None
    if format in ("json", "instance", "node-link") and not source.workbook:
        document = parse_json(source.text)
        source.text = ""  # its memory is better spent on the graph
        if format == "json":
            node_link = isinstance(document, dict) and "nodes" in document and "format" not in document
            format = "node-link" if node_link else "instance"
    if format == "instance" and not source.workbook:
        options.check_fit(format)
        raw, problem, rule = parts_from_json(document)
        return raw, format, (problem, rule)
    from fairsuite.formats.graphs.graph_file import parse_graph

    return *parse_graph(source, document, format, options, groups, notes), None


def _tell_size(raw: RawGraph, graph: Graph, format: str, colored: bool, notes: Notes) -> None:
    groups = counted(len(graph.colors), "group") if colored else "no groups"
    offered = [key for key in raw.attributes if key not in ("id", "label")]
    if offered and not colored:
        groups += f" (--color-by can take {listing(offered, 10)})"
    notes.tell(
        f"read as {FORMATS[format]}: {counted(graph.n, 'vertex')}, {counted(graph.m, 'edge')}, {groups}"
    )


def _account_for_edges(raw: RawGraph, graph: Graph, drop_loops: bool, notes: Notes) -> Graph:
    if repeats := len(raw.tails) - graph.m - len(graph.loops):
        notes.tell(f"merged {counted(repeats, 'repeated or reversed edge')}")
    if not graph.loops:
        return graph
    if drop_loops:
        notes.tell(f"dropped {counted(len(graph.loops), 'self-loop')}")
        return replace(graph, loops=())
    # In an instance file a loop is meant; in other files it is often an accident of the data.
    (notes.guess if raw.colors is None else notes.tell)(
        f"self-loops force {counted(len(graph.loops), 'vertex')} into every solution "
        f"({listing([graph.names[v] for v in graph.loops], 3)}); --drop-loops drops them"
    )
    return graph


def _task(
    stored: tuple[str, Rule] | None, problem: str | None, rule: Rule | None, notes: Notes
) -> tuple[str, Rule | None]:
    """The problem and the rule: those given, or else the file's, or else the defaults."""
    if stored is None:
        if problem is None:
            notes.tell("the problem is vc, since --problem was not given")
        return "vc" if problem is None else problem, rule
    if problem not in (None, stored[0]):
        notes.tell(f"the problem {problem} replaces the file's {stored[0]}")
    if rule not in (None, stored[1]):
        notes.tell(f"the given rule replaces the file's {stored[1].kind} rule")
    return stored[0] if problem is None else problem, stored[1] if rule is None else rule
