"""The one family of exceptions, and help with wording their messages."""

import reprlib
from collections.abc import Collection
from itertools import islice

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = _BRIEF.maxother = 60


class FairsuiteError(Exception):
    """Base of every error that fairsuite raises."""


class InputError(FairsuiteError, ValueError):
    """A file, graph, rule or option is wrong. The message names the cause and the place."""


class TooLargeError(InputError):
    """The chosen solver cannot take an instance of this size. The message names one that can."""


class SolverError(FairsuiteError):
    """A solver crashed or contradicted itself, so its answer was withheld."""


def brief(value: object) -> str:
    """A user's value for a message: quoted, with control characters escaped, and short."""
    return _BRIEF.repr(value)


def listing(values: Collection[object], most: int = 50) -> str:
    """Users' values for a message, the first `most` of them."""
    shown = ", ".join(map(brief, islice(values, most)))
    return shown + (f" and {len(values) - most} more" if len(values) > most else "")
