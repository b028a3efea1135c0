"""What fairsuite's own JSON formats share: safe parsing, and the name and version in "format"."""

import json
import math
import os
from collections import Counter
from collections.abc import Collection
from decimal import Decimal
from typing import Any

from fairsuite.formats.io.atomic import PathLike
from fairsuite.formats.io.bulk import collector_paused
from fairsuite.formats.io.text import read_text
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.costs import Cost
from fairsuite.model.errors import InputError, brief, listing, suggestion
from fairsuite.model.numbers import exact_text

_DIGITS_OF_A_FLOAT = 15
_OTHER_FORMATS = """
    .csv .tsv .xlsx .xls .ods .parquet .html .htm .xml .md .tex .pdf .png .svg .yaml .yml .toml .pkl .pickle
    .gz .bz2 .xz .zip .sol .gr .td .cnf .opb .lp .mps .gml .graphml .gexf .net .clu .dot .mtx .col
"""


def read_json(path: PathLike) -> Any:
    text = read_text(path)
    with Notes().about(path):
        return parse_json(text)


def parse_json(text: str) -> Any:
    """Stricter than `json.loads`, which keeps the last of two equal keys and reads 1e999 as infinity."""
    try:
        with collector_paused():
            return json.loads(text, object_pairs_hook=_object, parse_float=_float)
    except json.JSONDecodeError as error:
        if not text.strip():
            raise InputError("the file is empty") from None
        cut = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it ends too early, as if cut short" if cut else error.msg.removesuffix(" at")
        raise InputError(f"not valid JSON at line {error.lineno}, column {error.colno}: {cause}") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number in the JSON has too many digits") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {brief(key)} appears twice in one JSON object")
    return fields


def _float(text: str) -> float:
    number = float(text)
    if math.isinf(number) or (number == 0 and text.lower().partition("e")[0].strip("-0.")):
        raise InputError(f"the number {brief(text)} is out of range")
    if len(text) > _DIGITS_OF_A_FLOAT and Decimal(text) != Decimal(repr(number)):
        number = _LongNumber(text)
        number.text = text
    return number


class _LongNumber(float):
    """One that has more digits than a float holds."""

    text: str


def cost_from_json(value: Any) -> Any:
    return value.text if isinstance(value, _LongNumber) else value


def cost_to_json(cost: Cost | None) -> int | float | str | None:
    """A number where every reader of JSON gets it exactly, and else text such as "1/3"."""
    if cost is None or cost.denominator == 1:
        return None if cost is None else int(cost)
    text = exact_text(cost)
    return float(text) if "/" not in text and len(text) <= _DIGITS_OF_A_FLOAT + 1 else text


def check_json_suffix(path: PathLike, others: str = "") -> None:
    """Refuse to write JSON under a name that promises another format."""
    if (suffix := os.path.splitext(path)[1].lower()) in _OTHER_FORMATS.split():  # noqa: PTH122
        raise InputError(f"cannot write {path}: {suffix} is not offered here; use .json{others}")


def check_keys(fields: dict[str, Any], what: str, needed: Collection[str], optional: Collection[str]) -> None:
    """Refuse an unknown key, since it may hold a part of the question, and a missing one."""
    known = [*needed, *optional]
    if unknown := [key for key in fields if key not in known]:
        raise InputError(
            f"{what} has the unknown key {listing(unknown, 5)}; its keys are {listing(known)}"
            f"{suggestion(unknown[0], known)}"
        )
    if missing := [key for key in needed if key not in fields]:
        raise InputError(f"{what} lacks the key {listing(missing)}")


def check_format(document: Any, name: str, version: int) -> None:
    """Refuse anything but an object whose "format" is `name` in a version up to `version`."""
    found = document.get("format") if isinstance(document, dict) else None
    if found in [f"{name}/{known}" for known in range(1, version + 1)]:
        return
    if (
        isinstance(found, str)
        and found.startswith(f"{name}/")
        and found[len(name) + 1 :][:1] in {*"123456789"}
    ):
        raise InputError(
            f"the format {brief(found)} is newer than {name}/{version}, which this version of fairsuite "
            "reads; upgrade fairsuite"
        )
    instead = "" if found is None else f", not {brief(found)}"
    raise InputError(f'expected an object with "format": "{name}/{version}"{instead}')
