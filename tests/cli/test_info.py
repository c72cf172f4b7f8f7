"""ksp-info."""

import json


def info(ksp, graph, *flags):
    return json.loads(ksp.run("info", graph, "--format", "json", *flags).stdout)


def test_osm_graph(ksp, block):
    facts = info(ksp, block, "--verify")
    assert (facts["kind"], facts["profile"], facts["verified"]) == ("osm", "car", True)
    assert (facts["nodes"], facts["edges"], facts["arcs"], facts["ways"]) == (6, 5, 10, 3)
    assert facts["bounds"] == {"south": -33.901, "west": 151.2, "north": -33.9, "east": 151.251}
    assert [hierarchy["metric"] for hierarchy in facts["hierarchies"]] == ["time", "distance"]
    assert 0 < sum(section["bytes"] for section in facts["sections"]) < facts["bytes"] == block.stat().st_size


def test_plain_graph(ksp, grid, block):
    facts = info(ksp, grid)
    assert (facts["kind"], facts["nodes"], facts["arcs"]) == ("plain", 64, 224)
    assert (facts["bounds"], facts["verified"], facts["format_version"]) == (None, False, 3)
    assert facts["checksum"] != info(ksp, block)["checksum"]


def test_table_has_the_same_facts(ksp, block):
    lines = [line.split() for line in ksp.run("info", block).stdout.splitlines()]
    assert ["profile", "car"] in lines
    assert ["bounds", "-33.901,151.2", "to", "-33.9,151.251"] in lines
    assert ["checksum", info(ksp, block)["checksum"]] in lines


def test_wrong_usage(ksp, block):
    assert "GRAPH" in ksp.run("info", status=2).stderr
    assert "gpx" in ksp.run("info", block, "--format", "gpx", status=2).stderr
