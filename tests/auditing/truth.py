"""Every claim of an audit, held against the list of all solutions."""

import math
from dataclasses import replace
from fractions import Fraction

import networkx as nx

import fairsuite as fs
from fairsuite.auditing.analysis.findings import Span
from fairsuite.auditing.analysis.variants import moves_with_size, proportional_parts
from fairsuite.checking.witness import allowed_range, allowed_size
from fairsuite.model.costs import Costs
from fairsuite.model.graph import Graph
from fairsuite.model.rules import parts_of
from fairsuite.model.sets import Sets
from tests.optima.support import best_of, valid_sets, value_of


class Truth:
    """The value, the size and the counts of every solution."""

    def __init__(self, instance):
        self.instance, graph = instance, instance.graph
        self.colors, self.all = range(len(graph.colors)), valid_sets(instance.replace(rule=fs.Bounds()))
        self.solutions = {
            (value_of(instance, names), len(names), graph.counts(map(graph.index.get, names)))
            for names in self.all
        }
        self.optimum = min(self.solutions, default=[math.inf])[0]
        self.optima = [(size, counts) for value, size, counts in self.solutions if value == self.optimum]

    def smallest(self, groups=None, rule=None):
        instance = self.instance.replace(rule=rule or self.instance.rule)
        cap, groups = allowed_size(instance), self.colors if groups is None else groups
        values = [
            value
            for value, size, counts in self.solutions
            if (cap is None or size <= cap) and not any(miss(instance, c, size, counts[c]) for c in groups)
        ]
        return min(values, default=math.inf)

    def misses(self, keep):
        """By how much each solution misses each limit."""
        cap, colors = allowed_size(self.instance), self.instance.graph.colors
        for value, size, counts in self.solutions:
            if keep(value, size):
                row = {("max_size", None): 0 if cap is None else size - cap}
                for c in self.colors:
                    least, most = allowed_range(self.instance, c, size)
                    row["at_least", colors[c]] = least - counts[c]
                    row["at_most", colors[c]] = 0 if most is None else counts[c] - most
                yield {limit: by for limit, by in row.items() if by > 0}


def miss(instance, c, size, count):
    least, most = allowed_range(instance, c, size)
    return count < least or (most is not None and count > most)


def side(count, due):
    return 0 if abs(count - due) < 1 or abs(count - due) <= due / 20 else 1 if count > due else -1


SIGNS = {"over": 1, "under": -1, "even": 0, None: 0}


def holds(span, value):
    return span.low <= value <= span.high


def assert_true(report):
    """Nothing false is said; of a final audit, which has only exact spans, that is everything."""
    instance, truth = report.instance, Truth(report.instance)
    fair = truth.smallest()
    own = next(iter(proportional_parts(instance.rule)), fs.Proportional())
    for point in report.curve:
        t = point.tolerance
        assert holds(
            point.size,
            truth.smallest(
                rule=fs.Bounds()
                if t is None
                else fs.Proportional(1 - t, 1 + t, own.exempt, own.rounded, own.of)
            ),
        )
    assert holds(report.fair_value, fair)
    if not truth.all:
        assert (report.plain.status, report.final) == ("infeasible", True)
        return
    assert report.plain.solution in truth.all
    if report.rounded is not None:
        parts = [
            replace(p, rounded=True) if isinstance(p, fs.Proportional) else p for p in parts_of(instance.rule)
        ]
        assert holds(Span.of_result(report.rounded), truth.smallest(rule=fs.All(parts)))
    for c, group in enumerate(report.groups):
        assert holds(group.fewest, min(counts[c] for _, counts in truth.optima))
        assert holds(group.most, max(counts[c] for _, counts in truth.optima))
        assert_true_cause(report, group, [(size, counts[c]) for size, counts in truth.optima])
    if report.explanation is not None:
        assert fair > truth.optimum
        assert_true_explanation(report, truth)
    elif report.final:
        assert fair == truth.optimum
    assert_true_of_people(report, truth)
    assert_true_of_isolated(report)


def assert_true_cause(report, group, optima):
    share, size, sign = (
        Fraction(group.population, report.instance.graph.n),
        len(report.solution),
        SIGNS[group.bias],
    )
    assert sign == side(group.count, share * size)
    if group.cause in ("graph", "both", "choice"):
        forced = all(side(count, share * k) == sign for k, count in optima)
        as_bad = all(sign * count * size >= sign * group.count * k for k, count in optima)
        assert group.cause == ("choice" if not forced else "graph" if as_bad else "both")
    assert group.cause != "unproved" or not report.final


def assert_true_explanation(report, truth):
    why, colors, target = report.explanation, report.instance.graph.colors, report.fair_value.low
    groups = {colors.index(name) for name in why.groups}
    assert truth.smallest(groups) >= target
    if why.minimal:
        assert all(truth.smallest(groups - {c}) < target for c in groups)
    if why.size_without is not None:
        assert holds(why.size_without, truth.smallest(set(truth.colors) - groups))
    for name, size in why.rounding.items():
        assert truth.smallest([colors.index(name)]) >= size > truth.optimum
    if (nearest := why.nearest) is None:
        return
    assert fs.verify(report.instance.replace(rule=nearest.rule), nearest.solution)
    moved = {(change.limit, change.group): abs(change.new - change.old) for change in nearest.changes}
    if moves_with_size(report.instance):
        misses = list(truth.misses(lambda value, size: (value, size) == (truth.optimum, report.plain.size)))
    else:
        misses = list(truth.misses(lambda value, size: value == truth.optimum or target == math.inf))
    within = [row for row in misses if all(by <= moved.get(limit, 0) for limit, by in row.items())]
    assert within
    if nearest.proved:
        assert max(moved.values()) == min(max(row.values()) for row in misses)
        assert all(row == moved for row in within)


def assert_true_of_people(report, truth):
    instance, chosen = report.instance, set(report.fair.solution or ())
    if report.fair.solution is None:
        return
    assert fs.verify(instance, chosen)
    best = best_of(instance, [solution for solution in truth.all if fs.verify(instance, solution)])
    assert holds(report.distance, min(len(set(solution) ^ set(report.solution)) for solution in best))
    assert report.distance.high == len(chosen ^ set(report.solution)) or not report.fair.final
    bare = fs.Instance(instance.graph, instance.problem)
    for v, (name, person) in enumerate(report.people.items()):
        times = sum(name in solution for solution in best)
        status = "every" if times == len(best) else "some" if times else "none"
        assert person.status == status or (person.status == "unproved" and not report.final)
        if name not in chosen:
            assert (person.role, person.reason) == (None, ())
        elif fs.verify(bare, chosen - {name}):
            assert (person.role, person.reason) == ("required" if v in instance.required else "padding", ())
        else:
            assert person.role == "needed"
            assert_true_reason(instance, chosen, person)


def assert_true_reason(instance, chosen, person):
    graph, reason = instance.graph, person.reason
    if graph.sets is not None:
        assert set(graph.sets[graph.sets.names.index(reason[0])]) & chosen == {person.name}
        return
    network = nx.Graph([*graph.edges(), *((v, v) for v in graph.loops)])
    network.add_nodes_from(range(graph.n))
    if not instance.problem.hereditary:
        assert {*reason, *network[reason[0]]} & chosen == {person.name}
        return
    assert set(reason) & chosen == {person.name}
    assert nx.is_path(network, [*reason, reason[0]])
    # The vertices of the reason alone must be an instance that the empty set does not solve.
    ring = list(zip(reason, [*reason[1:], reason[0]], strict=True))
    assert not fs.verify(fs.Instance(fs.Instance.from_edges(ring, "vc").graph, instance.problem), [])


def assert_true_of_isolated(report):
    instance, graph, isolated = report.instance, report.instance.graph, report.isolated
    kept = sorted(
        {*graph.tails, *graph.heads, *graph.loops, *(v for members in graph.sets or () for v in members)}
    )
    assert (0 if isolated is None else isolated.count) == (graph.n - len(kept) if kept else 0)
    if isolated is None:
        return
    chosen = [v for v in kept if v in report.solution]
    for group, members, count in zip(report.groups, graph.counts(kept), graph.counts(chosen), strict=True):
        sign = side(count, Fraction(members * len(chosen), len(kept)))
        assert SIGNS[isolated.biases.get(group.name, group.bias)] == sign
    if isinstance(rule := instance.rule, fs.Proportional):
        ends = [[kept.index(v) for v in (*column, *graph.loops)] for column in (graph.tails, graph.heads)]
        sets = graph.sets and Sets.build(graph.sets.names, (map(kept.index, s) for s in graph.sets))
        rest = Graph.build(kept, *ends, map(graph.color_names, kept), sets)
        smaller = fs.Instance(
            rest,
            instance.problem,
            replace(rule, exempt=set(rule.exempt) & set(rest.colors)),
            costs=instance.costs and Costs.of([instance.costs[v] for v in kept], kept),
            required=[kept.index(v) for v in instance.required if v in kept],
            forbidden=[kept.index(v) for v in instance.forbidden if v in kept],
        )
        truth = Truth(smaller)
        assert holds(isolated.price, truth.smallest() - truth.optimum)
