"""What the checker says, and its exit codes."""

import json
import shutil

import pytest

import fairsuite as fs
from fairsuite.standalone import check_certificate as standalone
from tests.standalone.support import STORED, read, run

INSTANCE = {
    "format": "fairsuite-instance/3",
    "problem": "ds",
    "vertices": {"ann": ["f"], "bo": ["m"]},
    "edges": [["ann", "bo"]],
}


@pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_stored_certificates_are_checked_whole(folder):
    claim = json.loads((folder / "certificate.json").read_text())["claim"]
    code, output = run(folder, "--expect", claim)
    assert (code, output.partition(":")[0]) == (0, f"VERIFIED {claim}")


def test_a_weaker_claim_than_expected_is_rejected():
    assert run(STORED / "witness-only", "--expect", "optimal") == (
        1,
        "REJECTED: the claim is feasible, and not optimal\n",
    )


@pytest.mark.parametrize("folder", sorted(STORED.iterdir()), ids=lambda folder: folder.name)
def test_an_expectation_is_met_as_for_verify(folder):
    conclusion = fs.verify_certificate(fs.read_instance(folder / "instance.json"), folder)
    for claim in set(standalone.CLAIMS) - {conclusion.claim}:
        assert run(folder, "--expect", claim)[0] == (0 if conclusion.establishes(claim) else 1)


@pytest.mark.parametrize(
    ("limit", "name", "advice"),
    [
        ("TABLE_STATES", "fvs-table", "table row in line"),
        ("SEARCH_NODES", "vc-search", "search row in line"),
        ("DRAT_BYTES", "fvs-drat", "Run `drat-trim "),
    ],
)
def test_what_is_too_hard_is_named_and_is_no_success(limit, name, advice, monkeypatch):
    monkeypatch.setattr(standalone, limit, -1)
    code, output = run(STORED / name)
    assert code == 3
    assert output.startswith("INCOMPLETE")
    assert advice in output


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"format": "fairsuite-instance/4"}, "this checker knows fairsuite-instance/1"),
        ({"problem": "tsp"}, "the problem is 'tsp'"),
        ({"directed": True}, "unknown key 'directed'"),
        ({"sets": {}}, "unknown key 'sets'"),
        ({"vertices": "ann"}, "vertices must be of type dict"),
        ({"vertices": {"ann": [], "bo": ["m"]}}, "'ann' has no color"),
        ({"edges": [["ann", "\x1b[2J"]]}, r"'\x1b[2J' in an edge is no vertex"),
        ({"edges": [["ann", "bo", "bo"]]}, "not a pair"),
        ({"costs": {"ann": 1}}, "costs must name each vertex"),
        ({"costs": {"ann": 1, "bo": -0.5}}, "not a number of 0 or more"),
        ({"costs": {"ann": 1, "bo": "1e999999999"}}, "not a number of 0 or more"),
        ({"costs": {"ann": 1, "bo": "1/0"}}, "not a number of 0 or more"),
        ({"required": ["bo"], "forbidden": ["bo"]}, "both required and forbidden"),
        ({"choose": {"size": 1, "reach": 0.4}}, "not a percentage"),
        ({"choose": {"size": 1}, "problem": "fvs"}, "choose is for"),
        ({"fairness": {"kind": "envy-free"}}, "kind is 'envy-free'"),
        ({"fairness": {"kind": "exact", "budget": {"f": 1}}}, "each color's budget"),
        ({"fairness": {"kind": "bounds", "at_least": {"x": 1}}}, "no vertex has the color 'x'"),
        ({"fairness": {"kind": "proportional", "slack": 1}}, "unknown key 'slack'"),
        ({"fairness": {"kind": "all", "rules": [{"kind": "all", "rules": []}]}}, "kind is 'all'"),
    ],
)
def test_an_instance_that_is_not_understood_is_refused(change, complaint, tmp_path):
    (tmp_path / "instance.json").write_text(json.dumps(INSTANCE | change))
    code, output = run(tmp_path)
    assert code == 2
    assert complaint in output


@pytest.mark.parametrize(
    "short",
    [
        {"problem": "vc", "vertices": [10, "2", 3], "edges": [[2, "10"]], "required": [3], "costs": None},
        {"problem": "hs", "vertices": {"1": "a", "2": 7}, "sets": [[2], [1, "2", 2]], "fairness": None},
    ],
)
def test_a_short_form_means_what_fairsuite_writes_in_full(short, tmp_path):
    path = tmp_path / "short.json"
    path.write_text(json.dumps({"format": "fairsuite-instance/3"} | short))
    assert standalone.read_instance(path).digest == read(fs.read_instance(path), tmp_path).digest


@pytest.mark.parametrize(
    "content", [b"", b"\xff", b"[" * 100_000, b"9" * 5000, b"null", b'{"claim": 1, "claim": 1}'], ids=len
)
@pytest.mark.parametrize(("file", "code"), [("instance.json", 2), ("certificate.json", 1), ("proof.vipr", 1)])
def test_a_broken_or_missing_file_is_a_message(file, code, content, tmp_path):
    folder = shutil.copytree(STORED / "fvs-vipr", tmp_path / "copy")
    (folder / file).write_bytes(content)
    assert run(folder)[0] == code
    (folder / file).unlink()
    assert run(folder)[0] == code


def values_in(document):
    """Each place in a JSON document, as a container and a key."""
    if isinstance(document, dict | list):
        for key in list(document)[:8] if isinstance(document, dict) else range(min(len(document), 2)):
            yield document, key
            yield from values_in(document[key])


@pytest.mark.parametrize("file", ["instance.json", "certificate.json"])
@pytest.mark.parametrize("name", ["ds-costs-vipr", "fvs-proportional-vipr"])
def test_no_value_of_another_type_is_accepted_or_raises(name, file, tmp_path):
    folder = shutil.copytree(STORED / name, tmp_path / "copy")
    document = json.loads((folder / file).read_text())
    for container, key in values_in(document):
        original = container[key]
        for container[key] in (True, -1, "?", [[]], {"?": {}}):
            (folder / file).write_text(json.dumps(document))
            assert run(folder)[0] in (1, 2), (key, container[key])
        container[key] = original
