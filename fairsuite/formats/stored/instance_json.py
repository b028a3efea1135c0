"""The instance file, `fairsuite-instance/1`, and versions 2 and 3 for what the earlier ones cannot say."""

import json
import os
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.io.positions import look_up
from fairsuite.formats.io.scanning import json_pairs
from fairsuite.formats.stored.documents import (
    check_format,
    check_json_suffix,
    check_keys,
    cost_from_json,
    cost_to_json,
    parse_json,
)
from fairsuite.formats.stored.rule_json import rule_from_json, rule_to_json, rule_version
from fairsuite.model.assembly.raw_graph import RawGraph, most_common
from fairsuite.model.choice import Choice
from fairsuite.model.costs import Costs
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.graph import ONLY_COLOR, Graph
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem
from fairsuite.model.rules import Bounds
from fairsuite.model.sets import Sets

_FIRST_VERSION = {Problem.VC: 1, Problem.FVS: 1, Problem.OCT: 2, Problem.DS: 2, Problem.HS: 3}


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file, with the vertex names as text."""
    check_json_suffix(path)
    with collector_paused():
        write_text(path, json.dumps(instance_to_json(instance)) + "\n")


def parse_document(text: str) -> Any:
    """As `parse_json`, but an instance's edges may come as the bytes of their ends, which is far quicker."""
    data = text.encode(errors="surrogatepass")
    key = data.find(b'"edges":')
    start = data.find(b"[", key, key + 20)
    if key > 0 and start > 0 and not data[key + 8 : start].strip() and (scanned := json_pairs(data, start)):
        # What the list is replaced by shows whether it was the document's own, and not one further in.
        mark = os.urandom(8).hex()
        with suppress(InputError):
            document = parse_json(
                (data[:start] + f'"{mark}"'.encode() + data[scanned[1] :]).decode(errors="surrogatepass")
            )
            if isinstance(document, dict) and document.get("edges") == mark and "format" in document:
                return document | {"edges": scanned[0]}
    return parse_json(text)


def instance_from_json(document: Any) -> Instance:
    raw = raw_from_json(document)
    graph = Graph.build(raw.names, raw.tails, raw.heads, raw.colors, raw.sets)
    return Instance(
        graph,
        str(raw.problem),
        raw.rule,
        costs=None if raw.costs is None else Costs.of(raw.costs, raw.names),
        required=[graph.index[name] for name in raw.required],
        forbidden=[graph.index[name] for name in raw.forbidden],
        choice=raw.choice,
    )


def raw_from_json(document: Any) -> RawGraph:
    """The parts, not yet checked against each other. A file that calls itself version 1 may use more."""
    check_format(document, "fairsuite-instance", 3)
    if (problem := document.get("problem", Problem.VC)) not in tuple(Problem):
        raise InputError(f"the problem must be one of {listing([*map(str, Problem)])}, not {brief(problem)}")
    links = "sets" if problem == Problem.HS else "edges"
    optional = "fairness", "costs", "required", "forbidden", "choose"
    check_keys(document, "the instance", ("format", "problem", "vertices", links), optional)
    names, colors = _vertices(document["vertices"])
    ends = _ends(document.get("edges", []), names)
    raw = RawGraph(names, ends[::2], ends[1::2])
    raw.problem = document["problem"]
    raw.colors = colors
    raw.sets = _sets(document["sets"], names) if links == "sets" else None
    raw.rule = Bounds() if document.get("fairness") is None else rule_from_json(document["fairness"])
    raw.choice = None if document.get("choose") is None else _choice(document["choose"])
    raw.costs = None if document.get("costs") is None else _costs(document["costs"], names)
    raw.required, raw.forbidden = (_pins(document, key, names) for key in ("required", "forbidden"))
    return raw


def _costs(costs: Any, names: list[str]) -> list[Any]:
    if not isinstance(costs, dict):
        raise InputError(f'"costs" must map each name to a number, not be {brief(costs)}')
    if unknown := costs.keys() - names:
        raise InputError(f'"costs" names the unknown vertex {brief(min(unknown))}')
    return list(map(cost_from_json, map(costs.get, names)))


def _pins(document: dict[str, Any], key: str, names: list[str]) -> list[str]:
    if (pins := document.get(key)) is None:
        return []
    if not isinstance(pins, list) or not {*map(type, pins)} <= {str, int}:
        raise InputError(f'"{key}" must be a list of vertex names, not {brief(pins)}')
    if unknown := set(map(str, pins)).difference(names):
        raise InputError(f'"{key}" names the unknown vertex {brief(min(unknown))}')
    return list(map(str, pins))


def _choice(fields: Any) -> Choice:
    if not isinstance(fields, dict):
        raise InputError(f'"choose" must be an object such as {{"size": 20}}, not {brief(fields)}')
    check_keys(fields, '"choose"', ["size"], ["reach"])
    return Choice.of(fields["size"], cost_from_json(fields.get("reach")))


def _sets(sets: Any, names: list[str]) -> Sets:
    if isinstance(sets, list):
        sets = {str(number): members for number, members in enumerate(sets)}
    if not isinstance(sets, dict):
        raise InputError(f'"sets" must map each name to a list of vertices, not be {brief(sets)}')
    index = {name: v for v, name in enumerate(names)}

    def numbered(name: str, members: Any) -> list[int]:
        if isinstance(members, list):
            with suppress(KeyError, TypeError):
                return list(map(index.__getitem__, members))
        # The slow way finds the culprit, and takes a whole number for the name that it spells.
        if not isinstance(members, list) or not {*map(type, members)} <= {str, int}:
            raise InputError(f"the set {brief(name)} must be a list of vertex names, not {brief(members)}")
        if unknown := [member for member in map(str, members) if member not in index]:
            raise InputError(f"the set {brief(name)} names the unknown vertex {brief(unknown[0])}")
        return [index[str(member)] for member in members]

    return Sets.build(sets, map(numbered, sets, sets.values()))


def _vertices(vertices: Any) -> tuple[list[str], list[Any]]:
    if isinstance(vertices, list) and {*map(type, vertices)} <= {str, int}:
        names = list(map(str, vertices))
        if len(set(names)) < len(names):
            raise InputError(f'"vertices" lists {brief(most_common(names))} twice')
        return names, [(ONLY_COLOR,)] * len(names)
    if not isinstance(vertices, dict):
        raise InputError(f'"vertices" must map each name to a list of colors, not be {brief(vertices)}')
    colors = list(vertices.values())
    plain = {*map(type, colors)} <= {list} and {*map(type, chain.from_iterable(colors))} <= {str}
    if not (plain and all(chain.from_iterable(colors))):
        colors = [_colors(name, value) for name, value in vertices.items()]
    return list(vertices), colors


def _colors(name: str, value: Any) -> list[str]:
    colors = value if isinstance(value, list) else [] if value is None else [value]
    if not {*map(type, colors)} <= {str, int} or "" in colors:
        raise InputError(f"the colors of vertex {brief(name)} must be a list of names, not {brief(value)}")
    return list(map(str, colors))


def _ends(edges: Any, names: list[str]) -> Sequence[int]:
    if isinstance(edges, bytes):
        with suppress(KeyError):
            return look_up(edges, names)
        texts = edges.decode(errors="surrogatepass").split("\0")
        edges = list(map(list, zip(texts[::2], texts[1::2], strict=False)))
    if not isinstance(edges, list):
        raise InputError(f'"edges" must be a list of pairs of names, not {brief(edges)}')
    if {*map(type, edges)} <= {list, tuple} and {*map(len, edges)} <= {2}:
        try:
            return look_up(list(chain.from_iterable(edges)), names)
        except (KeyError, TypeError):
            pass
    # The slow way finds the culprit, and takes a whole number for the name that it spells.
    index = {name: v for v, name in enumerate(names)}
    ends = []
    for number, edge in enumerate(edges, 1):
        if type(edge) not in (list, tuple) or len(edge) != 2 or not {*map(type, edge)} <= {str, int}:
            raise InputError(f"edge {number} must be a pair of vertex names, not {brief(edge)}")
        for name in map(str, edge):
            if name not in index:
                raise InputError(f"edge {number}, {brief(edge)}, names the unknown vertex {brief(name)}")
            ends.append(index[name])
    return ends


def instance_to_json(instance: Instance) -> dict[str, Any]:
    graph = instance.graph
    names = names_as_text(graph.names)
    new: dict[str, Any] = {}
    if (costs := instance.costs) is not None:
        spelled = {weight: cost_to_json(costs.amount(weight)) for weight in set(costs.weights)}
        new["costs"] = dict(zip(names, map(spelled.__getitem__, costs.weights), strict=True))
    for key, pins in (("required", instance.required), ("forbidden", instance.forbidden)):
        if pins:
            new[key] = [names[v] for v in pins]
    if (choice := instance.choice) is not None:
        new["choose"] = {"size": choice.size} | ({} if choice.reach is None else {"reach": str(choice.reach)})
    return {
        "format": f"fairsuite-instance/{instance_version(instance)}",
        "problem": str(instance.problem),
        "vertices": {name: list(graph.color_names(v)) for v, name in enumerate(names)},
        **_links(graph, names),
        "fairness": rule_to_json(instance.rule),
        **new,
    }


def _links(graph: Graph, names: list[str]) -> dict[str, Any]:
    if graph.sets is None:
        return {"edges": [[names[u], names[v]] for u, v in (*graph.edges(), *((v, v) for v in graph.loops))]}
    sets = zip(names_as_text(graph.sets.names, "sets"), graph.sets, strict=True)
    return {"sets": {name: [names[v] for v in members] for name, members in sets}}


def instance_version(instance: Instance) -> int:
    """The least version that can hold the instance."""
    return max(
        _FIRST_VERSION[instance.problem],
        rule_version(instance.rule),
        2 if instance.costs is not None or instance.has_pins else 1,
        1 if instance.choice is None else 3,
    )


def names_as_text(names: Iterable[Hashable], what: str = "vertices") -> list[str]:
    """Names as files hold them."""
    texts = [str(name) for name in names]
    if len(set(texts)) < len(texts):
        raise InputError(f"two {what} have the same name as text, such as 1 and '1'; rename one")
    return texts
