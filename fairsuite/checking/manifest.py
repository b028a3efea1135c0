"""Reading a certificate's manifest, and checking the statements in it that need no proof."""

import math
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fairsuite.checking.canonical import digest
from fairsuite.checking.caps import Caps
from fairsuite.checking.conclusion import CLAIMS, Claim, RejectedError, require
from fairsuite.checking.proofs import CHECKS
from fairsuite.checking.witness import verify_vertices
from fairsuite.formats.stored.documents import check_format, cost_from_json, parse_json
from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import exact_ratio

MANIFEST = "certificate.json"

_KEYS = ("format", "digest", "claim", "lower_bound", "proof", "witness", "vertices")
# The memory that a byte of JSON can take, which it does in lists within lists.
_JSON_GROWTH = 60
# A manifest names each vertex at most twice, and an escaped character takes at most 12 bytes. Parsing cannot
# be interrupted, so a file that is much longer than that is not parsed.
_SPARE_BYTES = 1_000_000
_VERTEX_BYTES = 64
_CHARACTER_BYTES = 24


@dataclass(frozen=True)
class Manifest:
    """The witness is a fair solution. `lower_bound` is in weights. It and `claim` are not proved yet."""

    claim: Claim
    witness: set[int] | None
    lower_bound: int | None
    proof: str | None


def read_manifest(instance: Instance, folder: Path, caps: Caps) -> Manifest:
    """The manifest for a canonical instance. A false one is a `RejectedError`, and none an `InputError`."""
    fields = _fields(instance, folder / MANIFEST, caps)
    for key in fields:
        require(key in _KEYS, f"{MANIFEST} has the key {brief(key)}, which cannot be checked")
    require(
        fields.get("digest") == digest(instance),
        "the certificate is for another graph, coloring, problem or rule, or other costs, pins or number",
    )
    require(fields.get("vertices") == [*instance.graph.names], "the list of vertices is wrong")
    claim = fields.get("claim")
    if claim not in CLAIMS:
        raise RejectedError(f"the claim {brief(claim)} is unknown")
    if claim == "infeasible":
        require(fields.get("witness") is None, "it claims that there is no solution, and gives one")
    if claim != "bounded":
        require(
            "lower_bound" not in fields, f"it states a lower bound, which the claim {claim} does not have"
        )
    return Manifest(
        claim,
        None if claim == "infeasible" else _witness(instance, fields.get("witness")),
        _lower_bound(instance, fields.get("lower_bound")) if claim == "bounded" else None,
        _proof(fields.get("proof"), folder),
    )


def _fields(instance: Instance, path: Path, caps: Caps) -> dict[str, Any]:
    """The file is read as it is. The readers of input would unpack it, and then its size tells nothing."""
    require(not os.path.exists(path) or path.is_file(), f"{MANIFEST} is not a file")  # noqa: PTH110
    longest = _SPARE_BYTES + sum(_VERTEX_BYTES + _CHARACTER_BYTES * len(str(v)) for v in instance.graph.names)
    try:
        size = path.stat().st_size
        caps.require_room(_JSON_GROWTH * size)
        require(size <= longest, f"{MANIFEST} is too long to be for this instance")
        with path.open("rb") as file:
            data = file.read(size)
        fields: dict[str, Any] = parse_json(data.decode("utf-8-sig"))
        check_format(fields, "fairsuite-certificate", 3)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except UnicodeDecodeError:
        raise InputError(f"{path}: it is not plain JSON in UTF-8") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read it: {getattr(error, 'strerror', None) or error}") from None
    return fields


def _witness(instance: Instance, names: Any) -> set[int]:
    require(isinstance(names, list), "the witness is missing")
    index = instance.graph.index
    for name in names:
        if not isinstance(name, str) or name not in index:
            raise RejectedError(f"the witness is invalid: {brief(name)} is not a vertex of the graph")
    chosen = {index[name] for name in names}
    require(len(chosen) == len(names), "the witness is invalid: it lists a vertex twice")
    verdict = verify_vertices(instance, chosen)
    require(bool(verdict), f"the witness is invalid: {verdict}")
    return chosen


def _lower_bound(instance: Instance, stated: Any) -> int:
    try:
        bound = exact_ratio(cost_from_json(stated), "the lower bound")
    except InputError as error:
        raise RejectedError(str(error)) from None
    require(bound >= 0, "the lower bound is negative")
    return math.ceil(bound if instance.costs is None else bound / instance.costs.unit)


def _proof(kind: Any, folder: Path) -> str | None:
    if kind is None:
        return None
    if not isinstance(kind, str) or kind not in CHECKS:
        raise RejectedError(f"the proof must be drat or vipr, not {brief(kind)}")
    require((folder / f"proof.{kind}").is_file(), f"proof.{kind} is missing")
    return kind
