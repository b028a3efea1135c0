"""Tree decompositions: finding, validating and making nice.

Vertices are numbers here: positions in `graph.names`, where `graph` is `instance.graph`.
"""

from fairsuite.decomposition.heuristic import decompose
from fairsuite.decomposition.nice import NiceDecomposition, make_nice
from fairsuite.decomposition.tree import TreeDecomposition
from fairsuite.decomposition.validation import DecompositionError, validate

__all__ = [
    "DecompositionError",
    "NiceDecomposition",
    "TreeDecomposition",
    "decompose",
    "make_nice",
    "validate",
]
