"""Each rule of VIPR, bent so that it would prove a falsehood."""

import pytest

import fairsuite as fs
from fairsuite.checking.conclusion import RejectedError
from fairsuite.checking.rows import ModelRows
from fairsuite.checking.vipr import check_vipr, header_lines

TRIANGLE = fs.Instance.from_edges([(0, 1), (1, 2), (0, 2)], "vc")


def check(max_size, *steps):
    """Constraints 0 to 2 are the edges, 3 is size ≥ x0 + x1 + x2, 4 limits the size, and 5 is x0 ≥ 0."""
    rows = ModelRows(TRIANGLE, max_size)
    given = [
        *(f"r_edge_{u}_{v} G 1 2 {u} 1 {v} 1" for u, v in [(0, 1), (1, 2), (0, 2)]),
        "r_sumlow_3 G 0 4 3 1 0 -1 1 -1 2 -1",
        f"r_upper_3 G {-max_size} 1 3 -1",
        "r_lower_0 G 0 1 0 1",
    ]
    derived = [f"d {step} -1" for step in steps]
    sections = ["CON 6 0", *given, "RTP infeas", "SOL 0", f"DER {len(steps)}", *derived]
    check_vipr(rows, [*header_lines(rows, 0), *sections])


ROUNDING = ["G 2 3 0 1 1 1 2 1 { rnd 3 0 1/2 1 1/2 2 1/2 }", "G 1 0 { lin 3 6 1 3 1 4 1 }"]
BRANCHING = [
    "L 0 1 0 1 { asm }",
    "G 1 0 { lin 5 6 -1 0 1 2 1 3 1 4 1 }",
    "G 1 1 0 1 { asm }",
    "G 1 0 { lin 4 8 1 1 1 3 1 4 1 }",
    "G 1 0 { uns 7 6 9 8 }",
]


@pytest.mark.parametrize("steps", [ROUNDING, BRANCHING])
def test_a_triangle_needs_two_vertices_but_not_three(steps):
    check(1, *steps)
    with pytest.raises(RejectedError, match="does not give"):
        check(2, *steps)


LOW, HIGH = "L -1 1 0 1 { asm }", "G 1 1 0 1 { asm }"
BELOW_ZERO = "G 1 0 { lin 2 6 -1 5 1 }"


@pytest.mark.parametrize(
    ("steps", "message"),
    [
        ([], "no contradiction"),
        (["G 0 0 { lin 0 }"], "no contradiction"),
        (["G 1 0 { lin 0 }"], "does not give"),
        (["G 1 0 { asm }"], "rests on an assumption"),
        ([LOW, BELOW_ZERO], "rests on an assumption"),
        (["G 1 0 { sol }"], "unknown reason"),
        (["G 1 0 { lin 1 6 1 }"], "malformed"),
        ([LOW, "G 1 0 { lin 2 -1 -1 5 1 }"], "malformed"),
        (["G 0 1 0 -1 { lin 1 5 -1 }"], "wrong sign"),
        (["L 0 1 0 1 { lin 1 5 1 }"], "wrong sign"),
        (["G 0 1 0 -1 { lin 1 5 1/-1 }"], "denominator"),
        (["G 2 3 0 1 1 1 2 1 { lin 3 0 1/2 1 1/2 2 1/2 }"], "does not give"),
        (["G 3 3 0 1 1 1 2 1 { rnd 3 0 1/2 1 1/2 2 1/2 }"], "does not give"),
        (["G 1 0 { rnd 1 0 1/2 }"], "does not give"),
        (["G 1 2 0 1/2 1 1/2 { rnd 1 0 1/2 }"], "malformed"),
        (["G 1 2 0 1 0 1 { lin 1 0 1 }"], "number of terms"),
        ([LOW, BELOW_ZERO, HIGH, "G 1 0 { uns 7 6 7 8 }"], "leave a gap"),
        ([LOW, BELOW_ZERO, "G 1 0 { uns 7 6 7 6 }"], "leave a gap"),
        ([LOW, BELOW_ZERO, "G 0 1 0 1 { asm }", "G 1 0 { uns 7 6 8 8 }"], "a branch does not give"),
        ([LOW, BELOW_ZERO, "G 0 1 0 1 { asm }", "G 1 0 { uns 7 6 7 8 }"], "rests on an assumption"),
    ],
)
def test_unsound_steps(steps, message):
    with pytest.raises(RejectedError, match=message):
        check(2, *steps)
