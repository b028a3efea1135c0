"""A column of numbers as people write them, with a decimal point or comma and with thousands set apart."""

import re
from collections.abc import Callable, Collection

from fairsuite.formats.io.notes import Notes
from fairsuite.model.errors import InputError, brief

_CURRENCY = re.compile(r"[$€£¥₹₩₽₺₪₫₱฿]")
_FRACTION = re.compile(r"[+-]?[0-9]+/[0-9]+")


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    # In India, the groups before the last have two digits.
    middle = r"(?:(?:\d{3}(?P=gap))*|(?:\d\d(?P=gap))+)"
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{thousands} '’\u2009\u202f]){middle}\d{{3}}"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{decimal}]?\d)(?P<whole>{grouped}|\d*)(?:[{decimal}](?P<part>\d*))?"
        r"(?P<power>[eE][+-]?\d{1,3})?",
        re.ASCII,
    )


_STYLES = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_SETTLE = "--decimal point or --decimal comma settles it"


def plain_numbers(
    cells: Collection[str],
    decimal: str | None,
    delimiter: str | None,
    place: Callable[[str], str],
    notes: Notes,
) -> dict[str, str]:
    """Each distinct cell as Python writes its number. One style must fit the whole column.

    `delimiter` is that of the text file, if the cells come from one, and `place` words where a cell stands.
    """
    bare = _without_currency(cells, place)
    styles = [decimal] if decimal else list(_STYLES)
    readings = {style: {cell: _plain(text, style) for cell, text in bare.items()} for style in styles}
    for cell in bare:
        if all(reading[cell] is None for reading in readings.values()):
            manner = f" with a decimal {decimal}" if decimal else ""
            raise InputError(f"{place(cell)} must be a number{manner}, not {brief(cell)}")
    unfit = {style: [cell for cell in bare if readings[style][cell] is None] for style in styles}
    if not (fitting := [style for style in styles if not unfit[style]]):
        comma, point = unfit["point"][0], unfit["comma"][0]
        raise InputError(
            f"{place(comma)}, {brief(comma)}, has a decimal comma, but {place(point)}, {brief(point)}, has a "
            "decimal point; write them alike"
        )
    chosen = readings[fitting[0]]
    for cell in [cell for cell in bare if chosen[cell] != readings[fitting[-1]][cell]]:
        # Where commas part the cells, or a program wrote the number, a point is a decimal point.
        doubt = f"{place(cell)}, {brief(cell)}, may have decimals or thousands; {_SETTLE}"
        if "," in cell or delimiter in (";", "\t", "|"):
            raise InputError(doubt)
        if delimiter is not None or cell.endswith("0"):
            notes.guess(f"read a decimal point, but {doubt}")
            break
    return {cell: str(text) for cell, text in chosen.items()}


def _without_currency(cells: Collection[str], place: Callable[[str], str]) -> dict[str, str]:
    bare, signs = {}, dict[str, str]()
    for cell in cells:
        bare[cell] = text = cell.strip().replace("\u2212", "-")
        if sign := _CURRENCY.match(text) or _CURRENCY.match(text[-1:]):
            signs.setdefault(sign[0], cell)
            bare[cell] = text.replace(sign[0], "", 1).strip()
    if len(signs) > 1:
        one, other, *_ = signs.values()
        raise InputError(
            f"{place(one)}, {brief(one)}, and {place(other)}, {brief(other)}, differ in currency"
        )
    return bare


def _plain(text: str, style: str) -> str | None:
    if (text.isascii() and text.isdigit()) or _FRACTION.fullmatch(text):
        return text
    if not (found := _STYLES[style].fullmatch(text)):
        return None
    whole = found["whole"].replace(found["gap"] or " ", "") or "0"
    return f"{found['sign']}{whole}{'.' + found['part'] if found['part'] else ''}{found['power'] or ''}"
