"""OSRM with its car profile, from the package osrm-bindings: CH for tables, and else MLD."""

import importlib.metadata
import shutil
from collections.abc import Callable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

from ..bench import Bench, is_stale
from ..processes import Run, run
from .capped import Timed, time_queries, version_of

PACKAGE = "osrm-bindings"
MISSING = f"OSRM is missing: `{PACKAGE}` would not install. Its wheels need Python 3.12 or later."
CAP_S = 30
#: OSRM thins out a trace whose fixes are closer than this, if it is asked to.
DENSE_S = 5
#: Latitude and longitude of the start, and of the destination.
Trip = Sequence[float]
#: Seconds, latitude and longitude.
Fix = tuple[int, float, float]
#: From one OSM node to the next.
Segment = tuple[int, int]


def version() -> str | None:
    return version_of(PACKAGE)


def packaged(path: str) -> Path:
    return Path(str(importlib.metadata.distribution(PACKAGE).locate_file(f"osrm/{path}")))


def base_of(bench: Bench, name: str) -> Path:
    return bench.folder / f"osrm-{version()}-{name}" / "map.osrm"


def extract(source: Path, name: str, base: Path) -> Run:
    shutil.rmtree(base.parent, ignore_errors=True)
    base.parent.mkdir()
    link = base.with_name("map" + source.name.removeprefix(name))
    link.symlink_to(source)
    return run(packaged("bin/osrm-extract"), "-p", packaged("share/profiles/car.lua"), link)


def import_extract(bench: Bench, name: str) -> float:
    """The seconds that extract, partition and customize take."""
    base = base_of(bench, name)
    steps = [
        extract(bench.options.extracts[name], name, base),
        run(packaged("bin/osrm-partition"), base),
        run(packaged("bin/osrm-customize"), base),
    ]
    base.with_name("complete").touch()
    return sum(step.seconds for step in steps)


def imported(bench: Bench, name: str) -> Path:
    base = base_of(bench, name)
    if is_stale(base.with_name("complete"), bench.options.extracts[name]):
        import_extract(bench, name)
    return base


def contracted(bench: Bench, name: str) -> Path:
    """A copy of its own, since osrm-partition renumbers the files that osrm-contract reads."""
    source, base = bench.options.extracts[name], base_of(bench, f"{name}-ch")
    if is_stale(base.with_name("complete"), source):
        extract(source, name, base)
        run(packaged("bin/osrm-contract"), base)
        base.with_name("complete").touch()
    return base


def time_tables(base: Path, tables: Sequence[Sequence[tuple[float, float]]]) -> Timed:
    """Square tables with durations and distances. They are not turned into text, nor into Python's lists."""

    def load() -> Callable[[Sequence[tuple[float, float]]], object]:
        import osrm

        engine = osrm.OSRM(storage_config=str(base), algorithm="CH", use_shared_memory=False)

        def answer(points: Sequence[tuple[float, float]]) -> object:
            request = osrm.TableParameters(
                coordinates=[(lon, lat) for lat, lon in points],
                annotations=["duration", "distance"],
                generate_hints=False,
            )
            return str(engine.Table(request)["code"])

        return answer

    return time_queries(load, [(tables, CAP_S)])[-1]


def time_routes(base: Path, trips: Sequence[Trip], alternatives: int = 0) -> Timed:
    """Each result lists its routes' seconds and metres. The trips run backwards first, as a warm-up."""

    def load() -> Callable[[Trip], object]:
        import osrm

        engine = osrm.OSRM(
            storage_config=str(base), algorithm="MLD", use_shared_memory=False, max_alternatives=3
        )

        def answer(trip: Trip) -> object:
            request = osrm.RouteParameters(
                coordinates=[(trip[1], trip[0]), (trip[3], trip[2])],
                number_of_alternatives=alternatives,
                overview="false",
                generate_hints=False,
            )
            try:
                return [(route["duration"], route["distance"]) for route in engine.Route(request)["routes"]]
            except RuntimeError:
                return []

        return answer

    return time_queries(load, [([[*trip[2:], *trip[:2]] for trip in trips], CAP_S), (trips, CAP_S)])[-1]


def steps_of(base: Path, trips: Sequence[Trip]) -> list[Any]:
    """Each trip's steps, with their `maneuver` and `line`; none without a route."""

    def load() -> Callable[[Trip], object]:
        import osrm

        engine = osrm.OSRM(storage_config=str(base), algorithm="MLD", use_shared_memory=False)

        def answer(trip: Trip) -> object:
            ends = [(trip[1], trip[0]), (trip[3], trip[2])]
            request = osrm.RouteParameters(
                coordinates=ends, steps=True, geometries="geojson", overview="false"
            )
            try:
                steps = engine.Route(request)["routes"][0]["legs"][0]["steps"]
            except RuntimeError:
                return []
            return [
                {
                    "maneuver": {key: step["maneuver"][key] for key in step["maneuver"]}
                    | {"location": list(step["maneuver"]["location"])},
                    "line": [list(point) for point in step["geometry"]["coordinates"]],
                }
                for step in steps
            ]

        return answer

    return list(time_queries(load, [(trips, 10 * CAP_S)])[-1].results)


def whole_segments(matching: Any) -> list[Segment]:
    """Legs share the segment that a fix lies on. The two at the ends are driven only in part."""
    segments: list[Segment] = []
    for leg in matching["legs"]:
        for segment in pairwise(int(node) for node in leg["annotation"]["nodes"]):
            if not segments or segments[-1] != segment:
                segments.append(segment)
    return segments[1:-1]


def time_matches(base: Path, traces: Sequence[Sequence[Fix]], noise_m: float | None = None) -> Timed:
    """Told the noise, each result lists its pieces' segments. Without it, nothing is asked for but the match,
    at the default radius, which is fastest."""

    def load() -> Callable[[Sequence[Fix]], object]:
        import osrm

        engine = osrm.OSRM(storage_config=str(base), algorithm="MLD", use_shared_memory=False)

        def answer(trace: Sequence[Fix]) -> object:
            request = osrm.MatchParameters(
                coordinates=[(lon, lat) for _, lat, lon in trace],
                timestamps=[time for time, _, _ in trace],
                radiuses=[float(noise_m)] * len(trace) if noise_m else [],
                tidy=trace[1][0] - trace[0][0] < DENSE_S,
                annotations=["nodes"] if noise_m else [],
                overview="false",
                generate_hints=False,
            )
            try:
                matchings = engine.Match(request)["matchings"]
            except RuntimeError:
                return []
            return [whole_segments(matching) for matching in matchings] if noise_m else []

        return answer

    return time_queries(load, [(traces, 10 * CAP_S)])[-1]
