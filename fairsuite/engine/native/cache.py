"""Where compiled code is kept: in the user's cache folder, so that the install folder may be read-only."""

import contextlib
import hashlib
import os
import sys
from functools import cache
from pathlib import Path

_DIGEST_BYTES = hashlib.sha256().digest_size


@cache
def fingerprint(module_name: str, machine: str) -> str:
    """Changes with the source of the module and of all that it can inline from, and with the machine."""
    sources: dict[str, bytes] = {}
    pending = [module_name, "fairsuite.engine.native.functions"]
    while pending:
        module = sys.modules[pending.pop()]
        if module.__name__ not in sources:
            sources[module.__name__] = Path(module.__file__ or "").read_bytes()
            pending += [value.__module__ for value in vars(module).values() if _is_inlinable(value)]
    sources["compiler"] = Path(__file__).with_name("compiler.py").read_bytes()
    return hashlib.sha256(repr((machine, sorted(sources.items()))).encode()).hexdigest()[:24]


def _is_inlinable(value: object) -> bool:
    is_named_tuple = isinstance(value, type) and issubclass(value, tuple)
    return is_named_tuple or getattr(value, "is_inlined", False) is True


def load(name: str) -> bytes | None:
    """The code stored under `name`, unless it is missing or damaged."""
    for folder in _folders():
        with contextlib.suppress(OSError):
            stored = (folder / name).read_bytes()
            digest, code = stored[:_DIGEST_BYTES], stored[_DIGEST_BYTES:]
            if hashlib.sha256(code).digest() == digest:
                return code
    return None


def store(name: str, code: bytes) -> None:
    """Keep `code` in the first folder that takes it. With none, the next run compiles again."""
    from fairsuite.formats.io.atomic import write_bytes
    from fairsuite.model.errors import InputError

    for folder in _folders():
        with contextlib.suppress(OSError, InputError):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            write_bytes(folder / name, hashlib.sha256(code).digest() + code)
            return


def _folders() -> list[Path]:
    if chosen := os.environ.get("FAIRSUITE_CACHE"):
        return [Path(chosen)]
    beside_source = Path(__file__).with_name("__pycache__")
    try:
        user_cache = (
            os.environ.get("XDG_CACHE_HOME") or os.environ.get("LOCALAPPDATA") or Path.home() / ".cache"
        )
    except RuntimeError:  # no home folder
        return [beside_source]
    return [Path(user_cache) / "fairsuite", beside_source]
