import itertools
from operator import add, le

from hypothesis import given
from hypothesis import strategies as st

from fairsuite.fpt.dp.count_sets import CountSpace, holds
from fairsuite.fpt.effort import Effort
from fairsuite.model.run import Run


@given(st.lists(st.integers(0, 4), min_size=1, max_size=3), st.randoms(use_true_random=True))
def test_packed_sets_add_and_split_like_sets_of_vectors(limits, rng):
    space = CountSpace(limits, Effort(Run()))
    every = list(itertools.product(*(range(k + 1) for k in limits)))
    first, second = (
        rng.sample(every, rng.randint(1, min(len(every), rng.choice([3, 60])))) for _ in range(2)
    )

    def pack(vectors):
        return sum({1 << space.index(r) for r in vectors if all(map(le, r, limits))})

    total = space.add(pack(first), pack(second))
    assert total == pack(tuple(map(add, a, b)) for a in first for b in second)
    by_index = {space.index(r): r for r in every}
    for index, vector in by_index.items():
        share = space.split(index, pack(first), pack(second))
        assert (share is not None) == holds(total, index)
        if share is not None:
            a, b = by_index[share], by_index[index - share]
            assert (a in first, b in second, tuple(map(add, a, b))) == (True, True, vector)
    colors = tuple(c for c in range(len(limits)) if rng.random() < 0.6)
    room, shift = space.step(colors)
    assert (pack(first) & room) << shift == pack([k + (c in colors) for c, k in enumerate(r)] for r in first)
