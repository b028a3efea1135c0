"""Check a fairsuite certificate against its instance, with nothing but Python's standard library.

    python check_certificate.py INSTANCE.json FOLDER

Exit codes:
    0  the claim is proved, and nothing remains to be run
    1  the certificate is rejected
    2  the instance cannot be read, or the command is wrong
    3  no fault was found, but the check is not whole; the output says what remains

This file was written from the manual's page "The certificate format" (docs/certificate-format.md), and
shares no code with the rest of fairsuite. That page says why each row holds. All arithmetic is exact.

Read it from the top, as far as the command. The three appendices after that run only for a proof that has a
`table` row or a `search` row, or that is DRAT. A VIPR proof from `certify --portable` needs none of them.
"""

import argparse
import contextlib
import hashlib
import itertools
import json
import math
import operator
import re
import shlex
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

# A `table` row, a `search` row or a DRAT refutation that needs more than this is reported as not confirmed.
TABLE_STATES = 3_000_000
SEARCH_NODES = 1_000_000
DRAT_BYTES = 5_000_000

VERSIONS = (1, 2, 3)
CLAIMS = ("optimal", "bounded", "feasible", "infeasible")  # of the first three, each implies the later ones
T = TypeVar("T")


class RejectedError(Exception):
    """A statement is false, or is not in the format."""


class TooHardError(Exception):
    """A row may be true, but confirming it takes more work than is allowed."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise RejectedError(complaint)


def brief(value: object) -> str:
    """A value from a file, made short and safe to print."""
    text = ascii(value)
    return text if len(text) <= 60 else text[:57] + "..."


# ---------------------------------------------------------------------------------------------------- JSON


def read_json(path: Path) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), f"{path.name} has a key twice in one object")
        return dict(pairs)

    try:
        return json.loads(path.read_text("utf-8"), object_pairs_hook=without_repeats, parse_float=number)
    except (ValueError, RecursionError) as error:
        raise RejectedError(f"{path.name} is not JSON in UTF-8: {error}") from None


def typed(value: object, kind: type[T], what: str) -> T:
    if type(value) is not kind:
        raise RejectedError(f"{what} must be of type {kind.__name__}, not {brief(value)}")
    return value


def fields(value: object, what: str, keys: str) -> dict[str, Any]:
    """A JSON object that has only these keys, less those that are null."""
    entries = typed(value, dict, what)
    for key in entries:
        require(key in keys.split(), f"{what} has the unknown key {brief(key)}")
    return {key: entry for key, entry in entries.items() if entry is not None}


def one_of(value: object, what: str, choices: Sequence[str]) -> str:
    if not isinstance(value, str) or value not in choices:
        raise RejectedError(f"{what} is {brief(value)}; this checker knows {', '.join(choices)}")
    return value


def strings(value: object, what: str) -> list[str]:
    """A list of names. A whole number stands for the name that it spells."""
    entries = typed(value, list, what)
    return [str(entry) if type(entry) is int else typed(entry, str, f"a name in {what}") for entry in entries]


def whole(value: object, what: str) -> int:
    count = typed(value, int, what)
    require(count >= 0, f"{what} is negative")
    return count


def number(value: object) -> Fraction:
    """A decimal or a fraction of 0 or more, exactly as written."""
    form = r"(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,3})?|\d+/0*[1-9]\d*"
    require(re.fullmatch(form, str(value), re.ASCII), f"{brief(value)} is not a number of 0 or more")
    return Fraction(str(value))


def percentage(value: object) -> Fraction:
    require(isinstance(value, str) and value.endswith("%"), f"{brief(value)} is not a percentage")
    share = number(str(value)[:-1]) / 100
    require(share <= 1, f"{brief(value)} is above 100%")
    return share


# --------------------------------------------------------------------------------------------------- Rules


class Rule(NamedTuple):
    """`limits(c, s)` is the least and the most of color c in a fair set of size s.

    No count or size can pass n, so n stands for "no limit" here and in `size_limit`.
    """

    limits: Callable[[int, int], tuple[int, int]]
    size_limit: int
    digest: list[object]


def read_rule(value: object, population: dict[str, int], n: int, *, is_part: bool = False) -> Rule:
    """The rule of an instance with n vertices. `population` has each color's number of them, in order."""
    kinds = ["bounds", "proportional"] if is_part else ["bounds", "proportional", "exact", "relaxed", "all"]
    kind = one_of(typed(value, dict, "a rule").get("kind"), "the rule's kind", kinds)
    if kind == "bounds":
        return bounds_rule(fields(value, kind, "kind at_least at_most max_size"), population, n)
    if kind == "proportional":
        rule = fields(value, kind, "kind alpha beta exempt rounded of")
        return proportional_rule(rule, list(population.items()), n, is_part)
    if kind == "all":
        listed = typed(fields(value, kind, "kind rules").get("rules"), list, "rules")
        parts = [read_rule(part, population, n, is_part=True) for part in listed]
        require(parts, "the list of rules is empty")

        def limits(c: int, s: int) -> tuple[int, int]:
            lows, highs = zip(*(part.limits(c, s) for part in parts), strict=True)
            return max(lows), min(highs)

        return Rule(limits, min(part.size_limit for part in parts), [kind, *(part.digest for part in parts)])
    rule = fields(value, kind, "kind budget" if kind == "exact" else "kind budget alpha beta")
    budget = [whole(k, "each color's budget") for k in by_color(rule.get("budget"), population)]
    if kind == "exact":
        return Rule(lambda c, s: (budget[c], budget[c]), n, [kind, budget])
    alpha, beta = tolerance(rule)
    ranges = [(math.ceil(alpha * k), n if beta == "inf" else math.floor(beta * k)) for k in budget]
    return Rule(lambda c, s: ranges[c], sum(budget), [kind, budget, str(alpha), str(beta)])


def by_color(value: object, colors: Collection[str]) -> list[object]:
    entries = typed(value, dict, "a budget or a list of limits")
    for color, limit in entries.items():
        require(color in colors or limit in (0, "0%"), f"no vertex has the color {brief(color)}")
    return [entries.get(color) for color in colors]


def tolerance(rule: dict[str, Any]) -> tuple[Fraction, Fraction | Literal["inf"]]:
    alpha = number(rule.get("alpha", 1))
    require(alpha <= 1, "alpha is above 1")
    if rule.get("beta") == "inf":
        return alpha, "inf"
    beta = number(rule.get("beta", 1))
    require(beta >= 1, "beta is below 1")
    return alpha, beta


def bounds_rule(rule: dict[str, Any], colors: Collection[str], n: int) -> Rule:
    def read(key: str) -> list[int | Fraction | None]:
        return [
            None if limit is None else percentage(limit) if isinstance(limit, str) else whole(limit, key)
            for limit in by_color(rule.get(key, {}), colors)
        ]

    lows = [0 if limit is None else limit for limit in read("at_least")]
    highs = read("at_most")
    max_size = whole(rule["max_size"], "max_size") if "max_size" in rule else None

    def limits(c: int, s: int) -> tuple[int, int]:
        low = lows[c]
        high = highs[c]
        least = math.ceil(low * s) if isinstance(low, Fraction) else low
        most = math.floor(high * s) if isinstance(high, Fraction) else high
        return least, n if most is None else most

    pairs = [
        [str(x) if isinstance(x, Fraction) else x for x in ends] for ends in zip(lows, highs, strict=True)
    ]
    return Rule(limits, n if max_size is None else max_size, ["bounds", pairs, max_size])


def proportional_rule(rule: dict[str, Any], population: list[tuple[str, int]], n: int, is_part: bool) -> Rule:
    alpha, beta = tolerance(rule)
    exempt = set(strings(rule.get("exempt", []), "exempt"))
    rounded = typed(rule.get("rounded", False), bool, "rounded")
    side = one_of(rule.get("of", "chosen"), "of", ["chosen", "rest", "both"])
    round_low, round_high = (math.floor, math.ceil) if rounded else (math.ceil, math.floor)

    def due(m: int, t: int) -> tuple[int, int]:
        share = Fraction(m * t, n)
        return round_low(alpha * share), n if beta == "inf" else round_high(beta * share)

    def limits(c: int, s: int) -> tuple[int, int]:
        color, m = population[c]
        if color in exempt:
            return 0, n
        least, most = (0, n) if side == "rest" else due(m, s)
        if side == "chosen":
            return least, most
        low, high = due(m, n - s)
        return max(least, m - high), min(most, m - low)

    details = [sorted(exempt), rounded, side] if is_part or rounded or side != "chosen" else []
    return Rule(limits, n, ["proportional", [], str(alpha), str(beta), *details])


# ----------------------------------------------------------------------------------------------- Instances


@dataclass
class Instance:
    """An instance in canonical order. Vertices and colors are numbers."""

    problem: str
    members: list[list[int]]  # of each color
    edges: list[tuple[int, int]]
    loops: set[int]
    sets: list[list[int]]
    rule: Rule
    weights: list[int]
    required: set[int]
    forbidden: set[int]
    has_costs: bool = False
    unit: Fraction = Fraction(1)
    fixed_size: int | None = None
    reach: Fraction | Literal["fairest"] | None = None
    names: list[str] = field(default_factory=list)
    digest: str = ""

    @property
    def n(self) -> int:
        return len(self.weights)

    @cached_property
    def colors_of(self) -> list[list[int]]:
        return transposed(self.members, self.n)

    @cached_property
    def sets_of(self) -> list[list[int]]:
        return transposed(self.sets, self.n)

    @cached_property
    def neighbors(self) -> list[set[int]]:
        neighbors: list[set[int]] = [set() for _ in range(self.n)]
        for u, v in self.edges:
            neighbors[u].add(v)
            neighbors[v].add(u)
        return neighbors

    @cached_property
    def demands(self) -> list[list[int]]:
        """Sets that each solution must hit. For `fvs` and `oct` they are the loops alone."""
        if self.problem == "hs":
            return self.sets
        if self.problem == "ds":
            return [[v, *sorted(near)] for v, near in enumerate(self.neighbors)]
        edges = self.edges if self.problem == "vc" else []
        return [[v] for v in sorted(self.loops)] + [list(edge) for edge in edges]

    def size_within(self, cutoff: int) -> int:
        """No fair set whose value is within the cutoff is larger than this."""
        counts = sum(self.rule.limits(c, self.n)[1] for c in range(len(self.members)))
        return min(self.n, self.rule.size_limit, counts, self.n if self.has_costs else cutoff)


def transposed(lists: Iterable[Iterable[int]], length: int) -> list[list[int]]:
    """For each number below `length`, the positions of the lists that have it."""
    holders: list[list[int]] = [[] for _ in range(length)]
    for position, entries in enumerate(lists):
        for entry in entries:
            holders[entry].append(position)
    return holders


def numbered(value: object, what: str, index: dict[str, int]) -> list[int]:
    """The numbers of the vertices that a list names, ascending and without repeats."""
    try:
        return sorted({index[name] for name in strings(value, what)})
    except KeyError as error:
        raise RejectedError(f"{brief(error.args[0])} in {what} is no vertex") from None


def read_instance(path: Path) -> Instance:
    document = typed(read_json(path), dict, "the instance")
    one_of(document.get("format"), "the format", [f"fairsuite-instance/{v}" for v in VERSIONS])
    problem = one_of(document.get("problem"), "the problem", ["vc", "fvs", "oct", "ds", "hs"])
    keys = "format problem vertices fairness costs required forbidden choose"
    document = fields(document, "the instance", keys + (" sets" if problem == "hs" else " edges"))

    vertices = document.get("vertices")
    if isinstance(vertices, list):
        vertices = dict.fromkeys(strings(vertices, "vertices"), "all")
    vertices = typed(vertices, dict, "vertices")
    names = sorted(vertices)
    index = {name: v for v, name in enumerate(names)}
    classes: dict[str, list[int]] = defaultdict(list)
    for v, name in enumerate(names):
        own = vertices[name] if isinstance(vertices[name], list) else [vertices[name]]
        require(own, f"the vertex {brief(name)} has no color")
        for color in set(strings(own, "a vertex's colors")):
            classes[color].append(v)
    colors = sorted(classes)
    pairs = typed(document.get("edges", []), list, "edges")
    ends = {tuple(numbered(pair, "an edge", index)) for pair in pairs}
    require(all(len(pair) == 2 for pair in pairs), "an edge is not a pair")
    sets = document.get("sets", {})
    sets = dict(enumerate(sets)) if isinstance(sets, list) else typed(sets, dict, "sets")
    fairness = document.get("fairness", {"kind": "bounds"})
    instance = Instance(
        problem=problem,
        members=[classes[color] for color in colors],
        edges=sorted((edge[0], edge[1]) for edge in ends if len(edge) == 2),
        loops={edge[0] for edge in ends if len(edge) == 1},
        sets=sorted(numbered(members, "a set", index) for members in sets.values()),
        rule=read_rule(fairness, {color: len(classes[color]) for color in colors}, len(names)),
        weights=[1] * len(names),
        required=set(numbered(document.get("required", []), "required", index)),
        forbidden=set(numbered(document.get("forbidden", []), "forbidden", index)),
        names=names,
    )
    require(instance.required.isdisjoint(instance.forbidden), "a vertex is both required and forbidden")
    if "costs" in document:
        require(typed(document["costs"], dict, "costs").keys() == index.keys(), "costs must name each vertex")
        costs = [number(document["costs"][name]) for name in names]
        scale = math.lcm(*(cost.denominator for cost in costs))
        instance.unit = Fraction(math.gcd(*(int(cost * scale) for cost in costs)), scale) or Fraction(1)
        instance.weights = [cost // instance.unit for cost in costs]
        instance.has_costs = True
    if "choose" in document:
        require(problem in ("vc", "ds", "hs"), "choose is for vc, ds and hs alone")
        require(not instance.has_costs, "choose does not go with costs")
        choice = fields(document["choose"], "choose", "size" if problem == "vc" else "size reach")
        instance.fixed_size = whole(choice.get("size"), "the size to choose")
        reach = choice.get("reach", "0%")
        instance.reach = "fairest" if reach == "fairest" else percentage(reach) or None
    if instance.reach is not None and problem == "hs":  # set v has those who reach vertex v
        require(sets.keys() == index.keys(), "a reach needs one set for each vertex, with its name")
        instance.sets = [numbered(sets[name], "a set", index) for name in names]
        require(all(v in own for v, own in enumerate(instance.sets)), "a vertex is not in its own set")
    instance.digest = digest_of(instance, colors, strings(fairness.get("exempt") or [], "exempt"))
    return instance


def digest_of(instance: Instance, colors: list[str], exempt: list[str]) -> str:
    reach = None if instance.reach is None else str(instance.reach)
    extras = {
        "costs": [instance.weights, str(instance.unit)] if instance.has_costs else [],
        "required": sorted(instance.required),
        "forbidden": sorted(instance.forbidden),
        "exempt": sorted(set(exempt)),
        "sets": instance.sets,
        "choose": [] if instance.fixed_size is None else [instance.fixed_size, reach],
    }
    parts: list[object] = [instance.problem, instance.names, colors, instance.colors_of]
    parts += [instance.edges, sorted(instance.loops), instance.rule.digest]
    if any(extras.values()):
        parts.append({key: extra for key, extra in extras.items() if extra})
    return "sha256:" + hashlib.sha256(json.dumps(parts, separators=(",", ":")).encode()).hexdigest()


def translated(instance: Instance, floor: Callable[[int], int]) -> Instance:
    """What a proof is about: the instance, or for a fixed number its translation into a hitting set.

    With a reach, `floor(m)` of each color's m vertices must be reached.
    """
    k = instance.fixed_size
    if k is None:
        return instance
    n = instance.n
    added = len(instance.demands)
    members = [*instance.members, list(range(n)), list(range(n, n + added))]
    ranges = [instance.rule.limits(c, k) for c in range(len(instance.members))]
    ranges += [(k, min(k, instance.rule.size_limit)), (0, n + added)]
    if instance.reach is not None:
        members += [[n + v for v in group] for group in instance.members]
        ranges += [(0, len(group) - floor(len(group))) for group in instance.members]
    return Instance(
        problem="hs",
        members=members,
        edges=[],
        loops=set(),
        sets=[[*sorted(demand), n + d] for d, demand in enumerate(instance.demands)],
        rule=Rule(lambda c, s: ranges[c], n + added, []),
        weights=[0] * n + [1] * added,
        required=instance.required,
        forbidden=instance.forbidden,
        has_costs=True,
    )


# -------------------------------------------------------------------------------------------- The manifest


def require_fair(instance: Instance, chosen: set[int]) -> None:
    require(instance.required <= chosen, "the witness lacks a required vertex")
    require(instance.forbidden.isdisjoint(chosen), "the witness has a forbidden vertex")
    require(len(chosen) <= instance.rule.size_limit, "the witness is larger than the rule allows")
    for c, group in enumerate(instance.members):
        least, most = instance.rule.limits(c, len(chosen))
        count = len(chosen.intersection(group))
        require(least <= count <= most, f"the witness has {count} of color {c}, and not {least} to {most}")


def leaves_cycle(instance: Instance, chosen: set[int]) -> bool:
    """Whether a cycle remains without the chosen vertices; for `oct`, an odd one."""
    depth: dict[int, int] = {}
    for root in range(instance.n):
        if root in chosen or root in depth:
            continue
        depth[root] = 0
        stack = [(root, root)]
        while stack:
            v, parent = stack.pop()
            for u in instance.neighbors[v] - chosen - {parent}:
                if u not in depth:
                    depth[u] = depth[v] + 1
                    stack.append((u, v))
                elif instance.problem == "fvs" or (depth[u] - depth[v]) % 2 == 0:
                    return True
    return False


def check_witness(instance: Instance, witness: object) -> tuple[int, Fraction]:
    """Confirm that the witness is a fair solution. Return its value and, with a reach, its least share."""
    names = [typed(name, str, "a name in the witness") for name in typed(witness, list, "the witness")]
    chosen = set(numbered(names, "the witness", {name: v for v, name in enumerate(instance.names)}))
    require(len(chosen) == len(names), "the witness names a vertex twice")
    require_fair(instance, chosen)
    missed = {d for d, demand in enumerate(instance.demands) if chosen.isdisjoint(demand)}
    if instance.fixed_size is None:
        has_cycle = instance.problem in ("fvs", "oct") and leaves_cycle(instance, chosen)
        require(not missed and not has_cycle, f"the witness is no solution of {instance.problem}")
        return sum(instance.weights[v] for v in chosen), Fraction(0)
    require(len(chosen) == instance.fixed_size, f"the witness does not have {instance.fixed_size} vertices")
    if instance.reach is None:
        return len(missed), Fraction(0)
    shares = [1 - Fraction(len(missed.intersection(group)), len(group)) for group in instance.members]
    share = min(shares, default=Fraction(1))
    require(instance.reach == "fairest" or share >= instance.reach, "the witness reaches too few of a color")
    return len(missed), share


class Goal(NamedTuple):
    """What a proof must show: no fair solution of the instance has a value within the cutoff."""

    prefix: str  # of the names of the proof's files
    instance: Instance
    cutoff: int


def check_claim(instance: Instance, manifest: dict[str, Any]) -> tuple[str, list[Goal]]:
    """Check the witness and the bound. Return the claim in words, and what is left for proofs to show."""
    claim = one_of(manifest.get("claim"), "the claim", CLAIMS)
    require(("witness" in manifest) == (claim != "infeasible"), "each claim but infeasible has a witness")
    require(("lower_bound" in manifest) == (claim == "bounded"), "only the claim bounded has a lower_bound")
    reach = instance.reach if isinstance(instance.reach, Fraction) else Fraction(0)
    if claim == "infeasible":
        subject = translated(instance, lambda m: math.ceil(reach * m))
        return "infeasible: there is no fair solution", [Goal("", subject, sum(subject.weights))]

    value, share = check_witness(instance, manifest["witness"])
    measure = "cost" if instance.has_costs else "size" if instance.fixed_size is None else "missed demands"
    words = f"{claim}: the witness is a fair solution ({measure}: {value * instance.unit})"
    if claim == "feasible":
        return words, []
    bound = number(manifest["lower_bound"]) if claim == "bounded" else value * instance.unit
    require(bound <= value * instance.unit, "the lower_bound is above the witness's value")
    goals = []
    if instance.reach == "fairest":
        reach = share
        words += f", none reaches more than {share} of every color, and at that share"
        if share < 1:
            fairer = translated(instance, lambda m: math.floor(share * m) + 1)
            goals.append(Goal("reach-", fairer, len(instance.demands)))
    else:
        words += ", and"
    if bound > 0:
        subject = translated(instance, lambda m: math.ceil(reach * m))
        goals.append(Goal("", subject, math.ceil(bound / instance.unit) - 1))
    return f"{words} none is below {bound}", goals


# ---------------------------------------------------------------------------------------------------- Rows

Terms = dict[int, int]  # each variable's coefficient
Row = tuple[Terms, int]  # the sum of the terms is at least the bound

ROW_KINDS = {
    "vc": ["loop", "clique", "edge", "exchange", "search"],
    "fvs": ["loop", "clique", "edge", "cycle", "degree", "orient", "parent"],
    "oct": ["loop", "clique", "cycle"],
    "ds": ["neighborhood", "exchange", "search"],
    "hs": ["set", "ties", "exchange", "search"],
}
COMMON_KINDS = ["lower", "upper", "sumlow", "sumhigh", "cost", "sharelow", "sharehigh", "table"]


def negated(terms: Terms) -> Terms:
    return {variable: -coefficient for variable, coefficient in terms.items()}


def nonzero(terms: Terms) -> Terms:
    return {variable: coefficient for variable, coefficient in terms.items() if coefficient}


def single(numbers: list[int], start: int, stop: int) -> int:
    require(len(numbers) == 1 and start <= numbers[0] < stop, f"it needs one number in [{start}, {stop})")
    return numbers[0]


def require_distinct(numbers: list[int], stop: int) -> None:
    require(len(set(numbers)) == len(numbers), "it lists a vertex twice")
    require(max(numbers, default=-1) < stop, "it lists a number that is no vertex")


def paired(numbers: list[int]) -> list[tuple[int, int]]:
    require(len(numbers) % 2 == 0, "its numbers are not pairs")
    return list(zip(numbers[::2], numbers[1::2], strict=True))


def require_cycle(instance: Instance, cycle: list[int]) -> None:
    require_distinct(cycle, instance.n)
    is_closed = len(cycle) >= 3 and all(cycle[i - 1] in instance.neighbors[v] for i, v in enumerate(cycle))
    require(is_closed, "it lists no cycle of the graph")
    require(instance.problem == "fvs" or len(cycle) % 2 == 1, "its cycle is even")


class Rows:
    """Builds the row that a name stands for, after confirming the row's condition.

    Each kind of row is the method `KIND_row`, which takes the numbers in the name.
    """

    def __init__(self, instance: Instance, cutoff: int) -> None:
        self.instance = instance
        self.cutoff = cutoff
        self.n = instance.n  # also the number of the variable `size`, which the counts follow
        self.first_arc = self.n + 1 + len(instance.members)
        self.largest_size = instance.size_within(cutoff)
        self.arcs: dict[tuple[int, int], int] = {}
        if instance.problem == "fvs":
            arcs = (arc for u, v in instance.edges for arc in ((u, v), (v, u)))
            self.arcs = {arc: variable for variable, arc in enumerate(arcs, self.first_arc)}
        self.allowed_pairs: dict[int, list[tuple[int, int, int]]] = {}

    def variables(self) -> list[str]:
        counts = [f"count{c}" for c in range(len(self.instance.members))]
        return [*(f"x{v}" for v in range(self.n)), "size", *counts, *(f"y{u}_{v}" for u, v in self.arcs)]

    def build(self, kind: str, numbers: list[int]) -> Row:
        one_of(kind, "the kind of row", COMMON_KINDS + ROW_KINDS[self.instance.problem])
        terms, bound = getattr(self, f"{kind}_row")(numbers)
        return nonzero(terms), bound

    def range_of(self, numbers: list[int]) -> tuple[int, int]:
        j = single(numbers, 0, self.first_arc + len(self.arcs))
        if j < self.n:
            return int(j in self.instance.required), int(j not in self.instance.forbidden)
        if j == self.n:
            return 0, self.largest_size
        if j >= self.first_arc:
            return 0, 1
        c = j - self.n - 1
        m = len(self.instance.members[c])
        limits = self.instance.rule.limits
        return min(limits(c, 0)[0], m + 1), min(limits(c, self.n)[1], m)

    def lower_row(self, numbers: list[int]) -> Row:
        least, _ = self.range_of(numbers)
        return {numbers[0]: 1}, least

    def upper_row(self, numbers: list[int]) -> Row:
        _, most = self.range_of(numbers)
        return {numbers[0]: -1}, -most

    def sumlow_row(self, numbers: list[int]) -> Row:
        j = single(numbers, self.n, self.first_arc)
        counted = range(self.n) if j == self.n else self.instance.members[j - self.n - 1]
        return {j: 1} | dict.fromkeys(counted, -1), 0

    def sumhigh_row(self, numbers: list[int]) -> Row:
        return negated(self.sumlow_row(numbers)[0]), 0

    def cost_row(self, numbers: list[int]) -> Row:
        require(self.instance.has_costs and not numbers, "it takes no numbers, and needs costs")
        return negated(dict(enumerate(self.instance.weights))), -self.cutoff

    def sharelow_row(self, numbers: list[int], sign: int = 1) -> Row:
        require(len(numbers) in (3, 4) and numbers[0] < len(self.instance.members), "it needs c, p, q and k")
        c, p, q, k = [*numbers, 0][:4]
        if c not in self.allowed_pairs:
            m = len(self.instance.members[c])
            ranges = ((s, *self.instance.rule.limits(c, s)) for s in range(self.n + 1))
            self.allowed_pairs[c] = [(s, max(lo, s - self.n + m), min(hi, m, s)) for s, lo, hi in ranges]
        for s, least, most in self.allowed_pairs[c]:
            worst = least if sign > 0 else most
            if least <= most and sign * (q * worst - p * s) < -k:
                raise RejectedError(f"the rule allows {worst} of color {c} at the size {s}")
        return {self.n + 1 + c: sign * q, self.n: -sign * p}, -k

    def sharehigh_row(self, numbers: list[int]) -> Row:
        return self.sharelow_row(numbers, -1)

    def loop_row(self, numbers: list[int]) -> Row:
        require(single(numbers, 0, self.n) in self.instance.loops, "the vertex has no loop")
        return {numbers[0]: 1}, 1

    def clique_row(self, numbers: list[int]) -> Row:
        require_distinct(numbers, self.n)
        neighbors = self.instance.neighbors
        require(all(neighbors[v].issuperset(numbers[:i]) for i, v in enumerate(numbers)), "it is no clique")
        return dict.fromkeys(numbers, 1), len(numbers) - (1 if self.instance.problem == "vc" else 2)

    edge_row = clique_row

    def cycle_row(self, numbers: list[int]) -> Row:
        require_cycle(self.instance, numbers)
        return dict.fromkeys(numbers, 1), 1

    def degree_row(self, numbers: list[int]) -> Row:
        pairs = paired(numbers)
        require(pairs and all(pair in self.arcs for pair in pairs), "it must list edges, and at least one")
        require(len(set(map(frozenset, pairs))) == len(pairs), "it lists an edge twice")
        degrees = Counter(numbers)
        return {v: degree - 1 for v, degree in degrees.items()}, len(pairs) - len(degrees) + 1

    def orient_row(self, numbers: list[int]) -> Row:
        u, v = self.instance.edges[single(numbers, 0, len(self.instance.edges))]
        return dict.fromkeys([u, v, self.arcs[u, v], self.arcs[v, u]], 1), 1

    def parent_row(self, numbers: list[int]) -> Row:
        v = single(numbers, 0, self.n)
        return dict.fromkeys([v, *(self.arcs[v, u] for u in self.instance.neighbors[v])], -1), -1

    def set_row(self, numbers: list[int]) -> Row:
        return dict.fromkeys(self.instance.demands[single(numbers, 0, len(self.instance.demands))], 1), 1

    neighborhood_row = set_row

    def ties_row(self, numbers: list[int]) -> Row:
        require(len(numbers) >= 2 and numbers[0] <= self.n, "it needs a number up to n, and one or more sets")
        t, *listed = numbers
        sets = [self.instance.sets[single([d], 0, len(self.instance.sets))] for d in listed]
        require(all(len(members) in (2, 3) for members in sets), "a set does not have two or three members")
        pairs = {(members[0], members[1]) for members in sets}
        clique = {v for pair in pairs for v in pair}
        q = len(clique)
        require(len(sets) == len(pairs) == q * (q - 1) // 2, "the pairs are not those of a clique")
        thirds = [members[2] for members in sets if len(members) == 3]
        require_distinct([*clique, *thirds], self.n)
        return dict.fromkeys(clique, t) | dict.fromkeys(thirds, 1), t * q - t * (t + 1) // 2

    def exchange_row(self, numbers: list[int]) -> Row:
        require(len(numbers) >= 2, "it needs two vertices")
        require_distinct(numbers, self.n)
        instance = self.instance
        u, v, *others = numbers
        require(instance.colors_of[u] == instance.colors_of[v], "the two vertices differ in color")
        require(not {u, v} & instance.required and not {u, v} & instance.forbidden, "one is pinned")
        incident = instance.sets_of if instance.problem == "hs" else instance.neighbors
        rank = {w: (instance.weights[w], -len(incident[w]), w) for w in (u, v)}
        require(rank[v] < rank[u], "the exchange goes against the order of the vertices")
        present = {v, *others}
        if instance.problem == "vc":
            can_replace = u not in instance.loops and instance.neighbors[u] <= present | instance.neighbors[v]
        else:
            served = instance.sets_of[u] if instance.problem == "hs" else instance.demands[u]
            can_replace = not any(present.isdisjoint(instance.demands[d]) for d in served)
        require(can_replace, "the second vertex cannot replace the first")
        return {v: 1} | dict.fromkeys([u, *others], -1), -len(others)

    def table_row(self, numbers: list[int]) -> Row:
        require_distinct(numbers[::2], self.n + len(self.instance.sets))
        prices = dict(paired(numbers))
        require(not any(price for v, price in prices.items() if v >= self.n), "a set has a price")
        return prices, Elimination(self.instance, prices).least_price()

    def search_row(self, numbers: list[int]) -> Row:
        require(len(numbers) <= 1000, "it lists more than 1,000 vertices")
        require_distinct(numbers, self.n)
        is_cover = self.instance.problem != "ds" and all(len(d) in (1, 2) for d in self.instance.demands)
        search = has_cover if is_cover else has_hitting_set
        require(not search(self.instance, numbers, self.cutoff), "a fair solution has all unlisted vertices")
        unlisted = set(range(self.n)).difference(numbers)
        return dict.fromkeys(unlisted, -1), 1 - len(unlisted)


# --------------------------------------------------------------------------------------------- VIPR proofs

ROW_LINE = re.compile(r"r[0-9]*_([a-z]+)(_[0-9_]*)? +([GL]) ([-0-9 ]+)")
DERIVATION_LINE = re.compile(r"d[0-9]* +([GL]) ([-0-9 ]+) \{ +([a-z]+) ([-0-9/ ]*)\} +-1")


class Constraint(NamedTuple):
    """The sum of the terms is at least the bound, if the assumptions with these numbers hold."""

    terms: Terms
    bound: int
    sign: int  # -1 if the file has the constraint with the sense L, and so with all signs reversed
    assumptions: frozenset[int] = frozenset()


def parse_constraint(sense: str, text: str, variable_count: int) -> Constraint:
    bound, count, *numbers = map(int, text.split())
    terms = dict(paired(numbers))
    require(2 * len(terms) == 2 * count == len(numbers), "its terms are miscounted, or repeat a variable")
    require(not terms or 0 <= min(terms) <= max(terms) < variable_count, "a variable is not declared")
    terms = nonzero(terms)
    return Constraint(terms, bound, 1) if sense == "G" else Constraint(negated(terms), -bound, -1)


def implies(terms: Terms, bound: int, other: Constraint) -> bool:
    return (not terms and bound > 0) or (terms == other.terms and bound >= other.bound)


def assumptions_of(new: Constraint, reason: str, words: list[str], known: list[Constraint]) -> frozenset[int]:
    """Confirm that a constraint follows for this reason from the known ones. Return what it rests on."""

    def earlier(word: str) -> Constraint:
        if not 0 <= int(word) < len(known):
            raise RejectedError(f"{brief(word)} is not an earlier constraint")
        return known[int(word)]

    one_of(reason, "the reason", ["asm", "lin", "rnd", "uns"])
    if reason == "asm":
        require(not words, "asm takes no numbers")
        return frozenset([len(known)])
    if reason == "uns":
        require(len(words) == 4, "uns takes four numbers")
        i, a, j, b = map(earlier, words)
        require(implies(i.terms, i.bound, new) and implies(j.terms, j.bound, new), "a case does not imply it")
        require(a.terms == negated(b.terms) and a.bound + b.bound == 1, "the two cases leave a gap")
        return (i.assumptions - {int(words[1])}) | (j.assumptions - {int(words[3])})

    require(words and len(words) == 1 + 2 * int(words[0]), "its multipliers are miscounted")
    sources = [earlier(word) for word in words[1::2]]
    fractions = [word.partition("/") for word in words[2::2]]
    multipliers = [(int(p), int(q) if slash else 1) for p, slash, q in fractions]
    require(all(q > 0 for _, q in multipliers), "a denominator is not positive")
    scale = math.lcm(*{q for _, q in multipliers})  # the sum is computed times this, in whole numbers
    total: Terms = defaultdict(int)
    bound = 0
    for source, (p, q) in zip(sources, multipliers, strict=True):
        factor = p * (scale // q) * source.sign * new.sign
        require(factor >= 0, "a multiplier has the wrong sign")
        bound += factor * source.bound
        for variable, coefficient in source.terms.items():
            total[variable] += factor * coefficient
    total = nonzero(total)
    if total or bound <= 0:
        require(total == {j: scale * a for j, a in new.terms.items()}, "the sum has other terms")
        reached = -(-bound // scale) if reason == "rnd" else bound // scale  # rounded up, or down
        require(reached >= new.bound, "the sum has a weaker bound")
    return frozenset().union(*(source.assumptions for source in sources))


class Lines:
    """The lines of an ASCII file, and the number of the last one that was read."""

    def __init__(self, file: Iterator[bytes]) -> None:
        self.file = file
        self.number = 0

    def read(self) -> str:
        self.number += 1
        line = next(self.file, b"")
        require(line, "the file ends too early")
        return line.removesuffix(b"\n").removesuffix(b"\r").decode("ascii").strip(" ")

    def match(self, pattern: str | re.Pattern[str], expected: str) -> tuple[str, ...]:
        """The groups of the next line, which must have this form."""
        if match := re.fullmatch(pattern, self.read()):
            return match.groups("")
        raise RejectedError(f"expected {expected}")

    def expect(self, words: Iterable[object], expected: str) -> None:
        require(re.findall("[^ ]+", self.read()) == list(map(str, words)), f"expected {expected}")


def existing(path: Path) -> Path:
    require(path.is_file(), f"the folder has no file {path.name}")
    return path


def reading(path: Path, check: Callable[..., T], *arguments: object) -> T:
    """Call `check` on the lines of a file, and add the place to its complaint."""
    with existing(path).open("rb") as file:
        lines = Lines(file)
        try:
            return check(lines, *arguments)
        except RejectedError as error:
            raise RejectedError(f"{path.name}, line {lines.number}: {error}") from None
        except ValueError:
            raise RejectedError(f"{path.name}, line {lines.number}: a word is malformed") from None


def check_vipr(lines: Lines, goal: Goal) -> list[str]:
    """Confirm each row and each derivation. Return the rows that were too hard to confirm, in words."""
    rows = Rows(goal.instance, goal.cutoff)
    variables = rows.variables()
    lines.expect(["VER", "1.0"], "VER 1.0")
    count = int(lines.match(r"VAR +([0-9]+)", "VAR and a count")[0])
    require(count in (rows.first_arc, len(variables)), "the instance has another number of variables")
    lines.expect(variables[:count], "the instance's variables")
    lines.expect(["INT", count], f"INT {count}")
    lines.expect(range(count), "the numbers of all variables")
    lines.expect(["OBJ", "min"], "OBJ min")
    lines.expect([0], "the objective 0")

    known: list[Constraint] = []
    unconfirmed = []
    for _ in range(int(lines.match(r"CON +([0-9]+) +[0-9]+", "CON and two counts")[0])):
        kind, evidence, sense, text = lines.match(ROW_LINE, "a row whose name has its kind and its evidence")
        row = parse_constraint(sense, text, count)
        try:
            built = rows.build(kind, [int(word) for word in evidence.split("_")[1:]])
            require(built == (row.terms, row.bound), f"this is not the {kind} row that the instance gives")
        except TooHardError as error:
            place = f"line {lines.number} of {goal.prefix}proof.vipr"
            unconfirmed.append(f"The {kind} row in {place} is too hard: {error}. Try `fairsuite verify`.")
        known.append(row)

    lines.expect(["RTP", "infeas"], "RTP infeas")
    lines.expect(["SOL", 0], "SOL 0")
    for _ in range(int(lines.match(r"DER +([0-9]+)", "DER and a count")[0])):
        sense, text, reason, arguments = lines.match(DERIVATION_LINE, "a derivation")
        new = parse_constraint(sense, text, count)
        known.append(new._replace(assumptions=assumptions_of(new, reason, arguments.split(), known)))
    require(known and not known[-1].terms and known[-1].bound > 0, "the proof ends in no contradiction")
    require(not known[-1].assumptions, "the contradiction rests on an assumption")
    require(not any(line.strip() for line in lines.file), "text follows the last derivation")
    return unconfirmed


# --------------------------------------------------------------------------------------------- The command


def check_certificate(instance: Instance, folder: Path, expect: str | None = None) -> tuple[str, list[str]]:
    """Return the claim in words, and what remains to be done to prove it. A fault raises an error."""
    document = typed(read_json(existing(folder / "certificate.json")), dict, "the manifest")
    one_of(document.get("format"), "the format", [f"fairsuite-certificate/{v}" for v in VERSIONS])
    manifest = fields(document, "the manifest", "format digest vertices claim witness lower_bound proof")
    require(manifest.get("digest") == instance.digest, "the digest is that of another instance")
    require(manifest.get("vertices") == instance.names, "the manifest does not list the instance's vertices")
    words, goals = check_claim(instance, manifest)
    claim = manifest["claim"]
    implied = [claim] if claim == "infeasible" else CLAIMS[CLAIMS.index(claim) : -1]
    require(expect in (None, *implied), f"the claim is {claim}, and not {expect}")
    if "proof" not in manifest:
        require(not goals, "the claim needs a proof, and the manifest names none")
        return words, []
    kind = one_of(manifest["proof"], "the kind of proof", ["vipr", "drat"])
    existing(folder / f"proof.{kind}")
    if kind == "drat":
        return words, [gap for goal in goals for gap in check_drat(folder, goal)]
    gaps = (reading(folder / f"{goal.prefix}proof.vipr", check_vipr, goal) for goal in goals)
    return words, list(itertools.chain(*gaps))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("instance", type=Path, help="as `fairsuite export INPUT --out FILE.json` writes it")
    parser.add_argument("folder", type=Path, help="as `fairsuite certify` writes it")
    parser.add_argument("--expect", choices=CLAIMS, help="reject unless this or a stronger claim is proved")
    options = parser.parse_args(arguments)
    faults = (RejectedError, OSError, ValueError, RecursionError)
    try:
        try:
            instance = read_instance(options.instance)
        except faults as error:
            print(f"cannot read the instance: {error}", file=sys.stderr)
            return 2
        words, gaps = check_certificate(instance, options.folder, options.expect)
    except faults as error:
        print(f"REJECTED: {error}")
        return 1
    except (MemoryError, KeyboardInterrupt):
        print("INCOMPLETE: the check was interrupted, or ran out of memory")
        return 3
    if gaps:
        print(f"INCOMPLETE: the claim is {words}", "No fault was found, but this remains:", *gaps, sep="\n")
        return 3
    print(f"VERIFIED {words}")
    print("Nothing remains to be run. viprchk or drat-trim can give a second opinion on a proof's steps.")
    return 0


# --------------------------------------------------------------- Appendix: table rows, by dynamic programming

# A state has two flags for each vertex that it speaks of, at the vertex's shift. For `vc`, `fvs` and `oct`
# they say that it is taken, or on the second side. For `ds` and `hs` they say that it is needed, and that its
# demand is met. For `fvs` a state also has blocks: sets of vertices, as TAKEN flags, that a tree connects.
TAKEN = 1
SIDE = 2
NEEDED = 1
MET = 2
BOTH = 3
Blocks = tuple[int, ...]
Table = dict[tuple[int, Blocks], int]  # the least price of each state


@lru_cache(maxsize=1 << 18)
def connected(blocks: Blocks, others: Blocks) -> Blocks | None:
    """The blocks of the union of two forests with no common edge, or None if the union has a cycle."""
    for other in others:
        if any((block & other).bit_count() > 1 for block in blocks):
            return None
        merged = other | sum(block for block in blocks if block & other)
        blocks = tuple(sorted([merged, *(block for block in blocks if not block & other)]))
    return blocks


def joined(first: Table, second: Table, shared: int) -> Table:
    """Combine each two states that agree in the `shared` flags."""
    partners = defaultdict(list)
    for (flags, blocks), price in second.items():
        partners[flags & shared].append((flags, blocks, price))
    table: Table = {}
    for (flags, blocks), price in first.items():
        for other_flags, other_blocks, other_price in partners[flags & shared]:
            union = connected(blocks, other_blocks) if other_blocks else blocks
            if union is not None:
                state = (flags | other_flags, union)
                if price + other_price < table.get(state, math.inf):
                    table[state] = price + other_price
        if len(table) > TABLE_STATES:
            raise TooHardError(f"a table has more than {TABLE_STATES:,} states")
    return table


def cheapest(states: Iterable[tuple[int, Blocks, int]]) -> Table:
    """The table of some states, each given as its flags, its blocks and a price."""
    return {(flags, blocks): price for flags, blocks, price in sorted(states, key=lambda state: -state[2])}


class Elimination:
    """Finds the least price of a solution that has all unlisted vertices. `prices` lists the others in order.

    Eliminating a vertex gives a table about its bag, a set of later vertices. It waits for the first of them.
    """

    def __init__(self, instance: Instance, prices: dict[int, int]) -> None:
        n = instance.n
        self.n = n
        self.problem = instance.problem
        self.prices = prices
        self.position = {v: i for i, v in enumerate(prices)}
        self.later = {}
        self.demands = {}  # for `ds` and `hs`, the members of each demand that no unlisted vertex meets
        for v in prices:
            if self.problem == "hs":
                near = {n + d for d in instance.sets_of[v]} if v < n else set(instance.sets[v - n])
            else:
                near = instance.neighbors[v]
            self.later[v] = {u for u in near if self.position.get(u, -1) > self.position[v]}
            if (self.problem == "ds" or v >= n) and near <= prices.keys():
                self.demands[v] = near | {v} if v < n else near
        self.bags = {v: set(self.later[v]) for v in prices}
        self.parent = {}
        for v, bag in self.bags.items():
            if len(bag) > 64:
                raise TooHardError("a table has more than 64 vertices")
            if bag:
                self.parent[v] = min(bag, key=self.position.__getitem__)
                self.bags[self.parent[v]] |= bag - {self.parent[v]}
        self.shift: dict[int, int] = {}
        for v in reversed(prices):
            self.shift[v] = min(set(range(0, 130, 2)) - {self.shift[u] for u in self.bags[v]})

    def least_price(self) -> int:
        eliminate = self.eliminate_with_needs if self.problem in ("ds", "hs") else self.eliminate_with_labels
        waiting: dict[int | None, list[tuple[set[int], Table]]] = defaultdict(list)
        for v in self.prices:
            table = eliminate(v, waiting.pop(v, []))
            require(table, "no set of vertices hits the listed sets")
            waiting[self.parent.get(v)].append((self.bags[v], table))
        return sum(table[0, ()] for _, table in waiting[None])

    def flags(self, flag: int, vertices: Iterable[int]) -> int:
        return sum(flag << self.shift[v] for v in vertices)

    def eliminate_with_labels(self, v: int, waiting: list[tuple[set[int], Table]]) -> Table:
        """Join the tables about v and its edges to later vertices. Then pay for v if taken, and forget it."""
        labels = [0, TAKEN, SIDE] if self.problem == "oct" else [0, TAKEN]
        for u in self.later[v]:
            edge: Table = {}
            for a, b in itertools.product(labels, labels):
                if a != b or a == TAKEN:
                    edge[a << self.shift[v] | b << self.shift[u], ()] = 0
                elif self.problem == "fvs":
                    edge[0, (self.flags(TAKEN, [u, v]),)] = 0
            waiting.append(({u, v}, edge))
        seen = {v}
        table: Table = {(label << self.shift[v], ()): 0 for label in labels}
        for vertices, other in sorted(waiting, key=lambda pair: len(pair[1])):
            table = joined(other, table, self.flags(BOTH, seen & vertices))
            seen |= vertices
        keep = ~(BOTH << self.shift[v])
        return cheapest(
            (
                flags & keep,
                blocks and tuple(sorted(block & keep for block in blocks if (block & keep).bit_count() > 1)),
                price + self.prices[v] * (flags >> self.shift[v] & TAKEN),
            )
            for (flags, blocks), price in table.items()
        )

    def eliminate_with_needs(self, v: int, waiting: list[tuple[set[int], Table]]) -> Table:
        """Join the tables about v. Then take v, or else leave any demand of v's to a later member."""
        table: Table = waiting.pop()[1] if waiting else {(0, ()): 0}
        for _, other in waiting:
            table = self.thinned(v, joined(table, other, 0))
        meets = self.flags(MET, self.later[v] & self.demands.keys())
        states: list[tuple[int, Blocks, int]] = []
        for (flags, _), price in table.items():
            own = flags >> self.shift[v] & BOTH
            rest = flags & ~(BOTH << self.shift[v])
            if v < self.n:
                states.append((rest | meets, (), price + self.prices[v]))
            if not own & NEEDED:
                is_open = v in self.demands and not own & MET
                needs = [NEEDED << self.shift[u] for u in self.later[v]] if is_open else [0]
                states += [(rest | need, (), price) for need in needs]
        return self.thinned(v, cheapest(states))

    def thinned(self, v: int, table: Table) -> Table:
        """Drop each state for which a kept one is no dearer, even after paying for what that one lacks."""
        bag = {v, *self.bags[v]}
        needed = self.flags(NEEDED, bag)
        unaffordable = max(table.values(), default=0) + 1
        remedies = {NEEDED << self.shift[u]: self.prices[u] for u in bag}
        met_by = {}
        for d in bag & self.demands.keys():
            helpers = [self.prices[u] for u in self.demands[d] if self.position[u] > self.position[v]]
            remedies[MET << self.shift[d]] = min(helpers, default=unaffordable)
            met_by[MET << self.shift[d]] = self.flags(NEEDED, bag & self.demands[d])

        # All kept states are compared at once: these numbers have a digit for each, in the base 2 * `half`.
        half = 1 << (unaffordable + sum(remedies.values())).bit_length()
        ones = 0
        paid = 0
        owed = dict.fromkeys(remedies, 0)
        kept: Table = {}
        ranked = [(price, -(flags ^ needed).bit_count(), flags) for (flags, _), price in table.items()]
        for price, _, flags in sorted(ranked):
            implied = sum(demand for demand, members in met_by.items() if members & flags)
            merits = (flags & ~implied) ^ needed  # the demands that it meets, and the vertices that it spares
            totals = paid + sum(owed[flag] for flag in owed if flag & merits)
            if not ((half + price) * ones - totals) & half * ones:  # so each total is above the price
                digit = 1 << len(kept) * half.bit_length()
                kept[flags & ~implied, ()] = price
                ones += digit
                paid += price * digit
                for flag in owed:
                    owed[flag] += 0 if flag & (merits | implied) else remedies[flag] * digit
        return kept


# ----------------------------------------------------------------- Appendix: search rows, by branch and bound


def mask(vertices: Iterable[int], place: dict[int, int]) -> int:
    """In a search, a set of vertices is a number with a bit for each that has a place."""
    return sum(1 << place[v] for v in vertices if v in place)


def bits(vertices: int) -> Iterator[int]:
    while vertices:
        yield (vertices & -vertices).bit_length() - 1
        vertices &= vertices - 1


def beyond_cliques(candidates: int, adjacent: list[int], weights: list[int], needed: int) -> int:
    """Some candidates, of which each independent set of candidates that has the needed weight has one.

    The weight of the others is paid for by cliques that cost less than is needed in all, and an
    independent set has at most one vertex of each clique.
    """
    unpaid = weights.copy()
    while candidates:
        clique = []
        common = candidates
        while common:
            clique.append(common.bit_length() - 1)
            common &= adjacent[clique[-1]]
        price = min([unpaid[v] for v in clique])
        needed -= price
        if needed <= 0:
            break
        for v in clique:
            unpaid[v] -= price
            if not unpaid[v]:
                candidates ^= 1 << v
    return candidates


def nodes_of(stack: list[T]) -> Iterator[T]:
    """Take the nodes of a search off its stack, onto which the caller puts their children."""
    for _ in range(SEARCH_NODES):
        if not stack:
            return
        yield stack.pop()
    raise TooHardError(f"the search has more than {SEARCH_NODES:,} nodes")


def has_cover(instance: Instance, listed: list[int], cutoff: int) -> bool:
    """Whether some fair solution within the cutoff has all unlisted vertices, if each demand has one or two.

    The search is for the vertices that stay out of it, which are an independent set of listed ones.
    """
    near: dict[int, set[int]] = defaultdict(set)
    for demand in instance.demands:
        near[demand[0]].add(demand[-1])
        near[demand[-1]].add(demand[0])
    free = {v for v in listed if v not in instance.required and v not in near[v]}
    order = sorted(free, key=lambda v: -len(near[v] & free))
    place = {v: i for i, v in enumerate(order)}
    adjacent = [mask(near[v], place) for v in order]
    weights = [instance.weights[v] for v in order]
    ones = [1] * len(order)
    everyone = mask(order, place)
    weight_to_stay = sum(instance.weights) - cutoff
    stack = []
    for size in range(instance.n - len(order), instance.size_within(cutoff) + 1):
        # Each quota is a set of vertices, with the least and the most of them that may stay.
        quotas = [(everyone, instance.n - size, instance.n - size)]
        quotas.append((mask(instance.forbidden, place), len(instance.forbidden), instance.n))
        for c, group in enumerate(instance.members):
            least, most = instance.rule.limits(c, size)
            quotas.append((mask(group, place), len(group) - most, len(group) - least))
        stack.append((quotas, 0, everyone))
    for quotas, staying, candidates in nodes_of(stack):
        counted = [(among, low, high, (staying & among).bit_count()) for among, low, high in quotas]
        if any(max(count, low) > high for _, low, high, count in counted):
            continue
        for among, _, high, count in counted:
            candidates &= ~among if count == high else everyone
        needs = [(among, ones, low - count) for among, low, _, count in counted]
        if instance.has_costs:
            needs.append((everyone, weights, weight_to_stay - sum(weights[v] for v in bits(staying))))
        branches = [beyond_cliques(candidates & s, adjacent, w, need) for s, w, need in needs if need > 0]
        if not branches:
            return True
        for v in bits(min(branches, key=int.bit_count)):
            candidates ^= 1 << v
            stack.append((quotas, staying | 1 << v, candidates & ~adjacent[v]))
    return False


def has_hitting_set(instance: Instance, listed: list[int], cutoff: int) -> bool:
    """The same for any demands. A node picks each member of an unmet demand in turn, or else any vertex."""
    place = {v: i for i, v in enumerate(listed)}
    unlisted = set(range(instance.n)).difference(listed)
    most = sum(total <= cutoff for total in itertools.accumulate(sorted(instance.weights))) - len(unlisted)
    stack = [(0, mask(listed, place), [mask(d, place) for d in instance.demands if unlisted.isdisjoint(d)])]
    for picked, candidates, demands in nodes_of(stack):
        unmet = [members for members in demands if not members & picked]
        if not unmet:
            chosen = unlisted.union(listed[v] for v in bits(picked))
            if sum(instance.weights[v] for v in chosen) <= cutoff:
                with contextlib.suppress(RejectedError):
                    require_fair(instance, chosen)
                    return True
        left = most - picked.bit_count()
        branches = min((candidates & members for members in unmet), key=int.bit_count, default=candidates)
        for v in bits(branches if left > 0 else 0):
            candidates ^= 1 << v
            rest = (members for members in unmet if not members >> v & 1)
            # If one pick remains after v, it must be in all the rest. An empty intersection ends `all`.
            if left != 2 or all(itertools.accumulate(rest, operator.and_, initial=candidates | 1 << v)):
                stack.append((picked | 1 << v, candidates, unmet))
    return False


# -------------------------------------------------------------------------------------- Appendix: DRAT proofs


class Formula:
    """Clauses that each fair solution within the cutoff can satisfy.

    A number is a list of literals, of which the k-th says "at least k".
    """

    def __init__(self, instance: Instance, cutoff: int, cycles: list[list[int]]) -> None:
        self.true = instance.n + 1
        self.variable_count = self.true
        self.clauses = [[self.true]]
        self.limit_counts(instance, instance.size_within(cutoff))
        self.clauses += [[v + 1] for v in sorted(instance.required)]
        self.clauses += [[-v - 1] for v in sorted(instance.forbidden)]
        if instance.has_costs and cutoff < sum(instance.weights):
            self.limit_value(instance.weights, cutoff)
        self.clauses += [[v + 1 for v in demand] for demand in instance.demands + cycles]

    def fresh(self, count: int) -> list[int]:
        self.variable_count += count
        return list(range(self.variable_count - count + 1, self.variable_count + 1))

    def at_least(self, literals: list[int], k: int) -> int:
        return self.true if k <= 0 else literals[k - 1] if k <= len(literals) else -self.true

    def imply(self, p: int, q: int) -> None:
        if p != -self.true and q != self.true:
            self.clauses.append([q] if q == -p else [-p, q])

    def sum_of(self, numbers: list[list[int]], cap: int) -> list[int]:
        if len(numbers) <= 1:
            return numbers[0][:cap] if numbers else []
        half = len(numbers) // 2
        return self.add(self.sum_of(numbers[:half], cap), self.sum_of(numbers[half:], cap), cap)

    def add(self, a: list[int], b: list[int], cap: int) -> list[int]:
        a = a[:cap]
        b = b[:cap]
        if not a or not b:
            return a or b
        if len(a) * len(b) <= 256:  # a totalizer
            total = self.fresh(min(len(a) + len(b), cap))
            for i, j in itertools.product(range(len(a) + 1), range(len(b) + 1)):
                if 0 < i + j <= len(total):
                    self.clauses.append([*(-x for x in a[:i][-1:] + b[:j][-1:]), total[i + j - 1]])
                if i + j < len(total):
                    self.clauses.append([*a[i : i + 1], *b[j : j + 1], -total[i + j]])
            return total
        odd = self.add(a[::2], b[::2], cap // 2 + 1)  # an odd-even merge
        even = self.add(a[1::2], b[1::2], cap // 2)
        total = odd[:1]
        for i in range(max(len(odd) - 1, len(even))):
            total += self.add(odd[i + 1 : i + 2], even[i : i + 1], 2)
        return total[:cap]

    def limit_counts(self, instance: Instance, largest: int) -> None:
        classes = defaultdict(list)
        for v, colors in enumerate(instance.colors_of):
            classes[tuple(colors)].append([v + 1])
        subtotals = {colors: self.sum_of(vertices, largest + 1) for colors, vertices in classes.items()}
        size = self.sum_of(list(subtotals.values()), largest + 1)
        self.imply(self.true, -self.at_least(size, largest + 1))
        for c in range(len(instance.members)):
            count = self.sum_of([subtotals[colors] for colors in classes if c in colors], largest + 1)
            limits = [instance.rule.limits(c, s) for s in range(largest + 1)]
            for s, (least, most) in enumerate(limits):
                if s == 0 or least != limits[s - 1][0]:
                    self.imply(self.at_least(size, s), self.at_least(count, least))
                if s == largest or most != limits[s + 1][1]:
                    self.imply(-self.at_least(size, s + 1), -self.at_least(count, most + 1))

    def limit_value(self, weights: list[int], cutoff: int) -> None:
        """Sum the weights with binary adders, and forbid each sum above the cutoff."""
        digits = []
        carries: list[int] = []
        for place in range(sum(weights).bit_length()):
            queue = deque(carries + [v + 1 for v, weight in enumerate(weights) if weight >> place & 1])
            carries = []
            while len(queue) >= 2:
                inputs = [queue.popleft() for _ in range(min(3, len(queue)))]
                total, carry = self.fresh(2)
                for signs in itertools.product([-1, 1], repeat=len(inputs)):
                    literals = [sign * x for sign, x in zip(signs, inputs, strict=True)]
                    self.clauses.append([*literals, total if signs.count(-1) % 2 else -total])
                self.clauses += [[-p, -q, carry] for p, q in itertools.combinations(inputs, 2)]
                self.clauses += [[*some, -carry] for some in itertools.combinations(inputs, len(inputs) - 1)]
                queue.append(total)
                carries.append(carry)
            digits.append(queue[0] if queue else -self.true)
        for place, digit in enumerate(digits):
            if not cutoff >> place & 1:
                higher = [-digits[i] for i in range(place + 1, len(digits)) if cutoff >> i & 1]
                self.clauses.append([-digit, *higher])


def read_cycles(lines: Lines, instance: Instance) -> list[list[int]]:
    cycles = []
    for line in lines.file:
        lines.number += 1
        require(re.fullmatch(rb"[0-9 ]+\r?\n?", line), "expected the numbers of vertices")
        cycles.append([int(word) - 1 for word in line.split()])
        require(-1 not in cycles[-1], "vertices are numbered from 1")
        require_cycle(instance, cycles[-1])
    return cycles


def check_formula(lines: Lines, formula: Formula) -> None:
    lines.expect(["p", "cnf", formula.variable_count, len(formula.clauses)], "the size of the formula")
    for clause in formula.clauses:
        lines.expect([*clause, 0], "the clause that the instance gives")
    require(not any(lines.file), "text follows the last clause")


class Clauses:
    """Clauses under unit propagation. Each watches its first two literals."""

    def __init__(self) -> None:
        self.copies: dict[frozenset[int], list[list[int]]] = defaultdict(list)
        self.watching: dict[int, list[list[int]]] = defaultdict(list)
        self.true: set[int] = set()  # between lemmas, the units that were found; they are never deleted
        self.is_refuted = False

    def conflicts(self, queue: list[int], trail: list[int]) -> bool:
        """Make the queue's literals true, and all that they force. The new ones are added to the trail."""
        for literal in queue:
            if -literal in self.true:
                return True
            if literal in self.true:
                continue
            self.true.add(literal)
            trail.append(literal)
            for clause in filter(None, self.watching.pop(-literal, [])):
                if clause[0] == -literal:
                    clause[0], clause[1] = clause[1], clause[0]
                for i in range(2, len(clause)):
                    if -clause[i] not in self.true:
                        clause[1], clause[i] = clause[i], clause[1]
                        break
                else:
                    queue.append(clause[0])
                self.watching[clause[1]].append(clause)
        return False

    def imply(self, clause: Iterable[int]) -> bool:
        trail: list[int] = []
        is_implied = self.is_refuted or self.conflicts([-literal for literal in clause], trail)
        self.true.difference_update(trail)
        return is_implied

    def allow(self, lemma: list[int]) -> bool:
        """Whether propagation shows the lemma (RUP), or each of its resolvents on its first literal (RAT)."""
        if self.imply(lemma):
            return True
        if not lemma or -lemma[0] in self.true:
            return False
        partners = (clause for clause, copies in self.copies.items() if copies and -lemma[0] in clause)
        return all(self.imply([*lemma, *clause - {-lemma[0]}]) for clause in partners)

    def add(self, literals: list[int]) -> None:
        clause = sorted(set(literals), key=lambda literal: -literal in self.true)
        self.copies[frozenset(clause)].append(clause)
        if len(clause) >= 2 and -clause[1] not in self.true:
            self.watching[clause[0]].append(clause)
            self.watching[clause[1]].append(clause)
        elif not clause or self.conflicts(clause[:1], []):
            self.is_refuted = True

    def delete(self, literals: list[int]) -> None:
        if copies := self.copies.get(frozenset(literals)):
            copies.pop().clear()  # an emptied clause is dropped when its watch is next visited


def check_refutation(lines: Lines, formula: Formula) -> None:
    clauses = Clauses()
    for clause in formula.clauses:
        clauses.add(clause)
    while True:
        is_deletion, text = lines.match(r"(d )?([-0-9 ]+)", "a clause")
        *literals, end = map(int, text.split())
        require(end == 0 and 0 not in literals, "expected a clause that ends in 0")
        if is_deletion:
            clauses.delete(literals)
            continue
        require(clauses.allow(literals), "the lemma does not follow")
        if not literals:
            return
        clauses.add(literals)


def check_drat(folder: Path, goal: Goal) -> list[str]:
    """Confirm the formula and its refutation. Return what remains to be done, in words."""
    has_cycles = goal.instance.problem in ("fvs", "oct")
    cycles = reading(folder / "cycles.txt", read_cycles, goal.instance) if has_cycles else []
    formula = Formula(goal.instance, goal.cutoff, cycles)
    path = folder / f"{goal.prefix}formula.cnf"
    reading(path, check_formula, formula)
    refutation = existing(folder / f"{goal.prefix}proof.drat")
    if refutation.stat().st_size <= DRAT_BYTES:
        reading(refutation, check_refutation, formula)
        return []
    command = shlex.join(["drat-trim", str(path), str(refutation)])
    return [f"{refutation.name} is too long to replay here. Run `{command}`, which must print `s VERIFIED`."]


if __name__ == "__main__":
    sys.exit(main())
