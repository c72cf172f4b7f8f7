"""Trucks of other sizes and at other hours, beside the default truck."""

import random
from pathlib import Path
from statistics import median

from ..bench import Bench, Figures
from ..processes import run
from ..report import Report, Target, number, table, title
from .server import CONNECTIONS, load, serving

#: The extract with the most rules for trucks. Without it the city is used.
RULED = "rhein-neckar"
#: Heights and weights.
SIZES = [(2.4 + 0.2 * i, 3.5 + 4 * i) for i in range(10)]
OTHER_TRUCK = ("--height", "3.2", "--weight", "12", "--depart", "2026-12-21T13:00")
COMMANDS = 25


def truck_graph(bench: Bench, name: str, source: Path) -> Path:
    graph = bench.folder / f"{name}-truck.ksp"
    run(bench.program("import"), source, "--profile", "truck", "-o", graph)
    return graph


def commands_ms(bench: Bench, graph: Path) -> list[float]:
    """The median of whole commands for the default truck and for another, taken in turn."""
    times: list[list[float]] = [[], []]
    for row in bench.routed_pairs(graph, COMMANDS).rows:
        a, b, c, d = row.split(",")
        command = (bench.program("route"), graph, f"--from={a},{b}", f"--to={c},{d}", "-k", 10)
        for own, flags in zip(times, ((), OTHER_TRUCK), strict=True):
            own.append(1000 * run(*command, *flags, statuses=(0, 3)).seconds)
    return [median(own) for own in times]


def server_rates(bench: Bench, graph: Path) -> list[float]:
    """Requests a second for the default truck, and for ten sizes at any minute of a day."""
    dice = random.Random(1)
    trips = (row.split(",") for row in bench.routed_pairs(graph, 10 * bench.sizes.pairs).rows)
    plain = [f"/ksp/v1/routes?from={a},{b}&to={c},{d}&k=3" for a, b, c, d in trips]
    mixed = []
    for path in plain:
        height, weight = dice.choice(SIZES)
        depart = f"2026-12-21T{dice.randrange(24):02}:{dice.randrange(60):02}"
        mixed.append(f"{path}&height={height:.1f}&weight={weight}&depart={depart}")
    with serving(bench, bench.program("serve"), graph, "--quiet") as (_, port):
        return [load(bench, port, paths, CONNECTIONS, bench.sizes.load_s)["rate"] for paths in (plain, mixed)]


def measure(bench: Bench) -> Figures:
    name = RULED if RULED in bench.options.extracts else bench.city
    graph = truck_graph(bench, name, bench.options.extracts[name])
    figures = {"name": name, "command_ms": commands_ms(bench, graph), "rates": server_rates(bench, graph)}
    source = bench.folder / "synthetic-ruled.osm.pbf"
    run(bench.program("generate"), source, "--junctions", bench.sizes.junctions, "--rules")
    country = truck_graph(bench, "synthetic-ruled", source)
    return figures | {"junctions": bench.sizes.junctions, "country_ms": commands_ms(bench, country)}


def times_ms(figures: Figures) -> dict[str, list[float]]:
    """For the default truck and for the others."""
    name = title(figures["name"])
    return {
        f"{name}: one command": figures["command_ms"],
        f"{name}: each request to a busy server": [1000 / rate for rate in figures["rates"]],
        f"Synthetic, {figures['junctions']:,} junctions: one command": figures["country_ms"],
    }


def times_table(figures: Figures) -> str:
    rows = [[what, number(other), number(usual)] for what, (usual, other) in times_ms(figures).items()]
    return table(["Milliseconds", "Other sizes and hours", "The default truck"], rows)


def report(figures: Figures) -> Report:
    targets = [
        Target.at_most(f"{what}, other trucks over the default", other / usual, most)
        for (what, (usual, other)), most in zip(times_ms(figures).items(), (2, 4, 3), strict=True)
    ]
    return Report(targets, [times_table(figures)])
