# cython: infer_types=True
"""Whether the engine tests its invariants, which the build with FAIRSUITE_BOUNDS_CHECKS=1 does.

A compiled module states an invariant with a plain `assert`, which the normal build drops. Any other module
writes `if CHECKED: assert ...`. Setting the variable at run time turns those on in the normal build too.
"""

import os


def _keeps_assertions() -> bool:
    tested: list[bool] = []
    assert tested.append(True) is None  # type: ignore[func-returns-value]
    return bool(tested)


CHECKED = _keeps_assertions() or os.environ.get("FAIRSUITE_BOUNDS_CHECKS") == "1"
