"""A large vehicle on the city's car graph, beside the default one and beside a closure; and the clock."""

from pathlib import Path
from statistics import mean, median

from ..bench import BARE, Bench, Figures
from ..processes import run
from ..report import Report, Target, number, table, title
from .fleets import RULED, truck_graph

PLAIN, CLOSURE, VEHICLE = "the default car", "`--avoid motorway`", "`--height 4 --weight 18`"
CASES = {PLAIN: (), CLOSURE: ("--avoid", "motorway"), VEHICLE: ("--height", "4", "--weight", "18")}
#: Trucks leave at each. The second and the last are shortly before hours at which many rules change.
DEPARTURES = ("2026-12-21T08:20", "2026-12-21T10:50", "2026-12-21T14:20", "2026-12-21T21:50")


def search_ms(bench: Bench, graph: Path, *flags: str) -> float:
    """The mean over the departures of the median search for ten routes."""
    pairs = bench.routed_pairs(graph, bench.sizes.pairs)
    batches = (bench.warm_answers(graph, pairs, "-k", 10, "--depart", time, *flags) for time in DEPARTURES)
    return float(mean(median(answer["search_ms"] for answer in answers) for answers in batches))


def clock_figures(bench: Bench, car: Path) -> Figures:
    name = RULED if RULED in bench.options.extracts else bench.city
    truck = truck_graph(bench, name, bench.options.extracts[name])
    speeds, hourly = bench.folder / "hourly.csv", bench.folder / "hourly.ksp"
    speeds.write_text("\n".join([*bench.export(car, "hourly"), ""]), encoding="utf-8")
    run(bench.program("prepare"), car, "--speeds", speeds, "-o", hourly)
    return {
        "name": name,
        "rules_ms": [search_ms(bench, truck), search_ms(bench, truck, "--frozen")],
        "speeds_ms": [search_ms(bench, hourly), bench.cases(car, ["dijkstra"])["dijkstra"]["ms"]],
    }


def clock_targets(city: str, clock: Figures) -> list[Target]:
    (by_clock, frozen), (hourly, dijkstra) = clock["rules_ms"], clock["speeds_ms"]
    return [
        Target.at_most(f"{title(clock['name'])}, K = 10: by the clock over frozen", by_clock / frozen, 1.5),
        Target.at_most(f"{title(city)}, K = 10: hourly speeds over one Dijkstra", hourly / dijkstra, 1),
    ]


def measure(bench: Bench) -> Figures:
    graph = bench.graph(bench.city)
    trips = [row.split(",") for row in bench.routed_pairs(graph, max(3, bench.sizes.pairs // 10)).rows]
    pairs = bench.random_pairs(graph, 10 * bench.sizes.pairs)

    def one_query_ms(flags: tuple[str, ...]) -> float:
        ends = ((f"--from={a},{b}", f"--to={c},{d}") for a, b, c, d in trips)
        program = bench.program("route")
        return 1000 * median(
            run(program, graph, *pair, "-k", 10, *flags, statuses=(0, 3)).seconds for pair in ends
        )

    def batch_ms(flags: tuple[str, ...]) -> float:
        return 1000 / bench.batch_rate(graph, pairs, "-k", 10, "--threads", 1, *BARE, *flags)

    return {
        "name": bench.city,
        "pairs": len(pairs.rows),
        "cases": {name: [one_query_ms(flags), batch_ms(flags)] for name, flags in CASES.items()},
        "clock": clock_figures(bench, graph),
    }


def report(figures: Figures) -> Report:
    cases = figures["cases"]
    what = f"{title(figures['name'])}, K = 10: a large vehicle over a closure"
    one, batch = (ours / other for ours, other in zip(cases[VEHICLE], cases[CLOSURE], strict=True))
    header = ["ms a pair, with start-up", "one query", f"a batch of {figures['pairs']:,}"]
    return Report(
        [Target.at_most(f"{what}, one query", one, 1), Target.at_most(f"{what}, in a batch", batch, 1)]
        + (clock_targets(figures["name"], figures["clock"]) if "clock" in figures else []),
        [table(header, [[name, *map(number, times)] for name, times in cases.items()])],
    )
