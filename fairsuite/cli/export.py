"""`fairsuite export`."""

from collections.abc import Callable

import click

from fairsuite.cli.help import option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable


@subcommand(
    "export",
    "examples/friends.csv --problem fvs --out model.lp",
    "examples/friends.csv --problem vc --size-at-most 12 --out model.cnf",
)
@takes_instance
@option("--out", required=True, metavar="FILE", help="Ends in .json, .cnf, .opb, .lp, .mps, .gr or .hgr.")
@option(
    "--size-at-most", type=click.IntRange(min=0), metavar="K", help="Let the model allow at most K vertices."
)
@option("--cost-at-most", metavar="C", help="Let the model allow a cost of at most C.")
@option(
    "--missed-at-most",
    type=click.IntRange(min=0),
    metavar="K",
    help="With --choose, let the model miss at most K.",
)
def command(
    load: Callable[[], Instance],
    out: str,
    size_at_most: int | None,
    cost_at_most: str | None,
    missed_at_most: int | None,
) -> None:
    """Write the instance for other solvers."""
    from fairsuite.certificates.export import export

    written = export(
        load(), out, size_at_most=size_at_most, cost_at_most=cost_at_most, missed_at_most=missed_at_most
    )
    click.echo(f"wrote {' and '.join(map(printable, written))}")
