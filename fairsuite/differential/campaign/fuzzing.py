"""`fuzz`: a campaign of generated cases."""

import math
import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing
from typing import Any

from fairsuite.differential import lookup
from fairsuite.differential.campaign.dispatch import Dispatcher
from fairsuite.differential.campaign.plan import CASE_SECONDS, Plan
from fairsuite.differential.campaign.pools import DaskPool, LocalPool, TaskPool
from fairsuite.differential.campaign.state import open_state, stored_version
from fairsuite.differential.campaign.summary import Summary
from fairsuite.differential.campaign.tasks import Job
from fairsuite.differential.generators.scope import Scope
from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.numbers import count, seconds, whole_number
from fairsuite.running.settings import available_cores

DEFAULT_CASES = 1000

_ENDLESS = sys.maxsize
_MOST_JOBS = 1024


@suggests_keywords
def fuzz(
    solver: lookup.Solvers | None = None,
    *,
    external: lookup.External | None = None,
    protocol: lookup.ProtocolName = "json",
    heuristic: bool = False,
    options: Mapping[str, Any] | None = None,
    references: Iterable[str] = (),
    scope: Scope | None = None,
    cases: int | None = None,
    time_limit: float | None = None,
    case_time_limit: float = CASE_SECONDS,
    max_findings: int | None = None,
    shrink: bool = True,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: PathLike | None = None,
    on_progress: Callable[[Summary], None] | None = None,
) -> Summary:
    """Test solvers on generated instances, and shrink each fault that is found.

    `solver` is under test: a name, a function from an instance to a result, or several of these. So is the
    command `external`, in which `{}` stands for an instance file. With `protocol="pace"` it reads and writes
    a contest's formats, and claims a smallest solution unless it is a `heuristic`. They are held against
    `references`, by default the quickest that is exact. With nothing under test, fairsuite's solvers check
    one another. `options` fixes some of a named solver's options; the rest vary.

    The campaign runs `cases` cases: by default 1,000, or as many as fit if there is a `time_limit`. It runs
    on `jobs` cores, by default all, or on the Dask cluster at `scheduler`. With `out`, findings are saved
    there as they come, and the same call resumes the campaign. Ctrl-C gives the summary so far.

    >>> fuzz("sat", cases=20, jobs=1).summary()
    '0 findings in 20 cases'
    """
    deadline = time.time() + seconds(time_limit, "the time limit")
    if not 0 < seconds(case_time_limit, "the case time limit") < math.inf:
        raise InputError(f"the case time limit must be above 0 and finite, not {brief(case_time_limit)}")
    if not isinstance(scope, Scope | None):
        raise InputError(f"the scope must be a fairsuite.differential.Scope, not {brief(scope)}")
    if cases is None:
        stop = DEFAULT_CASES if deadline == math.inf else _ENDLESS
    else:
        stop = min(count(cases, "the number of cases"), _ENDLESS)
    if max_findings is not None and count(max_findings, "max_findings") == 0:
        raise InputError("max_findings must be at least 1")
    if jobs is not None and not 1 <= count(jobs, "jobs") <= _MOST_JOBS:
        raise InputError(f"jobs must be between 1 and {_MOST_JOBS}, not {jobs}")
    if jobs is not None and scheduler is not None:
        raise InputError("give jobs or a scheduler, not both: a cluster runs a job on each of its threads")
    subjects = lookup.adapters(solver, external, protocol, heuristic)
    seed = whole_number(seed, "the seed")
    plan = Plan.of(
        seed, scope or Scope(), subjects, options, references, float(case_time_limit), stored_version(out)
    )
    job = Job(os.urandom(8).hex(), plan, deadline)
    with open_state(plan, out) as state:

        def report() -> None:
            if on_progress is not None:
                on_progress(state.summary("running"))

        try:
            with closing(_pool(job, jobs, scheduler)) as pool:
                stopped = Dispatcher(job, state, pool, stop, max_findings, shrink).run(report)
        except KeyboardInterrupt:
            stopped = "interrupt"
        return state.summary(None if stopped == "time limit" and cases is None else stopped)


def _pool(job: Job, jobs: int | None, scheduler: str | None) -> TaskPool:
    if scheduler is None:
        return LocalPool(int(jobs or available_cores()), job.token)
    return DaskPool(scheduler, job.token, job.deadline - time.time())
