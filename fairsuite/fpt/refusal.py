"""What the paper's functions cannot take. The solvers are held to the same by their registry."""

from collections.abc import Collection

from fairsuite.model.errors import InputError, brief
from fairsuite.model.instance import Instance
from fairsuite.model.problem import Problem


def check_takes(function: str, instance: Instance, problems: Collection[Problem]) -> None:
    if not isinstance(instance, Instance):
        raise InputError(f"expected an Instance, not {brief(instance)}; see Instance.from_networkx")
    if instance.problem not in problems:
        lack = f"is for the problem {' or '.join(problems)}, not {instance.problem}"
    elif instance.costs is not None:
        lack = "does not take costs"
    elif instance.has_pins:
        lack = "does not take required or forbidden vertices"
    elif instance.choice is not None:
        lack = "does not choose a fixed number"
    else:
        return
    raise InputError(f"{function} {lack}; use the solver auto, sat or ilp")
