"""The area within 15 minutes of a point, beside Valhalla's isochrone."""

import contextlib
import http.client
import time
from statistics import median

from ..bench import Bench, Figures
from ..options import Failure
from ..peers import valhalla
from ..processes import run
from ..report import Report, Target, number, table, title
from .server import HOST, serving
from .tables import random_points

MINUTES, MOST_POINTS = 15, 50


def request_ms(connection: http.client.HTTPConnection, lat: float, lon: float) -> float:
    begun = time.perf_counter()
    connection.request("GET", f"/ksp/v1/reach?from={lat},{lon}&minutes={MINUTES}")
    response = connection.getresponse()
    body = response.read()
    if response.status != 200:
        raise Failure(f"/ksp/v1/reach gave {response.status}: {body[:500]!r}")
    return 1000 * (time.perf_counter() - begun)


def measure(bench: Bench) -> Figures:
    graph = bench.graph(bench.city)
    points = random_points(bench, graph, min(MOST_POINTS, bench.sizes.pairs))
    with (
        serving(bench, bench.program("serve"), graph) as (_, port),
        contextlib.closing(http.client.HTTPConnection(HOST, port)) as connection,
    ):
        served = [request_ms(connection, *point) for point in 2 * points][len(points) :]
    flags = ("--minutes", MINUTES, "--format", "geojson")
    commands = [run(bench.program("reach"), graph, f"--from={lat},{lon}", *flags) for lat, lon in points]
    figures = {
        "name": bench.city,
        "ms": median(served),
        "command_ms": median(1000 * done.seconds for done in commands),
    }
    if valhalla.version():
        theirs = valhalla.time_areas(
            valhalla.import_extract(bench, bench.city, cars_only=True), points, MINUTES
        )
        figures["valhalla_ms"] = median(
            ms for ms, found in zip(theirs.ms, theirs.results, strict=False) if found
        )
    return figures


def report(figures: Figures) -> Report:
    what = f"{title(figures['name'])}, the area within {MINUTES} minutes"
    rows = [["a request to ksp-serve", number(figures["ms"])], ["ksp-reach", number(figures["command_ms"])]]
    if "valhalla_ms" not in figures:
        return Report([], [table([what, "median ms"], rows), valhalla.MISSING])
    rows.append(["a call of Valhalla", number(figures["valhalla_ms"])])
    target = Target.at_least(f"{what}: Valhalla's time over ours", figures["valhalla_ms"] / figures["ms"], 10)
    return Report([target], [table([what, "median ms"], rows)])
