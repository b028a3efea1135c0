"""Writing a proof in VIPR 1.0."""

from collections.abc import Iterator
from math import gcd

from fairsuite.certificates.derivation.steps import ProofStep, Sum, summed
from fairsuite.checking.rows import ModelRows
from fairsuite.checking.vipr import header_lines

DERIVED = ("asm", "lin", "rnd", "uns")


def proof_steps(contradiction: ProofStep) -> list[ProofStep]:
    """The steps that the contradiction needs, in an order in which they can be written."""
    return _ancestors(contradiction if contradiction.parents else Sum({contradiction: 1}).step())


def vipr_lines(rows: ModelRows, steps: list[ProofStep]) -> Iterator[str]:
    given = [step for step in steps if step.reason not in DERIVED]
    derived = [step for step in steps if step.reason in DERIVED]
    given.sort(key=lambda step: not _is_bound(step))
    number = {step: i for i, step in enumerate((*given, *derived))}
    yield from header_lines(rows, 1 + max((j for step in steps for j in step.terms), default=0))
    yield f"CON {len(given)} {sum(map(_is_bound, given))}"
    for step in given:
        yield f"r{number[step]}_{step.reason} {_constraint(step)}"
    yield from ("RTP infeas", "SOL 0", f"DER {len(derived)}")
    for step in derived:
        yield f"d{number[step]} {_constraint(step)} {{ {' '.join(_reason(step, number))} }} -1"


def _ancestors(last: ProofStep) -> list[ProofStep]:
    """A step and all that it rests on, each after its parents."""
    ordered = []
    seen = {last}
    path = [(last, iter(last.parents))]
    while path:
        for parent in path[-1][1]:
            if parent not in seen:
                seen.add(parent)
                path.append((parent, iter(parent.parents)))
                break
        else:
            ordered.append(path.pop()[0])
    return ordered


def _is_bound(step: ProofStep) -> bool:
    return step.reason.startswith(("lower_", "upper_"))


def _sense(step: ProofStep) -> int:
    """VIPR wants one of two branches written with ≤."""
    return -1 if step.reason == "asm" and min(step.terms.values()) < 0 else 1


def _constraint(step: ProofStep) -> str:
    sense = _sense(step)
    terms = "".join(f" {j} {sense * a}" for j, a in step.terms.items())
    return f"{'G' if sense > 0 else 'L'} {sense * step.bound} {len(step.terms)}{terms}"


def _reason(step: ProofStep, number: dict[ProofStep, int]) -> Iterator[str]:
    yield step.reason
    if step.reason == "uns":
        yield from (str(number[parent]) for parent in step.parents)
    elif step.reason != "asm":
        # Of two multipliers for one constraint, viprchk reads only the last.
        used = summed(zip(step.parents, step.multipliers, strict=True))
        yield str(len(used))
        for parent, multiplier in used.items():
            common = gcd(multiplier, step.denominator)
            over = "" if common == step.denominator else f"/{step.denominator // common}"
            yield f"{number[parent]} {_sense(parent) * multiplier // common}{over}"
