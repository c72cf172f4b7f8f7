"""The best route's figures from each of some points to each of others."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from ksp import _core
from ksp._errors import UsageError, require, warn
from ksp._labels import Labels, engine_text, numbers_if_all
from ksp._omx import write_omx
from ksp._options import Approaches, Path
from ksp._places import Place, place_of
from ksp._routes import Status, read_head, read_places

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False)
class Table:
    """Arrays with a row for each origin and a column for each destination. NaN stands for no route."""

    status: Status
    """That of the first point that is off the network or blocked, which empties only its own row or column.
    With "gave_up", every cell is NaN."""
    message: str
    cost: _core.Floats
    duration_s: _core.Floats | None
    distance_m: _core.Floats | None
    origins: list[Place]
    """Where the origins met the network. One that did not has an empty Place."""
    destinations: list[Place]
    origin_ids: list[Any] = field(default_factory=list)
    """From the file of points, or else their positions."""
    destination_ids: list[Any] = field(default_factory=list)
    origin_messages: list[str] = field(default_factory=list)
    """Why each is off the network or blocked; empty if it is not."""
    destination_messages: list[str] = field(default_factory=list)

    def _figures(self) -> dict[str, _core.Floats]:
        every = {"cost": self.cost, "duration_s": self.duration_s, "distance_m": self.distance_m}
        return {name: figure for name, figure in every.items() if figure is not None}

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each cell, as in the CSV of ksp-table."""
        require("pandas")
        import pandas

        cells = pandas.MultiIndex.from_product([self.origin_ids, self.destination_ids], names=["from", "to"])
        columns = {name: figure.ravel() for name, figure in self._figures().items()}
        return pandas.DataFrame(columns, index=cells).reset_index()

    def to_omx(self, path: Path) -> None:
        """Saves a matrix for each figure, with the ids, as an Open Matrix file."""
        write_omx(path, self._figures(), self.origin_ids, self.destination_ids)


def point_list(labels: Labels, given: Any, approaches: Approaches, what: str) -> _core.PointList:
    """From points, a file or a DataFrame of them, or None for the graph's own zones."""
    # A string may also be nodes with a letter each.
    is_file = isinstance(given, os.PathLike) or (isinstance(given, str) and "." in given)
    if given is None or is_file or hasattr(given, "columns"):
        points, warnings = _core.read_points(labels.network, points_source(given))
        for message in warnings:
            warn(message)
        if not points.ids:
            raise UsageError("this graph has no zones of its own; give the points")
    else:
        points = _core.listed_points([labels.point(point) for point in given])
    if approaches is not None:
        each = [approaches] if isinstance(approaches, str) else approaches
        points.approach([engine_text(str(approach or "")) for approach in each], what)
    return points


def points_source(given: Any) -> Any:
    """A file, or None, as it is, and a DataFrame as text."""
    if given is None or isinstance(given, str | os.PathLike):
        return given
    require("pandas")
    from ksp._demand import zones_source

    return zones_source(given)


def make_table(
    request: _core.Request,
    labels: Labels,
    origins: _core.PointList,
    destinations: _core.PointList | None,
    threads: int,
) -> Table:
    reply, figures, messages, warnings = request.table(origins, destinations, threads)
    head = read_head(reply)
    for message in warnings:
        warn(message)
    places = [place_of(place) for place in read_places(reply, labels)]
    origin_ids, destination_ids = numbers_if_all(origins.ids), numbers_if_all((destinations or origins).ids)
    rows = len(origin_ids)
    shape = (3, rows, len(destination_ids))
    cost, duration_s, distance_m = figures.reshape(shape) if figures.size else np.full(shape, np.nan)
    return Table(
        status=head["status"],
        message=head.get("message", ""),
        cost=cost,
        duration_s=duration_s if labels.network.has_durations else None,
        distance_m=distance_m if labels.network.has_lengths else None,
        origins=places[:rows],
        destinations=places[rows:],
        origin_ids=origin_ids,
        destination_ids=destination_ids,
        origin_messages=messages[:rows],
        destination_messages=messages[rows:],
    )
