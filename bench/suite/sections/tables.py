"""Tables of costs beside OSRM's contraction hierarchy, and on a generated country."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from statistics import median

from ..bench import Bench, Figures, is_stale
from ..peers import osrm
from ..processes import Word, run, run_with_peak
from ..report import Report, Target, megabytes, number, table, title

#: Latitude and longitude.
Point = tuple[float, float]
#: Points lie on roads, so one that snaps further off than this was moved.
MOVED_M = 1
NEARBY_POINTS, NEARBY_DEGREES = 100, 0.02


def random_points(bench: Bench, graph: Path, count: int) -> list[Point]:
    rows = (row.split(",") for row in bench.random_pairs(graph, count).rows)
    return [(float(row[0]), float(row[1])) for row in rows]


def saved(bench: Bench, name: str, points: Sequence[Point]) -> Path:
    file = bench.folder / f"points-{name}.csv"
    file.write_text(
        "id,lat,lon\n" + "".join(f"{i},{lat:.7f},{lon:.7f}\n" for i, (lat, lon) in enumerate(points))
    )
    return file


def snapped(bench: Bench, graph: Path, points: Sequence[Point]) -> list[Figures]:
    files = saved(bench, "first", points[:1]), saved(bench, "all", points)
    done = run(bench.program("table"), graph, files[0], "--to", files[1], "--format", "json")
    found: list[Figures] = json.loads(done.output)["to"]
    return found


def table_seconds(bench: Bench, graph: Path, points: Sequence[Point], threads: int = 1) -> float:
    command = (bench.program("table"), graph, saved(bench, "timed", points), "--threads", threads)
    return median(run(*command, keep_output=False).seconds for _ in range(2 * bench.sizes.repeats - 1))


def peak_of(bench: Bench, graph: Path, points: Sequence[Point], *flags: Word) -> int:
    file = saved(bench, "timed", points)
    return run_with_peak(bench.program("table"), graph, file, "-o", "/dev/null", *flags)[1]


def measure_city(bench: Bench) -> Figures:
    graph, side = bench.graph(bench.city), bench.sizes.table_points
    large = random_points(bench, graph, 10 * side)
    moved = [place.get("snap_m", math.inf) > MOVED_M for place in snapped(bench, graph, large)]
    on_fragments = [point for point, off in zip(large, moved, strict=True) if off][: side // 20]
    points = [point for point, off in zip(large, moved, strict=True) if not off][:side]
    figures: Figures = {
        "name": bench.city,
        "side": side,
        "seconds": [table_seconds(bench, graph, points, threads) for threads in (1, 2)],
        "on_fragments": len(on_fragments),
        "fragments_s": table_seconds(bench, graph, [*on_fragments, *points[len(on_fragments) :]]),
        "large_seconds": [table_seconds(bench, graph, large, threads) for threads in (1, 2)],
        "large_peak": peak_of(bench, graph, large),
    }
    if osrm.version():
        timed = osrm.time_tables(osrm.contracted(bench, bench.city), [points] * (bench.sizes.repeats + 1))
        figures["osrm_s"] = median(timed.ms[1:] or timed.ms) / 1000
    if bench.options.large:
        figures["dijkstra_ms"] = bench.cases(bench.graph(bench.options.large[0]), ["dijkstra"])["dijkstra"][
            "ms"
        ]
    return figures


def measure_country(bench: Bench) -> Figures:
    """The points are where a square of spots about one random road meets the roads."""
    junctions = bench.sizes.junctions
    source = bench.folder / f"synthetic-{junctions}.osm.pbf"
    if is_stale(source, bench.program("generate")):
        run(bench.program("generate"), source, "--junctions", junctions)
    graph = bench.graph(f"synthetic-{junctions}", source)
    ((lat, lon),) = random_points(bench, graph, 1)
    steps = [NEARBY_DEGREES * (i / 10 - 1) for i in range(21)]
    places = snapped(bench, graph, [(lat + north, lon + east) for north in steps for east in steps])
    points = sorted({(place["lat"], place["lon"]) for place in places if place["status"] == "ok"})
    points = points[:: max(1, len(points) // NEARBY_POINTS)][:NEARBY_POINTS]
    return {
        "junctions": junctions,
        "points": len(points),
        "seconds": table_seconds(bench, graph, points),
        "peak": peak_of(bench, graph, points, "--threads", 1),
        "dijkstra_ms": bench.cases(graph, ["dijkstra"])["dijkstra"]["ms"],
    }


def measure(bench: Bench) -> Figures:
    return {"city": measure_city(bench), "country": measure_country(bench)}


def report(figures: Figures) -> Report:
    city, country = figures["city"], figures["country"]
    (one, two), (large_one, large_two) = city["seconds"], city["large_seconds"]
    small, large = (f"{title(city['name'])}, {times * city['side']:,} square" for times in (1, 10))
    nearby = f"Synthetic, {country['junctions']:,} junctions, {country['points']} nearby points"
    made = Report()
    if "dijkstra_ms" in city:
        made.targets.append(
            Target.at_most(f"{small}: the command", 1000 * one / city["dijkstra_ms"], 5, "{} D")
        )
    if "osrm_s" in city:
        made.targets.append(Target.at_least(f"{small}: OSRM CH's time over ours", city["osrm_s"] / one, 3))
    else:
        made.details.append(osrm.MISSING)
    made.targets += [
        Target.at_most(
            f"{small}: {city['on_fragments']} on fragments, over none", city["fragments_s"] / one, 1.5
        ),
        Target.at_least(f"{small}: two threads over one", one / two, 1.8),
        Target.at_least(f"{large}: two threads over one", large_one / large_two, 1.8),
        Target.at_most(f"{large}: peak memory", city["large_peak"] / 1e6, 500, "{} MB"),
        Target.at_most(
            f"{nearby}: the command, over one Dijkstra there",
            1000 * country["seconds"] / country["dijkstra_ms"],
            0.25,
        ),
    ]
    rows = [
        [small, number(one), number(two), ""],
        [large, number(large_one), number(large_two), megabytes(city["large_peak"])],
        [nearby, number(country["seconds"]), "", megabytes(country["peak"])],
    ]
    made.details.append(table(["ksp-table to CSV", "seconds", "on two threads", "peak memory"], rows))
    return made
