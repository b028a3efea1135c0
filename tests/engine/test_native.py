import json
import os
import shutil

import networkx as nx
import numpy as np
import pytest

import fairsuite as fs
from fairsuite.engine.degree_bound import label_components
from fairsuite.engine.native import cache, functions
from fairsuite.engine.native.arrays import ints
from fairsuite.engine.native.functions import Compiled
from fairsuite.engine.switches import TECHNIQUES
from tests.support import ROOT, run_command


def labels(function):
    label = ints(4, -1)
    function(np.array([0, 1], np.int32), np.array([2, 3], np.int32), np.arange(4, dtype=np.int32), label)
    return label.tolist()


def test_code_is_compiled_once_and_again_if_the_cache_is_damaged(tmp_path, monkeypatch):
    monkeypatch.setenv("FAIRSUITE_CACHE", str(tmp_path / "cache"))
    assert labels(Compiled(label_components.function)) == [0, 1, 0, 1]
    (stored,) = (tmp_path / "cache").iterdir()
    assert Compiled(label_components.function).load(compile_if_needed=False)
    stored.write_bytes(stored.read_bytes()[:-5])
    assert not Compiled(label_components.function).load(compile_if_needed=False)


def test_the_cache_is_outside_the_install_folder(tmp_path, monkeypatch):
    monkeypatch.delenv("FAIRSUITE_CACHE", raising=False)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    cache.store("name", b"code")
    assert (tmp_path / "fairsuite/name").is_file()
    assert cache.load("name") == b"code"


def test_a_cache_that_cannot_be_written_is_no_error(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("FAIRSUITE_CACHE", str(tmp_path / "file/cache"))
    cache.store("name", b"code")
    assert cache.load("name") is None


def test_the_fingerprint_follows_a_module_that_is_inlined_from(tmp_path, monkeypatch):
    from fairsuite.engine.native import tools

    before = cache.fingerprint.__wrapped__("fairsuite.engine.degree_bound", "")
    monkeypatch.setattr(tools, "__file__", shutil.copy(ROOT / "LICENSE", tmp_path))
    assert cache.fingerprint.__wrapped__("fairsuite.engine.degree_bound", "") != before


def test_an_array_of_another_type_is_refused_and_not_misread():
    with pytest.raises(TypeError, match="int32"):
        label_components(np.zeros(2), ints(2), ints(2), ints(2))


@pytest.mark.parametrize("problem", ["vc", "fvs"])
@pytest.mark.parametrize("technique", TECHNIQUES[1:])
def test_interpreted_loops_stay_in_bounds_and_answer_as_compiled_ones_do(technique, problem, monkeypatch):
    """Machine code checks no index, and Python checks each."""
    graph = nx.gnm_random_graph(12, 26, seed=3)
    instance = fs.Instance.from_networkx(graph, problem, fs.Proportional(0.7, 1.3), color_by=lambda v: v % 3)
    compiled = fs.solve(instance, technique=technique, presolve=False)
    monkeypatch.setattr(functions.Compiled, "load", lambda self, compile_if_needed=True: False)
    interpreted = fs.solve(instance, technique=technique, presolve=False)
    assert (interpreted.solution, interpreted.lower_bound) == (compiled.solution, compiled.lower_bound)


def test_a_small_graph_does_not_wait_for_the_compiler(tmp_path):
    fs.write_instance(fs.Instance.from_networkx(nx.les_miserables_graph(), "fvs"), tmp_path / "graph.json")
    environment = os.environ | {"FAIRSUITE_CACHE": str(tmp_path / "cache")}
    done = run_command("solve", tmp_path / "graph.json", "--json", "--threads", "1", env=environment)
    assert json.loads(done.stdout)["status"] == "optimal"
    assert not (tmp_path / "cache").exists()
