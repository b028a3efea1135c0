"""`fairsuite audit`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import live_bounds, table
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import seed_option, solver_option, threads_option, time_limit_option
from fairsuite.model.instance import Instance


@click.command("audit")
@takes_instance
@click.option("--solution", metavar="FILE", help="Audit this solution: a result, or a list of vertices.")
@click.option(
    "--out",
    "targets",
    multiple=True,
    metavar="FILE",
    help="Write the page (.html), the findings (.json) or the solutions (.csv). Repeat it for several.",
)
@click.option("--json", "as_json", is_flag=True, help="Print the findings as one JSON object.")
@solver_option()
@time_limit_option(
    "Seconds for the whole audit, or inf. What stays unproved is shown as a range.", default=60
)
@seed_option
@threads_option
def command(
    load: Callable[[], Instance],
    solution: str | None,
    targets: tuple[str, ...],
    as_json: bool,
    solver: str,
    seconds_left: Callable[[], float],
    seed: int,
    threads: int | None,
) -> None:
    """Show whom the smallest solution falls on, and what fairness would cost.

    Without a rule, the fair side is --proportional --alpha 0.8 --beta 1.2.
    """
    from fairsuite.auditing.audit import audit
    from fairsuite.auditing.render import files, wording

    for target in targets:
        files.check_target(target)
    instance = load()
    given = None if solution is None else files.read_solution(solution, instance.graph)
    seconds = seconds_left() - files.writing_seconds(instance.graph, targets)
    with live_bounds():
        report = audit(instance, given, solver=solver, time_limit=max(seconds, 0), seed=seed, threads=threads)
    if as_json:
        click.echo(json.dumps(files.audit_to_json(report)))
    else:
        tables = table(wording.group_rows(report)), table(wording.curve_rows(report))
        click.echo(wording.for_terminal(report, *tables))
    for target in targets:
        report.write(target)
    raise SystemExit(exits.OK if report.final else exits.STOPPED)
