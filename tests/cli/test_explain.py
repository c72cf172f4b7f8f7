"""--explain and the Graphviz pictures. The figures are those of chapter 5 of Tavares (2021)."""

import json
import re
import subprocess
from xml.etree import ElementTree

import pytest

THESIS = ("--from-node", 1, "--to-node", 10, "-k", 4)
TRIP = ("--from", "50.0230,-15.0450", "--to", "50.0157,-15.0157")

# Figures 5.1 to 5.4: the path, its deviation vertex and arcs, then for each spur node its index, the vertices
# and the arcs left in the network, the spur path, and the candidate's cost.
ITERATIONS = [
    (
        ([1, 3, 5, 7, 10], 1, ""),
        (0, "1 2 3 4 5 6 7 8 9 10", "1-2 2-4 3-5 3-6 4-10 5-7 6-8 7-10 8-7 8-9 9-10", [2, 4, 10], 10),
        (1, "2 3 4 5 6 7 8 9 10", "2-4 3-6 4-10 5-7 6-8 7-10 8-7 8-9 9-10", [6, 8, 7, 10], 12),
        (2, "2 4 5 6 7 8 9 10", "2-4 4-10 6-8 7-10 8-7 8-9 9-10", None, None),
        (3, "2 4 6 7 8 9 10", "2-4 4-10 6-8 8-7 8-9 9-10", None, None),
    ),
    (
        ([1, 2, 4, 10], 1, "1-3"),
        (0, "1 2 3 4 5 6 7 8 9 10", "2-4 3-5 3-6 4-10 5-7 6-8 7-10 8-7 8-9 9-10", None, None),
        (1, "2 3 4 5 6 7 8 9 10", "3-5 3-6 4-10 5-7 6-8 7-10 8-7 8-9 9-10", None, None),
        (2, "3 4 5 6 7 8 9 10", "3-5 3-6 5-7 6-8 7-10 8-7 8-9 9-10", None, None),
    ),
    (
        ([1, 3, 6, 8, 7, 10], 3, "3-5 1-3 1-2"),
        (1, "2 3 4 5 6 7 8 9 10", "2-4 4-10 5-7 6-8 7-10 8-7 8-9 9-10", None, None),
        (2, "2 4 5 6 7 8 9 10", "2-4 4-10 5-7 7-10 8-7 8-9 9-10", None, None),
        (3, "2 4 5 7 8 9 10", "2-4 4-10 5-7 7-10 8-9 9-10", [9, 10], 14),
        (4, "2 4 5 7 9 10", "2-4 4-10 5-7 9-10", None, None),
    ),
    (
        ([1, 3, 6, 8, 9, 10], 8, "8-7 6-8 3-5 3-6 1-3 1-2"),
        (3, "2 4 5 7 8 9 10", "2-4 4-10 5-7 7-10 9-10", None, None),
        (4, "2 4 5 7 9 10", "2-4 4-10 5-7 7-10", None, None),
    ),
]
# Figure 5.5: the vertices that each path adds, with their branches.
TREE = [
    [(1, [3, 2]), (3, [5, 6]), (5, [7]), (7, [10]), (10, [])],
    [(2, [4]), (4, [10]), (10, [])],
    [(6, [8]), (8, [7, 9]), (7, [10]), (10, [])],
    [(9, [10]), (10, [])],
]


@pytest.fixture(scope="module")
def thesis(make_graph, data):
    return make_graph("thesis.txt", (data / "thesis.txt").read_text())


def dashed(arcs):
    return [f"{arc['from']}-{arc['to']}" for arc in arcs]


def graphviz(source, kind):
    done = subprocess.run(["dot", f"-T{kind}"], input=source, capture_output=True, encoding="utf-8")
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


def drawn(ksp, graph, *arguments):
    return json.loads(graphviz(ksp.run("route", graph, *arguments, "--format", "dot").stdout, "json0"))


@pytest.mark.parametrize(
    ("algorithm", "step"),
    [("auto", 1), ("martins-pascoal", -1), ("reoptimize", -1), ("vanhove-fack", 1)],
)
def test_trace_agrees_with_the_figures(ksp, thesis, data, algorithm, step):
    network = [line.split()[:2] for line in (data / "thesis.txt").read_text().splitlines()[1:]]

    def figure(path, spur):
        nodes = [str(node) for node in range(1, 11) if node not in path[: spur["index"]]]
        arcs = [f"{a}-{b}" for a, b in network if a in nodes and b in nodes]
        arcs = [arc for arc in arcs if arc not in dashed(spur["removed_arcs"])]
        return spur["index"], " ".join(nodes), " ".join(arcs), spur["spur_path"], spur["cost"]

    (trace,) = ksp.route(thesis, *THESIS, "--explain", "--algorithm", algorithm)["trace"]
    assert [
        (
            (it["path"], it["deviation_vertex"], " ".join(dashed(it["deviation_arcs"]))),
            *(figure(it["path"], spur) for spur in it["spurs"][::step]),
        )
        for it in trace["iterations"]
    ] == ITERATIONS
    tree = trace["tree"]
    assert [
        [(v["node"], [tree[b]["node"] for b in v["branches"]]) for v in tree if v["iteration"] == i]
        for i in range(4)
    ] == TREE
    assert not trace["cut"]


def test_text_agrees_with_the_figures(ksp, thesis):
    text = ksp.run("route", thesis, *THESIS, "--explain").stdout
    assert re.findall(r"Path p\d: (\[.*\])", text) == [str(it[0][0]) for it in ITERATIONS]
    assert "Deviation arcs: [(8, 7), (6, 8), (3, 5), (3, 6), (1, 3), (1, 2)]" in text
    assert text.count("no candidate") == 10
    vertices = re.findall(r"Vertex (\d+): (\d) branch\w*(?:, to (.*))?", text)
    assert vertices == [(str(v), str(len(to)), str(to or "")) for path in TREE for v, to in path]
    assert text.index("Pseudo-tree") < text.index("rank")


@pytest.mark.parametrize("algorithm", ["yen", "martins-pascoal", "reoptimize"])
def test_heap_is_shown_after_each_iteration(ksp, thesis, algorithm):
    query = (*THESIS, "--explain", "--algorithm", algorithm)
    iterations = ksp.route(thesis, *query)["trace"][0]["iterations"]
    heaps = [[(c["cost"], c["iteration"], c["index"]) for c in it["heap"]] for it in iterations]
    assert heaps == [[(10, 0, 0), (12, 0, 1)], [(12, 0, 1)], [(14, 2, 3)], []]
    assert [it["heap_size"] for it in iterations] == [2, 1, 1, 0]
    text = ksp.run("route", thesis, *query).stdout
    assert (
        "the next path first\n"
        "    [1, 2, 4, 10], cost 10, from iteration 1\n"
        "    [1, 3, 6, 8, 7, 10], cost 12, from iteration 1\n\nIteration 2"
    ) in text
    assert "Heap of candidates: empty\n\nPseudo-tree" in text


def test_nothing_is_traced_unless_asked(ksp, thesis):
    assert "trace" not in ksp.route(thesis, *THESIS, "--algorithm", "yen")


def test_formats_without_a_trace_say_so(ksp, thesis):
    assert "--explain" in ksp.run("route", thesis, *THESIS, "--explain", "--format", "csv").stderr


def test_roads_are_explained_in_short(ksp, town):
    text = ksp.run("route", town, *TRIP, "-k", 5, "--explain").stdout
    assert all(words in text for words in ("more), ", "destination]", "leaving by ", "the cheapest 5"))
    assert max(map(len, text.splitlines())) < 120
    answer = ksp.route(town, *TRIP, "-k", 5, "--explain")
    for iteration, route in zip(answer["trace"][0]["iterations"], answer["routes"], strict=True):
        assert iteration["cost"] == route["cost"]
        assert iteration["path"] == [node for node in route["nodes"] if node in iteration["path"]] + [None]


def test_each_leg_is_explained(ksp, town):
    query = (*TRIP, "--via", "50.0200,-15.0300", "--explain")
    assert "Leg 2 of 2" in ksp.run("route", town, *query).stdout
    assert len(ksp.route(town, *query)["trace"]) == 2
    assert [o["label"] for o in drawn(ksp, town, *query)["objects"][:2]] == ["Leg 1", "Leg 2"]


def test_long_trace_is_cut_and_says_so(ksp, grid):
    query = ("--from-node", 1, "--to-node", 64, "-k", 500, "--explain")
    answer = ksp.route(grid, *query)
    assert (len(answer["routes"]), len(answer["trace"][0]["iterations"])) == (500, 100)
    assert answer["trace"][0]["cut"]
    for kind in ("table", "dot"):
        assert "is cut" in ksp.run("route", grid, *query, "--format", kind).stdout


def test_parallel_arcs_are_told_apart(ksp, make_graph):
    graph = make_graph("twins.csv", "id,source,target,cost\nold,a,b,1\nnew,a,b,2\n")
    text = ksp.run("route", graph, "--from-node", "a", "--to-node", "b", "--explain").stdout
    assert "arcs [(a, b) by arc old]\n    Spur path: [b] by arc new" in text


def test_heuristic_claims_no_more_than_it_knows(ksp, thesis):
    query = ("--from-node", 1, "--to-node", 10, "-k", 9, "--algorithm", "vanhove-fack")
    text = ksp.run("route", thesis, *query).stdout
    assert "approximate" in text
    assert "No other route exists" not in text
    assert ksp.route(thesis, *query)["approximate"]


def test_picture_marks_each_route_in_its_colour(ksp, thesis):
    picture = drawn(ksp, thesis, "--from-node", 1, "--to-node", 10, "-k", 3)
    names = [int(node["label"]) for node in picture["objects"]]
    by_colour = {}
    for edge in picture["edges"]:
        for colour in edge["color"].split(":"):
            by_colour.setdefault(colour, []).append((names[edge["tail"]], names[edge["head"]]))
    lines = [it[0][0] for it in ITERATIONS[:3]] + [[8, 9, 10]]
    expected = [sorted(zip(line, line[1:], strict=False)) for line in lines]
    assert sorted(map(sorted, by_colour.values())) == sorted(expected)


def test_picture_of_the_pseudo_tree(ksp, thesis):
    picture = drawn(ksp, thesis, *THESIS, "--explain")
    names = [int(node["label"].split("\\n")[0]) for node in picture["objects"]]
    edges = sorted((names[edge["tail"]], names[edge["head"]]) for edge in picture["edges"])
    assert edges == sorted((v, to) for path in TREE for v, branches in path for to in branches)


def test_picture_of_roads_keeps_their_places(ksp, town):
    nodes = drawn(ksp, town, *TRIP)["objects"]
    ends = {n["xlabel"]: [float(x) for x in n["pos"].split(",")] for n in nodes if n.get("xlabel")}
    (west, north), (east, south) = ends["Start"], ends["Destination"]
    assert (east - west) / (north - south) == pytest.approx(2.58, abs=0.1)


def test_large_network_is_drawn_only_round_its_routes(ksp, make_graph):
    graph = make_graph("line.txt", "600 599\n" + "".join(f"{n} {n + 1} 1\n" for n in range(1, 600)))
    picture = drawn(ksp, graph, "--from-node", 10, "--to-node", 12)
    assert sorted(int(node["label"]) for node in picture["objects"]) == [9, 10, 11, 12, 13]
    assert "surroundings" in picture["label"]


@pytest.mark.parametrize("flags", [(), ("--explain",)])
def test_names_stay_text_in_pictures(ksp, make_graph, flags):
    name = '"]; <b> &amp; \\N \\'
    quoted = name.replace('"', '""')
    graph = make_graph("names.csv", f'source,target,cost\na,"{quoted}",1\n"{quoted}",z,1\n')
    source = ksp.run("route", graph, "--from-node", "a", "--to-node", "z", "--format", "dot", *flags).stdout
    assert name in ElementTree.fromstring(graphviz(source, "svg")).itertext()


def test_picture_without_a_route_says_why(ksp, thesis):
    done = ksp.run("route", thesis, "--from-node", 10, "--to-node", 1, "--format", "dot", status=3)
    assert "no legal route" in graphviz(done.stdout, "svg")
