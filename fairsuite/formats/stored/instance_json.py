"""The instance file, `fairsuite-instance/1`."""

import json
from collections.abc import Collection, Hashable, Iterable, Sequence
from itertools import chain
from typing import Any

from fairsuite.formats.graphs.positions import look_up
from fairsuite.formats.graphs.raw_graph import RawGraph, most_common
from fairsuite.formats.io.atomic import PathLike, write_text
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.stored.documents import check_format
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.graph import ONLY_COLOR, Graph
from fairsuite.model.instance import Instance
from fairsuite.model.rules import Bounds, Exact, Proportional, Relaxed, Rule

_RULES: dict[str, Any] = {rule.kind: rule for rule in (Exact, Relaxed, Bounds, Proportional)}


def write_instance(instance: Instance, path: PathLike) -> None:
    """Write an instance file, with the vertex names as text."""
    with collector_paused():
        write_text(path, json.dumps(instance_to_json(instance)) + "\n")


def instance_from_json(document: Any) -> Instance:
    raw, problem, rule = parts_from_json(document)
    return Instance(Graph.build(raw.names, raw.tails, raw.heads, raw.colors), problem, rule)


def parts_from_json(document: Any) -> tuple[RawGraph, str, Rule]:
    """The graph, the problem and the rule, not yet checked against each other."""
    check_format(document, "fairsuite-instance", 1)
    _check_keys(document, "the instance", ("format", "problem", "vertices", "edges"), ("fairness",))
    if document["problem"] not in ("vc", "fvs"):
        raise InputError(f"the problem must be 'vc' or 'fvs', not {brief(document['problem'])}")
    names, colors = _vertices(document["vertices"])
    ends = _ends(document["edges"], names)
    rule = Bounds() if document.get("fairness") is None else _rule(document["fairness"])
    return RawGraph(names, ends[::2], ends[1::2], colors=colors), document["problem"], rule


def _check_keys(
    fields: dict[str, Any], what: str, needed: Collection[str], optional: Collection[str]
) -> None:
    known = [*needed, *optional]
    if unknown := [key for key in fields if key not in known]:
        raise InputError(f"{what} has the unknown key {listing(unknown, 5)}; its keys are {listing(known)}")
    if missing := [key for key in needed if key not in fields]:
        raise InputError(f"{what} lacks the key {listing(missing)}")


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
    if not isinstance(edges, list):
        raise InputError(f'"edges" must be a list of pairs of names, not {brief(edges)}')
    if {*map(type, edges)} <= {list, tuple} and {*map(len, edges)} <= {2}:
        try:
            return look_up(list(chain.from_iterable(edges)), names)
        except (KeyError, TypeError):
            pass
    # The slow way finds the culprit, and takes a whole number for the name that it spells.
    index, ends = {name: v for v, name in enumerate(names)}, []
    for number, edge in enumerate(edges, 1):
        if type(edge) not in (list, tuple) or len(edge) != 2 or not {*map(type, edge)} <= {str, int}:
            raise InputError(f"edge {number} must be a pair of vertex names, not {brief(edge)}")
        for name in map(str, edge):
            if name not in index:
                raise InputError(f"edge {number}, {brief(edge)}, names the unknown vertex {brief(name)}")
            ends.append(index[name])
    return ends


def _rule(fairness: Any) -> Rule:
    kind = fairness.get("kind") if isinstance(fairness, dict) else None
    if not isinstance(kind, str) or kind not in _RULES:
        raise InputError(
            f'"fairness" must be an object whose "kind" is one of {listing(_RULES)}, '
            f"not {brief(fairness if kind is None else kind)}"
        )
    keys = _RULES[kind].__match_args__
    needed = ["kind", *(key for key in keys if key == "budget")]
    _check_keys(fairness, f"the {kind} rule", needed, [key for key in keys if key != "budget"])
    rule: Rule = _RULES[kind](**{key: fairness[key] for key in keys if key in fairness})
    return rule


def instance_to_json(instance: Instance) -> dict[str, Any]:
    graph = instance.graph
    names = names_as_text(graph.names)
    return {
        "format": "fairsuite-instance/1",
        "problem": str(instance.problem),
        "vertices": {name: list(graph.color_names(v)) for v, name in enumerate(names)},
        "edges": [[names[u], names[v]] for u, v in (*graph.edges(), *((v, v) for v in graph.loops))],
        "fairness": rule_to_json(instance.rule),
    }


def rule_to_json(rule: Rule) -> dict[str, Any]:
    fields = {key: value for key, value in vars(rule).items() if key == "budget" or value not in (None, {})}
    if isinstance(rule, Relaxed | Proportional):
        fields |= {"alpha": str(rule.alpha), "beta": "inf" if rule.beta is None else str(rule.beta)}
    return {"kind": rule.kind, **fields}


def names_as_text(names: Iterable[Hashable]) -> list[str]:
    """Vertex names as files hold them."""
    texts = [str(name) for name in names]
    if len(set(texts)) < len(texts):
        raise InputError("two vertices have the same name as text, such as 1 and '1'; rename one")
    return texts
