from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import fairsuite as fs
from fairsuite.decomposition import validate
from fairsuite.differential import Answer, generate
from fairsuite.differential.campaign.plan import Plan
from fairsuite.differential.generators.decompositions import random_decomposition
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.generators.relations import RELATIONS
from fairsuite.differential.problems import PROBLEMS
from fairsuite.differential.solvers.built_in import BuiltIn
from fairsuite.differential.solvers.function import Function
from tests.differential.helpers import EXACT_VC, SMALL, honest


@pytest.mark.parametrize("name", RELATIONS)
def test_solutions_carry_over_as_the_relation_says(name):
    carried = 0
    scope = replace(SMALL, problems=PROBLEMS, costs=True, pins=True, exempt=True, shares=True)
    for index in range(160):
        instance = generate(1, index, scope)
        harder = "add-edge" if instance.problem.hereditary else "remove-edge"
        if (
            variant := RELATIONS[name](Random(index), Draft.of(instance), replace(scope, max_vertices=12))
        ) is None:
            continue
        if name != harder and (solution := honest(instance).solution) is not None:
            assert fs.verify(variant.instance, variant.there(solution))
            carried += 1
        if (
            name in (harder, "rename", "reprice", "restate", "as-hitting-set")
            and (solution := honest(variant.instance).solution) is not None
        ):
            assert fs.verify(instance, variant.back(solution))
            carried += 1
    assert carried > 10


def test_variants_stay_within_what_the_solver_supports():
    scope = replace(EXACT_VC, loops=False, overlap=False)
    for index in range(60):
        for relation in RELATIONS.values():
            if variant := relation(Random(index), Draft.of(generate(0, index, scope)), scope):
                graph = variant.instance.graph
                assert (variant.instance.rule.kind, graph.loops) == ("exact", ())
                assert sum(graph.population) == graph.n <= 8


class HarnessWithoutOracles:
    def ask(self, solver, instance, conditions):
        answer = Answer("unknown") if isinstance(solver, BuiltIn) else solver.answer(instance, conditions)
        return replace(answer, solver=solver.name)


def test_a_relation_exposes_a_fault_with_no_other_solver():
    def minds_names(instance):
        return {"status": "infeasible"} if "v0" in instance.graph.names else honest(instance)

    plan = Plan.of(0, SMALL, [Function.of(minds_names)])
    trials = [plan.run(index, HarnessWithoutOracles()) for index in range(300)]
    caught = Counter(t.relation for t in trials for _, comparison in t.examined if comparison.faults)
    assert set(caught) == {"rename"}


def test_random_decompositions_are_valid_and_differ():
    for index in range(60):
        graph = generate(2, index).graph
        first, second = (random_decomposition(graph, Random(seed)) for seed in (0, 1))
        validate(graph, first)
        assert graph.n < 5 or first != second
