"""The third law: a result that is unlikely is doubted, whichever guess or slip led to it."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, filterfalse
from typing import Any

from fairsuite.model.assembly.headers import header_key, names_superiors
from fairsuite.model.assembly.notes import Notes, counted
from fairsuite.model.assembly.raw_graph import RawGraph
from fairsuite.model.assembly.settings import Settings
from fairsuite.model.assembly.spelling import (
    MISSING_CODES,
    NUMBER,
    are_dates,
    are_plain_numbers,
    is_zero,
    looks_missing,
    missing_among,
    outlying_codes,
)
from fairsuite.model.assembly.two_mode import MODE
from fairsuite.model.coloring import Colors, as_text
from fairsuite.model.errors import InputError, brief, listing
from fairsuite.model.graph import Graph
from fairsuite.model.selection import are_marks, mark_of

_SAMPLE = 100
_HANDFUL = 10
_LARGE_FILE = 20_000
# Fewer may well all be tied. They are doubted only where values on the ties can tell them apart.
_LEAST_UNLIKELY_CLIQUE = 5
_FIRST_ROWS = 3
_NOMINEE = r"^\D{3,}\d$|(?:friend|alter|nominee|choice|partner)$"
# "Unknown" is a common group, but nobody's name.
_NOBODY = MISSING_CODES.union(
    spell(word)
    for word in ("unknown", "tbd", "vacant", "no boss", "no manager")
    for spell in (str.lower, str.upper, str.capitalize, str.title)
)
_ZEROS = {"0.0", *("0" * digits for digits in range(1, 12))}
_NOBODY_TO_PROGRAMS = _NOBODY.union(["NA", "N/A", "n/a", "nan", "NaN", "<NA>", "null", "NULL", "#N/A"])
# What a survey's export has in its second and third rows, and what a database prints below its table.
_NO_NAME = r'^(?:.* .*\?|\{".*|\(\d+ rows?.*\))$'


def doubt_names(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """Where no vertex is declared, a date, a code for "nobody" or a stray word passes for one."""
    confirm = f"{settings.option('match_ids', 'exact')} confirms it"
    names = list(map(str, graph.names)) if settings.keeps_objects else graph.names
    for ends in (graph.tails, graph.heads) if graph.is_inferred and not graph.has_side_prefixes else ():
        sample = [names[v] for v in ends[:_SAMPLE]]
        are_years = graph.has_other_columns and all(re.fullmatch(r"(?:19|20)\d\d(?:\.0)?", n) for n in sample)
        if sample and (are_years or are_dates(sample)):
            option = settings.option("edge_columns")
            notes.guess(
                f"the vertices are named like dates or years, such as {brief(sample[0])}; "
                f"{option} chooses the ends"
            )
            return
    words = [] if are_plain_numbers(names) else names
    if any(map(NUMBER.fullmatch, words[:_SAMPLE])):
        words = list(filterfalse(str.isdigit, names))
    among_numbers = 4 * len(words) < len(names)
    marks = missing_among(words)
    if marks and among_numbers and not settings.keeps_objects:
        raise InputError(
            f"the id {brief(marks[0])} stands for a missing value; "
            f"{settings.option('missing_values', marks[0])} leaves out its edges, and "
            f"{settings.option('match_ids', 'exact')} keeps it as a vertex"
        )
    strays = list(filterfalse(NUMBER.fullmatch, words)) if among_numbers else []
    codes = marks or sorted(_NOBODY.intersection(words)) or outlying_codes(names)
    if codes := codes or _zeros_for_nobody(graph, names):
        _doubt_code(codes[0], graph, settings, notes)
    elif 0 < len(strays) < 4:
        notes.guess(
            f"kept the id {brief(strays[0])}, which is no number, unlike nearly all others; {confirm}"
        )
    elif words and (odd := re.search(_NO_NAME, "\n".join(words[:10] + words[-3:]), re.MULTILINE)):
        notes.guess(f"kept the id {brief(odd[0])}, which does not look like a name; {confirm}")


def doubt_callers_names(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """A program's pairs may have any names, so only the plainest codes for "nobody" are doubted."""
    names = set(graph.names)
    codes = [str(code) for code in (-99, -999, -9999) if code in names and code + 1 not in names]
    for code in [*codes, *sorted(_NOBODY_TO_PROGRAMS & names)][:1]:
        _doubt_code(code, graph, settings, notes)


def doubt_empty_name(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """`csv.reader` and `str.split` give an empty text where a cell names nobody."""
    for name in filter(graph.names.__contains__, ("", " ")):
        _doubt_code(name, graph, settings, notes)


def _zeros_for_nobody(graph: RawGraph, names: list[str]) -> list[str]:
    """A 0 that has no row of its own and stands out by that among those who are named, as "no boss" does."""
    zero = next((v for v, name in enumerate(names) if name in _ZEROS), None)
    if zero is None or not (graph.edge_columns or graph.mirrors_edges):
        return []
    owners = graph.tails
    others = graph.heads
    if graph.edge_columns and names_superiors(graph.edge_columns[0]):
        owners, others = others, owners
    if zero in owners:
        return []
    having_rows = set(owners)
    named = Counter(others)
    without = named.keys() - having_rows
    stands_out = without == {zero} or named[zero] == max(named.values(), default=0) > 1
    # Where each row has the higher number first, 0 can have none. But one row a person makes a hierarchy.
    ranks = [(len(name), name) for name in names]
    is_by_number = all(ranks[u] > ranks[v] for u, v in zip(owners, others, strict=True))
    is_explained = len(without) == len(named) or (is_by_number and len(having_rows) < len(owners))
    return [as_text(graph.names[zero])] if stands_out and not is_explained else []


def _doubt_code(code: str, graph: RawGraph, settings: Settings, notes: Notes) -> None:
    remedy = f"{settings.option('missing_values', code)} leaves out its edges, and"
    notes.guess(
        f"kept the id {brief(code)}, which may stand for a missing value; "
        f"{remedy if code.strip() and graph.sets is None else 'if so, remove it, and else'} "
        f"{settings.option('match_ids', 'exact')} confirms it"
    )


def doubt_weights(times: Mapping[Any, int], settings: Settings, notes: Notes) -> None:
    """Among weights on a short scale, a code such as -99 says that the tie is not known."""
    if len(times) > _HANDFUL:
        return
    weights = Counter({str(weight).removesuffix(".0"): number for weight, number in times.items()})
    for code in outlying_codes({"0", *weights} - {""}):
        # A signed network has ties of -1, and those are edges.
        if len(code) > 2 or code.isdigit() or code in MISSING_CODES:
            keeping = settings.option("min_weight", min(int(code), 0))
            notes.guess(
                f"kept {counted(weights[code], 'edge')} of weight {code}, which may stand for a missing "
                f"value; if so, remove them, and else {keeping} confirms it"
            )
            return


def doubt_shape(raw: RawGraph, graph: Graph, settings: Settings, notes: Notes) -> None:
    """No edges, a handful from a large file, all edges that there could be, or a set that none can hit."""
    edges = graph.m + len(graph.loops)
    see = "; `fairsuite inspect` shows what was left unused" if raw.source_size else ""
    if graph.sets is not None:
        if empty := [name for name, members in zip(graph.sets.names, graph.sets, strict=True) if not members]:
            notes.guess(f"nobody is in the set {listing(empty, 3)}, so it cannot be hit")
        elif not graph.sets and raw.source_size:
            notes.guess("it has no sets")
    elif not edges and (raw.source_size or settings.min_weight is not None):
        notes.guess(f"it has no edges{see}")
    elif edges < _HANDFUL and raw.source_size > _LARGE_FILE:
        notes.guess(f"the file is large, but gave only {counted(edges, 'edge')}{see}")


def doubt_all_pairs(graph: RawGraph, settings: Settings, notes: Notes) -> None:
    """A table of distances or of ratings has a row for every pair, and only its values tell the ties."""
    has_values = _has_values(graph)
    if not (has_values or graph.source_size or graph.is_undeclared):
        return
    n = len(graph.names)
    modes = Counter(map(str, graph.attributes.get(MODE, {}).values()))
    if modes.keys() == {"1", "2"}:
        pairs = modes["1"] * modes["2"]
        is_unlikely = min(modes.values()) > 1 and has_values
        found = "each name on one side is tied to each on the other"
    else:
        n = len({*graph.tails, *graph.heads}) if n < 10_000 else n
        pairs = n * (n - 1) // 2
        is_unlikely = n >= _LEAST_UNLIKELY_CLIQUE or (n > 2 and has_values)
        found = f"each of {n:,} vertices is tied to every other"
    if is_unlikely and pairs <= len(graph.tails) and pairs == graph.count_edges():
        notes.guess(
            f"{found}, as in a table of all pairs or of distances; {settings.option('min_weight')} keeps the "
            "strong ties, or with 0 all"
        )


def _has_values(graph: RawGraph) -> bool:
    """Whether the first edges differ in a weight or in some other number."""
    columns = (graph.weights, *(each.values for each in graph.edge_attributes.values()))
    samples = ({*map(str, column[:_SAMPLE])} for column in columns)
    return any(len(sample) > 1 and any(map(NUMBER.fullmatch, sample)) for sample in samples)


def doubt_zeros(
    graph: RawGraph, unused: Mapping[str, Sequence[Any]], weighty: Collection[str], remedy: str, notes: Notes
) -> None:
    """An unused column may say that a row is no tie.

    That is so for a column of marks, and for zeros in a `weighty` column or anywhere in a list of all pairs.
    `remedy` has {} for the column's name.
    """
    n = len(graph.names)
    has_all_pairs = n > 2 and 2 * len(graph.tails) >= n * (n - 1)
    for name, cells in unused.items():
        if not (name in weighty or has_all_pairs or are_marks(map(str, cells[:_SAMPLE]))):
            continue
        times = Counter(map(str, cells))
        zeros = sum(number for text, number in times.items() if is_zero(text))
        if set(map(mark_of, times)) == {True, False}:
            zeros = sum(number for text, number in times.items() if not mark_of(text))
        elif name not in weighty and not (has_all_pairs and zeros > 1):  # a single 0 may start a count
            continue
        if zeros:
            notes.guess(
                f"kept {counted(zeros, 'row')} with 0 or the like in column {brief(name)} as edges; if that "
                f"means no edge, {remedy.format(name if name.isalnum() else brief(name))}"
            )
            return


def doubt_further_ends(
    vertices: Iterable[Any], unused: Mapping[str, Sequence[Any]], option: str, notes: Notes
) -> None:
    """An unused column that holds vertices, as in "from,to,cc", may be meant as further edges."""
    known = set(map(str, vertices)) if unused else set()
    for name, column in unused.items():
        cells = {text for text in map(str, column[: 10 * _SAMPLE]) if text and not looks_missing(text)}
        # A weight or an age is often somebody's id by chance, unless the header speaks of people.
        is_chance = all(map(NUMBER.fullmatch, cells)) and not re.search(_NOMINEE, name, re.IGNORECASE)
        if 2 * len(cells & known) > len(cells) and not is_chance:
            notes.guess(f"left out the column {brief(name)}, though it holds vertices; {option}")


def doubt_ends(graph: RawGraph, unused: Mapping[str, Sequence[Any]], option: str, notes: Notes) -> None:
    """Two unused columns that share names may be the true ends, if the ends that were taken may be times.

    Times seldom repeat. Where they do, they have digits, and unlike ids they do not decide the names. But
    under a plain "from" and "to", all but short numbers may be times, unless a column such as "from_name"
    shows that they are people.
    """
    repeats = len(graph.names) < 2 * len(graph.tails)
    have_digits = all(re.search(r"\d", str(name)) for name in graph.names[:_SAMPLE])
    is_period = (
        header_key(graph.edge_columns[0]) == "from"
        and not any(header_key(name).startswith("from") for name in unused)
        and not all(re.fullmatch(r"\d{1,7}", str(name)) for name in graph.names[:_SAMPLE])
    )
    if (repeats and not have_digits and not is_period) or len(unused) > _SAMPLE:
        return
    cells = {name: set(map(str, column[:_SAMPLE])) - {""} for name, column in unused.items()}
    varied = [name for name, own in cells.items() if 2 * len(own) > min(len(graph.tails), _SAMPLE)]
    for one, other in combinations(varied, 2):
        shared = cells[one] & cells[other]
        are_values = any(map(NUMBER.fullmatch, shared)) or are_dates(unused[one])
        are_labels = not is_period and _label_ends(graph, unused[one], unused[other])
        if shared and not (repeats and (are_values or are_labels)):
            notes.guess(
                f"took the columns {listing(graph.edge_columns)} as the ends, though "
                f"{'' if repeats else 'only '}{listing([one, other])} share names; {option} settles it"
            )
            return


def _label_ends(graph: RawGraph, one: Sequence[Any], other: Sequence[Any]) -> bool:
    """Whether two columns give each end a label of its own. That is assumed if rows have been left out."""
    if len(one) != len(graph.tails):
        return True
    ends = [*graph.tails[:_SAMPLE], *graph.heads[:_SAMPLE]]
    return any(
        len(set(zip(ends, map(str, [*first[:_SAMPLE], *second[:_SAMPLE]]), strict=True))) == len(set(ends))
        for first, second in ((one, other), (other, one))
    )


def doubt_first_rows(
    graph: RawGraph,
    lines: Sequence[int],
    vertices: Sequence[int],
    colors: Sequence[Colors],
    linked: int,
    notes: Notes,
) -> None:
    """A second row of headers is a vertex that only the table has, in a group of its own.

    Row r of the table is on `lines[r]` and describes `vertices[r]`. The graph has those below `linked`.
    """
    top = []
    for line, v in zip(lines[:_FIRST_ROWS], vertices, strict=False):
        if v < linked:
            break
        top.append((line, v))
    sizes = Counter(color for kind in colors for color in kind) if top and linked else Counter()
    # Where most groups have one member, one more is nothing odd.
    if 2 * sum(size == 1 for size in sizes.values()) > len(colors) + len(top):
        return
    for line, v in top:
        if lone := [color for color in colors[v] if sizes[color] == 1]:
            notes.guess(
                f"read line {line} as the vertex {brief(graph.names[v])}, though it has no edge and is "
                f"alone in the group {brief(lone[0])}; if it is a header, delete it, or else --match-ids "
                "exact confirms it"
            )
            return
