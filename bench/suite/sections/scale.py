"""Generated countries of two sizes. Every figure here is synthetic."""

from collections.abc import Sequence
from pathlib import Path
from statistics import median

from ..bench import Bench, Figures
from ..processes import run, run_with_peak
from ..report import Report, Target, megabytes, number, table
from . import changes, cliffs

SINGLE_QUERIES = 9


def measure_single_queries(bench: Bench, graph: Path) -> Figures:
    """A process each. Its memory counts the pages of the file that it maps, and so bounds what it read."""
    runs = []
    for row in bench.routed_pairs(graph, SINGLE_QUERIES).rows:
        runs.append(run_with_peak(bench.program("route"), graph, *cliffs.ends_of(row), "-k", 10))
    return {
        "single_ms": median(1000 * done.seconds for done, _ in runs),
        "single_peak": median(peak for _, peak in runs),
    }


def measure_country(bench: Bench, junctions: int) -> Figures:
    source, graph = (bench.folder / f"synthetic-{junctions}{ending}" for ending in (".osm.pbf", ".ksp"))
    run(bench.program("generate"), source, "--junctions", junctions)
    done, peak = run_with_peak(bench.program("import"), source, "-o", graph)
    return {
        "junctions": junctions,
        "source_bytes": source.stat().st_size,
        "import_s": done.seconds,
        "peak": peak,
        "bytes": graph.stat().st_size,
        "cases": bench.cases(graph, ["dijkstra", "k10", "k100", "open", "open_trusted"]),
    } | measure_single_queries(bench, graph)


def measure_prepared(bench: Bench, junctions: int) -> dict[str, list[float]]:
    """Searches on the country as it is, and prepared with speeds for its main roads."""
    graph, prepared = (bench.folder / f"synthetic-{junctions}{ending}.ksp" for ending in ("", "-prepared"))
    run(bench.program("prepare"), graph, "--speeds", changes.write_speeds(bench, graph), "-o", prepared)
    return changes.compare_searches(bench, graph, prepared)


def measure(bench: Bench) -> Figures:
    return {
        "countries": [measure_country(bench, bench.sizes.junctions // divisor) for divisor in (10, 1)],
        "prepared_ms": measure_prepared(bench, bench.sizes.junctions),
        "closure_ms": cliffs.measure_closure(bench, bench.folder / f"synthetic-{bench.sizes.junctions}.ksp"),
    }


def report(figures: Figures) -> Report:
    small, large = countries = figures["countries"]
    what = f"Synthetic, {large['junctions']:,} junctions"
    unclosed, closed = figures["closure_ms"]
    targets = [
        Target.at_most(f"{what}: peak memory of the import", large["peak"] / 1e9, 3.5, "{} GB"),
        Target.at_most(f"{what}: the graph file", large["bytes"] / 1e9, 1.4, "{} GB"),
        Target.at_most(
            f"{what}: import time over that for {small['junctions']:,}",
            large["import_s"] / small["import_s"],
            15,
        ),
        Target.at_least(f"{what}: K = 10", large["cases"]["k10"]["D/median"], 500, "D/{}"),
        changes.prepared_target(what, figures["prepared_ms"]),
        Target.at_most(f"{what}: a command with a closure on its best route", closed / unclosed, 2),
    ]
    searches = [[label, *map(number, both)] for label, both in figures["prepared_ms"].items()]
    return Report(
        targets, [country_table(countries), table(["search, ms", "unchanged", "prepared"], searches)]
    )


def country_table(countries: Sequence[Figures]) -> str:
    sizes = {
        "source_bytes": ".osm.pbf",
        "bytes": "graph file",
        "peak": "peak memory of the import",
        "single_peak": "memory of one query's process",
    }
    times = {
        ("open", "ms"): "check the whole file",
        ("open_trusted", "ms"): "open with `--trust`",
        ("dijkstra", "ms"): "D",
        ("k10", "ms"): "K = 10",
        ("k10", "p99_ms"): "K = 10, 99th percentile",
        ("k100", "ms"): "K = 100",
    }
    rows = [[label, *(megabytes(country[key]) for country in countries)] for key, label in sizes.items()]
    rows.append(["import, s", *(number(country["import_s"]) for country in countries)])
    rows.append(["one query, process start to end, ms", *(number(c["single_ms"]) for c in countries)])
    for (case, key), label in times.items():
        rows.append([f"{label}, ms", *(number(country["cases"][case][key]) for country in countries)])
    return table(["synthetic", *(f"{c['junctions']:,} junctions" for c in countries)], rows)
