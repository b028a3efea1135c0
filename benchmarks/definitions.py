"""The problems and rules on the JSON of an instance file, written apart from fairsuite so as to check it.

The peers import this, so it imports nothing that is slow to load.
"""

import math
from collections import Counter
from fractions import Fraction


def make_instance(problem, colors, edges, fairness, costs=None, required=(), forbidden=(), choose=None):
    """For `hs`, `edges` maps the name of each set to its members."""
    extras = {
        "costs": {str(v): cost for v, cost in (costs or {}).items()},
        "required": [str(v) for v in required],
        "forbidden": [str(v) for v in forbidden],
        "choose": choose,
    }
    extras = {key: value for key, value in extras.items() if value}
    version = 2 if extras or problem not in ("vc", "fvs") else 1
    if problem == "hs" or choose or _needs_version_3(fairness):
        version = 3
    instance = {
        "format": f"fairsuite-instance/{version}",
        "problem": problem,
        "vertices": {str(v): sorted(map(str, c)) for v, c in colors.items()},
    }
    if problem == "hs":
        instance["sets"] = {str(name): [*map(str, members)] for name, members in edges.items()}
    else:
        instance["edges"] = [[str(u), str(v)] for u, v in edges]
    return {**instance, "fairness": fairness, **extras}


def _needs_version_3(rule):
    has_share = any("%" in str(k) for key in ("at_least", "at_most") for k in rule.get(key, {}).values())
    return has_share or rule["kind"] == "all" or "rounded" in rule or "of" in rule


def minimizes(instance):
    decides = instance["fairness"]["kind"] in ("exact", "relaxed")
    return not decides or "costs" in instance or "choose" in instance


def demands(instance):
    """The vertices that meet each edge (`vc`), each person in their order (`ds`), or each set (`hs`)."""
    if instance["problem"] == "ds":
        closed = {v: {v} for v in instance["vertices"]}
        for edge in instance["edges"]:
            for v in edge:
                closed[v].update(edge)
        return [*closed.values()]
    if instance["problem"] == "hs":
        return [*map(set, instance["sets"].values())]
    return [*dict.fromkeys(map(frozenset, instance["edges"]))]


def objective(instance, chosen):
    if "choose" in instance:
        return sum(map(set(chosen).isdisjoint, demands(instance)))
    return sum(instance["costs"][v] for v in chosen) if "costs" in instance else len(chosen)


def population(colors):
    """The number of vertices of each color, from each vertex's colors."""
    return Counter(c for own in colors.values() for c in own)


def _share(percentage):
    return Fraction(percentage.rstrip("%")) / 100


def unreached_allowed(instance):
    """For a fixed number with a reach: how many of each color may be left unreached."""
    if "reach" not in instance.get("choose", ()):
        return {}
    reach = _share(instance["choose"]["reach"])
    return {
        c: members - math.ceil(reach * members) for c, members in population(instance["vertices"]).items()
    }


def rows(instance, rule=None):
    """The fairness rule as (color, a, b, low, high): low <= a*count[color] + b*size <= high."""
    rule = rule or instance["fairness"]
    if rule["kind"] == "all":
        return [row for part in rule["rules"] for row in rows(instance, part)]
    if rule["kind"] == "exact":
        return [(c, 1, 0, k, k) for c, k in rule["budget"].items()]
    if rule["kind"] == "bounds":
        return list(_bounds_rows(rule))
    alpha = Fraction(rule["alpha"])
    beta = None if rule["beta"] == "inf" else Fraction(rule["beta"])
    if rule["kind"] == "relaxed":
        budget = rule["budget"]
        return [(None, 0, 1, None, sum(budget.values()))] + [
            (c, 1, 0, -(-alpha * k // 1), None if beta is None else beta * k // 1) for c, k in budget.items()
        ]
    return list(_proportional_rows(instance["vertices"], rule, alpha, beta))


def _bounds_rows(rule):
    for key in ("at_least", "at_most"):
        for color, limit in rule.get(key, {}).items():
            factors = (1, 0)
            if isinstance(limit, str):
                factors = (_share(limit).denominator, -_share(limit).numerator)
                limit = 0
            yield (color, *factors, limit, None) if key == "at_least" else (color, *factors, None, limit)
    if "max_size" in rule:
        yield None, 0, 1, None, rule["max_size"]


def _proportional_rows(colors, rule, alpha, beta):
    side = rule.get("of", "chosen")
    for color, members in population(colors).items():
        for factor, is_lower in ((alpha, True), (beta, False)):
            if factor is None or color in rule.get("exempt", ()):
                continue
            share = factor * Fraction(members, len(colors))
            a = share.denominator
            b = -share.numerator
            # Rounding forgives anything short of a whole person, who counts `a` in the row.
            slack = a - 1 if rule.get("rounded") else 0
            if side != "rest":
                yield (color, a, b, -slack, None) if is_lower else (color, a, b, None, slack)
            if side != "chosen":
                # The row's value on the rest is its value on everyone, less that on the chosen.
                everyone = a * members + b * len(colors)
                yield (
                    (color, a, b, None, everyone + slack)
                    if is_lower
                    else (color, a, b, everyone - slack, None)
                )


def is_fair(instance, chosen):
    count = Counter(c for v in chosen for c in instance["vertices"][v])
    for color, a, b, low, high in rows(instance):
        value = a * count[color] + b * len(chosen)
        if (low is not None and value < low) or (high is not None and value > high):
            return False
    return True


def _reaches_enough(instance, chosen):
    if not (allowed := unreached_allowed(instance)):
        return True
    people = zip(instance["vertices"].values(), demands(instance), strict=True)
    unreached = Counter(c for colors, near in people if chosen.isdisjoint(near) for c in colors)
    return all(unreached[c] <= most for c, most in allowed.items())


def is_solution(instance, chosen):
    if not chosen.issuperset(instance.get("required", ())) or not chosen.isdisjoint(
        instance.get("forbidden", ())
    ):
        return False
    if "choose" in instance:
        return len(chosen) == instance["choose"]["size"] and _reaches_enough(instance, chosen)
    if instance["problem"] in ("vc", "ds", "hs"):
        return not any(map(chosen.isdisjoint, demands(instance)))
    left = {frozenset(e) for e in instance["edges"] if chosen.isdisjoint(e)}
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
    """The size, the cost or the number missed of a valid solution, and None for anything else."""
    return objective(instance, solution) if solution is not None and accepts(instance, solution) else None
