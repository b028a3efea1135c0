"""A user's program for mypy, which is never run. Each wrong line names the error that it must get."""

import networkx as nx

import fairsuite as fs

edges = [("ann", "bo"), ("bo", "cy")]
groups = {"ann": "f", "bo": "m", "cy": "f"}
rule: fs.Rule = fs.Proportional.within("20%", rounded=True) & fs.Bounds(at_least={"f": "40%"}, max_size=30)
instance = fs.Instance.from_edges(edges, "vc", rule, colors=groups)
graph: fs.Graph[str] = instance.graph
result = fs.solve(instance, "sat", time_limit=10, backend="glucose4")
names: list[str] = sorted(result.solution)
is_settled = result.status == "optimal" or result.status is fs.Status.INFEASIBLE
fs.verify(instance, result)
fs.solve(instance.with_pins(forbidden=["bo"]), start=result, lp_search=False)
fs.solve(instance, lambda question: {"status": "feasible", "solution": question.graph.names})
fs.audit(instance, solution=result)
fs.Instance.from_networkx(nx.petersen_graph(), fs.Problem.FVS)
committee = fs.Instance.from_sets({"driving": [1, 2]})
numbers: tuple[int, ...] = fs.solve(committee).solution
found: fs.Instance[int] = fs.solve_implicit(committee, lambda chosen: [[1]] * (1 not in chosen)).instance
lifted: tuple[str, ...] = fs.kernelize(instance, size_test=False).lift(result)
from_a_file: fs.Instance = fs.read_instance("friends.csv", "ds", colors="people.csv", color_by="team")

fs.Instance.from_edges(edges, "vcc")  # error: arg-type
fs.read_instance("friends.csv", "dss")  # error: arg-type
fs.read_instance("friends.csv", colour_by="team")  # error: call-arg
fs.solve(instance, "sta")  # error: arg-type
fs.solve(instance, time_limt=10)  # error: call-arg
fs.solve(instance, "sat", backend="glucose")  # error: arg-type
fs.audit(instance, time_limt=10)  # error: call-arg
fs.lottery(instance, solver="sta")  # error: arg-type
fs.certify(instance, "proof", time_limt=10)  # error: call-arg
is_misspelled = fs.solve(instance).status == "optimall"  # error: comparison-overlap
not_numbers: list[int] = sorted(result.solution)  # error: arg-type
instance.with_pins(forbidden=[1])  # error: list-item
fs.Proportional(of="others")  # error: arg-type
fs.solv(instance)  # error: attr-defined
