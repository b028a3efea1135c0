"""`fairsuite solve --all`."""

import json
from collections.abc import Hashable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import printable
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.instance import Instance
from fairsuite.optima.enumeration import solutions


def print_solutions(
    instance: Instance,
    limit: int | None,
    as_json: bool,
    solver: str,
    time_limit: float | None,
    seed: int,
    threads: int | None,
) -> int:
    """Returns the exit code."""
    listed = solutions(instance, limit, solver=solver, time_limit=time_limit, seed=seed, threads=threads)
    kept: list[tuple[Hashable, ...]] = []
    number = 0
    try:
        for solution in listed:
            number += 1
            if as_json:
                kept.append(solution)
            else:
                click.echo(", ".join(map(printable, solution)) or "(empty)")
        stopped = listed.stopped
    except KeyboardInterrupt:
        stopped = "interrupt"
    if as_json:
        document = {"solutions": [*map(names_as_text, kept)], "complete": listed.complete, "stopped": stopped}
        click.echo(json.dumps({"format": "fairsuite-solutions/1", **document}))
    else:
        more = "there are more" if stopped == "limit" else f"there may be more ({stopped})"
        click.echo(
            f"{number} solution{'s' * (number != 1)}; {'the list is complete' if listed.complete else more}"
        )
    return exits.OK if stopped in (None, "limit") else exits.STOPPED
