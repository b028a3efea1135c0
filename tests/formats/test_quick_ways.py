"""The compiled scanners give what the plain readers give, or stand aside."""

import json
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fairsuite as fs
from fairsuite.formats.graphs.numbered import checked_pairs, content_lines, plain_pairs
from fairsuite.formats.io.positions import NumberedColumn, look_up, number_in_order
from fairsuite.formats.stored.instance_json import instance_from_json, parse_document
from fairsuite.formats.tables import delimited
from fairsuite.model.assembly.notes import Notes
from tests.formats.samples import Read

NAMES = st.one_of(st.text("ab\0é\ud800", max_size=9), st.integers(0, 10**18).map(str))


@given(st.lists(NAMES, min_size=1))
def test_numbering_agrees_with_a_dictionary(names):
    distinct = list(dict.fromkeys(names))
    found, places = number_in_order(names * 2)
    assert (found, list(places)) == (distinct, list(map(distinct.index, names * 2)))
    assert list(look_up(names, distinct)) == list(map(distinct.index, names))
    with pytest.raises(KeyError) as caught:
        look_up(names, distinct[:-1])
    assert caught.value.args == (distinct[-1],)


def test_numbering_outgrows_its_table():
    names = [f"{'person ' * (v % 2)}{v}" for v in range(5000)]
    found, places = number_in_order(names + names[::-1])
    assert (found, list(places)) == (names, [*range(5000), *range(4999, -1, -1)])


def test_numbered_pairs():
    rng, quick = random.Random(0), 0
    for _ in range(3000):
        pieces = ["1 2\n", "12 3\n", "1", "0", "13", " ", "\t", "\n", "e", "-", "9" * 30]
        text = "".join(rng.choices(pieces, [20, 20, *[1] * 9], k=rng.randint(0, 8)))
        if pairs := plain_pairs(text, 12):
            assert tuple(map(list, pairs)) == checked_pairs(content_lines(text, "c"), 12)
            quick += 1
    assert 1000 < quick < 2900
    assert tuple(map(list, plain_pairs("e 1 2\n\n e\t2 3", 3, "e"))) == ([0, 1], [1, 2])
    assert [plain_pairs(text, 3, "e") for text in ("1 2", "e1 2", "e e 1 2", "e\n1 2", "e 1")] == [None] * 5


def test_scanned_columns_read_as_lists_do(tmp_path, monkeypatch):
    def outcome(text):
        try:
            read = Read(tmp_path, text)
        except fs.InputError as error:
            return str(error)
        return read.graph, read.notes

    rng = random.Random(0)
    for _ in range(200):
        names = rng.choice(["0123", "123456", "abc12", ["V1", "V2", "01", "1", "to", "from", "Total", "NA"]])
        gap = rng.choice(" \t")
        lines = [gap.join(rng.choices(names, k=2)) + "\n" for _ in range(rng.randint(1, 8))]
        text = rng.choice(["", "", "# a comment\n"]) + "".join(lines)
        assert isinstance(delimited.parse_table(text, None, Notes()).columns[0], NumberedColumn)
        scanned = outcome(text)
        with monkeypatch.context() as patch:
            patch.setattr(delimited, "name_pairs", lambda data: None)
            assert outcome(text) == scanned, text


@pytest.mark.parametrize("indent", [None, 1])
@pytest.mark.parametrize("names", [["a", "b", "c"], ["edges", "", "é"], ['"edges": [["', "\\", "]"]])
def test_instance_edges(names, indent):
    a, b, c = names
    document = {
        "format": "fairsuite-instance/1",
        "problem": "vc",
        "vertices": names,
        "edges": [[a, b], [c, b]],
    }
    text = json.dumps(document, indent=indent, ensure_ascii=False)
    assert instance_from_json(parse_document(text)) == instance_from_json(document)
    assert isinstance(parse_document(text)["edges"], bytes) == (b != "\\")


def test_edges_further_in_are_not_the_instances():
    document = {"format": "x", "inner": {"edges": [["a", "b"]]}, "edges": [["c", "d"]]}
    assert parse_document(json.dumps(document)) == document
