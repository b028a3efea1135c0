"""The kinds of file that can be written, and the checks that are made before a search."""

from collections.abc import Collection, Iterable
from pathlib import Path

from fairsuite.formats.io.atomic import PathLike, check_writable
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance

TABLES = (".csv", ".xlsx")
NETWORKS = (".gexf", ".graphml")
DATA = (".json", *TABLES, *NETWORKS)
KINDS = (".html", *DATA)

# Roughly, for each vertex and each edge.
_WRITING_SECONDS = {".html": (2e-5, 1e-6), ".json": (2e-5, 0), ".csv": (2e-5, 0), ".xlsx": (2e-4, 0)}
_SUMMARY_SECONDS = (2e-6, 2e-6)
_XML_SECONDS = (2e-4, 3e-5)
_LAYOUT_SECONDS = 1.0


def kind_of(path: PathLike) -> str:
    """The suffix that says what to write."""
    suffix = Path(path).suffix.lower()
    return ".html" if suffix == ".htm" else suffix


def check_targets(
    targets: Iterable[PathLike],
    copies: Iterable[PathLike] = (),
    instance: Instance | None = None,
    kinds: Collection[str] = KINDS,
) -> None:
    """Fail now, and not after a long search. `copies` are for the user's own table."""
    written: set[Path] = set()
    for path, allowed in (*((path, kinds) for path in targets), *((path, TABLES) for path in copies)):
        if kind_of(path) not in allowed:
            *first, last = allowed
            raise InputError(f"cannot write {path}: the name must end in {', '.join(first)} or {last}")
        check_writable(path)
        if instance is not None:
            check_not_input(path, instance)
        if allowed is TABLES and Path(path).resolve() in written:
            raise InputError(f"cannot write {path} twice: give --annotate a name of its own")
        written.add(Path(path).resolve())
    for path in copies if instance is not None and instance.origin.table is None else ():
        raise InputError(
            f"cannot write {path}: no table of vertices was read (--colors TABLE), so there is none to "
            "annotate; --out or `write` gives a table with a row for each vertex"
        )


def check_not_input(path: PathLike, instance: Instance) -> None:
    """Refuse to write over a file that the instance was read from."""
    for source in (instance.origin.graph_file, instance.origin.table_file):
        if source and Path(source).is_file() and Path(path).exists() and Path(path).samefile(source):
            raise InputError(f"cannot write {path}: the input was read from it, so choose another name")


def writing_seconds(graph: Graph, paths: Collection[PathLike], with_summary: bool = True) -> float:
    """Roughly how long these files and an audit's summary take, which must fit into a time limit."""
    rates = [_WRITING_SECONDS.get(kind_of(path), _XML_SECONDS) for path in paths]
    rates += [_SUMMARY_SECONDS] * with_summary
    layouts = sum(kind_of(path) == ".html" for path in paths) * min(_LAYOUT_SECONDS, graph.n / 500)
    return layouts + sum(a * graph.n + b * (graph.size - graph.n) for a, b in rates)
