"""`fairsuite solve --all`."""

import json
from collections.abc import Hashable, Sequence

import click

from fairsuite.auditing.render import columns, documents, files
from fairsuite.cli import exits
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable
from fairsuite.optima.enumeration import Solutions


def print_solutions(
    instance: Instance, listed: Solutions, as_json: bool, targets: Sequence[str], copies: Sequence[str]
) -> int:
    """Print the solutions as they are found, write the files, and return the exit code."""
    kept: list[tuple[Hashable, ...]] = []
    number = 0
    try:
        for solution in listed:
            number += 1
            if as_json or targets or copies:
                kept.append(solution)
            if not as_json:
                click.echo(", ".join(map(printable, solution)) or "(empty)")
        stopped = listed.stopped
    except KeyboardInterrupt:
        stopped = "interrupt"
    try:
        for target in targets:
            files.write_solutions(instance, kept, stopped, target)
        for copy in copies:
            files.annotate(instance, columns.of_solutions(instance, kept), copy)
    finally:
        if as_json:
            click.echo(json.dumps(documents.solutions_to_json(instance, kept, stopped)))
        else:
            more = "there are more" if stopped == "limit" else f"there may be more ({stopped})"
            click.echo(
                f"{number} solution{'s' * (number != 1)}; {more if stopped else 'the list is complete'}"
            )
    return exits.OK if stopped in (None, "limit") else exits.STOPPED
