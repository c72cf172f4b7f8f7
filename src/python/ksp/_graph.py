"""Graphs, and the queries on them."""

from __future__ import annotations

import copy
import numbers
import os
import pathlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, Unpack

from ksp import _core
from ksp._errors import InputError, UsageError, require, warn
from ksp._labels import Labels, engine_text
from ksp._matches import Matches, Traces, observed_choices, thread_count
from ksp._options import Approaches, Path, Point, Query, QueryOptions, check_option_name, geojson_path
from ksp._places import NamedPlace, Place, place_of
from ksp._reach import Reach, limits_of, zone_sums
from ksp._routes import RouteIterator, Routes, read_head, read_places
from ksp._table import Table, make_table, point_list

if TYPE_CHECKING:
    import pandas

    from ksp._road_frame import RoadFrame

DIVERSE_WITHOUT_K = 100


class Graph:
    """A network to route on, from `open`, `import_graph`, `from_networkx` or `from_edges`.

    It never changes, and any number of threads may query it at once. One that a file holds pickles as the
    file's path and checksum.
    """

    path: pathlib.Path | None
    """The file that holds it, if one does."""
    import_summary: str | None
    """From `import_graph`: what was kept, and what was skipped and why."""

    def __init__(self, labels: Labels, path: Path | None = None, import_summary: str | None = None) -> None:
        self._labels, self._network = labels, labels.network
        self.path = None if path is None else pathlib.Path(path).absolute()
        self.import_summary = import_summary

    @property
    def profile(self) -> str | None:
        """Car, truck, bike or foot; None for a plain graph."""
        return self._network.profile

    @property
    def node_count(self) -> int:
        """The number of nodes. In an OSM graph, those are the junctions and the ends of roads."""
        return self._network.node_count

    @property
    def edge_count(self) -> int:
        """The number of edges. In an OSM graph, an edge is the road between two junctions."""
        return self._network.edge_count

    @property
    def has_coordinates(self) -> bool:
        """Whether points may be coordinates, and routes have a geometry."""
        return self._network.has_coordinates

    @property
    def checksum(self) -> str | None:
        """The checksum of the graph's file, as ksp-info prints it; None for a graph in memory."""
        return None if self.path is None else f"{self._network.checksum:016x}"

    def prepare(self, output: Path | None = None, **changes: Unpack[QueryOptions]) -> Graph:
        """This graph with closures, speeds or new costs built in, on which queries run at full speed.

        `changes` are the options that change the map, such as `speeds`, `costs` and `avoid`. With an `output`
        the result is written there, for the tools, Dask's workers and `open`; otherwise it stays in memory.
        """
        for name in changes:
            if name != "work_limit" and not _core.can_be_prepared(name):
                check_option_name(name)
                raise TypeError(f"prepare() takes the options that change the map, and {name!r} is none")
        if (
            output
            and self.path
            and self.path.exists()
            and os.path.exists(output)
            and self.path.samefile(output)
        ):
            raise UsageError(f"{output}: the output would overwrite the graph that it is made from")
        query = Query.of(self._labels, 1, changes)
        network, warnings = _core.prepare_network(self._network, query.texts, query.ways, query.files, output)
        for message in warnings:
            warn(message)
        labels = copy.copy(self._labels)
        labels.network = network if output is None else _core.open_network(output, True)
        return Graph(labels, output)

    def routes(
        self, origin: Point, destination: Point, k: int | None = None, **options: Unpack[QueryOptions]
    ) -> Routes:
        """The `k` shortest loopless routes, cheapest first: 3 by default, and 20 for a choice set.

        A point is (latitude, longitude), a Shapely point, a node's id, or text: the name of a street or a
        town, "STREET, TOWN", or a link to a web map. `QueryOptions` lists the options.

        No route, or a point off the network, gives an empty answer with a `status` and a `message`. An
        unknown name raises `UsageError`, with suggestions. A name that several places share gives a
        `RoutingWarning`, and the answer's `origin` and `destination` say which was taken.
        """
        request = Query.of(self._labels, k, options).on(self._network, quiet=True)
        return Routes(
            request.route(self._labels.point(origin), self._labels.point(destination)), self._labels
        )

    def iter_routes(
        self, origin: Point, destination: Point, k: int | None = None, **options: Unpack[QueryOptions]
    ) -> RouteIterator:
        """The routes of `routes`, one at a time: each is found when it is asked for, so no `k` is needed.

        The work limit applies to each route. Diverse routes are chosen together: up to `k`, or else 100.
        """
        if options.get("explain"):
            raise UsageError("explain needs a whole query; use routes()")
        most = DIVERSE_WITHOUT_K if k is None and not options.get("choice_set") else k
        query = Query.of(self._labels, most, options)
        request = query.on(self._network, quiet=True)
        stream = request.start(self._labels.point(origin), self._labels.point(destination))
        return RouteIterator(stream, self._labels, k)

    def route_many(
        self,
        pairs: Any,
        k: int | None = None,
        *,
        threads: int | None = None,
        ids: bool = False,
        geometry: bool = False,
        keep: Sequence[str] = (),
        **options: Unpack[QueryOptions],
    ) -> pandas.DataFrame:
        """Routes every pair on all cores, and returns a row for each route, in the order of the pairs.

        `pairs` is a DataFrame with the columns of ksp-route's --batch, an array of four columns (from_lat,
        from_lon, to_lat, to_lon) or two (nodes), or a list of (origin, destination). The result's `id` is the
        pairs' `id` column, or else their index. A pair without a route has one row, which says why.
        `ids` adds the nodes and the ways or arcs; `geometry` makes the result a GeoDataFrame.

        `pairs` may also be anything that `demand` takes or returns. Zones and demand are repeated in the
        result, and so are the columns in `keep`.
        """
        require("geopandas" if geometry else "pandas")
        from ksp._batch import Batch
        from ksp._demand import needs_reading

        keep = [keep] if isinstance(keep, str) else list(keep)
        if needs_reading(self._network, pairs):
            pairs = self.demand(pairs, keep=keep)
        batch = Batch(Query.of(self._labels, k, options), threads, ids, geometry, tuple(keep))
        return batch.run(self._labels, batch.request(self._network), pairs)

    def demand(
        self,
        source: Any,
        *,
        zones: Any = None,
        columns: Mapping[str, str] | None = None,
        keep: Sequence[str] = (),
    ) -> pandas.DataFrame:
        """A demand table as a row for each pair, with its id, zones, ends and demand, ready for `route_many`.

        `source` is a file that ksp-route's --batch takes, a DataFrame with such columns, a square DataFrame
        labelled by zone, or a square array whose zones are numbered from 1. `zones` is a file or a
        (Geo)DataFrame of centroids; without it, zones are those of a GMNS network, or else nodes. Pairs
        without demand, or within one zone, are left out with a warning. A bad row raises InputError.
        """
        require("pandas")
        from ksp._demand import read_demand

        return read_demand(
            self._network, source, zones, columns or {}, [keep] if isinstance(keep, str) else keep
        )

    def flows(
        self,
        demand: Any,
        k: int | None = None,
        *,
        theta: float | None = None,
        beta: float = 1,
        select_way: Any = None,
        compare: bool = False,
        compare_with: Any = None,
        utility: str | Mapping[str, float] | None = None,
        equilibrium: bool = False,
        gap: float | None = None,
        max_iterations: int | None = None,
        toll_weight: float | None = None,
        distance_weight: float | None = None,
        capacities: Any = None,
        capacity_factor: float | None = None,
        on_iteration: Callable[[int, float], object] | None = None,
        pairs: bool = False,
        routes: bool = False,
        zones: Any = None,
        columns: Mapping[str, str] | None = None,
        geometry: bool | None = None,
        threads: int | None = None,
        progress: Callable[[int, float | None], object] | None = None,
        **options: Unpack[QueryOptions],
    ) -> RoadFrame:
        """The flow on each road, as ksp-flows: each pair's demand spread over its routes by path-size logit.

        `demand` is a file, a DataFrame or a square array. Without `k`, `diverse` or `algorithm` the routes
        are a choice set. `theta` is for each unit of cost: by default 0.005 a second, 0.0005 a metre, or 0.3
        in a plain graph. `pairs` and `routes` fill the result's members of those names. `progress` is called
        with the pairs done and the share of the table read. `utility` maps a route's figures to coefficients,
        in place of `theta` and `beta`. `compare_with` is an earlier result, or a CSV file of its flows, or a
        list of that and the file of its pairs.

        With `equilibrium`, costs rise with flow: it finds the user equilibrium, or with `choice_set` or `k`
        the stochastic one. `capacities` is a file or a DataFrame. `on_iteration` is called with the number
        and the gap of each iteration.
        """
        require("pandas")
        from ksp import _analysis

        lines = _analysis.wants_lines(self._labels, geometry)
        settings = _analysis.equilibrium_settings(
            equilibrium,
            gap=gap,
            max_iterations=max_iterations,
            toll_weight=toll_weight,
            distance_weight=distance_weight,
            capacities=capacities,
            capacity_factor=capacity_factor,
        )
        plan = _analysis.flows_plan(
            self._labels,
            k,
            options,
            theta=theta,
            beta=beta,
            select_way=select_way,
            compare=compare,
            utility=utility,
            compare_with=compare_with,
            equilibrium=settings,
            zones=zones,
            columns=columns,
        )
        analysis = plan.on(self._network)
        found = plan.run(
            self._labels,
            analysis,
            demand,
            threads,
            pairs=pairs,
            routes=routes,
            progress=progress,
            on_iteration=on_iteration,
        )
        return _analysis.result_frame(self._labels, analysis, found, lines, pairs, routes)

    def vital(
        self,
        demand: Any,
        *,
        together: str | Iterable[str] | None = None,
        zones: Any = None,
        columns: Mapping[str, str] | None = None,
        geometry: bool | None = None,
        threads: int | None = None,
        progress: Callable[[int, float | None], object] | None = None,
        **options: Unpack[QueryOptions],
    ) -> RoadFrame:
        """Ranks roads by what closing each would cost, as ksp-vital. The arguments are as in `flows`.

        `together` is any of "bridge", "tunnel" and "street": the ways of one of those then close at once.
        """
        require("pandas")
        from ksp import _analysis

        lines = _analysis.wants_lines(self._labels, geometry)
        plan = _analysis.vital_plan(self._labels, options, together, zones, columns)
        analysis = plan.on(self._network)
        found = plan.run(self._labels, analysis, demand, threads, progress=progress)
        return _analysis.result_frame(self._labels, analysis, found, lines)

    def detours(
        self,
        origin: Point,
        destination: Point,
        *,
        together: str | Iterable[str] | None = None,
        geometry: bool | None = None,
        **options: Unpack[QueryOptions],
    ) -> RoadFrame:
        """The roads of the best route in order, each with the best route without it.

        A trip without a route gives no rows, and a warning.
        """
        require("pandas")
        from ksp import _analysis

        lines = _analysis.wants_lines(self._labels, geometry)
        analysis = _analysis.vital_plan(self._labels, options, together).on(self._network)
        report = analysis.detours(self._labels.point(origin), self._labels.point(destination))
        return _analysis.detour_frame(self._labels, report, lines)

    def match(
        self,
        traces: Any,
        *,
        accuracy: float | None = None,
        columns: Mapping[str, str] | None = None,
        threads: int | None = None,
        **options: Unpack[QueryOptions],
    ) -> Matches:
        """Matches GPS traces to legal routes, on all cores, as ksp-match does.

        `traces` is a GPX, GeoJSON or CSV file, a DataFrame or GeoDataFrame with such a CSV's columns, or one
        trace as a list of (lat, lon[, time[, accuracy]]). `accuracy` is in metres, for fixes that state none.
        `columns` names a table's columns by role, as in {"trip": "taxi"}.
        """
        request = Query.of(self._labels, 1, options).on(self._network)
        matches = Matches(request, Traces(traces, columns), accuracy, threads)
        for message in matches.warnings:
            warn(message)
        return matches

    def observed(
        self,
        traces: Any,
        k: int = 20,
        *,
        chosen_overlap: float = 0.8,
        ids: bool = False,
        accuracy: float | None = None,
        columns: Mapping[str, str] | None = None,
        threads: int | None = None,
        **options: Unpack[QueryOptions],
    ) -> pandas.DataFrame:
        """The table of `ksp-route --choice-set --observed`: a row for each route of each trace's choice set.

        `chosen` is 1 for the driven route, and `added` is 1 if no generated route covered `chosen_overlap` of
        its length. `traces` is as for `match`.
        """
        options.setdefault("choice_set", not options.get("diverse"))
        request = Query.of(self._labels, k, options).on(self._network)
        table, warnings = observed_choices(
            request, Traces(traces, columns), accuracy, threads, chosen_overlap, ids
        )
        for message in warnings:
            warn(message)
        return table

    def table(
        self,
        origins: Iterable[Point] | Path | None = None,
        destinations: Iterable[Point] | Path | None = None,
        *,
        destination_approach: Approaches = None,
        threads: int | None = None,
        **options: Unpack[QueryOptions],
    ) -> Table:
        """The best route's cost, duration and length from each origin to each destination, on all cores.

        Each is a list of points, or a file or a DataFrame as ksp-table reads them. Without `origins` they are
        the graph's own zones, and without `destinations` those are the origins. `approach` is "curb",
        "opposite" or None for each origin, or one word for all points; `destination_approach` is the same
        for the destinations.
        """
        approach = options.pop("approach", None)
        if isinstance(approach, str) and destinations is not None and destination_approach is None:
            destination_approach = approach
        request = Query.of(self._labels, 1, options).on(self._network)
        starts, ends = point_list(self._labels, origins, approach, "approach"), None
        if destinations is not None:
            ends = point_list(self._labels, destinations, destination_approach, "destination_approach")
        elif destination_approach is not None:
            raise UsageError("destination_approach needs destinations")
        return make_table(request, self._labels, starts, ends, thread_count(threads))

    def reach(
        self,
        point: Point,
        minutes: float | Iterable[float],
        *,
        inbound: bool = False,
        **options: Unpack[QueryOptions],
    ) -> Reach:
        """The junctions and the areas within some minutes of a point, by true travel time, as ksp-reach does.

        With `inbound`, routes lead to the point. In a graph with one cost, `minutes` are in that cost.
        """
        request = Query.of(self._labels, 1, options).on(self._network, quiet=True, for_reach=True)
        reached = request.reach(self._labels.point(point), limits_of(minutes), inbound)
        for message in reached.warnings:
            warn(message)
        return Reach(self._labels, reached)

    def accessibility(
        self,
        zones: Path | pandas.DataFrame,
        column: str,
        minutes: float | Iterable[float],
        *,
        inbound: bool = False,
        threads: int | None = None,
        **options: Unpack[QueryOptions],
    ) -> pandas.DataFrame:
        """For each zone, the sum of a column over the zones within each limit of it, itself included.

        A zone that is off the network or blocked has NaN.
        """
        request = Query.of(self._labels, 1, options).on(self._network, for_reach=True)
        return zone_sums(request, zones, column, limits_of(minutes), inbound, thread_count(threads))

    def nearest(self, point: Point, count: int = 1, **options: Unpack[QueryOptions]) -> list[Place]:
        """Up to `count` places on open roads within `radius`, nearest first, each on another segment."""
        if not isinstance(count, numbers.Integral) or count < 1:
            raise UsageError(f"count must be a whole number of at least 1, not {count!r}")
        request = Query.of(self._labels, 1, options).on(self._network)
        reply = request.nearest(self._labels.point(point), int(count))
        read_head(reply)
        return [place_of(place) for place in read_places(reply, self._labels)]

    def places(self, text: str, limit: int = 10) -> list[NamedPlace]:
        """Streets and towns for a name that may be unfinished or misspelt, the likeliest first.

        Case, accents and punctuation make no difference, and "STREET, TOWN" looks in one town. `limit` is the
        most to return, up to 100. A graph without street names gives an empty list.
        """
        if not isinstance(text, str):
            raise UsageError(f"places() takes a name, not {text!r:.80}")
        if not isinstance(limit, numbers.Integral) or not 1 <= limit <= _core.MAX_PLACES:
            raise UsageError(f"limit must be from 1 to {_core.MAX_PLACES}, not {limit!r}")
        found = self._network.places(engine_text(text), int(limit))
        return [NamedPlace(**place) for place in found]

    def __reduce__(self) -> tuple[Callable[..., Graph], tuple[Any, ...]]:
        if self.path is None:
            raise TypeError("only a graph that a file holds can be pickled: use ksp.open() or give an output")
        return reopen, (self.path, self.checksum)

    def __copy__(self) -> Graph:
        return self

    def __deepcopy__(self, memo: object) -> Graph:
        return self

    def __repr__(self) -> str:
        where = "in memory" if self.path is None else repr(str(self.path))
        size = f"{self.node_count} nodes, {self.edge_count} edges"
        return f"<ksp.Graph {where}: {self.profile or 'plain'}, {size}>"


def open(path: Path, *, trust: bool = False) -> Graph:
    """Opens a file made by `import_graph` or ksp-import. `trust` skips checking it against its checksums.

    A large file is checked a page at a time as it is read, so a query may raise `InputError` for damage.
    """
    return Graph(Labels(_core.open_network(path, bool(trust))), path)


def reopen(path: Path, checksum: str | None) -> Graph:
    """Opens a file that must hold a certain graph."""
    graph = open(path)
    if graph.checksum != checksum:
        raise InputError(
            f"{path}: this is a different graph: its checksum is {graph.checksum}, not {checksum}"
        )
    return graph


def import_graph(
    source: Path,
    output: Path | None = None,
    *,
    profile: str = "car",
    coordinates: Path | None = None,
    hierarchy: bool = True,
    metric: Literal["time", "distance"] | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    undirected: bool = False,
    block_centroids: bool = False,
    add_roads: Any = None,
    settings: Path | None = None,
) -> Graph:
    """Imports OpenStreetMap data, a GMNS folder or a plain graph's file, as ksp-import does.

    The graph is written to `output`, which is replaced only once the new file is whole; without one it stays
    in memory.

    `profile` is "car", "truck", "bike" or "foot", or another usual word for one, such as "bicycle".
    `coordinates` is a file with the coordinates of a plain graph's nodes.

    `hierarchy=False` leaves out the speed-up index: the import is quicker, and each query slower. `metric`
    builds the index for time or distance alone: the graph is smaller, and queries by the other are slower.
    `columns`, `units`, `undirected` and `block_centroids` are ksp-import's --column, --unit, --undirected and
    --block-centroids.

    `add_roads` has lines to join to the network at their ends: a GeoJSON file or dict, or a GeoDataFrame. The
    graph's `import_summary` says where each was joined. `settings` is a TOML file of changes to the speeds
    and costs, as ksp-import's --settings takes it.
    """
    with geojson_path("add_roads", add_roads) as roads:
        for given in filter(None, (source, coordinates, roads, settings)):
            if (
                output
                and os.path.exists(output)
                and os.path.exists(given)
                and os.path.samefile(given, output)
            ):
                raise UsageError(f"{output}: the output would overwrite an input")
        network, summary = _core.import_network(
            source,
            output,
            profile,
            coordinates,
            bool(hierarchy),
            metric,
            dict(columns or {}),
            dict(units or {}),
            bool(undirected),
            bool(block_centroids),
            roads,
            settings,
        )
    return Graph(Labels(network), output, summary)
