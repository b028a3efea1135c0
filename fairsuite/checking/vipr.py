"""A checker for proofs of infeasibility in VIPR 1.0 (Cheung, Gleixner and Steffy, 2017).

It takes this part of the format: one constraint a line, inequalities with whole coefficients over integer
variables, rational multipliers, and the reasons asm, lin, rnd and uns. The name of each model row must say
why it holds; see `rows`.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import lcm
from typing import NamedTuple

from fairsuite.checking.caps import Caps
from fairsuite.checking.finding import RejectedError, require
from fairsuite.checking.rows import ModelRows

_SENSES = {"G": 1, "L": -1}
_MOST_BITS = 4096
_FACT_BYTES, _TERM_BYTES = 700, 100


class _Fact(NamedTuple):
    """Σ terms ≥ bound, given the constraints in `assumed`. `sense` is -1 if the file has it negated."""

    terms: dict[int, int]
    bound: int
    sense: int
    assumed: frozenset[int] = frozenset()


def header_lines(rows: ModelRows, variables: int) -> list[str]:
    """What stands before the constraints. A proof that uses no auxiliaries need not declare them."""
    graph = rows.graph
    names = [*(f"x{v}" for v in range(graph.n)), "size", *(f"count{c}" for c in range(len(graph.colors)))]
    if variables > len(names):
        names += rows.checks.auxiliaries(graph)
    numbers = " ".join(map(str, range(len(names))))
    return ["VER 1.0", f"VAR {len(names)}", " ".join(names), f"INT {len(names)}", numbers, "OBJ min", "0"]


def check_vipr(rows: ModelRows, lines: Iterable[str]) -> None:
    """Return only if the lines prove that no integer point satisfies all of `rows`."""
    place = 0

    def words() -> Iterator[list[str]]:
        nonlocal place
        for line in lines:
            place += 1
            yield line.split()
        raise RejectedError("the proof ends too early")

    try:
        _check(rows, words())
    except RejectedError as error:
        raise type(error)(f"line {place}: {error}") from None
    except (ValueError, LookupError):
        raise RejectedError(f"line {place}: malformed") from None


def _check(rows: ModelRows, lines: Iterator[list[str]]) -> None:
    header = [next(lines) for _ in range(7)]
    expected = header_lines(rows, int(header[1][1]))
    require(header == [line.split() for line in expected], "the variables are not those of this instance")
    facts: dict[int, _Fact] = {}
    for _ in range(_section(next(lines), "CON")):
        name, *words = next(lines)
        _, kind, *numbers = name.split("_")
        fact = _constraint(words)
        terms, bound = rows.row(kind, [*map(int, numbers)])
        require((fact.terms, fact.bound) == (_nonzero(terms), bound), "the row is not what its name says")
        _keep(fact, facts, rows.caps)
    require([next(lines), next(lines)] == [["RTP", "infeas"], ["SOL", "0"]], "expected RTP infeas and SOL 0")
    for _ in range(_section(next(lines), "DER")):
        _, *words = next(lines)
        brace = words.index("{")
        require(words[-2:] == ["}", "-1"], "expected } -1 at the end")
        fact = _constraint(words[:brace])
        assumed = _justify(fact, words[brace + 1], words[brace + 2 : -2], facts, rows.caps)
        _keep(fact._replace(assumed=assumed), facts, rows.caps)
    last = facts[len(facts) - 1]
    require(not last.terms and last.bound > 0, "the last constraint is no contradiction")
    require(not last.assumed, "the contradiction rests on an assumption")


def _keep(fact: _Fact, facts: dict[int, _Fact], caps: Caps) -> None:
    largest = max(map(abs, (fact.bound, *fact.terms.values()))).bit_length()
    require(largest <= _MOST_BITS, "a number is too large")
    caps.spend(_FACT_BYTES + (_TERM_BYTES + largest // 7) * (len(fact.terms) + len(fact.assumed)))
    facts[len(facts)] = fact


def _section(words: list[str], name: str) -> int:
    require(words[:1] == [name], f"expected {name}")
    return int(words[1])


def _constraint(words: list[str]) -> _Fact:
    sense, (bound, length, *pairs) = _SENSES[words[0]], map(int, words[1:])
    terms = {j: sense * a for j, a in zip(pairs[::2], pairs[1::2], strict=True)}
    require(len(terms) == length and len(pairs) == 2 * length, "a wrong number of terms")
    return _Fact(_nonzero(terms), sense * bound, sense)


def _justify(
    goal: _Fact, reason: str, words: list[str], facts: dict[int, _Fact], caps: Caps
) -> frozenset[int]:
    """Confirm a step, and return the assumptions that it rests on."""
    if reason == "asm":
        return frozenset([len(facts)])
    if reason == "uns":
        first, left, second, right = map(int, words)
        # All variables and coefficients are whole, so a·x ≥ b or −a·x ≥ 1 − b.
        opposite = _scaled(facts[left].terms, -1), 1 - facts[left].bound
        require((facts[right].terms, facts[right].bound) == opposite, "the two branches leave a gap")
        for branch in facts[first], facts[second]:
            require(_implies(branch.terms, branch.bound, goal, 1), "a branch does not give this constraint")
        return (facts[first].assumed - {left}) | (facts[second].assumed - {right})
    require(reason in ("lin", "rnd"), "an unknown reason")
    require(len(words) == 1 + 2 * int(words[0]), "a wrong number of multipliers")
    used = [(facts[int(i)], *_ratio(word)) for i, word in zip(words[1::2], words[2::2], strict=True)]
    scale = 1
    for q in {q for _, _, q in used}:
        require((scale := lcm(scale, q)).bit_length() <= _MOST_BITS, "the denominators are too large")
    terms: dict[int, int] = defaultdict(int)
    bound, assumed = 0, set[int]()
    for fact, p, q in used:
        factor = p * (scale // q) * fact.sense * goal.sense
        require(factor >= 0, "a multiplier has the wrong sign")
        bound += factor * fact.bound
        if len(fact.terms) + len(fact.assumed) > 20:
            caps.require_room(0)
        assumed |= fact.assumed
        for j, a in fact.terms.items():
            terms[j] += factor * a
    if reason == "rnd":
        # This is sound where it counts: `_implies` wants the left side to be the goal's, which is whole.
        bound += -bound % scale
    require(_implies(_nonzero(terms), bound, goal, scale), "the sum does not give this constraint")
    return frozenset(assumed)


def _implies(terms: dict[int, int], bound: int, goal: _Fact, scale: int) -> bool:
    """Whether Σ terms ≥ bound is a contradiction, or `scale` times the goal, or stronger."""
    return (not terms and bound > 0) or (terms == _scaled(goal.terms, scale) and bound >= scale * goal.bound)


def _ratio(word: str) -> tuple[int, int]:
    p, slash, rest = word.partition("/")
    q = int(rest) if slash else 1
    require(q > 0, "a denominator is not positive")
    return int(p), q


def _scaled(terms: dict[int, int], factor: int) -> dict[int, int]:
    return {j: factor * a for j, a in terms.items()}


def _nonzero(terms: dict[int, int]) -> dict[int, int]:
    return {j: a for j, a in terms.items() if a}
