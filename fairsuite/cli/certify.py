"""`fairsuite certify`."""

import json
from collections.abc import Callable
from typing import Literal

import click

from fairsuite.cli import exits
from fairsuite.cli.help import Section, option, subcommand
from fairsuite.cli.inputs import takes_instance
from fairsuite.cli.options import seed_option, solver_option, time_limit_option
from fairsuite.formats.stored.result_json import result_to_json
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_text
from fairsuite.model.result import Result
from fairsuite.model.wording import printable
from fairsuite.running.keywords import SolverName


def _describe(result: Result, out: str) -> str:
    if "claim" not in result.stats:
        best = "" if result.size is None else f"; the best solution found has {result.size} vertices"
        best += "" if result.cost is None else f" at a cost of {exact_text(result.cost)}"
        best += "" if result.missed is None else f" and misses {result.missed} of the {result.demands}"
        return f"not certified: stopped early ({result.stats['stopped']}), and nothing was written{best}"
    proof = f"{result.stats['proof'].upper()} proof" if result.stats["proof"] else "witness"
    size = f"{result.stats['bytes']:,} bytes"
    return f"{result.summary()}\nwrote and checked {printable(out)} ({proof}, {size}, {result.seconds:.2f} s)"


@subcommand(
    "certify",
    "examples/friends.csv --problem vc --out proof",
    "examples/friends.csv --problem fvs --portable --time-limit 60 --out portable-proof",
)
@takes_instance
@option("--out", required=True, metavar="DIR", help="A new or empty folder, or an older certificate.")
@option("--portable", is_flag=True, help="Use no row that viprchk takes on trust for an argument.")
@option("--bound", is_flag=True, help="Out of time (60 s by default), certify a lower bound instead.")
@time_limit_option("Seconds, checking included.")
@option(
    "--proof",
    type=click.Choice(["auto", "vipr", "drat"]),
    default="auto",
    show_default=True,
    help="The format of the proof; auto is VIPR.",
    section=Section.SEARCH,
)
@solver_option("Who finds the witness.")
@seed_option
@option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")
def command(
    load: Callable[[], Instance],
    out: str,
    proof: Literal["auto", "vipr", "drat"],
    portable: bool,
    bound: bool,
    seconds_left: Callable[[], float | None],
    solver: SolverName,
    seed: int,
    as_json: bool,
) -> None:
    """Write a certificate that others can check."""
    from fairsuite.certificates.certify import certify

    instance = load()
    result = certify(
        instance,
        out,
        proof,
        time_limit=seconds_left(),
        solver=solver,
        seed=seed,
        bound=bound,
        portable=portable,
    )
    click.echo(json.dumps(result_to_json(result)) if as_json else _describe(result, out))
    raise SystemExit(exits.OK if "claim" in result.stats else exits.STOPPED)
