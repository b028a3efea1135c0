"""From a file's cells to group names: several in a cell, marks for "missing", and slips of spelling."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain

from fairsuite.formats.io.notes import Notes, counted
from fairsuite.formats.options import Options
from fairsuite.formats.tables.spelling import list_items, look_alikes, looks_missing, same_text
from fairsuite.model.errors import InputError, brief

Cells = tuple[str, ...]


def group_names(
    names: Sequence[str], cells: Sequence[Cells], split: str | None, options: Options, notes: Notes
) -> list[Cells]:
    """Each vertex's groups, from its cells in one column or attribute. They are () where it has none."""
    kinds = Counter(cells)
    values = list(dict.fromkeys(chain.from_iterable(kinds)))
    listed = {value: items for value in values if split is None and (items := list_items(value)) is not None}
    if listed:
        notes.tell(f"read {counted(len(listed), 'value')} such as {brief(next(iter(listed)))} as lists")
    separator = _separator([v for v in values if v not in listed], notes) if split is None else split
    parts = {value: _split(value, separator) for value in values} | listed
    sizes: Counter[str] = Counter()
    for kind, number in kinds.items():
        for value in kind:
            for part in parts[value]:
                sizes[part] += number

    def holder(group: str) -> str:
        v = next(v for v, kind in enumerate(cells) if any(group in parts[value] for value in kind))
        return f"{brief(group)} (vertex {brief(names[v])})"

    renamed = {group: group for group in sizes}
    for group in [] if options.match_groups == "exact" else filter(looks_missing, sizes):
        if options.missing_color is None:
            raise InputError(
                f"the group {holder(group)} may stand for a missing value; --missing-color NAME puts such "
                "vertices in a group NAME, and --match-groups exact keeps it as a group"
            )
        notes.tell(f"read the group {brief(group)} as missing")
        del renamed[group]
    commonest_first = sorted(renamed, key=lambda group: (-sizes[group], group))
    for usual, group in () if options.match_groups == "exact" else look_alikes(commonest_first):
        if options.match_groups != "loose" and not same_text(usual, group):
            raise InputError(
                f"the groups {holder(usual)} and {holder(group)} differ only in spelling; "
                "--match-groups loose makes them one, and --match-groups exact keeps them apart"
            )
        notes.tell(f"merged the group {brief(group)} into {brief(usual)}")
        renamed[group] = usual
    groups = {
        kind: tuple(dict.fromkeys(renamed[p] for value in kind for p in parts[value] if p in renamed))
        for kind in kinds
    }
    return list(map(groups.__getitem__, cells))


def _split(value: str, separator: str) -> list[str]:
    parts = [value] if separator in ("", "none") else value.split(separator)
    return list(filter(None, map(str.strip, parts)))


def _separator(values: list[str], notes: Notes) -> str:
    """A semicolon or a bar parts groups. A comma may be part of a name, unless a piece also stands alone."""
    whole = set(values)
    for mark in ";|\n,":
        if not (having := [value for value in values if mark in value]):
            continue
        alone = any(part in whole for value in having for part in _split(value, mark))
        decimal = all(part.lstrip("-").isdigit() for value in having for part in value.split(mark, 1))
        if mark != "," or (alone and not decimal):
            (notes.tell if alone and mark != "," else notes.guess)(
                f"split {counted(len(having), 'value')} such as {brief(having[0])} into several groups; "
                "--split none keeps them whole"
            )
            return mark
        notes.guess(f"kept {brief(having[0])} as one group; --split , makes it several, --split none one")
    return "none"
