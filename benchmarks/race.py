"""Race `fairsuite solve` against general solvers and contest solvers: whole processes, one at a time.

    python benchmarks/race.py --suite classic --seed 1 --save classic.json
    python benchmarks/race.py --suite pace-fvs --peers --outside 'winner=java -jar fvs.jar'

Every witness is checked, and every claim is held against all other witnesses. benchmarks/README.md has the
suites, the public files and the score.
"""

import argparse
import json
import os
import re
import shlex
import sys
import tempfile
from pathlib import Path

import race_report
from definitions import make_instance
from peers import PEERS
from race_process import judged, run_timed
from suites import choose, classic, hard, rules, sets, shares, wide
from suites.contests import CONTESTS

from fairsuite import FairsuiteError
from fairsuite.formats.io.atomic import check_writable, write_text

SUITES = {
    suite.__name__.removeprefix("suites."): suite
    for suite in (classic, rules, wide, hard, shares, sets, choose)
}


def cases(args):
    """Each name with its instance, and with the contest's own file if there is one."""
    if args.folder:
        for path in sorted(args.folder.glob("*.json")):
            if re.search(args.only, path.stem):
                instance = json.loads(path.read_text(encoding="utf-8"))
                if not all(isinstance(cost, int) for cost in instance.get("costs", {}).values()):
                    sys.exit(f"{path}: the race takes whole costs only")
                yield path.stem, instance, None
    elif contest := CONTESTS.get(args.suite):
        for name, path in contest.files().items():
            if re.search(args.only, name):
                yield name, contest.instance(path), path
    else:
        for name, instance in SUITES[args.suite].instances(args.seed):
            if re.search(args.only, name):
                yield name, instance, None


def commands(args, path, problem, original=None):
    """The commands that print JSON. On a contest's graph, fairsuite reads the file that its rivals read."""
    for peer in args.peers:
        yield peer, [sys.executable, Path(__file__).with_name("peers.py"), peer, path, str(args.limit)]
    source = [original, "--problem", problem] if original else [path]
    ours = [
        *args.fairsuite,
        "solve",
        *source,
        "--json",
        "--solver",
        args.solver,
        "--time-limit",
        str(args.limit),
    ]
    yield race_report.OURS, ours
    for technique in args.without:
        yield race_report.WITHOUT + technique, [*ours, "--option", f"{technique}=false"]


def json_answer(command, limit):
    code, output, errors, seconds = run_timed(command, os.devnull, 1.25 * limit + 3)
    try:
        return {"status": "overran"} if code is None else json.loads(output), seconds
    except json.JSONDecodeError:
        print(errors[-500:], end="", file=sys.stderr)
        return {"status": "crashed"}, seconds


def contest_answer(command, contest, path, limit):
    named = [word.replace("{}", str(path)) for word in command]
    code, output, _, seconds = run_timed(named, path if named == command else os.devnull, limit)
    return contest.answer(output) if code == 0 else {
        "status": "unknown" if code is None else "crashed"
    }, seconds


def warm_up(args, path):
    """One untimed run each, so that no side pays for cold files, or counts as slow because it is missing."""
    instance = make_instance("vc", {"a": "x", "b": "x"}, ["ab"], {"kind": "bounds"})
    path.write_text(json.dumps(instance), encoding="utf-8")
    for who, command in commands(args, path, "vc"):
        if json_answer(command, 60)[0]["status"] == "crashed":
            sys.exit(f"{who} does not run: {shlex.join(map(str, command))}")


def race(args, folder):
    """Each instance's name, its outcomes by solver, and its known optimum if there is one."""
    contest = CONTESTS.get(args.suite)
    for name, instance, original in cases(args):
        path = folder / f"{name}.json"
        row = {}
        path.write_text(json.dumps(instance), encoding="utf-8")
        for who, command in args.outside:
            row[who] = judged(instance, *contest_answer(command, contest, original, args.limit), args.limit)
        for who, command in commands(args, path, instance["problem"], original):
            row[who] = judged(instance, *json_answer(command, args.limit), args.limit)
        yield name, row, original and contest.optimum(original)


def named_command(text):
    name, _, command = text.partition("=")
    if not (name and command.strip()) or name in (*PEERS, race_report.BEST) or race_report.is_ours(name):
        raise argparse.ArgumentTypeError(f"expected NAME=COMMAND with a name of its own, not {text!r}")
    return name, shlex.split(command)


def arguments():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    add = parser.add_argument
    add("folder", nargs="?", type=Path, help="instance files to race on, in place of a suite")
    add("--suite", choices=[*SUITES, *CONTESTS], help="classic by default")
    add("--seed", type=int, default=0)
    add("--only", default="", help="a regular expression for the instances' names")
    add("--limit", type=float, help="seconds for each run: 30 for classic and a folder, and else 10")
    add("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    add(
        "--outside",
        action="append",
        default=[],
        type=named_command,
        metavar="NAME=COMMAND",
        help="a contest solver; it reads standard input, or the file {}",
    )
    # Without -P, a source folder that was never compiled could shadow the installed package.
    add("--fairsuite", type=shlex.split, default=[sys.executable, "-P", "-m", "fairsuite"], metavar="COMMAND")
    add("--solver", default="auto")
    add("--without", nargs="*", default=[], metavar="TECHNIQUE", help="also run with each of these off")
    add("--keep", type=Path, help="write the instance files into this folder")
    add("--save", type=Path, help="write the outcomes as JSON, for race_report.py")
    add("--need", type=float, default=0, help="fail unless this many times as fast as the best peer")
    args = parser.parse_args()
    if args.folder and (args.suite or args.keep):
        parser.error("a folder goes with neither --suite nor --keep")
    if args.outside and args.suite not in CONTESTS:
        parser.error(f"--outside needs a suite of plain graphs: {', '.join(CONTESTS)}")
    if args.need and not (args.peers or args.outside):
        parser.error("--need needs a peer")
    try:
        if args.save:
            check_writable(args.save)
    except (FairsuiteError, OSError) as error:
        parser.error(str(error))
    args.limit = args.limit or (30 if args.suite in (None, "classic") else 10)
    args.suite = args.suite or (None if args.folder else "classic")
    return args


def main():
    args = arguments()
    outcomes = {}
    wrong = []
    with tempfile.TemporaryDirectory() as scratch:
        warm_up(args, Path(scratch, "warm-up.json"))
        folder = args.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for name, row, optimum in race(args, folder):
            outcomes[name] = row
            wrong += [(who, name) for who in race_report.wrong_ones(row, optimum)]
            print(f"{name:26}", *(f"{who} {race_report.cell(o):18}" for who, o in row.items()), flush=True)
            if args.save:
                settings = {"suite": args.suite, "seed": args.seed, "limit": args.limit}
                saved = {"format": race_report.FORMAT, **settings, "outcomes": outcomes}
                write_text(args.save, json.dumps(saved, indent=1) + "\n")
    if not outcomes:
        sys.exit("no instance matched")
    print(f"\n{race_report.tables(outcomes, args.limit)}")
    if wrong:
        print("\nWRONG:", ", ".join(f"{who} on {name}" for who, name in wrong))
    too_slow = args.need and race_report.speed([*outcomes.values()], args.limit) < args.need
    return int(too_slow or any(race_report.is_ours(who) for who, _ in wrong))


if __name__ == "__main__":
    sys.exit(main())
