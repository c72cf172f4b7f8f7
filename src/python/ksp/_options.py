"""A query's options, from Python values to what the engine reads."""

from __future__ import annotations

import contextlib
import csv
import io
import json
import numbers
import os
import tempfile
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, Protocol, TypeAlias, TypedDict

from ksp import _core
from ksp._errors import UsageError, warn
from ksp._labels import Labels, engine_text, id_text, listed


class GeoInterface(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...


Path: TypeAlias = str | os.PathLike[str]
Point: TypeAlias = Hashable | Sequence[float] | GeoInterface
Area: TypeAlias = Path | Mapping[str, Any] | GeoInterface
RoadKind: TypeAlias = Literal["toll", "motorway", "ferry", "unpaved", "tunnel", "steps", "private", "pushing"]
Approach: TypeAlias = Literal["curb", "opposite", ""] | None
Approaches: TypeAlias = Approach | Iterable[Approach]
File: TypeAlias = tuple[str, bytes]
"""A name, which is empty for a value that was never a file, and the contents."""


class QueryOptions(TypedDict, total=False):
    """The keywords that every query takes beside `k`. They mean what the flags of ksp-route mean."""

    metric: Literal["time", "distance"]
    """What to minimise; time by default. A plain graph has its one cost."""
    algorithm: Literal["auto", "yen", "martins-pascoal", "reoptimize", "vanhove-fack", "penalty", "exact"]
    """auto, the default, is the fastest exact one."""
    max_stretch: float | None
    """Leave out routes that cost more than this times the best."""
    diverse: bool
    """Visibly different routes, rather than the very shortest."""
    max_overlap: float | None
    """With `diverse`, the most of the shorter one's length that two routes may share."""
    choice_set: bool
    """Routes that drivers might take, for a route-choice model; 20 unless `k` is given."""
    penalty_factor: float | None
    """With the penalty algorithm, each use of a road adds this, less 1, times its cost."""
    attributes: bool
    """Give each route's length and time by road class, its turns and its path sizes."""
    links: bool
    """Give each route's links, with the cost, time and length of each."""
    no_quiet_roads: bool
    """On a bike or on foot, minimise the true time, with no preference for quiet roads."""
    avoid: RoadKind | Iterable[RoadKind] | None
    """Kinds of road to close. Plurals and other usual words, such as "tolls" or "highways", work too."""
    avoid_way: Hashable | Iterable[Hashable] | None
    """OSM ways to close, or a plain graph's arcs, or a NetworkX graph's edges."""
    avoid_turn: str | Sequence[int] | Iterable[str | Sequence[int]] | None
    """Turns to close, each as the OSM nodes (from, via, to)."""
    height: float | None
    """The vehicle's height in metres. Each profile has a default for this and the next four."""
    width: float | None
    """Its width in metres."""
    length: float | None
    """Its length in metres."""
    weight: float | None
    """Its weight in tonnes."""
    axle_load: float | None
    """The load on its heaviest axle, in tonnes."""
    hazmat: bool
    """It carries hazardous goods."""
    top_speed: float | None
    """It drives no road faster than this, in km/h."""
    depart: datetime | str | None
    """Leave at this local time, which has no zone: "2026-12-21T08:00", or "now". Timed rules then apply."""
    arrive: datetime | str | None
    """The same for routes that end at this local time."""
    frozen: bool
    """The map stands for the whole trip as it does at that time."""
    stop_minutes: float | Iterable[float] | None
    """The time spent at every stop, or at each in turn."""
    holiday: bool
    """The day of departure is a public holiday."""
    radius: float | None
    """How far a point may be from a road, in metres."""
    heading: float | None
    """Set out in about this direction, in degrees clockwise from north."""
    approach: Approaches
    """Pass points on a two-way road with them at the "curb", or "opposite": one for all, or one for each."""
    continue_straight: bool
    """Do not turn round at a stop, other than at a dead end."""
    directions: bool
    """Put each route's turn-by-turn `directions` in `to_dict` and the formats too."""
    work_limit: int | None
    """Return what has been proved after this many search steps."""
    explain: bool
    """Record the iterations of Yen's algorithm."""
    via: Iterable[Point] | None
    """Stops on the way, in order."""
    avoid_area: Area | Iterable[Area] | None
    """Polygons to keep out of: GeoJSON as a dict or a file, or anything with `__geo_interface__`."""
    speeds: Path | Iterable[Any] | None
    """km/h by two nodes, by `way` or by `link`, where 0 closes: as a CSV file, rows or a DataFrame."""
    costs: Path | Mapping[Any, float] | Iterable[Any] | None
    """New costs, where inf closes, by a plain graph's arc or an OSM graph's `link`: a dict, a Series, a CSV
    file, rows or a DataFrame, such as that of flows. An array is for a plain graph's arcs from 1 on."""


_KINDS = {name: kind for name, (kind, _) in _core.option_specs().items()}


@dataclass(frozen=True)
class Query:
    """Options with their files read. It pickles, so that Dask's workers need none of those files."""

    texts: list[tuple[str, str]]
    via: list[_core.Point]
    ways: list[str]
    files: list[tuple[str, str, bytes]]

    @classmethod
    def of(cls, labels: Labels, k: int | None, options: QueryOptions) -> Query:
        given: dict[str, Any] = {"k": k, **options}
        via = [labels.point(stop) for stop in _stops(labels, given.pop("via", None))]
        query = cls([], via, labels.road_ids(given.pop("avoid_way", None)), [])
        for name, value in given.items():
            check_option_name(name)
            if value is None:
                continue
            if name == "avoid_turn":
                value = _turns(value)
            elif name == "costs":
                value = _cost_rows(labels, value)
            if files_of := _FILE_KINDS.get(_KINDS[name]):
                query.files.extend((name, *file) for file in files_of(name, value))
            else:
                query.texts.append((name, _text(_KINDS[name], value)))
        return query

    def on(self, network: _core.Network, quiet: bool = False, for_reach: bool = False) -> _core.Request:
        request = _core.make_request(network, self.texts, self.via, self.ways, self.files, for_reach)
        for message in () if quiet else request.warnings:
            warn(message)
        return request


def check_option_name(name: str) -> None:
    if name in _KINDS or name == "via":
        return
    if name == "profile":
        raise TypeError("there is no option 'profile': a graph has one profile, which import_graph() takes")
    guess = _core.did_you_mean(engine_text(name), [*_KINDS, "via"])
    raise TypeError(f"there is no option {name!r}{guess or '; see ksp.QueryOptions'}")


def _text(kind: str, value: Any) -> str:
    if kind == "list":
        return ",".join("" if item is None else str(item) for item in listed(value))
    return str(value).lower() if kind == "flag" else id_text(value)


def _stops(labels: Labels, via: Any) -> list[Any]:
    if hasattr(via, "__geo_interface__") and not isinstance(via, Iterable):
        return [via]
    stops = listed(via)
    fractions = any(isinstance(stop, float) and not stop.is_integer() for stop in stops)
    if fractions and len(stops) == 2 and labels.network.has_coordinates:
        return [stops]  # one coordinate, given without a list round it
    return stops


def _turns(given: Any) -> list[str]:
    turns = listed(given)
    if turns and all(isinstance(node, numbers.Number) for node in turns):
        turns = [turns]
    return [turn if isinstance(turn, str) else ":".join(map(id_text, listed(turn))) for turn in turns]


def _cost_rows(labels: Labels, given: Any) -> Any:
    """Arrays and mappings as the rows of a file of costs; anything else as it is."""
    if isinstance(given, str | os.PathLike) or hasattr(given, "columns"):
        return given
    if hasattr(given, "items"):
        by_arc = ((arc, cost) for road, cost in given.items() for arc in labels.road_ids([road]))
        return [("link", "cost"), *by_arc]
    values = given.tolist() if hasattr(given, "tolist") else listed(given)
    if isinstance(values, list) and values and isinstance(values[0], numbers.Number):
        return [("position", "cost"), *enumerate(values, start=1)]
    return values


def _unnamed(text: str) -> File:
    return "", text.encode(errors="backslashreplace")


def _geojson_files(name: str, given: Any) -> list[File]:
    if getattr(given, "crs", None) is not None:
        given = given.geometry.to_crs(4326)
    given = getattr(given, "__geo_interface__", given)
    if isinstance(given, Mapping):
        text = json.dumps(dict(given), default=lambda value: getattr(value, "tolist", value.__str__)())
        return [_unnamed(text)]
    if isinstance(given, str) and given.lstrip().startswith("{"):
        return [_unnamed(given)]
    if isinstance(given, str | os.PathLike):
        return [_core.read_option_file(given)]
    if isinstance(given, Iterable):
        return [file for part in given if part is not None for file in _geojson_files(name, part)]
    raise UsageError(f"{name} takes GeoJSON, a geometry or a file's path, not {given!r:.80}")


@contextlib.contextmanager
def geojson_path(name: str, given: Any) -> Iterator[Path | None]:
    """The path of a file with the features, which is a temporary one unless a path was given."""
    if given is None or isinstance(given, str | os.PathLike):
        yield given
        return
    if getattr(given, "crs", None) is not None:
        given = json.loads(given.to_crs(4326).to_json(drop_id=True, default=str))
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, name)
        with open(path, "wb") as file:
            file.writelines(text + b"\n" for _, text in _geojson_files(name, given))
        yield path


def _csv_files(name: str, given: Any) -> list[File]:
    if isinstance(given, str | os.PathLike):
        return [_core.read_option_file(given)]
    if isinstance(given, list | tuple) and all(isinstance(path, str | os.PathLike) for path in given):
        return [_core.read_option_file(path) for path in given]
    text = io.StringIO()
    table = csv.writer(text)
    if hasattr(given, "itertuples"):
        if all(isinstance(column, str) for column in given.columns):
            table.writerow(given.columns)
        given = given.itertuples(index=False)
    try:
        table.writerows(map(id_text, row) for row in given)
    except TypeError:
        raise UsageError(f"{name} takes a file's path, or the rows that the file would hold") from None
    return [_unnamed(text.getvalue())] if text.tell() else []


_FILE_KINDS = {"geojson_file": _geojson_files, "csv_file": _csv_files}
