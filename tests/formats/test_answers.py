"""The ways in which people and programs save a set of vertices."""

import pytest

import fairsuite as fs
from fairsuite.formats.stored.answers import read_answer
from tests.formats.samples import save

NAMED = fs.Instance.from_edges([("ann", "bo"), ("bo", "Lee, Cy"), ("bo", "=di")], "vc").graph
NUMBERED = fs.Instance.from_edges([(1, 2), (2, 3)], "vc").graph


@pytest.mark.parametrize(
    "text",
    [
        '"bo"\n"=di"\n',
        '"bo", "=di"\n',
        "bo;=di\n",
        '[1] "bo"  "=di"\n',
        "['bo', '=di']",
        "('bo', '=di')",
        '{"ann": 0, "bo": 1.0, "=di": true}',
        '{"solution": ["bo", "=di"]}',
        "name\nbo\n'=di\n",
        '"","x"\n"1","bo"\n"2","=di"\n',
        ",0\n0,bo\n1,=di\n",
        'ann,0\nbo,1\n"Lee, Cy",0\n=di,1\n',
        '"vertex","groups","chosen"\n"ann","1",0\n"bo","0",1\n"Lee, Cy","1",0\n"\'=di","1",1\n',
        "id\tselected\nann\tFALSE\nbo\tTRUE\n=di\tTRUE\n",
    ],
)
def test_lists_and_tables(text, tmp_path):
    assert read_answer(save(tmp_path / "a.txt", text), NAMED).solution == ("bo", "=di")


@pytest.mark.parametrize(
    "text", ["1.0\n3.0\n", "{1, 3}", "[1 3]", "[np.int64(1), np.int64(3)]", "1,1\n2,0\n3,1\n"]
)
def test_numbers(text, tmp_path):
    assert sorted(read_answer(save(tmp_path / "a.txt", text), NUMBERED).solution) == ["1", "3"]


def test_tuples(tmp_path):
    graph = fs.Instance.from_edges([((0, 0), (0, 1))], "vc").graph
    for text in ("[[0, 1]]", "[(0, 1)]", "(0, 1)\n", '{"status": "feasible", "solution": [[0, 1]]}'):
        assert read_answer(save(tmp_path / "a.txt", text), graph).solution == ("(0, 1)",)


def test_of_several_solutions_in_a_table_one_must_be_chosen(tmp_path):
    path = save(tmp_path / "a.csv", "vertex,plain,fair\nann,0,1\nbo,1,1\n")
    with pytest.raises(fs.InputError, match=r"'plain', 'fair'.*--column"):
        read_answer(path, NAMED)
    assert read_answer(path, NAMED, column="fair").solution == ("ann", "bo")


def test_what_is_not_understood_is_not_called_invalid(tmp_path):
    with pytest.raises(fs.InputError, match="cannot read it as an answer"):
        read_answer(save(tmp_path / "a.txt", "the cover:\n<bo>\n<ann>\n"), NAMED)


@pytest.mark.parametrize(
    ("name", "text", "problem", "solution", "size"),
    [
        ("a.sol", "c by a solver\n1\n2\n", "ds", ("2",), 1),
        ("a.txt", "2\n2\n3\n", "ds", ("2", "3"), 2),
        ("a.sol", "3\n2\n", "ds", ("2",), 3),
        ("a.sol", "1\n3\n", "vc", ("1", "3"), None),
    ],
)
def test_solutions_of_pace_2025(name, text, problem, solution, size, tmp_path):
    answer = read_answer(save(tmp_path / name, text), NUMBERED, problem)
    assert (answer.solution, answer.size) == (solution, size)
