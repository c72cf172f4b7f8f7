"""/ksp/v1/table and /ksp/v1/reach, and the size of OSRM's tables."""

import json

import yaml
from jsonschema import Draft202012Validator

PLACES = [[50.023, -15.045], [50.0157, -15.0157], [0.5, 0.5]]


def post(server, path, body, status=200):
    response = server.request("POST", path, json.dumps(body), {"Content-Type": "application/json"})
    assert response.status == status, response.text
    return json.loads(response.text)


def test_it_gives_what_the_command_gives(server, ksp, town):
    approaches = ["curb", None, None]
    rows = [f"{i},{lat},{lon},{approaches[i] or ''}" for i, (lat, lon) in enumerate(PLACES)]
    points = "\n".join(["id,lat,lon,approach", *rows])
    printed = ksp.run("table", town, "-", "--format", "json", "--height", 4.2, input=points).stdout
    answer = post(server, "/ksp/v1/table", {"from": PLACES, "from_approach": approaches, "height": 4.2})
    assert answer == json.loads(printed)
    description = yaml.safe_load(server.request("GET", "/ksp/v1/openapi.yaml").text)
    Draft202012Validator(description | {"$ref": "#/components/schemas/Table"}).validate(answer)


def test_a_query_string_repeats_its_points(server):
    response = server.request(
        "GET", "/ksp/v1/table?profile=grid&from_node=1&to_node=2&to_node=64&format=matrix"
    )
    assert response.text == "from,0,1\n0,0.1,1.4\n"
    assert "give the origins" in server.get("/ksp/v1/table?to_node=1", 400)["message"]


def test_the_limit_is_on_cells(serve, town):
    server = serve(town, "--max-table-points", 4)
    many = PLACES[:2] * 8
    assert len(post(server, "/ksp/v1/table", {"from": PLACES[0], "to": many})["rows"][0]["cost"]) == 16
    assert "cells: 25" in post(server, "/ksp/v1/table", {"from": many[:5]}, 400)["message"]
    path = "/table/v1/driving/" + ";".join(f"{lon},{lat}" for lat, lon in many)
    assert len(server.get(f"{path}?sources=0")["durations"][0]) == 16
    assert server.get(f"{path}?sources=0;1", 400)["code"] == "TooBig"


def test_reach_gives_what_the_command_gives(server, ksp, town):
    printed = ksp.run(
        "reach", town, "--from=50.023,-15.045", "--minutes", "1,3", "--inbound", "--format", "geojson"
    )
    assert post(
        server, "/ksp/v1/reach", {"from": PLACES[0], "minutes": [1, 3], "inbound": True}
    ) == json.loads(printed.stdout)
    junctions = server.get("/ksp/v1/reach?profile=grid&from_node=1&minutes=0.05")["junctions"]
    assert junctions == [{"node": 1, "cost": 0}]
    assert server.get("/ksp/v1/reach?from=1,1&minutes=5&format=csv")["status"] == "off_network"
    assert "minutes takes" in server.get("/ksp/v1/reach?from=1,1", 400)["message"]
