"""Ordinary requests that could take far longer than their parts: tours, near points, directions, closures."""

import json
import math
import random
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from statistics import median, quantiles

from ..bench import BARE, Bench, Figures, Pairs
from ..processes import Word, run
from ..report import Report, Target, number, table, title

ROUTES = 1000
TRIPS = 20
#: The stops of a tour in the city, and in the small extract.
CITY_STOPS, SMALL_STOPS = 25, 10
SMALL = "heidelberg"
METRES_A_DEGREE = 111_195


def route(bench: Bench, graph: Path, *flags: Word) -> tuple[Figures, float]:
    """The answer, and the command's milliseconds."""
    done = run(bench.program("route"), graph, *flags, "--format", "json")
    return json.loads(done.output), 1000 * done.seconds


def ends_of(row: str) -> list[str]:
    values = row.split(",")
    if len(values) == 2:
        return ["--from-node", values[0], "--to-node", values[1]]
    return ["--from=" + ",".join(values[:2]), "--to=" + ",".join(values[2:])]


def measure_tours(bench: Bench, name: str, stops: int) -> Figures:
    graph = bench.graph(name)
    pairs = bench.routed_pairs(graph, max(bench.sizes.pairs, 2 * stops))
    points = [row.rsplit(",", 2)[0] for row in pairs.rows]
    dice = random.Random(1)
    tours, legs, with_three = [], [], 0
    for _ in range(TRIPS):
        tour = dice.sample(points, stops + 2)
        vias = (f"--via={stop}" for stop in tour[1:-1])
        answer, _ = route(bench, graph, *ends_of(f"{tour[0]},{tour[-1]}"), *vias, "--diverse", *BARE)
        tours.append(answer["search_ms"])
        with_three += len(answer["routes"]) == 3
        alone = Pairs(pairs.header, [f"{start},{end}" for start, end in pairwise(tour)])
        legs.append(sum(leg["search_ms"] for leg in bench.answers(graph, alone, "--diverse", *BARE)))
    return {
        "name": name,
        "stops": stops,
        "ms": [sum(legs) / TRIPS, sum(tours) / TRIPS],
        "with_three": with_three,
    }


def measure_near_points(bench: Bench) -> list[float]:
    """States settled by bike, for pairs under a kilometre apart: the median and the 99th percentile."""
    graph = bench.folder / f"{bench.city}-bike.ksp"
    run(bench.program("import"), bench.options.extracts[bench.city], "--profile", "bike", "-o", graph)
    pairs, dice, rows = bench.random_pairs(graph, bench.sizes.pairs), random.Random(1), []
    for row in pairs.rows:
        lat, lon = map(float, row.split(",")[:2])
        away, angle = dice.uniform(100, 1000) / METRES_A_DEGREE, dice.uniform(0, math.tau)
        east = away * math.cos(angle) / math.cos(math.radians(lat))
        rows.append(f"{lat},{lon},{lat + away * math.sin(angle):.7f},{lon + east:.7f}")
    answers = bench.answers(graph, Pairs(pairs.header, rows), "-k", ROUTES, *BARE)
    settled = [answer["settled"] for answer in answers if answer["routes"]]
    return [median(settled), quantiles(settled, n=100, method="inclusive")[-1]]


def measure_directions(bench: Bench) -> list[float]:
    graph = bench.graph(bench.city)
    pairs = bench.routed_pairs(graph, 5 * TRIPS)
    flags = ("-k", ROUTES, "--threads", 1, *BARE)
    return [1000 / bench.batch_rate(graph, pairs, *flags, *more) for more in ((), ("--directions",))]


def measure_closure(bench: Bench, graph: Path) -> list[float]:
    """Whole commands for 10 routes: as the map is, and without the middle road of the best route."""
    times = []
    for row in bench.routed_pairs(graph, TRIPS).rows:
        trip: Sequence[Word] = (*ends_of(row), "-k", 10, "--no-geometry")
        best = route(bench, graph, *trip)[0]["routes"][0]
        roads = best.get("ways") or best["arcs"]
        closures: Sequence[Sequence[Word]] = ((), ("--avoid-way", roads[len(roads) // 2]))
        times.append(
            [
                1000 * run(bench.program("route"), graph, *trip, *more, statuses=(0, 3)).seconds
                for more in closures
            ]
        )
    return [median(own) for own in zip(*times, strict=True)]


def measure(bench: Bench) -> Figures:
    tours = [measure_tours(bench, bench.city, CITY_STOPS)]
    if SMALL in bench.options.extracts:
        tours.append(measure_tours(bench, SMALL, SMALL_STOPS))
    return {
        "name": bench.city,
        "tours": tours,
        "near_settled": measure_near_points(bench),
        "directions_ms": measure_directions(bench),
        "closure_ms": {name: measure_closure(bench, bench.graph(name)) for name in bench.options.large[:1]},
    }


def cases(figures: Figures) -> list[tuple[str, list[float], float | None]]:
    """What is compared, the usual and the hard figure, and the most that their ratio should be."""
    city = title(figures["name"])
    return [
        *(
            (
                f"{title(tour['name'])}: different routes with {tour['stops']} stops, over their legs, ms",
                tour["ms"],
                3,
            )
            for tour in figures["tours"]
        ),
        (
            f"{city}, near points by bike: states settled, 99th percentile over median",
            figures["near_settled"],
            20,
        ),
        (f"{city}: a batch with directions, over without, ms a pair", figures["directions_ms"], None),
        *(
            (f"{title(name)}: a command with a closure on its best route, over without, ms", times, 1.5)
            for name, times in figures["closure_ms"].items()
        ),
    ]


def ratios_table(figures: Figures) -> str:
    rows = [
        [what, number(hard), number(usual), f"{number(hard / usual)}×"]
        for what, (usual, hard), _ in cases(figures)
    ]
    return table(["What", "Hard", "Usual", "Ratio"], rows)


def report(figures: Figures) -> Report:
    targets = [
        Target.at_most(what, hard / usual, most) for what, (usual, hard), most in cases(figures) if most
    ]
    for tour in figures["tours"]:
        what = f"{title(tour['name'])}: tours that get three routes"
        targets.append(Target.at_least(what, 100 * tour["with_three"] / TRIPS, 90, "{}%"))
    return Report(targets, [ratios_table(figures)])
