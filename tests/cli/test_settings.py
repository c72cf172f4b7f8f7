"""ksp-import's settings, and the choices of road that they tune."""

import json
import tomllib
from pathlib import Path

import pytest

MANUAL = Path(__file__).resolve().parents[2] / "docs/profiles.md"
KILOMETRE = 1 / 111.195


def road(**tags):
    """One way, a kilometre long, from node 1 to node 2."""
    listed = "".join(f'<tag k="{key.replace("__", ":")}" v="{value}"/>' for key, value in tags.items())
    nodes = f'<node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="{KILOMETRE:.7f}"/>'
    return f'<osm>{nodes}<way id="1"><nd ref="1"/><nd ref="2"/>{listed}</way></osm>'


def kmh(ksp, graph, *arguments, ends=(1, 2)):
    route = ksp.route(graph, "--from-node", ends[0], "--to-node", ends[1], *arguments)["routes"][0]
    return pytest.approx(3.6 * route["distance_m"] / route["duration_s"], rel=1e-3)


@pytest.fixture(scope="module")
def defaults(ksp):
    return tomllib.loads(ksp.run("import", "--print-settings").stdout)


@pytest.fixture
def settings(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "mine.toml").write_bytes(text.encode(encoding))
        return "--settings", tmp_path / "mine.toml"

    return write


@pytest.mark.parametrize("profile", ["car", "truck", "bike", "foot"])
def test_the_printed_settings_give_the_same_graph(ksp, make_graph, data, settings, profile):
    town = (data / "town.osm").read_text(encoding="utf-8")
    printed = settings(ksp.run("import", "--print-settings").stdout)
    plain, tuned = (make_graph("town.osm", town, "--profile", profile, *more) for more in ((), printed))
    assert plain.read_bytes() == tuned.read_bytes()


@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")]
)
def test_a_setting_changes_the_speed_and_is_recorded(ksp, make_graph, settings, encoding, line_end):
    tuned = settings(f"[car.road_kmh]{line_end}primary = 40{line_end}", encoding)
    graph = make_graph("road.osm", road(highway="primary"), *tuned)
    assert kmh(ksp, graph) == 40
    assert "car.road_kmh.primary = 40" in ksp.run("info", graph).stdout
    assert json.loads(ksp.run("info", graph, "--format", "json").stdout)["settings"]["car.limit_share"] == 0.8


def test_timed_rules_are_read_by_the_graphs_settings(ksp, make_graph, settings):
    tagged = road(highway="primary", maxspeed=100, maxspeed__conditional="40 @ (22:00-06:00)")
    graph = make_graph("road.osm", tagged, *settings("car.limit_share = 0.5"))
    assert kmh(ksp, graph) == 50
    assert kmh(ksp, graph, "--depart", "2026-12-21T23:00") == 20


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[car]\n\nsignal_secs = 3", ["line 3", "signal_secs", "signal_seconds"]),
        ("[car.road_kmh]\nprimary = 0", ["line 2", "primary"]),
        ("[car.road_kmh]\nprimary = nan", ["line 2", "primary"]),
        ('[bike]\ndismount_seconds = "long"', ["line 2", "dismount_seconds"]),
        ("[car]\nlimit_share = 0,8", ["line 2"]),
    ],
)
def test_a_bad_setting_is_refused_by_its_line(ksp, data, settings, tmp_path, text, words):
    done = ksp.run("import", data / "town.osm", "-o", tmp_path / "town.ksp", *settings(text), status=None)
    assert done.returncode in (1, 2)
    assert all(word in done.stderr for word in ["mine.toml", *words]), done.stderr
    assert not (tmp_path / "town.ksp").exists()


def test_the_manuals_table_has_the_defaults(defaults):
    rows = [line.strip("| \n").split(" | ") for line in MANUAL.read_text(encoding="utf-8").splitlines()]
    checked = 0
    for at, heading in enumerate(rows):
        if heading[0] not in ("`highway`", "Setting"):
            continue
        for name, *cells in rows[at + 2 : rows.index([""], at)]:
            for table, cell in zip(heading[1:], cells, strict=True):
                values = defaults
                for key in table.strip("`").split("."):
                    values = values[key]
                assert values.get(name.strip("`")) == (None if cell == "-" else float(cell)), (table, name)
                checked += 1
    assert checked > 50


@pytest.mark.parametrize(
    ("profile", "tags", "expected"),
    [
        ("car", {"highway": "unclassified", "maxspeed": 100}, 80),
        ("car", {"highway": "unclassified", "maxspeed": 100, "lanes": 1}, 30),
        ("car", {"highway": "motorway_link", "maxspeed": 100}, 68),
        ("bike", {"highway": "path", "mtb__scale": 1}, 12),
        ("bike", {"highway": "path", "mtb__scale": 4}, 4),
        ("bike", {"highway": "residential", "incline": "6%"}, 8),
        ("bike", {"highway": "residential", "incline": "-6%"}, 20),
    ],
)
def test_tags_set_the_speed(ksp, make_graph, profile, tags, expected):
    assert kmh(ksp, make_graph("road.osm", road(**tags), "--profile", profile)) == expected


def test_traffic_takes_no_truck_past_its_top_speed(ksp, make_graph, tmp_path):
    graph = make_graph("road.osm", road(highway="motorway"), "--profile", "truck")
    (tmp_path / "fast.csv").write_text("1,2,130\n")
    assert kmh(ksp, graph, "--speeds", tmp_path / "fast.csv") == 80


def two_ways(direct):
    """A street with a middle block of the given tags, and a long way round that."""
    points = {1: (0, 0), 2: (0, 1), 3: (0, 1.2), 4: (0, 2), 5: (4, 1.1)}
    nodes = [f'<node id="{i}" lat="{lat / 1000}" lon="{lon / 1000}"/>' for i, (lat, lon) in points.items()]
    street = '<tag k="highway" v="residential"/>'
    ways = {1: ([1, 2], street), 2: ([2, 3], direct), 3: ([3, 4], street), 4: ([2, 5, 3], street)}
    for way, (refs, tags) in ways.items():
        nodes += [f'<way id="{way}">', *(f'<nd ref="{ref}"/>' for ref in refs), tags, "</way>"]
    return f"<osm>{''.join(nodes)}</osm>"


def test_pushing_costs_a_dismount_and_can_be_avoided(ksp, make_graph, settings):
    source = two_ways('<tag k="highway" v="footway"/>')

    def best(graph, *more):
        return ksp.route(graph, "--from-node", 1, "--to-node", 4, *more)["routes"][0]

    graph = make_graph("push.osm", source, "--profile", "bike")
    free = make_graph("push.osm", source, "--profile", "bike", *settings("bike.dismount_seconds = 0"))
    assert best(graph)["ways"] == [1, 2, 3]
    assert best(graph)["duration_s"] - best(free)["duration_s"] == pytest.approx(30)
    assert best(graph, "--avoid", "pushing")["ways"] == [1, 4, 3]


def test_boarding_makes_a_walk_quicker_than_a_short_ferry(ksp, make_graph, settings):
    source = two_ways('<tag k="route" v="ferry"/><tag k="foot" v="yes"/><tag k="duration" v="2"/>')
    for more, ways in (((), [1, 4, 3]), (settings("foot.boarding_seconds = 0"), [1, 2, 3])):
        graph = make_graph("boat.osm", source, "--profile", "foot", *more)
        assert ksp.route(graph, "--from-node", 1, "--to-node", 4)["routes"][0]["ways"] == ways
