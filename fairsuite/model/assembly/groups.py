"""From cells to groups: several in a cell, missing values, slips of spelling, and bins."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from itertools import chain
from numbers import Integral

from fairsuite.model.assembly.columns import Cells, Column
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import (
    MISSING_CODES,
    are_ranges,
    lists_among,
    look_alikes,
    looks_missing,
    outlying_codes,
    same_text,
)
from fairsuite.model.coloring import Colors, combine, in_bins
from fairsuite.model.errors import InputError, brief

# To pandas, a bare number as the bins is a number of ranges. A larger one than this is plainly a cut.
_MOST_RANGES = 12


def colors_of(
    names: Sequence[Hashable],
    columns: Sequence[Column],
    cells: Sequence[Sequence[Cells]],
    settings: Settings,
    notes: Notes,
) -> list[Colors]:
    """Each vertex's colors. `cells[c][v]` is what vertex v has in `columns[c]`, as text."""
    groups = {}
    for column, own in zip(columns, cells, strict=True):
        if (cuts := settings.bins.get(column.name)) is None:
            groups[column.name] = group_names(names, own, column, settings, notes)
            continue
        from fairsuite.model.assembly.prices import numbers_in

        numbers = numbers_in(names, own, column, f"the {brief(column.name or 'value')}", settings, notes)
        groups[column.name] = in_bins(names, numbers, cuts, column.name)
        if isinstance(cuts, Integral) and 1 < int(cuts) <= _MOST_RANGES:
            notes.guess(f"took the bins {cuts} for one cut, and not a number of ranges; [{cuts}] confirms it")
    option = settings.option("missing_color", "NAME")
    colors = combine(names, groups, settings.missing_color, option, settings.intersect)
    for key, own in groups.items():
        if lacking := own.count(()):
            what = brief(key) if len(groups) > 1 else "group"
            notes.tell(f"{counted(lacking, 'vertex')} with no {what} put in {brief(settings.missing_color)}")
        if key in settings.bins or (len(groups) == 1 and (key or not settings.keeps_objects)):
            _doubt_single_group(key, own, settings, notes)
    return colors


def _doubt_single_group(key: str, groups: list[Colors], settings: Settings, notes: Notes) -> None:
    if len(groups) < 3 or groups.count(groups[0]) < len(groups) or len(groups[0]) > 1:
        return
    if key in settings.bins:
        advice = "the bins are the values at which a new range starts"
    elif settings.match_groups != "exact":
        advice = f"{settings.option('match_groups', 'exact')} confirms it"
    else:
        return
    group = brief("".join(groups[0]) or settings.missing_color)
    notes.guess(f"everyone is in the one group {group}{f' by {brief(key)}' if key else ''}; {advice}")


def group_names(
    names: Sequence[Hashable],
    cells: Sequence[Cells],
    column: Column,
    settings: Settings,
    notes: Notes,
    may_lack: bool = False,
) -> list[Colors]:
    """Each vertex's groups in one column. They are () where it has none, which is no fault if `may_lack`."""
    kinds = Counter(cells)
    as_given = column.kind == "objects" and settings.match_groups is None
    parts = _parts([*dict.fromkeys(chain.from_iterable(kinds))], column, as_given, settings, notes)
    sizes: Counter[str] = Counter()
    for kind, number in kinds.items():
        for value in kind:
            for part in parts[value]:
                sizes[part] += number

    def holder(group: str) -> str:
        v = next(v for v, kind in enumerate(cells) if any(group in parts[value] for value in kind))
        return f"{brief(group)} (vertex {brief(names[v])})"

    renamed = {group: group for group in sizes if group.strip() not in settings.missing_values}
    if settings.match_groups != "exact":
        may_lack = may_lack or settings.missing_color is not None
        _settle_missing(renamed, holder, as_given, may_lack, settings, notes)
        commonest_first = sorted(renamed, key=lambda group: (-sizes[group], group))
        renamed |= _respelled(commonest_first, holder, as_given, settings, notes)
    groups = {
        kind: tuple(dict.fromkeys(renamed[p] for value in kind for p in parts[value] if p in renamed))
        for kind in kinds
    }
    return list(map(groups.__getitem__, cells))


def _settle_missing(
    groups: dict[str, str],
    holder: Callable[[str], str],
    as_given: bool,
    may_lack: bool,
    settings: Settings,
    notes: Notes,
) -> None:
    """Take the marks for a missing value out of `groups`, or refuse or doubt them."""
    exact = settings.option("match_groups", "exact")
    codes = MISSING_CODES.union(outlying_codes(groups))
    for group in [group for group in groups if looks_missing(group.strip()) or group in codes]:
        if as_given or not looks_missing(group):
            notes.guess(
                f"kept the group {holder(group)}, though it may stand for a missing value; "
                f"{settings.option('missing_values', group)} makes it one, and {exact} confirms the group"
            )
        elif not may_lack:
            raise InputError(
                f"the group {holder(group)} may stand for a missing value; "
                f"{settings.option('missing_color', 'NAME')} puts such vertices in a group NAME, and {exact} "
                "keeps it as a group"
            )
        else:
            notes.tell(f"read the group {brief(group)} as missing")
            del groups[group]


def _respelled(
    groups: list[str], holder: Callable[[str], str], as_given: bool, settings: Settings, notes: Notes
) -> dict[str, str]:
    """The groups that are an earlier one spelled another way, and may be merged into it."""
    loose = settings.option("match_groups", "loose")
    exact = settings.option("match_groups", "exact")
    merged = {}
    for usual, group in look_alikes(groups):
        if as_given or (settings.match_groups != "loose" and not same_text(usual, group)):
            doubt = (
                f"the groups {holder(usual)} and {holder(group)} differ only in spelling; {loose} makes them "
                f"one, and {exact} keeps them apart"
            )
            if not as_given:
                raise InputError(doubt)
            notes.guess(doubt)
            return {}
        notes.tell(f"merged the group {brief(group)} into {brief(usual)}")
        merged[group] = usual
    if padded := [group for group in groups if group != group.strip()]:
        notes.guess(f"kept the spaces around the group {holder(padded[0])}; {loose} drops them")
    return merged


def _parts(
    values: list[str], column: Column, as_given: bool, settings: Settings, notes: Notes
) -> dict[str, list[str]]:
    """The groups in each distinct value."""
    if as_given and settings.split is None:
        return {value: [value] for value in values}
    if column.kind != "text" or settings.split is not None:
        return {value: _split(value, settings.split or "none") for value in values}
    if lists := lists_among(dict.fromkeys(values)):
        is_plain = all("'" in value or '"' in value or len(items) < 2 for value, items in lists.items())
        (notes.tell if is_plain else notes.guess)(
            f"read {counted(len(lists), 'value')} such as {brief(max(lists, key=len))} as lists; "
            "--split none keeps them whole"
        )
    elif not are_ranges(listlike := [v for v in values if v[0] + v[-1] == "[]" and "," in v]):
        notes.guess(
            f"kept {brief(listlike[0])} as one group; quotes make a list, and --split none confirms it"
        )
    separator = _separator([value for value in values if value not in lists], notes)
    return {value: _split(value, separator) for value in values} | lists


def _split(value: str, separator: str) -> list[str]:
    parts = [value] if separator in ("", "none") else value.split(separator)
    return list(filter(None, map(str.strip, parts)))


def _separator(values: list[str], notes: Notes) -> str:
    """A mark parts groups only if the column shows it, by pieces that also stand alone or in other cells."""
    whole = set(values)
    for mark in ";|\n,":
        if not (having := [value for value in values if mark in value]):
            continue
        pieces = [_split(value, mark) for value in having]
        times = Counter(chain.from_iterable(pieces))
        alone = times.keys() & whole
        if mark != ",":
            is_doubtful = True
            parts_groups = bool(alone) or max(times.values(), default=0) > 1
        elif all(part.lstrip("-").isdigit() for value in having for part in value.split(mark, 1)):
            is_doubtful = False  # decimal commas
            parts_groups = False
        else:
            # In "No, never", what follows the comma is never an answer of its own, nor the start of one.
            later = {piece for each in pieces for piece in each[1:]}
            is_doubtful = bool(alone) or any(each[0] in later for each in pieces if each)
            parts_groups = 2 * len(alone) > len(times) and bool(later & alone)
        if parts_groups:
            (notes.tell if alone and mark != "," else notes.guess)(
                f"split {counted(len(having), 'value')} such as {brief(having[0])} into several groups; "
                "--split none keeps them whole"
            )
            return mark
        if is_doubtful:
            notes.guess(
                f"kept {brief(having[0])} as one group; --split {brief(mark)} makes it several, and "
                "--split none one"
            )
    return "none"
