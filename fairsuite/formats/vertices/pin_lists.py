"""The vertices that --require and --forbid name, one by one or in a file."""

import os
from collections.abc import Collection, Iterable
from typing import Any

from fairsuite.formats.io.notes import Notes
from fairsuite.formats.stored.vertex_lists import read_names
from fairsuite.model.errors import InputError, brief


def pinned_names(given: Any, known: Collection[str], encoding: str | None, notes: Notes) -> list[str]:
    """An item is a name, a path, or "@FILE". On social media, though, a vertex's own name starts with @."""
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    names = []
    for item in items:
        path = item[1:] if isinstance(item, str) and item.startswith("@") else None
        if path is not None and item in known and os.path.isfile(path):  # noqa: PTH113
            raise InputError(f"{brief(item)} is both a vertex and a file; write @./{path} for the file")
        if isinstance(item, os.PathLike) or (path is not None and item not in known):
            with notes.about(source := item if path is None else path):
                names += read_names(source, known, encoding, notes)
        else:
            names.append(str(item))
    return names
