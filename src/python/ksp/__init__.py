"""The exact K shortest legal routes on OpenStreetMap, and the K shortest simple paths on any graph.

graph = ksp.import_graph("porto.osm.pbf", "porto.ksp")
for route in graph.routes((41.1496, -8.6109), (41.2370, -8.6700), k=10):
    print(route.duration_s, route.summary)
"""

import importlib
import typing

from ksp._core import VERSION
from ksp._edges import from_edges
from ksp._errors import Error, InputError, RoutingWarning, UsageError
from ksp._gis import from_geopandas
from ksp._graph import Graph, import_graph
from ksp._graph import open as open  # not in __all__, where it would hide the built-in
from ksp._matches import Match, MatchedFix, MatchedRoute, Matches
from ksp._networkx import from_networkx
from ksp._omx import read_omx, write_omx
from ksp._options import QueryOptions
from ksp._places import NamedPlace, Place
from ksp._reach import Reach
from ksp._route import Leg, Route
from ksp._routes import RouteIterator, Routes
from ksp._simple_paths import shortest_simple_paths
from ksp._table import Table

__version__ = VERSION

__all__ = [
    "Error",
    "Graph",
    "InputError",
    "Leg",
    "Match",
    "MatchedFix",
    "MatchedRoute",
    "Matches",
    "NamedPlace",
    "Place",
    "QueryOptions",
    "Reach",
    "Route",
    "RouteIterator",
    "Routes",
    "RoutingWarning",
    "Table",
    "UsageError",
    "from_edges",
    "from_geopandas",
    "from_networkx",
    "import_graph",
    "read_omx",
    "shortest_simple_paths",
    "write_omx",
]

if typing.TYPE_CHECKING:
    from ksp import dask as dask
else:

    def __getattr__(name: str) -> object:
        if name == "dask":
            return importlib.import_module("ksp.dask")
        raise AttributeError(f"module 'ksp' has no attribute {name!r}")
