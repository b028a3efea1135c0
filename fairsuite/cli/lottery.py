"""`fairsuite lottery`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import live_bounds
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import annotate_option, solver_option, threads_option, time_limit_option
from fairsuite.model.instance import Instance


@click.command("lottery")
@takes_instance
@click.option(
    "--seed", metavar="TEXT", help="Draw one solution with this seed. It does not affect the chances."
)
@click.option(
    "--out",
    "targets",
    multiple=True,
    metavar="FILE",
    help="Write the whole lottery (.json), or each vertex's chance (.csv, .xlsx, .gexf, .graphml). "
    "Repeat it for several.",
)
@annotate_option
@click.option("--json", "as_json", is_flag=True, help="Print the lottery as one JSON object.")
@solver_option()
@time_limit_option("Seconds, or inf. At the limit the lottery is valid, but may not be the most even.", 60)
@threads_option
def command(
    load: Callable[[], Instance],
    seed: str | None,
    targets: tuple[str, ...],
    copies: tuple[str, ...],
    as_json: bool,
    solver: str,
    seconds_left: Callable[[], float],
    threads: int | None,
) -> None:
    """Share the chance of being chosen as evenly as the optimal fair solutions allow.

    It uses one thread unless told otherwise, so that the same command gives the same lottery.
    """
    from fairsuite.auditing.lottery import lottery
    from fairsuite.auditing.render import documents, files
    from fairsuite.cli.audit_display import describe_lottery

    files.check_targets(targets, files.LOTTERY_KINDS, copies)
    instance = load()
    files.check_targets(targets, files.LOTTERY_KINDS, copies, instance)
    seconds = seconds_left() - files.writing_seconds(instance.graph, targets + copies)
    with live_bounds():
        odds = lottery(instance, solver=solver, time_limit=max(seconds, 0), threads=threads or 1)
    try:
        for target in targets:
            odds.write(target, seed)
        for copy in copies:
            odds.annotate(copy, seed)
    finally:
        click.echo(
            json.dumps(documents.lottery_to_json(odds, seed)) if as_json else describe_lottery(odds, seed)
        )
    raise SystemExit(exits.OK if odds.final else exits.STOPPED)
