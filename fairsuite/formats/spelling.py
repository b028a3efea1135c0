"""Names that differ only in spelling: `01` and `1`, `1.0` and `1`, `F` and `f`."""

import re
import unicodedata
from collections.abc import Collection, Iterator

_WHOLE_NUMBER = re.compile(r"['+]?([0-9]++)(?:[.,]0++)?")
_PLAIN_NUMBERS = re.compile(r"(?:(?:0|[1-9][0-9]*+)\n)*+")
_ROUNDED = re.compile(r"^[0-9](?:[.,][0-9]++)?[eE]\+[0-9]{2,}$", re.MULTILINE)


def loose(name: str) -> str:
    """What is left of a name without letter case, doubled spaces, and a number's needless zeros."""
    if number := _WHOLE_NUMBER.fullmatch(name):
        return number[1].lstrip("0") or "0"
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def look_alikes(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """For each of these distinct names that is an earlier one spelled another way: the earlier, and it."""
    text = "\n".join(names) + "\n"
    if _PLAIN_NUMBERS.fullmatch(text):
        return
    plain = text.isascii() and not re.search(r"^['+]|^0[0-9]|[.,]0+$|  |\t", text, re.MULTILINE)
    if plain and len(set(map(str.lower, names))) == len(names):
        return
    first: dict[str, str] = {}
    for name in names:
        if (earlier := first.setdefault(loose(name), name)) != name:
            yield earlier, name


def same_text(one: str, other: str) -> bool:
    """Whether two names differ only in what cannot be seen: how an accent or a space is encoded."""
    return unicodedata.normalize("NFC", one).replace("\xa0", " ") == unicodedata.normalize(
        "NFC", other
    ).replace("\xa0", " ")


def rounded_id(names: Collection[str]) -> str | None:
    """A name such as 7.25731E+17, which is what a spreadsheet makes of a long id."""
    text = "\n".join(names)
    found = "+" in text and _ROUNDED.search(text)
    return found[0] if found else None
