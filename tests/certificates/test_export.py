"""Exported models have exactly the instance's solutions, as other programs read them."""

import json
import random
import re
from fractions import Fraction

import highspy
import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pysat.formula import CNF
from pysat.solvers import Cadical195

import fairsuite as fs
from fairsuite.certificates.models import cnf_model
from fairsuite.checking.certificate import verify_path
from fairsuite.model.costs import Costs
from tests.certificates.support import choosing_instance, needs, output_of, solutions
from tests.support import instances, least_reach, objective, random_instance, run_command


def with_costs(rng, instance):
    """Small ones, since other solvers compute in floating point."""
    unit, names = rng.choice([1, 10, Fraction(1, 4), Fraction(1, 3)]), instance.graph.names
    return instance.replace(costs=Costs.of([rng.randint(0, 9) * unit for _ in names], names))


def cases():
    rng = random.Random(1)
    some = [
        fs.Instance.from_edges([], "vc"),
        fs.Instance.from_edges([], "fvs", colors={"a": "x"}),
        fs.Instance.from_networkx(nx.cycle_graph(8), "fvs"),
        fs.Instance.from_networkx(nx.path_graph(2), "vc", fs.Exact({"all": 10**30})),
        fs.Instance.from_edges([("End", "x1"), ("x1", "a\nb >= 1 ;"), ("End", "é\\")], "vc"),
        *(random_instance(rng, 8, [*fs.Problem], pins=True, exempt=True) for _ in range(30)),
        *(with_costs(rng, random_instance(rng, 8, [*fs.Problem], pins=True)) for _ in range(15)),
        *(random_instance(rng, 8, [*fs.Problem], shares=True) for _ in range(15)),
        *(choosing_instance(rng, 7) for _ in range(30)),
    ]
    return [(instance, fs.solve(instance, "brute")) for instance in some]


def assert_same_answer(instance, truth, path, chosen):
    """`chosen` has the numbers of the variables that a solver set to 1, or is None for "no"."""
    assert (chosen is None) == (truth.solution is None)
    if chosen is not None:
        names = json.loads(path.with_name(f"{path.name}.map.json").read_text())["vertices"]
        own = {str(name): name for name in instance.graph.names}
        solution = [own[names[str(j)]] for j in chosen if str(j) in names]
        assert fs.verify(instance, solution)
        assert objective(instance, solution) == truth.lower_bound or not instance.minimizes
        if instance.choice is not None and instance.choice.reach == "fairest":
            assert least_reach(instance, solution) == least_reach(instance, truth.solution)


@settings(max_examples=100)
@given(
    instances(6, [*fs.Problem], costs=True, pins=True, exempt=True, shares=True),
    st.randoms(use_true_random=True),
)
def test_the_cnf_has_exactly_the_solutions(instance, rng):
    n, found = instance.graph.n, []
    weights = instance.weights or [0] * n
    most = max(sum(w for w in weights if rng.random() < 0.7) - rng.randint(0, 1), 0)
    with Cadical195(bootstrap_with=cnf_model(instance, n, most).clauses()) as solver:
        while solver.solve():
            values = solver.get_model()[:n]
            found.append([literal - 1 for literal in values if literal > 0])
            solver.add_clause([-(n + 1), *(-literal for literal in values)])
    assert sorted(found) == sorted(
        sorted(s) for s in solutions(instance) if sum(weights[v] for v in s) <= most
    )


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_highs_agrees(suffix, tmp_path):
    path = tmp_path / f"model.{suffix}"
    for instance, truth in cases():
        _, legend = fs.export(instance, path)
        highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
        highs.run()
        values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=False)
        solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert_same_answer(
            instance, truth, path, [int(x[1:]) for x, v in values if v > 0.5] if solved else None
        )
        if truth.cost is not None:
            unit = Fraction(json.loads(legend.read_text())["cost_unit"])
            assert highs.getObjectiveValue() * unit == pytest.approx(truth.cost)
            assert unit == 1 or instance.costs.unit.denominator == 3


@needs("glpsol")
@pytest.mark.parametrize(("suffix", "flag"), [("lp", "--lp"), ("mps", "--mps"), ("mps", "--freemps")])
def test_glpsol_agrees(suffix, flag, tmp_path):
    path, answer = tmp_path / f"model.{suffix}", tmp_path / "answer"
    for instance, truth in cases():
        fs.export(instance, path)
        output_of("glpsol", flag, path, "-o", answer)
        text = answer.read_text()
        answer.unlink()
        assert re.search("Status: +INTEGER (OPTIMAL|EMPTY)", text)
        chosen = [int(j) for j in re.findall(r" x(\d+) +\* +1 ", text)]
        assert_same_answer(instance, truth, path, chosen if "OPTIMAL" in text else None)


@needs("cbc")
@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_cbc_agrees(suffix, tmp_path):
    path, answer = tmp_path / f"model.{suffix}", tmp_path / "answer"
    for instance, truth in cases():
        fs.export(instance, path)
        output_of("cbc", path, "solve", "solution", answer)
        text = answer.read_text()
        answer.unlink()
        assert re.match("Optimal|(Integer i|I)nfeasible", text)
        chosen = [int(j) for j in re.findall(r" x(\d+) +1 ", text)]
        assert_same_answer(instance, truth, path, chosen if text.startswith("Optimal") else None)


@pytest.mark.parametrize(
    ("program", "suffix"),
    [
        pytest.param("cadical", "cnf", marks=needs("cadical")),
        pytest.param("minisat+", "opb", marks=needs("minisat+")),
    ],
)
def test_verify_reads_back_what_a_solver_prints(program, suffix, tmp_path):
    path, answer = tmp_path / f"model.{suffix}", tmp_path / "answer"
    for instance, truth in cases():
        if instance.choice is not None and instance.choice.reach == "fairest":
            continue
        best = truth.lower_bound
        value = "missed" if instance.choice is not None else "size" if instance.costs is None else "cost"
        limit = f"{value}_at_most"
        fs.export(instance, path, **{limit: best if suffix == "cnf" else None})
        answer.write_text(output_of(program, path))
        finding = verify_path(instance, answer)
        assert bool(finding) == (truth.solution is not None), finding
        assert finding or "says infeasible" in str(finding)
        if best:
            assert getattr(finding, value) == best
            fs.export(instance, path, **{limit: best - (1 if instance.costs is None else Fraction(1, 100))})
            assert "s UNSATISFIABLE" in output_of(program, path)


def test_the_dimacs_header_is_exact(tmp_path):
    fs.export(fs.Instance.from_networkx(nx.petersen_graph(), "fvs"), tmp_path / "model.cnf")
    cnf = CNF(from_file=tmp_path / "model.cnf")
    assert (tmp_path / "model.cnf").read_text().startswith(f"p cnf {cnf.nv} {len(cnf.clauses)}\n")


def test_the_opb_header_has_the_fields_of_2024(tmp_path):
    instance = fs.Instance.from_edges([("a", "b")], "vc").replace(costs=Costs.of([100, 28], "ab"))
    path, _ = fs.export(instance, tmp_path / "model.opb")
    header = "* #variable= 2 #constraint= 2 #equal= 0 intsize= 8\nmin: +100 x1 +28 x2 ;\n"
    assert path.read_text().startswith(header)


def test_costs_and_pins_follow_their_vertices_when_those_are_renumbered(tmp_path):
    instance = fs.Instance.from_edges([(3, 1), (1, 2)], "vc")
    path, _ = fs.export(
        instance.replace(costs=Costs.of([3, 1, 2], "312"), required=[0]), tmp_path / "model.opb"
    )
    assert {"min: +1 x1 +2 x2 +3 x3 ;", "+1 x3 >= 1 ;"} <= {*path.read_text().splitlines()}


def test_a_limit_on_the_cost_needs_costs(tmp_path):
    with pytest.raises(fs.InputError, match="needs costs"):
        fs.export(fs.Instance.from_edges([("a", "b")], "vc"), tmp_path / "model.cnf", cost_at_most=1)


def test_gr_keeps_vertices_that_are_numbered_already(tmp_path):
    path, legend = fs.export(fs.Instance.from_edges([(3, 1), (2, 2)], "vc"), tmp_path / "graph.gr")
    assert path.read_text() == "p tw 3 2\n1 3\n2 2\n"
    assert json.loads(legend.read_text()) == {
        "format": "fairsuite-map/1",
        "vertices": {"1": "1", "2": "2", "3": "3"},
    }


def test_sets_are_written_as_pace_has_them(tmp_path):
    path, _ = fs.export(fs.Instance.from_sets([[3, 1], [2]]), tmp_path / "sets.hgr")
    assert path.read_text() == "p hs 3 2\n1 3\n2\n"


@pytest.mark.parametrize(
    ("instance", "name", "limits", "message"),
    [
        (fs.Instance.from_sets([[1]]), "model.gr", {}, "use .hgr"),
        (fs.Instance.from_sets([[1]]), "model.lp", {"missed_at_most": 1}, "needs a fixed number"),
        (fs.Instance.from_sets([[1]]).choosing(1), "model.lp", {"size_at_most": 1}, "size is settled"),
        (fs.Instance.from_edges([(1, 2)], "ds").choosing(1, "fairest"), "model.cnf", {}, "give a share"),
        (fs.Instance.from_edges([(1, 2)], "ds"), "model.hgr", {}, "use .gr"),
    ],
)
def test_what_a_format_cannot_ask_is_refused(instance, name, limits, message, tmp_path):
    with pytest.raises(fs.InputError, match=message):
        fs.export(instance, tmp_path / name, **limits)
    assert not [*tmp_path.iterdir()]


def test_the_command_turns_a_graph_and_options_into_an_instance(tmp_path):
    (tmp_path / "edges.csv").write_text("from,to\na,b\nb,c\n")
    options = ["--problem", "fvs", "--max-size", 2, "--out", "out.json"]
    assert run_command("export", "edges.csv", *options, cwd=tmp_path).returncode == 0
    instance = fs.read_instance(tmp_path / "out.json")
    assert (instance.problem, instance.rule, instance.graph.m) == ("fvs", fs.Bounds(max_size=2), 2)


@pytest.mark.parametrize(
    ("name", "limit", "message"),
    [
        ("model.txt", None, "must end in"),
        ("model.gr", 1, "cannot hold a limit"),
        ("model.lp", -1, "negative"),
        ("no/model.lp", None, "no folder"),
    ],
)
def test_bad_arguments_write_nothing(name, limit, message, tmp_path):
    with pytest.raises(fs.InputError, match=message):
        fs.export(fs.Instance.from_edges([("a", "b")], "vc"), tmp_path / name, size_at_most=limit)
    assert not [*tmp_path.iterdir()]
