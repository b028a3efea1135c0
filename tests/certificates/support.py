"""Making certificates without a child process, and asking outside programs."""

import itertools
import json
import shutil
import subprocess

import pytest

import fairsuite as fs
from fairsuite.certificates.making import make_certificate
from fairsuite.model.run import Run

PROOFS = ["vipr", "drat"]


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not on PATH")


def output_of(*command):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=120).stdout


def make(instance, folder, proof, solution=None):
    """Certify, starting from any solution or none. Returns the run, with its counters."""
    folder.mkdir(exist_ok=True)
    run, graph = Run(), instance.graph
    witness = None if solution is None else [graph.index[name] for name in solution]
    make_certificate(
        instance, run, names=[*map(str, graph.names)], witness=witness, proof=proof, folder=folder
    )
    return run


def edit_manifest(folder, **fields):
    path = folder / "certificate.json"
    path.write_text(json.dumps(json.loads(path.read_text()) | fields))


def solutions(instance):
    """Every fair solution, by vertex number."""
    graph = instance.graph
    subsets = (s for k in range(graph.n + 1) for s in itertools.combinations(range(graph.n), k))
    return [set(s) for s in subsets if fs.verify(instance, [graph.names[v] for v in s])]
