"""The files that `fairsuite solve` writes. The writers of pages and workbooks load only on demand."""

from collections.abc import Sequence

from fairsuite.auditing.render.result_table import result_columns, write_result_table
from fairsuite.auditing.render.targets import (
    DATA,
    KINDS,
    check_not_input,
    check_targets,
    kind_of,
    writing_seconds,
)
from fairsuite.formats.io.atomic import check_writable
from fairsuite.formats.stored.documents import check_json_suffix
from fairsuite.formats.stored.result_json import write_result
from fairsuite.model.instance import Instance
from fairsuite.model.result import Result


class ResultFiles:
    """`targets` are those of --out, and `copies` those of --annotate. With `is_list` they are for --all."""

    def __init__(self, targets: Sequence[str], copies: Sequence[str], is_list: bool) -> None:
        self._targets = targets
        self._copies = copies
        self._is_list = is_list

    @property
    def has_page(self) -> bool:
        return ".html" in map(kind_of, self._targets)

    def check(self, instance: Instance | None = None) -> None:
        """Fail before the search. A result goes as JSON under any name that promises no other format."""
        named = [path for path in self._targets if self._is_list or kind_of(path) in KINDS]
        check_targets(named, self._copies, instance, DATA if self._is_list else KINDS)
        for path in (path for path in self._targets if path not in named):
            check_writable(path)
            check_json_suffix(path, ", .html, .csv, .xlsx, .gexf or .graphml")
            if instance is not None:
                check_not_input(path, instance)

    def seconds(self, instance: Instance) -> float:
        """Roughly how long the writing takes. A result's JSON has only the chosen, and takes no time."""
        slow = [path for path in (*self._targets, *self._copies) if kind_of(path) in set(KINDS) - {".json"}]
        return writing_seconds(instance.graph, slow, with_summary=False)

    def write(self, instance: Instance, result: Result, advice: Sequence[str]) -> None:
        for path in self._targets:
            if kind_of(path) == ".csv":
                write_result_table(instance, result, path)
            elif kind_of(path) == ".json" or kind_of(path) not in KINDS:
                write_result(result, path)
            else:
                from fairsuite.auditing.render import files

                files.write_result(instance, result, advice, path)
        for path in self._copies:
            from fairsuite.auditing.render import files

            files.annotate(instance, result_columns(instance, result), path)
