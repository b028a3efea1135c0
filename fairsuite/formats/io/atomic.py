"""Writing files so that a reader sees the old content or all of the new, never a part."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TextIO

from fairsuite.model.errors import InputError

PathLike = str | os.PathLike[str]


@contextmanager
def atomic_writer(path: PathLike) -> Iterator[TextIO]:
    """A UTF-8 text file that takes the place of `path` when the block ends without an error."""
    from pathlib import Path  # slow to import, and reading has no use for it

    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe must be written to, not replaced.
            with Path(path).open("w", encoding="utf-8", newline="") as file:
                yield file
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.part")
        try:
            with draft.open("x", encoding="utf-8", newline="") as file:
                if target.exists():
                    draft.chmod(target.stat().st_mode)
                yield file
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    except UnicodeEncodeError:
        raise InputError(f"cannot write {path}: a name is not valid Unicode") from None


def write_text(path: PathLike, text: str) -> None:
    with atomic_writer(path) as file:
        file.write(text)


def write_bytes(path: PathLike, data: bytes) -> None:
    with atomic_writer(path) as file:
        file.buffer.write(data)


def check_writable(path: PathLike) -> None:
    """Fail now, and not after a long search, if `path` cannot be written."""
    from pathlib import Path

    target = Path(path)
    if target.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if target.exists() and not target.is_file():
        return
    folder = target.resolve().parent
    if not folder.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {target.parent}")
    if not os.access(folder, os.W_OK):
        raise InputError(f"cannot write {path}: the folder is read-only")
