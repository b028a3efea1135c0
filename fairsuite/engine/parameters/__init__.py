"""The engine's tunable numbers as one object, which a run is given. None bears on whether an answer is right.

Work is counted in steps of about a nanosecond. The numbers stand with their reasons in three files:
`general`, `sets` (presolve, the treewidth DP and searches on sets) and `graphs` (cuts and searches that
follow edges). Each file also lists its `TECHNIQUES`, `REDUCTIONS` and `ROW_FAMILIES`. Each name there is
an option of `auto`.
"""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any, NoReturn

from fairsuite.engine.parameters import general, graphs, sets
from fairsuite.engine.parameters.technique import Technique
from fairsuite.model.errors import InputError, brief, suggestion

TECHNIQUES: Mapping[str, Technique] = MappingProxyType(
    {technique.name: technique for technique in (*general.TECHNIQUES, *sets.TECHNIQUES, *graphs.TECHNIQUES)}
)
REDUCTIONS = (*general.REDUCTIONS, *sets.REDUCTIONS, *graphs.REDUCTIONS)
ROW_FAMILIES = (*general.ROW_FAMILIES, *sets.ROW_FAMILIES, *graphs.ROW_FAMILIES)


class Parameters(general.GeneralParameters, sets.SetParameters, graphs.GraphParameters):
    """The defaults, with the changes given as keywords. `techniques` has each technique's share of the work.

    >>> Parameters(slice_work=1000).slice_work, Parameters().slice_work
    (1000, 3000000)
    """

    techniques = TECHNIQUES

    # This is no dataclass, since making one with so many fields would slow every start.
    def __init__(self, **changes: Any) -> None:
        for name in changes:
            if name.startswith("_") or not hasattr(Parameters, name):
                known = [name for name in dir(Parameters) if not name.startswith("_")]
                raise InputError(f"the engine has no parameter {brief(name)}{suggestion(name, known)}")
        vars(self).update(changes)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"parameters cannot be changed; make new ones with Parameters({name}=...)")


DEFAULTS = Parameters()
