"""A comparison asks both runs the same question: the same ends, and the same routes to choose from."""

import csv
import json

BRIDGES = "1005,1010,1014"


def compared(ksp, graph, demand, tmp_path, *options):
    pairs = tmp_path / "pairs.csv"
    done = ksp.run("flows", graph, demand, "--compare", "--pairs", pairs, "--format", "json", *options)
    return json.loads(done.stdout), list(csv.DictReader(pairs.read_text().splitlines()))


def test_a_closure_improves_no_logsum(ksp, town, data, tmp_path):
    for way in BRIDGES.split(","):
        _, pairs = compared(ksp, town, data / "town-demand.csv", tmp_path, "--avoid-way", way)
        changes = [float(pair["logsum"]) - float(pair["unchanged_logsum"]) for pair in pairs]
        assert min(changes) < -0.01
        assert max(changes) < 1e-9


def test_speeds_change_the_costs_of_the_shared_routes(ksp, block, tmp_path):
    (tmp_path / "demand.csv").write_text("from_node,to_node,demand\n1,4,10\n")
    (tmp_path / "speeds.csv").write_text("2,3,1\n")
    _, [pair] = compared(ksp, block, tmp_path / "demand.csv", tmp_path, "--speeds", tmp_path / "speeds.csv")
    trip = ("--from-node", 1, "--to-node", 4)
    assert float(pair["unchanged_best_cost"]) == ksp.route(block, *trip)["routes"][0]["cost"]
    slowed = ksp.route(block, *trip, "--speeds", tmp_path / "speeds.csv")
    assert float(pair["best_cost"]) == slowed["routes"][0]["cost"]


def test_closing_every_crossing_cuts_off_the_trips_across(ksp, town, data, tmp_path):
    closed = ("--avoid-way", BRIDGES, "--avoid", "ferry,motorway")
    _, pairs = compared(ksp, town, data / "town-demand.csv", tmp_path, *closed)
    assert {pair["status"] for pair in pairs} == {"no_route"}
    assert all(pair["unchanged_best_cost"] for pair in pairs)


def test_a_closure_under_an_end_does_not_move_it(ksp, block, tmp_path):
    demand = tmp_path / "demand.csv"
    demand.write_text("from_lat,from_lon,to_lat,to_lon,demand\n-33.901,151.2015,-33.9,151.203,7\n")
    _, [pair] = compared(ksp, block, demand, tmp_path, "--avoid-way", 11)
    assert pair["status"] == "no_route"
    done = ksp.run("flows", block, demand, "--avoid-way", 11, status=None)
    assert "blocked by avoid-way on way 11" in done.stderr
