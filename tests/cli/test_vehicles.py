"""The rules that a route passes, in each format, and the audit against raw tags."""

import csv
import io
import json
import shutil
import subprocess
import sys

import pytest

TRIP = ("--from-node", 1, "--to-node", 4)
TAG = "motor_vehicle:conditional=no @ (Sa 06:00-14:00)"


@pytest.fixture(scope="module")
def market(make_graph, data):
    return make_graph("market.osm", (data / "market.osm").read_text(encoding="utf-8"))


def test_json_and_geojson_list_the_rules(ksp, market):
    key, value = TAG.split("=")
    rule = {"type": "way", "id": 2, "street": "Market Street", "key": key, "value": value, "kind": "timed"}
    assert [route.get("rules") for route in ksp.route(market, *TRIP)["routes"]] == [[rule], None, None]
    features = json.loads(ksp.run("route", market, *TRIP, "--format", "geojson").stdout)["features"]
    assert features[0]["properties"]["rules"] == [rule]


def test_other_formats_give_the_rules_as_text(ksp, market):
    def shown(name):
        return ksp.run("route", market, *TRIP, "--format", name).stdout

    assert [row["rules"] for row in csv.DictReader(io.StringIO(shown("csv")))] == [f"way 2 {TAG}", "", ""]
    assert f"passes way 2 {TAG}</desc>" in shown("gpx")
    assert f"Market Street (route 1), timed: {TAG} " in " ".join(shown("table").split())


def test_a_batch_keeps_to_the_vehicle_and_the_time(ksp, market):
    flags = ("--batch", "-", "--height", 3.5, "--depart", "2026-12-26T09:00")
    lines = ksp.run("route", market, *flags, input="from,to\n1,4\n4,1\n").stdout.splitlines()
    assert [[route["ways"] for route in json.loads(line)["routes"]] for line in lines] == [
        [[1, 5, 3]],
        [[3, 5, 1]],
    ]


@pytest.mark.skipif(not shutil.which("osmium"), reason="needs osmium-tool")
def test_the_audit_faults_only_its_control(ksp, data):
    script = data.parent / "bench/audit_trucks.py"
    command = [sys.executable, script, ksp.folder, data / "market.osm", "--pairs", "100"]
    done = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    routes, _frozen, control = done.stdout.splitlines()
    assert "routes: 0 of 100" in routes
    assert "access" in control
