"""Writing a result, an audit, a lottery or a list of solutions as the file's name asks."""

import json
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fairsuite.auditing.analysis.findings import Findings
from fairsuite.auditing.render import columns, documents, networks, spreadsheets
from fairsuite.auditing.render.columns import Cell, Columns
from fairsuite.auditing.render.result_table import result_columns
from fairsuite.auditing.render.targets import DATA, check_targets, kind_of
from fairsuite.formats.io.atomic import PathLike, write_bytes, write_text
from fairsuite.formats.stored.instance_json import names_as_text
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result

if TYPE_CHECKING:  # its linear program takes long to import
    from fairsuite.optima.distribution import Distribution

_TABLES = {".csv": spreadsheets.as_csv, ".xlsx": spreadsheets.as_xlsx}
_NETWORKS = {".gexf": networks.as_gexf, ".graphml": networks.as_graphml}


def write_audit(audit: Findings, path: PathLike) -> None:
    check_targets([path], (), audit.instance)
    if kind_of(path) == ".html":
        from fairsuite.auditing.render.page import audit_page

        write_text(path, audit_page(audit))
    elif kind_of(path) == ".json":
        _write_json(documents.audit_to_json(audit), path)
    else:
        _write_columns(audit.instance, columns.of_audit(audit), path)


def write_lottery(
    lottery: "Distribution", seed: str | int | None, advice: Sequence[str], path: PathLike
) -> None:
    check_targets([path], (), lottery.instance)
    if kind_of(path) == ".html":
        from fairsuite.auditing.render.page import lottery_page

        write_text(path, lottery_page(lottery, seed, advice))
    elif kind_of(path) == ".json":
        _write_json(documents.lottery_to_json(lottery, seed), path)
    else:
        _write_columns(lottery.instance, columns.of_lottery(lottery, seed), path)


def write_result(instance: Instance, result: Result, advice: Sequence[str], path: PathLike) -> None:
    """Write a page, a workbook or a network. A result's .json and .csv have writers of their own."""
    if kind_of(path) == ".html":
        from fairsuite.auditing.render.page import result_page

        write_text(path, result_page(instance, result, advice))
    else:
        _write_columns(instance, result_columns(instance, result), path)


def write_solutions(
    instance: Instance, solutions: Sequence[Sequence[Hashable]], stopped: str | None, path: PathLike
) -> None:
    """The list as JSON, or with a column for each solution."""
    check_targets([path], (), instance, DATA)
    if kind_of(path) == ".json":
        _write_json(documents.solutions_to_json(instance, solutions, stopped), path)
    else:
        _write_columns(instance, columns.of_solutions(instance, solutions), path)


def _write_json(document: Mapping[str, Any], path: PathLike) -> None:
    write_text(path, json.dumps(document) + "\n")


def _write_columns(instance: Instance, new: Columns, path: PathLike) -> None:
    table = columns.with_groups(instance, new)
    if kind_of(path) in _NETWORKS:
        write_bytes(path, _NETWORKS[kind_of(path)](instance, table))
    else:
        rows = zip(names_as_text(instance.graph.names), *table.values(), strict=True)
        write_bytes(path, _TABLES[kind_of(path)]([("vertex", *table), *rows]))


def annotate(instance: Instance, new: Columns, path: PathLike) -> None:
    """The user's rows and columns in their order, and then the new columns."""
    check_targets((), [path], instance)
    table = instance.origin.table
    assert table is not None
    header = table.header or [f"column {c + 1}" for c in range(len(table.columns))]
    added = columns.for_rows(instance, new, table.names, header)
    named = {instance.origin.id_column, *instance.origin.color_by}
    own: list[Collection[Cell]] = [
        column if title in named or list(column) == list(table.names) else spreadsheets.as_numbers(column)
        for title, column in zip(header, table.columns, strict=True)
    ]
    write_bytes(path, _TABLES[kind_of(path)]([(*header, *added), *zip(*own, *added.values(), strict=True)]))
