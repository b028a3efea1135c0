"""The techniques, which are listed in `engine/parameters`. Each is a module here with three functions:

- `supports(core, parameters)`: whether the technique can work on the core at all;
- `suits(core, parameters)`: whether it is worth a share of the time, given the core's size or density;
- `steps(search, copy)`: a generator that reports to the search, and yields its work every few milliseconds.
  `copy` tells apart several runs of the technique on one search.
"""

from fairsuite.engine.steps import Steps, slowed, staleness

__all__ = ["Steps", "slowed", "staleness"]
