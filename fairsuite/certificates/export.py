"""`export`: write an instance in a format that other solvers read."""

from pathlib import Path
from typing import TextIO

from fairsuite.certificates.models import cnf_model, linear_model, objective_unit
from fairsuite.checking.canonical import reordered
from fairsuite.formats.io.atomic import PathLike, atomic_writer, check_writable
from fairsuite.formats.models.gr_export import write_gr
from fairsuite.formats.models.lp import write_lp
from fairsuite.formats.models.mps import write_mps
from fairsuite.formats.models.opb import write_opb
from fairsuite.formats.stored.instance_json import write_instance
from fairsuite.formats.stored.numbering import vertex_numbers, write_map
from fairsuite.model.choice import FAIREST
from fairsuite.model.errors import InputError, brief, suggests_keywords
from fairsuite.model.instance import Instance
from fairsuite.model.numbers import Ratio, count, exact_ratio

_LINEAR = {".opb": write_opb, ".lp": write_lp, ".mps": write_mps}
_MODELS = (".cnf", *_LINEAR)
SUFFIXES = (".json", *_MODELS, ".gr", ".hgr")


@suggests_keywords
def export(
    instance: Instance,
    path: PathLike,
    *,
    size_at_most: int | None = None,
    cost_at_most: Ratio | None = None,
    missed_at_most: int | None = None,
) -> tuple[Path, ...]:
    """Write an instance in the format that the suffix names, and return the files written.

    The suffix is .json, .cnf, .opb, .lp, .mps, or for the graph or the sets alone .gr or .hgr. All but .json
    number the vertices from 1, and come with `<path>.map.json`, which names them. A CNF has no objective;
    `size_at_most`, `cost_at_most` and, for a fixed number, `missed_at_most` make it, or any other model, ask
    for a solution within those limits.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    target = Path(path)
    suffix = target.suffix.lower()
    if suffix not in SUFFIXES:
        raise InputError(f"cannot tell the format of {path}: its name must end in {', '.join(SUFFIXES)}")
    has_limit = any(limit is not None for limit in (size_at_most, cost_at_most, missed_at_most))
    if has_limit and suffix not in _MODELS:
        raise InputError(f"a {suffix} file cannot hold a limit on its solutions; {', '.join(_MODELS)} can")
    if suffix == ".json":
        write_instance(instance, target)
        return (target,)
    _check_fits(instance, suffix)
    max_size = None if size_at_most is None else count(size_at_most, "size_at_most")
    max_weight = None if cost_at_most is None else _max_weight(instance, cost_at_most)
    if instance.choice is not None and max_size is not None:
        raise InputError("with a fixed number the size is settled; limit what is missed instead")
    if missed_at_most is not None:
        if instance.choice is None:
            raise InputError("a limit on what is missed needs a fixed number; without one, limit the size")
        max_weight = count(missed_at_most, "missed_at_most")
    costs = instance.costs if suffix in _LINEAR else None
    unit = None if costs is None else objective_unit(costs, binary=suffix == ".opb")
    legend = target.with_name(f"{target.name}.map.json")
    check_writable(target)
    check_writable(legend)
    with atomic_writer(legend) as legend_file:
        write_map(instance.graph, legend_file, unit)
        with atomic_writer(target) as file:
            _write(reordered(instance, vertex_numbers(instance.graph)), suffix, max_size, max_weight, file)
    return target, legend


def _check_fits(instance: Instance, suffix: str) -> None:
    sets = instance.graph.sets
    if suffix == ".gr" and sets is not None:
        raise InputError("a .gr file holds edges; for the sets of a hitting set instance, use .hgr")
    if suffix == ".hgr" and sets is None:
        raise InputError("a .hgr file holds the sets of a hitting set instance; for a graph, use .gr")
    if suffix == ".hgr" and not all(sets or ()):
        raise InputError("a .hgr file cannot hold an empty set")
    if suffix == ".cnf" and instance.choice is not None and instance.choice.reach == FAIREST:
        raise InputError(
            "a CNF has no objective, so it cannot ask for the fairest reach; give a share instead"
        )


def _max_weight(instance: Instance, cost_at_most: Ratio) -> int:
    if instance.costs is None:
        instead = "the size" if instance.choice is None else "what is missed"
        raise InputError(f"a limit on the cost needs costs; without them, limit {instead}")
    if (most := exact_ratio(cost_at_most, "the limit on the cost")) < 0:
        raise InputError(f"the limit on the cost must not be negative, but is {cost_at_most}")
    return most // instance.costs.unit


def _write(
    instance: Instance, suffix: str, max_size: int | None, max_weight: int | None, file: TextIO
) -> None:
    if suffix in (".gr", ".hgr"):
        write_gr(instance.graph, file)
    elif suffix == ".cnf":
        file.writelines(cnf_model(instance, max_size, max_weight).dimacs_lines())
    else:
        _LINEAR[suffix](linear_model(instance, max_size, max_weight, binary=suffix == ".opb"), file)
