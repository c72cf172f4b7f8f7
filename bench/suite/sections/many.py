"""A thousand routes: as a whole batch on the first large graph, and on the city beside OSRM's three."""

from statistics import median

from ..bench import BARE, Absent, Bench, Figures
from ..peers import osrm
from ..report import Report, Target, number, table, title

ROUTES = 1000
#: The flags of each output, and the least D over the time of a pair.
OUTPUTS = {"JSON without ids and geometry": (BARE, 22), "full JSON": ((), 12)}


def measure_batch(bench: Bench, name: str) -> Figures:
    graph = bench.graph(name)
    pairs = bench.routed_pairs(graph, bench.sizes.pairs)
    flags = ("-k", ROUTES, "--threads", 1)
    return {
        "name": name,
        "pairs": len(pairs.rows),
        "dijkstra_ms": bench.cases(graph, ["dijkstra"])["dijkstra"]["ms"],
        "ms": {
            what: 1000 / bench.batch_rate(graph, pairs, *flags, *more) for what, (more, _) in OUTPUTS.items()
        },
    }


def measure_beside_osrm(bench: Bench, name: str) -> Figures:
    graph = bench.graph(name)
    trips = [
        [float(value) for value in row.split(",")]
        for row in bench.random_pairs(graph, bench.sizes.pairs).rows
    ]
    theirs = osrm.time_routes(osrm.imported(bench, name), trips, alternatives=3)
    return {
        "name": name,
        "whole_ms": bench.cases(graph, [f"k{ROUTES}"])[f"k{ROUTES}"]["whole_ms"],
        "osrm_ms": median(ms for ms, routes in zip(theirs.ms, theirs.results, strict=False) if routes),
    }


def measure(bench: Bench) -> Figures:
    figures = {}
    if bench.options.large:
        figures["batch"] = measure_batch(bench, bench.options.large[0])
    if bench.options.city and osrm.version():
        figures["osrm"] = measure_beside_osrm(bench, bench.city)
    if not figures:
        raise Absent("it needs a graph that --large names, or an extract and OSRM")
    return figures


def report(figures: Figures) -> Report:
    made = Report()
    if batch := figures.get("batch"):
        for what, (_, speed_up) in OUTPUTS.items():
            ratio = batch["dijkstra_ms"] / batch["ms"][what]
            label = f"{title(batch['name'])}, K = {ROUTES:,}, whole process: {what}"
            made.targets.append(Target.at_least(label, ratio, speed_up, "D/{}"))
        rows = [
            ["D", number(batch["dijkstra_ms"])],
            *([what, number(ms)] for what, ms in batch["ms"].items()),
        ]
        made.details.append(table([f"batch of {batch['pairs']:,}", "mean ms a pair"], rows))
    if city := figures.get("osrm"):
        label = f"{title(city['name'])}, K = {ROUTES:,}: the whole call, over OSRM's three alternatives"
        made.targets.append(Target.at_most(label, city["whole_ms"] / city["osrm_ms"], 1))
        made.details.append(
            f"On {title(city['name'])} the whole call takes {number(city['whole_ms'])} ms, and OSRM "
            f"{number(city['osrm_ms'])} ms."
        )
    return made
