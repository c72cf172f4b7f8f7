"""GPS traces on a Dask cluster; ksp.dask offers these."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Unpack

import dask.dataframe as dd
import pandas as pd
from dask import config

from ksp._dask_types import with_stated_types
from ksp._errors import UsageError
from ksp._graph import Graph, open, reopen
from ksp._matches import Matches, Traces, observed_choices, trip_column
from ksp._options import Path, Query, QueryOptions

_ORDER = ["_ksp_partition", "_ksp_row"]
_mapped_graph = lru_cache(maxsize=4)(reopen)


@dataclass(frozen=True)
class _TraceJob:
    """What each partition's task needs. Without `chosen_overlap` it only matches."""

    query: Query
    columns: dict[str, str]
    accuracy: float | None
    threads: int
    per_fix: bool = False
    chosen_overlap: float | None = None

    def run(self, graph: Graph, fixes: pd.DataFrame) -> pd.DataFrame:
        request = self.query.on(graph._network, quiet=True)
        traces = Traces(fixes.sort_values(_ORDER).drop(columns=_ORDER).reset_index(drop=True), self.columns)
        if self.chosen_overlap is None:
            return Matches(request, traces, self.accuracy, self.threads).to_pandas(self.per_fix)
        return observed_choices(request, traces, self.accuracy, self.threads, self.chosen_overlap, False)[0]


def _run_on_worker(fixes: pd.DataFrame, job: _TraceJob, path: str, checksum: str | None) -> pd.DataFrame:
    return job.run(_mapped_graph(path, checksum), fixes)


def _numbered(fixes: pd.DataFrame, partition_info: Mapping[str, Any] | None = None) -> pd.DataFrame:
    """A shuffle loses the order of the rows, which is all that a trace without times has."""
    number = partition_info["number"] if partition_info else 0
    return fixes.assign(_ksp_partition=number, _ksp_row=pd.RangeIndex(len(fixes)).to_numpy())


def _by_trip(graph: Graph, fixes: dd.DataFrame, worker_path: Path | None, job: _TraceJob) -> dd.DataFrame:
    if graph.path is None:
        raise UsageError(
            "workers map the graph from a file: use ksp.open(), or give import_graph() an output"
        )
    if not isinstance(fixes, dd.DataFrame):
        raise UsageError(
            "fixes must be a Dask DataFrame; see dask.dataframe.from_pandas() and read_parquet()"
        )
    trip = trip_column(fixes, job.columns)
    if trip is None:
        raise UsageError("fixes need a column that tells the trips apart, such as trip")
    job.columns["trip"] = str(trip)
    job.query.on(graph._network)  # for its warnings, once
    numbered: Any = fixes.map_partitions(_numbered, meta=_numbered(fixes._meta))  # type: ignore[no-untyped-call, unused-ignore]
    path = os.fspath(worker_path or graph.path)
    with config.set({"dataframe.convert-string": False}):  # or the lists of ids would become text
        meta = with_stated_types(graph, job.run(graph, numbered._meta))
        found: dd.DataFrame = numbered.shuffle(trip).map_partitions(
            _run_on_worker, job, path, graph.checksum, meta=meta, enforce_metadata=False
        )
    return found


def match(
    graph: Graph | Path,
    fixes: dd.DataFrame,
    *,
    per_fix: bool = False,
    accuracy: float | None = None,
    columns: Mapping[str, str] | None = None,
    worker_path: Path | None = None,
    threads: int = 1,
    **options: Unpack[QueryOptions],
) -> dd.DataFrame:
    """`Graph.match(...).to_pandas()` as a lazy Dask DataFrame.

    The rows are first shuffled by trip, so a trip may span partitions, and the trips come in no set order.
    """
    graph = graph if isinstance(graph, Graph) else open(graph)
    job = _TraceJob(Query.of(graph._labels, 1, options), dict(columns or {}), accuracy, threads, per_fix)
    return _by_trip(graph, fixes, worker_path, job)


def observed(
    graph: Graph | Path,
    fixes: dd.DataFrame,
    k: int = 20,
    *,
    chosen_overlap: float = 0.8,
    accuracy: float | None = None,
    columns: Mapping[str, str] | None = None,
    worker_path: Path | None = None,
    threads: int = 1,
    **options: Unpack[QueryOptions],
) -> dd.DataFrame:
    """`Graph.observed` as a lazy Dask DataFrame. As in `match`, the trips come in no set order."""
    graph = graph if isinstance(graph, Graph) else open(graph)
    options.setdefault("choice_set", not options.get("diverse"))
    query = Query.of(graph._labels, k, options)
    job = _TraceJob(query, dict(columns or {}), accuracy, threads, chosen_overlap=chosen_overlap)
    return _by_trip(graph, fixes, worker_path, job)
