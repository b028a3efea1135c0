"""What a reader has to tell: facts about what it did, and guesses that the user should check."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.errors import InputError, warn
from fairsuite.model.origin import Note


class Notes:
    """Held back until reading has succeeded, so that a failure is one message."""

    def __init__(self) -> None:
        self.record: list[Note] = []
        self._source = ""

    def __bool__(self) -> bool:
        return bool(self.record)

    @property
    def warnings(self) -> list[Note]:
        return [note for note in self.record if note.kind == "warning"]

    def tell(self, fact: str) -> None:
        self.record.append(Note("read", self._source, fact))

    def guess(self, guess: str) -> None:
        self.record.append(Note("warning", self._source, guess))

    @contextmanager
    def about(self, path: PathLike) -> Iterator[None]:
        """Put the file's name before the notes and the errors of a block."""
        outer, self._source = self._source, file_name(path)
        try:
            yield
        except InputError as error:
            raise InputError(str(Note("warning", self._source, str(error)))) from None
        finally:
            self._source = outer

    def explain(self, error: InputError) -> InputError:
        """The error with the guesses made so far, since a wrong one may be its cause."""
        return InputError("".join([str(error), *(f" (note: {guess})" for guess in self.warnings)]))

    def deliver(self, on_note: Callable[[str], None] | None) -> None:
        """Hand every note to `on_note`; without one, the guesses become warnings."""
        if on_note is None:
            for guess in self.warnings:
                warn(str(guess))
        else:
            facts = [str(note) for note in self.record if note.kind == "read"]
            for text in (*facts, *(f"warning: {guess}" for guess in self.warnings)):
                on_note(text)


def file_name(path: PathLike) -> str:
    return "standard input" if path == "-" else str(path)


def counted(number: int, thing: str) -> str:
    """Such as "1 edge" and "1,000 vertices"."""
    plural = thing[:-2] + "ices" if thing.endswith("vertex") else thing + "s"
    return f"{number:,} {thing if number == 1 else plural}"
