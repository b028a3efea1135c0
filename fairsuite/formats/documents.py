"""What fairsuite's own JSON formats share: safe parsing, and the name and version in "format"."""

import json
from pathlib import Path
from typing import Any

from fairsuite.formats.atomic import PathLike
from fairsuite.model.errors import InputError, brief


def read_json(path: PathLike) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is not valid JSON: {error}") from None


def check_format(document: Any, name: str, version: int) -> None:
    """Refuse anything but an object whose "format" is `name` in a version up to `version`."""
    found = document.get("format") if isinstance(document, dict) else None
    if found not in [f"{name}/{known}" for known in range(1, version + 1)]:
        if isinstance(found, str) and found.startswith(f"{name}/"):
            raise InputError(f"the format {brief(found)} is newer than this fairsuite reads; upgrade it")
        raise InputError(f'expected an object with "format": "{name}/{version}"')
