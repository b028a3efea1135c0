"""What a cell's spelling says: the same name as another (`01` and `1`), a list, or a missing value."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import islice

_WHOLE_NUMBER = re.compile(r"['+]?([0-9]++)(?:[.,]0++)?")
_ROUNDED = r"^[0-9](?:[.,][0-9]++)?[eE]\+(?!0)[0-9]{2,}$"
_POWER = re.compile(r"([0-9])(?:[.,]([0-9]++))?[eE]\+([0-9]{2})")
_MISSING = {"na", "n/a", "n.a.", "<na>", "nan", "null", "\\n", "?", "-", "--", "—", "–", "<null>"}
_CASES = (str.lower, str.upper, str.capitalize)
_EMPTY_LISTS = ("<empty>", "set()", "character(0)")
_LIST = r"\[(.*)\]|c\((.*)\)|[({](['\"].*)[)}]"
_END = r"\s*+[-+]?(?:\d++\.?\d*+(?:[eE][-+]?\d{1,3})?|[iI]nf)\s*+"
_RANGE = rf"\[{_END},{_END}\]"
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?"
_DATE = (
    r"(?:\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d{4}|\d\d?/\d\d?/\d\d|(?:19|20)\d\d-[01]\d"
    rf"|\d\d?/\d{{4}}|(?:\d\d?[ -])?{_MONTH}[ -](?:\d\d?, )?\d\d(?:\d\d)?"
    r"|[0-2]?\d:[0-5]\d(?::\d\d)?)(?:[ T].*)?"
)
# Surveys tell "refused" from "does not know" by several codes at the top of a field's range.
_HIGH_CODE = r"7{2,5}|8{2,5}|9{1,4}[789]"
_ZERO = r"\s*+[+-]?(?:0++[.,]?|[.,]0)0*+(?:[eE][+-]?[0-9]++)?\s*+"

NUMBER = re.compile(r"[+-]?(?:\d++(?:[.,]\d*+)?|\.\d++)(?:[eE][+-]?\d++)?", re.ASCII)
# What often stands for "no value", but can also be a name. "None" is a religion, and -1 an opinion.
MISSING_CODES = frozenset(
    [
        *(spell(word) for word in ("none", "nobody", "no one") for spell in _CASES),
        *(
            "nil",
            "NIL",
            ".",
            "..",
            "...",
            "---",
            ".a",
            ".b",
            "??",
            "???",
            "NaT",
            "#NA",
            "(blank)",
            "(null)",
            "undefined",
        ),
        *(f"-{code}{zero}" for code in (9, 77, 88, 98, 99, 999, 9999) for zero in ("", ".0")),
    ]
)
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|DIV/0!|REF!|VALUE!|NAME\?|NUM!|NULL!)")


def are_dates(cells: Sequence[object]) -> bool:
    """Whether most of the first cells are dates or times."""
    sample = [text for text in map(str, islice(cells, 100)) if text]
    dates = [text for text in sample if 3 < len(text) < 40 and re.fullmatch(_DATE, text, re.IGNORECASE)]
    return 2 * len(dates) > len(sample)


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
    digits = found[2] or ""
    power = int(found[3])
    is_whole = not digits[power:].strip("0") and (power < 10 or power < min(len(digits), 15))
    return str(int(found[1] + digits[:power].ljust(power, "0"))) if is_whole else None


def lists_among(cells: Collection[str]) -> dict[str, list[str]]:
    """The items of each of a column's cells that is a list, as Python, JSON, R or Gephi writes them.

    Brackets alone make no list, since "[deleted]" is a name and "[18, 29]" a range. It takes quoted items,
    or items that come again in other cells.
    """
    lists: dict[str, list[str]] = {cell: [] for cell in _EMPTY_LISTS if cell in cells}
    bare: dict[str, list[str]] = {}
    for cell in cells:
        if cell[-1:] in "])}" and (found := re.fullmatch(_LIST, cell, re.DOTALL)):
            inner = "".join(found.groups("")).strip()
            is_sure = not inner or inner[0] == inner[-1] in "'\"" or cell[0] == "c"
            (lists if is_sure else bare)[cell] = items_of(inner)
    if not lists and are_ranges(bare):
        return {}
    times = Counter(item for items in bare.values() for item in set(items))
    several = [items for items in bare.values() if len(items) > 1]
    is_shown = lists or any(times[item] > 1 or item in cells for items in several for item in items)
    return lists | bare if is_shown else {}


def are_ranges(cells: Collection[str]) -> bool:
    """Whether all are pairs of numbers in brackets that rise and do not overlap."""
    if not all(re.fullmatch(_RANGE, cell) for cell in cells):
        return False
    ends = [end for pair in sorted([*map(float, items_of(cell[1:-1]))] for cell in cells) for end in pair]
    return ends == sorted(ends)


def items_of(text: str) -> list[str]:
    """What stands between commas, bare or in quotes with backslash escapes."""
    found = re.findall(r""""((?:[^"\\]|\\.)*+)"|'((?:[^'\\]|\\.)*+)'|([^,\s][^,]*+)""", text, re.DOTALL)
    escapes = {"n": "\n", "t": "\t", "r": ""}
    items = (
        bare or re.sub(r"\\(.)", lambda e: escapes.get(e[1], e[1]), two or one) for two, one, bare in found
    )
    return list(filter(None, map(str.strip, items)))


def looks_missing(name: str) -> bool:
    """Whether this is what programs and people write for "no value". Nan, Na and Null are people's names."""
    if name.casefold() in _MISSING:
        return not (name.isalpha() and name.istitle())
    return name[:1] == "#" and bool(SPREADSHEET_ERROR.fullmatch(name))


def missing_among(names: Collection[str]) -> list[str]:
    """The names that look missing. Most files have none, which is quick to see."""
    if _MISSING.isdisjoint(map(str.casefold, names)) and "#" not in "".join(names):
        return []
    return list(filter(looks_missing, names))


def outlying_codes(names: Collection[str]) -> list[str]:
    """Among whole numbers, one or two negative ones, or such as 99, 888 and 998 far above all others."""
    if not 2 < len(names) < 50_000 or not re.fullmatch(r"(?:-?[0-9]{1,9}\0)*+", "\0".join([*names, ""])):
        return []
    numbers = sorted(map(int, names))
    if numbers[0] < 0 <= numbers[2] and numbers[0] != -numbers[-1]:
        return [str(numbers[0])]
    codes = []
    while numbers and re.fullmatch(_HIGH_CODE, str(numbers[-1])):
        codes.append(numbers.pop())
    return [str(code) for code in codes if len(numbers) > 1 and code > 2 * numbers[-1]]


def is_zero(weight: object) -> bool:
    """Whether a weight, as text or as a number, is 0."""
    return bool(re.fullmatch(_ZERO, weight)) if isinstance(weight, str) else bool(weight == 0)


def are_plain_numbers(names: Collection[str]) -> bool:
    """Whether all are whole numbers with no sign and no needless zero."""
    digits = "".join(names).encode(errors="replace")
    return digits.isdigit() and all(names) and not re.search("\n0[0-9]", "\n".join(["", *names]))


def look_alikes(names: Collection[str]) -> Iterator[tuple[str, str]]:
    """For each of these distinct names that is an earlier one spelled another way: the earlier, and it."""
    if are_plain_numbers(names):
        return
    text = "\n".join(["", *names, ""])
    plain = text.isascii() and not any(
        sign in text for sign in ("\n'", "\n0", "+", ".0", ",0", ".\n", "  ", "\t", " \n", "\n ")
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
    found = re.findall(_ROUNDED, text, re.MULTILINE) if "+" in text else []
    return next((name for name in found if not _with_power(name)), None)
