"""`fairsuite fuzz`."""

import json
from typing import Any

import click
from click.core import ParameterSource

from fairsuite.cli import exits
from fairsuite.cli.crosscheck import protocol_options
from fairsuite.cli.fuzz_display import describe_campaign, describe_replay, progress_bar
from fairsuite.cli.options import own_options, seed_option

_SCOPE = (
    "problems",
    "rules",
    "families",
    "min_vertices",
    "max_vertices",
    "loops",
    "overlap",
    "costs",
    "pins",
    "exempt",
    "shares",
    "choose",
    "limits",
    "near_ties",
)
_FOR_REPLAY = (
    "solvers",
    "function",
    "external",
    "protocol",
    "heuristic",
    "replay",
    "as_json",
    "case_time_limit",
)


@click.command("fuzz")
@click.option("--solver", "solvers", multiple=True, metavar="NAME", help="A solver to test.  [default: all]")
@click.option("--external", metavar="'CMD {}'", help="A command to test; {} is the instance file.")
@protocol_options
@click.option("--function", metavar="MODULE:NAME", help="A Python function to test.")
@own_options("Fix an option of the solver under test.")
@click.option("--reference", "references", multiple=True, metavar="NAME", help="Compare with this solver.")
@click.option(
    "--problem", "problems", multiple=True, metavar="NAME", help="These problems.  [default: vc, fvs]"
)
@click.option(
    "--rule", "rules", multiple=True, metavar="KIND", help="Only these rules, such as exact; or plain."
)
@click.option("--family", "families", multiple=True, metavar="NAME", help="Only these graphs, such as grid.")
@click.option("--min-vertices", type=int, metavar="N", help="[default: 0]")
@click.option("--max-vertices", type=int, metavar="N", help="[default: 100, or what the solver can do]")
@click.option("--no-loops", "loops", flag_value=False, default=True, help="No self-loops.")
@click.option("--no-overlap", "overlap", flag_value=False, default=True, help="One color for each vertex.")
@click.option(
    "--no-near-ties",
    "near_ties",
    flag_value=False,
    default=True,
    help="Nothing that only blames floating point.",
)
@click.option("--costs", is_flag=True, help="Give some cases costs.")
@click.option("--pins", is_flag=True, help="Give some cases required and forbidden vertices.")
@click.option("--exempt", is_flag=True, help="Exempt colors from some proportional rules.")
@click.option(
    "--shares", is_flag=True, help="Rounded rules, rules on the rest, percentages, several at once."
)
@click.option("--choose", is_flag=True, help="Ask for a fixed number of vertices in some cases.")
@click.option("--limits", is_flag=True, help="Check time limits on large cases, and spread costs widely.")
@click.option("--cases", type=int, metavar="N", help="[default: 1000, or all that fit in the time limit]")
@click.option("--time-limit", type=float, metavar="S", help="Seconds for this run of the campaign.")
@click.option("--case-time-limit", type=float, metavar="S", help="Seconds for one answer.  [default: 5]")
@click.option("--max-findings", type=int, metavar="N", help="Stop once this many are found and shrunk.")
@click.option(
    "--no-shrink", "shrink", flag_value=False, default=True, help="Leave findings as they are found."
)
@seed_option
@click.option("--jobs", type=int, metavar="N", help="[default: all cores]")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
@click.option("--out", metavar="DIR", help="Save findings here as they come; run again to resume.")
@click.option("--replay", metavar="PATH", help="Run a saved finding, or a folder of them, again.")
@click.option("--json", "as_json", is_flag=True, help="Print the summary as one JSON object.")
@click.pass_context
def command(
    ctx: click.Context,
    /,
    solvers: tuple[str, ...],
    function: str | None,
    replay: str | None,
    as_json: bool,
    **others: Any,
) -> None:
    """Test solvers on generated instances, and shrink what goes wrong."""
    from fairsuite.differential import Scope, fuzz
    from fairsuite.differential.solvers.lookup import import_function

    under_test: list[Any] = [*solvers, *([] if function is None else [import_function(function)])]
    given = {key: value for key, value in others.items() if value not in (None, (), {})}
    if replay is not None:
        _refuse_campaign_options(ctx)
        _replay(replay, under_test, as_json, {key: given[key] for key in _FOR_REPLAY if key in given})
    scope = Scope(**{key: given.pop(key) for key in _SCOPE if key in given})
    with progress_bar(given.get("cases"), given.get("time_limit")) as show:
        summary = fuzz(under_test, scope=scope, on_progress=show, **given)
    click.echo(json.dumps(summary.to_json()) if as_json else describe_campaign(summary))
    raise SystemExit(exits.FAILED if summary.findings else exits.OK if summary else exits.STOPPED)


def _refuse_campaign_options(ctx: click.Context) -> None:
    for option in ctx.command.params:
        if (
            option.name not in _FOR_REPLAY
            and ctx.get_parameter_source(str(option.name)) == ParameterSource.COMMANDLINE
        ):
            raise click.UsageError(f"{option.opts[0]} does not go with --replay")


def _replay(path: str, under_test: list[Any], as_json: bool, options: dict[str, Any]) -> None:
    from fairsuite.differential import replay

    comparisons = replay(path, under_test, **options)
    passed = all(comparisons.values())
    if as_json:
        each = {name: comparison.to_json() for name, comparison in comparisons.items()}
        click.echo(json.dumps({"format": "fairsuite-replay/1", "passed": passed, "comparisons": each}))
    else:
        click.echo(describe_replay(comparisons))
    failed = any(comparison.faults for comparison in comparisons.values())
    raise SystemExit(exits.FAILED if failed else exits.OK if passed else exits.STOPPED)
