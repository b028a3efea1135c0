"""Zip files. `data.zip/edges.csv` names a member, which is needed only where several could be meant."""

import io
import re
import zipfile
from pathlib import PurePosixPath

from fairsuite.formats.io.limits import check_size
from fairsuite.model.assembly.notes import Notes
from fairsuite.model.errors import InputError, brief, listing

_NO_DATA = re.compile(
    r"(?:^|/)(?:__MACOSX/|\.|readme|licen[cs]e|citation)|\.(?:md|pdf|html?|png|bib)$", re.IGNORECASE
)
_GRAPH = re.compile(r"\.(?:gml|graphml|gexf|net|paj|mtx|gr|edges|dl|vna|dot|sif|cyjs)$", re.IGNORECASE)


def unpack(data: bytes, member: str | None, notes: Notes) -> tuple[bytes, str] | None:
    """A member's content and name, or None if the archive is an Excel workbook."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
            if member is None and any(name.startswith("xl/") for name in names):
                return None
            name = _only_one(names, notes) if member is None else _named(names, member)
            size = archive.getinfo(name).file_size
            check_size(size, len(data))
            with archive.open(name) as file:
                return file.read(size + 1), name
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged or encrypted archive can fail anywhere in zipfile
        raise InputError(f"cannot read it as a zip file or an xlsx workbook: {brief(str(error))}") from None


def _named(names: list[str], member: str) -> str:
    found = [member] if member in names else [name for name in names if PurePosixPath(name).name == member]
    if len(found) != 1:
        raise InputError(f"the archive has no single member {brief(member)}; it holds {listing(names, 20)}")
    return found[0]


def _only_one(names: list[str], notes: Notes) -> str:
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise InputError(
            "this is an OpenDocument or Office file, but no xlsx workbook; save it as .xlsx or CSV"
        )
    found = [name for name in names if not _NO_DATA.search(name)]
    graphs = list(filter(_GRAPH.search, found))
    # A graph often comes with a description of the same name.
    if len(graphs) == 1 and set(found) <= {graphs[0], str(PurePosixPath(graphs[0]).with_suffix(".txt"))}:
        found = graphs
    if len(found) != 1:
        raise InputError(f"name a file in the archive, as in ARCHIVE.zip/FILE; it holds {listing(names, 20)}")
    notes.tell(f"read the archive's member {brief(found[0])}")
    notes.unused_names("member", [name for name in names if name != found[0]])
    return found[0]
