"""Demand tables, from files, DataFrames and arrays. Importing this module needs pandas.

A table in memory becomes CSV text, so that it is read exactly as a file is.
"""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ksp import _core
from ksp._errors import UsageError, warn
from ksp._labels import id_text, numbers_if_all


def read_demand(
    network: _core.Network, source: Any, zones: Any, columns: Mapping[str, str], keep: Sequence[str]
) -> pd.DataFrame:
    """See Graph.demand."""
    if not _is_path(source):
        source = _as_frame(source)
    rows_are_pairs = isinstance(source, pd.DataFrame) and not _is_matrix(source)
    if keep and isinstance(source, pd.DataFrame) and not rows_are_pairs:
        raise UsageError("a matrix has no columns to keep")
    centroids = zones_source(zones)
    found = _core.read_demand(network, table_source(source), centroids, dict(columns), list(keep))
    for message in found["warnings"]:
        warn(message)

    ids, from_zones, to_zones, starts, ends, demand, kept = list(zip(*found["rows"], strict=True)) or [()] * 7
    table: dict[str, Any] = {"id": numbers_if_all(ids)}
    if found["has_zones"]:
        table |= {"from_zone": numbers_if_all(from_zones), "to_zone": numbers_if_all(to_zones)}
    table |= _end_columns(starts, ends)
    table["demand"] = np.array(demand, dtype=np.float64)
    for position, name in enumerate(keep):
        table[f"input_{name}" if name in table else name] = [cells[position] for cells in kept]
    return pd.DataFrame(table)


def needs_reading(network: _core.Network, pairs: Any) -> bool:
    """Whether `pairs` is a file, a matrix or a table of zones, and so has yet to become starts and ends."""
    if not isinstance(pairs, pd.DataFrame):
        return _is_path(pairs) or _is_square_array(pairs)
    names = [str(name) for name in pairs.columns]
    try:
        demand, are_zones, may_be_zones = _core.demand_columns(names)
    except UsageError:
        return _is_matrix(pairs) and names not in (["0", "1"], ["0", "1", "2", "3"])
    return are_zones or (
        may_be_zones and demand is not None and network.has_zones and "from_zone" not in names
    )


def _is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def _is_square_array(pairs: Any) -> bool:
    """Two or four columns are the ends of pairs."""
    shape: tuple[int, ...] = getattr(pairs, "shape", ())
    return len(shape) == 2 and shape[0] == shape[1] and shape[0] not in (2, 4)


def _is_matrix(table: pd.DataFrame) -> bool:
    return len(table) > 0 and set(map(id_text, table.index)) == set(map(id_text, table.columns))


def _as_frame(source: Any) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, Mapping):
        return pd.DataFrame(source)
    array = np.asarray(source.toarray() if hasattr(source, "toarray") else source)
    if array.ndim != 2 or array.shape[0] != array.shape[1]:
        raise UsageError(f"an array of demand must be square, not of the shape {array.shape}")
    numbers = range(1, len(array) + 1)
    return pd.DataFrame(array, index=numbers, columns=numbers)


def table_source(source: Any) -> Any:
    """A file as it is, and any other demand table as text."""
    if _is_path(source):
        return source
    source = _as_frame(source)
    if not _is_matrix(source):
        return _in_degrees(source).to_csv(index=False).encode()
    # Row by row, a matrix of any size is a long table.
    origins = np.repeat([id_text(zone) for zone in source.index], source.shape[1])
    destinations = np.tile([id_text(zone) for zone in source.columns], source.shape[0])
    long = pd.DataFrame({"from_zone": origins, "to_zone": destinations, "demand": source.to_numpy().ravel()})
    return long.to_csv(index=False).encode()


def zones_source(zones: Any) -> Any:
    """The same for centroids, which may be None."""
    if zones is None or _is_path(zones):
        return zones
    if not isinstance(zones, pd.DataFrame):
        raise UsageError("zones must be a file or a DataFrame of centroids")
    table = _in_degrees(zones, as_points=True)
    return table.to_csv(index=table.index.name is not None).encode()


def _end_columns(starts: Sequence[Any], ends: Sequence[Any]) -> dict[str, Any]:
    kinds = {type(point) for point in (*starts, *ends)}
    if kinds <= {str}:
        return {"from_node": numbers_if_all(starts), "to_node": numbers_if_all(ends)}
    if kinds == {tuple}:
        (from_lat, from_lon), (to_lat, to_lon) = np.transpose(starts), np.transpose(ends)
        return {"from_lat": from_lat, "from_lon": from_lon, "to_lat": to_lat, "to_lon": to_lon}
    return {"from": pd.Series(starts, dtype=object), "to": pd.Series(ends, dtype=object)}


def _in_degrees(table: Any, as_points: bool = False) -> Any:
    """A plain DataFrame whose shapes are well-known text on WGS 84; `as_points` takes a point within each."""
    table = pd.DataFrame(table).copy()
    for name in [name for name, kind in table.dtypes.items() if str(kind) == "geometry"]:
        import geopandas

        shapes = geopandas.GeoSeries(table[name])
        shapes = shapes.representative_point() if as_points else shapes
        table[name] = (shapes if shapes.crs is None else shapes.to_crs(4326)).to_wkt(rounding_precision=9)
    return table
