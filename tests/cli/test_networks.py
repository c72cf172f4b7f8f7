"""Modellers' networks: tables of links, GMNS, GeoJSON and GraphML."""

import itertools
import json
import random

import pytest

# 0.001 degrees of latitude are 111.195 m.
NODES = "node_id,x_coord,y_coord,zone_id\n1,0,0,10\n2,0,0.001,\n3,0,0.002,30\n4,0.001,0.001,\n"
LINKS = """link_id,name,from_node_id,to_node_id,directed,length,free_speed,allowed_uses,cost
a,High St,1,2,FALSE,120,36,all,0
b,High St,2,3,TRUE,120,36,"auto, bike",0
c,Mill Lane,2,4,1,120,36,,0
d,Mill Lane,4,3,1,180,36,AUTO,0
e,Path,3,1,1,240,,walk,0
"""


@pytest.fixture
def gmns(ksp, tmp_path):
    """Imports a folder with the given tables, and returns the graph's path and the summary."""

    def make(*arguments, status=0, **tables):
        folder = tmp_path / "net"
        folder.mkdir(exist_ok=True)
        for name, text in ({"link": LINKS, "node": NODES} | tables).items():
            (folder / f"{name}.csv").write_text(text)
        return tmp_path / "net.ksp", ksp.run("import", "net/", *arguments, cwd=tmp_path, status=status).stderr

    return make


def between(ksp, graph, start, end, *arguments):
    return ksp.route(graph, "--from-node", start, "--to-node", end, *arguments, status=None)["routes"]


def column(routes, name):
    return [route.get(name) for route in routes]


def lines(*features, **members):
    made = [
        {"type": "Feature", "properties": own, "geometry": {"type": "LineString", "coordinates": line}}
        for own, line in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": made, **members}, indent=1)


@pytest.mark.parametrize(
    ("text", "arguments", "costs"),
    [
        ("from_node_id,to_node_id,directed,length\n2,1,0,40\n2,1,1,7\n", (), [40]),
        ("source,target,cost,length\n1,2,0,4\n1,2,,3\n", (), [3, 4]),
        ("source,target,cost,weight\n1,2,0,4\n", (), [4]),
        ("source,target,cost\n1,2,0\n", (), [0]),
        ("source,target,cost,length\n1,2,5,long\n", (), [5]),
        ("source,target,cost\n1,2,inf\n1,2,Infinity\n1,2,3\n", (), [3]),
        ("Roads from Porto to Maia by length\nu,v,length\n1,2,5\n", (), [5]),
        ("km,a,b\n5,1,2\n", (), [5]),
        ("miles,i,j\n5,1,2\n", (), [5]),
        ('n,"Road\nclass",u,v,"Length\n(km)"\n7,8,1,2,5\n', (), [5]),
        ("source,target,cost,reverse_co\n2,1,4,5\n", (), [5]),
        ("i,j,km\n1,2,5\n", (), [5]),
        ("u,v,length,from,to\n1,2,10,2,1\n", (), [10]),
        ("u,v,length,from,to,oneway\n2,1,10,1,2,True\n2,1,11,2,1,False\n1,2,12,2,1,True\n", (), [10, 11]),
        ("A,B,LEN,T0\n2,1,1,9\n", ("--column", "cost=T0", "--undirected"), [9]),
        ("%%MatrixMarket matrix coordinate real symmetric\n% a remark\n2 2 1\n2 1 1.5\n", (), [1.5]),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n2 1\n1 2\n", (), [1]),
        ("# Undirected graph: g\n# FromNodeId\tToNodeId\n2\t1\n", (), [1]),
    ],
)
def test_tables_are_read_as_they_are_meant(ksp, make_graph, text, arguments, costs):
    assert column(between(ksp, make_graph("net.csv", text, *arguments), 1, 2), "cost") == costs


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("a.csv", "miles,p,q\n5,1,2\n", "lacks source, target"),
        ("a.csv", "Kosten;von;nach\n5;1;2\n", "is not a header that ksp knows"),
        ("a.csv", "u,v,cost,dir\n1,2,3,1\n1,2,3,2\n", 'line 3, column "dir": "2" is not 0, 1 or -1'),
        ("a.csv", "u,v,length,directed\n1,2,3,maybe\n", 'line 2, column "directed": "maybe" is neither'),
        ("a.csv", "u,v,length,time\n1,2,3,4\n1,2,3,\n", 'line 3, column "time": the value is missing'),
        ("a.csv", 'u,v,length,geometry\n1,2,3,"LINESTRING (0 0, 1)"\n', 'line 2, column "geometry"'),
        (
            "a.mtx",
            "%%MatrixMarket matrix coordinate real general\n2 3 1\n1 2 1\n",
            "line 2: the matrix is not square",
        ),
        ("a.geojson", '{"features": [\n{"properties": }]}', "line 2: not valid JSON"),
        ("a.geojson", '{"a":' * 100, "nested deeper than the limit"),
        ("a.geojson", lines(({"length": -1}, [[0, 0], [0, 1]])), 'line 4, column "length": "-1" is negative'),
        ("a.graphml", "<graphml>\n<graph>\n<edge source='1'/>", "line 3: <edge> lacks its target"),
        ("a.graphml", "<graphml>\n<graph>\n<edge source='1' target='2'/>", "cut short"),
        ("a.graphml", '<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "does not declare entities"),
        ("a.net.xml", '<?xml version="1.0"?>\n<net version="1.9"></net>', "SUMO"),
        ("network.xml", '<?xml version="1.0"?>\n<network><nodes/></network>', "MATSim"),
        ("a.graph", "4 6 0\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "METIS"),
        ("a.gpkg", "SQLite format 3\0", "from_geopandas"),
    ],
)
def test_faults_are_named(ksp, tmp_path, name, content, words):
    (tmp_path / name).write_text(content)
    message = ksp.run("import", name, cwd=tmp_path, status=1).stderr
    assert name in message
    assert words in message


def test_lengths_and_times_are_two_metrics(ksp, make_graph):
    graph = make_graph("net.csv", "u,v,length_km,time (min)\n1,2,3,1.5\n1,2,2,2\n")
    fastest = between(ksp, graph, 1, 2)[0]
    assert (fastest["cost"], fastest["duration_s"], fastest["distance_m"]) == (1.5, 90, 3000)
    assert column(between(ksp, graph, 1, 2, "--metric", "distance"), "duration_s") == [120, 90]


def test_plane_coordinates_give_a_drawing_but_no_metres(ksp, make_graph, tmp_path):
    (tmp_path / "nodes.csv").write_text("id,x,y\n1,0,0\n2,0.5,0\n")
    arguments = ("net.csv", "u,v,length\n1,2,800\n", "--coordinates", tmp_path / "nodes.csv")
    graph = make_graph(*arguments)
    assert column(between(ksp, graph, 1, 2), "distance_m") == [None]
    assert (
        'pos="14.000,0.000!"'
        in ksp.run("route", graph, "--from-node", 1, "--to-node", 2, "--format", "dot").stdout
    )
    stated = make_graph(*arguments, "--unit", "coordinates=degrees")
    assert column(between(ksp, stated, 1, 2), "distance_m") == [55597.54]


def test_gmns_has_times_lengths_ids_and_names(ksp, gmns):
    graph, _ = gmns()
    routes = between(ksp, graph, 1, 3)
    assert column(routes, "cost") == column(routes, "duration_s") == [24, 42]
    assert column(routes, "distance_m") == [240, 420]
    assert column(routes, "arcs") == [["a", "b"], ["a", "c", "d"]]
    assert column(routes, "summary") == ["High St", "High St, Mill Lane"]
    assert column(between(ksp, graph, 2, 1), "arcs") == [["a"]]


def test_gmns_uses_follow_the_profile(ksp, gmns):
    assert between(ksp, gmns()[0], 3, 1) == []
    on_foot, _ = gmns("--profile", "foot")
    assert column(between(ksp, on_foot, 3, 1), "duration_s") == [172.8]
    assert between(ksp, on_foot, 1, 3) == []
    grouped, _ = gmns(link=LINKS.replace(",walk,", ",motor,"), use_group='use_group,uses\nmotor,"sov, bus"\n')
    assert column(between(ksp, grouped, 3, 1), "arcs") == [["e"]]


def test_gmns_units_are_tested_against_the_coordinates(ksp, gmns):
    graph, summary = gmns(config="long_length,speed,crs\nmile,mph,4326\n")
    assert "not in miles as stated" in summary
    assert between(ksp, graph, 1, 2)[0]["duration_s"] == pytest.approx(120 / (36 * 0.44704), abs=1e-3)
    graph, _ = gmns(config="long_length,speed,crs\nkm,kph,32619\n")
    route = between(ksp, graph, 1, 2)[0]
    assert (route["distance_m"], "geometry" in route) == (120_000, False)


def test_gmns_movements_restrict_and_cost(ksp, gmns):
    graph, _ = gmns(movement="node_id,ib_link_id,ob_link_id,penalty\n2,a,c,5\n")
    assert column(between(ksp, graph, 1, 3), "duration_s") == [47]
    assert column(between(ksp, graph, 1, 3, "--metric", "distance"), "duration_s") == [47]
    assert column(between(ksp, graph, 2, 3), "duration_s") == [12, 30]
    _, message = gmns(movement="node_id,ib_link_id,ob_link_id\n2,a,z\n", status=1)
    assert 'movement.csv, line 2, column "ob_link_id": "z" is not in the link table' in message


@pytest.mark.parametrize(("more", "nodes"), [("", [1, 2, 4, 5, 3]), ("4,c,c\n", [1, 2, 4, 2, 3])])
def test_gmns_turns_back_only_by_a_listed_movement(ksp, gmns, more, nodes):
    graph, _ = gmns(
        link="link_id,from_node_id,to_node_id,directed,length,free_speed\n"
        "a,1,2,0,100,60\nb,2,3,0,100,60\nc,2,4,0,100,60\nd,4,5,0,900,60\ne,5,3,0,900,60\n",
        node="node_id,x_coord,y_coord\n" + "".join(f"{node},0,{node}e-3\n" for node in range(1, 6)),
        movement="node_id,ib_link_id,ob_link_id\n2,a,c\n" + more,
    )
    assert between(ksp, graph, 1, 3)[0]["nodes"] == nodes


def test_gmns_trucks_take_the_links_for_autos(ksp, gmns):
    link = "link_id,from_node_id,to_node_id,length,free_speed,allowed_uses\n"
    graph, _ = gmns("--profile", "truck", link=link + "a,1,2,1,9,auto\nb,1,2,2,9,truck\nc,1,2,3,9,car\n")
    assert column(between(ksp, graph, 1, 2), "arcs") == [["a"], ["b"]]


def test_gmns_shapes_may_be_shared_and_reversed(ksp, gmns):
    graph, _ = gmns(
        link="link_id,from_node_id,to_node_id,geometry_id,length,free_speed\n7,1,2,5,200,36\n8,2,1,5,200,72\n",
        geometry='geometry_id,geometry\n5,"LINESTRING (0 0.001, 0.0005 0.0005, 0 0)"\n',
    )
    assert between(ksp, graph, 1, 2)[0]["geometry"] == [[0, 0], [0.0005, 0.0005], [0, 0.001]]
    # From the middle of the street, each direction has its own link's id and speed.
    for node, arc, seconds in (2, 7, 10), (1, 8, 5):
        route = ksp.route(graph, "--from", "0.0005,0.0006", "--to-node", node)["routes"][0]
        assert (route["arcs"], route["nodes"], route["duration_s"]) == ([arc], [node], seconds)
    assert between(ksp, graph, 2, 1, "--avoid-way", 7)[0]["arcs"] == [8]
    assert between(ksp, graph, 2, 1, "--avoid-way", 8) == []
    (graph.parent / "costs.csv").write_text("id,cost\n8,1.5\n")
    for start, end, seconds in (2, 1, 1.5), (1, 2, 20):
        assert (
            between(ksp, graph, start, end, "--costs", graph.parent / "costs.csv")[0]["duration_s"] == seconds
        )


def test_a_lone_link_table_keeps_its_cost(ksp, gmns, tmp_path):
    gmns()
    assert "import its folder" in ksp.run("import", "net/link.csv", cwd=tmp_path).stderr
    assert column(between(ksp, tmp_path / "link.ksp", 3, 1), "cost") == [240]


def test_lines_join_where_their_ends_meet(ksp, make_graph):
    text = lines(({"name": "A"}, [[0, 0], [0, 0.001]]), ({"oneway": "yes"}, [[0, 0.001, 12], [0, 0.002, 13]]))
    graph = make_graph("net.geojson", text)
    route = ksp.route(graph, "--from", "0.0005,0.0001", "--to", "0.0015,0")["routes"][0]
    assert route["cost"] == route["distance_m"] == pytest.approx(111.2, abs=0.02)
    assert (route["nodes"], route["arcs"], route["summary"]) == ([2], [1, 2], "A")
    assert column(between(ksp, graph, 2, 1), "arcs") == [[1]]
    assert between(ksp, graph, 3, 2) == []


def test_lines_that_only_cross_are_reported(ksp, tmp_path):
    (tmp_path / "net.geojson").write_text(lines(({}, [[0, 0], [0, 2]]), ({}, [[-1, 1], [1, 1]])))
    assert "fall into 2 pieces" in ksp.run("import", "net.geojson", cwd=tmp_path).stderr


def test_lines_with_nodes_are_directed_and_a_projection_is_not_degrees(ksp, make_graph):
    feature = ({"u": 5, "v": 6, "cost": 2.5, "name": "A"}, [[0, 0], [3, 4]])
    graph = make_graph("net.geojson", lines(feature, crs={"properties": {"name": "EPSG:3857"}}))
    assert [(route["cost"], "distance_m" in route) for route in between(ksp, graph, 5, 6)] == [(2.5, False)]
    assert between(ksp, graph, 6, 5) == []


def test_graphml_has_shapes_defaults_and_directions(ksp, make_graph):
    text = """<?xml version="1.0"?><graphml>
      <key id="x" for="node" attr.name="x"/><key id="y" for="node" attr.name="y"/>
      <key id="l" for="edge" attr.name="length"><default>160</default></key>
      <key id="g" for="edge" attr.name="geometry"/><key id="n" for="edge" attr.name="name"/>
      <graph edgedefault="directed">
        <node id="1"><data key="x">0</data><data key="y">0</data></node>
        <node id="2"><data key="x">0</data><data key="y">0.001</data></node>
        <edge source="1" target="2" id="0"><data key="n">['A &amp; B', 'C']</data>
          <data key="g">LINESTRING (0 0, 0.0005 0.0005, 0 0.001)</data></edge>
        <edge source="1" target="2" id="0" directed="false"><data key="l">170</data></edge>
      </graph></graphml>"""
    graph = make_graph("net.graphml", text)
    routes = between(ksp, graph, 1, 2)
    assert [(route["cost"], len(route["geometry"])) for route in routes] == [(160, 3), (170, 2)]
    assert routes[0]["summary"] == "A & B; C"
    assert column(between(ksp, graph, 2, 1), "arcs") == [[2]]


def loopless_costs(arcs, listed, start, end):
    """By exhaustive search. An arc is (link, tail, head, seconds); `listed` has each turn's penalty."""

    def legal(first, second):
        if first in listed:
            return second in listed[first]
        is_dead_end = all(arc[2] == first[1] for arc in arcs if arc[1] == first[2])
        return second[2] != first[1] or is_dead_end

    def can_cut(walk):
        nodes = [start] + [arc[2] for arc in walk]
        return any(
            nodes[i] == nodes[j] and (i == 0 or j == len(walk) or legal(walk[i - 1], walk[j]))
            for i, j in itertools.combinations(range(len(nodes)), 2)
        )

    def extend(walk, cost):
        here = walk[-1][2] if walk else start
        if here == end:
            yield from [] if can_cut(walk) else [cost]
            return
        for arc in arcs:
            if arc[1] == here and arc[2] != start and arc not in walk and (not walk or legal(walk[-1], arc)):
                penalty = listed.get(walk[-1], {}).get(arc, 0) if walk else 0
                yield from extend([*walk, arc], cost + penalty + arc[3])

    return sorted(extend([], 0))


@pytest.mark.parametrize("seed", range(12))
def test_routes_with_shapes_and_movements_match_enumeration(ksp, gmns, seed):
    rng = random.Random(seed)
    nodes = range(1, 6)
    links = ["link_id,from_node_id,to_node_id,directed,length,free_speed,geometry"]
    ends = [rng.sample(nodes, 2) for _ in range(4)] + [[node, node % 5 + 1] for node in nodes]
    ends += [pair[::-1] for pair in rng.sample(ends, 2)]
    arcs = []
    for link, (tail, head) in enumerate(ends):
        speed, directed = rng.choice([1, 2, 5, 10]), rng.random() < 0.8
        line = f'"LINESTRING (0 {tail}e-3, 0 {head}e-3)"' if seed % 3 else ""
        links.append(f"{link},{tail},{head},{directed},100,{speed},{line}")
        arcs += [(link, tail, head, 360 // speed)] + ([] if directed else [(link, head, tail, 360 // speed)])
    listed = {}
    for first in rng.sample(arcs, 4 if seed % 4 else 0):
        exits = [arc for arc in arcs if arc[1] == first[2]]
        listed[first] = {
            arc: rng.choice([0, 7, 500]) for arc in rng.sample(exits, rng.randint(1, len(exits)))
        }
    movements = [
        f"{a[2]},{a[0]},{b[0]},{penalty}" for a, exits in listed.items() for b, penalty in exits.items()
    ]
    graph, _ = gmns(
        "--unit",
        "length=m",
        link="\n".join(links),
        node="node_id,x_coord,y_coord\n" + "".join(f"{node},0,{node}e-3\n" for node in nodes),
        movement="\n".join(["node_id,ib_link_id,ob_link_id,penalty", *movements]),
    )
    ksp.run("info", graph, "--verify")
    pairs = list(itertools.permutations(nodes, 2))
    batch = "from_node,to_node\n" + "".join(f"{a},{b}\n" for a, b in pairs)
    answers = ksp.run("route", graph, "--batch", "-", "-k", 1000, input=batch).stdout.splitlines()
    for (start, end), answer in zip(pairs, answers, strict=True):
        assert column(json.loads(answer)["routes"], "cost") == loopless_costs(arcs, listed, start, end)
