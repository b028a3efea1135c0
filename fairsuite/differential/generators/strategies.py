"""The generators as Hypothesis strategies. They need the extra `fairsuite[hypothesis]`."""

from dataclasses import replace
from typing import TYPE_CHECKING

from fairsuite.differential.generators.graphs import ATLAS_VERTICES
from fairsuite.differential.generators.sampling import generate
from fairsuite.differential.generators.scope import Scope
from fairsuite.model.errors import InputError
from fairsuite.model.instance import Instance

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def instances(scope: Scope | None = None) -> "SearchStrategy[Instance[str]]":
    """A strategy for the scope's instances. Hypothesis shrinks them toward few vertices."""
    try:
        from hypothesis import strategies as st
    except ImportError:
        raise InputError("strategies need Hypothesis: install fairsuite[hypothesis]") from None
    whole = scope or Scope()
    most = min(whole.max_vertices, ATLAS_VERTICES) if whole.families == ("atlas",) else whole.max_vertices

    def build(n: int, seed: int, index: int) -> Instance:
        return generate(seed, index, replace(whole, min_vertices=n, max_vertices=n))

    return st.builds(
        build, st.integers(whole.min_vertices, most), st.integers(0, 2**32), st.integers(0, 2**16)
    )
