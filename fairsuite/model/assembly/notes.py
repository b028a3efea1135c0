"""The record that reading keeps: what it did, what it left unused, and what the user should check."""

import os
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager

from fairsuite.model.assembly.settings import Settings
from fairsuite.model.errors import InputError, listing, warn
from fairsuite.model.origin import Note

_MOST_NAMED = 1000


class Notes:
    """Held back until reading has succeeded, so that a failure is one message."""

    def __init__(self) -> None:
        self.record: list[Note] = []
        self._source = ""

    @property
    def warnings(self) -> list[Note]:
        return [note for note in self.record if note.kind == "warning"]

    def tell(self, fact: str) -> None:
        self.record.append(Note("read", self._source, fact))

    def guess(self, guess: str) -> None:
        self.record.append(Note("warning", self._source, guess))

    def unused(self, part: str) -> None:
        self.record.append(Note("unused", self._source, part))

    def unused_names(self, thing: str, names: Collection[object]) -> None:
        """Such as the columns, sheets or keys that had no effect, if there are any."""
        if names:
            self.unused(f"the {thing}{'s' * (len(names) > 1)} {listing(names, _MOST_NAMED)}")

    @contextmanager
    def about(self, path: str | os.PathLike[str]) -> Iterator[None]:
        """Put the file's name before the notes and the errors of a block."""
        outer = self._source
        self._source = file_name(path)
        try:
            yield
        except InputError as error:
            raise InputError(str(Note("warning", self._source, str(error)))) from None
        finally:
            self._source = outer

    @contextmanager
    def explaining(self) -> Iterator[None]:
        """Add the warnings so far to an error of the block, since a wrong guess may be its cause."""
        try:
            yield
        except InputError as error:
            raise InputError(str(error) + "".join(f" (note: {note})" for note in self.warnings)) from None

    def deliver(self, on_note: Callable[[str], None] | None, settings: Settings | None = None) -> None:
        """Hand the facts and warnings to `on_note`; without one, the warnings go to Python's own."""
        if settings is not None and settings.strict and self.warnings:
            doubts = "; and ".join(map(str, self.warnings))
            raise InputError(f"{settings.option('strict')} refuses what would be a warning: {doubts}")
        if on_note is None:
            for note in self.warnings:
                warn(str(note))
        else:
            facts = [str(note) for note in self.record if note.kind == "read"]
            for text in (*facts, *(f"warning: {note}" for note in self.warnings)):
                on_note(text)


def file_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else str(path)


def counted(number: int, thing: str) -> str:
    """Such as "1 edge" and "1,000 vertices"."""
    plural = thing[:-2] + "ices" if thing.endswith("vertex") else thing + "s"
    return f"{number:,} {thing if number == 1 else plural}"
