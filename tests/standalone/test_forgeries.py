"""Certificates of false claims, each with one flaw that an outside checker of proofs alone may miss."""

import pytest

import fairsuite as fs
from tests.certificates.support import needs, output_of
from tests.standalone.support import run, write_manifest

TRIANGLE = fs.Instance.from_edges([(0, 1), (1, 2), (0, 2)], "vc")
ROUNDING = ["G 2 3 0 1 1 1 2 1 { rnd 3 0 1/2 1 1/2 2 1/2 }", "G 1 0 { lin 3 6 1 3 1 4 1 }"]
BRANCHING = [
    "L 0 1 0 1 { asm }",
    "G 1 0 { lin 5 6 -1 0 1 2 1 3 1 4 1 }",
    "G 1 1 0 1 { asm }",
    "G 1 0 { lin 4 8 1 1 1 3 1 4 1 }",
    "G 1 0 { uns 7 6 9 8 }",
]
NEGATIVE = ["L -1 1 0 1 { asm }", "G 1 0 { lin 2 6 -1 5 1 }"]  # x0 ≤ -1 leads to a contradiction


def claim_optimal(folder, size, steps, old="", new=""):
    """Claim that a triangle's least cover has this size, with `old` replaced by `new` in the proof.

    Constraints 0 to 2 are the edges, 3 is size ≥ x0 + x1 + x2, 4 is the cutoff, and 5 is x0 ≥ 0.
    """
    write_manifest(folder, TRIANGLE, claim="optimal", witness=["0", "1", "2"][:size], proof="vipr")
    lines = [
        *("VER 1.0", "VAR 5", "x0 x1 x2 size count0", "INT 5", "0 1 2 3 4", "OBJ min", "0", "CON 6 0"),
        *(f"r_edge_{u}_{v} G 1 2 {u} 1 {v} 1" for u, v in [(0, 1), (1, 2), (0, 2)]),
        "r_sumlow_3 G 0 4 3 1 0 -1 1 -1 2 -1",
        f"r_upper_3 G {1 - size} 1 3 -1",
        "r_lower_0 G 0 1 0 1",
        *("RTP infeas", "SOL 0", f"DER {len(steps)}", *(f"d {step} -1" for step in steps), ""),
    ]
    (folder / "proof.vipr").write_text("\n".join(lines).replace(old, new))
    return run(folder)


@pytest.mark.parametrize("steps", [ROUNDING, BRANCHING])
def test_a_triangle_needs_two_vertices_but_not_three(steps, tmp_path):
    assert claim_optimal(tmp_path, 2, steps)[0] == 0
    assert claim_optimal(tmp_path, 2, steps, "\n", "\r\n")[0] == 0
    assert claim_optimal(tmp_path, 3, steps)[0] == 1


@pytest.mark.parametrize(
    ("steps", "complaint"),
    [
        ([], "no contradiction"),
        (["G 0 0 { lin 0 }"], "no contradiction"),
        (["G 1 0 { lin 0 }"], "weaker bound"),
        (["G 1 0 { asm }"], "rests on an assumption"),
        (NEGATIVE, "rests on an assumption"),
        (["G 1 0 { sol }"], "the reason is 'sol'"),
        (["L -1 OBJ { sol }"], "expected a derivation"),
        (["E 1 0 { lin 0 }"], "expected a derivation"),
        (["G 1 0 { lin 1 6 1 }"], "not an earlier constraint"),
        (["G 1 0 { lin 1 7 1 }", "G 1 0 { lin 1 6 1 }"], "not an earlier constraint"),
        ([NEGATIVE[0], "G 1 0 { lin 2 -1 -1 5 1 }"], "not an earlier constraint"),
        (["G 1 0 { lin 1 0 1 1 1 }"], "miscounted"),
        (["G 0 1 0 -1 { lin 1 5 -1 }"], "wrong sign"),
        (["L 0 1 0 1 { lin 1 5 1 }"], "wrong sign"),
        (["G 0 1 0 -1 { lin 1 5 1/-1 }"], "denominator"),
        (["G 1 0 { lin 1 5 1/0 }"], "denominator"),
        (["G 2 3 0 1 1 1 2 1 { lin 3 0 1/2 1 1/2 2 1/2 }"], "weaker bound"),
        (["G 3 3 0 1 1 1 2 1 { rnd 3 0 1/2 1 1/2 2 1/2 }"], "weaker bound"),
        (["G 1 0 { rnd 1 0 1/2 }"], "other terms"),
        (["G 1 2 0 1/2 1 1/2 { rnd 1 0 1/2 }"], "expected a derivation"),
        (["G 1 2 0 1 0 1 { lin 1 0 1 }"], "repeat a variable"),
        (["G 1 1 5 1 { asm }"], "not declared"),
        ([*NEGATIVE, "G 1 1 0 1 { asm }", "G 1 0 { uns 7 6 7 8 }"], "leave a gap"),
        ([*NEGATIVE, "G 1 0 { uns 7 6 7 6 }"], "leave a gap"),
        ([*NEGATIVE, "G 0 1 0 1 { asm }", "G 1 0 { uns 7 6 8 8 }"], "a case does not imply it"),
        ([*NEGATIVE, "G 0 1 0 1 { asm }", "G 1 0 { uns 7 6 7 8 }"], "rests on an assumption"),
        ([*NEGATIVE, "G 0 1 0 1 { asm }", "G 1 0 { uns 7 8 7 6 }"], "rests on an assumption"),
    ],
)
def test_unsound_steps(steps, complaint, tmp_path):
    code, output = claim_optimal(tmp_path, 3, steps)
    assert code == 1
    assert complaint in output


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("r_upper_3 G -2", "r_upper_3 G -1", "line 13: this is not the upper row"),
        ("r_upper_3 G -2", "r_oracle G -1", "the kind of row is 'oracle'"),
        ("r_upper_3 G -2", "limit G -1", "expected a row"),
        ("r_upper_3 G -2", "r_cost G -1", "needs costs"),
        ("r_upper_3 G -2 1 3 -1", "r_sharehigh_0_0_1_1 G -1 1 4 -1", "the rule allows 2 of color 0"),
        ("r_edge_0_1 G 1", "r_edge_0_1 L 1", "not the edge row"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_cycle_0_1_2 G 1 3 0 1 1 1 2 1", "the kind of row is 'cycle'"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_edge_0_0 G 1 1 0 1", "a vertex twice"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_loop_0 G 1 1 0 1", "no loop"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_search_0_1_2 G 1 0", "a fair solution has"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_table_0_1_1_1_2_1 G 3 3 0 1 1 1 2 1", "not the table row"),
        ("r_edge_0_1 G 1 2 0 1 1 1", "r_exchange_0_1 G 0 2 1 1 0 -1", "against the order"),
        ("r_edge_0_1 ", "r_edge_0__1 ", "malformed"),
        ("INT 5\n0 1 2 3 4", "INT 4\n0 1 2 3", "expected INT 5"),
        ("x0 x1", "x1 x0", "the instance's variables"),
        ("RTP infeas", "RTP range -inf inf", "expected RTP infeas"),
        ("SOL 0", "SOL 1\ns 0", "expected SOL 0"),
        ("DER 2", "DER 1", "no contradiction"),
    ],
)
def test_false_rows_and_headers(old, new, complaint, tmp_path):
    code, output = claim_optimal(tmp_path, 3, ROUNDING, old, new)
    assert code == 1
    assert complaint in output


@needs("viprchk")
def test_viprchk_alone_accepts_a_proof_of_a_weaker_cutoff(tmp_path):
    assert claim_optimal(tmp_path, 3, ROUNDING, "r_upper_3 G -2", "r_upper_3 G -1")[0] == 1
    assert "Successfully verified infeasibility" in output_of("viprchk", tmp_path / "proof.vipr")


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"witness": ["0"]}, "no solution of vc"),
        ({"witness": ["0", "1", "1"]}, "a vertex twice"),
        ({"witness": ["0", "1", "3"]}, "'3' in the witness is no vertex"),
        ({"witness": ["0", "1", "2"]}, "not the upper row"),
        ({"claim": "infeasible"}, "each claim but infeasible has a witness"),
        ({"claim": "infeasible", "witness": None}, "not the upper row"),
        ({"claim": "bounded"}, "lower_bound"),
        ({"claim": "bounded", "lower_bound": 3}, "above the witness's value"),
        ({"claim": "bounded", "lower_bound": 2.001, "witness": ["0", "1", "2"]}, "not the upper row"),
        ({"claim": "feasible", "lower_bound": 2}, "lower_bound"),
        ({"claim": "feasible", "proof": "drat"}, "no file proof.drat"),
        ({"lower_bound": 2}, "lower_bound"),
        ({"proof": None}, "needs a proof"),
        ({"proof": "../vipr"}, "the kind of proof"),
        ({"format": "fairsuite-certificate/4"}, "this checker knows"),
        ({"digest": "sha256:0"}, "another instance"),
        ({"vertices": ["2", "1", "0"]}, "the instance's vertices"),
        ({"unique": True}, "unknown key 'unique'"),
    ],
)
def test_false_statements_in_the_manifest(fields, complaint, tmp_path):
    claim_optimal(tmp_path, 2, ROUNDING)
    write_manifest(
        tmp_path, TRIANGLE, **{"claim": "optimal", "witness": ["0", "1"], "proof": "vipr"} | fields
    )
    code, output = run(tmp_path)
    assert code == 1
    assert complaint in output


def test_the_fairest_reach_needs_its_own_proof(tmp_path):
    """The center of the star misses the fewest, and reaches nobody of the color b."""
    colors = {0: "a", 1: "a", 2: "a", 3: "b", 4: "a"}
    instance = fs.Instance.from_edges([(0, 1), (0, 2), (3, 4)], "ds", colors=colors).choosing(1, "fairest")
    write_manifest(tmp_path, instance, claim="bounded", lower_bound=0, witness=["0"], proof="vipr")
    (tmp_path / "proof.vipr").touch()
    assert run(tmp_path) == (1, "REJECTED: the folder has no file reach-proof.vipr\n")
