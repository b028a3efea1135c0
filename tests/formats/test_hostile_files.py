"""Whatever a file holds, reading gives an instance or an InputError, in little memory."""

import bz2
import gzip
import io
import os
import random
import subprocess
import sys
import zipfile

import networkx as nx
import openpyxl
import pandas as pd
import pytest

import fairsuite as fs
from fairsuite.formats.options import FORMATS
from fairsuite.formats.stored.answers import read_answer
from tests.formats.samples import SAMPLES, TABLE, Read, pairs, save

# Raise this for a longer campaign.
CASES = int(os.environ.get("FAIRSUITE_READER_CASES", "150"))

PIECES = [
    *(bytes([byte]) for byte in b"\n\n\n\r\t ,,;|\"'[]{}<>#%*-.:019\0\xff"),
    *(text.encode() for text in ("²", "\ufeff", "\u2028", "\x1c", "1e999999999", "9" * 5000, "null", "NA")),
    *(b"\\ud800", b"&#0;", b"[]", b"true", b"*Matrix\n", b"*Partition\n", b"<node>", b"<attvalues/>", b"id"),
    *(b"/*", b"->", b"subgraph ", b"=", b"!\n", b"nm=2 ", b"labels:", b"*tie data\n", b"\nTotal,3\n", b"\\"),
]
OPTIONS = [
    *({"format": name} for name in FORMATS),
    *[{}] * 10,
    *[{"color_by": "team"}, {"color_by": ["team", "id"], "missing_color": "x"}] * 3,
    {"header": True},
    {"header": False},
    {"delimiter": ";"},
    {"edge_columns": "2,3"},
    {"weight_column": 3},
    {"end_colors": "1,2", "match_ids": "loose"},
    {"name_by": "label"},
    {"two_mode": True},
    {"relation": "1"},
    {"weight_column": "weight"},
    {"split_ends": ";"},
    {"cost_by": "id", "drop_isolated": True},
]


def mutated(data, rng):
    for _ in range(rng.choice([1, 1, 2, 4, 8])):
        start = rng.randint(0, len(data))
        end = start + rng.choice([0, 0, 1, 1, 3, 20, len(data)])
        other = rng.randint(0, len(data))
        data = data[:start] + rng.choice([b"", rng.choice(PIECES), data[other : other + 15]]) + data[end:]
    return data


def outcome(*arguments, **options):
    try:
        Read(*arguments, **options)
    except fs.InputError as error:
        message = str(error)
    else:
        return "read"
    assert "\n" not in message
    assert len(message) < 3000
    return "refused"


@pytest.mark.parametrize("name", SAMPLES)
def test_mutated_graphs(name, tmp_path):
    rng, data = random.Random(name), SAMPLES[name].encode()
    outcomes = {outcome(tmp_path, mutated(data, rng), name, **rng.choice(OPTIONS)) for _ in range(CASES)}
    assert "refused" in outcomes


def test_mutated_tables(tmp_path):
    rng = random.Random(0)
    choices = [{}, {"color_by": "team"}, {"color_by": [2, 3]}, {"colors_format": "groups"}, {"id_column": 1}]
    choices += [{"cost_by": "age"}, {"bins": {"age": [30]}}, {"join_by_row": True, "color_by": "team"}]
    outcomes = set()
    for _ in range(4 * CASES):
        options = rng.choice(choices) | rng.choice([{}, {"missing_color": "x"}, {"colors_header": True}])
        outcomes.add(
            outcome(
                tmp_path,
                SAMPLES[rng.choice(["g.csv", "g.net"])],
                table=mutated(TABLE.encode(), rng),
                **options,
            )
        )
    assert outcomes == {"read", "refused"}


def test_mutated_packed_files(tmp_path):
    rng, graph, frame = (
        random.Random(0),
        nx.petersen_graph(),
        pd.DataFrame({"from": [1, 2], "to": ["a", "b"]}),
    )
    with zipfile.ZipFile(archive := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("g.csv", SAMPLES["g.csv"])
    files = [("g.g6", nx.to_graph6_bytes(graph)), ("g.s6", nx.to_sparse6_bytes(graph, header=False))]
    for name, data in [*files, ("g.zip", archive.getvalue()), ("g.parquet", frame.to_parquet())]:
        assert outcome(tmp_path, data, name) == "read"
        assert "refused" in {outcome(tmp_path, mutated(data, rng), name) for _ in range(CASES)}


def test_mutated_answers(tmp_path):
    rng, graph = random.Random(0), Read(tmp_path, SAMPLES["g.csv"]).graph
    texts = ['"vertex","chosen"\n"bo",1\n"cy",0\n', "['bo', 'cy']", '{"bo": 1, "cy": 0}', "2\n1\n4\n", TABLE]
    outcomes = set()
    for _ in range(4 * CASES):
        path = save(tmp_path / "a.sol", mutated(rng.choice(texts).encode(), rng))
        try:
            outcomes.add(
                read_answer(path, graph, rng.choice(["vc", "ds"]), rng.choice([None, None, "2"])).status
            )
        except fs.InputError:
            outcomes.add("refused")
    assert outcomes == {"feasible", "refused"}


def test_tiny_texts(tmp_path):
    rng = random.Random(0)
    pieces = ["\n", "\n", "\n", ",", ",", " ", " ", "\t", '"', "#", "0", "1", "1", "2", "a", "b"]
    outcomes = set()
    for _ in range(10 * CASES):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 20)))
        outcomes.add(outcome(tmp_path, text, rng.choice(["g.txt", "g.graph"]), **rng.choice(OPTIONS)))
        outcomes.add(outcome(tmp_path, "1 2\n", table=text))
    assert outcomes == {"read", "refused"}


def test_a_clean_edge_list_is_read_right_or_with_a_warning(tmp_path):
    """However small it is, and so however like a matrix, a METIS file or a header."""
    rng, right = random.Random(0), 0
    for _ in range(5 * CASES):
        names = rng.choice(["0123", "12345", "abcpes", ["1", "2", "10", "x"], ["Bo", "n1", "n2", "cy"]])
        edges = [rng.sample(names, 2) for _ in range(rng.randint(1, 7))]
        extra = rng.choice([0, 0, 0, 1, 1, 2])
        rows = [[*edge, *rng.choices(["1", "2", "0.5"], k=extra)] for edge in edges]
        header = rng.choice([None, None, ["source", "target"], ["left", "right"]])
        rows = [[*header, *["weight", "year"][:extra]], *rows] if header else rows
        text = "".join(map("{}\n".format, map(rng.choice(" ,;\t").join, rows)))
        read = Read(tmp_path, text)
        assert read.edges == pairs(edges) or read.warnings, text
        right += read.edges == pairs(edges)
    assert right > 4 * CASES


def workbook_with(sheet):
    openpyxl.Workbook().save(plain := io.BytesIO())
    with (
        zipfile.ZipFile(plain) as old,
        zipfile.ZipFile(new := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as out,
    ):
        for name in old.namelist():
            out.writestr(name, sheet if name.endswith("sheet1.xml") else old.read(name))
    return new.getvalue()


SHEET = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>{}'
LAUGHS = "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
BOMB = f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{LAUGHS}]>'

UNDER_A_CAP = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
import fairsuite as fs
for path in sys.argv[1:]:
    try:
        print(fs.read_instance(path))
    except fs.InputError as error:
        print(error)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory needs Linux")
def test_bombs_are_refused_under_a_cap_on_memory(tmp_path):
    billion, end = 10**9, "</sheetData></worksheet>"
    keys = "".join(f'<key id="{i}"><default>x</default></key>' for i in range(10_000))
    nodes = "".join(f'<node id="{i}"/>' for i in range(10_000))
    many = " ".join(map(str, range(10_000)))
    with zipfile.ZipFile(zipped := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("g.txt", b"1" * 2**26)
    bombs = {
        "a.gr": (f"p tw {billion} 0\n", "the limit is"),
        "a.col": (f"p edge {billion} 0\n", "the limit is"),
        "a.metis": (f"{billion} 0\n", "the limit is"),
        "a.mtx": (f"{billion} {billion} 0\n", "the limit is"),
        "b.mtx": ("%%MatrixMarket matrix array real general\n9999999 9999999\n1\n", "cut short"),
        "a.net": (f"*Vertices {billion}\n", "the limit is"),
        "a.gml": ("graph [" + " a [" * 10**5, "nested"),
        "a.graphml": (BOMB + "<graphml>&e12;</graphml>", "entities"),
        "b.graphml": ('<!DOCTYPE a [<!ENTITY e SYSTEM "a.gr">]><graphml>&e;</graphml>', "entities"),
        "c.graphml": (f"<graphml>{keys}<graph>{nodes}</graph></graphml>", "the limit"),
        "a.gexf": ("<gexf>" + "<a>" * 10**5, "nested"),
        "a.csv": ("a,b\n" * 10**5 + "a," * 10**5, "too large for a table"),
        "a.dot": ("graph " + "{" * 10**5, "nested"),
        "b.dot": (f"graph {{ {{{many}}} -- {{{many}}} }}", "the limit"),
        "a.dl": (f"dl n={billion} data:", "the limit is"),
        "b.dl": ("dl n=9999999 nm=99999 data: 1", "cut short"),
        "a.s6": (":~~~~~~~~", "the limit is"),
        "b.csv": (f"from,to\n1,2\n{many},{many}\n".replace(" ", ";"), "the limit"),
        "a.zip": (zipped.getvalue(), "decompresses to more"),
        "a.gz": (gzip.compress(b"1" * 2**20) * 5000, "decompresses to more"),
        "a.bz2": (bz2.compress(b"1" * 2**20) * 5000, "decompresses to more"),
        "b.gz": (gzip.compress(b"1 2\n" * 99)[:-9], "cut short"),
        "a.xlsx": (workbook_with(BOMB + SHEET.format("&e12;" + end)), "entities"),
        "b.xlsx": (workbook_with(SHEET.format(f'<row r="{billion}"/>{end}')), "the limit"),
        "c.xlsx": (workbook_with(" " * 2**26), "decompresses to more"),
        "d.xlsx": (workbook_with("<worksheet"), "cannot read it as an xlsx"),
    }
    paths = [save(tmp_path / name, content) for name, (content, _) in bombs.items()]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    said = subprocess.check_output([sys.executable, "-c", UNDER_A_CAP, *paths], text=True, env=environment)
    for line, (_, cause) in zip(said.splitlines(), bombs.values(), strict=True):
        assert cause in line
