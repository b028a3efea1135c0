"""Markdown tables and a cactus plot from saved races.

    python benchmarks/race_report.py classic.json [rules.json ...] [--plot race.png]

A file is one that `race.py --save` wrote, or its bare `outcomes` together with --limit.
"""

import argparse
import json
import math
import statistics
import sys
from pathlib import Path

FORMAT = "fairsuite-race/1"
OURS = "fairsuite"
WITHOUT = "without "
BEST = "best peer"
TITLES = {"cpsat": "CP-SAT", "highs": "HiGHS", "scip": "SCIP"}
# Okabe and Ito's palette.
COLORS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#000000", "#D55E00", "#56B4E9"]


def is_ours(who):
    return who == OURS or who.startswith(WITHOUT)


def with_best_peer(row):
    """The peers, the fastest of them if there is one, and then our own runs."""
    peers = {TITLES.get(who, who): outcome for who, outcome in row.items() if not is_ours(who)}
    if peers:
        peers[BEST] = min(peers.values(), key=lambda o: (not o["solved"], o["seconds"]))
    return peers | {who: outcome for who, outcome in row.items() if is_ours(who)}


def shown(row):
    """The solvers to show. A lone peer is the best peer, and is shown once."""
    lone = sum(not is_ours(who) for who in row) == 1
    return [who for who in with_best_peer(row) if not (lone and who == BEST)]


def score(outcomes, limit):
    """The geometric mean of seconds + 1, less 1. An unsolved instance counts as twice the limit."""
    return statistics.geometric_mean(1 + (o["seconds"] if o["solved"] else 2 * limit) for o in outcomes) - 1


def speed(rows, limit):
    """The best peer's score over ours."""
    theirs, ours = (score([with_best_peer(row)[who] for row in rows], limit) for who in (BEST, OURS))
    return theirs / ours


def is_lost(ours, peer):
    return peer["solved"] and (not ours["solved"] or ours["seconds"] > 2 * peer["seconds"] + 0.05)


def is_behind(ours, peer):
    """Whether, on an instance that we leave open, the peer has the better bound or the better witness."""
    sizes = [math.inf if outcome["size"] is None else outcome["size"] for outcome in (peer, ours)]
    return not ours["solved"] and (
        sizes[0] < sizes[1] or (peer["lower_bound"] or 0) > (ours["lower_bound"] or 0)
    )


def gap(outcome):
    """The share of the witness by which the bound falls short: 0 if solved, and 1 with no witness."""
    if outcome["solved"]:
        return 0
    return 1 - (outcome["lower_bound"] or 0) / outcome["size"] if outcome["size"] else 1


def wrong_ones(row, optimum=None):
    """Those whose witness is invalid, or whose claim a witness or the known optimum refutes."""
    sizes = [size for size in (optimum, *(o["size"] for o in row.values())) if size is not None]
    for who, outcome in row.items():
        claims = {"infeasible": math.inf, "optimal": outcome["size"]}
        claim = claims.get(outcome["status"], outcome["lower_bound"]) or 0
        if outcome["status"] == "invalid" or claim > min(sizes, default=math.inf):
            yield who


def cell(outcome):
    if outcome["solved"]:
        return f"{'no' if outcome['size'] is None else outcome['size']} in {outcome['seconds']} s"
    if outcome["status"] in ("overran", "crashed", "invalid"):
        return outcome["status"]
    ends = ("?" if outcome[key] is None else outcome[key] for key in ("lower_bound", "size"))
    return "[{}, {}]".format(*ends)


def markdown(head, rows):
    lines = [head, ["---", *["--:"] * (len(head) - 1)], *rows]
    return "\n".join("| " + " | ".join(text.replace("|", r"\|") for text in line) + " |" for line in lines)


def score_table(outcomes, limit):
    families = {}
    for name, row in outcomes.items():
        families.setdefault(name.split("-")[0], []).append(row)
    columns = [*(families.items() if len(families) > 1 else ()), ("all", [*outcomes.values()])]
    first = next(iter(outcomes.values()))
    lines = []
    for who in shown(first):
        runs = [[with_best_peer(row)[who] for row in rows] for _, rows in columns]
        scores = [f"{sum(o['solved'] for o in run)}, {score(run, limit):.2f} s" for run in runs]
        lines.append([who, *scores, f"{statistics.mean(map(gap, runs[-1])):.1%}"])
    if {BEST, OURS} <= with_best_peer(first).keys():
        lines.append([f"{BEST} ÷ {OURS}", *(f"{speed(rows, limit):.1f}" for _, rows in columns), ""])
    titles = [f"{name} ({len(rows)})" for name, rows in columns]
    return markdown([f"Solved in {limit:g} s, score", *titles, "Mean gap"], lines)


def weak_spots(outcomes):
    """A row for each instance that we lose or leave open."""
    for name, row in outcomes.items():
        if ours := row.get(OURS):
            peer = with_best_peer(row).get(BEST)
            ahead = [outcome for who, outcome in row.items() if not is_ours(who) and is_behind(ours, outcome)]
            open_by = f"{gap(ours):.1%}" if ours["size"] and not ours["solved"] else ""
            if peer is not None and is_lost(ours, peer):
                yield [name, "lost", cell(ours), open_by, cell(peer)]
            elif not ours["solved"]:
                yield [
                    name,
                    "behind" if ahead else "open",
                    cell(ours),
                    open_by,
                    cell(ahead[0]) if ahead else "",
                ]


def tables(outcomes, limit):
    weak = list(weak_spots(outcomes))
    text = score_table(outcomes, limit)
    return f"{text}\n\n{markdown(['Instance', 'Verdict', OURS, 'Gap', BEST], weak)}" if weak else text


def plot(races, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3 + 3.5 * len(races), 4), layout="constrained")
    panels = figure.subplots(1, len(races), squeeze=False)[0]
    styles = {OURS: 0}
    for axes, (title, outcomes, limit) in zip(panels, races, strict=True):
        rows = [with_best_peer(row) for row in outcomes.values()]
        for who in shown(next(iter(outcomes.values()))):
            number = styles.setdefault(who, len(styles))
            style = {"color": COLORS[number % len(COLORS)], "marker": "os^Dx"[number % 5], "markersize": 3}
            seconds = sorted(max(row[who]["seconds"], 0.01) for row in rows if row[who]["solved"])
            axes.plot(range(1, len(seconds) + 1), seconds, label=who, linewidth=1, **style)
        axes.set(title=title, xlabel=f"instances solved, of {len(rows)}", ylabel="seconds for each")
        axes.set(yscale="log", xlim=(0, len(rows) + 1), ylim=(0.01, limit))
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)


def read_race(path, limit):
    """The title, the outcomes and the time limit."""
    try:
        saved = json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        sys.exit(f"{path}: {error}")
    if not (isinstance(saved, dict) and saved and saved.get("format", FORMAT) == FORMAT):
        sys.exit(f"{path} is not in the format {FORMAT}")
    if "format" in saved:
        return saved["suite"] or path.stem, saved["outcomes"], saved["limit"]
    if limit is None:
        sys.exit(f"{path} does not state its time limit; give --limit")
    return path.stem, saved, limit


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--limit", type=float, nargs="+", help="of files that state none: one, or one a file")
    parser.add_argument("--plot", type=Path, help="one panel for each file; needs the extra fairsuite[plots]")
    args = parser.parse_args()
    limits = args.limit or [None]
    if len(limits) not in (1, len(args.files)):
        parser.error("give one limit, or one for each file")
    races = [read_race(path, limits[i % len(limits)]) for i, path in enumerate(args.files)]
    for title, outcomes, limit in races:
        print(f"## {title}\n\n{tables(outcomes, limit)}\n")
        if wrong := [f"{who} on {name}" for name, row in outcomes.items() for who in wrong_ones(row)]:
            print(f"WRONG: {', '.join(wrong)}\n")
    if args.plot:
        plot(races, args.plot)


if __name__ == "__main__":
    main()
