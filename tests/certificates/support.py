"""Making certificates without a child process, and asking outside programs."""

import itertools
import json
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

import fairsuite as fs
from fairsuite.certificates.attempt import post_news
from fairsuite.certificates.certify import assemble
from fairsuite.certificates.proving import prove
from fairsuite.certificates.questions import Questions
from fairsuite.checking.canonical import canonical
from fairsuite.model.graph import Graph
from fairsuite.model.sets import Sets
from fairsuite.running.conclusion import is_final
from fairsuite.running.settings import new_run
from tests.support import random_instance

PROOFS = ["vipr", "drat"]


def wide_instance(rng, largest):
    """Of any problem and rule, and at times with costs, pins or exempt colors."""
    shares = rng.random() < 0.4
    return random_instance(rng, largest, [*fs.Problem], costs=True, pins=True, exempt=True, shares=shares)


def choosing_instance(rng, largest):
    """With a fixed number, and at times a reach, which may go along arcs."""
    problem = rng.choice(["vc", "ds", "ds", "hs", "arcs"])
    features = {"pins": True, "shares": rng.random() < 0.4, "choose": True}
    instance = random_instance(rng, largest, "ds" if problem == "arcs" else problem, **features)
    graph = instance.graph
    if problem != "arcs" or not graph.n:
        return instance
    people = rng.sample(range(graph.n), graph.n)
    reached_by = [[v, *(u for u in graph.neighbors[v] if rng.random() < 0.6)] for v in people]
    sets = Sets.build([graph.names[v] for v in people], reached_by)
    colors = map(graph.color_names, range(graph.n))
    return instance.replace(graph=Graph.build(graph.names, [], [], colors, sets), problem="hs")


def needs(program):
    return pytest.mark.skipif(shutil.which(program) is None, reason=f"{program} is not on PATH")


def output_of(*command):
    return subprocess.run([*map(str, command)], capture_output=True, text=True, timeout=120).stdout


def make(instance, folder, proof, solution=None, portable=False):
    """Certify, starting from any solution or none. Returns the run, with its counters."""
    ordered = canonical(instance)
    run = new_run(ordered, None, 0, 1)
    if solution is not None:
        run.offer([ordered.graph.index[str(name)] for name in solution])

    def ask(question):
        if not is_final(ordered, run):
            post_news(question.value, None, question.folder)
            prove(
                question.instance,
                question.run,
                proof=proof,
                folder=question.folder,
                stepwise=False,
                portable=portable,
            )

    with tempfile.TemporaryDirectory() as scratch:
        questions = Questions(ordered, run, Path(scratch))
        questions.settle(ask)
        assemble(ordered, run, proof, made := questions.gather())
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
