"""What the headers of a table or a data frame say about its columns."""

import re
from collections.abc import Sequence

from fairsuite.model.assembly.spelling import are_dates

_THING = r"(?:node|vertex|id|name|user|person|label|actor)"
# The words that go together come first, so that "source,from,to" is read by its last two.
_WORDS = (
    ("source|src", "target|tgt|trg|dst|dest|destination"),
    ("from", "to"),
    ("sender", "receiver|recipient"),
    ("origin", "destination|dest"),
    ("ego", "alter"),
    ("start(?=id|node|vertex)", "end(?=id|node|vertex)"),
)
_THINGS = "item|movie|film|product|event|club|group|paper|book|project|board|company|course|team|tag|set"
_ANY_WORDS = "|".join(tail for tail, _ in _WORDS), "|".join(head for _, head in _WORDS)


def header_key(name: str) -> str:
    """A header without what people vary: letter case, spaces, underscores and hyphens."""
    return re.sub(r"[\s_-]+", "", name).casefold()


def matches(wanted: str, names: Sequence[str]) -> list[int]:
    """The positions of `wanted` among `names`: as it is spelled, or else as people vary it."""
    exact = [c for c, name in enumerate(names) if name == wanted]
    return exact or [c for c, name in enumerate(names) if header_key(name) == header_key(wanted)]


def _bare_key(name: str) -> str:
    """Also without the signs that databases and people add, as in ":START_ID(Person)", "~from" and "ID#"."""
    return re.sub(r"\(.*|[\W_]", "", name[:100]).casefold()


def is_id_header(name: str) -> bool:
    pattern = r"(?:node|vertex|user|person)?(?:id|name|label|index)|node|vertex|user|person"
    return bool(re.fullmatch(pattern, _bare_key(name)))


def is_weight_header(name: str) -> bool:
    return header_key(name) in ("weight", "value")


def names_superiors(header: str) -> bool:
    return bool(re.search("boss|manager|supervisor|parent|reportsto", header_key(header)))


def names_things(header: str) -> bool:
    """Whether a header names what people belong to or take part in, and not people."""
    return bool(re.fullmatch(f"(?:{_THINGS}|skill|committee)s?(?:id|name|no)?", header_key(header)))


def is_default_header(row: Sequence[str]) -> bool:
    """Whether a row is what programs call columns that have no names: "0,1", "V1,V2", "column_1,column_2"."""
    keys = [header_key(cell) for cell in row if cell]
    found = re.fullmatch(r"0|(v|x|var|col|column|field|unnamed:)[01]", keys[0]) if len(keys) > 1 else None
    return bool(found) and keys == [f"{keys[0][:-1]}{c}" for c, _ in enumerate(keys, int(keys[0][-1]))]


def end_candidates(header: Sequence[str], columns: Sequence[Sequence[object]] = ()) -> list[tuple[int, int]]:
    """Each pair of positions whose headers can name an edge's ends, such as "from" and "to"; best first.

    Given the `columns`, a pair that holds dates is none, if there are two other columns.
    """
    keys = [(c, key) for c, key in enumerate(map(_bare_key, header[:1000])) if key]

    def having(words: str) -> list[tuple[int, str]]:
        pattern = rf"({_THING}?)(?:{words})({_THING}{{0,2}})"
        return [(c, found[1] + found[2]) for c, key in keys if (found := re.fullmatch(pattern, key))]

    if not any(key[0].isalpha() for _, key in keys):
        return []
    pairs: dict[tuple[int, int], bool] = {}
    for words in (_ANY_WORDS, (f"{_THING}[1a]", f"{_THING}[2b]")):
        tails, heads = map(having, words)
        pairs |= {(c, d): one != other for c, one in tails for d, other in heads}
    if len(columns) > 3:
        pairs = {
            pair: differ for pair, differ in pairs.items() if not any(are_dates(columns[c]) for c in pair)
        }
    if len(pairs) < 2:
        return list(pairs)
    matched = {(c, d) for tail, head in _WORDS for c, _ in having(tail) for d, _ in having(head)}
    return sorted(pairs, key=lambda pair: (pair not in matched, pairs[pair], pair))


def named_ends(header: Sequence[str]) -> tuple[int, int] | None:
    return next(iter(end_candidates(header)), None)
