"""`fairsuite kernelize`."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from fairsuite.auditing.render.targets import check_not_input
from fairsuite.cli import exits
from fairsuite.cli.display import table
from fairsuite.cli.help import Section, option, subcommand
from fairsuite.cli.inputs import read_solution, takes_instance
from fairsuite.cli.options import own_options
from fairsuite.formats.io.atomic import check_writable
from fairsuite.model.instance import Instance
from fairsuite.model.wording import printable

if TYPE_CHECKING:
    from fairsuite.fpt.vc.kernel import Kernel


@subcommand("kernelize", "examples/friends.csv --max-size 16 --out kernel.json")
@takes_instance
@click.option(
    "--out", required=True, metavar="FILE", help="The kernel as an instance file; with --lift, a result."
)
@option("--trace", metavar="FILE", help="Also write each rule that fired, as JSON.", section=Section.OUTPUT)
@click.option("--lift", metavar="ANSWER", help="Turn a solution of INPUT's kernel into one of INPUT.")
@own_options("Switch off one of the kernel's rules, as in size_test=false.")
def command(
    load: Callable[[], Instance], out: str, trace: str | None, lift: str | None, options: dict[str, Any]
) -> None:
    """Shrink a Vertex Cover instance to an equivalent kernel."""
    from fairsuite.formats.kernel_trace import write_trace
    from fairsuite.formats.stored.instance_json import write_instance
    from fairsuite.fpt.vc.kernel import kernelize

    targets = [out] if trace is None else [out, trace]
    _check_targets(targets, click.get_current_context().params["source"])
    instance = load()
    for path in targets:
        check_not_input(path, instance)
    kernel = kernelize(instance, **options)
    if lift is None:
        write_instance(kernel.instance, out)
        rows = [(rule, *numbers) for rule, numbers in kernel.rules_fired().items()]
        click.echo(
            kernel.summary() + (f"\n\n{table([('rule', 'fired', 'vertices'), *rows])}\n" if rows else "")
        )
    else:
        _lift(kernel, lift, out)
    if trace is not None:
        write_trace(kernel.trace, trace)
    click.echo(f"wrote {' and '.join(map(printable, targets))}")


def _check_targets(targets: list[str], source: str) -> None:
    for path in targets:
        check_writable(path)
    # Lifting needs INPUT again, so the kernel must never take its place.
    if len({Path(path).resolve() for path in (source, *targets)}) <= len(targets):
        raise click.UsageError("INPUT, --out and --trace must be different files")


def _lift(kernel: "Kernel", path: str, out: str) -> None:
    from fairsuite.checking.witness import verify
    from fairsuite.formats.stored.result_json import write_result

    solution = read_solution(path, kernel.instance)
    if not (verdict := verify(kernel.instance, solution)):
        click.echo(f"not a solution of the kernel: {verdict}")
        raise SystemExit(exits.FAILED)
    result = kernel.lifted_result(solution)
    write_result(result, out)
    click.echo(
        f"lifted: {len(solution)} from the kernel and {len(kernel.forced)} forced, {result.size} in all"
    )
