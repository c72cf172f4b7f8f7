"""ksp-table."""

import csv
import json

import pytest

POINTS = {"depot": "50.0230,-15.0450", "=shop, north": "50.0157,-15.0157", "school": "50.0200,-15.0300"}


def rows_of(text):
    return list(csv.DictReader(text.splitlines()))


@pytest.fixture
def points(tmp_path):
    rows = [f'"{name}",{place}' for name, place in POINTS.items()]
    (file := tmp_path / "points.csv").write_text("\n".join(["id,lat,lon", *rows]))
    return file


@pytest.mark.parametrize("options", [[], ["--metric", "distance"], ["--height", 4.2, "--avoid", "toll"]])
def test_each_row_is_its_best_route(ksp, town, points, options):
    rows = rows_of(ksp.run("table", town, points, *options).stdout)
    assert [row["to"] for row in rows] == ["depot", "'=shop, north", "school"] * 3
    for row in rows:
        ends = [f"--{side}={POINTS[row[side].lstrip(chr(39))]}" for side in ("from", "to")]
        best = ksp.route(town, *ends, "-k", 1, *options)["routes"][0]
        assert all(float(row[figure]) == best[figure] for figure in ("cost", "duration_s", "distance_m"))


def test_the_formats_agree_and_a_lost_point_is_reported(ksp, town, points, tmp_path):
    (to := tmp_path / "to.csv").write_text("name;lat;lon\nsea;0,5;0,5\nhome;50,0230;-15,0450\n")
    done = ksp.run("table", town, points, "--to", to)
    assert "destination sea has no routes" in done.stderr
    lengths = [row["distance_m"] for row in rows_of(done.stdout)]
    assert lengths[:3] == ["", "0", ""] and all(lengths[1::2])

    matrix = rows_of(ksp.run("table", town, points, "--to", to, "--figure", "distance_m").stdout)
    assert [row[name] for row in matrix for name in ("sea", "home")] == lengths
    ksp.run("table", town, points, "--to", to, "-o", tmp_path / "table.json")
    whole = json.loads((tmp_path / "table.json").read_text())
    assert [(point["id"], point["status"]) for point in whole["to"]] == [
        ("sea", "off_network"),
        ("home", "ok"),
    ]
    assert [row["distance_m"] for row in whole["rows"]] == [[None, float(each)] for each in lengths[1::2]]


def test_an_approach_decides_the_direction_of_arrival(ksp, block, tmp_path):
    (start := tmp_path / "start.csv").write_text("id,node\nwest,1\n")
    rows = [f"{approach or 'any'},-33.9001,151.2005,{approach}" for approach in ("", "curb", "opposite")]
    (stops := tmp_path / "stops.csv").write_text("\n".join(["id,lat,lon,approach", *rows]))
    either, curb, opposite = (
        float(row["distance_m"]) for row in rows_of(ksp.run("table", block, start, "--to", stops).stdout)
    )
    assert either == curb < 50 < 300 < opposite
    assert "one of their own" in ksp.run("table", block, stops, "--approach", "curb", status=2).stderr
    stops.write_text("id,lat,lon\na,-33.9001,151.2005\n")
    for approach, length in ("curb", curb), ("opposite", opposite):
        [cell] = rows_of(ksp.run("table", block, start, "--to", stops, "--approach", approach).stdout)
        trip = "--from-node", 1, "--to", "-33.9001,151.2005", "--approach", f",{approach}", "--format", "csv"
        best = rows_of(ksp.run("route", block, *trip).stdout)[0]
        assert float(cell["distance_m"]) == float(best["distance_m"]) == length
    stops.write_text("id,lat,lon,approach\na,-33.9,151.2,left\n")
    assert "line 2, column" in ksp.run("table", block, stops, status=1).stderr


def test_a_plain_graph_has_only_costs_in_the_order_given(ksp, grid):
    done = ksp.run("table", grid, "-", input="id,node\nz,64\na,1\n")
    assert done.stdout.splitlines()[1:] == ["z,z,0,,", "z,a,1.4,,", "a,z,1.4,,", "a,a,0,,"]


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["-o", "skims.omx"], "to_omx"),
        (["-o", "skims.gpx"], "names no format"),
        (["--format", "json", "--figure", "cost"], "for the format matrix"),
        (["--heading", 90], "leave out heading"),
        (["-o", "points.csv"], "overwrite an input"),
    ],
)
def test_wrong_usage_is_named(ksp, town, points, flags, words):
    assert words in ksp.run("table", town, points, *flags, status=2, cwd=points.parent).stderr


def test_a_graph_without_zones_needs_points(ksp, town):
    assert "give a file of POINTS" in ksp.run("table", town, status=2).stderr
