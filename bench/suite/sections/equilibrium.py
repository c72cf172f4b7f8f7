"""ksp-flows --equilibrium on published problems and on a city, in Dijkstras and beside AequilibraE."""

import csv
import json
import random
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from ..bench import Absent, Bench, Figures, Pairs
from ..options import Failure
from ..peers import aequilibrae, aequilibrae_assignment
from ..processes import Word, run, run_with_peak
from ..report import Report, Target, megabytes, number, table, title

YARDSTICK = "USA-road-t.NY"
PEER_GAP, CITY_GAP = 1e-4, 1e-4
CITY_ZONES, CITY_LOAD, CITY_DIJKSTRAS, SEED = 300, 1.5, 250, 1


@dataclass(frozen=True)
class Problem:
    title: str
    gap: float
    #: The target, in full Dijkstras on the yardstick.
    dijkstras: float | None
    #: Of toll and of distance.
    weights: tuple[float, float] = (0, 0)
    with_peer: bool = True
    with_threads: bool = False


#: By the name of the network's file, beside which lies NAME_trips.tntp.
PROBLEMS = {
    "SiouxFalls": Problem("Sioux Falls", 1e-10, None),
    "ChicagoSketch": Problem("Chicago Sketch", 1e-10, 12, (0.02, 0.04)),
    "BerlinCenter": Problem("Berlin Center", 1e-10, 100, with_threads=True),
    "AustinSDB": Problem("Austin", 1e-6, 250, with_peer=False),
}


def solved(bench: Bench, *words: Word) -> Figures:
    """The JSON of a run that reached its gap."""
    found: Figures = json.loads(run(bench.program("flows"), *words, "--format", "json").output)
    if not found["totals"]["converged"]:
        raise Failure(f"{words[0]}: the gap stopped at {found['totals']['gap']}")
    return found


def whole_command(bench: Bench, threads: int, *words: Word) -> Figures:
    """From its start until flows.csv is written."""
    command = (bench.program("flows"), *words, "--threads", threads, "-o", bench.folder / "flows.csv")
    runs = [run_with_peak(*command) for _ in range(bench.sizes.repeats)]
    return {"seconds": median(done.seconds for done, _ in runs), "bytes": max(peak for _, peak in runs)}


def measure_problem(bench: Bench, name: str, problem: Problem) -> Figures:
    network = bench.options.graphs[name]
    trips = next(network.parent.glob(f"{name}_trips.tntp*"), None)
    if trips is None:
        raise Failure(f"{network}: {name}_trips.tntp is not beside it")
    toll, distance = problem.weights
    words = (bench.graph(name), trips, "--equilibrium", "--toll-weight", toll, "--distance-weight", distance)
    figures = whole_command(bench, 1, *words, "--gap", problem.gap)
    with (bench.folder / "flows.csv").open() as file:
        flows = {int(row["arc"]): float(row["flow"]) for row in csv.DictReader(file)}
    figures["iterations"] = solved(bench, *words, "--gap", problem.gap)["totals"]["iterations"]
    if problem.with_threads:
        figures["two_threads_s"] = whole_command(bench, 2, *words, "--gap", problem.gap)["seconds"]
    if problem.with_peer and aequilibrae.installed():
        figures["rough_s"] = whole_command(bench, 1, *words, "--gap", PEER_GAP)["seconds"]
        peer = aequilibrae_assignment.time_assignment(network, trips, PEER_GAP, toll, distance)
        apart = sum(abs(flow - peer["flows"].get(arc, 0)) for arc, flow in flows.items()) / sum(
            flows.values()
        )
        figures |= {"peer_s": peer["seconds"], "peer_gap": peer["gap"], "peer_apart": apart}
    return figures


def city_demand(bench: Bench, graph: Path, count: int) -> tuple[Path, Path]:
    """Zones at random points, and about half a trip from each to each."""
    points = [",".join(row.split(",")[:2]) for row in bench.routed_pairs(graph, count).rows]
    zones = Pairs("zone,lat,lon", [f"{zone},{point}" for zone, point in enumerate(points)])
    draw, ids = random.Random(SEED), range(len(points))
    rows = [f"{a},{b},{draw.uniform(0.01, 1):.3f}" for a in ids for b in ids if a != b]
    demand = Pairs("from_zone,to_zone,demand", rows)
    return demand.save(bench.folder / "demand.csv"), zones.save(bench.folder / "zones.csv")


def measure_city(bench: Bench) -> Figures:
    graph, count = bench.graph(bench.city), min(CITY_ZONES, bench.sizes.pairs)
    demand, zones = city_demand(bench, graph, count)
    words = (graph, demand, "--zones", zones, "--equilibrium", "--gap", CITY_GAP, "--capacity-factor")
    factor, load = 1.0, CITY_LOAD
    # Scaling the capacities is the same as scaling the demand.
    for _ in range(10):
        factor *= load / CITY_LOAD
        found = solved(bench, *words, factor)
        load = max(road["vc"] or 0 for road in found["roads"])
        if abs(load / CITY_LOAD - 1) < 0.02:
            break
    figures = {"name": bench.city, "zones": count, "load": load, "iterations": found["totals"]["iterations"]}
    return figures | whole_command(bench, 1, *words, factor)


def measure(bench: Bench) -> Figures:
    names = [name for name in PROBLEMS if name in bench.options.graphs]
    if not names and not bench.options.city:
        raise Absent(f"it needs an extract, or one of the graphs {', '.join(PROBLEMS)}")
    figures: Figures = {"problems": {name: measure_problem(bench, name, PROBLEMS[name]) for name in names}}
    if bench.options.city:
        figures["city"] = measure_city(bench)
    if YARDSTICK in bench.options.graphs:
        figures["d_ms"] = bench.cases(bench.graph(YARDSTICK), ["dijkstra"])["dijkstra"]["ms"]
    return figures


def cases(figures: Figures) -> list[tuple[str, Figures, float | None]]:
    """What each is called, its figures, and its target in Dijkstras."""
    listed = [
        (f"{PROBLEMS[name].title}, to a gap of {PROBLEMS[name].gap:.0e}", found, PROBLEMS[name].dijkstras)
        for name, found in figures["problems"].items()
    ]
    if city := figures.get("city"):
        what = (
            f"{title(city['name'])}, {city['zones']} zones, v/c up to {city['load']:.2f}, to {CITY_GAP:.0e}"
        )
        listed.append((what, city, CITY_DIJKSTRAS))
    return listed


def report(figures: Figures) -> Report:
    made, rows = Report(), []
    for what, found, target in cases(figures):
        rows.append([what, number(found["seconds"]), f"{found['iterations']:.0f}", megabytes(found["bytes"])])
        if target and "d_ms" in figures:
            made.targets.append(
                Target.at_most(what, 1000 * found["seconds"] / figures["d_ms"], target, "{} D")
            )
    made.details.append(table(["equilibrium, on one thread", "seconds", "iterations", "peak memory"], rows))
    made.details.append(
        f"D is {number(figures['d_ms'])} ms." if "d_ms" in figures else f"D needs {YARDSTICK}."
    )

    for name, found in figures["problems"].items():
        problem = PROBLEMS[name]
        if "two_threads_s" in found:
            ratio = found["seconds"] / found["two_threads_s"]
            made.targets.append(Target.at_least(f"{problem.title}: one thread over two", ratio, 1.6))
        if "peer_s" not in found:
            continue
        if problem.dijkstras:
            what = f"{problem.title}, to {PEER_GAP:.0e}: AequilibraE's BFW over `ksp-flows`"
            ratio = found["peer_s"] / found["rough_s"]
            made.targets.append(Target.at_least(what, ratio, 10, bound=found["peer_gap"] > PEER_GAP))
        made.details.append(
            f"{problem.title}: AequilibraE reached {found['peer_gap']:.1e} in {number(found['peer_s'])} s, "
            f"and its flows are {found['peer_apart']:.2%} from ours; ksp took {number(found['rough_s'])} s."
        )
    if not aequilibrae.installed():
        made.details.append(aequilibrae.MISSING)
    if city := figures.get("city"):
        made.targets.append(
            Target.at_most(f"{title(city['name'])}: peak memory", city["bytes"] / 1e6, 1000, "{} MB")
        )
    return made
