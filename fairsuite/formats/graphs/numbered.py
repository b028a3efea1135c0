"""What the formats with vertices numbered from 1 share."""

import re
from collections.abc import Iterable, Iterator, Sequence

from fairsuite.model.errors import InputError, brief

Line = tuple[int, list[str]]

_ZERO = re.compile(r"\s*+[+-]?(?:0++[.,]?|[.,]0)0*+(?:[eE][+-]?[0-9]++)?\s*+")
_VERTEX = r"[0-9]{1,9}+"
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


def is_zero(word: str, line: int) -> bool:
    """Whether a weight is zero. A decimal comma is as good as a point."""
    found = re.fullmatch(r"[+-]?(\d+(?:[.,]\d*)?|[.,]\d+)(?:[eEdD][+-]?\d{1,3})?", word, re.ASCII)
    if not found:
        raise InputError(f"line {line}: {brief(word)} is not a number in range")
    return not found[1].strip("0.,")


def zero_positions(weights: Sequence[str]) -> list[int]:
    zeros = {weight for weight in set(weights) if _ZERO.fullmatch(weight)}
    return [e for e, weight in enumerate(weights) if weight in zeros] if zeros else []


def quoted_words(line: str, separator: str = "") -> list[str]:
    """The words of a line, where double quotes hold one together."""
    if '"' not in line:
        return (line.replace(separator, " ") if separator else line).split()
    return [(quoted or bare).strip() for quoted, bare in re.findall(rf'"([^"]*)"|([^\s{separator}]+)', line)]


def plain_pairs(
    body: str, n: int, prefix: str = "", weighted: bool = False
) -> tuple[list[int], list[int]] | None:
    """The fast way through lines of two vertex numbers, or None if any line is unusual.

    Each line may have to start with the word `prefix`, and to end with a weight that is not zero.
    """
    fields = [*filter(None, [prefix]), _VERTEX, _VERTEX, *[_NOT_ZERO] * weighted]
    line = r"[ \t]++".join(fields)
    if not re.fullmatch(rf"(?:\s*+{line}[ \t]*+(?:\n|\Z))*+\s*+", body):
        return None
    words, first = body.split(), len(prefix.split())
    tails, heads = (list(map((-1).__add__, map(int, words[c :: len(fields)]))) for c in (first, first + 1))
    in_range = not tails or (min(min(tails), min(heads)) >= 0 and max(max(tails), max(heads)) < n)
    return (tails, heads) if in_range else None


def checked_pairs(lines: Iterable[Line], n: int) -> tuple[list[int], list[int]]:
    """The slow way, which names the culprit."""
    tails, heads = [], []
    for number, words in lines:
        if len(words) != 2:
            raise InputError(f"line {number}: expected two vertex numbers, not {brief(' '.join(words))}")
        tails.append(vertex(words[0], n, number))
        heads.append(vertex(words[1], n, number))
    return tails, heads


def miscount(promised: int, found: int, what: str = "edges") -> InputError:
    cause = "; it may be cut short" if found < promised else ""
    return InputError(f"the header promises {promised:,} {what}, but the file has {found:,}{cause}")
