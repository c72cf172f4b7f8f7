"""Batches: a table of pairs in, a DataFrame of routes out. Importing this module needs pandas."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, get_args

import numpy as np
import pandas as pd

from ksp import _core
from ksp._errors import UsageError, warn
from ksp._labels import Labels
from ksp._options import Query
from ksp._route import line_geometry
from ksp._routes import Ended

_CATEGORIES = {
    "status": ["ok", "no_route", "off_network", "invalid", "gave_up"],
    "ended": list(get_args(Ended)),
}
_HEADERS = {2: ["from_node", "to_node"], 4: ["from_lat", "from_lon", "to_lat", "to_lon"]}


@dataclass(frozen=True)
class Batch:
    """All about a batch but its graph and its pairs."""

    query: Query
    threads: int | None
    ids: bool
    geometry: bool
    keep: tuple[str, ...] = ()

    def request(self, network: _core.Network, quiet: bool = False) -> _core.Request:
        """Checks the batch against the graph, and applies its closures."""
        threads = 1 if self.threads is None else self.threads
        if not isinstance(threads, numbers.Integral) or not 1 <= threads <= _core.MAX_THREADS:
            raise UsageError(f"threads must be a whole number from 1 to {_core.MAX_THREADS}, not {threads!r}")
        if self.geometry and not network.has_coordinates:
            raise UsageError("geometry needs a graph with coordinates")
        request = self.query.on(network, quiet)
        if request.explain:
            raise UsageError("explain is for one query; use routes()")
        return request

    def run(self, labels: Labels, request: _core.Request, pairs: Any) -> pd.DataFrame:
        table = _as_table(pairs)
        start, end, id_column = pair_columns(table)
        carried = _carried_columns(table, self.keep)
        # A plain graph's edges may have shapes of their own, which are found by their ids.
        with_ids = self.ids or (self.geometry and labels.network.profile is None)
        found = request.route_many(
            _ends(labels, table.iloc[:, start]),
            _ends(labels, table.iloc[:, end]),
            len(table),
            self.threads or 0,
            bool(with_ids),
            bool(self.geometry),
        )
        ids = table.index.to_flat_index() if id_column is None else pd.Index(table.iloc[:, id_column])
        columns = {"id": ids.take(found["pair"]), **_figures(found)}
        routed = found["rank"] > 0
        if self.ids:
            columns["nodes"] = _lists(labels.nodes, found["nodes"], routed)
            columns["ways" if labels.network.profile else "arcs"] = _lists(
                labels.roads, found["roads"], routed
            )
        frame = pd.DataFrame(columns, copy=False)
        if self.geometry:
            frame = _with_lines(frame, labels, found, routed)
        for name in "from_snap_m", "to_snap_m":
            frame[name] = found[name]
        for name, column in carried.items():
            frame[f"input_{name}" if name in frame else name] = column.array.take(found["pair"])
        texts, codes = found["rules"]
        frame["rules"] = pd.array(texts, dtype="string").take(codes)
        for name, column in _model_columns(found, routed).items():
            frame[name] = column
        texts, codes = found["blocked_by"]
        frame["blocked_by"] = pd.array(texts, dtype="string").take(codes)
        if labels.network.profile and any(name in ("depart", "arrive") for name, _ in self.query.texts):
            for name in "departs", "arrives":
                texts, codes = found[name]
                frame[name] = pd.array([text or None for text in texts], dtype="string").take(codes)
        for message in found["warnings"]:
            warn(message)
        return frame


def _names(table: Any) -> list[str]:
    names = [str(name) for name in table.columns]
    return _HEADERS[len(names)] if names in (["0", "1"], ["0", "1", "2", "3"]) else names


def _carried_columns(table: pd.DataFrame, keep: tuple[str, ...]) -> dict[str, pd.Series[Any]]:
    """The input's columns that the result repeats."""
    demand, are_zones, _ = _core.demand_columns(_names(table))
    if are_zones:
        raise UsageError("these pairs are zones; turn them into nodes or points with Graph.demand()")
    carried = {name: table[name] for name in ("from_zone", "to_zone") if name in table}
    if demand is not None:
        carried["demand"] = table.iloc[:, demand]
    for name in keep:
        if name not in table:
            raise UsageError(f"keep: the pairs have no column {name!r:.80}")
        carried[name] = table[name]
    return carried


def pair_columns(table: Any) -> tuple[list[int], list[int], int | None]:
    """The positions of the start's columns, the destination's, and the id."""
    names = _names(table)
    try:
        return _core.pair_columns(names)
    except UsageError as error:
        raise UsageError(f"{error}; these have {', '.join(names):.200}") from None


def _as_table(pairs: Any) -> pd.DataFrame:
    if isinstance(pairs, pd.DataFrame):
        return pairs
    if isinstance(pairs, Mapping) or getattr(getattr(pairs, "dtype", None), "names", None):
        return pd.DataFrame(pairs)
    if hasattr(pairs, "__array__") and not isinstance(pairs, pd.Series | pd.Index):
        array = np.asarray(pairs)
        array = array.reshape(len(array), 4) if array.shape[1:] == (2, 2) else array
        if array.ndim == 2 and array.shape[1] in _HEADERS:
            return pd.DataFrame(array, columns=getattr(pairs, "columns", None), copy=False)
        raise UsageError(f"an array of pairs has the shape (n, 2), (n, 4) or (n, 2, 2), not {array.shape}")
    try:
        rows = [tuple(row) for row in pairs]
    except TypeError:
        rows = [()]
    if {len(row) for row in rows} not in (set(), {2}, {4}):
        raise UsageError("pairs must be a DataFrame, an array, or a list of (origin, destination)")
    return pd.DataFrame(rows, columns=range(len(rows[0]) if rows else 2), dtype=object)


def _ends(labels: Labels, columns: pd.DataFrame) -> _core.Ends:
    if columns.shape[1] == 2:
        degrees = [pd.to_numeric(column, errors="coerce") for _, column in columns.items()]
        return np.column_stack([column.to_numpy(np.float64, na_value=np.nan) for column in degrees])
    column: Any = columns.iloc[:, 0]
    if getattr(column.array, "crs", None) is not None:
        column = pd.Series(column.array.to_crs(4326))
    return [
        None if missing else _end(labels, value)
        for value, missing in zip(column.tolist(), column.isna().tolist(), strict=True)
    ]


def _end(labels: Labels, value: Any) -> _core.Point:
    """What is no point fails in its own row, as a node that the graph lacks."""
    try:
        return labels.point(value)
    except UsageError:
        return ascii(value)


def _figures(found: dict[str, Any]) -> dict[str, Any]:
    """In the order of ksp-route's CSV."""

    def text(name: str) -> Any:
        texts, codes = found[name]
        if name in _CATEGORIES:
            return pd.Categorical(texts, _CATEGORIES[name]).take(codes)
        return pd.array(texts, dtype="string").take(codes)

    return {
        **{name: text(name) for name in ("status", "message", "ended")},
        "approximate": found["approximate"].view(bool),
        "search_ms": found["search_ms"],
        "rank": pd.arrays.IntegerArray(found["rank"], found["rank"] == 0),
        **{name: found[name] for name in ("cost", "duration_s", "distance_m", "overlap", "path_size")},
        "summary": text("summary"),
    }


def _model_columns(found: dict[str, Any], routed: Any) -> dict[str, Any]:
    """What `attributes` and `links` ask for. The engine gives whole numbers, with their decimal places."""
    columns: dict[str, Any] = {}
    for name, decimals, values in found["attributes"]:
        if decimals:
            columns[name] = np.where(routed, values / 10**decimals, np.nan)
        else:
            columns[name] = pd.arrays.IntegerArray(values, ~routed)
    for name, decimals, (values, offsets) in found["links"]:
        scaled = values / 10**decimals if decimals else values
        columns[name] = _lists(np.ndarray.tolist, (scaled, offsets), routed)
    return columns


def _lists(translate: Callable[[_core.Integers], list[Any]], column: Any, routed: Any) -> pd.Series[Any]:
    values, offsets = column
    spans = zip(pairwise(offsets.tolist()), routed.tolist(), strict=True)
    return pd.Series([translate(values[a:b]) if has else None for (a, b), has in spans], dtype=object)


def _with_lines(frame: pd.DataFrame, labels: Labels, found: dict[str, Any], routed: Any) -> pd.DataFrame:
    import geopandas
    import shapely

    (points, at), (roads, road_at) = found["line"], found["roads"]
    lines = np.full(len(frame), None, dtype=object)
    for row in np.flatnonzero(routed).tolist():
        line = labels.line(
            points[at[row] : at[row + 1]].reshape(-1, 2), roads[road_at[row] : road_at[row + 1]]
        )
        crosses_180 = np.ptp(line[:, 0]) > 180
        lines[row] = (
            shapely.geometry.shape(line_geometry(line.tolist())) if crosses_180 else shapely.linestrings(line)
        )
    return geopandas.GeoDataFrame(frame, geometry=geopandas.GeoSeries(lines), crs=4326)
