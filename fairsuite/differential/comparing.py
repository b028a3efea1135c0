"""`crosscheck`: every solver on one instance."""

import time
from dataclasses import replace

from fairsuite.differential.answers import Answer
from fairsuite.differential.generators.drafts import Draft
from fairsuite.differential.judging import Comparison, judge
from fairsuite.differential.lookup import External, ProtocolName, Solvers, adapters
from fairsuite.differential.solvers.adapter import EXTERNAL, Conditions
from fairsuite.differential.solvers.harness import Harness
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import seconds, whole_number
from fairsuite.model.result import Status
from fairsuite.model.vertex import Name
from fairsuite.running.registry import SOLVERS


@suggests_keywords
def crosscheck(
    instance: Instance[Name],
    solvers: Solvers | None = None,
    *,
    external: External | None = None,
    protocol: ProtocolName = "json",
    heuristic: bool = False,
    time_limit: float | None = 60,
    seed: int = 0,
) -> Comparison[Name]:
    """Run the solvers, by default all that apply, check each witness, and say who is wrong.

    A solver is a name or a function, and `external` a command with its `protocol`, as for `fuzz`. They run in
    turn, each with an even share of what is left of `time_limit`. Ctrl-C gives the answers so far.

    >>> crosscheck(Instance.from_edges([(1, 2), (2, 3), (3, 1)], "fvs"), ["sat", "brute"]).summary()
    '2 answers agree'
    """
    deadline = time.monotonic() + seconds(time_limit, "the time limit")
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    seed = whole_number(seed, "the seed") % (2**31 - 1)
    chosen = adapters(solvers, external, protocol, heuristic)
    guests = [solver for solver in chosen if solver.process == EXTERNAL]
    ours = [solver for solver in chosen if solver.process != EXTERNAL]
    if lack := next((guest.lacks(instance) for guest in guests), None):
        raise InputError(f"a solver in a contest's format does not {lack}")
    if not ours and (guests or solvers is None):
        ours = [solver for solver in adapters(SOLVERS) if not solver.lacks(instance)]
    # Only text is sure to mean the same vertex in another process.
    sets = instance.graph.sets
    is_text = all(type(name) is str for name in (*instance.graph.names, *(sets.names if sets else ())))
    as_text = instance if is_text else Draft.of(instance).instance()
    originals = dict(zip(as_text.graph.names, instance.graph.names, strict=True))
    answers: list[Answer] = []
    queue = [*guests, *ours]
    interrupted = False
    try:
        with Harness() as harness:
            for position, solver in enumerate(queue):
                share = (deadline - time.monotonic()) / (len(queue) - position)
                if share > 0:
                    conditions = Conditions(share, seed, strict=True, may_be_hard=True)
                    answers.append(harness.ask(solver, as_text, conditions))
                else:
                    answers.append(Answer(Status.UNKNOWN, note="no time was left", solver=solver.name))
    except KeyboardInterrupt:
        interrupted = True
    answers = [
        replace(answer, solution=answer.solution and tuple(originals.get(v, v) for v in answer.solution))
        for answer in answers
    ]
    return replace(judge(instance, answers, under_test=len(guests)), interrupted=interrupted)
