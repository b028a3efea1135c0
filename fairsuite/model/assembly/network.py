"""From the objects in which callers hold a graph or sets to a raw graph, with no library imported."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set, Sized
from itertools import chain, count, islice
from numbers import Number, Real
from typing import Any

from fairsuite.model.assembly.headers import end_candidates, is_weight_header, named_ends
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import MAX_MEMBERS, MAX_SETS, RawGraph, check_set_sizes
from fairsuite.model.assembly.unlikely import doubt_ends, doubt_further_ends, doubt_zeros
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.frames import (
    as_list,
    check_names,
    frame_columns,
    frame_index,
    is_frame,
    is_missing,
    is_series,
)
from fairsuite.model.selection import selected
from fairsuite.model.sets import Sets

Pair = tuple[Hashable, Hashable]


def is_graph_object(source: Any) -> bool:
    return not is_frame(source) and (_is_igraph(source) or _is_networkx(source))


def raw_graph_of(source: Any, edge_columns: Sequence[Hashable] | None, notes: Notes) -> RawGraph:
    if edge_columns is not None and not is_frame(source):
        raise InputError("edge_columns is for a data frame")
    graph = _convert(source, edge_columns, notes)
    check_names(graph.names, "an edge's end or a vertex")
    return graph


def _convert(source: Any, edge_columns: Sequence[Hashable] | None, notes: Notes) -> RawGraph:
    if is_frame(source):
        return _from_columns(frame_columns(source), frame_index(source), edge_columns, notes)
    if _is_igraph(source):
        return _from_igraph(source)
    if _is_networkx(source):
        edges = list(iter(source.edges(data=True)))
        records = [edge[2] for edge in edges]
        graph = _numbered(source.nodes, [edge[:2] for edge in edges], [own.get("weight") for own in records])
        graph.add_edge_attributes(enumerate(records), set().union(*records) - {"weight"})
        return _described(graph, [data for _, data in source.nodes(data=True)], source.is_directed())
    if hasattr(source, "tocoo"):
        return _from_sparse(source)
    if isinstance(source, Mapping) and not isinstance(source, Set):  # networkx's view of the edges is both
        return _from_mapping(source, notes)
    if isinstance(source, str | bytes) or hasattr(source, "__fspath__"):
        raise InputError(f"expected edges, not {brief(source)}; fairsuite.read_instance reads a file")
    if not isinstance(source, Iterable):
        raise InputError(f"each edge must be a pair of hashable names, but {brief(source)} holds none")
    shape: Any = getattr(source, "shape", ())
    as_sparse = "give an adjacency matrix as scipy.sparse.coo_array(matrix)"
    if len(shape) == 2 and shape[1] != 2:
        raise InputError(f"an array of edges must have two columns, not {shape[1]}; {as_sparse}")
    if shape == (2, 2) and {*chain.from_iterable(as_list(source))} <= {0, 1}:
        notes.guess(f"read the 2 by 2 array as two edges; {as_sparse}")
    return _from_pairs(as_list(source), (), notes)


def _is_networkx(source: Any) -> bool:
    return hasattr(source, "nodes") and hasattr(source, "edges") and hasattr(source, "is_directed")


def _is_igraph(source: Any) -> bool:
    return hasattr(source, "get_edgelist") and hasattr(source, "vs")


def _numbered(listed: Iterable[Hashable], pairs: Iterable[Pair], weights: Sequence[Any]) -> RawGraph:
    """The vertices are the listed ones, and then the further ends in order of appearance."""
    numbers = count()
    index: dict[Hashable, int] = defaultdict(numbers.__next__, zip(listed, numbers, strict=False))
    ends = list(map(index.__getitem__, chain.from_iterable(pairs)))
    graph = RawGraph(list(index), ends[::2], ends[1::2])
    if any(weight is not None for weight in weights):
        graph.weights = ["" if is_missing(weight) else weight for weight in weights]
    return graph


def _described(graph: RawGraph, attributes: Iterable[Mapping[Any, Any]], directed: bool) -> RawGraph:
    graph.add_attributes(attributes)
    graph.directed = directed
    graph.has_undirected_edges = not directed
    return graph


def _from_arcs(listed: Iterable[Hashable], arcs: Iterable[Pair], weights: Sequence[Any]) -> RawGraph:
    """For sources that may hold an edge at both its ends."""
    graph = _numbered(listed, arcs, weights)
    graph.mirrors_edges = True
    return graph


def _from_pairs(edges: list[Any], weights: Sequence[Any], notes: Notes) -> RawGraph:
    kinds = set(map(type, edges))
    for edge in () if kinds <= {tuple, list} else edges:
        if isinstance(edge, Mapping | bytes):
            raise InputError(
                f"each edge must be a pair of hashable names, not {brief(edge)}; put records in a data frame"
            )
    try:
        pairs = [(u, v) for u, v in edges]
        graph = _numbered((), pairs, weights)
    except (TypeError, ValueError) as error:
        raise InputError(f"each edge must be a pair of hashable names: {error}") from None
    if any(issubclass(kind, str) for kind in kinds):
        text = brief(next(edge for edge in edges if isinstance(edge, str)))
        notes.guess(f"read the text {text} as an edge between its two characters; give each edge as a pair")
    elif pairs and {*map(type, pairs[0])} == {str} and _is_header(pairs):
        notes.guess(f"read {brief(pairs[0])} as an edge, though it looks like a header")
    graph.lists_vertices = False
    return graph


def _is_header(pairs: Sequence[Any]) -> bool:
    return named_ends(pairs[0]) is not None and set(pairs[0]).isdisjoint(chain.from_iterable(pairs[1:]))


def _from_columns(
    columns: dict[Hashable, list[Any]],
    index: list[Any] | None,
    wanted: Sequence[Hashable] | None,
    notes: Notes,
) -> RawGraph:
    names = list(columns)
    if wanted is None and index is not None and _is_square(columns, index):
        cells = {(u, v): x for v, column in columns.items() for u, x in zip(index, column, strict=True) if x}
        return _from_arcs(index, cells, list(cells.values()))
    is_inferred = wanted is None
    if wanted is None:
        found = end_candidates([*map(str, names)], [*columns.values()]) or [(0, 1)] * (len(names) == 2)
        if len(found) != 1 or is_weight_header(str(names[found[0][1]])):
            raise InputError(
                f"name the two columns of ends with edge_columns; the frame has {listing(names)}"
            )
        wanted = [names[c] for c in found[0]]
    if isinstance(wanted, str) or len(set(wanted)) != 2 or not all(name in columns for name in wanted):
        raise InputError(f"edge_columns must be two of {listing(names)}, not {brief(wanted)}")
    others = [name for name in names if name not in wanted]
    weighty = [name for name in others if is_weight_header(str(name))][:1]
    pairs = list(zip(*map(columns.__getitem__, wanted), strict=True))
    graph = _from_pairs(pairs, columns[weighty[0]] if weighty else (), notes)
    unused = {str(name): columns[name] for name in others if name not in weighty}
    notes.unused_names("column", unused)
    graph.edge_columns = tuple(map(str, wanted))
    if is_inferred:
        doubt_ends(graph, unused, "edge_columns", notes)
        doubt_zeros(graph, unused, (), "remove those rows, and else edge_columns confirms it", notes)
        doubt_further_ends(graph.names, unused, "edge_columns confirms it", notes)
    texts = {name for name in graph.names if isinstance(name, str)}
    for name in graph.names if texts else ():
        if not isinstance(name, str) and str(name) in texts:
            raise InputError(f"the frame has both {brief(name)} and {brief(str(name))}; give them one type")
    graph.is_undeclared = True
    graph.has_other_columns = len(names) > 3
    graph.is_inferred = is_inferred
    return graph


def _is_square(columns: dict[Hashable, list[Any]], index: list[Any]) -> bool:
    """Whether a frame is an adjacency matrix. Two rows and columns, numbered by default, are two edges."""
    if len(index) != len(columns) or index == [0, 1] or set(index) != set(columns):
        return False
    return all(isinstance(cell, Number) and not is_missing(cell) for c in columns.values() for cell in c)


def _from_igraph(source: Any) -> RawGraph:
    names = source.vs["name"] if "name" in source.vs.attributes() else range(source.vcount())
    if len(set(names)) < len(names):
        raise InputError("two vertices of the igraph graph have the same name")
    weights = source.es["weight"] if "weight" in source.es.attributes() else ()
    graph = _numbered(names, [(names[u], names[v]) for u, v in source.get_edgelist()], weights)
    return _described(graph, [vertex.attributes() for vertex in source.vs], source.is_directed())


def _from_sparse(matrix: Any) -> RawGraph:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"an adjacency matrix must be square, but this has the shape {matrix.shape}; for two-mode data "
            "B, give scipy.sparse.bmat([[None, B], [B.T, None]])"
        )
    entries = matrix.tocoo(copy=True)
    entries.sum_duplicates()
    if (entries.data != entries.data).any():
        raise InputError("the matrix has a missing value; make it 0 for no edge")
    stored = entries.data != 0
    arcs = zip(entries.row[stored].tolist(), entries.col[stored].tolist(), strict=True)
    return _from_arcs(range(matrix.shape[0]), arcs, as_list(entries.data[stored]))


def _from_mapping(mapping: Mapping[Any, Any], notes: Notes) -> RawGraph:
    """Each vertex's neighbors; or else columns by their headers, or edges with their data."""
    listed = [isinstance(near, Collection) and not isinstance(near, str | bytes) for near in mapping.values()]
    if mapping and all(type(key) is tuple and len(key) == 2 for key in mapping):
        inner = [near for near, is_list in zip(mapping.values(), listed, strict=True) if is_list]
        if all(isinstance(data, Mapping) and all(isinstance(key, str) for key in data) for data in inner):
            return _from_pairs(list(mapping), list(map(_weight_in, mapping.values())), notes)
    if not all(listed):
        key = list(mapping)[listed.index(False)]
        raise InputError(
            f"a mapping must give each vertex a list of neighbors, but {brief(key)} has "
            f"{brief(mapping[key])}; for one edge an item, give mapping.items()"
        )
    lists = {key: as_list(near) for key, near in mapping.items()}
    try:
        neighbors = set(chain.from_iterable(lists.values()))
    except TypeError as error:
        raise InputError(f"each neighbor must be a hashable name: {error}") from None
    if neighbors and neighbors.isdisjoint(lists) and len({*map(len, lists.values())}) == 1:
        if named_ends([*map(str, lists)]):
            return _from_columns(lists, None, None, notes)
        if len(lists) in (2, 3) and all(isinstance(key, str) and not key.isdigit() for key in lists):
            notes.guess(
                f"read {listing(lists)} as vertices with their neighbors; put columns in a data frame"
            )
    for near in neighbors:
        if type(near) is tuple and near and near not in lists and near[0] in lists:
            raise InputError(f"the neighbor {brief(near)} looks like a vertex and a weight; give it alone")
    texts = {key for key in lists if isinstance(key, str) and key not in neighbors}
    for near in neighbors - lists.keys() if texts else ():
        if str(near) in texts:
            raise InputError(f"the key {brief(str(near))} is the neighbor {brief(near)}; give them one type")
    arcs = [(u, v) for u, near in lists.items() for v in near]
    has_data = all(isinstance(near, Mapping) for near in mapping.values())
    return _from_arcs(lists, arcs, [_weight_in(mapping[u][v]) for u, v in arcs] if has_data else ())


def _weight_in(data: Any) -> Any:
    """An edge's data is its weight, or a dictionary as networkx has it."""
    weight = data.get("weight") if isinstance(data, Mapping) else data
    return weight if isinstance(weight, Real) else None


def raw_sets_of(source: Any) -> RawGraph:
    """From a mapping or a series of sets by name, or from a list of sets, which are named 0, 1 and so on."""
    if is_frame(source) or hasattr(source, "tocoo") or isinstance(source, str | bytes):
        raise InputError(
            f"expected a mapping or a list of sets, not a {type(source).__name__}; read_instance reads "
            "files, and frame.groupby(SET)[PERSON].agg(list) makes sets of a frame"
        )
    if not isinstance(source, Iterable):
        raise InputError(f"expected a mapping or a list of sets, not {brief(source)}")
    check_set_sizes(len(source) if isinstance(source, Sized) else 0, 0)
    items = source.items() if hasattr(source, "items") else enumerate(source)
    index: dict[Hashable, int] = defaultdict(count().__next__)
    sets: dict[Hashable, list[int]] = {}
    total = 0
    for name, given in islice(items, MAX_SETS + 1):
        if name in sets:
            raise InputError(f"two sets are named {brief(name)}")
        members = _members(name, given, total)
        total += len(members)
        check_set_sizes(len(sets) + 1, total)
        try:
            sets[name] = list(map(index.__getitem__, members))
        except TypeError as error:
            raise InputError(
                f"each member of the set {brief(name)} must be a hashable name: {error}"
            ) from None
        check_names(members, f"a member of the set {brief(name)}")
    if index.keys() <= {0, 1} and (longest := max(map(len, sets.values()), default=0)) > 2:
        raise InputError(
            f"a set has {counted(longest, 'item')} that are all 0 or 1, as a row of a matrix has; list the "
            "members themselves"
        )
    graph = RawGraph(list(index))
    graph.sets = Sets.build(sets, sets.values())
    graph.lists_vertices = False
    return graph


def _members(name: Hashable, given: Any, earlier: int) -> list[Any]:
    """The members of one set, in an order that is the same in every run. `earlier` counts those of others."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(f"the set {brief(name)} must be a collection of vertices, such as [{brief(given)}]")
    if not isinstance(given, Sized):
        return list(islice(given, MAX_MEMBERS - earlier + 1))
    check_set_sizes(0, earlier + len(given))
    if isinstance(given, set | frozenset):
        return sorted(given, key=lambda member: (0, member) if type(member) is int else (1, repr(member)))
    is_mask = isinstance(given, Mapping) or (is_series(given) and str(given.dtype).startswith("bool"))  # type: ignore[attr-defined]
    return selected(given, {}) if is_mask else as_list(given)
