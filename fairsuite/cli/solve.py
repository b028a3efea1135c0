"""`fairsuite solve`."""

import json
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli import exits
from fairsuite.cli.display import describe, live_bounds
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import own_options, seed_option, solver_option, threads_option, time_limit_option
from fairsuite.formats.io.atomic import check_writable
from fairsuite.formats.stored.result_json import result_to_json, write_result
from fairsuite.model.instance import Instance
from fairsuite.running.solve import solve

_COMPILED_NOTE = (
    "note: part of this run went to compiling, which happens once; "
    "`python -m fairsuite.engine.precompile` does all of it now"
)


@click.command("solve")
@takes_instance
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@solver_option()
@time_limit_option("Seconds, reading included.")
@seed_option
@threads_option
@click.option("--td", metavar="FILE", help="A PACE tree decomposition for the solver treewidth.")
@own_options("One of the solver's own options.")
@click.option("--out", metavar="FILE", help="Also write the result as JSON.")
def command(
    load: Callable[[], Instance],
    as_json: bool,
    solver: str,
    seconds_left: Callable[[], float | None],
    seed: int,
    threads: int | None,
    td: str | None,
    options: dict[str, Any],
    out: str | None,
) -> None:
    """Find a fair solution, or prove that there is none."""
    if out is not None:
        check_writable(out)
    if td is not None and solver != "treewidth":
        raise click.UsageError("--td goes with --solver treewidth")
    instance = load()
    if td is not None:
        from fairsuite.formats.pace_td import read_decomposition

        options["decomposition"] = read_decomposition(td, instance.graph)
    with live_bounds() as hear:
        result = solve(
            instance,
            solver,
            time_limit=seconds_left(),
            seed=seed,
            threads=threads,
            on_progress=hear,
            **options,
        )
    click.echo(json.dumps(result_to_json(result)) if as_json else describe(instance, result))
    if not result.final and result.stats.get("compilations"):
        click.echo(_COMPILED_NOTE, err=True)
    if out is not None:
        write_result(result, out)
    raise SystemExit(exits.OK if result.final else exits.STOPPED)
