"""`fairsuite crosscheck`."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from fairsuite.cli import exits
from fairsuite.cli.display import table
from fairsuite.cli.help import option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import seed_option, time_limit_option
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable

if TYPE_CHECKING:
    from fairsuite.differential import Comparison
    from fairsuite.differential.lookup import ProtocolName


def comparison_table(comparison: "Comparison") -> str:
    """Who said what, and below it why an answer is wrong or missing."""
    from fairsuite.differential.tables import answer_notes, answer_rows

    rows = answer_rows(comparison.answers, comparison.faults)
    notes = [*map(printable, answer_notes(comparison.answers, comparison.faults))]
    return "\n".join([table(rows, left_columns=3), *([""] if notes else []), *notes])


def protocol_options(function: Callable[..., None]) -> Callable[..., None]:
    protocol = option(
        "--protocol",
        type=click.Choice(["json", "pace"]),
        default="json",
        help="With pace, the command reads and writes a PACE contest's formats, and needs no {}.",
    )
    heuristic = option("--heuristic", is_flag=True, help="The command's answers do not claim to be smallest.")
    return protocol(heuristic(function))


@subcommand(
    "crosscheck",
    "examples/friends.csv --problem fvs --solver auto --solver sat",
    "examples/friends.csv --solver auto --external 'python examples/pace_cover_solver.py' --protocol pace",
)
@takes_instance
@option(
    "--solver", "solvers", multiple=True, metavar="NAME", help="Run this solver; repeatable.  [default: all]"
)
@option("--external", metavar="'CMD {}'", help="Run this command too; {} stands for the instance's file.")
@protocol_options
@time_limit_option("Seconds, shared among the solvers.", default=60)
@seed_option
@option("--json", "as_json", is_flag=True, help="Print the comparison as one JSON object.")
def command(
    load: Callable[[], Instance],
    solvers: tuple[str, ...],
    external: str | None,
    protocol: "ProtocolName",
    heuristic: bool,
    seconds_left: Callable[[], float],
    seed: int,
    as_json: bool,
) -> None:
    """Run every solver on one instance, and say who is wrong."""
    from fairsuite.differential import crosscheck

    instance = load()
    comparison = crosscheck(
        instance,
        solvers or None,
        external=external,
        protocol=protocol,
        heuristic=heuristic,
        time_limit=seconds_left(),
        seed=seed,
    )
    if as_json:
        click.echo(json.dumps(comparison.to_json()))
    else:
        click.echo(f"{comparison_table(comparison)}\n\n{comparison.summary()}")
    raise SystemExit(exits.FAILED if comparison.faults else exits.OK if comparison else exits.STOPPED)
