"""A fuzzer for the readers of certificates: small files that blow up must end within the limits."""

import gzip
import random
import re
import shutil
import time
import tracemalloc
from collections import Counter
from pathlib import Path

import fairsuite as fs

STORED = Path(__file__).parent / "stored"
MEGABYTES = 12
SECONDS = 0.05
# Far above the limit, so that only work which never reads the clock can pass it.
MOST_CPU_SECONDS = 5

PYTHON_HASH_MODULUS = 2**61 - 1
WORDS = [
    *("0", "-0", "-1", "1/0", "1e999999999", "nan", "\0", "é", "\r", "sol", "d", "{", "}", "null", "[]"),
    *(str(2**bits + offset) for bits in (31, 32, 63, 64, 4096) for offset in (-1, 0)),
    *(digit * length for digit in "09" for length in (4000, 5000, 200_000)),
    "[" * 100_000,
]


def series(rng):
    """Many numbers: all alike, counting, with one hash, or with a growing common denominator."""
    number = rng.choice([lambda i: 1, lambda i: i, lambda i: i * PYTHON_HASH_MODULUS, lambda i: f"1/{i}"])
    partner = rng.choice([[], ["1"]])
    return [word for i in range(1, rng.choice([30, 3000, 30_000])) for word in (str(number(i)), *partner)]


def blow_up_a_line(rng, line):
    parts = re.split('([ _"])', line)
    at = 2 * rng.randrange(len(parts) // 2 + 1)
    glue = rng.choice(parts[1::2] or [" "])
    many = series(rng)
    parts[at] = rng.choice(
        [
            rng.choice(WORDS),
            glue.join(many),
            glue.join([str(len(many) // 2), *many]),
            glue.join([parts[at][:20]] * len(many)),
        ]
    )
    return "".join(parts)


def blow_up(rng, path):
    lines = path.read_text().splitlines() or [""]
    i = rng.randrange(len(lines))
    how = rng.choice(["word"] * 6 + ["lines", "blank", "packed", "cut"])
    if how == "word":
        lines[i] = blow_up_a_line(rng, lines[i])
    elif how == "lines":
        lines[i : i + 1] = [lines[i]] * 20_000
        section = "CON" if lines[i].startswith("r") else "DER"
        lines = [re.sub(rf"^{section} \d+", f"{section} {10**9}", line) for line in lines[: i + 1]] + lines[
            i + 1 :
        ]
    elif how == "blank":
        lines[i] += rng.choice(" \n") * 500_000
    data = "".join(f"{line}\n" for line in lines).encode()
    if how == "packed":
        data = gzip.compress(data + b" " * 20_000_000, 1)
    path.write_bytes(data[: rng.randrange(len(data))] if how == "cut" else data)


def fuzz(seed, cases, scratch):
    """Returns how the checks ended."""
    rng = random.Random(seed)
    originals = [(folder, fs.read_instance(folder / "instance.json")) for folder in sorted(STORED.iterdir())]
    truths = {folder: fs.verify_certificate(instance, folder) for folder, instance in originals}
    endings = Counter()
    for case in range(cases):
        original, instance = rng.choice(originals)
        folder = shutil.copytree(original, scratch / "certificate")
        files = sorted(
            path for path in folder.iterdir() if path.name not in ("instance.json", "CHECKING.txt")
        )
        blow_up(rng, rng.choice(files))
        began = time.process_time()
        tracemalloc.start()
        try:
            conclusion = fs.verify_certificate(instance, folder, time_limit=SECONDS, memory_limit=MEGABYTES)
        except fs.InputError:
            endings["no certificate"] += 1
        else:
            assert not conclusion or conclusion == truths[original], (seed, case)
            assert len(str(conclusion)) < 1000, (seed, case)
            endings[
                "limit" if " limit of " in str(conclusion) else "valid" if conclusion else "rejected"
            ] += 1
        finally:
            peak = tracemalloc.get_traced_memory()[1]
            tracemalloc.stop()
        assert peak < MEGABYTES * 1e6, (seed, case)
        assert time.process_time() - began < MOST_CPU_SECONDS, (seed, case)
        shutil.rmtree(folder)
    return endings


def test_files_that_blow_up_end_within_the_limits(tmp_path):
    assert fuzz(0, 150, tmp_path).keys() >= {"no certificate", "limit", "rejected"}
