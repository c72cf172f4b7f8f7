"""Graphs from GeoPandas, and from all that it reads.

A table becomes a temporary GeoJSON or CSV file, so that it is read exactly as ksp-import reads one.
"""

from __future__ import annotations

import os
import pathlib
import tempfile
from collections.abc import Mapping
from typing import Any, Literal

from ksp._errors import Error, InputError, UsageError, require
from ksp._graph import Graph, import_graph
from ksp._options import Path


def from_geopandas(
    edges: Any,
    output: Path | None = None,
    *,
    nodes: Any = None,
    layer: str | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    undirected: bool = False,
    block_centroids: bool = False,
    profile: Literal["car", "bike", "foot"] = "car",
    hierarchy: bool = True,
    add_roads: Any = None,
) -> Graph:
    """A graph from a GeoDataFrame of lines in any CRS, a DataFrame of links, or a file that holds either.

    The file may be a Shapefile, a GeoPackage, Parquet, Excel or anything else that GeoPandas reads; `layer`
    chooses among several of lines. `nodes` is such a table or file of points. The rest is as for
    `import_graph`. In a message, line 2 is the table's first row.
    """
    require("geopandas")
    names = {"edges": edges, "nodes": nodes}
    for role, given in names.items():
        names[role] = os.fspath(given) if isinstance(given, str | os.PathLike) else role
        if (
            output
            and os.path.exists(output)
            and os.path.exists(names[role])
            and os.path.samefile(output, names[role])
        ):
            raise UsageError(f"{output}: the output would overwrite an input")

    with tempfile.TemporaryDirectory() as folder:
        files = {role: pathlib.Path(folder, role) for role in names}
        _write(_table(edges, layer, "LineString"), files["edges"])
        if nodes is not None:
            _write(_table(nodes, None, "Point"), files["nodes"])

        def with_names(text: str) -> str:
            for role, file in files.items():
                text = text.replace(str(file), names[role])
            return text

        try:
            graph = import_graph(
                files["edges"],
                output,
                coordinates=None if nodes is None else files["nodes"],
                columns=columns,
                units=units,
                undirected=undirected,
                block_centroids=block_centroids,
                profile=profile,
                hierarchy=hierarchy,
                add_roads=add_roads,
            )
        except Error as error:
            raise type(error)(with_names(str(error))) from None
    graph.import_summary = with_names(graph.import_summary or "")
    return graph


def _table(given: Any, layer: str | None, kind: str) -> Any:
    import geopandas
    import pandas

    if isinstance(given, geopandas.GeoSeries):
        return given.to_frame("geometry")
    if isinstance(given, pandas.DataFrame):
        return given
    if not isinstance(given, str | os.PathLike):
        raise UsageError(f"expected a GeoDataFrame, a DataFrame or a file, not {given!r:.80}")
    path = pathlib.Path(given)
    if not path.exists():
        raise InputError(f"{path}: cannot open: No such file or directory")
    try:
        if path.suffix.lower() not in (".parquet", ".pq", ".geoparquet"):
            return geopandas.read_file(path, layer=layer or _only_layer(path, kind))
        require("pyarrow")
        try:
            return geopandas.read_parquet(path)
        except ValueError:  # it has no shapes
            return pandas.read_parquet(path)
    except Error:
        raise
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{path}: {error}") from error


def _only_layer(path: pathlib.Path, kind: str) -> str:
    import geopandas

    layers = geopandas.list_layers(path)
    fitting = layers[[kind in str(shape) for shape in layers["geometry_type"]]]
    choices = [str(name) for name in (fitting if len(fitting) else layers)["name"]]
    if len(choices) != 1:
        raise UsageError(f"{path}: choose a layer with layer=NAME; there are {', '.join(choices):.200}")
    return choices[0]


def _write(table: Any, file: pathlib.Path) -> None:
    import geopandas

    # osmnx keeps u, v and key, and the nodes' ids, in the index.
    named = [name for name in table.index.names if name is not None and name not in table.columns]
    table = table.reset_index(level=named) if named else table
    if not isinstance(table, geopandas.GeoDataFrame) or table.active_geometry_name is None:
        table.to_csv(file, index=False)
        return

    shapes = table.geometry if table.crs is None else table.geometry.to_crs(4326)
    plain = [name for name, kind in table.dtypes.items() if str(kind) != "geometry"]
    rows = ["{}"] * len(table)
    if plain:
        text = table[plain].to_json(
            orient="records", lines=True, double_precision=12, default_handler=str, date_format="iso"
        )
        rows = text.splitlines()

    import shapely

    crs = "" if table.crs is None else '"crs": {"properties": {"name": "EPSG:4326"}}, '
    features = (
        f'{{"properties": {row}, "geometry": {shape or "null"}}}'
        for row, shape in zip(rows, shapely.to_geojson(shapes.to_numpy()), strict=True)
    )
    file.write_text(f'{{{crs}"features": [\n' + ",\n".join(features) + "]}\n", encoding="utf-8")
