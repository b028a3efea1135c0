"""`fairsuite fuzz`."""

import json
from functools import partial
from typing import Any

import click
from click.core import ParameterSource

from fairsuite.cli import exits
from fairsuite.cli.crosscheck import protocol_options
from fairsuite.cli.fuzz_display import describe_campaign, describe_replay, progress_bar
from fairsuite.cli.help import Section, option, subcommand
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

_tested = partial(option, section=Section.TESTED)
_cases = partial(option, section=Section.CASES)
_search = partial(option, section=Section.SEARCH)


@subcommand(
    "fuzz",
    "--external 'python examples/pace_cover_solver.py' --protocol pace --problem vc --cases 20",
    "--solver auto --problem hs --costs --pins --shares --cases 200 --out findings",
)
@option("--external", metavar="'CMD {}'", help="Test this command; {} stands for the instance's file.")
@protocol_options
@option("--function", metavar="MODULE:NAME", help="Test this Python function.")
@option(
    "--problem",
    "problems",
    multiple=True,
    metavar="NAME",
    help="vc, fvs, oct, ds or hs; repeatable.  [default: vc, fvs]",
)
@option("--cases", type=int, metavar="N", help="[default: 1000, or all that fit in the time limit]")
@option("--time-limit", type=float, metavar="S", help="Seconds for this run of the campaign.")
@option("--max-findings", type=int, metavar="N", help="Stop once this many are found and shrunk.")
@option("--out", metavar="DIR", help="Save findings here as they come; run again to resume.")
@option("--replay", metavar="PATH", help="Run a saved finding, or a folder of them, again.")
@option("--json", "as_json", is_flag=True, help="Print the summary as one JSON object.")
@_tested(
    "--solver",
    "solvers",
    multiple=True,
    metavar="NAME",
    help="Test this solver of fairsuite's; repeatable.  [default: all]",
)
@_tested("--reference", "references", multiple=True, metavar="NAME", help="Compare with this solver.")
@own_options("Fix an option of the solver under test; its other options vary.")
@_cases(
    "--rule",
    "rules",
    multiple=True,
    metavar="KIND",
    help="exact, relaxed, bounds, proportional or plain; repeatable.  [default: all but plain]",
)
@_cases("--costs", is_flag=True, help="Give some cases costs.")
@_cases("--pins", is_flag=True, help="Give some cases required and forbidden vertices.")
@_cases("--exempt", is_flag=True, help="Exempt colors from some proportional rules.")
@_cases(
    "--shares", is_flag=True, help="Add rounded rules, rules on the rest, percentages and combined rules."
)
@_cases("--choose", is_flag=True, help="Ask for a fixed number of vertices in some cases.")
@_cases("--limits", is_flag=True, help="Check time limits on large cases, and spread costs widely.")
@_cases("--family", "families", multiple=True, metavar="NAME", help="Only these graphs, such as grid.")
@_cases("--min-vertices", type=int, metavar="N", help="[default: 0]")
@_cases("--max-vertices", type=int, metavar="N", help="[default: 100, or what the solver can do]")
@_cases("--no-loops", "loops", flag_value=False, default=True, help="No self-loops.")
@_cases("--no-overlap", "overlap", flag_value=False, default=True, help="One color for each vertex.")
@_cases(
    "--no-near-ties",
    "near_ties",
    flag_value=False,
    default=True,
    help="No case that floating point is too coarse to decide.",
)
@_search("--case-time-limit", type=float, metavar="S", help="Seconds for one answer.  [default: 5]")
@_search("--no-shrink", "shrink", flag_value=False, default=True, help="Leave findings as they are found.")
@seed_option
@_search("--jobs", type=int, metavar="N", help="Cases to run at once.  [default: all cores]")
@_search("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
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
    """Test solvers on generated instances, and shrink each fault."""
    from fairsuite.differential import Scope, fuzz
    from fairsuite.differential.lookup import import_function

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
    for parameter in ctx.command.params:
        is_given = ctx.get_parameter_source(str(parameter.name)) == ParameterSource.COMMANDLINE
        if is_given and parameter.name not in _FOR_REPLAY:
            raise click.UsageError(f"{parameter.opts[0]} does not go with --replay")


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
