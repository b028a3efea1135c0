"""`fairsuite lottery`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import live_bounds
from fairsuite.cli.help import Section, option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import annotate_option, out_option, solver_option, time_limit_option
from fairsuite.model.instance import Instance
from fairsuite.running.keywords import SolverName


@subcommand(
    "lottery",
    "examples/friends.csv --colors examples/people.csv --color-by team --within 20% --rounded --seed May17",
)
@option("--seed", metavar="TEXT", help="Draw one solution with this seed. It does not affect the chances.")
@time_limit_option("Seconds, or inf. At the limit the lottery is valid, but may not be the most even.", 60)
@out_option("the whole lottery")
@option("--json", "as_json", is_flag=True, help="Print the lottery as one JSON object.")
@takes_instance
@annotate_option
@solver_option()
@option(
    "--threads",
    type=click.IntRange(min=1),
    default=1,
    show_default=True,
    metavar="N",
    help="With 1, the same command gives the same lottery.",
    section=Section.SEARCH,
)
def command(
    load: Callable[[], Instance],
    seed: str | None,
    targets: tuple[str, ...],
    copies: tuple[str, ...],
    as_json: bool,
    solver: SolverName,
    seconds_left: Callable[[], float],
    threads: int,
) -> None:
    """Share the chance of being chosen as evenly as the optimal fair solutions allow."""
    from fairsuite.auditing.lottery import lottery
    from fairsuite.auditing.render import documents, files
    from fairsuite.auditing.render.targets import check_targets, kind_of, writing_seconds
    from fairsuite.cli.audit_display import describe_lottery
    from fairsuite.running.advice import advise

    check_targets(targets, copies)
    instance = load()
    check_targets(targets, copies, instance)
    writing = writing_seconds(instance.graph, targets + copies)
    with live_bounds():
        odds = lottery(instance, solver=solver, time_limit=max(seconds_left() - writing, 0), threads=threads)
    advice = []
    if (not as_json or ".html" in map(kind_of, targets)) and odds.stats.get("stopped") != "interrupt":
        advice = advise(instance, odds.result, seconds_left() - writing)
    try:
        for target in targets:
            files.write_lottery(odds, seed, advice, target)
        for copy in copies:
            odds.annotate(copy, seed)
    finally:
        if as_json:
            click.echo(json.dumps(documents.lottery_to_json(odds, seed)))
        else:
            click.echo(describe_lottery(odds, seed, advice))
    raise SystemExit(exits.OK if odds.final else exits.STOPPED)
