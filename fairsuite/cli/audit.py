"""`fairsuite audit`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import live_bounds
from fairsuite.cli.help import option, subcommand
from fairsuite.cli.inputs import read_solution, takes_instance
from fairsuite.cli.options import (
    annotate_option,
    out_option,
    seed_option,
    solver_option,
    threads_option,
    time_limit_option,
)
from fairsuite.model.instance import Instance
from fairsuite.running.keywords import SolverName


@subcommand(
    "audit",
    "examples/friends.csv --colors examples/people.csv --color-by team --problem fvs --out audit.html",
    "examples/friends.csv --colors examples/people.csv --color-by team --problem ds --choose 4 --rounded",
)
@time_limit_option("Seconds for the whole audit, or inf. What stays unproved is shown as a range.", 60)
@out_option("the findings")
@option("--json", "as_json", is_flag=True, help="Print the findings as one JSON object.")
@option(
    "--solution",
    metavar="FILE",
    help="Audit this solution: a result, or a list of vertices. With --choose, a team of any size.",
)
@option("--column", metavar="NAME", help="The column of --solution that marks the chosen with 1.")
@takes_instance
@annotate_option
@solver_option()
@seed_option
@threads_option
def command(
    load: Callable[..., Instance],
    solution: str | None,
    column: str | None,
    targets: tuple[str, ...],
    copies: tuple[str, ...],
    as_json: bool,
    solver: SolverName,
    seconds_left: Callable[[], float],
    seed: int,
    threads: int | None,
) -> None:
    """Show whom the smallest solution falls on, and what fairness would cost.

    Without a rule or --reach, the fair side is --within 20%.
    """
    from fairsuite.auditing.analysis.variants import DEFAULT_RULE
    from fairsuite.auditing.audit import audit
    from fairsuite.auditing.render import documents
    from fairsuite.auditing.render.targets import check_targets, writing_seconds
    from fairsuite.cli.audit_display import describe_audit

    if column is not None and solution is None:
        raise click.UsageError("--column goes with --solution")
    check_targets(targets, copies)
    instance = load(DEFAULT_RULE)
    check_targets(targets, copies, instance)
    given = None if solution is None else read_solution(solution, instance, column)
    seconds = seconds_left() - writing_seconds(instance.graph, targets + copies)
    with live_bounds():
        report = audit(instance, given, solver=solver, time_limit=max(seconds, 0), seed=seed, threads=threads)
    try:
        for target in targets:
            report.write(target)
        for copy in copies:
            report.annotate(copy)
    finally:
        click.echo(json.dumps(documents.audit_to_json(report)) if as_json else describe_audit(report))
    raise SystemExit(exits.OK if report.final else exits.STOPPED)
