"""Names that differ only in spelling: `01` and `1`, `1.0` and `1`, `F` and `f`."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from fairsuite.model.errors import InputError, brief

_WHOLE_NUMBER = re.compile(r"['+]?([0-9]++)(?:[.,]0++)?")
_PLAIN_NUMBERS = re.compile(r"(?:(?:0|[1-9][0-9]*+)\n)*+")
_ROUNDED = re.compile(r"^[0-9](?:[.,][0-9]++)?[eE]\+(?!0)[0-9]{2,}$", re.MULTILINE)
_POWER = re.compile(r"([0-9])(?:[.,]([0-9]++))?[eE]\+([0-9]{2})")
_MISSING = {"na", "n/a", "n.a.", "<na>", "nan", "null", "\\n", "?", "-", "--", "—", "–", "<null>"}

NUMBER = re.compile(r"[+-]?(?:\d++(?:[.,]\d*+)?|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)
# Followed by its address, this is the text of a formula's cell if the workbook stores no value for it.
UNSAVED = "#FORMULA!"
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")


def loose(name: str) -> str:
    """A name without letter case, doubled spaces, a final period, and a number's needless zeros."""
    if number := _WHOLE_NUMBER.fullmatch(name):
        return number[1].lstrip("0") or "0"
    if (number_text := _with_power(name)) is not None:
        return number_text
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split()).removesuffix(".")


def _with_power(name: str) -> str | None:
    """A whole number that has lost no digit. R writes the id 100000 as 1e+05, and NumPy 12 as 1.2000e+01."""
    if not (found := _POWER.fullmatch(name)):
        return None
    digits, power = found[2] or "", int(found[3])
    is_whole = not digits[power:].strip("0") and (power < 10 or power < min(len(digits), 15))
    return str(int(found[1] + digits[:power].ljust(power, "0"))) if is_whole else None


def list_items(cell: str) -> list[str] | None:
    """The items of a list as Python, JSON, R or Gephi writes it into a cell, or None if it is none."""
    if cell in ("<empty>", "set()", "character(0)"):
        return []
    inner = re.fullmatch(r"\[(.*)\]|c\((.*)\)|[({](['\"].*)[)}]", cell, re.DOTALL)
    # A range such as [18, 30] or [18,30), as R and pandas make them, is one group.
    if not inner or re.fullmatch(r"\[[-+.\deEInf]++,[-+.\deEInf]++\]|\[\d++\.\d++, [\d.]++\]", cell):
        return None
    return items_of("".join(inner.groups("")))


def items_of(text: str) -> list[str]:
    """What stands between commas, bare or in quotes with backslash escapes."""
    found = re.findall(r""""((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|([^,\s][^,]*+)""", text, re.DOTALL)
    escapes = {"n": "\n", "t": "\t", "r": ""}
    items = (
        bare or re.sub(r"\\(.)", lambda e: escapes.get(e[1], e[1]), two or one) for two, one, bare in found
    )
    return list(filter(None, map(str.strip, items)))


def refuse_line_breaks(names: Collection[str]) -> None:
    if "\n" in "".join(names):
        broken = next(name for name in names if "\n" in name)
        raise InputError(
            f"the name {brief(broken)} runs over several lines; look for a stray double quote, or, if these "
            "are several ends of edges, use --split-ends newline"
        )


def refuse_unsaved(*columns: Collection[str]) -> None:
    for text in map("\n".join, columns):
        if found := UNSAVED in text and re.search(f"{UNSAVED}(.*)", text):
            raise InputError(
                f"cell {found[1]} holds a formula whose value was never stored; open the workbook in a "
                "spreadsheet program and save it, or replace the formulas by their values"
            )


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
    return (
        next((name for name in _ROUNDED.findall(text) if not _with_power(name)), None)
        if "+" in text
        else None
    )
