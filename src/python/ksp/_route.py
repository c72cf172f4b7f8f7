"""One route, and its ways into other libraries."""

from __future__ import annotations

import html
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from ksp import _core
from ksp._errors import UsageError, require
from ksp._labels import Labels

if TYPE_CHECKING:
    import geopandas
    import networkx

FIGURES = ("rank", "cost", "duration_s", "distance_m", "overlap", "path_size", "summary")
_DETAILS = ("nodes", "ways", "arcs", "geometry", "rules")


@dataclass(frozen=True)
class Leg:
    """The part of a route from one waypoint to the next."""

    cost: float
    duration_s: float | None
    distance_m: float | None
    summary: str
    departs: str | None = None
    arrives: str | None = None


class Route:
    """A route, with the fields of ksp-route's JSON as attributes. A field that the graph lacks is None.

    It is a view of the engine's route: all but its rank and cost is worked out when it is first read.
    """

    rank: int
    """Its position in the answer, from 1."""
    cost: float
    """What was minimised: seconds or metres with penalties, or a plain graph's unit."""

    def __init__(self, reply: _core.Reply, position: int, labels: Labels, cost: float) -> None:
        self._reply = reply
        self._position = position
        self._labels = labels
        self.rank = position + 1
        self.cost = cost

    @cached_property
    def duration_s(self) -> float | None:
        """The travel time in seconds, with turns and without penalties."""
        return self._reply.duration_s(self._position)

    @cached_property
    def distance_m(self) -> float | None:
        """The length in metres."""
        return self._reply.distance_m(self._position)

    @cached_property
    def overlap(self) -> float:
        """The largest share of its length that lies on any one earlier route."""
        return self._reply.overlap(self._position)

    @cached_property
    def path_size(self) -> float | None:
        """The path-size factor among the routes of its answer; None from `iter_routes`."""
        return self._reply.path_size(self._position)

    @cached_property
    def summary(self) -> str:
        """The main streets."""
        return self._reply.summary(self._position)

    @cached_property
    def legs(self) -> list[Leg]:
        """The parts from each given point to the next. A route without stops has one."""
        return [Leg(*leg) for leg in self._reply.legs(self._position)]

    @property
    def departs(self) -> str | None:
        """The local time at which it sets out, as "2026-12-21T08:00:00", if the query has a time."""
        return self.legs[0].departs

    @property
    def arrives(self) -> str | None:
        """The local time at which it ends, in the same way."""
        return self.legs[-1].arrives

    @cached_property
    def rules(self) -> list[dict[str, Any]]:
        """The timed and unread OSM tags that it passes, as in ksp-route's JSON."""
        return self._reply.rules(self._position)

    @cached_property
    def directions(self) -> list[dict[str, Any]] | None:
        """Turn by turn: a dict for each step, with its English `text`, its `distance_m` and the other fields
        of ksp-route's JSON. None unless the graph is from OpenStreetMap.

        `to_dict`, pickles and the answer's formats hold them only if the query had `directions=True`.
        """
        return self._reply.directions(self._position) if self._labels.network.profile else None

    @cached_property
    def attributes(self) -> dict[str, float]:
        """What a route-choice model needs, by name; empty without `attributes=True`."""
        return self._reply.attributes(self._position)

    @cached_property
    def links(self) -> dict[str, list[float]]:
        """The columns of a table with a row for each link; empty without `links=True`."""
        return self._reply.links(self._position)

    @cached_property
    def nodes(self) -> list[Any]:
        """Every OSM node passed, shape nodes too; or the graph's own node labels."""
        return self._labels.nodes(self._reply.nodes(self._position))

    @cached_property
    def ways(self) -> list[int] | None:
        """The OSM ways in order."""
        return self._labels.roads(self._reply.roads(self._position)) if self._labels.network.profile else None

    @cached_property
    def arcs(self) -> list[Any] | None:
        """A plain graph's arc ids in order; from NetworkX, the edges as (u, v) or (u, v, key)."""
        return None if self._labels.network.profile else self._labels.roads(self._reply.roads(self._position))

    @cached_property
    def geometry(self) -> list[tuple[float, float]] | None:
        """(longitude, latitude) pairs from the snapped start to the snapped end."""
        if not self._labels.network.has_coordinates:
            return None
        straight = self._reply.line(self._position).reshape(-1, 2)
        return list(map(tuple, self._labels.line(straight, self._reply.roads(self._position)).tolist()))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON Feature, cut in parts where it crosses 180°. Without coordinates its geometry is None."""
        shape = None if self.geometry is None else line_geometry(self.geometry)
        return {
            "type": "Feature",
            "geometry": shape,
            "properties": self._fields(FIGURES) | self._model_fields(),
        }

    def to_dict(self) -> dict[str, Any]:
        """The route as in ksp-route's JSON."""
        legs = [{name: value for name, value in vars(leg).items() if value is not None} for leg in self.legs]
        return (
            self._model_fields()
            | self._fields(name for name in FIGURES + _DETAILS if name != "rules" or self.rules)
            | self._fields(("departs", "arrives"))
            | ({"directions": steps} if (steps := self._asked_directions()) is not None else {})
            | ({"legs": legs} if len(legs) > 1 else {})
        )

    def to_geopandas(self) -> geopandas.GeoDataFrame:
        """A GeoDataFrame of one row."""
        return routes_to_geopandas([self])

    def to_networkx(self) -> networkx.DiGraph[Any]:
        """The nodes and steps of the route; see `Routes.to_networkx`."""
        return routes_to_networkx([self])

    def _asked_directions(self) -> list[dict[str, Any]] | None:
        asked = not hasattr(self, "_reply") or self._reply.wants_directions
        return self.directions if asked else None

    def _model_fields(self) -> dict[str, Any]:
        return {**self.attributes, **self.links}

    def _fields(self, names: Iterable[str]) -> dict[str, Any]:
        return {name: value for name in names if (value := getattr(self, name)) is not None}

    def _repr_html_(self) -> str | None:
        drawable = hasattr(self, "_reply") and self._labels.network.has_coordinates
        return map_frame(self._reply.only(self._position)) if drawable else None

    def __getstate__(self) -> dict[str, Any]:
        state = {name: getattr(self, name) for name in (*FIGURES, "legs", "attributes", "links", *_DETAILS)}
        return state | {"directions": self._asked_directions()}

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, Route) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.rank, self.cost))

    def __repr__(self) -> str:
        shown = self._fields(("rank", "cost", "duration_s", "distance_m"))
        if self.summary:
            shown["summary"] = self.summary
        return f"Route({', '.join(f'{name}={value!r}' for name, value in shown.items())})"


def line_geometry(line: _core.Line) -> dict[str, Any]:
    """A GeoJSON geometry that a flat map does not draw round the world."""
    parts = _core.cut_at_antimeridian(line)
    if len(parts) > 1:
        return {"type": "MultiLineString", "coordinates": parts}
    return {"type": "LineString", "coordinates": parts[0] if parts else line}


def map_frame(reply: _core.Reply) -> str:
    """The map page in a frame, which keeps its styles and scripts apart from the notebook's."""
    page = html.escape(reply.format("html", False))
    return f'<iframe title="Routes" srcdoc="{page}" style="width: 100%; height: 520px; border: 0"></iframe>'


def routes_to_geopandas(routes: Iterable[Route]) -> geopandas.GeoDataFrame:
    require("geopandas")
    import geopandas

    features = [route.__geo_interface__ for route in routes]
    if any(feature["geometry"] is None for feature in features):
        raise UsageError("this graph has no coordinates, so its routes have no geometry")
    names = dict.fromkeys([*FIGURES, "geometry", *(features[0]["properties"] if features else ())])
    return geopandas.GeoDataFrame.from_features(features, crs=4326, columns=list(names))


def routes_to_networkx(routes: Iterable[Route]) -> networkx.DiGraph[Any]:
    require("networkx")
    import networkx

    graph: networkx.DiGraph[Any] = networkx.DiGraph()
    for route in routes:
        graph.add_nodes_from(route.nodes)
        for step in dict.fromkeys(pairwise(route.nodes)):
            graph.add_edge(*step)
            graph.edges[step].setdefault("ranks", []).append(route.rank)
    return graph
