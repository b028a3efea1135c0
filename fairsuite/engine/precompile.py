"""`python -m fairsuite.engine.precompile` compiles every hot loop now, so that no later solve has to."""

import time
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

from fairsuite.engine.native.functions import Compiled


def hot_loops() -> list[Compiled[Any]]:
    root = Path(__file__).parent
    names = [
        ".".join(path.relative_to(root).with_suffix("").parts) for path in sorted(root.rglob("[a-z]*.py"))
    ]
    values = [value for name in names for value in vars(import_module(f"fairsuite.engine.{name}")).values()]
    return list(dict.fromkeys(value for value in values if isinstance(value, Compiled)))


def _load(loop: Compiled[Any]) -> str:
    start = time.monotonic()
    loop.load()
    return f"{loop.function.__name__}: ready after {time.monotonic() - start:.1f} s"


if __name__ == "__main__":
    with ThreadPoolExecutor(2) as pool:
        for line in pool.map(_load, hot_loops()):
            print(line, flush=True)
