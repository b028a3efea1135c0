"""An oversized certificate is rejected before it has taken the memory or the time."""

import os
import shutil
import tracemalloc
from pathlib import Path

import networkx as nx
import pytest

import fairsuite as fs
from fairsuite.checking.caps import CapError, Caps
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.rows import ModelRows
from tests.support import run_command

STORED = Path(__file__).parent / "stored"


def check(name, tmp_path, change, **limits):
    folder = shutil.copytree(STORED / name, tmp_path / name)
    change(folder)
    return str(fs.verify_certificate(fs.read_instance(folder / "instance.json"), folder, **limits))


def more_steps(steps):
    """Put steps before the last one of the VIPR proof."""

    def change(folder):
        head, rest = (folder / "proof.vipr").read_text().split("DER ")
        count, *lines, last = rest.splitlines()
        text = "\n".join([f"{head}DER {int(count) + len(steps)}", *lines, *steps, last, ""])
        (folder / "proof.vipr").write_text(text)

    return change


@pytest.mark.parametrize("file", ["certificate.json", "cycles.txt", "formula.cnf", "proof.drat"])
def test_a_huge_file_is_not_read(file, tmp_path):
    assert "memory limit of 1 MB" in check(
        "fvs-drat", tmp_path, lambda folder: os.truncate(folder / file, 2 * 10**6), memory_limit=1
    )


@pytest.mark.parametrize(
    "steps",
    [["d G 0 0 { lin 500000" + " 11 11" * 500_000 + " } -1"], ["d G 0 2 0 1 1 1 { asm } -1"] * 100_000],
    ids=["one long line", "many lines"],
)
def test_the_memory_limit_holds(steps, tmp_path):
    folder = shutil.copytree(STORED / "fvs-vipr", tmp_path / "proof")
    more_steps(steps)(folder)
    instance, verify = fs.read_instance(folder / "instance.json"), fs.verify_certificate
    tracemalloc.start()
    try:
        assert "memory limit of 8 MB" in str(verify(instance, folder, memory_limit=8))
        assert tracemalloc.get_traced_memory()[1] < 8e6
    finally:
        tracemalloc.stop()


def test_numbers_cannot_grow_without_end(tmp_path):
    step = "d G 0 0 { lin 300 " + " ".join(f"0 0/{10**20 + i}" for i in range(300)) + " } -1"
    assert "denominators are too large" in check("fvs-vipr", tmp_path, more_steps([step]))


@pytest.mark.parametrize("name", ["fvs-vipr", "fvs-drat"])
def test_the_time_limit_holds(name, tmp_path):
    assert "time limit of 0 s" in check(name, tmp_path, print, time_limit=0)


def test_tables_stop_at_the_caps():
    instance = fs.Instance.from_networkx(nx.complete_bipartite_graph(25, 40), "fvs")
    prices = [number for v in range(65) for number in (v, 1)]
    with pytest.raises(RejectedError, match="too wide"):
        ModelRows(instance, 0).row("table", prices)
    with pytest.raises(CapError, match="memory limit"):
        ModelRows(instance, 0, Caps(megabytes=2)).row("table", prices[50:] + prices[:50])


def test_thinned_tables_stop_at_the_caps():
    instance = fs.Instance.from_networkx(nx.grid_2d_graph(40, 28), "ds")
    prices = [number for v in range(instance.graph.n) for number in (v, 1)]
    with pytest.raises(CapError, match="time limit"):
        ModelRows(instance, 0, Caps(seconds=0.2)).row("table", prices)
    with pytest.raises(CapError, match="memory limit"):
        ModelRows(instance, 0, Caps(megabytes=9)).row("table", prices)


def test_a_search_stops_at_the_time_limit():
    instance = fs.Instance.from_networkx(nx.random_regular_graph(10, 600, seed=0), "vc")
    with pytest.raises(CapError, match="time limit"):
        ModelRows(instance, 399, Caps(seconds=0.1)).row("search", range(600))


def test_the_command_takes_the_limits():
    done = run_command(
        "verify", STORED / "fvs-vipr/instance.json", STORED / "fvs-vipr", "--memory-limit", 0.01
    )
    assert (done.returncode, done.stdout[:9]) == (1, "rejected:")


def test_a_limit_that_is_no_number_is_bad_input(tmp_path):
    with pytest.raises(fs.InputError, match="the memory limit must be"):
        check("fvs-vipr", tmp_path, print, memory_limit=float("nan"))
