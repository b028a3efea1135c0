"""The checker's witnesses, goals and rows, against exhaustive search. `verify` has no part in these tests."""

import contextlib
import itertools
import random
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.standalone import check_certificate as standalone
from fairsuite.standalone.check_certificate import RejectedError, Rows
from tests.certificates.support import choosing_instance
from tests.standalone.support import read
from tests.support import all_solutions, least_reach, objective, random_instance

PROBLEMS = ["vc", "fvs", "oct", "ds", "hs"]
FEATURES = {"costs": True, "pins": True, "exempt": True, "shares": True}


def subsets(n):
    return [set(chosen) for size in range(n + 1) for chosen in itertools.combinations(range(n), size)]


def cases(seed, count, largest, problem, folder, **features):
    """Each is the checker's reading of a random instance, with its fair solutions by exhaustive search."""
    rng = random.Random(seed)
    for _ in range(count):
        instance = random_instance(rng, largest, problem, **features)
        yield rng, read(instance, folder), [set(solution) for solution in all_solutions(instance)]


def value(instance, chosen):
    return sum(instance.weights[v] for v in chosen)


def is_accepted(function, *arguments):
    with contextlib.suppress(RejectedError):
        function(*arguments)
        return True
    return False


def test_the_witnesses_are_exactly_the_fair_solutions(tmp_path):
    for _, instance, solutions in cases(0, 200, 6, PROBLEMS, tmp_path, **FEATURES):
        for chosen in subsets(instance.n):
            witness = [str(v) for v in chosen]
            assert is_accepted(standalone.check_witness, instance, witness) == (chosen in solutions)


def is_provable(goal, n):
    """Whether a translation has no fair solution within the cutoff, among those with the first n vertices."""
    instance = goal.instance
    for people in subsets(n):
        chosen = people | {members[-1] for members in instance.sets if people.isdisjoint(members)}
        if value(instance, chosen) <= goal.cutoff and is_accepted(standalone.require_fair, instance, chosen):
            return False
    return True


def test_the_goals_of_a_fixed_number_can_be_proved_exactly_if_the_claim_is_true(tmp_path):
    rng = random.Random(1)
    seen = Counter()
    for _ in range(400):
        original = choosing_instance(rng, 5)
        instance = read(original, tmp_path)
        solutions = all_solutions(original)
        best = min((objective(original, solution) for solution in solutions), default=None)
        claims = [({"claim": "infeasible"}, not solutions)]
        for chosen in subsets(instance.n):
            is_best = chosen in solutions and objective(original, chosen) == best
            claims.append(({"claim": "optimal", "witness": [str(v) for v in chosen]}, is_best))
        for manifest, is_true in claims:
            try:
                _, goals = standalone.check_claim(instance, manifest)
            except RejectedError:
                assert not is_true
                continue
            assert all(is_provable(goal, instance.n) for goal in goals) == is_true
            seen[is_true, len(goals)] += 1
        if instance.reach == "fairest" and solutions:
            witness = [str(v) for v in solutions[0]]
            assert standalone.check_witness(instance, witness)[1] == least_reach(original, solutions[0])
    assert min(seen[is_true, goals] for is_true in (True, False) for goals in (1, 2)) > 3


def point_of(rows, chosen):
    """The value of each variable for a solution."""
    instance = rows.instance
    forest = nx.Graph(edge for edge in instance.edges if chosen.isdisjoint(edge))
    arcs = {(child, parent) for parent, child in nx.dfs_edges(forest)}
    counts = [len(chosen.intersection(group)) for group in instance.members]
    return [*(v in chosen for v in range(rows.n)), len(chosen), *counts, *(arc in arcs for arc in rows.arcs)]


@pytest.mark.parametrize("problem", PROBLEMS)
def test_no_row_but_an_exchange_cuts_off_a_solution(problem, tmp_path):
    kinds = {*standalone.COMMON_KINDS, *standalone.ROW_KINDS[problem]} - {"exchange"}
    built = Counter()
    for rng, instance, solutions in cases(2, 100, 6, problem, tmp_path, **FEATURES):
        rows = Rows(instance, sum(weight for weight in instance.weights if rng.random() < 0.8))
        points = [point_of(rows, chosen) for chosen in solutions if value(instance, chosen) <= rows.cutoff]
        for kind in sorted(kinds) * 30 if points else []:
            length = rng.choice([0, 1, 1, 2, 3, 4, 6])
            numbers = [rng.randint(0, 3 * instance.n if length == 1 else instance.n) for _ in range(length)]
            with contextlib.suppress(RejectedError):
                terms, bound = rows.build(kind, numbers)
                built[kind] += 1
                assert all(sum(a * point[j] for j, a in terms.items()) >= bound for point in points), numbers
    assert set(built) == kinds


def test_no_ties_row_cuts_off_a_solution_and_some_are_tight(tmp_path):
    """The sets are the pairs of four vertices, most of them with a third member, which they may share."""
    rng = random.Random(8)
    tight = Counter()
    for _ in range(25):
        pairs = itertools.combinations(range(4), 2)
        sets = [{*pair, rng.choice([pair[0], 3, 4, 4 + d, 4 + d, 4 + d])} for d, pair in enumerate(pairs)]
        instance = read(fs.Instance.from_sets(sets), tmp_path)
        rows = Rows(instance, instance.n)
        solutions = [s for s in subsets(instance.n) if not any(map(s.isdisjoint, instance.sets))]
        for listed, t in itertools.product(subsets(6), range(4)):
            with contextlib.suppress(RejectedError):
                terms, bound = rows.build("ties", [t, *listed])
                least = min(sum(terms.get(v, 0) for v in chosen) for chosen in solutions)
                assert least >= bound
                tight[len(listed), t] += least == bound
    assert tight[3, 1] > 0
    assert tight[3, 2] > 0


@pytest.mark.parametrize("problem", ["vc", "ds", "hs"])
def test_all_exchange_rows_together_keep_a_best_solution(problem, tmp_path):
    cut_off = 0
    for _, instance, solutions in cases(3, 50, 5, problem, tmp_path, **FEATURES):
        rows = Rows(instance, 0)
        kept = solutions
        for (u, v), others in itertools.product(itertools.permutations(range(rows.n), 2), subsets(rows.n)):
            with contextlib.suppress(RejectedError):
                terms, bound = rows.build("exchange", [u, v, *others])
                kept = [chosen for chosen in kept if sum(terms.get(w, 0) for w in chosen) >= bound]
        values = [min((value(instance, s) for s in found), default=None) for found in (kept, solutions)]
        assert values[0] == values[1]
        cut_off += len(solutions) - len(kept)
    assert cut_off > 20


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_table_row_has_exactly_the_least_price(problem, tmp_path):
    rng = random.Random(4)
    for _ in range(50):
        original = random_instance(rng, 7, problem).with_rule(fs.Bounds())
        original = original.replace(graph=replace(original.graph, loops=()))
        instance = read(original, tmp_path)
        n = instance.n
        prices = {v: rng.choice([0, 1, 1, 2, 7, 2**70]) for v in range(n) if rng.random() < 0.9}
        prices |= dict.fromkeys(range(n, n + len(instance.sets)), 0)
        numbers = list(itertools.chain(*rng.sample(list(prices.items()), len(prices))))
        totals = [sum(prices.get(v, 0) for v in solution) for solution in all_solutions(original)]
        if totals:
            assert Rows(instance, 0).build("table", numbers)[1] == min(totals)
        else:
            assert not is_accepted(Rows(instance, 0).build, "table", numbers)


@pytest.mark.parametrize("problem", ["vc", ["ds", "hs"]])
def test_a_search_row_is_accepted_exactly_if_it_is_true(problem, tmp_path):
    seen = Counter()
    for rng, instance, solutions in cases(5, 200, 8, problem, tmp_path, **FEATURES):
        for _ in range(6):
            listed = rng.sample(range(instance.n), rng.choice([instance.n, rng.randint(0, instance.n)]))
            values = [value(instance, s) for s in solutions if len(s.union(listed)) == instance.n]
            cutoff = max(min(values, default=sum(instance.weights)) - rng.randint(0, 1), 0)
            is_true = all(found > cutoff for found in values)
            assert is_accepted(Rows(instance, cutoff).build, "search", listed) == is_true
            seen[is_true] += 1
    assert min(seen.values()) > 200


def test_a_search_reads_small_sets_as_loops_and_edges(tmp_path):
    sets = [[0, 1], [1, 2], [0, 2], [3]]
    instance = read(fs.Instance.from_sets(sets), tmp_path)
    assert Rows(instance, 2).build("search", [0, 1, 2, 3]) == ({}, 1)
    assert not is_accepted(Rows(instance, 3).build, "search", [0, 1, 2, 3])


def test_a_search_agrees_with_the_heaviest_clique(tmp_path):
    rng = random.Random(6)
    for seed in range(40):
        graph = nx.gnp_random_graph(26, rng.choice([0.15, 0.3, 0.6]), seed)
        costs = {v: rng.randint(1, 3 if seed % 2 else 100) for v in graph} | {0: 1}
        complement = nx.complement(graph)
        nx.set_node_attributes(complement, costs, "cost")
        least = sum(costs.values()) - nx.max_weight_clique(complement, "cost")[1]
        instance = read(fs.Instance.from_networkx(graph, "vc", cost_by=costs.get), tmp_path)
        assert standalone.has_cover(instance, list(graph), least)
        assert not standalone.has_cover(instance, list(graph), least - 1)


def test_no_lemmas_or_deletions_refute_a_satisfiable_formula():
    rng = random.Random(7)
    assignments = [set(literals) for literals in itertools.product(*([v, -v] for v in range(1, 5)))]
    seen = Counter()

    def clause(sizes):
        return [rng.choice([-1, 1]) * rng.randint(1, 4) for _ in range(rng.choice(sizes))]

    for _ in range(400):
        formula = [clause([1, 2, 2, 3, 3, 3]) for _ in range(rng.randint(4, 14))]
        is_satisfiable = any(all(true.intersection(c) for c in formula) for true in assignments)
        clauses = standalone.Clauses()
        for given in formula:
            clauses.add(given)
        for _ in range(40):
            if is_satisfiable and rng.random() < 0.1:
                clauses.delete(rng.choice(formula))
            elif clauses.allow(lemma := clause([1, 2])):
                seen["RAT"] += not clauses.imply(lemma)
                clauses.add(lemma)
        assert not (is_satisfiable and clauses.allow([]))
        seen["refuted"] += clauses.allow([])
    assert min(seen["RAT"], seen["refuted"]) > 50
