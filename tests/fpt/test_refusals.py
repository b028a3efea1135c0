"""Nothing that the paper's algorithms cannot take is dropped in silence."""

from functools import partial

import pytest

import fairsuite as fs
from fairsuite.fpt import approximate_fvs, count_vectors, solve_by_exact_budgets
from fairsuite.model.costs import Costs

TRIANGLE = fs.Instance.from_edges(["ab", "bc", "ca"], "vc")
SOLVE = {name: partial(fs.solve, solver=name) for name in ("fpt", "kernel", "treewidth")}


@pytest.mark.parametrize("function", [fs.kernelize, approximate_fvs, count_vectors, *SOLVE.values()])
@pytest.mark.parametrize(
    ("feature", "value"), [("costs", Costs.of([1, 2, 3], "abc")), ("required", [0]), ("forbidden", [0])]
)
def test_costs_and_pins_are_refused_and_a_solver_is_named(function, feature, value):
    with pytest.raises(fs.InputError, match=f"does not take.*{feature}.*use the solver.*sat"):
        function(TRIANGLE.replace(**{feature: value}))


@pytest.mark.parametrize("function", [fs.kernelize, approximate_fvs, SOLVE["fpt"], SOLVE["kernel"]])
@pytest.mark.parametrize("problem", sorted(set(fs.Problem) - {"vc", "fvs"}))
def test_other_problems_are_refused_and_a_solver_is_named(function, problem):
    with pytest.raises(fs.InputError, match=f"{problem}; use the solver.*sat"):
        function(
            fs.Instance.from_sets([["a", "b"]]) if problem == "hs" else TRIANGLE.replace(problem=problem)
        )


def test_the_approximation_still_takes_the_graph_of_a_cover_instance():
    assert len(approximate_fvs(TRIANGLE)) == 1


def test_theorem_8_takes_no_instance():
    with pytest.raises(fs.InputError, match=r"costs or pins.*solver auto"):
        solve_by_exact_budgets(TRIANGLE, fs.Bounds(), lambda coloring, budget: None)
