"""The stand-alone checker and `verify` judge alike, also on the forgeries with which `verify` is tested."""

import random
import re
import shutil

import pytest

import fairsuite as fs
from tests.certificates.support import PROOFS
from tests.checking import test_certificate as suite
from tests.standalone.support import STORED, run
from tests.test_race import run_script

DAMAGE = suite.test_damage_is_rejected_and_placed.pytestmark[0].args[1]


def test_on_random_certificates_and_altered_copies():
    done = run_script("standalone_agreement.py", 40, "--seed", 1)
    assert (done.returncode, done.stderr) == (0, "")
    rows = [line.split("|")[2:5] for line in done.stdout.splitlines() if "copies" in line]
    assert len(rows) == 4
    assert all(int(rejected) > 0 for _, rejected, _ in rows)


@pytest.mark.parametrize(
    ("name", "file", "damage"), [case for case in DAMAGE if case.values[1] != "proof.lrat"]
)
def test_damage_is_rejected_and_placed(name, file, damage, tmp_path):
    """The hints in proof.lrat are not read: the lemmas of proof.drat are replayed without them."""
    folder = shutil.copytree(STORED / name, tmp_path / name)
    (folder / file).write_bytes(damage((folder / file).read_text()).encode())
    code, output = run(folder)
    assert code == 1
    assert output.startswith(f"REJECTED: {file}, line ")


@pytest.mark.parametrize("proof", PROOFS)
def test_a_proof_for_a_neighboring_instance_is_rejected_however_it_is_mutated(proof, tmp_path):
    rng = random.Random(0)
    for _ in range(70):
        fs.write_instance(suite.forge(rng, tmp_path, proof), tmp_path / "instance.json")
        for _ in range(3):
            code, output = run(tmp_path)
            assert code == 1
            assert re.match(r"REJECTED: (the folder has no file )?(proof\.|formula\.cnf|cycles\.txt)", output)
            suite.mutate(tmp_path, [(rng, rng.choice(["", "d", "L", "asm", "1/2", "-1", "0", "1", "2"]))])
