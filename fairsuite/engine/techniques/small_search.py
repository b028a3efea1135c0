"""For tiny cores: list the solutions that need no more vertices, and pad each in the cheapest way."""

from fairsuite.engine import vectors
from fairsuite.engine.core import Core
from fairsuite.engine.hitting import HittingSearch
from fairsuite.engine.padding import pad
from fairsuite.engine.parameters import Parameters
from fairsuite.engine.search import Search
from fairsuite.engine.steps import Steps
from fairsuite.model.arrays import reals

NAME = "small_search"


def supports(core: Core, parameters: Parameters) -> bool:
    return True


def suits(core: Core, parameters: Parameters) -> bool:
    return core.n <= parameters.most_small_vertices


def steps(search: Search, copy: int) -> Steps:
    parameters = search.parameters
    core = search.core
    formulation = core.part("separation").Formulation(core, search.context, 0, False)
    rows = formulation.violated_rows(reals(core.n)).extend(formulation.fixed_rows())
    tree = HittingSearch(core, rows)
    while not tree.is_done:
        before = tree.work
        work = 0
        chosen = tree.explore(
            parameters.slice_work, search.ceiling, 2**29 if core.is_plain else search.sizes.last
        )
        if chosen is not None and not core.is_solution(chosen):
            rows.extend(formulation.missed_rows(vectors.as_reals(chosen)))
        elif chosen is not None:
            _, is_proved, work = pad(search, chosen, NAME, parameters.exact_padding_work)
            if not is_proved:
                return
            tree.backtrack()
        yield tree.work - before + work
    search.prove(search.ceiling + 1, NAME)
