"""The options that several commands share, besides those of INPUT."""

import json
import time
from collections.abc import Callable
from typing import Any, TypeVar

import click

from fairsuite.cli.help import Section, option
from fairsuite.running.registry import SOLVERS

F = TypeVar("F", bound=Callable[..., Any])

_SET_ELSEWHERE = (
    "instance",
    "solver",
    "time_limit",
    "seed",
    "threads",
    "on_progress",
    "decomposition",
    "stop",
    "start",
    "gap",
)

seed_option = option(
    "--seed",
    type=int,
    default=0,
    show_default=True,
    metavar="N",
    help="Of all random choices.",
    section=Section.SEARCH,
)
threads_option = option(
    "--threads",
    type=click.IntRange(min=1),
    metavar="N",
    help="Every core by default; 1 makes runs repeatable.",
    section=Section.SEARCH,
)
annotate_option = option(
    "--annotate",
    "copies",
    multiple=True,
    metavar="FILE",
    help="Write a copy of the --colors table with new columns (.csv or .xlsx).",
    section=Section.OUTPUT,
)


def out_option(what: str) -> Callable[[F], F]:
    """`--out FILE`, repeatable. `what` is what the .json file holds."""
    return option(
        "--out",
        "targets",
        multiple=True,
        metavar="FILE",
        help=f"Write a page (.html), {what} (.json), a row for each person (.csv, .xlsx) or the network "
        "(.gexf, .graphml). Repeat it for several.",
    )


def solver_option(help: str | None = None) -> Callable[[F], F]:
    return option(
        "--solver",
        type=click.Choice(list(SOLVERS)),
        default="auto",
        show_default=True,
        help=help,
        section=Section.SEARCH,
    )


def time_limit_option(help: str, default: float | None = None) -> Callable[[F], F]:
    """The command gets a function that says how many of the seconds are left, or None for no limit."""

    def start_clock(ctx: click.Context, param: click.Parameter, seconds: float | None) -> Callable[[], Any]:
        start = time.monotonic()
        return lambda: None if seconds is None else max(seconds - (time.monotonic() - start), 0.0)

    return click.option(
        "--time-limit",
        "seconds_left",
        type=click.FloatRange(min=0),
        default=default,
        show_default=True,
        callback=start_clock,
        metavar="S",
        help=help,
    )


def own_options(help: str) -> Callable[[F], F]:
    """`--option KEY=VALUE`, repeatable. Numbers, true and false are read as such."""
    return option(
        "--option",
        "options",
        multiple=True,
        callback=_parse_pairs,
        metavar="KEY=VALUE",
        help=help,
        section=Section.SEARCH,
    )


def _parse_pairs(ctx: click.Context, param: click.Parameter, pairs: tuple[str, ...]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for pair in pairs:
        name, equals, text = pair.partition("=")
        key = name.replace("-", "_")
        if not equals or key in _SET_ELSEWHERE:
            raise click.BadParameter(f"{pair!r} is not KEY=VALUE with one of the solver's own options")
        try:
            options[key] = json.loads(text.lower())
        except (ValueError, RecursionError):
            options[key] = text
    return options
