"""The vertices that --require and --forbid name, one by one or in a file."""

import os
from collections.abc import Iterable, Mapping
from typing import Any, cast

from fairsuite.formats.stored.vertex_lists import read_pins
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.coloring import as_text
from fairsuite.model.errors import InputError, brief
from fairsuite.model.frames import is_series
from fairsuite.model.selection import selected


def pinned_names(
    given: Any, what: str, encoding: str | None, notes: Notes, known: Mapping[Any, int]
) -> list[str]:
    """An item is a name, a path, or "@FILE". On social media, though, a vertex's own name starts with @."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        given = [] if given is None else [given]
    elif is_series(given):
        given = cast(Any, given).rename(as_text)  # a file's names are text
    names = []
    for item in selected(given, known):
        path = item[1:] if isinstance(item, str) and item.startswith("@") else None
        if path is not None and item in known and os.path.isfile(path):  # noqa: PTH113
            raise InputError(f"{brief(item)} is both a vertex and a file; write @./{path} for the file")
        if isinstance(item, os.PathLike) or (path is not None and item not in known):
            with notes.about(source := item if path is None else path):
                names += read_pins(source, known, what, encoding, notes)
        else:
            names.append(as_text(item))
    return names
