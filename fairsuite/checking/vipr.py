"""A checker for proofs of infeasibility in VIPR 1.0 (Cheung, Gleixner and Steffy, 2017).

It takes this part of the format: one constraint a line, inequalities with whole coefficients over integer
variables, rational multipliers, and the reasons asm, lin, rnd and uns. The name of each model row must say
why it holds; see `rows`.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from math import lcm
from typing import NamedTuple

from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import RejectedError, require
from fairsuite.checking.lines import whole_numbers
from fairsuite.checking.rows import ModelRows

_SENSES = {"G": 1, "L": -1}
_ROW_LABEL = re.compile(r"r[0-9]*")
_STEP_LABEL = re.compile(r"d[0-9]*")
_HEADER_LINES = 7
_MOST_BITS = 4096
_FACT_BYTES = 700
_TERM_BYTES = 100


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
    reader = _Reader(lines)
    try:
        _check(rows, reader)
    except RejectedError as error:
        raise type(error)(f"line {reader.place}: {error}") from None
    except (ValueError, LookupError):
        raise RejectedError(f"line {reader.place}: malformed") from None


class _Reader:
    """The lines of a proof as words. `place` is the number of the last line that was read."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._lines = iter(lines)
        self.place = 0

    def words(self) -> list[str]:
        if (line := next(self._lines, None)) is None:
            raise RejectedError("the proof ends too early")
        self.place += 1
        return line.split()

    def constraints(self, count: str) -> Iterator[tuple[str, list[str]]]:
        """The name and the other words of each of so many lines."""
        require(count.isdigit(), "expected a number of constraints")
        for _ in range(int(count)):
            name, *words = self.words()
            yield name, words

    def require_end(self) -> None:
        for line in self._lines:
            self.place += 1
            require(line.isspace(), "there is more after the last constraint")


def _check(rows: ModelRows, reader: _Reader) -> None:
    facts = _Facts(_read_header(rows, reader), rows.caps)
    section, count, bounds = reader.words()
    require(section == "CON" and bounds.isdigit(), "expected CON")
    for name, words in reader.constraints(count):
        label, kind, *numbers = name.split("_")
        require(bool(_ROW_LABEL.fullmatch(label)) and all(map(str.isdigit, numbers)), "not the name of a row")
        fact = facts.parse(words)
        terms, bound = rows.row(kind, whole_numbers(numbers, rows.caps))
        require((fact.terms, fact.bound) == (_nonzero(terms), bound), "the row is not what its name says")
        facts.keep(fact)
    require(reader.words() == ["RTP", "infeas"], "expected RTP infeas")
    require(reader.words() == ["SOL", "0"], "expected SOL 0")
    section, count = reader.words()
    require(section == "DER", "expected DER")
    for name, words in reader.constraints(count):
        require(bool(_STEP_LABEL.fullmatch(name)), "not the name of a derivation")
        brace = words.index("{")
        require(words[-2:] == ["}", "-1"], "expected } -1 at the end")
        fact = facts.parse(words[:brace])
        facts.keep(fact._replace(assumed=facts.justify(fact, words[brace + 1], words[brace + 2 : -2])))
    last = facts[len(facts) - 1]
    require(not last.terms and last.bound > 0, "the last constraint is no contradiction")
    require(not last.assumed, "the contradiction rests on an assumption")
    reader.require_end()


def _read_header(rows: ModelRows, reader: _Reader) -> int:
    """Check the lines before the constraints, and return the number of variables."""
    header = [reader.words(), reader.words()]
    require(len(header[0]) == len(header[1]) == 2, "expected VER and VAR")
    variables = int(header[1][1])
    expected = [line.split() for line in header_lines(rows, variables)]
    while len(header) < _HEADER_LINES and header[-1] == expected[len(header) - 1]:
        header.append(reader.words())
    require(header == expected, "the variables are not those of this instance")
    return variables


class _Facts:
    """The constraints that are established so far, by number."""

    def __init__(self, variables: int, caps: Caps) -> None:
        self._facts: list[_Fact] = []
        self._variables = variables
        self._caps = caps
        self._most_bits = 0

    def __len__(self) -> int:
        return len(self._facts)

    def __getitem__(self, number: int) -> _Fact:
        if number < 0:
            raise IndexError(number)
        return self._facts[number]

    def parse(self, words: list[str]) -> _Fact:
        sense = _SENSES[words[0]]
        bound, length, *pairs = whole_numbers(words[1:], self._caps)
        variables = pairs[::2]
        require(len(pairs) == 2 * length and length <= self._variables, "a wrong number of terms")
        require(not variables or 0 <= min(variables) <= max(variables) < self._variables, "no such variable")
        terms = {j: sense * a for j, a in zip(variables, pairs[1::2], strict=True)}
        require(len(terms) == length, "a wrong number of terms")
        require(max(map(abs, (bound, *pairs))).bit_length() <= _MOST_BITS, "a number is too large")
        return _Fact(_nonzero(terms), sense * bound, sense)

    def keep(self, fact: _Fact) -> None:
        bits = max(map(abs, (fact.bound, *fact.terms.values()))).bit_length()
        self._most_bits = max(self._most_bits, bits)
        self._caps.spend(_FACT_BYTES + _term_bytes(bits) * (1 + len(fact.terms) + len(fact.assumed)))
        self._facts.append(fact)

    def justify(self, goal: _Fact, reason: str, words: list[str]) -> frozenset[int]:
        """Confirm a step, and return the assumptions that it rests on."""
        if reason == "asm":
            require(not words, "an assumption has no more to its reason")
            return frozenset([len(self)])
        if reason == "uns":
            return self._unsplit(goal, words)
        require(reason in ("lin", "rnd"), "an unknown reason")
        return self._sum(goal, words, is_rounded=reason == "rnd")

    def _unsplit(self, goal: _Fact, words: list[str]) -> frozenset[int]:
        first, left, second, right = whole_numbers(words, self._caps)
        # All variables and coefficients are whole, so a·x ≥ b or −a·x ≥ 1 − b.
        opposite = _scaled(self[left].terms, -1), 1 - self[left].bound
        require((self[right].terms, self[right].bound) == opposite, "the two branches leave a gap")
        for branch in self[first], self[second]:
            require(_implies(branch.terms, branch.bound, goal, 1), "a branch does not give this constraint")
        return (self[first].assumed - {left}) | (self[second].assumed - {right})

    def _sum(self, goal: _Fact, words: list[str], is_rounded: bool) -> frozenset[int]:
        """The sum is taken times `scale`, the multipliers' common denominator, so that all stays whole."""
        caps = self._caps
        require(words[0].isdigit() and len(words) == 1 + 2 * int(words[0]), "a wrong number of multipliers")
        used = [self[number] for number in whole_numbers(words[1::2], caps)]
        numerators, denominators = _ratios(words[2::2], caps)
        scale = 1
        for q in denominators:
            if q > 1:
                caps.work(1)
                scale = lcm(scale, q)
                require(scale.bit_length() <= _MOST_BITS, "the denominators are too large")
        bits = max(map(abs, numerators), default=0).bit_length()
        require(bits <= _MOST_BITS, "a number is too large")
        most_terms = min(self._variables, sum(len(fact.terms) for fact in used)) + len(goal.terms)
        caps.require_room(2 * most_terms * _term_bytes(bits + scale.bit_length() + self._most_bits))
        terms: dict[int, int] = defaultdict(int)
        bound = 0
        assumed: set[int] = set()
        for fact, p, q in zip(used, numerators, denominators, strict=True):
            factor = p * (scale // q) * fact.sense * goal.sense
            require(factor >= 0, "a multiplier has the wrong sign")
            caps.work(1 + len(fact.terms) + len(fact.assumed))
            bound += factor * fact.bound
            assumed |= fact.assumed
            for j, a in fact.terms.items():
                terms[j] += factor * a
        if is_rounded:
            # This is sound where it counts: `_implies` wants the left side to be the goal's, which is whole.
            bound += -bound % scale
        require(_implies(_nonzero(terms), bound, goal, scale), "the sum does not give this constraint")
        return frozenset(assumed)


def _implies(terms: dict[int, int], bound: int, goal: _Fact, scale: int) -> bool:
    """Whether Σ terms ≥ bound is a contradiction, or `scale` times the goal, or stronger."""
    return (not terms and bound > 0) or (terms == _scaled(goal.terms, scale) and bound >= scale * goal.bound)


def _ratios(words: list[str], caps: Caps) -> tuple[list[int], list[int]]:
    """The numerators and the denominators."""
    if "/" not in "".join(words):
        return whole_numbers(words, caps), [1] * len(words)
    fractions = [word.partition("/") for word in words]
    numerators = whole_numbers([p for p, _, _ in fractions], caps)
    denominators = whole_numbers([q if slash else "1" for _, slash, q in fractions], caps)
    require(min(denominators) > 0, "a denominator is not positive")
    return numerators, denominators


def _term_bytes(bits: int) -> int:
    return _TERM_BYTES + bits // 7


def _scaled(terms: dict[int, int], factor: int) -> dict[int, int]:
    return {j: factor * a for j, a in terms.items()}


def _nonzero(terms: dict[int, int]) -> dict[int, int]:
    return {j: a for j, a in terms.items() if a}
