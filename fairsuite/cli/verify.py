"""`fairsuite verify`."""

from collections.abc import Callable

import click

from fairsuite.checking.caps import MEGABYTES, SECONDS
from fairsuite.cli import exits
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import time_limit_option
from fairsuite.model.instance import Instance


@click.command("verify")
@takes_instance
@click.argument("answer")
@click.option("--column", metavar="NAME", help="ANSWER's column that marks the chosen vertices with 1.")
@time_limit_option("Reject a certificate whose check takes longer.", SECONDS)
@click.option(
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
    column: str | None,
    seconds_left: Callable[[], float],
    memory_limit: float,
) -> None:
    """Check an answer, and say what it establishes.

    ANSWER is a result file, a PACE solution, a SAT solver's output, a list or table of vertices, or a
    certificate folder. Only a certificate can establish "optimal" or "infeasible".
    """
    from fairsuite.checking.certificate import verify_path

    finding = verify_path(load(), answer, column, time_limit=seconds_left(), memory_limit=memory_limit)
    click.echo(finding)
    raise SystemExit(exits.OK if finding else exits.FAILED)
