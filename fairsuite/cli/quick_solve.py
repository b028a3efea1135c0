"""`fairsuite solve INPUT --json` for scripts, without click, whose import takes longer than most solves.

Whatever else is on the command line, a mistake too, is left to the full command.
"""

import gc
import re
import sys
import time
from typing import TYPE_CHECKING, cast

from fairsuite.cli import exits, streams

if TYPE_CHECKING:
    from fairsuite.running.keywords import SolverName

_VALUES = {
    "--problem": "[a-z]+",
    "--seed": "[0-9]{1,18}",
    "--solver": "[a-z]+",
    "--threads": "[1-9][0-9]{0,3}",
    "--time-limit": r"[0-9]{1,9}(\.[0-9]{1,9})?",
}


def parse(arguments: list[str]) -> dict[str, str] | None:
    """The values by option, and INPUT under "input"."""
    if arguments[:1] != ["solve"] or "--json" not in arguments:
        return None
    given: dict[str, str] = {}
    words = iter(arguments[1:])
    for word in words:
        if word in _VALUES and re.fullmatch(_VALUES[word], value := next(words, "")):
            given[word] = value
        elif (word == "-" or not word.startswith("-")) and "input" not in given:
            given["input"] = word
        elif word != "--json":
            return None
    return given if "input" in given else None


def try_to_run(arguments: list[str]) -> None:
    """Return only if the command is not of this kind. On a terminal, the full one shows the bounds."""
    began = time.monotonic()
    if (given := parse(arguments)) is None or sys.stderr.isatty():
        return
    import json

    from fairsuite.formats.reading import read_instance
    from fairsuite.formats.stored.result_json import result_to_json
    from fairsuite.model.problem import Problem
    from fairsuite.running.registry import SOLVERS
    from fairsuite.running.solve import solve

    solver = given.get("--solver", "auto")
    problem = given.get("--problem")
    if solver not in SOLVERS or problem not in (None, *Problem):
        return
    instance = read_instance(
        given["input"], None if problem is None else Problem(problem), on_note=streams.note
    )
    gc.freeze()
    gc.enable()
    limit = given.get("--time-limit")
    threads = given.get("--threads")
    result = solve(
        instance,
        cast("SolverName", solver),
        time_limit=None if limit is None else max(float(limit) - (time.monotonic() - began), 0.0),
        seed=int(given.get("--seed", 0)),
        threads=None if threads is None else int(threads),
    )
    print(json.dumps(result_to_json(result)), flush=True)
    raise SystemExit(exits.OK if result.final else exits.STOPPED)
