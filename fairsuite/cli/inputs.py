"""INPUT and the options that turn it into an instance, the same in every command."""

import functools
from collections.abc import Callable
from typing import Any

import click

from fairsuite.formats.instance_json import read_instance


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command INPUT and its options. It gets `load`, a function that reads the instance."""

    @click.argument("source", metavar="INPUT")
    @functools.wraps(command)
    def with_input(source: str, **others: Any) -> None:
        command(load=lambda: read_instance(source), **others)

    return with_input
