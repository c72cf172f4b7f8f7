"""Flows and vital roads: a demand table in, a DataFrame of roads out. Importing this module needs pandas."""

from __future__ import annotations

import importlib.util
import numbers
import os
import pathlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import pandas as pd

from ksp import _core
from ksp._batch import pair_columns
from ksp._demand import table_source, zones_source
from ksp._errors import UsageError, require, warn
from ksp._labels import Labels, listed, numbers_if_all
from ksp._options import Query, QueryOptions
from ksp._road_frame import Extras, RoadFrame, road_frame

Progress: TypeAlias = Callable[[int, float | None], object]

_PAIR_TEXTS = ["id", "origin", "destination", "status", "message"]
_UNCHANGED = ["unchanged_best_cost", "unchanged_mean_cost", "unchanged_logsum"]
_PAIR_FIGURES = ["demand", "routes", "best_cost", "mean_cost", "logsum", "flow", *_UNCHANGED]
_UNROUTED = ["id", "origin", "destination", "demand", "status", "message"]


@dataclass(frozen=True)
class EquilibriumSettings:
    gap: float = 1e-5
    max_iterations: int = 500
    toll_weight: float = 0
    distance_weight: float = 0
    capacities: Any = None
    capacity_factor: float = 1


@dataclass(frozen=True)
class FlowSettings:
    """The engine reads these by name."""

    theta: float | None
    beta: float
    select_ways: list[str]
    compare: bool
    utility: str | dict[str, float]
    compare_with: list[Any]
    equilibrium: EquilibriumSettings | None


@dataclass(frozen=True)
class Plan:
    """All about an analysis but its graph and its demand. It pickles, for Dask's workers."""

    query: Query
    flows: FlowSettings | None = None
    """None for vital roads."""
    together: str = ""
    zones: Any = None
    columns: dict[str, str] = field(default_factory=dict)

    def on(self, network: _core.Network, quiet: bool = False) -> _core.Analysis:
        request = self.query.on(network, quiet)
        analysis = (
            _core.make_flows(request, self.flows) if self.flows else _core.make_vital(request, self.together)
        )
        for message in () if quiet else analysis.warnings:
            warn(message)
        return analysis

    def run(
        self,
        labels: Labels,
        analysis: _core.Analysis,
        demand: Any,
        threads: int | None,
        *,
        pairs: bool = False,
        routes: bool = False,
        progress: Progress | None = None,
        on_iteration: Callable[[int, float], object] | None = None,
    ) -> dict[str, Any]:
        valid = isinstance(threads, numbers.Integral) and 1 <= threads <= _core.MAX_THREADS
        if threads is not None and not valid:
            raise UsageError(f"threads must be a whole number from 1 to {_core.MAX_THREADS}, not {threads!r}")
        source = table_source(_in_engine_terms(labels, demand))
        return analysis.run(
            source,
            self.zones,
            self.columns,
            int(threads or 0),
            bool(pairs),
            bool(routes),
            progress,
            on_iteration,
        )


def equilibrium_settings(wanted: bool, **given: Any) -> EquilibriumSettings | None:
    """None stands for the default of each."""
    given = {name: value for name, value in given.items() if value is not None}
    if not wanted:
        if given:
            raise UsageError(f"{next(iter(given))} needs equilibrium=True")
        return None
    for name, value in given.items():
        if name == "capacities":
            given[name] = _table_of_links(value)
        elif name != "max_iterations":
            given[name] = _number(name, value)
        elif isinstance(value, numbers.Integral) and 0 < int(value) < 2**63:
            given[name] = int(value)
        else:
            raise UsageError(f"max_iterations must be a whole number from 1 up, not {value!r:.80}")
    return EquilibriumSettings(**given)


def _number(name: str, value: Any) -> float:
    if not isinstance(value, numbers.Real):
        raise UsageError(f"{name} must be a number, not {value!r:.80}")
    return float(value)


def _table_of_links(table: Any) -> Any:
    """A file, or the text of a table."""
    if isinstance(table, pd.DataFrame):
        return pd.DataFrame(table).to_csv(index=any(table.index.names)).encode()
    if not isinstance(table, str | os.PathLike):
        raise UsageError(f"expected a file or a DataFrame, not {table!r:.80}")
    return pathlib.Path(table)


def _earlier_tables(earlier: Any) -> list[Any]:
    """A result stands for what the program would have written of it, with its pairs if it has them."""
    if earlier is None:
        return []
    if isinstance(earlier, list | tuple):
        return [_table_of_links(table) for table in earlier]
    extras: Extras | None = vars(earlier).get("_ksp_extras") if isinstance(earlier, RoadFrame) else None
    if extras is None:
        return [_table_of_links(earlier)]
    pairs = [] if extras.pairs is None else [_table_of_links(extras.pairs)]
    return [extras.report.format("csv").encode(), *pairs]


def flows_plan(
    labels: Labels,
    k: int | None,
    options: QueryOptions,
    *,
    theta: float | None,
    beta: float,
    select_way: Any,
    compare: bool,
    zones: Any,
    columns: Mapping[str, str] | None,
    utility: str | Mapping[str, float] | None = None,
    compare_with: Any = None,
    equilibrium: EquilibriumSettings | None = None,
) -> Plan:
    if k is None and not options.get("diverse") and options.get("algorithm", "auto") == "auto":
        options = {"choice_set": equilibrium is None, **options}
        k = 1 if equilibrium and not options["choice_set"] else None
    selected = labels.road_ids(select_way)
    if select_way is not None and not selected:
        raise UsageError(f"select_way names no road of this graph: {select_way!r:.80}")
    if not isinstance(utility, str):
        utility = {
            str(name): _number(f"utility: {name}", x)
            for name, x in dict({} if utility is None else utility).items()
        }
    settings = FlowSettings(
        None if theta is None else float(theta),
        float(beta),
        selected,
        bool(compare),
        utility,
        _earlier_tables(compare_with),
        equilibrium,
    )
    return Plan(
        Query.of(labels, k, options), settings, zones=zones_source(zones), columns=dict(columns or {})
    )


def vital_plan(
    labels: Labels,
    options: QueryOptions,
    together: Any,
    zones: Any = None,
    columns: Mapping[str, str] | None = None,
) -> Plan:
    if options.get("via") is not None:
        raise UsageError("vital roads are of trips without stops; leave out via")
    kinds = ",".join(map(str, listed(together)))
    return Plan(Query.of(labels, 1, options), None, kinds, zones_source(zones), dict(columns or {}))


def wants_lines(labels: Labels, geometry: bool | None) -> bool:
    """By default, wherever they can be had."""
    if geometry is None:
        return labels.network.has_coordinates and importlib.util.find_spec("geopandas") is not None
    if geometry:
        require("geopandas")
        if not labels.network.has_coordinates:
            raise UsageError("geometry needs a graph with coordinates")
    return bool(geometry)


def result_frame(
    labels: Labels,
    analysis: _core.Analysis,
    found: dict[str, Any],
    lines: bool,
    pairs: bool = False,
    routes: bool = False,
) -> RoadFrame:
    """`found` is what Plan.run gave, or several of those put together."""
    for message in found["warnings"]:
        warn(message)
    report = analysis.report(found["sums"], found.get("details"))
    extras = Extras(report, _pair_frame(labels, found["unrouted"])[_UNROUTED])
    if pairs or routes:
        table = _pair_frame(labels, found["pairs"])
        if not analysis.compares:
            table = table.drop(columns=_UNCHANGED)
        extras.pairs = table if pairs else None
        extras.routes = _route_frame(labels, table, found["routes"]) if routes else None
    return road_frame(labels, extras, lines)


def detour_frame(labels: Labels, report: _core.Report, lines: bool) -> RoadFrame:
    head = report.trip().head()
    if head["status"] == "invalid":
        raise UsageError(head["message"])
    if head["status"] != "ok":
        warn(head["message"])
    return road_frame(labels, Extras(report, _pair_frame(labels, [])[_UNROUTED]), lines)


def _in_engine_terms(labels: Labels, demand: Any) -> Any:
    """A long table with an id column, and with its nodes as the engine names them. Anything else as it is."""
    if not isinstance(demand, pd.DataFrame):
        return demand
    try:
        start, end, id_column = pair_columns(demand)
    except UsageError:
        return demand
    if not all(isinstance(name, str) for name in demand.columns):
        return demand
    table = demand.copy(deep=False)
    for position in (*start, *end) if labels.renames_nodes and len(start) == 1 else ():
        table[table.columns[position]] = [labels.point(node) for node in demand.iloc[:, position]]
    if id_column is None:
        table["id"] = demand.index.to_flat_index()
    return table


def _pair_frame(labels: Labels, rows: list[list[Any]]) -> pd.DataFrame:
    table = pd.DataFrame(rows, columns=_PAIR_TEXTS + _PAIR_FIGURES)
    table = table.astype(dict.fromkeys(_PAIR_FIGURES, "float64") | {"routes": "int64"})
    table["id"] = numbers_if_all(table["id"].tolist())
    for end in "origin", "destination":
        names = table[end].tolist()
        table[end] = (
            [labels.node_or_text(name) for name in names] if labels.renames_nodes else numbers_if_all(names)
        )
    return table[_UNROUTED + _PAIR_FIGURES[1:]]


def _route_frame(labels: Labels, pairs: pd.DataFrame, rows: list[tuple[Any, ...]]) -> pd.DataFrame:
    roads = "ways" if labels.network.profile else "arcs"
    table = pd.DataFrame(
        rows, columns=["pair", "rank", "cost", "path_size", "probability", "flow", "nodes", roads]
    )
    table["nodes"] = table["nodes"].map(labels.nodes)
    table[roads] = table[roads].map(labels.roads)
    ends = pairs[["id", "origin", "destination"]].take(table.pop("pair").tolist())
    return pd.concat([ends.reset_index(drop=True), table], axis=1)
