"""Costs, pins and the population, as files and options give them."""

import json
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import fairsuite as fs
from fairsuite.formats.stored.instance_json import instance_to_json
from tests.formats.samples import Read, save

PATH = "from,to\nann,bo\nbo,@cy\n"
PEOPLE = "name,team,sex,age\nann,x,f,29.5\nbo,y,m,30\n@cy,x,m,50\ndi,,f,\n"

# As version 2 was first written. Every later release must read it.
STORED = """{"format": "fairsuite-instance/2", "problem": "ds",
 "vertices": {"ann": ["staff"], "bo": ["staff"], "cy": ["patient"]}, "edges": [["ann", "bo"], ["bo", "cy"]],
 "fairness": {"kind": "proportional", "alpha": "1/2", "beta": "inf", "exempt": ["patient"]},
 "costs": {"ann": "1/3", "bo": 9, "cy": 2.5}, "required": ["ann"], "forbidden": ["bo"]}"""


def costs(instance):
    return [instance.costs[v] for v in range(instance.graph.n)]


def priced(tmp_path, cells, mark=";", **options):
    rows = zip(["name", "ann", "bo", "@cy"], ["pay", *cells], strict=True)
    return Read(tmp_path, PATH, table="".join(f'{a}{mark}"{b}"\n' for a, b in rows), cost_by="pay", **options)


def test_version_2_opens_whole_and_is_written_the_same(tmp_path):
    instance = Read(tmp_path, STORED).instance
    assert costs(instance) == [Fraction(1, 3), 9, Fraction(5, 2)]
    assert (instance.required, instance.forbidden, instance.rule.exempt) == ((0,), (1,), ("patient",))
    assert instance_to_json(instance) == json.loads(STORED)


@pytest.mark.parametrize("kept", [None, "problem", "rule", "costs", "required", "forbidden"])
def test_version_1_is_written_unless_something_is_new(kept, tmp_path):
    old = {"problem": "vc", "rule": fs.Proportional(), "costs": None, "required": (), "forbidden": ()}
    instance = Read(tmp_path, STORED).instance.replace(**{key: old[key] for key in old if key != kept})
    document = instance_to_json(instance)
    assert document["format"] == f"fairsuite-instance/{2 if kept else 1}"
    assert ("exempt" in document["fairness"]) == (kept == "rule")


def test_no_digit_of_a_cost_is_lost(tmp_path):
    long = "0.12345678901234567891"
    instance = Read(tmp_path, STORED.replace('"1/3"', long).replace("9,", "0,").replace("2.5", long)).instance
    result = fs.solve(instance, "brute")
    fs.write_result(result, tmp_path / "r.json")
    back = fs.read_result(tmp_path / "r.json")
    assert (back.cost, back.lower_bound, back.has_costs) == (2 * Fraction(long), 2 * Fraction(long), True)


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"bo": 9, ', "", "vertex 'bo' has no cost"),
        ("9,", "-9,", "'bo' must not be negative"),
        ("9,", "true,", "vertex 'bo' must be a number"),
        ("9,", "NaN,", "vertex 'bo' has no cost"),
        ("9,", "1e300,", "vertex 'bo', .* too large"),
        ('"bo": 9', '"ob": 9', "unknown vertex 'ob'"),
        ('"required": ["ann"]', '"required": ["an"]', "unknown vertex 'an'"),
        ('"required": ["ann"]', '"required": ["bo"]', "'bo' is both required and forbidden"),
        ('"costs"', '"cost"', "did you mean 'costs'"),
    ],
)
def test_a_bad_instance_file_names_the_vertex(old, new, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause):
        Read(tmp_path, STORED.replace(old, new))


@pytest.mark.parametrize(
    ("cells", "options", "numbers"),
    [
        (["1,5", "1.200", "3"], {}, "1.5 1200 3"),
        (["1,200.50", "1,200", "0"], {}, "1200.5 1200 0"),
        (["1 200,5 €", "1'000", "0,125"], {}, "1200.5 1000 0.125"),
        (["$1,234,567", "1,23,456", "2/3"], {}, "1234567 123456 2/3"),
        (["1.5e3", ".5", "1.250"], {}, "1500 0.5 1.25"),
        (["$52,000", "$900", "$1,250"], {}, "52000 900 1250"),
        (["52,000 USD", "900 USD", "0"], {}, "52000 900 0"),
        (["US$1,000", "US$5", "US$6"], {}, "1000 5 6"),
        (["50%", "100 %", "7.5%"], {}, "50 100 7.5"),
        (["1 day", "2 days", "0.5 days"], {}, "1 2 0.5"),
        (["1.25", "2.249", "3"], {"cost_digits": 1}, "1.3 2.2 3"),
        (["1,250", "7", "7"], {"decimal": "comma"}, "1.25 7 7"),
        (["1,250", "7", "7"], {"decimal": "point"}, "1250 7 7"),
    ],
)
def test_numbers_as_people_write_them(cells, options, numbers, tmp_path):
    read = priced(tmp_path, cells, **options)
    assert (costs(read.instance), read.warnings) == (list(map(Fraction, numbers.split())), "")
    assert read.graph.colors == ("all",)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        (["1", "1,250", "3"], "'bo', '1,250', may have decimals or thousands; --decimal"),
        (["1", "1.250", "3"], "'bo', '1.250', may have decimals or thousands"),
        (["1,5", "2.5", "3"], "'ann', '1,5', has a decimal comma, but .*'bo'"),
        (["1", "1,2,3", "3"], "'bo' must be a number"),
        (["$1", "2 €", "3"], "differ in currency"),
        (["52k", "900", "3k"], "differ in unit"),
        (["2 h", "30 min", "1 h"], "differ in unit"),
        (["1", "", "3"], "'bo' has no cost"),
        (["1", "NA", "3"], "'bo' has no cost"),
        (["1", "-2,5", "3"], "'bo' must not be negative"),
    ],
)
def test_a_bad_cost_names_the_vertex(cells, cause, tmp_path):
    with pytest.raises(fs.InputError, match=cause):
        priced(tmp_path, cells)


def test_a_point_is_a_decimal_point_in_a_file_with_commas(tmp_path):
    read = priced(tmp_path, ["1", "1.250", "3"], ",")
    assert costs(read.instance) == [1, Fraction(5, 4), 3]
    assert "--decimal" in read.warnings


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("2 1 110\n7 4 2\n7 5 1\n", {"cost_by": "weight", "format": "metis"}),
        ("2 1 10 2\n0 4 2\n0 5 1\n", {"cost_by": "weight2", "format": "metis"}),
        ("p edge 2 1\nn 2 5\nn 1 4\ne 1 2\n", {"cost_by": "weight", "table": "id,team\n1,x\n2,y\n"}),
        ("graph { a [pay=4.0]; b [pay=5]; a -- b }", {"cost_by": "pay"}),
        ("1 2\n", {"costs": {1: 4, "2": 5}}),
        ("1 2\n", {"costs": pd.Series([5, 4], index=[2, 1])}),
        ("1 2\n", {"costs": lambda name: int(name) + 3}),
        ("1 2\n", {"colors": pd.DataFrame({"pay": [4.0, 5.0]}), "cost_by": "pay", "join_by_row": True}),
    ],
)
def test_sources_of_costs(text, options, tmp_path):
    read = Read(tmp_path, text, **options)
    assert (costs(read.instance), read.warnings) == ([4, 5], "")


def test_the_header_of_pace_2025_names_the_problem(tmp_path):
    assert Read(tmp_path, "p ds 2 1\n1 2\n").instance.problem == "ds"
    assert Read(tmp_path, "p ds 2 1\n1 2\n", problem="vc").instance.problem == "vc"


def test_pins_by_name_and_by_file(tmp_path):
    listed = save(tmp_path / "list.csv", '"name"\n"ann"\n"bo"\n')
    instance = Read(tmp_path, PATH, required=["@cy"], forbidden=[f"@{listed}"]).instance
    assert (instance.required, instance.forbidden) == ((2,), (0, 1))
    assert Read(tmp_path, STORED, required="cy").instance.required == (0, 2)
    with pytest.raises(fs.InputError, match="forbidden vertex 'Ann' is not in the graph; did you mean 'ann'"):
        Read(tmp_path, PATH, forbidden=["Ann"])


@pytest.mark.parametrize(
    "text",
    [
        "required\nann\n@cy\n",
        "Must\nann\n@cy\n",
        "name,required\nann,1\nbo,\n@cy,1\n",
        "name,pin\nann,x\nbo,\n@cy,X\n",
        "name;keep\nann;Y\nbo;N\n@cy;Y\n",
        "ann,TRUE\nbo,FALSE\n@cy,TRUE\n",
        "name,forbidden,required\nann,0,1\nbo,1,0\n@cy,0,1\n",
        '{"ann": "yes", "bo": "no", "@cy": "yes"}',
    ],
)
def test_marked_pins(text, tmp_path):
    assert Read(tmp_path, PATH, required=[save(tmp_path / "l.txt", text)]).instance.required == (0, 2)


def test_a_mask_pins_the_marked_or_is_refused(tmp_path):
    edges = [(0, 1), (1, 2), (2, 3)]

    def both_ways(pins):
        yield lambda: fs.Instance.from_edges(edges, "vc", required=pins)
        yield lambda: Read(tmp_path, "0 1\n1 2\n2 3\n", required=pins).instance

    marked = [0, 0, 1, 1], [False, False, True, True], ["", "", "x", "x"], ["no", "no", "yes", "yes"]
    for marks in marked:
        for make in (*both_ways(pd.Series(marks)), *both_ways(dict(enumerate(marks)))):
            assert make().required == (2, 3)
    for mask in ([0, 0, 1, 1], np.array([0.0, 0, 1, 1]), np.array(marked[1]), [0, 0, 0, 0]):
        for make in both_ways(mask):
            with pytest.raises(fs.InputError, match=r"0 and 1|truth values"):
                make()
    for text in ("0\n0\n1\n1\n", "[0, 0, 1, 1]", "0 0 1 1", "required\n0\n0\n1\n1\n"):
        with pytest.raises(fs.InputError, match="0 and 1"):
            Read(tmp_path, "0 1\n1 2\n2 3\n", required=[save(tmp_path / "l.txt", text)])
    with pytest.raises(fs.InputError, match="may mark the chosen rows"):
        Read(tmp_path, "0 1\n1 2\n2 3\n", required=[save(tmp_path / "l.txt", "2,1\n3,0\n")])
    assert "as a header" in Read(tmp_path, PATH, required=[save(tmp_path / "l.txt", "Al Lee\nbo\n")]).warnings
    with pytest.raises(fs.InputError, match="line 3: expected 0 or 1, not 'maybe'"):
        Read(tmp_path, PATH, required=[save(tmp_path / "l.txt", "name,required\nann,1\nbo,maybe\n")])


@pytest.mark.parametrize(
    "values", [[50_000 / 12, 61_000 / 12, 4000.0], [1.1 * 3, 8.0, 2.5], [1e-7 / 3, 2e-5 / 7, 0.0]]
)
def test_computed_costs_are_rounded_with_a_warning(values):
    edges = [(0, 1), (1, 2)]
    with pytest.warns(fs.InputWarning, match="rounded the costs.*cost_digits"):
        instance = fs.Instance.from_edges(edges, "vc", costs=dict(enumerate(values)))
    assert list(map(float, costs(instance))) == pytest.approx(values, rel=1e-8)
    chosen = fs.Instance.from_edges(edges, "vc", costs=dict(enumerate(values)), cost_digits=2, strict=True)
    assert list(map(float, costs(chosen))) == [round(value, 2) for value in values]


def test_narrow_numbers_gain_no_digits(tmp_path):
    frames = (
        pd.DataFrame({"pay": [0.7, 0.1]}, dtype="float32"),
        pd.DataFrame({"pay": [0.7, 0.1]}, dtype="Float32"),
        pd.DataFrame({"pay": [0.7, 0.1]}, dtype="float16"),
        pl.DataFrame({"id": [0, 1], "pay": pl.Series([0.7, 0.1], dtype=pl.Float32)}),
        pl.DataFrame({"id": [0, 1], "pay": pl.Series([0.7, 0.1], dtype=pl.Float32)}).to_arrow(),
    )
    for frame in frames:
        made = fs.Instance.from_edges([(0, 1)], "vc", colors=frame, costs=frame, bins=[0.7])
        read = Read(tmp_path, "0 1\n", colors=frame, cost_by="pay", bins={"pay": [0.7]}).instance
        for instance in (made, read):
            assert costs(instance) == [Fraction(7, 10), Fraction(1, 10)]
            assert instance.graph.color_names(0) == ("0.7 and over",)


@pytest.mark.parametrize("bins", [3, [99], [1, 5]])
def test_bins_that_leave_one_group(bins):
    with pytest.warns(fs.InputWarning) as heard:
        fs.Instance.from_edges([(0, 1), (1, 2)], "vc", colors={0: 20, 1: 30, 2: 40}, bins=bins)
    assert "one group" in str(heard[-1].message)


def test_the_population(tmp_path):
    options = {"table": PEOPLE, "drop_isolated": True, "forbidden": ["di"]}
    assert Read(tmp_path, PATH, color_by="team", **options).graph.population == (2, 1)
    both = Read(tmp_path, PATH, color_by=["team", "sex"], intersect=True, **options)
    assert both.graph.colors == ("team=x & sex=f", "team=x & sex=m", "team=y & sex=m")
    ages = Read(tmp_path, PATH, table=PEOPLE, bins={"age": [30, 50]}, missing_color="?")
    assert list(ages.colors.values()) == ["under 30", "30 to under 50", "50 and over", "?"]
    with pytest.raises(fs.InputError, match="'di' has no edge"):
        Read(tmp_path, PATH, table=PEOPLE, color_by="sex", drop_isolated=True, required=["di"])
    with pytest.raises(fs.InputError, match="the 'team' of vertex 'ann' must be a number"):
        Read(tmp_path, PATH, table=PEOPLE, bins={"team": "1"})
    assert Read(tmp_path, "1 2\n3 3\n", drop_isolated=True, drop_loops=True).graph.names == ("1", "2")
