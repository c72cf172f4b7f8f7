"""A vehicle's name as a profile."""

import shutil

import pytest

FLEET = ("--vehicle", "van=truck,height=2.5", "--vehicle", "slow=truck,top_speed=10,hazmat,avoid=toll,ferry")
# Way 2 has a low arch, and way 3 goes round it.
MAP = """<osm version="0.6">
<node id="1" lat="50" lon="8"/><node id="2" lat="50" lon="8.002"/><node id="3" lat="50" lon="8.004"/>
<node id="4" lat="50.003" lon="8.003"/>
<way id="1"><nd ref="1"/><nd ref="2"/><tag k="highway" v="primary"/></way>
<way id="2"><nd ref="2"/><nd ref="3"/><tag k="highway" v="primary"/><tag k="maxheight" v="3"/></way>
<way id="3"><nd ref="2"/><nd ref="4"/><nd ref="3"/><tag k="highway" v="primary"/></way>
</osm>"""
ENDS = "8,50;8.004,50"


@pytest.fixture(scope="module")
def arch(make_graph):
    return make_graph("arch.osm", MAP, "--profile", "truck")


def best(server, **options):
    return server.routes(from_node=1, to_node=3, k=1, **options)["routes"][0]


def test_a_name_works_as_a_profile_on_every_endpoint(serve, arch):
    server = serve(arch, *FLEET, "--quiet")
    assert best(server)["ways"] == [1, 3]
    assert best(server, profile="van")["ways"] == [1, 2]
    assert best(server, profile="van", height=3.5)["ways"] == [1, 3]
    slow = best(server, profile="slow")
    assert slow["duration_s"] == pytest.approx(slow["distance_m"] / (10 / 3.6), abs=10)
    for name in "truck", "van", "slow":
        seconds = pytest.approx(best(server, profile=name)["duration_s"], abs=0.1)
        assert server.get(f"/route/v1/{name}/{ENDS}")["routes"][0]["duration"] == seconds
        assert server.get(f"/table/v1/{name}/{ENDS}")["durations"][0][1] == seconds
    assert "van" in server.get(f"/route/v1/vann/{ENDS}", 400)["message"]
    assert server.get("/ksp/v1/info")["vehicles"] == [
        {"name": "van", "profile": "truck", "height": 2.5},
        {"name": "slow", "profile": "truck", "hazmat": True, "top_speed": 10, "avoid": "toll,ferry"},
    ]


def test_vehicles_outlive_a_reload(serve, arch, make_graph, tmp_path):
    shutil.copy(arch, tmp_path / "truck.ksp")
    server = serve(tmp_path / "truck.ksp", *FLEET, "--quiet")
    lower = make_graph("arch.osm", MAP.replace('v="3"', 'v="2"'), "--profile", "truck")
    shutil.copy(lower, tmp_path / "new.ksp")
    (tmp_path / "new.ksp").replace(tmp_path / "truck.ksp")
    assert "now in service" in server.process.stderr.readline()
    assert best(server, profile="van")["ways"] == [1, 3]


@pytest.mark.parametrize(
    ("vehicle", "words"),
    [
        ("van", "must be like"),
        ("van=bus", "no graph for the profile"),
        ("truck=truck", "name is taken"),
        ("a/b=truck", "a name may have"),
        ("van=truck,k=3", "a vehicle takes"),
        ("van=truck,height=tall", "height must be"),
    ],
)
def test_a_bad_vehicle_is_refused_at_start(ksp, arch, vehicle, words):
    assert words in ksp.run("serve", arch, "--port", 0, "--vehicle", vehicle, status=2).stderr
