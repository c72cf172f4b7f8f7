"""Reach and accessibility."""

import geopandas
import ksp
import pandas as pd
import pytest

START = (50.0200, -15.0300)


def test_it_gives_what_the_command_gives(graph, town, tools):
    reach = graph.reach(START, [2, 1], inbound=True, avoid="toll")
    query = ("reach", town, "--from=50.02,-15.03", "--minutes", "1,2", "--inbound", "--avoid", "toll")
    assert reach.format("geojson") == tools.run(*query, "--format", "geojson").stdout
    rows = [line.split(",") for line in tools.run(*query).stdout.split()[1:]]
    assert (reach.nodes, reach.cost.tolist()) == (
        [int(row[0]) for row in rows],
        [float(row[1]) for row in rows],
    )
    assert geopandas.GeoDataFrame.from_features(reach)["minutes"].tolist() == [2, 1]


def test_a_point_off_the_network_reaches_nothing(graph):
    reach = graph.reach((0, 0), 5)
    assert (reach.status, reach.point, reach.nodes) == ("off_network", None, [])
    with pytest.raises(ksp.UsageError, match="above 0"):
        graph.reach(START, float("nan"))


def test_accessibility_takes_a_frame(grid):
    zones = pd.DataFrame({"zone_id": [7, 3], "node_id": [1, 64], "jobs": [5, 10]})
    sums = ksp.open(grid).accessibility(zones, "jobs", [1, 1.4])
    assert sums.to_dict("index") == {7: {"jobs_1": 5, "jobs_1.4": 15}, 3: {"jobs_1": 10, "jobs_1.4": 15}}
