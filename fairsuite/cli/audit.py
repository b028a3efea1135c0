"""`fairsuite audit`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import live_bounds
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import (
    annotate_option,
    seed_option,
    solver_option,
    threads_option,
    time_limit_option,
)
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance


@click.command("audit")
@takes_instance
@click.option("--solution", metavar="FILE", help="Audit this solution: a result, or a list of vertices.")
@click.option("--column", metavar="NAME", help="The column of --solution that marks the chosen with 1.")
@click.option(
    "--out",
    "targets",
    multiple=True,
    metavar="FILE",
    help="Write the page (.html), the findings (.json), or each vertex's (.csv, .xlsx, .gexf, .graphml). "
    "Repeat it for several.",
)
@annotate_option
@click.option("--json", "as_json", is_flag=True, help="Print the findings as one JSON object.")
@solver_option()
@time_limit_option(
    "Seconds for the whole audit, or inf. What stays unproved is shown as a range.", default=60
)
@seed_option
@threads_option
def command(
    load: Callable[..., Instance],
    solution: str | None,
    column: str | None,
    targets: tuple[str, ...],
    copies: tuple[str, ...],
    as_json: bool,
    solver: str,
    seconds_left: Callable[[], float],
    seed: int,
    threads: int | None,
) -> None:
    """Show whom the smallest solution falls on, and what fairness would cost.

    Without a rule, the fair side is --proportional --alpha 0.8 --beta 1.2.
    """
    from fairsuite.auditing.audit import DEFAULT_RULE, audit
    from fairsuite.auditing.render import documents, files
    from fairsuite.cli.audit_display import describe_audit

    if column is not None and solution is None:
        raise click.UsageError("--column goes with --solution")
    files.check_targets(targets, files.AUDIT_KINDS, copies)
    instance = load(DEFAULT_RULE)
    files.check_targets(targets, files.AUDIT_KINDS, copies, instance)
    given = None if solution is None else _read_solution(solution, column, instance)
    seconds = seconds_left() - files.writing_seconds(instance.graph, targets + copies)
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


def _read_solution(path: str, column: str | None, instance: Instance) -> tuple[str, ...]:
    from fairsuite.formats.stored.answers import read_answer

    answer = read_answer(path, instance.graph, instance.problem, column)
    if answer.solution is None:
        raise InputError(f"{path} has no solution to audit: it says {answer.status}")
    return answer.solution
