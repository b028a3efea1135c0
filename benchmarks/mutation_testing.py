"""Mutation testing with Cosmic Ray's operators, and a campaign as the only test. Needs `fairsuite[mutants]`.

python benchmarks/mutation_testing.py [--mutants 0:150] [--seconds 20] [--jobs N] [--only NUMBER]...

The mutants of `fpt` and of the engine's presolve are shuffled once, so any range of them is a random sample.
Type annotations are not mutated. Each is planted as its module is imported, and nothing on disk changes. A
survivor is printed with its line, so that one can tell whether it could change an answer at all.
"""

import argparse
import ast
import resource
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random

from cosmic_ray import plugins
from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code

import fairsuite as fs
from fairsuite.differential import Scope
from fairsuite.differential.planted.catalog import Planted
from fairsuite.differential.planted.mutation import Mutation

PACKAGE = Path(fs.__file__).parent
# The solver that runs each file. The first pattern that matches counts.
SOLVERS = {
    "fpt/vc/kernel.py": "kernelized",
    "fpt/vc/kernel_rules.py": "kernel",
    "fpt/vc/residual.py": "kernel",
    "fpt/kernel_solver.py": "kernel",
    "fpt/dp/**/*.py": "treewidth",
    "fpt/treewidth_solver.py": "treewidth",
    "fpt/**/*.py": "fpt",
    "engine/presolve/*.py": "auto",
    "engine/problems/*/reductions.py": "auto",
}
EVERYTHING = Scope(problems=[*fs.Problem], costs=True, pins=True, exempt=True)
CASE_SECONDS = 1
# A mutant may well ask for all the memory there is.
MOST_BYTES = 3 * 2**30

Site = tuple[Path, str, str, int, int]  # the file, its solver, the operator, its occurrence, and the line


def sites() -> list[Site]:
    files: dict[Path, str] = {}
    for pattern, solver in SOLVERS.items():
        files = dict.fromkeys(sorted(PACKAGE.glob(pattern)), solver) | files
    found = (site for path, solver in files.items() for site in sites_in(path, solver))
    # A change to one file leaves the order of the others' mutants as it is.
    return sorted(found, key=lambda site: Random(f"{site[0].relative_to(PACKAGE)} {site[2:4]}").random())


def sites_in(path: Path, solver: str) -> Iterator[Site]:
    source = path.read_text(encoding="utf-8")
    annotations = [
        ((each.lineno, each.col_offset), (each.end_lineno, each.end_col_offset))
        for node in ast.walk(ast.parse(source))
        for each in (getattr(node, "annotation", None), getattr(node, "returns", None))
        if each is not None
    ]
    nodes = [*ast_nodes(get_ast(source))]
    for name in plugins.operator_names():
        if not (operator := plugins.get_operator(name)).arguments():
            positions = (start for node in nodes for start, _ in operator().mutation_positions(node))
            for occurrence, start in enumerate(positions):
                if not any(first <= start < last for first, last in annotations):
                    yield path, solver, name, occurrence, start[0]


def outcome(site: Site, seconds: float, jobs: int | None) -> tuple[str, str]:
    path, solver, operator, occurrence, line = site
    source = path.read_text(encoding="utf-8")
    file = path.relative_to(PACKAGE).as_posix()
    mutated = mutate_code(source, plugins.get_operator(operator)(), occurrence)
    try:
        compile(mutated, file, "exec")
    except SyntaxError:
        return "invalid", f"{file}:{line}"
    mutant = Planted("planted:mutant", fault=Mutation(solver, file, source, mutated))
    summary = fs.fuzz(
        mutant,
        scope=EVERYTHING,
        time_limit=seconds,
        case_time_limit=CASE_SECONDS,
        max_findings=1,
        shrink=False,
        jobs=jobs,
    )
    if summary.findings:
        return "found", f"{file}:{line} {summary.findings[0].kind} in case {summary.findings[0].index}"
    right, wrong = (text.splitlines()[line - 1].strip() for text in (source, mutated))
    return "survived", f"{file}:{line} {summary.summary()}\n    - {right}\n    + {wrong}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", default="0:150", metavar="START:STOP")
    parser.add_argument("--only", type=int, action="append", metavar="NUMBER")
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--under", default="", metavar="FOLDER", help="leave out the range's other mutants")
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
    every = sites()
    totals = Counter[str]()
    for number in arguments.only or range(*map(int, arguments.mutants.split(":"))):
        if not every[number][0].is_relative_to(PACKAGE / arguments.under):
            continue
        verdict, details = outcome(every[number], arguments.seconds, arguments.jobs)
        totals[verdict] += 1
        print(number, verdict, details, flush=True)
    print(f"{totals['found']} found and {totals['survived']} survived, of {len(every):,} mutants in all")


if __name__ == "__main__":
    main()
