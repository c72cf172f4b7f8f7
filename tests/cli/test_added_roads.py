"""ksp-import --add-roads, and the files by link that outlive it."""

import csv
import json

import pytest

# A street (way 10) from node 1 to 2, a ring (way 11) through 2 and 3, and a street (way 12) from 3 to 6.
STREETS = """<osm version="0.6">
<node id="1" lat="0" lon="10"/><node id="7" lat="0" lon="10.002"/><node id="2" lat="0" lon="10.006"/>
<node id="3" lat="0.004" lon="10.006"/><node id="4" lat="0.002" lon="10.004"/>
<node id="5" lat="0.002" lon="10.009"/><node id="6" lat="0.006" lon="10.006"/>
<way id="10"><nd ref="1"/><nd ref="7"/><nd ref="2"/><tag k="highway" v="primary"/>
<tag k="name" v="Quay"/></way>
<way id="11"><nd ref="2"/><nd ref="4"/><nd ref="3"/><nd ref="5"/><nd ref="2"/><tag k="highway" v="primary"/>
<tag k="maxheight" v="4.5"/></way>
<way id="12"><nd ref="3"/><nd ref="6"/><tag k="highway" v="residential"/></way>
</osm>"""
# From 3 m beside the street to the middle of the ring's western side.
SHORT_CUT = [[10.001, 0.00003], [10.005, 0.003]]
TABLE = "id,source,target,directed,time,length,capacity\n5,1,2,0,3,2,900\n6,2,3,0,3,2,800\n"
NODES = "id,x,y\n1,10,0\n2,10.018,0\n3,10.018,0.018\n"


def line(points, **properties):
    geometry = points and {"type": "LineString", "coordinates": points}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


@pytest.fixture
def study(ksp, tmp_path):
    class Study:
        def write(self, name, text):
            (tmp_path / name).write_text(text)
            return tmp_path / name

        def add(self, text, *features, flags=(), status=0, name="new.ksp"):
            """Imports a file's text or a folder with the features, and returns what was printed."""
            source = self.write("net", text) if isinstance(text, str) else text
            if features:
                collection = json.dumps({"type": "FeatureCollection", "features": features}, indent=1)
                flags = (*flags, "--add-roads", self.write("roads.geojson", collection))
            return ksp.run("import", source, "-o", tmp_path / name, *flags, status=status).stderr

        def links(self, name="new.ksp"):
            return list(csv.DictReader(ksp.run("export", tmp_path / name).stdout.splitlines()))

        def routes(self, start, end, *flags, name="new.ksp"):
            ends = (f"--from-node={start}", f"--to-node={end}")
            return ksp.route(tmp_path / name, *ends, *flags, status=None)["routes"]

    return Study()


def test_an_added_road_is_the_one_that_a_mapper_would_have_drawn(study):
    tags = {"highway": "trunk", "oneway": True, "lanes": 3, "name": "New Cut"}
    printed = study.add(STREETS, line(SHORT_CUT, **tags))
    assert 'the start of the added way -1 "New Cut" joins way 10 "Quay" at 0,10.001, 3.3 m' in printed
    assert 'the end of the added way -1 "New Cut" joins way 11 at 0.003,10.005' in printed

    mapped = STREETS.replace('<nd ref="7"/>', '<nd ref="-1"/><nd ref="7"/>')
    mapped = mapped.replace('<nd ref="4"/>', '<nd ref="4"/><nd ref="-2"/>')
    mapped = mapped.replace(
        "</osm>",
        '<node id="-1" lat="0" lon="10.001"/><node id="-2" lat="0.003" lon="10.005"/>'
        '<way id="-1"><nd ref="-1"/><nd ref="-2"/><tag k="highway" v="trunk"/><tag k="oneway" v="yes"/>'
        '<tag k="lanes" v="3"/><tag k="name" v="New Cut"/></way></osm>',
    )
    study.add(mapped, name="mapped.ksp")

    def unnumbered(name):
        return sorted(list(link.values())[1:] for link in study.links(name))

    assert unnumbered("new.ksp") == unnumbered("mapped.ksp")
    assert study.routes(1, 6) == study.routes(1, 6, name="mapped.ksp")
    assert study.routes(1, 6)[0]["ways"] == [10, -1, 11, 12]


def test_lines_join_each_other_and_not_what_they_cross(study):
    bend = [10.004, -0.002]
    first = line([[10.006, 0.00599], [10.003, 0.004], bend], highway="primary")
    study.add(STREETS, first, line([[10, 0], bend], highway="primary"))
    added = {(link["from_node"], link["to_node"]) for link in study.links() if link["way"] == "-1"}
    assert len(added) == 2
    assert any(route["ways"] == [-2, -1] for route in study.routes(1, 6))


@pytest.mark.parametrize(
    ("features", "words"),
    [
        (
            [line([[10.001, 0], [10.001, 0.001]], highway="primary")],
            "end of the line, at 0.001,10.001, is loose",
        ),
        ([line([[11, 0], [11, 1]], highway="primary")] * 2, "leads to no road"),
        ([line([[10, 0], [10.00001, 0]], highway="primary")], "both ends"),
        ([line(SHORT_CUT, name="Cut")], "needs the tags of an open road"),
        ([line(SHORT_CUT, highway="proposed")], "needs the tags of an open road"),
        ([line([[500000, 0], [500100, 0]], highway="primary")], "not a longitude"),
        ([line(None, highway="primary")], "has no line"),
        ([line(SHORT_CUT, highway="primary")] * 1001, "limit of 1000"),
    ],
)
def test_a_bad_line_is_refused(study, tmp_path, features, words):
    printed = study.add(STREETS, *features, status=1)
    assert "roads.geojson" in printed
    assert words in printed
    assert not (tmp_path / "new.ksp").exists()


def test_a_road_for_others_is_left_out_and_a_graph_takes_none(study, tmp_path):
    assert "not for the car profile" in study.add(STREETS, line(SHORT_CUT, highway="footway"))
    assert "finished graph" in study.add(tmp_path / "new.ksp", line(SHORT_CUT), status=2)


def test_costs_by_link_outlive_a_new_import_even_round_a_ring(study):
    study.add(STREETS, name="old.ksp")
    study.add(STREETS, line(SHORT_CUT, highway="primary"))
    rows = ["link,way,from_node,to_node,cost"]
    for number, link in enumerate(study.links("old.ksp")):
        rows.append(f"{link['link']},{link['way']},{link['from_node']},{link['to_node']},{2**number}.001")
    costs = ("--costs", study.write("costs.csv", "\n".join(rows)), "--metric", "time")
    for ends in ((1, 6), (6, 1)):
        before = study.routes(*ends, *costs, name="old.ksp")
        after = study.routes(*ends, *costs, "--avoid-way=-1")
        assert len(before) == 2
        # The new junctions add a little for their turns.
        assert [route["cost"] for route in after] == pytest.approx(
            [route["cost"] for route in before], abs=0.5
        )


def test_a_plain_link_is_split_and_shares_its_figures(ksp, study, tmp_path):
    flags = ("--coordinates", study.write("nodes.csv", NODES))
    printed = study.add(TABLE, line([[10.0045, 0], [10.018, 0.018]], time=1.5, capacity=50), flags=flags)
    assert "the start of the added arc 7 joins arc 5" in printed
    links = {(link["from_node"], link["to_node"]): link for link in study.links()}
    assert len(links) == 8

    def figures(*ends):
        return [float(links[ends][name]) for name in ("arc", "cost", "duration_s", "length", "capacity")]

    assert figures("4", "1") == pytest.approx([5, 0.75, 45, 0.5, 900], rel=1e-4)
    assert figures("4", "2") == pytest.approx([5, 2.25, 135, 1.5, 900], rel=1e-4)
    assert figures("3", "4") == pytest.approx([7, 1.5, 90, 2.502, 50], rel=1e-3)
    assert study.routes(1, 2)[0]["cost"] == 3
    earlier = study.write("costs.csv", "arc,from_node,to_node,cost\n5,1,2,1\n")
    assert [study.routes(*ends, "--costs", earlier)[0]["cost"] for ends in ((1, 2), (2, 1))] == [1, 3]
    by_id = ("--from-node", 1, "--to-node", 2, "--costs", study.write("by-id.csv", "id,cost\n5,1\n"))
    assert "is in several pieces" in ksp.run("route", tmp_path / "new.ksp", *by_id).stderr


def test_a_network_without_coordinates_takes_lines_by_their_nodes(study):
    tntp = "<NUMBER OF NODES> 3\n<END OF METADATA>\n1 2 10 1 4 0.15 4 0 0 1 ;\n2 3 10 1 4 0.15 4 0 0 1 ;\n"
    columns = {"capacity": 20, "length": 3, "free_flow_time": 2.5, "b": 0.5, "power": 2}
    assert "joins node 1 to node 3" in study.add(tntp, line(None, init_node=1, term_node=3, **columns))
    [added] = [link for link in study.links() if link["arc"] == "3"]
    assert [added[name] for name in ("cost", "capacity", "b", "power", "length")] == [
        "2.5",
        "20",
        "0.5",
        "2",
        "3",
    ]
    assert "no node" in study.add(tntp, line(None, init_node=1, term_node=9, **columns), status=1)
    assert "a source and a target" in study.add(tntp, line(SHORT_CUT, **columns), status=1)
    assert "a cost or a time" in study.add(tntp, line(SHORT_CUT, source=1, target=3), status=1)


def test_gmns_keeps_its_movements_its_twins_and_its_units(study, tmp_path):
    (tmp_path / "gmns").mkdir()
    study.write("gmns/node.csv", NODES)
    study.write(
        "gmns/link.csv",
        "link_id,from_node_id,to_node_id,length,free_speed,lanes,capacity,geometry\n"
        'a,1,2,2000,72,2,900,"LINESTRING (10 0,10.009 0,10.018 0)"\n'
        'b,2,1,2000,72,2,900,"LINESTRING (10.018 0,10.009 0,10 0)"\nc,2,3,2000,72,1,900,\n',
    )
    study.write("gmns/movement.csv", "node_id,ib_link_id,ob_link_id,penalty\n2,a,c,7\n")
    one_way = {"free_speed": 3.6, "length": 1000, "lanes": 3, "capacity": 100, "oneway": "yes"}
    roads = [line([[lon, 0], [10.019, 0.009], [10.018, 0.018]], **one_way) for lon in (10.009, 10.018)]
    assert "for one lane" in study.add(tmp_path / "gmns", *roads)
    assert [route["cost"] for route in study.routes(1, 3)] == [207, 1050, 1100]
    capacities = sorted((link["arc"], link["capacity"]) for link in study.links())
    assert capacities == [
        *[("a", "1800")] * 2,
        ("added-1", "300"),
        ("added-2", "300"),
        *[("b", "1800")] * 2,
        ("c", "900"),
    ]
    assert "must have a speed" in study.add(tmp_path / "gmns", line([[10, 0], [10.018, 0]], time=1), status=1)
    slow = line([[10, 0], [10.018, 0]], speed_mph=5)
    assert "in mph, but the network's is in km/h" in study.add(tmp_path / "gmns", slow, status=1)
