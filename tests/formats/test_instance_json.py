"""The instance file: what it holds, what it refuses, and what options do to it."""

import json
import subprocess
import sys

import pytest
from hypothesis import given

import fairsuite as fs
from fairsuite.formats.stored.instance_json import instance_from_json, instance_to_json
from tests.formats.samples import Read, pairs, save
from tests.support import instances

# As version 1 was first written. Every later release must read it.
STORED = """{"format": "fairsuite-instance/1", "problem": "vc",
 "vertices": {"ann": ["staff"], "bo": ["staff", "night"], "cy": ["patient"]},
 "edges": [["ann", "bo"], ["bo", "cy"]],
 "fairness": {"kind": "exact", "budget": {"staff": 1, "night": 1, "patient": 0}}}"""


def changed(**fields):
    return json.dumps(json.loads(STORED) | fields)


def test_the_stored_sample(tmp_path):
    read = Read(tmp_path, STORED)
    assert read.edges == pairs("ann-bo bo-cy")
    assert read.colors == {"ann": "staff", "bo": "night+staff", "cy": "patient"}
    assert read.instance.rule == fs.Exact({"staff": 1, "night": 1, "patient": 0})
    assert read.notes == []


@given(instances())
def test_round_trip(instance):
    back = instance_from_json(json.loads(json.dumps(instance_to_json(instance))))
    assert back.graph.names == tuple(map(str, instance.graph.names))
    assert back.graph.anonymous() == instance.graph.anonymous()
    assert (back.problem, back.rule) == (instance.problem, instance.rule)


def test_short_forms(tmp_path):
    read = Read(tmp_path, changed(vertices={"1": "a", "2": [7]}, edges=[[1, "2"]], fairness=None))
    assert (read.edges, read.colors, read.instance.rule) == (pairs("1-2"), {"1": "a", "2": "7"}, fs.Bounds())
    assert Read(tmp_path, changed(vertices=["ann", "bo", "cy"], fairness=None)).graph.colors == ("all",)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (STORED[:90], "line 2.*cut short"),
        (STORED.replace(",", ";"), "not valid JSON at line 1, column 34"),
        ("[" * 200_000, "nested too deeply"),
        ("[]", 'expected an object with "format"'),
        (changed(format="fairsuite-instance/4"), "newer"),
        (changed(format="fairsuite-result/1"), "not 'fairsuite-result/1'"),
        (changed(fairnes={}), "unknown key 'fairnes'"),
        (STORED.replace('"problem": "vc",', ""), "lacks the key 'problem'"),
        (STORED.replace('"cy": [', '"bo": ['), "'bo' appears twice"),
        (changed(problem="tsp"), "one of 'vc', 'fvs'"),
        (changed(edges=[["ann", "di"]]), "edge 1.*unknown vertex 'di'"),
        (changed(edges=[["ann", "bo", "cy"], ["ann"]]), "edge 1 must be a pair"),
        (changed(vertices={"a": ["x"], "b": ["x"]}, edges=["ab"]), "edge 1 must be a pair"),
        (changed(edges=[["ann", ["bo"]]]), "edge 1 must be a pair"),
        (STORED.replace('["staff"]', "[]"), "vertex 'ann' has no color"),
        (STORED.replace('["staff"]', "[null]"), "colors of vertex 'ann'"),
        (STORED.replace('"staff": 1', '"staf": 1'), "unknown color 'staf'.*'staff'"),
        (STORED.replace('"staff": 1', '"staff": -1'), "negative"),
        (STORED.replace('"staff": 1', '"staff": 1' + "0" * 5000), "too many digits"),
        (changed(fairness={"kind": "proportional", "alpha": 1.5}), "alpha must be between"),
        (changed(fairness={"kind": "proportional", "alfa": 0.5}), "unknown key 'alfa'"),
        (changed(fairness={"kind": "proportional", "beta": 7}).replace("7", "1e999999999"), "out of range"),
        (changed(fairness={"kind": "exact"}), "lacks the key 'budget'"),
        (changed(fairness={"kind": ["exact"]}), '"kind" is one of'),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_input_names_its_cause(text, cause, tmp_path):
    with pytest.raises(fs.InputError, match=f"g.json: .*{cause}"):
        Read(tmp_path, text, "g.json")


def test_options_override_the_file_and_say_so(tmp_path):
    read = Read(tmp_path, STORED, problem="fvs", rule=fs.Proportional(), table="ann x\nbo x\ncy y\n")
    assert (read.instance.problem, read.instance.rule) == ("fvs", fs.Proportional())
    assert read.graph.colors == ("x", "y")
    assert sum("replace" in note for note in read.notes) == 3


def test_an_instance_imports_no_other_reader(tmp_path):
    code = "import sys, fairsuite; fairsuite.read_instance(sys.argv[1]); print(*sys.modules)"
    loaded = subprocess.check_output(
        [sys.executable, "-c", code, save(tmp_path / "g.json", STORED)], text=True
    )
    assert "fairsuite.formats.stored.instance_json" in loaded.split()
    assert not {"numpy", "networkx", "csv", "gzip", "fairsuite.formats.tables.table"} & set(loaded.split())


def test_a_misspelled_problem_is_blamed_and_not_its_sets(tmp_path):
    path = tmp_path / "instance.json"
    path.write_text('{"format": "fairsuite-instance/3", "problem": "HS", "vertices": [], "sets": {}}')
    with pytest.raises(fs.InputError, match="the problem must be one of"):
        fs.read_instance(path)
