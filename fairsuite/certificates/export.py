"""`export`: write an instance in a format that other solvers read."""

from pathlib import Path
from typing import TextIO

from fairsuite.certificates.models import cnf_model, linear_model
from fairsuite.checking.canonical import reordered
from fairsuite.formats.io.atomic import PathLike, atomic_writer, check_writable
from fairsuite.formats.models.gr_export import write_gr
from fairsuite.formats.models.lp import write_lp
from fairsuite.formats.models.mps import write_mps
from fairsuite.formats.models.numbering import vertex_numbers, write_map
from fairsuite.formats.models.opb import write_opb
from fairsuite.formats.stored.instance_json import write_instance
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import count

_MODELS = (".cnf", ".opb", ".lp", ".mps")
SUFFIXES = (".json", *_MODELS, ".gr")


@suggests_keywords
def export(instance: Instance, path: PathLike, *, size_at_most: int | None = None) -> tuple[Path, ...]:
    """Write the format that the suffix names: .json, .cnf, .opb, .lp, .mps or .gr. Returns the files written.

    All but .json number the vertices from 1, and come with `<path>.map.json`, which names them. A CNF has
    no objective; `size_at_most` makes it, or any other model, ask for a solution of at most that size.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    target = Path(path)
    suffix = target.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"cannot tell the format of {path}: its name must end in {', '.join(SUFFIXES)}")
    if size_at_most is not None and suffix not in _MODELS:
        raise InputError(f"a {suffix} file cannot hold a limit on the size; {', '.join(_MODELS)} can")
    if suffix == ".json":
        write_instance(instance, target)
        return (target,)
    max_size = instance.graph.n if size_at_most is None else count(size_at_most, "size_at_most")
    legend = target.with_name(f"{target.name}.map.json")
    check_writable(target)
    check_writable(legend)
    with atomic_writer(legend) as legend_file:
        write_map(instance.graph, legend_file)
        with atomic_writer(target) as file:
            _write(reordered(instance, vertex_numbers(instance.graph)), suffix, max_size, file)
    return target, legend


def _write(instance: Instance, suffix: str, max_size: int, file: TextIO) -> None:
    if suffix == ".gr":
        write_gr(instance.graph, file)
    elif suffix == ".cnf":
        file.writelines(cnf_model(instance, max_size).dimacs_lines())
    else:
        write = {".opb": write_opb, ".lp": write_lp, ".mps": write_mps}[suffix]
        write(linear_model(instance, max_size, binary=suffix == ".opb"), file)
