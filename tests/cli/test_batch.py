"""ksp-route --batch."""

import csv
import io
import json
import os
import pty
import re
import select
import subprocess
import time
from xml.etree import ElementTree

import pytest

MIXED = "id,from_node,to_node\n=far,1,8\ngood,1,4\nblank,1,\n007,4,2\n"


def answers(done):
    return [json.loads(line) for line in done.stdout.splitlines()]


def untimed(text):
    return re.sub(r'"search_ms":[\d.]+', "", text)


def test_failed_pairs_have_their_own_rows(ksp, block):
    done = ksp.run("route", block, "--batch", "-", input=MIXED)
    rows = answers(done)
    assert [(row["id"], row["status"], len(row["routes"])) for row in rows] == [
        ("=far", "no_route", 0),
        ("good", "ok", 2),
        ("blank", "invalid", 0),
        ("007", "ok", 2),
    ]
    assert "4" in rows[2]["message"]
    assert "1 of 4 pairs ended as no_route" in done.stderr


def test_options_and_stops_apply_to_every_row(ksp, block, tmp_path):
    (tmp_path / "pairs.csv").write_text("note,to_lon,to_lat,from_lon,from_lat\nx,151.203,-33.9,151.2,-33.9\n")
    flags = ("--via", "-33.901,151.2015", "--metric", "distance", "-k", 2, "--no-geometry")
    (row,) = answers(ksp.run("route", block, "--batch", tmp_path / "pairs.csv", *flags))
    alone = ksp.route(block, "--from", "-33.9,151.2", "--to", "-33.9,151.203", *flags)
    assert row["id"] == "1"
    assert row["routes"] == alone["routes"]
    assert row["routes"][0]["nodes"] == [1, 2, 5, 6, 3, 4]


@pytest.mark.parametrize("flags", [(), ("--no-ids",), ("--no-geometry",)])
def test_csv_is_rectangular(ksp, block, flags):
    done = ksp.run("route", block, "--batch", "-", "--format", "csv", *flags, input=MIXED)
    header, *rows = csv.reader(io.StringIO(done.stdout))
    assert {len(row) for row in rows} == {len(header)}
    assert [row[0] for row in rows] == ["'=far", "good", "good", "blank", "007", "007"]
    assert [row[header.index("rank")] for row in rows] == ["", "1", "2", "", "1", "2"]


def test_geojson_is_one_collection(ksp, block):
    done = ksp.run("route", block, "--batch", "-", "--format", "geojson", "-k", 1, input=MIXED)
    features = json.loads(done.stdout)["features"]
    assert [item["properties"]["id"] for item in features] == ["=far", "good", "blank", "007"]
    assert [item["geometry"] is None for item in features] == [True, False, True, False]


def test_gpx_is_one_document(ksp, block):
    done = ksp.run("route", block, "--batch", "-", "--format", "gpx", "-k", 1, input=MIXED)
    names = [name.text for name in ElementTree.fromstring(done.stdout).iterfind("{*}trk/{*}name")]
    assert names == ["=far: no_route", "good: Route 1 by 北京路", "blank: invalid", "007: Route 1 by 北京路"]


def test_work_limit_is_warned_of(ksp, grid):
    flags = ("-k", 10000, "--work-limit", 2000, "--format", "csv")
    assert "work limit" in ksp.run("route", grid, "--from-node", 1, "--to-node", 64, *flags).stderr
    done = ksp.run("route", grid, "--batch", "-", *flags, input="from_node,to_node\n1,64\n1,1\n")
    assert "1 of 2 pairs ended as work_limit" in done.stderr


def test_header_alone_gives_an_empty_document(ksp, block):
    done = ksp.run("route", block, "--batch", "-", "--format", "geojson", input="from_node,to_node\n")
    assert json.loads(done.stdout) == {"type": "FeatureCollection", "features": []}


def test_unreadable_pairs_are_status_1(ksp, block, tmp_path):
    assert "absent.csv" in ksp.run("route", block, "--batch", tmp_path / "absent.csv", status=1).stderr
    assert (
        ksp.run("route", block, "--batch", "-", "--format", "csv", input="a,b\nc,d\n", status=1).stdout == ""
    )


@pytest.mark.parametrize("flags", [(), ("--diverse",), ("--avoid-way", 20)])
def test_every_thread_count_gives_the_same_output(ksp, grid, flags):
    pairs = "from_node,to_node\n" + "".join(f"{i % 64 + 1},{i * 7 % 61 + 1}\n" for i in range(1200))
    one, five = (ksp.run("route", grid, "--batch", "-", "--threads", n, *flags, input=pairs) for n in (1, 5))
    assert [row["id"] for row in answers(five)] == [str(n) for n in range(1, 1201)]
    assert untimed(one.stdout).splitlines() == untimed(five.stdout).splitlines()


def test_rows_are_answered_as_they_arrive(ksp, block):
    command = ksp.command("route", block, "--batch", "-", "--threads", 3)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as process:
        process.stdin.write(b"id,from_node,to_node\n")
        for name in "abc":
            process.stdin.write(f"{name},1,4\n".encode())
            assert select.select([process.stdout], [], [], 30)[0]
            assert json.loads(process.stdout.readline())["id"] == name
        process.stdin.close()
        assert process.wait(30) == 0


def test_progress_shows_only_on_a_terminal(ksp, block):
    assert ksp.run("route", block, "--batch", "-", input="from_node,to_node\n1,4\n").stderr == ""
    screen, terminal = pty.openpty()
    command = ksp.command("route", block, "--batch", "-", "-o", os.devnull)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stderr=terminal, bufsize=0) as process:
        process.stdin.write(b"from_node,to_node\n")
        deadline = time.monotonic() + 30
        while not select.select([screen], [], [], 0.05)[0]:
            assert time.monotonic() < deadline
            process.stdin.write(b"1,4\n")
        assert b"\rRouting pair " in os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)


@pytest.mark.parametrize("name", ["csv", "gpx", "geojson"])
def test_a_batch_tells_how_far_points_were_moved(ksp, block, name):
    # 0.004° of latitude is 444.78 m.
    rows = "id,from_lat,from_lon,to_lat,to_lon\n"
    rows += "near,-33.9,151.2,-33.9,151.203\nfar,-33.9,151.2,-33.896,151.203\n"
    done = ksp.run("route", block, "--batch", "-", "-k", 1, "--format", name, input=rows)
    assert done.stderr == (
        "ksp-route: warning: 1 of 2 pairs had a point moved 100 m or more to reach a road, "
        "at most 445 m, in pair far\n"
    )
    shown = {
        "csv": ",0,444.78,,\n",
        "gpx": "<cmt>from_snap_m=0 to_snap_m=444.78</cmt>",
        "geojson": '"from_snap_m":0,"to_snap_m":444.78}',
    }
    assert shown[name] in done.stdout
