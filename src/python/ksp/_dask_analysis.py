"""Flows and vital roads on a Dask cluster; ksp.dask offers them.

Each partition of the demand gives whole-number sums for its roads. They are added up on the cluster, so the
figures do not depend on the partitions or the workers.
"""

from __future__ import annotations

import os
import threading
import uuid
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Unpack

import dask.dataframe as dd
import pandas as pd
from dask.delayed import delayed

from ksp import _core
from ksp._analysis import Plan, flows_plan, result_frame, vital_plan, wants_lines
from ksp._errors import UsageError
from ksp._graph import Graph, open, reopen
from ksp._options import Path, QueryOptions
from ksp._road_frame import RoadFrame

_ADDED_AT_ONCE = 8
_preparing = threading.Lock()


@dataclass(frozen=True)
class _AnalysisJob:
    """What each partition's task needs. Copies of one job are equal, so a worker prepares it once."""

    path: str = field(compare=False)
    checksum: str | None = field(compare=False)
    plan: Plan = field(compare=False)
    threads: int = field(compare=False)
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __dask_tokenize__(self) -> str:
        return self.token

    def __call__(self, demand: pd.DataFrame) -> dict[str, Any]:
        with _preparing:
            graph, analysis = _prepared(self)
        found = self.plan.run(graph._labels, analysis, demand, self.threads)
        del found["details"]  # which tell of this part alone
        return found


@lru_cache(maxsize=2)
def _prepared(job: _AnalysisJob) -> tuple[Graph, _core.Analysis]:
    graph = reopen(job.path, job.checksum)
    return graph, job.plan.on(graph._network, quiet=True)


def _added(*parts: dict[str, Any]) -> dict[str, Any]:
    return {
        "sums": _core.add_sums([part["sums"] for part in parts]),
        "unrouted": [row for part in parts for row in part["unrouted"]],
        # Each part would give its own count of the same things, so one part speaks for all.
        "warnings": next((part["warnings"] for part in parts if part["warnings"]), []),
    }


def _run(
    graph: Graph,
    plan: Plan,
    demand: dd.DataFrame,
    worker_path: Path | None,
    threads: int,
    geometry: bool | None,
) -> RoadFrame:
    if graph.path is None:
        raise UsageError(
            "workers map the graph from a file: use ksp.open(), or give import_graph() an output"
        )
    if not isinstance(demand, dd.DataFrame):
        raise UsageError(
            "demand must be a Dask DataFrame; see dask.dataframe.from_pandas() and read_parquet()"
        )
    lines = wants_lines(graph._labels, geometry)
    analysis = plan.on(graph._network)
    job = _AnalysisJob(os.fspath(worker_path or graph.path), graph.checksum, plan, threads)
    task = delayed(job, name=f"ksp-analysis-{job.token}")
    parts = [task(part) for part in demand.to_delayed()]
    while len(parts) > 1:
        starts = range(0, len(parts), _ADDED_AT_ONCE)
        parts = [delayed(_added)(*parts[start : start + _ADDED_AT_ONCE]) for start in starts]
    found = parts[0].compute()
    found["warnings"] = [f"in the first partition with warnings, {message}" for message in found["warnings"]]
    return result_frame(graph._labels, analysis, found, lines)


def flows(
    graph: Graph | Path,
    demand: dd.DataFrame,
    k: int | None = None,
    *,
    theta: float | None = None,
    beta: float = 1,
    select_way: Any = None,
    compare: bool = False,
    utility: str | Mapping[str, float] | None = None,
    zones: Any = None,
    columns: Mapping[str, str] | None = None,
    geometry: bool | None = None,
    worker_path: Path | None = None,
    threads: int = 1,
    **options: Unpack[QueryOptions],
) -> RoadFrame:
    """`Graph.flows` over a Dask DataFrame with a row for each pair, computed now.

    `graph`, `worker_path` and `threads` are as in `route_many`.
    """
    graph = graph if isinstance(graph, Graph) else open(graph)
    plan = flows_plan(
        graph._labels,
        k,
        options,
        theta=theta,
        beta=beta,
        select_way=select_way,
        compare=compare,
        utility=utility,
        zones=zones,
        columns=columns,
    )
    return _run(graph, plan, demand, worker_path, threads, geometry)


def vital(
    graph: Graph | Path,
    demand: dd.DataFrame,
    *,
    together: str | Iterable[str] | None = None,
    zones: Any = None,
    columns: Mapping[str, str] | None = None,
    geometry: bool | None = None,
    worker_path: Path | None = None,
    threads: int = 1,
    **options: Unpack[QueryOptions],
) -> RoadFrame:
    """`Graph.vital` over a Dask DataFrame with a row for each pair, computed now.

    `graph`, `worker_path` and `threads` are as in `route_many`.
    """
    graph = graph if isinstance(graph, Graph) else open(graph)
    plan = vital_plan(graph._labels, options, together, zones, columns)
    return _run(graph, plan, demand, worker_path, threads, geometry)
