"""`read_instance`, the one entry for any input file. An instance file imports no other format's reader."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from fairsuite.formats.graphs.detection import detect
from fairsuite.formats.graphs.raw_graph import RawGraph
from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.io.notes import Notes, counted, file_name
from fairsuite.formats.options import FORMATS, Column, Options
from fairsuite.formats.source import Source
from fairsuite.formats.stored.documents import parse_json
from fairsuite.formats.stored.instance_json import parse_document, raw_from_json
from fairsuite.model.choice import Reach
from fairsuite.model.coloring import combine
from fairsuite.model.costs import Costs
from fairsuite.model.doubts import edge_doubt, rule_doubts
from fairsuite.model.errors import InputError, brief, listing, suggests_keywords
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.model.origin import Origin
from fairsuite.model.rule_checks import check_shares, excess_of_shares
from fairsuite.model.rules import Exact, Relaxed, Rule

if TYPE_CHECKING:
    from fairsuite.formats.vertices.vertex_data import VertexData


@suggests_keywords
def read_instance(
    path: PathLike,
    problem: str | None = None,
    rule: Rule | None = None,
    *,
    colors: Any = None,
    color_by: Column | Sequence[Column] | None = None,
    id_column: Column | None = None,
    join_by_row: bool = False,
    missing_color: str | None = None,
    intersect: bool = False,
    bins: Mapping[Any, Sequence[Any] | str] | None = None,
    cost_by: Column | None = None,
    costs: Any = None,
    decimal: str | None = None,
    required: Iterable[Any] | None = None,
    forbidden: Iterable[Any] | None = None,
    choose: int | None = None,
    reach: Reach | None = None,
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
    on_note: Callable[[str], None] | None = None,
) -> Instance:
    """Read an instance file or a graph file; "-" is standard input. Vertex names are always text.

    Each keyword is the command's option of that name, and docs/formats.md describes them all. `colors` is a
    file, a frame, a series, a mapping or a function of the name, and `costs` one of the last three. `problem`
    and `rule` replace those of an instance file; for a graph file they default to "vc" and no constraint.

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
    return instance.replace(origin=instance.origin._replace(notes=tuple(notes.record)))


def _read(path: PathLike, problem: str | None, rule: Rule | None, options: Options, notes: Notes) -> Instance:
    if path == "-" and isinstance(options.colors, str) and options.colors == "-":
        raise InputError("only one of INPUT and --colors can be standard input")
    data = None
    if options.chooses_groups() or options.has_costs():
        from fairsuite.formats.vertices.vertex_data import VertexData

        data = VertexData(options, notes)
    with notes.about(path):
        raw, format = _parse(path, options, data, notes)
    if data is not None:
        data.gather(raw, path)
    everyone, attributes = raw.names, raw.attributes
    keep = raw.drop_isolated(loops_count=not options.drop_loops) if options.drop_isolated else None
    if data is not None:
        data.interpret(raw, keep)
    required, forbidden = _pins(raw, everyone, options, notes)
    origin = (Origin() if data is None else data.origin)._replace(
        graph_file=file_name(path),
        graph_format=FORMATS[format],
        edge_columns=raw.edge_columns,
        dropped_isolated=len(everyone) - len(raw.names),
    )
    with notes.about(path):
        graph = Graph.build(raw.names, raw.tails, raw.heads, _colors(raw, options, notes), raw.sets)
        if format != "instance":
            _tell_size(raw, graph, format, attributes, notes)
        if keep is not None:
            notes.tell(f"dropped {counted(origin.dropped_isolated, 'isolated vertex')}")
        instance = Instance(
            replace(graph, loops=()) if options.drop_loops else graph,
            *_task(raw, problem, rule, notes),
            costs=None if raw.costs is None else Costs.of(raw.costs, raw.names),
            required=required,
            forbidden=forbidden,
            origin=origin,
            choice=raw.choice,
        )
        _account_for_edges(raw, graph, instance, notes)
    if options.choose is not None:
        instance = instance.choosing(options.choose, options.reach)
    elif options.reach is not None:
        if instance.choice is None:
            raise InputError("--reach needs --choose")
        instance = instance.choosing(instance.choice.size, options.reach)
    if rule is not None:
        check_shares(rule, graph)
    elif excess := excess_of_shares(instance.rule, graph):
        notes.guess(excess)
    # A stored budget may well name a color that its graph has lost, as a kernel's does.
    if rule is not None or not isinstance(instance.rule, Exact | Relaxed):
        for doubt in rule_doubts(instance.rule, graph):
            notes.guess(doubt)
    return instance


def _parse(path: PathLike, options: Options, data: "VertexData | None", notes: Notes) -> tuple[RawGraph, str]:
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


def _colors(raw: RawGraph, options: Options, notes: Notes) -> Sequence[Collection[str]] | None:
    if raw.colors is None:
        options.refuse("needs --colors or --color-by", "missing_color")
    if raw.colors is None or all(raw.colors):
        return raw.colors
    column = list(map(tuple, raw.colors))
    notes.tell(f"{counted(column.count(()), 'vertex')} with no color put in the missing color")
    return combine(raw.names, {"": column}, options.missing_color, "--missing-color NAME")


def _pins(raw: RawGraph, everyone: list[str], options: Options, notes: Notes) -> tuple[list[int], list[int]]:
    """Those given are added to an instance file's own."""
    required, forbidden = list(raw.required), list(raw.forbidden)
    for names, given in ((required, options.required), (forbidden, options.forbidden)):
        if given is not None:
            from fairsuite.formats.vertices.pin_lists import pinned_names

            names += pinned_names(given, set(everyone), options.encoding, notes)
    if not (required or forbidden):
        return [], []
    from fairsuite.model.pins import find_pins

    index = {name: v for v, name in enumerate(raw.names)}
    pins = find_pins(index, required, forbidden, set(everyone).difference(index))
    if len(required) + len(forbidden) > len(raw.required) + len(raw.forbidden):
        notes.tell(
            f"{counted(len(set(required)), 'vertex')} required and {len(set(forbidden)):,} forbidden in all"
        )
    return pins


def _tell_size(raw: RawGraph, graph: Graph, format: str, attributes: Mapping[str, Any], notes: Notes) -> None:
    groups = "no groups" if raw.colors is None else counted(len(graph.colors), "group")
    offered = [key for key in attributes if key not in ("id", "label")]
    if offered and raw.colors is None:
        groups += f" (--color-by can take {listing(offered, 10)})"
    notes.tell(
        f"read as {FORMATS[format]}: {counted(graph.n, 'vertex')}, {counted(graph.m, 'edge')}, {groups}"
    )
    for key in offered if raw.costs is None else ():
        if key.lower() in ("weight", "cost") and len(set(map(str, attributes[key].values()))) > 1:
            notes.guess(
                f"each vertex counts as 1, though they have a {key}; --cost-by {brief(key)} minimizes it"
            )


def _account_for_edges(raw: RawGraph, graph: Graph, instance: Instance, notes: Notes) -> None:
    """In an instance file, loops and repeats are meant. In other files they are often accidents."""
    is_instance_file = raw.rule is not None
    repeats = len(raw.tails) - graph.m - len(graph.loops)
    doubt = None if is_instance_file else edge_doubt(instance.problem, raw.directed, repeats)
    if repeats and (raw.directed or not doubt):
        notes.tell(f"merged {counted(repeats, 'repeated or reversed edge')}")
    if doubt:
        notes.guess(doubt)
    if graph.loops and not instance.graph.loops:
        notes.tell(f"dropped {counted(len(graph.loops), 'self-loop')}")
    elif graph.loops and instance.problem.loop_forces:
        (notes.tell if is_instance_file else notes.guess)(
            f"self-loops force {counted(len(graph.loops), 'vertex')} into every solution "
            f"({listing([graph.names[v] for v in graph.loops], 3)}); --drop-loops drops them"
        )


def _task(raw: RawGraph, problem: str | None, rule: Rule | None, notes: Notes) -> tuple[str, Rule | None]:
    """The problem and the rule: those given, or else the file's, or else the defaults."""
    if problem is None and raw.rule is None:
        reason = "since --problem was not given" if raw.problem is None else "as the file's header says"
        notes.tell(f"the problem is {raw.problem or 'vc'}, {reason}")
    if raw.problem is not None and problem not in (None, raw.problem):
        notes.tell(f"the problem {problem} replaces the file's {raw.problem}")
    if raw.rule is not None and rule not in (None, raw.rule):
        notes.tell(f"the given rule replaces the file's {raw.rule.kind} rule")
    return (raw.problem or "vc") if problem is None else problem, raw.rule if rule is None else rule
