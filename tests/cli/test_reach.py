"""ksp-reach."""

import csv
import json
from itertools import pairwise

import pytest
from shapely import Point
from shapely.geometry import shape

START = "50.0200,-15.0300"
ZONES = "id,lat,lon,Jobs\nwest,50.0230,-15.0450,100\nmiddle,50.0200,-15.0300,20.5\neast,50.0157,-15.0157,3\n"


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


def areas_of(text):
    return {each["properties"]["minutes"]: shape(each["geometry"]) for each in json.loads(text)["features"]}


@pytest.mark.parametrize("flags", [[], ["--inbound"], ["--avoid", "toll"]])
def test_areas_are_valid_nest_and_hold_their_junctions(ksp, town, flags):
    query = ("reach", town, "--from", START, "--minutes", "2,0.5,2.01,1,30", *flags)
    areas = areas_of(ksp.run(*query, "--format", "geojson").stdout)
    assert list(areas) == [30, 2.01, 2, 1, 0.5]
    assert all(area.is_valid for area in areas.values())
    assert all(larger.contains(smaller) for larger, smaller in pairwise(areas.values()))
    junctions = rows_of(ksp.run(*query).stdout)
    for minutes in (1, 2):
        held = [
            (float(row["cost"]), areas[minutes].contains(Point(row["lon"], row["lat"]))) for row in junctions
        ]
        assert {inside for cost, inside in held if cost <= 60 * minutes} == {True}
        assert {inside for cost, inside in held if cost > 80 * minutes} == {False}


def test_an_area_is_cut_at_the_antimeridian(ksp, make_graph):
    nodes = "".join(f'<node id="{i}" lat="-16.8" lon="{lon}"/>' for i, lon in ((1, 179.998), (2, -179.998)))
    way = '<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="residential"/></way>'
    graph = make_graph("seam.osm", f'<osm version="0.6">{nodes}{way}</osm>')
    for node in (1, 2):
        (area,) = areas_of(
            ksp.run("reach", graph, "--from-node", node, "--minutes", 5, "--format", "geojson").stdout
        ).values()
        assert area.is_valid and area.area < 1e-5
        assert area.contains(Point(179.999, -16.8)) and area.contains(Point(-179.999, -16.8))


def test_in_a_graph_with_one_cost_the_limit_is_in_that_cost(ksp, grid):
    rows = rows_of(ksp.run("reach", grid, "--from-node", 1, "--minutes", 0.3).stdout)
    assert [row["cost"] for row in rows] == ["0", *["0.1"] * 2, *["0.2"] * 3, *["0.3"] * 4]


@pytest.mark.parametrize(("unit", "costs"), [("min", (2, 3)), ("s", (120, 180))])
def test_a_network_with_times_in_its_own_unit_goes_by_minutes(ksp, make_graph, unit, costs):
    graph = make_graph(
        "timed.csv", f"from,to,time ({unit}),length (km)\n1,2,{costs[0]},1\n2,3,{costs[1]},1\n"
    )
    assert [
        row["node"] for row in rows_of(ksp.run("reach", graph, "--from-node", 1, "--minutes", 4).stdout)
    ] == ["1", "2"]


def test_zones_sum_what_they_reach(ksp, town):
    done = ksp.run(
        "reach", town, "--zones", "-", "--sum", "jobs", "--minutes", "0.1,4,60", input=ZONES + "sea,1,1,7\n"
    )
    assert done.stdout.splitlines() == [
        "id,jobs_0.1,jobs_4,jobs_60",
        "west,100,120.5,123.5",
        "middle,20.5,123.5,123.5",
        "east,3,23.5,123.5",
        "sea,,,",
    ]
    assert "point sea has no routes" in done.stderr


def test_inbound_sums_are_of_the_zones_that_reach_each(ksp, make_graph):
    graph = make_graph("line.csv", "source,target,cost\n1,2,1\n2,3,1\n")
    query = ("reach", graph, "--zones", "-", "--sum", "people", "--minutes", 1)
    zones = "id,node,people\na,1,1\nb,2,10\nc,3,100\n"
    assert ksp.run(*query, input=zones).stdout.split()[1:] == ["a,11", "b,110", "c,100"]
    assert ksp.run(*query, "--inbound", input=zones).stdout.split()[1:] == ["a,1", "b,11", "c,110"]


@pytest.mark.parametrize(
    ("flags", "status", "words"),
    [
        (["--from", "1,1", "--minutes", 5], 3, "from the nearest road"),
        (["--from", START], 2, "--minutes 15,30"),
        (["--from", START, "--minutes", "5,-1"], 2, "above 0"),
        (["--from", START, "--minutes", "soon"], 2, "must be numbers"),
        (["--from", START, "--minutes", 5, "--metric", "distance"], 2, "goes by time"),
        (["--from", START, "--minutes", 5, "--format", "gpx"], 2, "not gpx"),
        (["--zones", "-", "--minutes", 5], 2, "go together"),
        (["--zones", "-", "--sum", "shops", "--minutes", 5], 1, "the columns are id, lat, lon and Jobs"),
        (["--zones", "-", "--sum", "id", "--minutes", 5], 1, "line 2"),
    ],
)
def test_faults_are_named(ksp, town, flags, status, words):
    assert words in ksp.run("reach", town, *flags, status=status, input=ZONES).stderr
