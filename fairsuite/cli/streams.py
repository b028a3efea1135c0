"""Standard output and error that may be closed, full, or a pipe whose reader has gone."""

import io
import os
import sys
from typing import Any


class OutputLostError(Exception):
    """Standard output takes no more. The message is empty if its reader just left, as `head` does."""


class _Stream(io.FileIO):
    """Drops what it cannot write. Lost notes must not end the work, but lost output leaves it no point."""

    failed = False

    def write(self, data: Any) -> int:
        try:
            return len(data) if self.failed else super().write(data)
        except OSError as error:
            self.failed = True
            if self.fileno() != 1:
                return len(data)
            cause = f"Stopped: cannot write the output: {error.strerror}."
            raise OutputLostError("" if isinstance(error, BrokenPipeError) else cause) from None


def prepare() -> None:
    for descriptor, name in enumerate(("stdin", "stdout", "stderr")):
        stream = getattr(sys, name)
        if stream is None:
            # Else the next file to be opened would get the descriptor, and what a library prints with it.
            null = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(null, True)
            setattr(sys, name, open(null, "w" if descriptor else "r"))  # noqa: PTH123, SIM115
        elif descriptor and stream is getattr(sys, f"__{name}__"):
            # A name must not crash an ASCII terminal.
            stream.reconfigure(errors="backslashreplace")
            if not stream.isatty():
                raw = io.BufferedWriter(_Stream(descriptor, "w", closefd=False))
                setattr(sys, name, io.TextIOWrapper(raw, stream.encoding, stream.errors, line_buffering=True))


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
