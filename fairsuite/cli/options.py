"""The options that several commands share, besides those of INPUT."""

import json
import time
from collections.abc import Callable
from typing import Any, TypeVar

import click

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

seed_option = click.option("--seed", type=int, default=0, show_default=True, metavar="N")
threads_option = click.option(
    "--threads",
    type=click.IntRange(min=1),
    metavar="N",
    help="1 makes runs repeatable.",
)
annotate_option = click.option(
    "--annotate",
    "copies",
    multiple=True,
    metavar="FILE",
    help="Write a copy of the --colors table with new columns (.csv or .xlsx).",
)


def solver_option(help: str | None = None) -> Callable[[F], F]:
    return click.option(
        "--solver", type=click.Choice(list(SOLVERS)), default="auto", show_default=True, help=help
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
    return click.option(
        "--option", "options", multiple=True, callback=_parse_pairs, metavar="KEY=VALUE", help=help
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
