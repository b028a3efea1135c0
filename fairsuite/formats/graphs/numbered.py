"""What the formats with vertices numbered from 1 share."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fairsuite.formats.io.scanning import number_pairs
from fairsuite.model.errors import InputError, brief

Line = tuple[int, list[str]]

_NOT_ZERO = r"[+-]?+(?=[0.]*+[1-9])[0-9]*+\.?+[0-9]*+(?:[eE][+-]?[0-9]{1,3})?"


def content_lines(text: str, comment: str | tuple[str, ...], first: int = 1) -> Iterator[Line]:
    """The number and the words of each line that is neither blank nor a comment."""
    for number, line in enumerate(re.finditer(r"(.*)\n?", text), first):
        words = line[1].split()
        if words and not words[0].startswith(comment):
            yield number, words


def after_line(text: str, number: int) -> str:
    return "".join(text.split("\n", number)[number:])


def vertex(word: str, n: int, line: int) -> int:
    """The position of the vertex that is numbered `word`."""
    if word.isascii() and word.isdigit() and len(word) < 20 and 1 <= int(word) <= n:
        return int(word) - 1
    raise InputError(f"line {line}: {brief(word)} is not a vertex number from 1 to {n}")


def vertices(words: list[str], n: int, line: int) -> list[int]:
    """As `vertex`, for all the words of a line."""
    digits = "".join(words)
    if digits.isascii() and digits.isdigit() and max(map(len, words)) < 20:
        near = [int(word) - 1 for word in words]
        if 0 <= min(near) <= max(near) < n:
            return near
    return [vertex(word, n, line) for word in words]


def is_zero(word: str, line: int) -> bool:
    """Whether a weight is zero. A decimal comma is as good as a point."""
    found = re.fullmatch(r"[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d{1,3})?", word, re.ASCII)
    if not found:
        raise InputError(f"line {line}: {brief(word)} is not a number in range")
    return not found[1].strip("0.,")


def quoted_words(line: str, separator: str = "") -> list[str]:
    """The words of a line, where double quotes hold one together."""
    if '"' not in line:
        return (line.replace(separator, " ") if separator else line).split()
    return [(quoted or bare).strip() for quoted, bare in re.findall(rf'"([^"]*)"|([^\s{separator}]+)', line)]


def plain_pairs(body: str, n: int, prefix: str = "") -> tuple[Sequence[int], Sequence[int]] | None:
    """The fast way through lines of two vertex numbers, or None if any line is unusual.

    Each line may have to start with the letter `prefix`.
    """
    return number_pairs(body.encode(errors="replace"), n, ord(prefix or "\0"))


def weighted_pairs(body: str, n: int) -> tuple[Sequence[int], Sequence[int], list[str]] | None:
    """As `plain_pairs`, and the weights, where either no line or each ends in one that is not zero."""
    if pairs := plain_pairs(body, n):
        return *pairs, [""] * len(pairs[0])
    if not re.fullmatch(rf"(?:\s*+[0-9]++[ \t]++[0-9]++[ \t]++{_NOT_ZERO}[ \t]*+(?:\n|\Z))*+\s*+", body):
        return None
    words = body.split()
    weights = words[2::3]
    words[2::3] = "\n" * len(weights)
    pairs = plain_pairs(" ".join(words), n)
    return pairs and (*pairs, weights)


def checked_pairs(lines: Iterable[Line], n: int) -> tuple[list[int], list[int]]:
    """The slow way, which names the culprit."""
    tails = []
    heads = []
    for number, words in lines:
        if len(words) != 2:
            raise InputError(f"line {number}: expected two vertex numbers, not {brief(' '.join(words))}")
        tails.append(vertex(words[0], n, number))
        heads.append(vertex(words[1], n, number))
    return tails, heads


def miscount(promised: int, found: int, what: str = "edges") -> InputError:
    cause = "; it may be cut short" if found < promised else ""
    return InputError(f"the header promises {promised:,} {what}, but the file has {found:,}{cause}")
