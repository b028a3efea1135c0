"""`crosscheck`: every solver on one instance."""

import math
import numbers
import time
from dataclasses import replace

from fairsuite.differential.answers import Answer
from fairsuite.differential.contenders import EXTERNAL, Terms
from fairsuite.differential.drafts import Draft
from fairsuite.differential.judging import Comparison, judge
from fairsuite.differential.lab import Lab, excused, takes
from fairsuite.differential.roster import External, Solvers, contenders
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.result import Status
from fairsuite.running.registry import SOLVERS


def crosscheck(
    instance: Instance,
    solvers: Solvers | None = None,
    *,
    external: External | None = None,
    time_limit: float | None = 60,
    seed: int = 0,
) -> Comparison:
    """Run the solvers, by default all that apply, check each witness, and say who is wrong.

    A solver is a name or a function, and `external` a command, as for `fuzz`. They run in turn, each with
    an even share of what is left of `time_limit`. Ctrl-C gives the answers so far.

    >>> crosscheck(Instance.from_edges(["ab", "bc", "ca"], "fvs"), ["sat", "brute"]).summary()
    '2 answers agree'
    """
    deadline = time.monotonic() + seconds(time_limit, "the time limit")
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    seed = whole_number(seed, "the seed") % (2**31 - 1)
    chosen = contenders(solvers, external)
    guests = [contender for contender in chosen if contender.room == EXTERNAL]
    ours = [contender for contender in chosen if contender.room != EXTERNAL]
    if not ours and (guests or solvers is None):
        ours = [contender for contender in contenders(SOLVERS) if takes(contender, instance)]
    # Only text is sure to mean the same vertex in another process.
    is_text = all(type(name) is str for name in instance.graph.names)
    as_text = instance if is_text else Draft.of(instance).instance()
    originals = dict(zip(as_text.graph.names, instance.graph.names, strict=True))
    answers: list[Answer] = []
    queue, interrupted = [*guests, *ours], False
    try:
        with Lab() as lab:
            for position, contender in enumerate(queue):
                share = (deadline - time.monotonic()) / (len(queue) - position)
                if share > 0:
                    answers.append(excused(lab.ask(contender, as_text, Terms(share, seed, strict=True))))
                else:
                    answers.append(Answer(Status.UNKNOWN, note="no time was left", solver=contender.name))
    except KeyboardInterrupt:
        interrupted = True
    answers = [
        replace(answer, solution=answer.solution and tuple(originals.get(v, v) for v in answer.solution))
        for answer in answers
    ]
    return replace(judge(instance, answers, under_test=len(guests)), interrupted=interrupted)


def seconds(value: object, what: str) -> float:
    if value is None:
        return math.inf
    if not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise InputError(f"{what} must be a number of seconds, 0 or more, not {brief(value)}")
    return float(value)


def whole_number(value: object, what: str) -> int:
    if not isinstance(value, numbers.Integral):
        raise InputError(f"{what} must be a whole number, not {brief(value)}")
    return int(value)
