"""No column of a network is dropped in silence, and its stated units are put to the test."""

import json

import pytest

HEADER = "link_id,from_node_id,to_node_id,length,free_speed,allowed_uses\n"


@pytest.fixture
def imported(ksp, tmp_path):
    """Imports a file's text, or a GMNS folder of the tables given, and returns the summary."""

    def run(*arguments, text=None, status=0, **tables):
        source = tmp_path / ("net.txt" if text else "net")
        if text:
            source.write_text(text)
        for name, table in tables.items():
            source.mkdir(exist_ok=True)
            (source / f"{name}.csv").write_text(table)
        return ksp.run("import", source.name, *arguments, cwd=tmp_path, status=status).stderr

    return run


@pytest.fixture
def found(ksp, tmp_path):
    """One field of each route on the graph that was imported last."""

    def run(field, start=1, end=2):
        answer = ksp.route(tmp_path / "net.ksp", "--from-node", start, "--to-node", end, status=None)
        return [route[field] for route in answer["routes"]]

    return run


def test_a_direction_of_0_is_both_ways(imported, found):
    imported(text="a_node,b_node,direction,distance\n1,2,0,1\n1,2,1,2\n1,2,-1,3\n")
    assert (found("cost"), found("cost", 2, 1)) == ([1, 2], [1, 3])


def test_a_direction_chooses_between_two_costs(imported, found):
    text = "a_node,b_node,direction,time_ab,time_ba\n1,2,0,1,2\n1,2,1,3,\n1,2,-1,9,4\n"
    imported("--column", "cost=time_ab", "--column", "reverse_cost=time_ba", text=text)
    assert (found("cost"), found("cost", 2, 1)) == ([1, 3], [2, 4])


@pytest.mark.parametrize(
    ("profile", "costs"), [("car", [1, 3]), ("truck", [1]), ("bike", [2, 5]), ("foot", [2])]
)
def test_modes_are_letters_or_words(imported, found, profile, costs):
    text = 'u,v,cost,modes\n1,2,1,tc\n1,2,2,wb\n1,2,3,"car,bus"\n1,2,4,bus\n1,2,5,bicycle\n'
    imported("--profile", profile, text=text)
    assert found("cost") == costs


@pytest.mark.parametrize(
    ("column", "value"),
    [("direction", "NB"), ("modes", "xy"), ("time", "9"), ("closed", "1"), ("allowed_uses", "walk")],
)
def test_a_column_that_is_not_used_is_named(imported, found, column, value):
    assert f'"{column}" was not used' in imported(text=f"u,v,cost,{column}\n1,2,5,{value}\n")
    assert found("cost") == [5]


def test_headings_may_be_cut_to_ten_letters(imported, found):
    imported(link="link_id,from_node_,to_node_id,travel_tim,allowed_us\na,1,2,1,walk\nb,1,2,2,auto\n")
    assert found("cost") == [2]
    assert '"free_flow_" was not used' in imported(text="u,v,cost,free_flow_\n1,2,5,9\n")


@pytest.mark.parametrize(
    ("tables", "arcs"),
    [
        ({"use_group": 'use_group,uses\nmotor,auto\nauto,"sov,hov2"\n'}, [["b"]]),
        ({"use_group": 'use_group,uses\nmotor,auto\nauto,"car,heavy"\nheavy,truck\n'}, [["a"], ["b"], ["c"]]),
        ({"use_definition": "use,pce\nauto,1\ntruck,2\n"}, [["b"]]),
    ],
)
def test_the_network_says_whether_a_truck_is_an_auto(imported, found, tables, arcs):
    imported(
        "--profile", "truck", link=HEADER + "a,1,2,1,9,auto\nb,1,2,2,9,truck\nc,1,2,3,9,motor\n", **tables
    )
    assert found("arcs") == arcs


@pytest.mark.parametrize(
    ("config", "east", "length", "metres"),
    [
        ("mile,mph,2263", 1000, 1000, 304.8),
        ("mile,mph,32618", 1000, 1000, 1000),
        ("km,kph,25832", 1000, 1000, 1000),
        ("meter,kph,25832", 1000, 1, 1000),
        ("mile,mph,2263", 5280, 1, 1609.34),
        ("mile,mph,32618", 1600, 1, 1609.34),
    ],
)
def test_units_are_tested_against_projected_coordinates(imported, found, config, east, length, metres):
    imported(
        link=HEADER + f"a,1,2,{length},30,\n",
        node=f"node_id,x_coord,y_coord\n1,500000,200000\n2,{500000 + east},200000\n",
        config=f"long_length,speed,crs\n{config}\n",
    )
    assert found("distance_m") == [metres]


def test_units_are_tested_against_degrees(imported, found):
    tables = {"node": "node_id,x,y\n1,0,0\n2,0,0.001\n", "config": "long_length,speed\nmeter,kph\n"}
    assert "not in metres as stated" in imported(link=HEADER + "a,1,2,375,30,\n", **tables)
    assert found("distance_m") == [114.3]
    assert "1.8 times as long as it is on the map" in imported(link=HEADER + "a,1,2,200,30,\n", **tables)
    assert found("distance_m") == [200]
    assert "typical speed 1 km/h; check" in imported(text="u,v,length_km,time_h\n1,2,3,3\n")


@pytest.mark.parametrize("whole", [False, True])
def test_lines_join_across_180_degrees(ksp, imported, tmp_path, whole):
    parts = [[[179.99, 0], [180, 0]], [[-180, 0], [-179.995, 0], [-179.99, 0]]]
    shapes = [("MultiLineString", parts)] if whole else [("LineString", part) for part in parts]
    own = {"length": 2224} if whole else {}
    features = [{"properties": own, "geometry": {"type": kind, "coordinates": at}} for kind, at in shapes]
    assert "pieces" not in imported(text=json.dumps({"features": features}))
    route = ksp.route(tmp_path / "net.ksp", "--from=0,179.992", "--to=0,-179.992")["routes"][0]
    assert route["distance_m"] == pytest.approx(0.016 * 111_195, abs=1)


@pytest.mark.parametrize("shape", ["", '"LINESTRING (0 0, 0 0.001)"'])
@pytest.mark.parametrize(
    ("mark", "value"), [("node_type", "centroid"), ("is_centroid", "1"), ("zone_id", "7")]
)
def test_centroids_may_be_closed_to_through_traffic(ksp, imported, found, tmp_path, shape, mark, value):
    tables = {
        "link": f"from_node_id,to_node_id,directed,cost,geometry\n1,2,0,9,{shape}\n1,3,0,1,\n3,2,0,2,\n",
        "node": f"node_id,x,y,{mark}\n1,0,0,\n2,0,0.001,\n3,0.001,0,{value}\n",
    }
    imported(**tables)
    assert found("cost") == [3, 9]
    imported("--block-centroids", **tables)
    ksp.run("info", tmp_path / "net.ksp", "--verify")
    assert (found("cost"), found("cost", 3, 2), found("cost", 1, 3)) == ([9], [2, 10], [1, 11])
    stopping = ksp.route(tmp_path / "net.ksp", "--from-node", 1, "--via-node", 3, "--to-node", 2, "-k", 9)
    assert [route["cost"] for route in stopping["routes"]] == [3, 11, 13, 21]


def test_there_must_be_centroids_to_block(imported):
    assert "no centroids" in imported("--block-centroids", text="u,v,cost\n1,2,3\n", status=2)
