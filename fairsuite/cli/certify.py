"""`fairsuite certify`."""

import json
from collections.abc import Callable

import click

from fairsuite.cli import exits
from fairsuite.cli.display import printable
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import seed_option, solver_option, time_limit_option
from fairsuite.formats.stored.result_json import result_to_json
from fairsuite.model.costs import cost_text
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result


def _describe(result: Result, out: str) -> str:
    if "claim" not in result.stats:
        best = "" if result.size is None else f"; the best solution found has {result.size} vertices"
        best += "" if result.cost is None else f" at a cost of {cost_text(result.cost)}"
        return f"not certified: stopped early ({result.stats['stopped']}), and nothing was written{best}"
    proof = f"{result.stats['proof'].upper()} proof" if result.stats["proof"] else "witness"
    size = f"{result.stats['bytes']:,} bytes"
    return f"{result.summary()}\nwrote and checked {printable(out)} ({proof}, {size}, {result.seconds:.2f} s)"


@click.command("certify")
@takes_instance
@click.option("--out", required=True, metavar="DIR", help="A new or empty folder, or an older certificate.")
@click.option("--proof", type=click.Choice(["auto", "vipr", "drat"]), default="auto", show_default=True)
@click.option("--bound", is_flag=True, help="Out of time (60 s by default), certify a lower bound instead.")
@time_limit_option("Seconds, checking included.")
@solver_option("Who finds the witness.")
@seed_option
@click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
def command(
    load: Callable[[], Instance],
    out: str,
    proof: str,
    bound: bool,
    seconds_left: Callable[[], float | None],
    solver: str,
    seed: int,
    as_json: bool,
) -> None:
    """Write a certificate that others can check."""
    from fairsuite.certificates.certify import certify

    instance = load()
    result = certify(instance, out, proof, time_limit=seconds_left(), solver=solver, seed=seed, bound=bound)
    click.echo(json.dumps(result_to_json(result)) if as_json else _describe(result, out))
    raise SystemExit(exits.OK if "claim" in result.stats else exits.STOPPED)
