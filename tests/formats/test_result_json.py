import pytest

import fairsuite as fs

VERSION_1 = """{"format": "fairsuite-result/1", "status": "feasible", "solution": ["bo"], "size": 1,
"counts": {"night": 1}, "lower_bound": 0, "solver": "auto", "seconds": 0.5,
"stats": {"stopped": "time limit"}}"""


def test_version_1_opens_whole_and_is_written_back_alike(tmp_path):
    (tmp_path / "r.json").write_text(VERSION_1)
    result = fs.read_result(tmp_path / "r.json")
    assert result == fs.Result(
        status=fs.Status.FEASIBLE,
        solution=("bo",),
        counts={"night": 1},
        lower_bound=0,
        solver="auto",
        seconds=0.5,
        stats={"stopped": "time limit"},
    )
    fs.write_result(result, tmp_path / "again.json")
    assert fs.read_result(tmp_path / "again.json") == result


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("result/1", "result/4", "newer"),
        ('"feasible"', '"yes"', '"status" must be one of'),
        ('"feasible"', '"infeasible"', "cannot have a solution"),
        ('["bo"]', "null", "needs a solution"),
        ('["bo"]', '[["bo"]]', "list of vertex names"),
    ],
)
def test_a_bad_result_names_its_file_and_cause(tmp_path, old, new, cause):
    (tmp_path / "r.json").write_text(VERSION_1.replace(old, new))
    with pytest.raises(fs.InputError, match=rf"r\.json.*{cause}"):
        fs.read_result(tmp_path / "r.json")
