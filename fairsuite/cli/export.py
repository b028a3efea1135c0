"""`fairsuite export`."""

from collections.abc import Callable

import click

from fairsuite.cli.display import printable
from fairsuite.cli.inputs import takes_instance
from fairsuite.model.instance import Instance


@click.command("export")
@takes_instance
@click.option("--out", required=True, metavar="FILE", help="Ends in .json, .cnf, .opb, .lp, .mps or .gr.")
@click.option(
    "--size-at-most", type=click.IntRange(min=0), metavar="K", help="Let the model allow at most K vertices."
)
@click.option("--cost-at-most", metavar="C", help="Let the model allow a cost of at most C.")
def command(
    load: Callable[[], Instance], out: str, size_at_most: int | None, cost_at_most: str | None
) -> None:
    """Write the instance for other solvers."""
    from fairsuite.certificates.export import export

    written = export(load(), out, size_at_most=size_at_most, cost_at_most=cost_at_most)
    click.echo(f"wrote {' and '.join(map(printable, written))}")
