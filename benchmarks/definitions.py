"""The problems and rules on the JSON of an instance file, written apart from fairsuite so as to check it.

The peers import this, so it imports nothing that is slow to load.
"""

from collections import Counter
from fractions import Fraction


def make_instance(problem, colors, edges, fairness, costs=None, required=(), forbidden=()):
    extras = {
        "costs": {str(v): cost for v, cost in (costs or {}).items()},
        "required": [str(v) for v in required],
        "forbidden": [str(v) for v in forbidden],
    }
    extras = {key: value for key, value in extras.items() if value}
    return {
        "format": f"fairsuite-instance/{2 if extras or problem not in ('vc', 'fvs') else 1}",
        "problem": problem,
        "vertices": {str(v): sorted(map(str, c)) for v, c in colors.items()},
        "edges": [[str(u), str(v)] for u, v in edges],
        "fairness": fairness,
        **extras,
    }


def minimizes(instance):
    return "costs" in instance or instance["fairness"]["kind"] in ("bounds", "proportional")


def objective(instance, chosen):
    return sum(instance["costs"][v] for v in chosen) if "costs" in instance else len(chosen)


def rows(instance):
    """The fairness rule as (color, a, b, low, high): low <= a*count[color] + b*size <= high."""
    rule = instance["fairness"]
    if rule["kind"] == "exact":
        return [(c, 1, 0, k, k) for c, k in rule["budget"].items()]
    if rule["kind"] == "bounds":
        return (
            [(c, 1, 0, k, None) for c, k in rule.get("at_least", {}).items()]
            + [(c, 1, 0, None, k) for c, k in rule.get("at_most", {}).items()]
            + ([(None, 0, 1, None, rule["max_size"])] if "max_size" in rule else [])
        )
    alpha = Fraction(rule["alpha"])
    beta = None if rule["beta"] == "inf" else Fraction(rule["beta"])
    if rule["kind"] == "relaxed":
        budget = rule["budget"]
        return [(None, 0, 1, None, sum(budget.values()))] + [
            (c, 1, 0, -(-alpha * k // 1), None if beta is None else beta * k // 1) for c, k in budget.items()
        ]
    found = []
    for color, members in Counter(c for cs in instance["vertices"].values() for c in cs).items():
        if color in rule.get("exempt", ()):
            continue
        share = Fraction(members, len(instance["vertices"]))
        found.append((color, (alpha * share).denominator, -(alpha * share).numerator, 0, None))
        if beta is not None:
            found.append((color, (beta * share).denominator, -(beta * share).numerator, None, 0))
    return found


def is_fair(instance, chosen):
    count = Counter(c for v in chosen for c in instance["vertices"][v])
    for color, a, b, low, high in rows(instance):
        value = a * count[color] + b * len(chosen)
        if (low is not None and value < low) or (high is not None and value > high):
            return False
    return True


def is_solution(instance, chosen):
    if not chosen.issuperset(instance.get("required", ())) or not chosen.isdisjoint(
        instance.get("forbidden", ())
    ):
        return False
    if instance["problem"] == "ds":
        reached = {v for edge in instance["edges"] if not chosen.isdisjoint(edge) for v in edge}
        return len(reached | chosen) == len(instance["vertices"])
    left = {frozenset(e) for e in instance["edges"] if chosen.isdisjoint(e)}
    if instance["problem"] == "vc":
        return not left
    parent = {}

    def find(v):
        while parent.setdefault(v, v) != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v

    if instance["problem"] == "oct":  # bipartite: no vertex meets its own copy in the double cover
        for edge in left:
            for side in (0, 1):
                parent[find((min(edge), side))] = find((max(edge), 1 - side))
        return all(find((v, 0)) != find((v, 1)) for edge in left for v in edge)
    for edge in left:
        roots = {find(v) for v in edge}
        if len(roots) == 1:
            return False
        parent[roots.pop()] = roots.pop()
    return True


def accepts(instance, solution):
    chosen = set(solution)
    return (
        len(chosen) == len(solution)
        and chosen <= instance["vertices"].keys()
        and is_fair(instance, chosen)
        and is_solution(instance, chosen)
    )


def witnessed_value(instance, solution):
    """The size or cost of a valid solution, and None for anything else."""
    return objective(instance, solution) if solution is not None and accepts(instance, solution) else None
