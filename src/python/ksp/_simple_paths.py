"""A drop-in for NetworkX's shortest_simple_paths."""

from __future__ import annotations

import math
from collections.abc import Generator, Hashable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from ksp import _core
from ksp._costs import CLOSED, one_way
from ksp._errors import Error
from ksp._networkx import Arcs, Weight

if TYPE_CHECKING:
    import networkx

Node = TypeVar("Node", bound=Hashable)

# When rounding could have moved a path's weight by this share, the weights are scaled again.
_TOLERANCE = 1e-9
# How far above the current path's weight a new scale reaches.
_HEADROOM = 4


def shortest_simple_paths(
    G: networkx.Graph[Node],
    source: Node,
    target: Node,
    weight: Weight = None,
    *,
    backend: str | None = None,
    **backend_kwargs: Any,
) -> Generator[list[Node], None, None]:
    """Generates the simple paths from `source` to `target`, shortest first, as NetworkX's function does.

    `weight` is the name of an edge attribute, which counts as 1 where it is missing; None for 1 everywhere;
    or a function of (u, v, attributes) that may return None to hide the edge. Paths of equal weight may come
    in another order than NetworkX's. For many queries on one graph, `from_networkx` is faster.
    A `backend` other than "networkx" or "ksp" hands the call, with `backend_kwargs`, to NetworkX.

    Raises:
        NetworkXNotImplemented: at once, for a multigraph; `from_networkx` takes those.
        NodeNotFound, NetworkXNoPath: when the first path is asked for.
        ValueError: then too, if any weight is negative or NaN.
    """
    import networkx

    if backend not in (None, "networkx", "ksp"):
        dispatch: Any = networkx.shortest_simple_paths
        return cast(
            "Generator[list[Node], None, None]",
            dispatch(G, source, target, weight, backend=backend, **backend_kwargs),
        )
    if backend_kwargs:
        raise TypeError(f"shortest_simple_paths() got an unexpected keyword argument {min(backend_kwargs)!r}")
    if G.is_multigraph():
        raise networkx.NetworkXNotImplemented("not implemented for multigraph type")
    return _paths(G, source, target, weight)


def _paths(
    graph: networkx.Graph[Node], source: Node, target: Node, weight: Weight
) -> Generator[list[Node], None, None]:
    import networkx

    for role, node in (("source", source), ("target", target)):
        if node not in graph:
            raise networkx.NodeNotFound(f"{role} node {node} not in graph")
    if source == target:
        yield [source]
        return
    arcs = Arcs(graph, weight)
    found = False
    for path in _ranked(arcs, arcs.position[source], arcs.position[target]):
        found = True
        yield [source, *map(arcs.nodes.__getitem__, arcs.ends[path, 1].tolist())]
    if not found:
        raise networkx.NetworkXNoPath(f"No path between {source} and {target}.")


def _ranked(arcs: Arcs, start: int, end: int) -> Iterator[_core.Integers]:
    """Each path's arcs, in order of weight.

    One integer scale cannot hold both 0.001 and the 1e18 that stands for "closed". But among the paths that
    weigh less than some cap, no weight above the cap matters. So weights are cut off at a cap and scaled to
    it, and the ranking starts again under another whenever a path proves it too low or too coarse.
    """
    finite = arcs.weights[np.isfinite(arcs.weights)]
    weights = np.ldexp(arcs.weights, -math.frexp(finite.max(initial=0))[1])  # so that sums cannot overflow
    highest = 2 * float(weights[np.isfinite(weights)].sum()) + 1
    cap, given = highest, set[bytes]()
    while True:
        capped = np.minimum(weights, cap)
        bits = _core.MAX_TOTAL_COST.bit_length() - 2 - math.frexp(float(capped.sum()))[1]
        costs = np.rint(np.ldexp(capped, bits)).astype(np.int64)
        unit = math.ldexp(1, -bits) if (np.ldexp(costs, -bits) != capped).any() else 0
        costs[arcs.hidden] = CLOSED
        for path in _by_cost(arcs, costs, start, end):
            if path.tobytes() in given:
                continue
            total = float(weights[path].sum())
            fitting = min(_HEADROOM * total, highest)
            too_low = total >= cap and cap < highest
            too_coarse = len(path) * unit > total * _TOLERANCE and 0 < 2 * fitting < cap
            if too_low or too_coarse:
                cap = fitting
                break
            given.add(path.tobytes())
            yield path
        else:
            return


def _by_cost(arcs: Arcs, costs: _core.Integers, start: int, end: int) -> Iterator[_core.Integers]:
    """Without a hierarchy, which one query would not repay, and with the highest work limit there is."""
    network = _core.build_network(np.arange(len(arcs.nodes)), arcs.ends, one_way(costs), 0, hierarchy=False)
    request = _core.make_request(network, [("work-limit", str(10**15))], [], [], [], False)
    stream = request.start(str(start), str(end))
    while reply := stream.next():
        yield reply.roads(0) - 1
    if stream.head().head()["ended"] != "exhausted":
        raise Error("the search gave up before it had found every path")
