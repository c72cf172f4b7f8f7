"""Batches on a Dask cluster: a Dask DataFrame of pairs is routed partition by partition.

Every worker needs the graph's file, under one path. A worker's process maps it once, and refuses it unless
it has the checksum of the caller's graph.
"""

from __future__ import annotations

import os
import re
import threading
import uuid
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import Any, Unpack

from ksp import _core
from ksp._errors import UsageError, require
from ksp._graph import Graph, open, reopen
from ksp._options import Path, Query, QueryOptions

try:
    import dask.dataframe as dd
    import pandas as pd
    import pyarrow as pa
    from dask import config
    from dask.base import compute
    from dask.delayed import delayed
    from fsspec.core import url_to_fs
except ImportError as error:
    raise ImportError("ksp.dask needs Dask: pip install 'dask[dataframe,distributed]'") from error

from ksp._batch import Batch, pair_columns
from ksp._dask_analysis import flows, vital
from ksp._dask_matches import match, observed
from ksp._dask_types import with_stated_types

__all__ = ["flows", "match", "observed", "route_many", "route_to_parquet", "vital"]

_GRAPHS_KEPT = 4
# Readers of Parquet pass over a name that begins with an underscore.
_UNFINISHED = "_unfinished_routes"
# A worker's threads all start at once, and only one of them is to open the graph and apply the closures.
_preparing = threading.Lock()
_mapped_graph = lru_cache(maxsize=_GRAPHS_KEPT)(reopen)


@dataclass(frozen=True)
class _Job:
    """What each partition's task needs. Copies of one job are equal, so a worker prepares it once."""

    path: str = field(compare=False)
    checksum: str | None = field(compare=False)
    batch: Batch = field(compare=False)
    numbered: bool = field(compare=False)
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __dask_tokenize__(self) -> str:
        return self.token

    def __call__(self, pairs: pd.DataFrame, first_row: int) -> pd.DataFrame:
        """`first_row` is where the partition starts among all the pairs, when that matters."""
        with _preparing:
            graph, request = _prepared(self)
        return self.route(graph, request, pairs, first_row)

    def route(
        self, graph: Graph, request: _core.Request, pairs: pd.DataFrame, first_row: int
    ) -> pd.DataFrame:
        if self.numbered:
            pairs = pairs.set_axis(pd.RangeIndex(first_row, first_row + len(pairs)))
        routes: Any = self.batch.run(graph._labels, request, pairs)
        return pd.DataFrame(routes.to_wkb() if self.batch.geometry else routes)


@lru_cache(maxsize=_GRAPHS_KEPT)
def _prepared(job: _Job) -> tuple[Graph, _core.Request]:
    graph = _mapped_graph(job.path, job.checksum)
    return graph, job.batch.request(graph._network, quiet=True)


def route_many(
    graph: Graph | Path,
    pairs: dd.DataFrame,
    k: int | None = None,
    *,
    worker_path: Path | None = None,
    threads: int = 1,
    ids: bool = False,
    geometry: bool = False,
    **options: Unpack[QueryOptions],
) -> dd.DataFrame:
    """`Graph.route_many` as a lazy Dask DataFrame, with a partition of routes for each partition of pairs.

    `graph` is a graph's file, or a graph opened from one; `worker_path` is where the workers have that file,
    if it is somewhere else. Each task uses `threads` threads. `geometry` adds a column of well-known binary.
    Without an `id` column the id is the index if the divisions are known, and else the row's number from 0.
    That numbering, and any closure, takes a pass over the pairs now, to count them.
    """
    graph = graph if isinstance(graph, Graph) else open(graph)
    if graph.path is None:
        raise UsageError(
            "workers map the graph from a file: use ksp.open(), or give import_graph() an output"
        )
    if not isinstance(pairs, dd.DataFrame):
        raise UsageError(
            "pairs must be a Dask DataFrame; see dask.dataframe.from_pandas() and read_parquet()"
        )
    if geometry:
        require("geopandas")
    query = Query.of(graph._labels, k, options)
    batch = Batch(query, threads, ids, geometry)
    request = batch.request(graph._network)

    numbered = pair_columns(pairs)[2] is None and not pairs.known_divisions
    job = _Job(os.fspath(worker_path or graph.path), graph.checksum, batch, numbered)
    # As separate tasks the partitions stay as they were counted. Dask's optimiser would fuse them.
    partitions = pairs.to_delayed(optimize_graph=False)
    first_rows = [0] * len(partitions)
    if numbered:
        sizes = compute(*map(delayed(len), partitions))
        first_rows = list(accumulate(sizes[:-1], initial=0))
    task = delayed(job, name=f"ksp-route-{job.token}")
    tasks = [task(part, first_row) for part, first_row in zip(partitions, first_rows, strict=True)]
    meta = with_stated_types(graph, job.route(graph, request, pairs._meta, 0))
    if geometry:
        meta["geometry"] = pd.Series(dtype=pd.ArrowDtype(pa.binary()))
    with config.set({"dataframe.convert-string": False}):  # or the lists of ids would become text
        routes: dd.DataFrame = dd.from_delayed(tasks, meta=meta, verify_meta=False)
    return routes


def route_to_parquet(
    graph: Graph | Path,
    pairs: dd.DataFrame,
    path: Path,
    k: int | None = None,
    *,
    overwrite: bool = False,
    storage_options: dict[str, Any] | None = None,
    worker_path: Path | None = None,
    threads: int = 1,
    ids: bool = False,
    geometry: bool = False,
    **options: Unpack[QueryOptions],
) -> None:
    """Routes the pairs as `route_many` does, into a folder with a Parquet file for each partition.

    The files' names sort in the order of the pairs. A task that is run again, after its worker was lost,
    writes its file anew. The folder must be new or empty, unless `overwrite` allows the files of an earlier
    run to be replaced; they stay until the new ones are whole. `path` may be any address that fsspec knows,
    with `storage_options`.
    """
    graph = graph if isinstance(graph, Graph) else open(graph)
    routes = route_many(
        graph, pairs, k, worker_path=worker_path, threads=threads, ids=ids, geometry=geometry, **options
    )
    files, folder = url_to_fs(os.fspath(path), **(storage_options or {}))
    earlier = _earlier_routes(files, folder, os.fspath(path))
    if earlier and not overwrite:
        raise UsageError(f"{path}: this holds routes already; give overwrite=True to replace them")

    unfinished = f"{folder}/{_UNFINISHED}"
    _remove_folder(files, unfinished)
    try:
        routes.to_parquet(
            os.path.join(path, _UNFINISHED) if earlier else os.fspath(path),
            write_index=False,
            name_function=_file_name,
            storage_options=storage_options,
        )
    except BaseException:
        _remove_folder(files, unfinished)
        raise
    if earlier:
        files.rm(earlier)
        for name in map(_file_name, range(routes.npartitions)):
            files.mv(f"{unfinished}/{name}", f"{folder}/{name}")
        _remove_folder(files, unfinished)


def _file_name(partition: int) -> str:
    return f"routes.{partition:08d}.parquet"


def _earlier_routes(files: Any, folder: str, path: str) -> list[str]:
    """Only our own files are ever removed: the folder may have been named by mistake."""
    present = files.ls(folder, detail=False) if files.exists(folder) else []
    found = [name for name in present if os.path.basename(name.rstrip("/")) != _UNFINISHED]
    for name in map(os.path.basename, found):
        if not re.fullmatch(r"routes\.\d{8}\.parquet", name):
            raise UsageError(f"{path}: this holds {name}; name a new or empty folder")
    return found


def _remove_folder(files: Any, folder: str) -> None:
    files.invalidate_cache()  # the workers write behind its back
    if files.exists(folder):
        files.rm(folder, recursive=True)
