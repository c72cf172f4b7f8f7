"""What lies within some minutes of a point, or of each zone."""

from __future__ import annotations

import json
from collections.abc import Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from ksp import _core
from ksp._errors import UsageError, require, warn
from ksp._labels import Labels, engine_text, listed, numbers_if_all
from ksp._places import Place, place_of
from ksp._routes import Status, read_head, read_places
from ksp._table import points_source

if TYPE_CHECKING:
    import pandas


class Reach:
    """What lies within some minutes of a point, from `Graph.reach`."""

    status: Status
    """Unless this is "ok", the point is off the network or blocked, and nothing is within reach."""
    message: str
    """Why; empty if the status is "ok"."""
    point: Place | None
    """Where the point met the network."""
    minutes: list[float]
    """The limits, the least first."""

    def __init__(self, labels: Labels, reached: _core.Reached) -> None:
        self._labels, self._reached = labels, reached
        reply = reached.head()
        head = read_head(reply)
        self.status, self.message, self.minutes = head["status"], head.get("message", ""), reached.minutes
        self.point = next(map(place_of, read_places(reply, labels)), None)

    @cached_property
    def _junctions(self) -> tuple[list[Any], _core.Floats]:
        nodes, cost = self._reached.junctions()
        return self._labels.nodes(nodes), cost

    @property
    def nodes(self) -> list[Any]:
        """The junctions within the largest limit, the nearest first."""
        return self._junctions[0]

    @property
    def cost(self) -> _core.Floats:
        """That of each junction's best route: seconds, or a plain graph's own cost."""
        return self._junctions[1]

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON FeatureCollection with an area for each limit, the largest first."""
        areas: dict[str, Any] = json.loads(self.format("geojson"))
        return areas

    def format(self, name: Literal["csv", "json", "geojson", "html"]) -> str:
        """What ksp-reach prints with this --format."""
        return self._reached.format(name)


def limits_of(minutes: float | Iterable[float]) -> list[float]:
    try:
        return [float(limit) for limit in listed(minutes)]
    except (TypeError, ValueError):
        raise UsageError(f"minutes takes a number or several, not {minutes!r:.80}") from None


def zone_sums(
    request: _core.Request, zones: Any, column: str, minutes: list[float], inbound: bool, threads: int
) -> pandas.DataFrame:
    require("pandas")
    import pandas

    if zones is None:
        raise UsageError("zones must be a file or a DataFrame of centroids")
    ids, names, sums, warnings = request.accessibility(
        points_source(zones), engine_text(column), minutes, inbound, threads
    )
    for message in warnings:
        warn(message)
    index = pandas.Index(numbers_if_all(ids), name="id")
    return pandas.DataFrame(sums.reshape(len(ids), len(names)), index=index, columns=names)
