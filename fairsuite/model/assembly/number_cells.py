"""A column of numbers as people write them, with a decimal point or comma, thousands set apart, a unit."""

import re
from collections.abc import Callable, Collection

from fairsuite.model.assembly.notes import Notes
from fairsuite.model.assembly.settings import Settings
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
# A unit stands before or after the digits, as in "USD 5", "50%" and "3 days".
_WITH_UNIT = r"(?:([^\W\d]{1,3}\.?)\s*+)?([-+]?[.,]?\d(?:.*\d)?)\s*+(%|/?[^\W\d](?:[^\W\d]|[./ ])*+)?"
# Where these are the currency, a comma sets thousands apart. With the others it may be the decimal mark.
_WITH_DECIMAL_POINT = (*"$£¥₹₩₪₱฿", "USD", "GBP", "JPY", "INR", "AUD", "CNY")


def plain_numbers(
    cells: Collection[str],
    decimal_point: str,
    place: Callable[[str], str],
    settings: Settings,
    notes: Notes,
) -> dict[str, str]:
    """Each distinct cell as Python writes its number. One style must fit the whole column.

    `decimal_point` is the field of `Column`, and `place` words where a cell stands.
    """
    bare, currency = _without_currency(cells, place)
    bare, unit = _without_unit(bare, place, notes)
    currency = currency or unit
    decimal = settings.decimal
    styles = [decimal] if decimal else list(_STYLES)
    readings = {style: {cell: _plain(text, style) for cell, text in bare.items()} for style in styles}
    for cell in bare:
        if all(reading[cell] is None for reading in readings.values()):
            manner = f" with a decimal {decimal}" if decimal else ""
            raise InputError(f"{place(cell)} must be a number{manner}, not {brief(cell)}")
    unfit = {style: [cell for cell in bare if readings[style][cell] is None] for style in styles}
    if not (fitting := [style for style in styles if not unfit[style]]):
        comma = unfit["point"][0]
        point = unfit["comma"][0]
        raise InputError(
            f"{place(comma)}, {brief(comma)}, has a decimal comma, but {place(point)}, {brief(point)}, has a "
            "decimal point; write them alike"
        )
    style = fitting[0]
    if twofold := [cell for cell in bare if readings[style][cell] != readings[fitting[-1]][cell]]:
        cell = twofold[0]
        doubt = (
            f"{place(cell)}, {brief(cell)}, may have decimals or thousands; "
            f"{settings.option('decimal', 'point')} or {settings.option('decimal', 'comma')} settles it"
        )
        if currency and "," in cell and currency in _WITH_DECIMAL_POINT:
            notes.tell(f"read the comma in {brief(cell)} as setting thousands apart")
        elif "," in cell and _CURRENCY.match(currency) and decimal_point != "unsure":
            notes.guess(f"read thousands, since money seldom has three decimals, but {doubt}")
        elif "," in cell or decimal_point == "unsure":
            raise InputError(doubt)
        elif decimal_point == "likely" or any(cell.endswith("0") for cell in twofold):
            notes.guess(f"read a decimal point, but {doubt}")
    return {cell: str(text) for cell, text in readings[style].items()}


def _without_currency(cells: Collection[str], place: Callable[[str], str]) -> tuple[dict[str, str], str]:
    """Each cell without its currency sign, and that sign."""
    bare = {}
    signs: dict[str, str] = {}
    for cell in cells:
        text = cell.strip().replace("\u2212", "-").replace("\xa0", " ")
        bare[cell] = text
        if sign := _CURRENCY.search(text[:3]) or _CURRENCY.match(text[-1:]):
            signs.setdefault(sign[0], cell)
            bare[cell] = text.replace(sign[0], "", 1).strip()
    if len(signs) > 1:
        one, other, *_ = signs.values()
        raise InputError(
            f"{place(one)}, {brief(one)}, and {place(other)}, {brief(other)}, differ in currency"
        )
    return bare, "".join(signs)


def _without_unit(
    texts: dict[str, str], place: Callable[[str], str], notes: Notes
) -> tuple[dict[str, str], str]:
    """Each cell without its unit, and that unit. All must have the same, since "52k" is more than "900"."""
    if all(text[:1] in "0123456789+-.," and text[-1:].isdigit() for text in texts.values()):
        return texts, ""
    bare = dict(texts)
    units: dict[tuple[str, str], str] = {}
    for cell, text in texts.items():
        if text != "0" and len(text) < 100 and (found := re.fullmatch(_WITH_UNIT, text)):
            before, bare[cell], after = found.groups("")
            units.setdefault((before, after.removesuffix("s") if len(after) > 2 else after), cell)
    if len(units) > 1:
        one, other, *_ = units.values()
        raise InputError(f"{place(one)}, {brief(one)}, and {place(other)}, {brief(other)}, differ in unit")
    for (before, after), cell in units.items():
        if before or after:
            notes.tell(f"all numbers have one unit, so {brief(cell)} counts as {bare[cell]}")
    return bare, "".join(next(iter(units), ()))


def _plain(text: str, style: str) -> str | None:
    if (text.isascii() and text.isdigit()) or _FRACTION.fullmatch(text):
        return text
    if not (found := _STYLES[style].fullmatch(text)):
        return None
    whole = found["whole"].replace(found["gap"] or " ", "") or "0"
    return f"{found['sign']}{whole}{'.' + found['part'] if found['part'] else ''}{found['power'] or ''}"
