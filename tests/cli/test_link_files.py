"""Speeds and costs by way and by link, and the capacities that an export shows."""

import csv
import json

import pytest

ACROSS = ("--from-node", 1, "--to-node", 4)


def table(done):
    return list(csv.DictReader(done.stdout.splitlines()))


@pytest.fixture
def given(tmp_path):
    def flag(option, text):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.csv"
        path.write_text(text)
        return f"--{option}", path

    return flag


@pytest.fixture(scope="module")
def link_of(ksp, block):
    """The ids of the block's links, by their way and the node that they leave and enter."""
    links = table(ksp.run("export", block))
    return {(int(row["way"]), int(row["from_node"]), int(row["to_node"])): row["link"] for row in links}


@pytest.mark.parametrize(
    "rows",
    [
        "way,speed\n11,7\n",
        "speed;link\n7;{0}\n",
        "link,way,from_node,to_node,speed\n0,11,2,3,7\n",
        "way_id,from_node,to_node,speed\n11,2,5,7\n11,5,6,7\n11,6,3,7\n",
        "way,from_node,to_node,speed\n,2,5,90\n11,,,90\n11,2,3,7\n",
    ],
)
def test_speeds_by_way_or_link_are_those_of_its_segments(ksp, block, given, link_of, rows):
    answer = ksp.route(block, *ACROSS, *given("speeds", rows.format(link_of[11, 2, 3])))
    expected = ksp.route(block, *ACROSS, *given("speeds", "2,5,7\n5,6,7\n6,3,7\n"))
    assert answer["routes"] == expected["routes"] != ksp.route(block, *ACROSS)["routes"]
    assert answer["unmatched_speeds"] == 0


def test_the_later_speed_counts_and_strays_are_reported(ksp, block, given):
    by_way, by_nodes = given("speeds", "way,speed\n10,5\n99,5\n"), given("speeds", "2,3,0\n")
    assert len(ksp.route(block, *ACROSS, *by_way, *by_nodes)["routes"]) == 1
    answer = ksp.route(block, *ACROSS, *by_nodes, *by_way)
    assert (len(answer["routes"]), answer["unmatched_speeds"]) == (2, 1)


def test_costs_by_link_are_exact_for_any_vehicle_and_when_prepared(ksp, make_graph, data, given, tmp_path):
    town = make_graph("town.osm", (data / "town.osm").read_text(encoding="utf-8"), "--profile", "truck")
    links = table(ksp.run("export", town))
    ends = ("--from-node", links[0]["from_node"], "--to-node", links[-1]["to_node"], "--links")
    cost_of = {int(link["link"]): 1000 + int(link["link"]) / 1000 for link in links}
    costs = given("costs", "link,cost\n" + "".join(f"{link},{cost}\n" for link, cost in cost_of.items()))
    ksp.run("prepare", town, *costs, "-o", tmp_path / "prepared.ksp")
    ksp.run("info", tmp_path / "prepared.ksp", "--verify")
    for vehicle in ((), ("--height", 4, "--weight", 30)):
        routes = ksp.route(town, *ends, *costs, *vehicle)["routes"]
        assert routes == ksp.route(tmp_path / "prepared.ksp", *ends, *vehicle)["routes"]
        # A link's entry has the turn after it too, which the last one lacks.
        assert [route["link_cost"][-1] for route in routes] == [
            cost_of[route["links"][-1]] for route in routes
        ]


def test_the_other_columns_of_flows_draw_no_warning(ksp, block, given):
    rows = "way,from_node,to_node,flow,cost,link,free_cost,vehicle_hours\n10,2,3,9,500,0,13,1.25\n"
    done = ksp.run("route", block, *ACROSS, "-k", 1, "--format", "json", *given("costs", rows))
    assert (json.loads(done.stdout)["routes"][0]["ways"], done.stderr) == ([10, 11, 10], "")


def test_a_cost_of_0_closes_nothing_and_inf_closes(ksp, block, given, link_of):
    rows = f"link,cost\n{link_of[11, 2, 3]},0\n{link_of[10, 2, 3]},inf\n9999,1\n"
    done = ksp.run("route", block, *ACROSS, *given("costs", rows))
    assert "1 of 3 cost rows matched no link, the first being that of link 9999" in done.stderr
    [route] = ksp.route(block, *ACROSS, *given("costs", rows))["routes"]
    assert route["ways"] == [10, 11, 10]
    assert route["duration_s"] < ksp.route(block, *ACROSS)["routes"][0]["duration_s"]


@pytest.mark.parametrize(
    ("option", "rows", "words"),
    [
        ("costs", "1,5\n", "under a header with link"),
        ("costs", "link,cost\n0,1e7\n", "limit of 1000000 seconds"),
        ("costs", "way,from_node,to_node,cost\n10,,,5\n", "way 10 may have many links"),
        ("speeds", "way,speed\nQuay,5\n", "line 2"),
    ],
)
def test_rows_that_name_no_link_are_refused(ksp, block, given, option, rows, words):
    done = ksp.run("route", block, *ACROSS, *given(option, rows), status=None)
    assert done.returncode != 0
    assert words in done.stderr


@pytest.mark.parametrize(
    ("capacity", "flags", "expected"),
    [(900, (), "2700"), (5400, (), "5400"), (900, ("--column", "capacity=capacity"), "900")],
)
def test_a_gmns_capacity_is_for_a_lane_if_it_can_be(ksp, tmp_path, capacity, flags, expected):
    header = "from_node_id,to_node_id,length,free_speed,lanes,capacity,VDF_alpha1,VDF_beta1,toll\n"
    (tmp_path / "link.csv").write_text(f"{header}1,2,1,50,3,{capacity},0.25,3,yes\n")
    printed = ksp.run("import", tmp_path, "-o", tmp_path / "net.ksp", *flags).stderr
    assert '"yes" is not a number, so it was left out' in printed
    [link] = table(ksp.run("export", tmp_path / "net.ksp"))
    assert [link[name] for name in ("capacity", "lanes", "b", "power")] == [expected, "3", "0.25", "3"]
