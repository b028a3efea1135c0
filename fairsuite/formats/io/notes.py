"""What a reader has to tell: facts about what it did, and guesses that the user should check."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from fairsuite.formats.io.atomic import PathLike
from fairsuite.model.errors import InputError, warn


class Notes:
    """Held back until reading has succeeded, so that a failure is one message."""

    def __init__(self) -> None:
        self._facts: list[str] = []
        self._guesses: list[str] = []
        self._prefix = ""

    def __bool__(self) -> bool:
        return bool(self._facts or self._guesses)

    def tell(self, fact: str) -> None:
        self._facts.append(self._prefix + fact)

    def guess(self, guess: str) -> None:
        self._guesses.append(self._prefix + guess)

    @contextmanager
    def about(self, path: PathLike) -> Iterator[None]:
        """Put the file's name before the notes and the errors of a block."""
        name = file_name(path)
        outer, self._prefix = self._prefix, f"{name if name.isprintable() else ascii(name)}: "
        try:
            yield
        except InputError as error:
            raise InputError(f"{self._prefix}{error}") from None
        finally:
            self._prefix = outer

    def explain(self, error: InputError) -> InputError:
        """The error with the guesses made so far, since a wrong one may be its cause."""
        return InputError("".join([str(error), *(f" (note: {guess})" for guess in self._guesses)]))

    def deliver(self, on_note: Callable[[str], None] | None) -> None:
        """Hand every note to `on_note`; without one, the guesses become warnings."""
        if on_note is None:
            for guess in self._guesses:
                warn(guess)
        else:
            for note in (*self._facts, *(f"warning: {guess}" for guess in self._guesses)):
                on_note(note)


def file_name(path: PathLike) -> str:
    return "standard input" if path == "-" else str(path)


def counted(number: int, thing: str) -> str:
    """Such as "1 edge" and "1,000 vertices"."""
    plural = thing[:-2] + "ices" if thing.endswith("vertex") else thing + "s"
    return f"{number:,} {thing if number == 1 else plural}"
