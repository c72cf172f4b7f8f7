"""The types that Dask is told our columns of objects have."""

from __future__ import annotations

import numpy as np
import pandas as pd
import pyarrow as pa

from ksp._graph import Graph


def with_stated_types(graph: Graph, empty: pd.DataFrame) -> pd.DataFrame:
    """A frame to give Dask as `meta`, from which `to_parquet` takes its schema. It takes objects for text.

    The partitions themselves keep their Python lists, since pandas cannot read back a file that it wrote from
    a column of Arrow's lists.
    """
    objects = [str(name) for name, kind in empty.dtypes.items() if pd.api.types.is_object_dtype(kind)]
    return empty.astype({name: pd.ArrowDtype(_type_of(graph, name)) for name in objects})


def _type_of(graph: Graph, column: str) -> pa.DataType:
    none = np.empty(0, np.int64)
    if column == "nodes":
        return pa.list_(pa.int64() if graph._network.node_names(none) is None else pa.string())
    if column in ("ways", "arcs"):
        return pa.list_(pa.int64() if graph._network.road_names(none) is None else pa.string())
    if column.startswith("link"):
        return pa.list_(pa.int64() if column == "links" else pa.float64())
    return pa.string()
