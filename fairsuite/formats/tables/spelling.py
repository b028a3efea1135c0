"""Names that differ only in spelling: `01` and `1`, `1.0` and `1`, `F` and `f`."""

import re
import unicodedata
from collections.abc import Collection, Iterator

_WHOLE_NUMBER = re.compile(r"['+]?([0-9]++)(?:[.,]0++)?")
_PLAIN_NUMBERS = re.compile(r"(?:(?:0|[1-9][0-9]*+)\n)*+")
_ROUNDED = re.compile(r"^[0-9](?:[.,][0-9]++)?[eE]\+(?!0)[0-9]{2,}$", re.MULTILINE)
_POWER = re.compile(r"([0-9])[eE]\+0([0-9])")  # R writes the id 100000 as 1e+05
_MISSING = {"na", "n/a", "n.a.", "<na>", "nan", "null", "\\n", "?", "-", "--", "—", "–"}

SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")


def loose(name: str) -> str:
    """A name without letter case, doubled spaces, a final period, and a number's needless zeros."""
    if number := _WHOLE_NUMBER.fullmatch(name):
        return number[1].lstrip("0") or "0"
    if power := _POWER.fullmatch(name):
        return str(int(power[1]) * 10 ** int(power[2]))
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def looks_missing(name: str) -> bool:
    """Whether this is what programs and people write for "no value"."""
    return name.casefold() in _MISSING or bool(SPREADSHEET_ERROR.fullmatch(name))


def are_plain_numbers(names: Collection[str]) -> bool:
    return bool(_PLAIN_NUMBERS.fullmatch("\n".join(names) + "\n"))


def look_alikes(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """For each of these distinct names that is an earlier one spelled another way: the earlier, and it."""
    if are_plain_numbers(names):
        return
    text = "\n".join(["", *names, ""])
    plain = text.isascii() and not any(
        sign in text for sign in ("\n'", "\n0", "+", ".0", ",0", ".\n", "  ", "\t")
    )
    if plain and len(set(map(str.lower, names))) == len(names):
        return
    first: dict[str, str] = {}
    for name in names:
        if (earlier := first.setdefault(loose(name), name)) != name:
            yield earlier, name


def same_text(one: str, other: str) -> bool:
    """Whether two names differ only in what cannot be seen: how an accent or a space is encoded."""
    return len({unicodedata.normalize("NFC", name).replace("\xa0", " ") for name in (one, other)}) == 1


def rounded_id(names: Collection[str]) -> str | None:
    """A name such as 7.25731E+17, which is what a spreadsheet makes of a long id."""
    text = "\n".join(names)
    found = "+" in text and _ROUNDED.search(text)
    return found[0] if found else None
