"""Mutation testing of the engine's search, LP rows, DP, prices and padding. Needs `fairsuite[mutants,test]`.

    python benchmarks/mutation_testing_engine.py [--mutants 0:100] [--seconds 20] [--only NUMBER]...

The mutants are those of mutation_testing.py, in the functions on which an answer depends. Most of these files
are compiled and cannot run from source, so each mutant is written into a copy of the built checkout, and
compiled there without optimization. The tests of its file run up to their first failure, and then a campaign.
A mutant that crashes or hangs is found too. A survivor is printed with its line.
"""

import argparse
import ast
import os
import resource
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from cosmic_ray import plugins
from cosmic_ray.mutating import mutate_code
from mutation_testing import MOST_BYTES, PACKAGE, sites_in

ENGINE = PACKAGE / "engine"
# Each file, its tests, and its functions on which an answer depends. The others only guide the search.
TARGETS = {
    "search.py": ("search sizes", "is_settled restricted offer prove lower_ceiling"),
    "restarts.py": ("search", "fixings successor"),
    "lp/tree.py": ("search", "_enter _search_subtree _branches _split_any"),
    "lp/node.py": ("search", "narrow undo bounds_at fix_by_reduced_costs missed_rows"),
    "lp/program.py": (
        "search padding",
        "__init__ _add_columns _count_kinds _count_colors _require_shares rounded",
    ),
    "lp/duality.py": ("lp search", "__init__ value fixings"),
    "lp/formulation.py": ("lp", "per_component"),
    "lp/rows.py": ("lp search", "put close add add_sums extend keep"),
    "dp/passes.py": ("tables search", "cheapest usable"),
    "dp/counting.py": ("tables search", "_make_state _add solution"),
    "techniques/tables.py": ("tables search", "_count _offer"),
    "lagrangian.py": ("prices", "fixed_part weights prove"),
    "techniques/subproblems.py": ("prices", "_report_bound"),
    "sizes.py": (
        "sizes search",
        "__init__ narrow open_range raise_to _raise raise_by_prices dearest _dearest",
    ),
    "limits.py": (
        "sizes padding",
        "least most size_requiring size_allowing _later_size open_sizes _sweep allows",
    ),
    "padding.py": ("padding", "cheapest _fill _pad_disjoint _pad_overlapping"),
    "spares.py": ("padding", "fill _helped _count _lightest"),
}
# A test run that needs more CPU seconds than this is taken to hang.
MOST_SECONDS = 30
_TRANSLATE = """
import setup, sys
(module,) = [each for each in setup.extensions() if each.name == sys.argv[1]]
setup.translate([module], "build", 0)
print(module.sources[0])
"""
_CAMPAIGN = """
import sys, fairsuite as fs
from fairsuite.differential import Scope
features = dict.fromkeys(["costs", "pins", "exempt", "shares"], True)
scope = Scope(problems=[*fs.Problem], min_vertices=6, max_vertices=18, **features)
summary = fs.fuzz("auto", scope=scope, time_limit=float(sys.argv[1]), max_findings=1, shrink=False, jobs=1)
sys.exit(bool(summary.findings))
"""


def sites():
    """The file, the operator, its occurrence and the line of each mutant, shuffled once."""
    found = []
    for file, (_, names) in TARGETS.items():
        nodes = [*ast.walk(ast.parse((ENGINE / file).read_text(encoding="utf-8")))]
        functions = [
            node for node in nodes if isinstance(node, ast.FunctionDef) and node.name in names.split()
        ]
        if missing := set(names.split()) - {function.name for function in functions}:
            sys.exit(f"{file} has no function {', '.join(sorted(missing))}; mend TARGETS")
        lines = {line for node in functions for line in range(node.body[0].lineno, node.end_lineno + 1)}
        lines -= {node.lineno for node in nodes if isinstance(node, ast.Assert)}
        found += [(file, *site[2:]) for site in sites_in(ENGINE / file, "auto") if site[-1] in lines]
    return sorted(found, key=lambda site: Random(f"{site[:3]}").random())


def run(copy, *command):
    def limit():
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_BYTES, MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS + 1))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    environment = {**os.environ, "PYTHONPATH": str(copy)}
    return subprocess.run(
        command, cwd=copy, env=environment, capture_output=True, text=True, preexec_fn=limit
    )


def compiles(copy, path):
    if not path.read_text(encoding="utf-8").startswith("# cython:"):
        return True
    name = ".".join(path.relative_to(copy).with_suffix("").parts)
    translated = run(copy, sys.executable, "-c", _TRANSLATE, name)
    if translated.returncode:
        return False
    library = path.with_suffix(sysconfig.get_config_var("EXT_SUFFIX"))
    flags = (
        "-shared",
        "-fPIC",
        "-O0",
        "-w",
        "-fwrapv",
        "-DCYTHON_WITHOUT_ASSERTIONS",
        f"-I{sysconfig.get_path('include')}",
    )
    return not run(copy, "cc", *flags, translated.stdout.split()[-1], "-o", library).returncode


def verdict(copy, file, source, seconds):
    """What becomes of the engine with this source in the place of the file's."""
    path = copy / "fairsuite/engine" / file
    path.write_text(source, encoding="utf-8")
    try:
        if not compiles(copy, path):
            return "invalid"
        tests = [f"tests/engine/test_{name}.py" for name in TARGETS[file][0].split()]
        if run(copy, sys.executable, "-m", "pytest", "-xq", "--tb=no", *tests).returncode:
            return "tests"
        return (
            "campaign" if run(copy, sys.executable, "-c", _CAMPAIGN, str(seconds)).returncode else "survived"
        )
    finally:
        for original in (ENGINE / file).parent.glob(f"{path.stem}.*"):
            shutil.copy(original, path.parent)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--mutants", default="0:100", metavar="START:STOP")
    parser.add_argument("--only", type=int, action="append", metavar="NUMBER")
    parser.add_argument("--seconds", type=float, default=20, help="of the campaign")
    args = parser.parse_args()
    every = sites()
    totals = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(scratch)
        for folder in ("fairsuite", "tests"):
            shutil.copytree(
                PACKAGE.parent / folder, copy / folder, ignore=shutil.ignore_patterns("__pycache__")
            )
        for name in ("setup.py", "pyproject.toml"):
            shutil.copy(PACKAGE.parent / name, copy)
        for file in ("sizes.py", "techniques/tables.py", "lp/rows.py", "padding.py", "lagrangian.py"):
            if verdict(copy, file, (ENGINE / file).read_text(encoding="utf-8"), 0.5) != "survived":
                sys.exit(f"{file} fails with no mutant, so a failure would say nothing")
        for number in args.only or range(*map(int, args.mutants.split(":"))):
            file, operator, occurrence, line = every[number]
            source = (ENGINE / file).read_text(encoding="utf-8")
            mutated = mutate_code(source, plugins.get_operator(operator)(), occurrence)
            outcome = verdict(copy, file, mutated, args.seconds)
            totals[outcome] += 1
            print(number, outcome, f"{file}:{line}", flush=True)
            if outcome == "survived":
                for sign, text in (("-", source), ("+", mutated)):
                    print(f"    {sign} {text.splitlines()[line - 1].strip()}", flush=True)
    print(f"{dict(totals)}, of {len(every):,} mutants in all")


if __name__ == "__main__":
    main()
