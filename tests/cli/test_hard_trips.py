"""Trips that are hard for their shape: near points behind a bottleneck, and tours of many stops."""

import itertools
import random

import pytest

SIDE = 24


def city(seed, yard=False):
    """A jittered grid of streets, some one-way, whose nodes count from 0 in the south-west.

    With a yard, the trip from 1000 to 1002 passes 1001. Any other route must leave by 1001 for the grid,
    cross that, and come back by a long lane.
    """
    dice = random.Random(seed)
    points = {
        row * SIDE + column: (row + dice.uniform(-0.3, 0.3), column + dice.uniform(-0.3, 0.3))
        for row, column in itertools.product(range(SIDE), repeat=2)
    }
    links = [(n, n + 1) for n in points if n % SIDE < SIDE - 1] + [
        (n, n + SIDE) for n in points if n + SIDE in points
    ]
    ways = [(link, dice.random() < 0.05) for link in links]
    if yard:
        points |= {1000: (-3, 0), 1001: (-2, 0), 1002: (-2, -1), 1003: (SIDE + 5, -9), 1004: (-1, 1)}
        lanes = [(1000, 1001), (1001, 1002), (1001, 0), (1001, 1004, 2), (SIDE * SIDE - 5, 1003, 1002)]
        ways += [(lane, False) for lane in lanes]
    lines = [
        f'<node id="{n + 1}" lat="{lat / 1000:.7f}" lon="{lon / 1000:.7f}"/>'
        for n, (lat, lon) in points.items()
    ]
    for way, (nodes, one_way) in enumerate(ways, 1):
        lines += [f'<way id="{way}">', *(f'<nd ref="{n + 1}"/>' for n in nodes)]
        lines.append(
            f'<tag k="highway" v="residential"/><tag k="oneway" v="{"yes" if one_way else "no"}"/></way>'
        )
    return "\n".join(["<osm>", *lines, "</osm>"])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("plain", [False, True])
def test_routes_behind_a_bottleneck_are_exact_and_take_little_work(ksp, make_graph, seed, plain):
    name, text = "city.osm", city(seed, yard=True)
    if plain:
        rows = ksp.run("export", make_graph(name, text), "--format", "csv").stdout.splitlines()
        at = [rows[0].split(",").index(column) for column in ("from_node", "to_node", "cost")]
        name, text = "city.csv", "\n".join(",".join(row.split(",")[i] for i in at) for row in rows)
    trip = ["--from-node", 1001, "--to-node", 1003, "-k", 200]
    graph = make_graph(name, text)
    answer = ksp.route(graph, *trip)
    textbook = ksp.route(graph, *trip, "--algorithm", "yen")
    assert [route["cost"] for route in answer["routes"]] == [route["cost"] for route in textbook["routes"]]
    assert len(answer["routes"]) == 200
    assert answer["settled"] < 40 * SIDE * SIDE
    assert ksp.route(make_graph(name, text, "--no-hierarchy"), *trip)["routes"] == answer["routes"]


@pytest.mark.parametrize("seed", range(4))
def test_a_tour_of_ten_stops_gets_three_routes_within_the_limits(ksp, make_graph, seed):
    first, *stops, last = random.Random(seed).sample(range(1, SIDE * SIDE + 1), 12)
    trip = ["--from-node", first, "--to-node", last, *(word for n in stops for word in ("--via-node", n))]
    graph = make_graph("city.osm", city(seed))
    routes = ksp.route(graph, *trip, "--diverse", "--max-overlap", 0.6, "--max-stretch", 1.2)["routes"]
    costs = [route["cost"] for route in routes]
    assert len(routes) == 3
    assert costs == sorted(costs)
    assert costs[0] == ksp.route(graph, *trip, "-k", 1)["routes"][0]["cost"]
    assert costs[-1] <= 1.2 * costs[0]
    assert max(route["overlap"] for route in routes) <= 0.6
