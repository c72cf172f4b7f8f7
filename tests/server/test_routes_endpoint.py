"""/ksp/v1/routes against ksp-route, and against the OpenAPI file."""

import copy
import json
import re
from urllib.parse import urlencode

import pytest
import yaml
from jsonschema import Draft202012Validator
from openapi_spec_validator import validate

STOP = "50.0200,-15.0300"
RING = [[-15.034, 50.016], [-15.028, 50.016], [-15.028, 50.022], [-15.034, 50.022], [-15.034, 50.016]]
AREA = {"type": "Polygon", "coordinates": [RING]}


def untimed(answer):
    """Without the counts of work, of which the server does less once it has prepared a changed map."""
    return {key: value for key, value in answer.items() if key not in ("search_ms", "settled")}


@pytest.fixture(scope="module")
def description(server):
    return yaml.safe_load(server.request("GET", "/ksp/v1/openapi.yaml").text)


@pytest.fixture(scope="module")
def conforms(description):
    def check(value, schema):
        Draft202012Validator(description | {"$ref": f"#/components/{schema}"}).validate(value)

    return check


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({}, []),
        ({"k": 7, "metric": "distance"}, ["-k", 7, "--metric", "distance"]),
        ({"algorithm": "yen", "max_stretch": 1.01}, ["--algorithm", "yen", "--max-stretch", 1.01]),
        ({"diverse": True, "max_overlap": 0.5}, ["--diverse", "--max-overlap", 0.5]),
        ({"via": [STOP], "avoid": ["toll", "ferry"]}, ["--via", STOP, "--avoid", "toll,ferry"]),
        ({"explain": True, "k": 2}, ["--explain", "-k", 2]),
    ],
)
def test_get_and_post_answer_as_ksp_route_does(ksp, town, server, trip, conforms, options, flags):
    expected = untimed(ksp.route(town, "--from", trip["from"], "--to", trip["to"], *flags))
    form = {name: "true" if value is True else value for name, value in (trip | options).items()}
    assert untimed(server.routes(**form)) == expected
    assert untimed(server.post(trip | options)) == expected
    assert (
        untimed(json.loads(server.request("POST", "/ksp/v1/routes", urlencode(form, True)).text)) == expected
    )
    conforms(trip | options, "schemas/Query")
    conforms(expected, "schemas/Answer")


def test_names_and_suggestions_are_as_described(server, description, conforms):
    conforms(server.routes(**{"from": "capstan road", "to": "wendmouth"}), "schemas/Answer")
    first, *_ = server.get("/ksp/v1/places?q=wend")["places"]
    assert list(first) == description["components"]["schemas"]["NamedPlace"]["required"]
    conforms(first, "schemas/NamedPlace")


def test_an_area_is_sent_inline(ksp, town, server, trip, tmp_path):
    (tmp_path / "area.geojson").write_text(json.dumps(AREA))
    ends = ["--from", trip["from"], "--to", trip["to"], "--avoid", "toll"]
    expected = ksp.route(town, *ends, "--avoid-area", tmp_path / "area.geojson")["routes"]
    assert expected != ksp.route(town, *ends)["routes"]
    assert server.post(trip | {"avoid": "toll", "avoid_area": AREA})["routes"] == expected
    assert server.routes(**trip, avoid="toll", avoid_area=json.dumps(AREA))["routes"] == expected


def test_speeds_are_rows_or_csv_and_last_for_one_request(server, trip):
    before = server.routes(**trip, k=1)["routes"]
    a, b = before[0]["nodes"][5:7]
    for speeds in [[a, b, 0], [-1, -2, 30]], f"from,to,speed\r\n{a},{b},0\r\n-1,-2,30\r\n":
        answer = server.post(trip | {"k": 1, "speeds": speeds})
        assert answer["routes"][0]["cost"] > before[0]["cost"]
        assert answer["unmatched_speeds"] == 1
    assert server.routes(**trip, k=1)["routes"] == before


def test_a_closure_that_matches_nothing_is_reported(server, trip):
    assert "987654321" in server.routes(**trip, avoid_way=987654321)["warnings"][0]


def test_the_profile_picks_the_graph(server, trip):
    durations = [server.routes(**trip, profile=name)["routes"][0]["duration_s"] for name in ("car", "foot")]
    assert durations[1] > 3 * durations[0]
    assert server.routes(profile="grid", from_node=1, to_node=3)["routes"][0]["nodes"] == [1, 2, 3]
    assert server.post({"profile": "grid", "from_node": 1, "via_node": [9, 10], "to_node": 2})["routes"][0][
        "nodes"
    ] == [1, 9, 10, 2]
    assert "car, foot, grid" in server.routes(400, **trip, profile="bike")["message"]
    assert "plain graph" in server.get("/nearest/v1/grid/1,1", 400)["message"]


@pytest.mark.parametrize(
    ("name", "media_type", "start"),
    [
        ("geojson", "application/geo+json", '{"type":"FeatureCollection"'),
        ("gpx", "application/gpx+xml", "<?xml"),
        ("csv", "text/csv", "rank,"),
        ("html", "text/html", "<!doctype html>"),
    ],
)
def test_formats(server, trip, name, media_type, start):
    response = server.request("GET", f"/ksp/v1/routes?{urlencode(trip)}&format={name}")
    assert response.headers.get_content_type() == media_type
    assert start in response.text[:50]


def test_geometry_and_ids_can_be_left_out(server, trip):
    details = {"geometry", "nodes", "ways"}
    assert details & set(server.routes(**trip, geometry="false")["routes"][0]) == {"nodes", "ways"}
    assert details & set(server.routes(**trip, ids="false")["routes"][0]) == {"geometry"}


def test_a_point_off_the_network_is_an_answer(server, trip, conforms):
    answer = server.routes(**trip | {"to": "10,10"}, format="gpx")
    assert (answer["status"], answer["routes"]) == ("off_network", [])
    conforms(answer, "schemas/Answer")


@pytest.mark.parametrize("fault", [{"k": 0}, {"k": 1001}, {"metric": "joy"}, {"to": "91,0"}, {"output": "a"}])
def test_errors_have_the_shape_of_an_answer(server, trip, conforms, fault):
    answer = server.routes(400, **trip | fault)
    assert answer["status"] == "invalid"
    assert next(iter(fault)) in answer["message"]
    conforms(answer, "responses/Refused/content/application~1json/schema")


def test_info_and_tiles_are_as_described(server, conforms):
    info = server.get("/ksp/v1/info")
    conforms(info, "schemas/Info")
    car, _, grid = info["graphs"]
    west, south, east, north = car["bounds"]
    assert west < -15.03 < east and south < 50.02 < north
    assert grid == {
        "profile": "grid",
        "kind": "plain",
        "bounds": None,
        "view": None,
        "nodes": 64,
        "edges": 112,
        "derived_from_osm": False,
        "map_date": None,
        "checksum": grid["checksum"],
    }
    conforms(server.get("/ksp/v1/roads/car/0/0/0"), "schemas/Tile")
    for tile in "car/0/1/0", "car/0/0", "car/0/0/x", "grid/0/0/0":
        assert server.get(f"/ksp/v1/roads/{tile}", 400)["message"]


def test_the_description_is_valid_and_adds_only_the_options_to_the_one_in_the_docs(description, data):
    validate(description)
    outline = yaml.safe_load((data.parent / "docs/openapi.yaml").read_text(encoding="utf-8"))
    for whole in outline, (served := copy.deepcopy(description)):
        for path, query in ("routes", "Query"), ("table", "TableQuery"), ("reach", "ReachQuery"):
            del whole["paths"][f"/ksp/v1/{path}"]["get"]["parameters"], whole["components"]["schemas"][query]
    assert served == outline


def test_the_description_has_the_options_of_ksp_route(ksp, description):
    flags = re.findall(r"^  (?:-\w,)?--?([a-z-]+)", ksp.run("route", "--help").stdout, re.MULTILINE)
    only_there = {"help", "version", "trust", "batch", "threads", "output", "no_geometry", "no_ids"}
    only_there |= {"zones", "column", "keep", "observed", "chosen_overlap", "accuracy"}  # of a batch's file
    expected = {flag.replace("-", "_") for flag in flags} - only_there | {"profile", "geometry", "ids"}
    assert {item["name"] for item in description["paths"]["/ksp/v1/routes"]["get"]["parameters"]} == expected
    assert set(description["components"]["schemas"]["Query"]["properties"]) == expected


def test_the_description_has_every_choice(ksp, description):
    choices = dict(re.findall(r"--(metric|algorithm) (\S+)", ksp.run("route", "--help").stdout))
    for name in "metric", "algorithm":
        assert description["components"]["schemas"]["Query"]["properties"][name]["enum"] == choices[
            name
        ].split("|")
