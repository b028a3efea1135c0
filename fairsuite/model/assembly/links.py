"""Which of a source's edges count, and the sets that stand in their place for a hitting set."""

import re
from collections import Counter
from fractions import Fraction
from numbers import Number

from fairsuite.model.assembly.ids import settle_edge_ids
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import is_zero
from fairsuite.model.assembly.two_mode import sets_from_sides
from fairsuite.model.assembly.unlikely import (
    doubt_all_pairs,
    doubt_callers_names,
    doubt_empty_name,
    doubt_names,
    doubt_weights,
)
from fairsuite.model.coloring import as_text
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.numbers import exact_ratio, exact_text
from fairsuite.model.problem import Problem
from fairsuite.model.selection import mark_of
from fairsuite.model.sets import Sets


def settle_links(raw: RawGraph, problem: str, settings: Settings, notes: Notes) -> None:
    """Decide which names are one vertex, which edges count, and whether they stand for sets."""
    is_callers_edges = settings.keeps_objects and not raw.lists_vertices
    if (raw.is_undeclared or is_callers_edges) and settings.missing_values:
        _drop_missing_ends(raw, settings, notes)
    if raw.is_undeclared and settings.match_ids != "exact":
        settle_edge_ids(raw, settings, notes)
        doubt_names(raw, settings, notes)
    elif is_callers_edges and settings.match_ids != "exact":
        doubt_callers_names(raw, settings, notes)
    if settings.keeps_objects and settings.match_ids != "exact":
        doubt_empty_name(raw, settings, notes)
    if settings.min_weight is not None:
        _drop_light_edges(raw, settings, notes)
    else:
        _mention_weights(raw, settings, notes)
        doubt_all_pairs(raw, settings, notes)
    if settings.directed:
        _check_directions(raw, problem, settings)
    if problem == Problem.HS and raw.sets is None:
        sets_from_sides(raw, settings, notes)


def choose_edges(graph: RawGraph, relation: object, weight_column: object, notes: Notes) -> None:
    """Of a file with several relations or with weights of 0, all edges are kept unless an option says not."""
    relations = dict.fromkeys(graph.relations)
    if relation is not None:
        if str(relation) not in relations:
            others = f"its relations are {listing(relations)}" if relations else "it names none"
            raise InputError(f"--relation: the file has no relation {brief(relation)}; {others}")
        graph.keep_edges([own == str(relation) for own in graph.relations])
        notes.unused_names("relation", [other for other in relations if other != str(relation)])
    elif len(relations) > 1:
        notes.guess(
            f"merged the relations {listing(relations, 10)} into one graph; --relation NAME reads one"
        )
    if weight_column is not None:
        if str(weight_column).lower() not in ("weight", "value"):
            raise InputError("--weight-column takes only 'weight' where the file is no edge list")
        zeros = set(filter(is_zero, set(graph.weights)))
        keep = [weight not in zeros for weight in graph.weights]
        notes.tell(f"left out {counted(keep.count(False), 'edge')} of weight 0")
        if zeros:
            graph.keep_edges(keep)


def _mention_weights(raw: RawGraph, settings: Settings, notes: Notes) -> None:
    times = Counter(filter(_is_scalar, raw.weights) if settings.keeps_objects else raw.weights)
    if times.keys() - {"", "1", 1}:
        notes.unused(f"the edges' weights, which count only with {settings.option('min_weight')}")
    if zeros := sum(number for weight, number in times.items() if is_zero(weight)):
        remedy = (
            "remove them first"
            if settings.keeps_objects
            else "use --weight-column weight, and else --min-weight 0"
        )
        notes.guess(f"kept {counted(zeros, 'edge')} of weight 0; if 0 means no edge, {remedy}")
    doubt_weights(times, settings, notes)


def _is_scalar(weight: object) -> bool:
    return isinstance(weight, str | Number)


def _drop_missing_ends(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """A code for "nobody" is no vertex. The other end of its edges stays."""
    missing = [name for name in graph.names if as_text(name) in settings.missing_values]
    if not missing or graph.sets is not None:
        return
    edges = len(graph.tails)
    in_turn = [code for code in missing if _is_in_turn(graph, code)]
    graph.keep_vertices([v for v, name in enumerate(graph.names) if name not in missing])
    done = f"left out {counted(edges - len(graph.tails), 'edge')} to the missing {listing(missing)}"
    if in_turn and settings.match_ids != "exact":
        notes.guess(
            f"{done}, though {in_turn[0]} is numbered in turn with other vertices; if the code is for a "
            f"column only, blank it there, and else {settings.option('match_ids', 'exact')} confirms it"
        )
    else:
        notes.tell(done)


def _is_in_turn(graph: RawGraph, code: object) -> bool:
    """Whether a code, which may be meant for a column of groups or costs, looks like somebody's id.

    Beside ids from 1 on, a 0 that is never the first end does stand for "nobody".
    """
    if not re.fullmatch("[0-9]{1,9}", text := as_text(code)):
        return False
    if int(text) == 0 and graph.names.index(code) not in graph.tails:
        return False
    return not {str(int(text) - 1), str(int(text) + 1)}.isdisjoint(map(as_text, graph.names))


def _drop_light_edges(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """Keep the ties whose rows weigh at least the least weight together. A row with no weight counts as 1."""
    least = settings.min_weight
    option = settings.option("min_weight")
    if least is None or graph.sets is not None:
        raise InputError(f"{option} is for edges, but the input has sets")
    arcs = list(zip(graph.tails, graph.heads, strict=True))
    totals: Counter[tuple[int, int]] = Counter()
    if has_weights := any(weight != "" for weight in graph.weights):
        texts = list(map(str, graph.weights))
        exact = {text: _weight(text) for text in set(texts)}
        for arc, text in zip(arcs, texts, strict=True):
            totals[arc] += exact[text]  # type: ignore[assignment]
    else:
        totals.update(arcs)
    # Where each tie is given at both its ends, as in a symmetric matrix, adding the two would double it.
    is_mirrored = (has_weights or graph.mirrors_edges) and all(
        totals.get((v, u)) == total for (u, v), total in totals.items()
    )
    one_way = is_mirrored or settings.directed
    strong = {
        (u, v)
        for (u, v), total in totals.items()
        if total + (0 if one_way or u == v else totals[v, u]) >= least
    }
    graph.keep_edges([arc in strong for arc in arcs])
    weak = {arc if settings.directed else frozenset(arc) for arc in totals if arc not in strong}
    measure = "whose weights add up to less than" if has_weights else "on fewer rows than"
    ways = "" if one_way else ", both directions together"
    notes.tell(
        f"left out {counted(len(weak), 'tie')} {measure} {'-' * (least < 0)}{exact_text(abs(least))}{ways}"
    )


def _weight(text: str) -> int | Fraction:
    if (mark := mark_of(text or "1")) is not None:
        return int(mark)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"the weight {brief(text)} may have decimals or thousands; write it without a comma")
    number = exact_ratio(text.replace(",", "."), "an edge's weight")
    return number.numerator if number.denominator == 1 else number


def _check_directions(graph: RawGraph, problem: str, settings: Settings) -> None:
    option = settings.option("directed")
    if problem != Problem.DS:
        advice = "; docs/own-problems.md shows how to break the directed cycles"
        raise InputError(f"{option} is for the problem ds, not {problem}{advice * (problem == Problem.FVS)}")
    if graph.has_undirected_edges or graph.sets is not None or graph.rule is not None:
        raise InputError(
            f"{option} needs arcs, but the input says that its edges, or some, have no direction"
        )


def sets_from_arcs(graph: RawGraph, notes: Notes) -> None:
    """Domination along arcs, as a set for each vertex: itself, and those from which an arc leads to it."""
    reached_by = [[v] for v in range(len(graph.names))]
    for tail, head in zip(graph.tails, graph.heads, strict=True):
        reached_by[head].append(tail)
    graph.sets = Sets.build(graph.names, reached_by)
    graph.keep_edges(())
    notes.tell(
        "a chosen vertex reaches itself and the heads of its arcs: this is the problem hs, in which the set "
        "of each vertex has those who reach it"
    )
