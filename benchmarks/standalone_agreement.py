"""Compare the stand-alone checker with `verify`, on random certificates and on altered copies of them.

python benchmarks/standalone_agreement.py N [--seed 0] [--copies 4] [--keep FOLDER]

Both must accept each certificate. An altered copy may be true or false, and they must judge it alike.
The output is Markdown, and the exit code is 1 if they differ anywhere.
"""

import argparse
import contextlib
import io
import itertools
import json
import random
import re
import shutil
import sys
import tempfile
import warnings
from collections import Counter
from fractions import Fraction
from pathlib import Path

import fairsuite as fs
from fairsuite.differential import Scope, generate
from fairsuite.standalone import check_certificate as standalone

SCOPE = Scope(
    problems=["vc", "fvs", "oct", "ds", "hs"],
    rules=["plain", "exact", "relaxed", "bounds", "proportional"],
    max_vertices=14,
    costs=True,
    pins=True,
    exempt=True,
    shares=True,
    choose=True,
)
WORDS = ["", "G", "L", "E", "asm", "lin", "rnd", "uns", "sol", "1/2", "1/0", "+1", *map(str, range(-2, 9))]


def edit_json(path: Path, **fields: object) -> None:
    """Set some keys, and remove those that are given as None."""
    document = json.loads(path.read_text("utf-8")) | fields
    path.write_text(json.dumps({key: value for key, value in document.items() if value is not None}))


def alter_manifest(folder: Path, rng: random.Random) -> None:
    manifest = json.loads((folder / "certificate.json").read_text("utf-8"))
    names = manifest["vertices"]
    witness = set(manifest.get("witness") or [])
    bound = str(Fraction(rng.randint(0, 2 * len(witness) + 1), 2))
    changes: list[dict[str, object]] = [
        {"witness": sorted(witness ^ set(rng.sample(names, min(len(names), rng.randint(1, 2)))))},
        {"witness": rng.sample(names, len(witness))},
        {"witness": [*sorted(witness), *names[:1]]},
        {"claim": rng.choice(standalone.CLAIMS)},
        {"claim": "infeasible", "witness": None},
        {"claim": "bounded", "lower_bound": bound},
        {"claim": "bounded", "lower_bound": len(witness), "witness": rng.choice([names, sorted(witness)])},
        {"lower_bound": bound},
        {"proof": rng.choice([None, "vipr", "drat"])},
        {"vertices": names[::-1]},
        {"format": f"fairsuite-certificate/{rng.randint(0, 4)}"},
        {"digest": manifest["digest"][:-1]},
        {"remark": "optimal"},
    ]
    edit_json(folder / "certificate.json", **rng.choice(changes))


def alter_instance(folder: Path, rng: random.Random) -> None:
    """Address the certificate to a slightly different instance, with a digest that matches."""
    path = folder / "instance.json"
    document = json.loads(path.read_text("utf-8"))
    names = list(document["vertices"])
    changes: list[dict[str, object]] = [{"fairness": None}, {"required": None, "forbidden": None}]
    if document.get("edges"):
        changes += [{"edges": rng.sample(document["edges"], len(document["edges"]) - 1)}] * 3
    if document.get("sets"):
        wider = {rng.choice(list(document["sets"])): names}
        changes += [{"sets": document["sets"] | wider}] * 3
    if document.get("costs"):
        changes.append({"costs": document["costs"] | {rng.choice(names): 0}})
    if "choose" in document:
        size = document["choose"]["size"]
        changes += [{"choose": {"size": size}}, {"choose": document["choose"] | {"size": max(size - 1, 0)}}]
    elif document["problem"] != "hs":
        changes.append({"problem": rng.choice(["vc", "fvs", "oct", "ds"])})
    if document.get("fairness", {}).get("kind") == "proportional":
        laxer = rng.choice([{"rounded": True}, {"of": "rest"}, {"alpha": 0}, {"beta": "inf"}])
        changes += [{"fairness": document["fairness"] | laxer}] * 2
    edit_json(path, format="fairsuite-instance/3", **rng.choice(changes))
    edit_json(folder / "certificate.json", digest=standalone.read_instance(path).digest)


def alter_word(folder: Path, rng: random.Random) -> None:
    """Change one word of a proof or of its formula, or drop or repeat one line."""
    paths = sorted(path for path in folder.iterdir() if path.suffix != ".json")
    if paths:
        path = rng.choice(paths)
        lines = path.read_text().splitlines() or [""]
        i = rng.randrange(len(lines))
        parts = re.split("([ _])", lines[i])
        parts[2 * rng.randrange(len(parts) // 2 + 1)] = rng.choice(WORDS)
        lines[i : i + 1] = rng.choice([["".join(parts)]] * 4 + [[], [lines[i]] * 2])
        path.write_text("".join(f"{line}\n" for line in lines))


def random_numbers(kind: str, n: int, rng: random.Random) -> list[int]:
    """Numbers for the name of a row of this kind. They often meet its condition, and often do not."""
    vertices = rng.sample(range(n), rng.randint(0, min(n, 12 if kind in ("table", "search") else 4)))
    if kind == "table":  # with numbers past the vertices, which are sets for hs
        sets = [x for d in range(n, n + rng.randint(0, 6)) for x in (d, 0)]
        return [x for v in vertices for x in (v, rng.randint(0, 9))] + sets * rng.randint(0, 1)
    if kind in ("sharelow", "sharehigh"):
        return [rng.randint(0, 2), *(rng.randint(0, 5) for _ in range(rng.randint(2, 3)))]
    if kind == "ties":
        return [rng.randint(0, 3), *rng.sample(range(8), rng.choice([1, 3, 3]))]
    if kind in ("search", "clique", "edge", "cycle", "degree", "exchange"):
        return vertices
    return [] if kind == "cost" else [rng.randint(0, 2 * n)]


def add_row(folder: Path, rng: random.Random) -> None:
    """Add a row that the stand-alone checker builds. Small instances bring few kinds of row by themselves."""
    path = folder / "proof.vipr"
    if not path.exists():
        return
    instance = standalone.read_instance(folder / "instance.json")
    manifest = json.loads((folder / "certificate.json").read_text("utf-8"))
    _, goals = standalone.check_claim(instance, {k: v for k, v in manifest.items() if v is not None})
    rows = standalone.Rows(goals[-1].instance, goals[-1].cutoff)
    kinds = standalone.COMMON_KINDS + ["table"] * 3 + standalone.ROW_KINDS[rows.instance.problem] * 2
    while True:
        kind = rng.choice(kinds)
        for _ in range(20):
            numbers = random_numbers(kind, rows.n, rng)
            with contextlib.suppress(standalone.RejectedError):
                terms, bound = rows.build(kind, numbers)
                name = "_".join(map(str, ["r", kind, *numbers]))
                words = [
                    name,
                    "G",
                    bound + (rng.random() < 0.2),
                    len(terms),
                    *itertools.chain(*terms.items()),
                ]
                path.write_text(with_first_row(path.read_text(), " ".join(map(str, words))))
                return


def with_first_row(proof: str, row: str) -> str:
    def renumbered(reason: re.Match[str]) -> str:
        words = reason[0].split()
        for i in range(2, 6) if words[1] == "uns" else range(3, len(words) - 1, 2):
            words[i] = str(int(words[i]) + 1)
        return " ".join(words)

    proof = re.sub(r"CON (\d+) (\d+)\n", lambda found: f"CON {int(found[1]) + 1} {found[2]}\n{row}\n", proof)
    return re.sub(r"\{.*\}", renumbered, proof)


ALTERATIONS = {
    "a changed manifest": alter_manifest,
    "another instance": alter_instance,
    "a changed word or line": alter_word,
    "an added row": add_row,
}


def verdicts(folder: Path) -> tuple[bool, int, str]:
    """Whether `verify` accepts the folder, the stand-alone checker's exit code, and what each said."""
    try:
        finding: object = fs.verify_certificate(fs.read_instance(folder / "instance.json"), folder)
        is_accepted = bool(finding)
    except fs.InputError as error:
        finding = error
        is_accepted = False
    with contextlib.redirect_stdout(io.StringIO()) as output:
        code = standalone.main([str(folder / "instance.json"), str(folder)])
    return is_accepted, code, f"{finding} / {output.getvalue().splitlines()[:1]}"


def along_arcs(instance: fs.Instance, path: Path, rng: random.Random) -> fs.Instance:
    """The dominating set with a direction on each edge, which is a hitting set that may have a reach."""
    fs.write_instance(instance, path)
    document = json.loads(path.read_text("utf-8"))
    sets = {name: [name] for name in document["vertices"]}
    for edge in document["edges"]:
        tail, head = rng.sample(edge, 2)
        sets[head].append(tail)
    edit_json(path, problem="hs", edges=None, sets=sets)
    return fs.read_instance(path)


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def compare(seed: int, index: int, copies: int, scratch: Path, keep: Path | None) -> Counter[tuple[str, str]]:
    """Make one certificate and its altered copies. Count the outcomes by the kind of folder."""
    rng = random.Random(f"{seed}/{index}")
    instance = generate(seed, index, SCOPE)
    if instance.problem == "ds" and instance.choice is not None and instance.graph.n and rng.random() < 0.3:
        instance = along_arcs(instance, scratch / "arcs.json", rng)
    original = scratch / "original"
    fs.certify(instance, original, "drat" if index % 5 == 4 else "vipr", solver="brute")
    fs.write_instance(instance, original / "instance.json")
    outcomes: Counter[tuple[str, str]] = Counter()

    def judge(folder: Path, kind: str, label: str) -> None:
        is_accepted, code, said = verdicts(folder)
        agrees = (is_accepted, code) == (True, 0) or (
            folder != original and (is_accepted, code) == (False, 1)
        )
        outcomes[kind, "differ" if not agrees else "accept" if is_accepted else "reject"] += 1
        if not agrees:
            print(f"{label}, {kind}: {said}", file=sys.stderr)
            if keep is not None:
                shutil.copytree(folder, keep / label, dirs_exist_ok=True)

    judge(
        original, instance.problem + ("" if instance.choice is None else " with a fixed number"), str(index)
    )
    for path in [*original.glob("*.lrat"), *original.glob("CHECKING.txt")]:
        path.unlink()  # the stand-alone checker does not read these
    for copy in range(copies if not any(outcome == "differ" for _, outcome in outcomes) else 0):
        kind = list(ALTERATIONS)[copy % len(ALTERATIONS)]
        altered = shutil.copytree(original, scratch / f"copy{copy}")
        ALTERATIONS[kind](altered, rng)
        if contents(altered) != contents(original):
            judge(altered, f"copies with {kind}", f"{index}-{copy}")
    return outcomes


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("count", type=int, metavar="N", help="the number of certificates")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--copies", type=int, default=4, help="altered copies of each certificate")
    parser.add_argument("--keep", type=Path, help="a folder for the cases on which the checkers differ")
    options = parser.parse_args()
    warnings.simplefilter("ignore", fs.InputWarning)
    outcomes: Counter[tuple[str, str]] = Counter()
    for index in range(options.count):
        with tempfile.TemporaryDirectory() as scratch:
            outcomes += compare(options.seed, index, options.copies, Path(scratch), options.keep)
    print("| Folders | Both accept | Both reject | They differ |\n|---|--:|--:|--:|")
    for kind in sorted({kind for kind, _ in outcomes}, key=lambda kind: (kind.startswith("copies"), kind)):
        counts = (f"{outcomes[kind, outcome]:,}" for outcome in ("accept", "reject", "differ"))
        print("|", kind, "|", " | ".join(counts), "|")
    return int(any(outcome == "differ" for _, outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
