"""Graphs for one metric, rewritten graphs, and large ones that are checked as they are read."""

import json
import shutil
from pathlib import Path

import pytest

RELEASED = Path(__file__).parents[1] / "compatibility"
CASES = json.loads((RELEASED / "routes.json").read_text(encoding="utf-8"))
TOWN_TRIP = next(case["arguments"][:4] for case in CASES if case["graph"] == "town-v1.ksp")


def info(ksp, graph):
    return json.loads(ksp.run("info", graph, "--verify", "--format", "json").stdout)


def metrics(ksp, graph):
    return [hierarchy["metric"] for hierarchy in info(ksp, graph)["hierarchies"]]


@pytest.mark.parametrize("kept", ["time", "distance"])
def test_a_graph_for_one_metric_is_smaller_and_exact_for_both(ksp, data, town, tmp_path, kept):
    graph = tmp_path / "one.ksp"
    ksp.run("import", data / "town.osm", "--metric", kept, "-o", graph)
    assert metrics(ksp, graph) == [kept]
    assert graph.stat().st_size < town.stat().st_size
    for metric in ("time", "distance"):
        query = [*TOWN_TRIP, "-k", 20, "--metric", metric]
        ours, whole = ([route["cost"] for route in ksp.route(one, *query)["routes"]] for one in (graph, town))
        assert ours == whole and len(ours) > 1
        assert ("no hierarchy for metric" in ksp.run("route", graph, *query).stderr) == (metric != kept)


def test_a_metric_that_the_graph_cannot_have_is_refused(ksp, tmp_path):
    (tmp_path / "plain.txt").write_text("2 1\n1 2 5\n")
    for metric, cause in [("distance", "only its one cost"), ("fuel", "must be time or distance")]:
        assert cause in ksp.run("import", "plain.txt", "--metric", metric, cwd=tmp_path, status=2).stderr
    assert not (tmp_path / "plain.ksp").exists()


@pytest.mark.parametrize("name", ["town-v1.ksp", "thesis-v1.ksp"])
def test_an_old_graph_is_rewritten_in_place_and_keeps_its_routes(ksp, tmp_path, name):
    graph = Path(shutil.copy(RELEASED / name, tmp_path))
    assert "format version 1" in ksp.run("import", graph).stderr
    assert list(tmp_path.iterdir()) == [graph]
    assert info(ksp, graph)["format_version"] == 3
    assert info(ksp, graph)["hierarchies"] == info(ksp, RELEASED / name)["hierarchies"]
    for case in (case for case in CASES if case["graph"] == name):
        routes = ksp.route(graph, *case["arguments"])["routes"]
        assert [{field: route[field] for field in case["routes"][0]} for route in routes] == case["routes"]
    once = graph.read_bytes()
    ksp.run("import", graph)
    assert graph.read_bytes() == once


def test_rewriting_drops_a_metric_but_changes_nothing_else(ksp, data, town, tmp_path):
    ksp.run("import", town, "--metric", "time", "-o", tmp_path / "cut.ksp")
    ksp.run("import", data / "town.osm", "--metric", "time", "-o", tmp_path / "made.ksp")
    made = (tmp_path / "made.ksp").read_bytes()
    assert (tmp_path / "cut.ksp").read_bytes() == made
    for flags, cause in [(["--metric", "distance"], "no hierarchy"), (["--profile", "bike"], "its profile")]:
        assert cause in ksp.run("import", tmp_path / "cut.ksp", *flags, status=2).stderr
    assert (tmp_path / "cut.ksp").read_bytes() == made


def test_a_damaged_graph_is_not_rewritten(ksp, tmp_path):
    damaged = bytearray((RELEASED / "town-v1.ksp").read_bytes())
    damaged[-100] ^= 1
    (tmp_path / "old.ksp").write_bytes(damaged)
    assert "damaged" in ksp.run("import", tmp_path / "old.ksp", status=1).stderr
    assert (tmp_path / "old.ksp").read_bytes() == damaged


def test_a_large_graph_is_checked_where_it_is_read(ksp, make_graph):
    """Names make the file large. A query reads those of its own arcs, and no others."""
    count = 4000
    rows = [f"{n},{n + 1},1,arc-{n}-{'x' * 8500}" for n in range(count)]
    graph = make_graph("long.csv", "\n".join(["source,target,cost,id", *rows]), "--no-hierarchy")
    content = bytearray(graph.read_bytes())
    content[content.index(b"arc-2000-")] ^= 1
    graph.write_bytes(content)

    assert ksp.route(graph, "--from-node", 10, "--to-node", 12)["routes"][0]["cost"] == 2
    refused = ksp.run("route", graph, "--from-node", 1999, "--to-node", 2002, "--format", "json", status=1)
    assert "long.ksp: the graph is damaged" in refused.stderr and refused.stdout == ""
    assert "damaged" in ksp.run("info", graph, status=1).stderr
    batch = ksp.run("route", graph, "--batch", "-", input="from_node,to_node\n10,12\n", status=1)
    assert "damaged" in batch.stderr and batch.stdout == ""
    graph.unlink()
    graph.with_suffix(".csv").unlink()
