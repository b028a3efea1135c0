"""From names to their positions. With millions of names, a dictionary spends its time on cache misses."""

import re
from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

# Below this many names, importing NumPy takes longer than it saves.
_NUMPY_PAYS_OFF = 200_000


def number_in_order(names: Sequence[str]) -> tuple[list[str], Sequence[int]]:
    """The distinct names in order of appearance, and the position of each of `names` among them."""
    if len(names) >= _NUMPY_PAYS_OFF and (numbered := _number_by_sorting(names)):
        return numbered
    index: dict[str, int] = defaultdict(count().__next__)
    found = array("i", map(index.__getitem__, names))
    return list(index), found


def _number_by_sorting(names: Sequence[str]) -> tuple[list[str], Sequence[int]] | None:
    """Goes by each name's number, or else by its hash. None if two different names share a hash."""
    import numpy as np

    numbers = _as_numbers(names)
    keys, size = _compact(
        np.fromiter(map(hash, names), np.int64) & (2**62 - 1) if numbers is None else numbers
    )
    first = np.full(size, len(keys))
    np.minimum.at(first, keys, np.arange(len(keys)))
    appearances = np.sort(first[first < len(keys)])
    position = np.zeros(size, dtype=np.intc)
    position[keys[appearances]] = np.arange(len(appearances))
    found = position[keys]
    if numbers is not None:
        return list(map(str, numbers[appearances].tolist())), array("i", found.tobytes())
    distinct = list(map(names.__getitem__, appearances.tolist()))
    sound = np.array(distinct, dtype=object)[found].tolist() == list(names)
    return (distinct, array("i", found.tobytes())) if sound else None


def look_up(wanted: Sequence[str], names: Sequence[str]) -> Sequence[int]:
    """The position of each wanted name among the distinct `names`. One that is not there is a KeyError."""
    known = _as_numbers(names) if len(wanted) >= _NUMPY_PAYS_OFF else None
    numbers = None if known is None else _as_numbers(wanted)
    if known is None or numbers is None:
        return list(map(dict(zip(names, count(), strict=False)).__getitem__, wanted))
    import numpy as np

    keys, size = _compact(np.concatenate([known, numbers]))
    position = np.full(size, -1, dtype=np.intc)
    position[keys[: len(known)]] = np.arange(len(known))
    found = position[keys[len(known) :]]
    if found.min() < 0:
        raise KeyError(wanted[int(found.argmin())])
    return array("i", found.tobytes())


def _as_numbers(names: Sequence[str]) -> "NDArray[np.int64] | None":
    """None unless each name is the one usual way to write a number of 64 bits, so that "01" is never "1"."""
    if not names or not "".join(names[:100]).isdigit():
        return None
    text = " ".join(names) + " "
    if text.count(" ") != len(names) or not re.fullmatch(r"(?:[1-9][0-9]{0,17}+ |0 )*+", text):
        return None
    import numpy as np

    return np.fromstring(text, dtype=np.int64, sep=" ")


def _compact(numbers: "NDArray[np.int64]") -> "tuple[NDArray[np.int64], int]":
    """Keys that are equal where the numbers are, and a modest size that they all lie below."""
    import numpy as np

    if (size := int(numbers.max()) + 1) <= 4 * len(numbers):
        return numbers, size
    distinct, keys = np.unique(numbers, return_inverse=True)
    return keys, len(distinct)
