"""`fairsuite solve`."""

import json
import time
from collections.abc import Callable
from typing import Any

import click

from fairsuite.cli import exits
from fairsuite.cli.display import describe, live_bounds
from fairsuite.cli.inputs import takes_instance
from fairsuite.formats.atomic import check_writable
from fairsuite.formats.result_json import result_to_json, write_result
from fairsuite.model.instance import Instance
from fairsuite.running.registry import SOLVERS
from fairsuite.running.solve import solve


def _parse_options(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        if not equals or key in ("instance", "solver", "time_limit", "seed", "threads", "on_progress"):
            raise click.BadParameter(f"{pair!r} is not KEY=VALUE with one of the solver's own options")
        try:
            options[key.replace("-", "_")] = json.loads(text.lower())
        except (ValueError, RecursionError):
            options[key.replace("-", "_")] = text
    return options


@click.command("solve")
@takes_instance
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
@click.option("--solver", type=click.Choice(list(SOLVERS)), default="auto", show_default=True)
@click.option("--time-limit", type=click.FloatRange(min=0), metavar="S", help="Seconds, reading included.")
@click.option("--seed", type=int, default=0, show_default=True, metavar="N")
@click.option("--threads", type=click.IntRange(min=1), metavar="N", help="1 makes runs repeatable.")
@click.option("--td", metavar="FILE", help="A PACE tree decomposition for the solver treewidth.")
@click.option(
    "--option",
    "options",
    multiple=True,
    callback=_parse_options,
    metavar="KEY=VALUE",
    help="One of the solver's own options.",
)
@click.option("--out", metavar="FILE", help="Also write the result as JSON.")
def command(
    load: Callable[[], Instance],
    as_json: bool,
    solver: str,
    time_limit: float | None,
    seed: int,
    threads: int | None,
    td: str | None,
    options: dict[str, Any],
    out: str | None,
) -> None:
    """Find a fair solution, or prove that there is none."""
    start = time.monotonic()
    if out is not None:
        check_writable(out)
    instance = load()
    if td is not None:
        from fairsuite.formats.pace_td import read_decomposition

        options["decomposition"] = read_decomposition(td, instance.graph)
    if time_limit is not None:
        time_limit = max(time_limit - (time.monotonic() - start), 0.0)
    with live_bounds() as hear:
        result = solve(
            instance, solver, time_limit=time_limit, seed=seed, threads=threads, on_progress=hear, **options
        )
    click.echo(json.dumps(result_to_json(result)) if as_json else describe(instance, result))
    if out is not None:
        write_result(result, out)
    raise SystemExit(exits.OK if result.final else exits.STOPPED)
