"""The `fairsuite` command: readies the process, and turns errors into one message and an exit code."""

import gc
import signal
import sys
import warnings

from fairsuite.cli import streams


def main() -> None:
    # Imports leave no garbage worth looking for, and the collector's passes add up to milliseconds.
    gc.disable()
    from fairsuite.cli import exits, quick_solve

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    streams.prepare()
    warnings.showwarning = lambda message, *place: streams.note(f"warning: {message}")
    try:
        with exits.for_errors():
            quick_solve.try_to_run(sys.argv[1:])
        gc.enable()
        from fairsuite.cli.commands import cli

        cli(prog_name="fairsuite")
    finally:
        gc.freeze()  # spares the interpreter a last pass over everything
