"""Reading the text of a proof within the caps, however long its lines and its numbers are."""

from collections.abc import Iterator, Sequence
from typing import BinaryIO

from fairsuite.checking.caps import Caps

# The memory that a byte of a line takes, once the line is split into words and those are numbers.
_LINE_GROWTH = 80
_WORDS_AT_ONCE = 2000


def lines_of(file: BinaryIO, caps: Caps) -> Iterator[str]:
    """A line is never read beyond the memory that is left. What is not ASCII is a `ValueError`."""
    while line := file.readline(int(min(caps.bytes_left, 1 << 60)) // _LINE_GROWTH + 1):
        caps.require_room(_LINE_GROWTH * len(line))
        yield line.decode("ascii").replace("\r\n", "\n")


def whole_numbers(words: Sequence[str], caps: Caps) -> list[int]:
    """The numbers that the words spell, or else a `ValueError`.

    The caller must check their range before they become keys, since all can be chosen to have the same hash.
    """
    numbers: list[int] = []
    for start in range(0, len(words), _WORDS_AT_ONCE):
        if start:
            caps.require_room(0)
        some = words[start : start + _WORDS_AT_ONCE]
        # Python's `int` would read these, and other checkers would not, or not as the same number.
        if "+" in (text := "".join(some)) or "_" in text:
            raise ValueError("a number has more than digits")
        numbers += map(int, some)
    return numbers
