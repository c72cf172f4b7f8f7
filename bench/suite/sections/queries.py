"""ksp-bench on the large graphs and the city: searches beside D, closures, and the parts of a query."""

from ..bench import Bench, Figures
from ..report import Report, Target, number, table, title

#: The least D over the median, by K.
SPEED_UPS = {10: 200, 100: 120, 1000: 40}
PARTS = {
    "open": "open the file, with checksums",
    "open_trusted": "open it with `--trust`",
    "snap": "snap two coordinates",
    "distances": "one exact distance from the hierarchy",
    "json": "ten routes as JSON",
    "json_bare": "the same without geometry and ids",
}


def measure(bench: Bench) -> Figures:
    names = ["dijkstra", "k1", *(f"k{k}" for k in SPEED_UPS), "closed", *PARTS]
    return {name: bench.cases(bench.graph(name), names) for name in bench.with_city(bench.options.large)}


def add_closure(made: Report, name: str, case: Figures) -> None:
    what = f"{title(name)}, K = 10, a district closed, over the plain query"
    with_scenario = case["ms"] + case["scenario_ms"]
    made.targets.append(Target.at_most(f"{what}: the search", case["ms"] / case["plain_ms"], 10))
    made.targets.append(
        Target.at_most(f"{what}: with applying the closure", with_scenario / case["plain_ms"], 10)
    )
    made.details.append(
        f"With a district of {title(name)} closed, K = 10 takes {number(case['ms'])} ms (99th percentile "
        f"{number(case['p99_ms'])}) against {number(case['plain_ms'])} ms. Applying the closure, once for a "
        f"query or a batch, takes {number(case['scenario_ms'])} ms. The {case['diverted']:.0f} of "
        f"{case['runs']:.0f} pairs whose routes it changes take {number(case['diverted_ms'])} ms."
    )


def report(figures: Figures) -> Report:
    made, rows, tails = Report(), [], []
    for name, cases in figures.items():
        for k in (1, *SPEED_UPS):
            case, what = cases[f"k{k}"], f"{title(name)}, K = {k:,}"
            times = (cases["dijkstra"]["ms"], case["ms"], case["p99_ms"], case["whole_ms"])
            rows.append([title(name), f"{k:,}", f"{case['runs']:.0f}", *map(number, times)])
            if k in SPEED_UPS:
                if "closed" not in cases:
                    made.targets.append(Target.at_least(what, case["D/median"], SPEED_UPS[k], "D/{}"))
                tails.append(Target.at_most(f"{what}: 99th percentile over median", case["p99/median"], 5))
    made.targets += tails
    header = ["graph", "K", "pairs", "D, ms", "search, ms", "99th percentile, ms", "whole call, ms"]
    made.details.append(table(header, rows))
    for name, cases in figures.items():
        if "closed" in cases:
            add_closure(made, name, cases["closed"])
    parts = [
        [what, *(number(cases[part]["ms"]) if part in cases else "" for cases in figures.values())]
        for part, what in PARTS.items()
    ]
    made.details.append(table(["part, ms", *map(title, figures)], parts))
    return made
