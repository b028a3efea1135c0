"""`fairsuite verify`."""

from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.inputs import takes_instance
from fairsuite.model.instance import Instance


@click.command("verify")
@takes_instance
@click.argument("answer")
def command(load: Callable[[], Instance], answer: str) -> None:
    """Check an answer, and say what it establishes.

    ANSWER is a result file, a PACE solution, a SAT solver's output or a list of vertices.
    """
    from fairsuite.checking.answer import check_answer
    from fairsuite.formats.answers import read_answer

    instance = load()
    finding = check_answer(instance, read_answer(answer, instance.graph))
    click.echo(finding)
    raise SystemExit(exits.OK if finding else exits.FAILED)
