"""From the objects in which callers hold a graph to its vertices and edges, with no library imported."""

from collections.abc import Collection, Hashable, Iterable, Mapping, Sequence, Set
from itertools import chain
from numbers import Number, Real
from typing import Any, NamedTuple

from fairsuite.model.errors import InputError, brief, listing, warn
from fairsuite.model.frames import as_list, frame_columns, frame_index, is_frame, is_missing
from fairsuite.model.headers import end_candidates, is_weight_header, named_ends

Pair = tuple[Hashable, Hashable]


class Network(NamedTuple):
    """`vertices` maps each vertex to its attributes. `ordered` says that the source lists the vertices."""

    vertices: dict[Hashable, Mapping[str, Any]]
    pairs: Sequence[Pair]
    directed: bool = False
    ordered: bool = True


def is_graph_object(source: Any) -> bool:
    return not is_frame(source) and (_is_igraph(source) or _is_networkx(source))


def as_network(source: Any, edge_columns: Sequence[Hashable] | None = None) -> Network:
    if edge_columns is not None and not is_frame(source):
        raise InputError("edge_columns is for a data frame")
    network = _convert(source, edge_columns)
    check_names(network.vertices, "an edge's end or a vertex")
    return network


def check_names(names: Collection[Hashable], what: str) -> None:
    if not {*map(type, names)} <= {str, int, tuple}:
        for name in filter(is_missing, names):
            raise InputError(f"{what} is the missing value {brief(name)}; drop such rows, as with dropna()")


def _convert(source: Any, edge_columns: Sequence[Hashable] | None) -> Network:
    if is_frame(source):
        return _from_columns(frame_columns(source), frame_index(source), edge_columns)
    if _is_igraph(source):
        return _from_igraph(source)
    if _is_networkx(source):
        _mention_zeros(weight for _, _, weight in source.edges(data="weight"))
        return Network(dict(source.nodes(data=True)), list(source.edges()), source.is_directed())
    if hasattr(source, "tocoo"):
        return _from_sparse(source)
    if isinstance(source, Mapping) and not isinstance(source, Set):  # networkx's view of the edges is both
        return _from_mapping(source)
    if isinstance(source, str | bytes) or hasattr(source, "__fspath__"):
        raise InputError(f"expected edges, not {brief(source)}; fairsuite.read_instance reads a file")
    if not isinstance(source, Iterable):
        raise InputError(f"each edge must be a pair of hashable names, but {brief(source)} holds none")
    shape: Any = getattr(source, "shape", ())
    if len(shape) == 2 and shape[1] != 2:
        raise InputError(
            f"an array of edges must have two columns, not {shape[1]}; "
            "give an adjacency matrix as scipy.sparse.coo_array(matrix)"
        )
    if shape == (2, 2) and {*chain.from_iterable(as_list(source))} <= {0, 1}:
        warn("read the 2 by 2 array as two edges; give an adjacency matrix as scipy.sparse.coo_array(matrix)")
    return _from_pairs(as_list(source))


def _is_networkx(source: Any) -> bool:
    return hasattr(source, "nodes") and hasattr(source, "edges") and hasattr(source, "is_directed")


def _is_igraph(source: Any) -> bool:
    return hasattr(source, "get_edgelist") and hasattr(source, "vs")


def _from_pairs(edges: list[Any]) -> Network:
    kinds = set(map(type, edges))
    for edge in () if kinds <= {tuple, list} else edges:
        if isinstance(edge, Mapping | bytes):
            raise InputError(
                f"each edge must be a pair of hashable names, not {brief(edge)}; put records in a data frame"
            )
    try:
        pairs = [(u, v) for u, v in edges]
        vertices: dict[Hashable, Mapping[str, Any]] = {name: {} for name in chain.from_iterable(pairs)}
    except (TypeError, ValueError) as error:
        raise InputError(f"each edge must be a pair of hashable names: {error}") from None
    if any(issubclass(kind, str) for kind in kinds):
        text = next(edge for edge in edges if isinstance(edge, str))
        warn(f"read the text {brief(text)} as an edge between its two characters; give each edge as a pair")
    elif pairs and {*map(type, pairs[0])} == {str} and _is_header(pairs):
        warn(f"read {brief(pairs[0])} as an edge, though it looks like a header")
    return Network(vertices, pairs, ordered=False)


def _is_header(pairs: Sequence[Any]) -> bool:
    return set(pairs[0]).isdisjoint(chain.from_iterable(pairs[1:])) and named_ends(pairs[0]) is not None


def _from_columns(
    columns: dict[Hashable, list[Any]], index: list[Any] | None, wanted: Sequence[Hashable] | None
) -> Network:
    names = list(columns)
    if wanted is None and index is not None and _is_square(columns, index):
        arcs = [(u, v) for v, cells in columns.items() for u, cell in zip(index, cells, strict=True) if cell]
        return _from_arcs(index, arcs)
    if wanted is None:
        found = end_candidates([*map(str, names)]) or ([(0, 1)] if len(names) == 2 else [])
        if len(found) != 1 or is_weight_header(str(names[found[0][1]])):
            raise InputError(
                f"name the two columns of ends with edge_columns; the frame has {listing(names)}"
            )
        wanted = [names[c] for c in found[0]]
    if isinstance(wanted, str) or len(set(wanted)) != 2 or not all(name in columns for name in wanted):
        raise InputError(f"edge_columns must be two of {listing(names)}, not {brief(wanted)}")
    for name in names:
        if name not in wanted and is_weight_header(str(name)):
            _mention_zeros(columns[name])
    network = _from_pairs(list(zip(*map(columns.__getitem__, wanted), strict=True)))
    texts = {name for name in network.vertices if isinstance(name, str)}
    for name in network.vertices if texts else ():
        if not isinstance(name, str) and str(name) in texts:
            raise InputError(f"the frame has both {brief(name)} and {brief(str(name))}; give them one type")
    return network


def _is_square(columns: dict[Hashable, list[Any]], index: list[Any]) -> bool:
    """Whether a frame is an adjacency matrix. Two rows and columns, numbered by default, are two edges."""
    if len(index) != len(columns) or index == [0, 1] or set(index) != set(columns):
        return False
    return all(isinstance(cell, Number) and not is_missing(cell) for c in columns.values() for cell in c)


def _from_igraph(graph: Any) -> Network:
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    vertices = {name: vertex.attributes() for name, vertex in zip(names, graph.vs, strict=True)}
    if len(vertices) < len(names):
        raise InputError("two vertices of the igraph graph have the same name")
    if "weight" in graph.es.attributes():
        _mention_zeros(graph.es["weight"])
    return Network(vertices, [(names[u], names[v]) for u, v in graph.get_edgelist()], graph.is_directed())


def _from_sparse(matrix: Any) -> Network:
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
    return _from_arcs(range(matrix.shape[0]), list(arcs))


def _from_mapping(mapping: Mapping[Any, Any]) -> Network:
    """Each vertex's neighbors; or else columns by their headers, or edges with their data."""
    listed = [isinstance(near, Collection) and not isinstance(near, str | bytes) for near in mapping.values()]
    if mapping and all(type(key) is tuple and len(key) == 2 for key in mapping):
        inner = [near for near, is_list in zip(mapping.values(), listed, strict=True) if is_list]
        if all(isinstance(data, Mapping) and all(isinstance(key, str) for key in data) for data in inner):
            return _from_pairs(list(mapping))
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
            return _from_columns(lists, None, None)
        if len(lists) in (2, 3) and all(isinstance(key, str) and not key.isdigit() for key in lists):
            warn(f"read {listing(lists)} as vertices with their neighbors; put columns in a data frame")
    for near in neighbors:
        if type(near) is tuple and near and near not in lists and near[0] in lists:
            raise InputError(f"the neighbor {brief(near)} looks like a vertex and a weight; give it alone")
    texts = {key for key in lists if isinstance(key, str) and key not in neighbors}
    for near in neighbors - lists.keys() if texts else ():
        if str(near) in texts:
            raise InputError(f"the key {brief(str(near))} is the neighbor {brief(near)}; give them one type")
    _mention_zeros(w for near in mapping.values() if isinstance(near, Mapping) for w in near.values())
    return _from_arcs(lists, [(u, v) for u, near in lists.items() for v in near])


def _from_arcs(names: Iterable[Hashable], arcs: list[Pair]) -> Network:
    """For sources that may hold an edge at both its ends. Only a mix of one and both shows directions."""
    vertices: dict[Hashable, Mapping[str, Any]] = {name: {} for name in chain(names, *arcs)}
    once: dict[Pair, bool] = {}
    for u, v in arcs:
        if u != v and (v, u) in once:
            once[v, u] = False
        else:
            once.setdefault((u, v), True)
    return Network(vertices, list(once), len({alone for (u, v), alone in once.items() if u != v}) > 1)


def _mention_zeros(weights: Iterable[Any]) -> None:
    if zeros := sum(isinstance(weight, Real) and float(weight) == 0 for weight in weights):
        warn(f"kept {zeros:,} edge{'s' * (zeros > 1)} of weight 0; if 0 means no edge, remove them first")
