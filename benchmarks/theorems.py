"""Time the paper's algorithms: at the target sizes, against n, and against k and the width.

    python benchmarks/theorems.py [--part targets n parameter] [--plot benchmarks/theorems.png]

Each figure is the CPU time of one call, witness and its check included, in a process of its own. The peak
memory is that whole process's, the making of the instance included.
"""

import argparse
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import theorems_families as families

import fairsuite as fs

# Each case is a solver, or "kernelize", and a function that makes an instance, perhaps with a decomposition.
TARGETS = {
    "kernelize, 20 hubs, a million edges": ("kernelize", partial(families.hubs, 500_020, 20, 0)),
    **{
        f"fpt VC, k = 30, t = 3, {degree}-regular no-instance": (
            "fpt",
            partial(families.regular_no_instance, 30, degree, 0),
        )
        for degree in (3, 4)
    },
    **{
        f"treewidth {problem.upper()}, n = {n}, width {width}, {shape}": ("treewidth", make)
        for problem, n, width in (("vc", 1000, 10), ("fvs", 200, 5))
        for shape, make in (
            ("bushy partial k-tree", partial(families.partial_k_tree, n, width, problem, "bushy", 0)),
            ("long partial k-tree", partial(families.partial_k_tree, n, width, problem, "long", 0)),
            ("grid", partial(families.grid, n, width, problem, 0)),
        )
    },
    **{
        f"treewidth {problem.upper()}, n = 200, a proportional grid with diagonals": (
            "treewidth",
            partial(families.proportional_grid, 200, 5, problem, 0),
        )
        for problem in ("oct", "ds")
    },
    **{
        f"fpt FVS, n = 200, k = 5, hubs of degree {degree}": (
            "fpt",
            partial(families.tree_and_hubs, 200, 5, degree, 0),
        )
        for degree in (3, 20)
    },
    "fpt FVS, n = 200, k = 5, no-instance with 10 hubs": ("fpt", partial(families.too_many_hubs, 200, 5, 0)),
}

AGAINST_N = {
    "kernelize (k = 20)": ("kernelize", lambda n: partial(families.hubs, n, 20, 0), (5_000, 50_000, 500_000)),
    "treewidth VC (k = 6)": (
        "treewidth",
        lambda n: partial(families.hubs, n, 6, 0),
        (1_000, 10_000, 100_000),
    ),
    "treewidth FVS (k = 3)": (
        "treewidth",
        lambda n: partial(families.tree_and_hubs, n, 3, 10, 0),
        (1_000, 10_000, 100_000),
    ),
}

# With each, the base of the theorem's bound. The paper gives no base for FVS, but its tables have at most
# Σ_S 2^|S| = 3^(width + 1) partitions for each count vector and number of blocks.
AGAINST_PARAMETER = {
    "fpt VC against k": (
        "fpt",
        lambda k: partial(families.regular_no_instance, k, 3, 0),
        range(12, 34, 3),
        1.4656,
    ),
    "treewidth VC against width": (
        "treewidth",
        lambda w: partial(families.grid, 240, w, "vc", 0),
        (4, 6, 8, 10, 12),
        2,
    ),
    "treewidth FVS against width": (
        "treewidth",
        lambda w: partial(families.grid, 84, w, "fvs", 0),
        (2, 3, 4, 6, 7),
        3,
    ),
    "fpt FVS against k": ("fpt", lambda k: partial(families.tree_and_hubs, 200, k, 6, 0), range(2, 10), 3),
}


def measure_here(solver, make):
    made = make()
    instance, options = (made[0], {"decomposition": made[1]}) if isinstance(made, tuple) else (made, {})
    run = fs.kernelize if solver == "kernelize" else partial(fs.solve, solver=solver)
    run(fs.Instance.from_edges([(0, 1)], instance.problem))  # so that imports are not timed
    start = time.process_time()
    outcome = run(instance, **options)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    note = outcome.summary()
    if solver != "kernelize":
        note += "".join(
            f", {key} {outcome.stats[key]}"
            for key in ("width", "search_leaves", "checkpoints")
            if key in outcome.stats
        )
    if instance.problem == "vc" and note.startswith("infeasible") and fs.kernelize(instance).infeasible:
        note += ", settled by the kernel too"
    return seconds, peak / 1e6, note


def measure(label, solver, make):
    with ProcessPoolExecutor(1) as pool:
        seconds, megabytes, note = pool.submit(measure_here, solver, make).result()
    print(f"{label:58} {seconds:7.3f} s {megabytes:6.0f} MB  {note}", flush=True)
    return seconds


def measure_series(series):
    return {
        name: {x: measure(f"{name} at {x}", solver, make(x)) for x in values}
        for name, (solver, make, values, *_) in series.items()
    }


def plot(by_n, by_parameter, path):
    import matplotlib.pyplot as plt

    figure, panels = plt.subplot_mosaic(
        "nab;ncd", figsize=(12, 5.6), width_ratios=(1.4, 1, 1), layout="constrained"
    )
    for name, points in by_n.items():
        panels["n"].loglog(points.keys(), points.values(), "o-", label=name)
    n, seconds = next(iter(points.items()))
    panels["n"].loglog([n, 100 * n], [2 * seconds, 200 * seconds], "--", color="gray", label="linear")
    panels["n"].set(title="Against n, at a fixed parameter", xlabel="n", ylabel="CPU seconds")
    for key, (name, points) in zip("abcd", by_parameter.items(), strict=True):
        base = AGAINST_PARAMETER[name][-1]
        last, seconds = list(points.items())[-1]
        parameter = name.split()[-1]
        panels[key].semilogy(points.keys(), points.values(), "o-", label="measured")
        slope = [seconds * base ** (x - last) for x in points]
        panels[key].semilogy(
            points.keys(), slope, "--", color="gray", label=f"${base}^{{{parameter}}}$, scaled"
        )
        panels[key].set(title=name, xlabel=parameter, ylabel="CPU seconds", xticks=list(points))
    for panel in panels.values():
        panel.legend(frameon=False)
        panel.grid(alpha=0.3)
    figure.savefig(path, dpi=90)


def main():
    parts = ["targets", "n", "parameter"]
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--part", nargs="+", choices=parts, default=parts)
    parser.add_argument("--plot", metavar="PNG", help="needs the parts n and parameter, and matplotlib")
    args = parser.parse_args()
    if args.plot and not {"n", "parameter"} <= set(args.part):
        parser.error("--plot needs the parts n and parameter")
    for label, case in TARGETS.items() if "targets" in args.part else ():
        measure(label, *case)
    by_n = measure_series(AGAINST_N) if "n" in args.part else {}
    for name, points in by_n.items():
        print(
            f"{name}: ten times n costs", *(f"{points[10 * n] / points[n]:.1f}x" for n in list(points)[:-1])
        )
    by_parameter = measure_series(AGAINST_PARAMETER) if "parameter" in args.part else {}
    if args.plot:
        plot(by_n, by_parameter, args.plot)


if __name__ == "__main__":
    main()
