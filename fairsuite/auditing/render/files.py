"""Writing an audit or a lottery to a file of the kind that its name asks for."""

import json
from collections.abc import Collection, Iterable
from pathlib import Path

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render import columns, documents, networks, spreadsheets
from fairsuite.auditing.render.columns import Cell, Columns
from fairsuite.formats.io.atomic import PathLike, check_writable, write_bytes, write_text
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.errors import InputError
from fairsuite.model.graph import Graph
from fairsuite.model.instance import Instance
from fairsuite.optima.distribution import Distribution

_TABLES = {".csv": spreadsheets.as_csv, ".xlsx": spreadsheets.as_xlsx}
_NETWORKS = {".gexf": networks.as_gexf, ".graphml": networks.as_graphml}

LOTTERY_KINDS = (".json", *_TABLES, *_NETWORKS)
AUDIT_KINDS = (".html", *LOTTERY_KINDS)

# Roughly, for each vertex and each edge.
_WRITING_SECONDS = {".html": (2e-5, 1e-6), ".json": (2e-5, 0), ".csv": (2e-5, 0), ".xlsx": (2e-4, 0)}
_SUMMARY_SECONDS = (2e-6, 2e-6)
_XML_SECONDS = (2e-4, 3e-5)
_LAYOUT_SECONDS = 1.0


def _kind(path: PathLike) -> str:
    suffix = Path(path).suffix.lower()
    return ".html" if suffix == ".htm" else suffix


def check_targets(
    targets: Iterable[PathLike],
    kinds: Collection[str],
    copies: Iterable[PathLike],
    instance: Instance | None = None,
) -> None:
    """Fail now, and not after a long search. `copies` are for the user's own table."""
    for path in targets:
        _check(path, kinds, instance)
    for path in copies:
        _check(path, _TABLES, instance)
        if instance is not None and instance.origin.table is None:
            raise InputError(
                f"cannot write {path}: no table of vertices was read (--colors TABLE), so there is none to "
                "annotate; --out or `write` gives a table with a row for each vertex"
            )


def _check(path: PathLike, kinds: Collection[str], instance: Instance | None) -> None:
    if _kind(path) not in kinds:
        *first, last = kinds
        raise InputError(f"cannot write {path}: the name must end in {', '.join(first)} or {last}")
    check_writable(path)
    for source in () if instance is None else (instance.origin.graph_file, instance.origin.table_file):
        if source and Path(source).exists() and Path(path).exists() and Path(path).samefile(source):
            raise InputError(f"cannot write {path}: the input was read from it, so choose another name")


def writing_seconds(graph: Graph, paths: Collection[PathLike]) -> float:
    """Roughly how long the summary and these files take, which must fit into a time limit."""
    rates = [_WRITING_SECONDS.get(_kind(path), _XML_SECONDS) for path in paths]
    layouts = sum(_kind(path) == ".html" for path in paths) * min(_LAYOUT_SECONDS, graph.n / 500)
    return layouts + sum(a * graph.n + b * graph.m for a, b in (_SUMMARY_SECONDS, *rates))


def write_audit(audit: Findings, path: PathLike) -> None:
    _check(path, AUDIT_KINDS, audit.instance)
    if _kind(path) == ".html":
        from fairsuite.auditing.render.page import page

        write_text(path, page(audit))
    elif _kind(path) == ".json":
        write_text(path, json.dumps(documents.audit_to_json(audit)) + "\n")
    else:
        _write_columns(audit.instance, columns.of_audit(audit), path)


def write_lottery(lottery: Distribution, seed: str | int | None, path: PathLike) -> None:
    _check(path, LOTTERY_KINDS, lottery.instance)
    if _kind(path) == ".json":
        write_text(path, json.dumps(documents.lottery_to_json(lottery, seed)) + "\n")
    else:
        _write_columns(lottery.instance, columns.of_lottery(lottery, seed), path)


def _write_columns(instance: Instance, new: Columns, path: PathLike) -> None:
    table = columns.with_groups(instance, new)
    if _kind(path) in _NETWORKS:
        write_bytes(path, _NETWORKS[_kind(path)](instance.graph, table))
    else:
        rows = zip(names_as_text(instance.graph.names), *table.values(), strict=True)
        write_bytes(path, _TABLES[_kind(path)]([("vertex", *table), *rows]))


def annotate(instance: Instance, new: Columns, path: PathLike) -> None:
    """The user's rows and columns in their order, and then the new columns."""
    check_targets((), (), [path], instance)
    table = instance.origin.table
    assert table is not None
    header = table.header or [f"column {c + 1}" for c in range(len(table.columns))]
    added = columns.for_rows(instance, new, table.names, header)
    named = {instance.origin.id_column, *instance.origin.color_by}
    own: list[Collection[Cell]] = [
        column if title in named or list(column) == list(table.names) else spreadsheets.as_numbers(column)
        for title, column in zip(header, table.columns, strict=True)
    ]
    write_bytes(path, _TABLES[_kind(path)]([(*header, *added), *zip(*own, *added.values(), strict=True)]))
