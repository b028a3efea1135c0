"""`fairsuite crosscheck`."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from fairsuite.cli import exits
from fairsuite.cli.display import printable, table
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import seed_option, time_limit_option
from fairsuite.model.instance import Instance

if TYPE_CHECKING:
    from fairsuite.differential import Comparison


def comparison_table(comparison: "Comparison") -> str:
    """Who said what, and below it why an answer is wrong or missing."""
    faults = {fault.position: fault for fault in comparison.faults}
    rows: list[tuple[object, ...]] = [("solver", "status", "verdict", "size", "bound", "seconds")]
    notes = []
    for position, answer in enumerate(comparison.answers):
        fault = faults.get(position)
        verdict = f"WRONG: {fault.kind}" if fault else "ok" if answer.takes_a_side else "-"
        numbers = ("-" if number is None else number for number in (answer.size, answer.lower_bound))
        rows.append((answer.solver, answer.status, verdict, *numbers, f"{answer.seconds:.2f}"))
        if note := fault.message if fault else answer.note:
            notes.append(printable(f"{answer.solver}: {note}"))
    return "\n".join([table(rows, left_columns=3), *([""] if notes else []), *notes])


@click.command("crosscheck")
@takes_instance
@click.option("--solver", "solvers", multiple=True, metavar="NAME", help="Repeatable.  [default: all]")
@click.option("--external", metavar="'CMD {}'", help="Also this command; {} is the instance file.")
@time_limit_option("Seconds, shared among the solvers.", default=60)
@seed_option
@click.option("--json", "as_json", is_flag=True, help="Print the comparison as one JSON object.")
def command(
    load: Callable[[], Instance],
    solvers: tuple[str, ...],
    external: str | None,
    seconds_left: Callable[[], float],
    seed: int,
    as_json: bool,
) -> None:
    """Run every solver on one instance, and say who is wrong."""
    from fairsuite.differential import crosscheck

    instance = load()
    comparison = crosscheck(
        instance, solvers or None, external=external, time_limit=seconds_left(), seed=seed
    )
    if as_json:
        click.echo(json.dumps(comparison.to_json()))
    else:
        click.echo(f"{comparison_table(comparison)}\n\n{comparison.summary()}")
    raise SystemExit(exits.FAILED if comparison.faults else exits.OK if comparison else exits.STOPPED)
