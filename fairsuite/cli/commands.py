"""The subcommands, each found by its name."""

from importlib import import_module
from typing import Any

import click

from fairsuite import __version__
from fairsuite.cli import exits

_COMMANDS = (
    "solve",
    "audit",
    "lottery",
    "verify",
    "certify",
    "inspect",
    "export",
    "kernelize",
    "crosscheck",
    "fuzz",
)
_NO_LIMIT = 1000


class _Commands(click.Group):
    """Each subcommand is `command` in the module of its name, imported only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"fairsuite.cli.{cmd_name}").command if cmd_name in _COMMANDS else None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """With each summary whole, where click would cut it off."""
        commands = {name: self.get_command(ctx, name) for name in _COMMANDS}
        rows = [
            (name, command.get_short_help_str(_NO_LIMIT)) for name, command in commands.items() if command
        ]
        with formatter.section("Commands"):
            formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        with exits.for_errors():
            return super().invoke(ctx)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="fairsuite")
def cli() -> None:
    """Choose people from a network fairly: vertex cover, feedback vertex set, odd cycle transversal,
    dominating set and hitting set. `fairsuite COMMAND --help` starts with an example.

    Exit codes: 0 a final answer, or a check that holds; 1 a failed check or a disagreement; 2 bad usage or
    input; 3 stopped early.
    """
