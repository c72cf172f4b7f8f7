"""Time and memory as K grows to its limit, on the first large graph."""

import json
from statistics import median

from ..bench import BARE, Absent, Bench, Figures
from ..processes import run_with_peak
from ..report import Report, Target, megabytes, number, table, title

PAIRS = 5


def measure(bench: Bench) -> Figures:
    if not bench.options.large:
        raise Absent("it needs a graph that --large names")
    graph = bench.graph(name := bench.options.large[0])
    pairs = [row.split(",") for row in bench.routed_pairs(graph, PAIRS).rows]
    steps = []
    for k in (bench.sizes.most_routes // divisor for divisor in (100, 10, 1)):
        runs = []
        for start, end in pairs:
            flags = ("--from-node", start, "--to-node", end, "--format", "json", *BARE)
            done, peak = run_with_peak(bench.program("route"), graph, "-k", k, *flags)
            answer = json.loads(done.output)
            runs.append(
                {
                    "ms": answer["search_ms"],
                    "whole_ms": 1000 * done.seconds,
                    "peak": peak,
                    "ended": answer["ended"],
                }
            )
        steps.append({"k": k, "runs": runs})
    return {"name": name, "steps": steps}


def report(figures: Figures) -> Report:
    steps = figures["steps"]
    search = [median(run["ms"] for run in step["runs"]) for step in steps]
    whole = [median(run["whole_ms"] for run in step["runs"]) for step in steps]
    peaks = [max(run["peak"] for run in step["runs"]) for step in steps]
    what = f"{title(figures['name'])}, K = {steps[-1]['k']:,}"
    stopped = sum(run["ended"] == "work_limit" for run in steps[-1]["runs"])
    targets = [
        Target.at_most(f"{what}: peak memory", peaks[-1] / 1e6, 1000, "{} MB"),
        Target.at_most(f"{what}: search time over that for a tenth as many", search[-1] / search[-2], 12),
        Target.at_most(f"{what}: the whole process over that for a tenth as many", whole[-1] / whole[-2], 12),
        Target.at_most(f"{what}: pairs that reach the work limit", stopped, 0, "{}"),
    ]
    rows = [
        [f"{step['k']:,}", number(ms), number(1000 * ms / step["k"]), number(whole_ms), megabytes(peak)]
        for step, ms, whole_ms, peak in zip(steps, search, whole, peaks, strict=True)
    ]
    return Report(
        targets, [table(["K", "search, ms", "a route, µs", "whole process, ms", "largest peak"], rows)]
    )
