"""Valhalla with its default configuration, from the package pyvalhalla."""

import importlib.metadata
import json
import shutil
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..bench import Bench, Figures
from ..processes import run_with_peak
from .capped import Timed, time_queries, version_of
from .osrm import CAP_S, Trip

PACKAGE = "pyvalhalla"
MISSING = f"Valhalla is missing: `{PACKAGE}` would not install. Its wheels need Python 3.12 or later."


def version() -> str | None:
    return version_of(PACKAGE)


@dataclass(frozen=True)
class Tiles:
    config: Path
    import_s: float
    peak: int
    bytes: int


def import_extract(bench: Bench, name: str, cars_only: bool) -> Tiles:
    """With `cars_only` it leaves out the ways that only walkers and cyclists may use."""
    import valhalla

    folder = bench.folder / f"valhalla-{name}-{'cars' if cars_only else 'all'}"
    shutil.rmtree(folder, ignore_errors=True)
    (tiles := folder / "tiles").mkdir(parents=True)
    settings = valhalla.get_config(tile_extract="", tile_dir=tiles)
    settings["mjolnir"] |= {"include_bicycle": not cars_only, "include_pedestrian": not cars_only}
    settings["service_limits"]["max_alternates"] = 3
    (config := folder / "valhalla.json").write_text(json.dumps(settings))
    program = importlib.metadata.distribution(PACKAGE).locate_file("valhalla/bin/valhalla_build_tiles")
    done, peak = run_with_peak(str(program), "-c", config, bench.options.extracts[name])
    return Tiles(config, done.seconds, peak, sum(tile.stat().st_size for tile in tiles.rglob("*.gph")))


def time_routes(tiles: Tiles, trips: Sequence[Trip], alternatives: int = 0) -> Timed:
    """Each result is the number of routes. The trips run backwards first, as a warm-up."""

    def load() -> Callable[[Trip], object]:
        import valhalla

        actor = valhalla.Actor(tiles.config)

        def answer(trip: Trip) -> object:
            request = {
                "locations": [{"lat": trip[0], "lon": trip[1]}, {"lat": trip[2], "lon": trip[3]}],
                "costing": "auto",
                "alternates": alternatives,
                "directions_type": "none",
            }
            try:
                return int(actor.route(json.dumps(request)).count('"trip":'))
            except RuntimeError:
                return 0

        return answer

    return time_queries(load, [([[*trip[2:], *trip[:2]] for trip in trips], CAP_S), (trips, CAP_S)])[-1]


def route_lengths(tiles: Tiles, trips: Sequence[Trip], costing: str, options: Figures) -> list[float | None]:
    """In metres, or None without a route. The list stops short once the time is spent."""

    def load() -> Callable[[Trip], object]:
        import valhalla

        actor = valhalla.Actor(tiles.config)

        def answer(trip: Trip) -> object:
            request = {
                "locations": [{"lat": trip[0], "lon": trip[1]}, {"lat": trip[2], "lon": trip[3]}],
                "costing": costing,
                "costing_options": {costing: options},
                "directions_type": "none",
            }
            try:
                return 1000 * json.loads(actor.route(json.dumps(request)))["trip"]["summary"]["length"]
            except RuntimeError:
                return None

        return answer

    return time_queries(load, [(trips, CAP_S)])[0].results


def time_areas(tiles: Tiles, points: Sequence[tuple[float, float]], minutes: float) -> Timed:
    """Each result says whether there is a polygon. The points run once before, as a warm-up."""

    def load() -> Callable[[tuple[float, float]], object]:
        import valhalla

        actor = valhalla.Actor(tiles.config)

        def answer(point: tuple[float, float]) -> object:
            request = {
                "locations": [{"lat": point[0], "lon": point[1]}],
                "costing": "auto",
                "contours": [{"time": minutes}],
                "polygons": True,
            }
            try:
                return "Polygon" in actor.isochrone(json.dumps(request))
            except RuntimeError:
                return False

        return answer

    return time_queries(load, [(points, CAP_S), (points, CAP_S)])[-1]
