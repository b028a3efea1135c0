"""The one family of exceptions, and help with wording their messages."""

import functools
import reprlib
import sys
import warnings
from collections.abc import Callable, Collection, Iterable
from itertools import islice
from typing import ParamSpec, TypeVar

P = ParamSpec("P")
R = TypeVar("R")

_BRIEF = reprlib.Repr()
_BRIEF.maxstring = 60
_BRIEF.maxother = 60


class FairsuiteError(Exception):
    """Base of every error that fairsuite raises."""


class InputError(FairsuiteError, ValueError):
    """A file, graph, rule or option is wrong. The message names the cause and the place."""


class TooLargeError(InputError):
    """The chosen solver cannot take an instance of this size. The message names one that can."""


class SolverError(FairsuiteError):
    """A solver crashed or contradicted itself, so its answer was withheld."""


class InputWarning(UserWarning):
    """The input may not have been taken as it was meant. The message says how it was, and what settles it."""


def brief(value: object) -> str:
    """A user's value for a message: quoted, with control characters escaped, and short."""
    return _BRIEF.repr(value)


def listing(values: Collection[object], most: int = 50) -> str:
    """Users' values for a message, the first `most` of them."""
    shown = ", ".join(map(brief, islice(values, most)))
    return shown + (f" and {len(values) - most} more" if len(values) > most else "")


def suggestion(wrong: object, known: Iterable[str]) -> str:
    """The end of a message that offers the nearest of the known names, or nothing if none is near."""
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in known}
    near = get_close_matches(str(wrong).casefold()[:100], folded, 1)
    return f"; did you mean {brief(folded[near[0]])}?" if near else ""


def warn(message: str) -> None:
    """An InputWarning that points at the caller's own line, however deep in the package it arose."""
    frame = sys._getframe()
    level = 1
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] == "fairsuite":
        frame = frame.f_back
        level = level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


class _KeywordError(InputError, TypeError):
    """Also the TypeError that Python itself would raise."""


def suggests_keywords(function: Callable[P, R]) -> Callable[P, R]:
    """Make a misspelled keyword name the right one."""
    code = function.__code__
    known = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]

    @functools.wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
        for keyword in keywords:
            if keyword not in known:
                names = [name for name in known if name not in ("self", "cls")]
                hint = suggestion(keyword, names) or f"; it takes {listing(names)}"
                name = function.__qualname__.removesuffix(".__init__")
                raise _KeywordError(f"{name} has no argument {brief(keyword)}{hint}")
        return function(*arguments, **keywords)

    return checked
