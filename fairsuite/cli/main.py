"""The `fairsuite` command: finds the subcommand, and turns errors into one message and an exit code."""

import io
import signal
import sys
from importlib import import_module
from typing import Any

import click

from fairsuite import __version__
from fairsuite.cli import exits
from fairsuite.model.errors import FairsuiteError, InputError

_COMMANDS = ("solve", "audit", "verify", "certify", "export", "kernelize", "crosscheck", "fuzz")


class _Commands(click.Group):
    """Each subcommand is `command` in the module of its name, imported only when it is used."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"fairsuite.cli.{cmd_name}").command if cmd_name in _COMMANDS else None

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except FairsuiteError as error:
            message, code = (
                f"Error: {error}",
                exits.BAD_INPUT if isinstance(error, InputError) else exits.FAILED,
            )
        except KeyboardInterrupt:
            message, code = "Stopped.", exits.STOPPED
        except MemoryError:
            message, code = "Stopped: out of memory.", exits.STOPPED
        click.echo(message, err=True)
        raise SystemExit(code)


@click.group(
    cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, prog_name="fairsuite")
def cli() -> None:
    """Fair Vertex Cover and fair Feedback Vertex Set.

    Exit codes: 0 a final answer, or a check that holds; 1 a failed check or a disagreement; 2 bad usage or
    input; 3 stopped early.
    """


def main() -> None:
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name must not crash an ASCII terminal
    cli(prog_name="fairsuite")
