"""Making certificates without a child process, and asking outside programs."""

import itertools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.certificates.certify import assemble
from fairsuite.certificates.proving import proof_folder, prove
from fairsuite.checking.canonical import canonical
from fairsuite.model.run import Run
from fairsuite.running.solve import is_final
from tests.support import random_instance

PROOFS = ["vipr", "drat"]


def wide_instance(rng, largest):
    """Of any problem, and at times with costs, pins or exempt colors."""
    return random_instance(rng, largest, [*fs.Problem], costs=True, pins=True, exempt=True)


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not on PATH")


def output_of(*command):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=120).stdout


def make(instance, folder, proof, solution=None):
    """Certify, starting from any solution or none. Returns the run, with its counters."""
    ordered = canonical(instance)
    run = Run(weights=ordered.weights)
    if solution is not None:
        run.offer([ordered.graph.index[str(name)] for name in solution])
    with tempfile.TemporaryDirectory() as scratch:
        if not is_final(ordered, run):
            prove(ordered, run, proof=proof, folder=Path(scratch), stepwise=False)
        assemble(ordered, run, proof, made := proof_folder(Path(scratch), run.lower_bound))
        shutil.rmtree(folder, ignore_errors=True)
        shutil.move(made, folder)
    return run


def edit_manifest(folder, **fields):
    path = folder / "certificate.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


def solutions(instance):
    """Every fair solution, by vertex number."""
    graph = instance.graph
    subsets = (s for k in range(graph.n + 1) for s in itertools.combinations(range(graph.n), k))
    return [set(s) for s in subsets if fs.verify(instance, [graph.names[v] for v in s])]
