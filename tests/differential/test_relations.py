from collections import Counter
from dataclasses import replace
from random import Random

import pytest

import fairsuite as fs
from fairsuite.decomposition import validate
from fairsuite.differential import Answer, Scope, generate
from fairsuite.differential.built_in import BuiltIn
from fairsuite.differential.contenders import Function
from fairsuite.differential.decompositions import random_decomposition
from fairsuite.differential.drafts import Draft
from fairsuite.differential.plan import Plan
from fairsuite.differential.relations import RELATIONS
from tests.differential.helpers import EXACT_VC, SMALL, honest

CARRIES_THERE = ("rename", "remove-edge", "loosen", "union")
CARRIES_BACK = ("rename", "add-edge")


@pytest.mark.parametrize("name", RELATIONS)
def test_solutions_carry_over_as_the_relation_says(name):
    carried = 0
    for index in range(120):
        instance = generate(1, index, SMALL)
        if (variant := RELATIONS[name](Random(index), Draft.of(instance), Scope())) is None:
            continue
        if name in CARRIES_THERE and (solution := honest(instance).solution) is not None:
            assert fs.verify(variant.instance, variant.there(solution))
            carried += 1
        if name in CARRIES_BACK and (solution := honest(variant.instance).solution) is not None:
            assert fs.verify(instance, variant.back(solution))
            carried += 1
    assert carried > 20


def test_variants_stay_within_what_the_solver_supports():
    scope = replace(EXACT_VC, loops=False, overlap=False)
    for index in range(60):
        for relation in RELATIONS.values():
            if variant := relation(Random(index), Draft.of(generate(0, index, scope)), scope):
                graph = variant.instance.graph
                assert (variant.instance.rule.kind, graph.loops) == ("exact", ())
                assert sum(graph.population) == graph.n <= 8


class LabWithoutOracles:
    def ask(self, contender, instance, terms):
        answer = Answer("unknown") if isinstance(contender, BuiltIn) else contender.answer(instance, terms)
        return replace(answer, solver=contender.name)


def test_a_relation_exposes_a_fault_with_no_other_solver():
    def minds_names(instance):
        return {"status": "infeasible"} if "v0" in instance.graph.names else honest(instance)

    plan = Plan(0, SMALL, (Function.of(minds_names),), (), 5)
    trials = [plan.run(index, LabWithoutOracles()) for index in range(150)]
    caught = Counter(t.relation for t in trials for _, comparison in t.examined if comparison.faults)
    assert set(caught) == {"rename"}


def test_random_decompositions_are_valid_and_differ():
    for index in range(60):
        graph = generate(2, index).graph
        first, second = (random_decomposition(graph, Random(seed)) for seed in (0, 1))
        validate(graph, first)
        assert graph.n < 5 or first != second
