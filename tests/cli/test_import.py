"""ksp-import on OSM files as they come, and under faults."""

import bz2
import gzip
import os
import pty
import random
import re
import resource
import signal
import struct
import subprocess
import zlib

import pytest

NODES = [f'<node id="{i}" version="2" lat="10" lon="20.00{i}"/>' for i in (1, 2, 3)]
ROAD = '<tag k="highway" v="residential"/><tag k="name" v="Rua São João €"/>'


def way(number=7, nodes=(1, 2, 3), tags=ROAD, attributes='version="2"'):
    references = "".join(f'<nd ref="{node}"/>' for node in nodes)
    return f'<way id="{number}" {attributes}>{references}{tags}</way>'


def osm(*objects):
    return "\n".join(['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">', *objects, "</osm>\n"])


STREET = osm(*NODES, way())


def varint(value):
    return bytes([value]) if value < 128 else bytes([value & 127 | 128]) + varint(value >> 7)


def field(number, value):
    if isinstance(value, int):
        return varint(number << 3) + varint(value)
    return varint(number << 3 | 2) + varint(len(value)) + value


def pbf_block(kind, message):
    blob = field(2, len(message)) + field(3, zlib.compress(message))
    header = field(1, kind) + field(3, len(blob))
    return struct.pack(">I", len(header)) + header + blob


def pbf_blocks(*features):
    """STREET as PBF: a header, the nodes and the way. Positive signed integers are stored doubled."""
    texts = ("", "highway", "residential", "name", "Rua São João €")
    strings = field(1, b"".join(field(1, text.encode()) for text in texts))
    nodes = [field(1, 2 * i) + field(8, 200_000_000) + field(9, 400_000_000 + 20_000 * i) for i in (1, 2, 3)]
    road = field(1, 7) + field(2, b"\1\3") + field(3, b"\2\4") + field(8, b"\2\2\2")
    return [
        pbf_block(b"OSMHeader", b"".join(field(4, name) for name in (b"OsmSchema-V0.6", *features))),
        pbf_block(b"OSMData", strings + field(2, b"".join(field(1, node) for node in nodes))),
        pbf_block(b"OSMData", strings + field(2, field(3, road))),
    ]


PBF = b"".join(pbf_blocks())


@pytest.fixture
def graph_of(ksp, tmp_path):
    """Imports text or bytes into out.ksp, and returns the graph's bytes."""

    def make(content, name="map.osm"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        ksp.run("import", name, "-o", "out.ksp", cwd=tmp_path)
        return (tmp_path / "out.ksp").read_bytes()

    return make


@pytest.fixture
def old_graph(graph_of, tmp_path):
    """A graph that must be whole when the test ends, with no temporary file beside it."""
    before = graph_of(STREET, "old.osm")
    yield tmp_path / "out.ksp"
    assert (tmp_path / "out.ksp").read_bytes() == before
    assert not list(tmp_path.glob("*.tmp"))


def test_the_town_is_imported_with_a_summary(ksp, data, tmp_path):
    done = ksp.run("import", data / "town.osm", cwd=tmp_path)
    assert done.stdout == ""
    assert re.search(
        r"Kept\n.*turn restrictions \.+ 5\n.*Skipped\n.*other traffic.*Wrote town.ksp", done.stderr, re.S
    )
    assert "\r" not in done.stderr
    answer = ksp.route(tmp_path / "town.ksp", "--from", "50.0230,-15.0450", "--to", "50.0157,-15.0157")
    assert len(answer["routes"]) == 3
    assert ksp.run("import", data / "town.osm", "--quiet", cwd=tmp_path).stderr == ""


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("porto.osm.pbf", "porto.ksp"),
        ("St. Ives.v2.OSM", "St. Ives.v2.ksp"),
        ("interpreter", "interpreter.ksp"),
    ],
)
def test_the_default_name(ksp, tmp_path, name, expected):
    (tmp_path / "maps").mkdir()
    (tmp_path / "maps" / name).write_bytes(PBF if name.endswith("pbf") else STREET.encode())
    ksp.run("import", f"maps/{name}", cwd=tmp_path)
    assert (tmp_path / expected).is_file()


def test_without_a_hierarchy_the_costs_are_the_same(ksp, data, town, tmp_path):
    ksp.run("import", data / "town.osm", "--no-hierarchy", cwd=tmp_path)
    trip = "--from", "50.0230,-15.0450", "--to", "50.0157,-15.0157", "-k", 20
    costs = [
        [route["cost"] for route in ksp.route(graph, *trip)["routes"]]
        for graph in (town, tmp_path / "town.ksp")
    ]
    assert costs[0] == costs[1]
    assert (tmp_path / "town.ksp").stat().st_size < town.stat().st_size


OVERPASS_GEOM = osm(
    "<note>The data is from www.openstreetmap.org.</note><meta/>",
    '<way id="7"><bounds minlat="10" minlon="20" maxlat="10" maxlon="21"/><center lat="10" lon="20"/>',
    *(f'<nd ref="{i}" lat="10" lon="20.00{i}"/>' for i in (1, 2, 3)),
    ROAD + "</way>",
    '<relation id="1"><member type="way" ref="7" role=""><nd lat="10" lon="20"/></member></relation>',
    '<count id="0"><tag k="ways" v="1"/></count>',
)
SAME_STREET = {
    "pbf": PBF,
    "gzip": gzip.compress(STREET.encode()),
    "bzip2": bz2.compress(STREET.encode()),
    "bzip2 in two streams": bz2.compress(STREET.encode()[:99]) + bz2.compress(STREET.encode()[99:]),
    "byte-order mark": STREET.encode("utf-8-sig"),
    "utf-16": STREET.replace("UTF-8", "UTF-16").encode("utf-16"),
    "utf-16 declared as utf-8": STREET.encode("utf-16"),
    "utf-16 big-endian without a mark": STREET.encode("utf-16-be"),
    "windows-1252": STREET.replace("UTF-8", "windows-1252").encode("cp1252"),
    "blank lines and crlf": ("\n\n" + STREET).replace("\n", "\r\n"),
    "overpass out geom": OVERPASS_GEOM,
    "ways first": osm(way(), *reversed(NODES)),
    "merged with itself": osm(*NODES, way(), *NODES, way()),
    "a bare copy": osm(way(), way(tags=""), *NODES),
    "a clipped copy": osm(*NODES, way(nodes=(1, 2)), way()),
}
OUTDATED = {
    "older way": [way(nodes=(3, 1, 2, 1), attributes='version="1"')],
    "older node": ['<node id="2" version="1" lat="11" lon="21"/>'],
    "deleted in josm": [way(8, (1, 3), attributes="action='delete' version='1'")],
    "invisible": [way(8, (1, 3), attributes='visible="false"')],
    "deleted copy": [way(8, (1, 3)), way(8, (1, 3), attributes='version="2" action="delete"')],
    "no longer a road": [way(8, (1, 3)), way(8, (1, 3), '<tag k="building" v="yes"/>', 'version="3"')],
    "closed in josm": [way(8, (1, 3)), way(8, (1, 3), "", 'version="2" action="modify"')],
    "deleted node": ['<node id="4" action="delete" lat="10" lon="20"/>', way(8, (1, 4))],
    "deleted restriction": [
        '<relation id="1" action="delete"><member type="way" ref="7" role="from"/>'
        '<member type="node" ref="3" role="via"/><member type="way" ref="7" role="to"/>'
        '<tag k="type" v="restriction"/><tag k="restriction" v="no_u_turn"/></relation>'
    ],
}


@pytest.mark.parametrize("form", SAME_STREET)
def test_every_form_gives_the_same_graph(graph_of, form):
    assert graph_of(SAME_STREET[form], "download") == graph_of(STREET)


@pytest.mark.parametrize("case", OUTDATED)
def test_outdated_objects_leave_no_trace(graph_of, case):
    clean = graph_of(STREET)
    assert graph_of(osm(*NODES, way(), *OUTDATED[case])) == clean
    assert graph_of(osm(*reversed(OUTDATED[case]), way(), *NODES)) == clean


def test_a_bare_copy_of_a_node_keeps_its_barrier(graph_of):
    bollard = NODES[1].replace("/>", '><tag k="barrier" v="bollard"/></node>')
    blocked = graph_of(osm(NODES[0], bollard, NODES[2], way()))
    assert graph_of(osm(bollard, way(), *NODES)) == blocked != graph_of(STREET)


def test_the_order_of_objects_does_not_matter(graph_of, data, town):
    objects = re.findall(r"<(?:node|way|relation) .*", (data / "town.osm").read_text(encoding="utf-8"))
    objects += objects[::3]
    random.Random(1).shuffle(objects)
    assert graph_of(osm(*objects)) == town.read_bytes()


def test_negative_and_huge_ids(ksp, make_graph):
    ids = [-(2**63) + 1, 0, 2**63 - 1]
    nodes = [f'<node id="{node}" lat="10" lon="20.00{i}"/>' for i, node in enumerate(ids)]
    graph = make_graph("ids.osm", osm(*nodes, way(-5, ids)))
    [route] = ksp.route(graph, f"--from-node={ids[0]}", f"--to-node={ids[2]}")["routes"]
    assert (route["nodes"], route["ways"]) == (ids, [-5])


REFUSED = {
    "map.osh.pbf": (PBF, "history file"),
    "history.osm.pbf": (b"".join(pbf_blocks(b"HistoricalInformation")), "history file"),
    "map.osc.gz": (gzip.compress(STREET.encode()), "change file"),
    "change.osm": ('<osmChange version="0.6"><create/></osmChange>', "change file"),
    "map.o5m": (b"\xff\xe0\x04o5m2", "osmium cat"),
    "map.osm.pbf.gz": (gzip.compress(PBF), "unpack it first"),
    "map.zip": (b"PK\x03\x04....", "zip archive"),
    "empty.osm": ("", "empty"),
    "page.osm.pbf": ("<!DOCTYPE html><html>Not found</html>", "web page"),
    "noise.osm.pbf": (bytes(range(256)), "neither"),
    "export.json": ('{\n "version": 0.6, "elements": []}', "out:xml"),
    "track.gpx": ('<?xml version="1.0"?><gpx/>', "<gpx>"),
    "cut.osm": (STREET[:-20], "line 6: the file is cut short"),
    "cut.osm.gz": (gzip.compress(STREET.encode())[:-9], "cut short"),
    "cut.osm.bz2": (bz2.compress(STREET.encode())[:-9], "cut short"),
    "cut.osm.pbf": (PBF[:-9], "cut short"),
    "cut-in-a-length.osm.pbf": (PBF + b"\0\0", "cut short"),
    "altered.osm.pbf": (PBF[:-20] + bytes(8) + PBF[-12:], "damaged"),
    "timeout.osm": (
        osm(*NODES, way(), "<remark> runtime error: Query timed out</remark>"),
        "Query timed out",
    ),
    "no-nodes.osm": (osm(way()), "nodes are not in the file"),
    "no-roads.osm": (osm(*NODES, way(tags='<tag k="highway" v="steps"/>')), "no roads for the car"),
    "projected.osm": (STREET.replace('lat="10"', 'lat="4556000"'), 'line 3: lat="4556000" .* projected'),
    "bad-id.osm": (STREET.replace('ref="2"', f'ref="{2**64}"'), f'line 6: ref="{2**64}"'),
    "code-page.osm": (STREET.encode("cp1252"), "line 6: .*encoding"),
    "entities.osm": ('<!DOCTYPE osm [<!ENTITY a "aa">]><osm>&a;</osm>', "entities"),
    "deep.osm": ("<osm>" + "<a>" * 100_000, "nested"),
    "endless.osm": ('<osm><node id="' + "1" * 3_000_000, "longer than"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cause_and_spares_the_old_graph(ksp, tmp_path, old_graph, name):
    content, cause = REFUSED[name]
    (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
    done = ksp.run("import", name, "-o", old_graph, cwd=tmp_path, status=1)
    assert re.match(f"ksp-import: {re.escape(name)}: .*{cause}", done.stderr)


def test_inputs_that_are_not_maps(ksp, tmp_path):
    os.mkfifo(tmp_path / "pipe.osm")
    causes = {
        "absent.osm": "No such file",
        "pipe.osm": "not a pipe",
        ".": "folder",
    }
    for source, cause in causes.items():
        assert cause in ksp.run("import", source, "-o", "new.ksp", cwd=tmp_path, status=1).stderr


def test_wrong_usage(ksp, data, tmp_path):
    (tmp_path / "plain.txt").write_text("2 1\n1 2 5\n")
    for arguments, cause in [
        ((), "INPUT"),
        ((data / "town.osm", "--profile", "boat"), "boat"),
        ((data / "town.osm", "--coordinates", "plain.txt"), "own coordinates"),
        (("plain.txt", "--profile", "bike"), "own costs"),
    ]:
        assert cause in ksp.run("import", *arguments, cwd=tmp_path, status=2).stderr
    assert not list(tmp_path.glob("*.ksp"))


def test_the_output_never_overwrites_an_input(ksp, tmp_path):
    for name in ("map.osm", "other.osm"):
        (tmp_path / name).write_text(STREET, encoding="utf-8")
    (tmp_path / "soft.ksp").symlink_to("map.osm")
    (tmp_path / "hard.ksp").hardlink_to(tmp_path / "map.osm")
    for output in ("./map.osm", "soft.ksp", "hard.ksp", "other.osm"):
        assert "overwrite" in ksp.run("import", "map.osm", "-o", output, cwd=tmp_path, status=2).stderr
        assert (tmp_path / output).read_text(encoding="utf-8") == STREET


def test_an_unwritable_output_is_found_before_the_input_is_read(ksp, tmp_path):
    done = ksp.run("import", "absent.osm", "-o", "no/such/folder.ksp", cwd=tmp_path, status=1)
    assert "no/such/folder.ksp: cannot write" in done.stderr


def test_running_out_of_space_spares_the_old_graph(ksp, data, old_graph):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    done = ksp.run("import", data / "town.osm", "-o", old_graph, status=1, preexec_fn=limit_file_size)
    assert "cannot write" in done.stderr
    assert "No space left" in ksp.run("import", data / "town.osm", "-o", "/dev/full", status=1).stderr


@pytest.fixture(scope="module")
def large_map(tmp_path_factory):
    """A grid that takes seconds to import."""
    side = range(300)
    nodes = [f'<node id="{1000 * y + x}" lat="0.{y:03}" lon="0.{x:03}"/>' for y in side for x in side]
    rows = [way(y, [1000 * y + x for x in side]) for y in side]
    columns = [way(1000 + x, [1000 * y + x for y in side]) for x in side]
    path = tmp_path_factory.mktemp("large") / "grid.osm"
    path.write_text(osm(*nodes, *rows, *columns), encoding="utf-8")
    return path


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_an_import_stopped_while_it_shows_progress_spares_the_old_graph(ksp, large_map, old_graph, stop):
    screen, terminal = pty.openpty()
    with (
        subprocess.Popen(
            ksp.command("import", large_map, "-o", old_graph),
            stderr=terminal,
            # Jobs in the background inherit an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        os.fdopen(screen, "rb", buffering=0) as shown,
    ):
        os.close(terminal)
        assert shown.read(1) == b"\r"
        process.send_signal(stop)
        assert process.wait() == -stop
