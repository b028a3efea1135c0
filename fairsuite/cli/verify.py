"""`fairsuite verify`."""

import json
from collections.abc import Callable

import click

from fairsuite.checking.caps import MEGABYTES, SECONDS
from fairsuite.checking.conclusion import CLAIMS, Claim
from fairsuite.cli import exits
from fairsuite.cli.help import option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import time_limit_option
from fairsuite.model.instance import Instance


@subcommand(
    "verify",
    "examples/friends.csv proof --problem vc",
    "examples/friends.csv proof --problem vc --expect optimal --json",
)
@takes_instance
@click.argument("answer")
@option(
    "--expect", type=click.Choice(CLAIMS), help="Fail unless this claim, or a stronger one, is established."
)
@option("--json", "as_json", is_flag=True, help="Print the conclusion as one JSON object.")
@option("--column", metavar="NAME", help="ANSWER's column that marks the chosen vertices with 1.")
@time_limit_option("Reject a certificate whose check takes longer.", SECONDS)
@option(
    "--memory-limit",
    type=click.FloatRange(min=0),
    default=MEGABYTES,
    show_default=True,
    metavar="MB",
    help="Reject a certificate whose check takes more memory.",
)
def command(
    load: Callable[[], Instance],
    answer: str,
    expect: Claim | None,
    as_json: bool,
    column: str | None,
    seconds_left: Callable[[], float],
    memory_limit: float,
) -> None:
    """Check an answer, and say what it establishes.

    ANSWER is a result file, a PACE solution, a SAT solver's output, a list or table of vertices, or a
    certificate folder. Only a certificate can establish "optimal" or "infeasible".
    """
    from fairsuite.checking.certificate import verify_path

    conclusion = verify_path(load(), answer, column, time_limit=seconds_left(), memory_limit=memory_limit)
    is_expected = bool(conclusion) if expect is None else conclusion.establishes(expect)
    if as_json:
        asked = {} if expect is None else {"expected": expect, "as_expected": is_expected}
        click.echo(json.dumps(conclusion.to_json() | asked))
    elif conclusion and not is_expected:
        click.echo(f"not as expected: this establishes {conclusion.claim}, and not {expect}\n{conclusion}")
    else:
        click.echo(conclusion)
    raise SystemExit(exits.OK if is_expected else exits.FAILED)
