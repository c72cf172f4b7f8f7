"""The same requests through the command line, HTTP, Python and C++ give the same answers and warnings."""

import contextlib
import http.client
import json
import re
import subprocess
import warnings

import ksp as package
import pytest

KINDS = {name: kind for name, (kind, _) in package._core.option_specs().items()}
CORNERS = [[151.2014, -33.9001], [151.2016, -33.9001], [151.2016, -33.8999], [151.2014, -33.8999]]
SQUARE = {"type": "Polygon", "coordinates": [[*CORNERS, CORNERS[0]]]}
LINE = {"type": "LineString", "coordinates": CORNERS}
SQUARE_AND_LINE = json.dumps({"type": "GeometryCollection", "geometries": [SQUARE, LINE]})
BLOCK, GRID = ("block", 1, 4), ("grid", 1, 64)
MARKET = ("truck", 1, 4)

# A trip, its options (for a file option, the contents), some of the answer, and a part of each warning.
ANSWERED = [
    (BLOCK, {}, {"status": "ok", "ended": "exhausted"}, []),
    (BLOCK, {"k": 1, "metric": "distance", "radius": 5}, {"ended": "count", "metric": "distance"}, []),
    (BLOCK, {"max_stretch": 1.01, "algorithm": "reoptimize"}, {"ended": "stretch"}, []),
    (("block", "北京路", 4), {"via": "1 1 b co 2j"}, {"status": "ok"}, []),
    (("block", "https://www.openstreetmap.org/#map=19/-33.9/151.2004", "北京路"), {}, {"status": "ok"}, []),
    (BLOCK, {"avoid": "Tolls,ferries", "metric": "shortest"}, {"metric": "distance"}, []),
    (BLOCK, {"avoid_turn": "1:2:8,1:2:9"}, {"status": "ok"}, ["2 of the turns to avoid: 1:2:8 and 1:2:9"]),
    (BLOCK, {"directions": True, "heading": 90}, {"status": "ok"}, []),
    (
        GRID,
        {"directions": True, "heading": 9},
        {"status": "ok"},
        ["heading is ignored", "directions is ignored"],
    ),
    (("block", 1, "-33.9001,151.2005"), {"approach": ",opposite"}, {}, ["given as a node"]),
    (BLOCK, {"via": 3, "continue_straight": True, "no_quiet_roads": True}, {"status": "ok"}, []),
    (MARKET, {"k": 2, "top_speed": 20}, {"status": "ok"}, []),
    (BLOCK, {"explain": True, "via": 3}, {"algorithm": "yen"}, []),
    (BLOCK, {"avoid": "toll,ferry", "avoid_way": 99}, {"status": "ok"}, ["no way 99"]),
    (
        BLOCK,
        {"avoid_area": SQUARE_AND_LINE, "avoid": "toll"},
        {"status": "no_route"},
        ["lines close nothing"],
    ),
    (BLOCK, {"speeds": "2,3,1\n7,9,30\n"}, {"unmatched_speeds": 1}, ["1 of 2 speed rows"]),
    (BLOCK, {"speeds": "way,speed\n10,5\n99,5\n"}, {"unmatched_speeds": 1}, ["1 of 2 speed rows"]),
    (BLOCK, {"costs": "way,from_node,to_node,cost\n10,2,3,500\n10,2,9,1\n"}, {}, ["1 of 2 cost rows"]),
    (BLOCK, {"speeds": "from,to,speed\n"}, {"status": "ok"}, ["there are no speeds"]),
    (
        BLOCK,
        {"diverse": True, "algorithm": "vanhove-fack"},
        {"algorithm": "auto"},
        ["vanhove-fack is ignored"],
    ),
    (BLOCK, {"avoid_turn": "1:2:3,1:2:9"}, {"status": "ok"}, ["no turn 1:2:9"]),
    (GRID, {"costs": "1,0.025\n999,1\n"}, {"status": "ok"}, ["1 of 2 cost rows"]),
    (MARKET, {"k": 3}, {"ended": "exhausted"}, []),
    (MARKET, {"k": 3, "height": 3.1, "weight": 7.5, "axle_load": 5, "hazmat": True}, {"ended": "count"}, []),
    (MARKET, {"k": 2, "depart": "2026-12-26T09:00", "holiday": True}, {"ended": "exhausted"}, []),
    (MARKET, {"k": 2, "arrive": "2026-12-26T06:01", "stop_minutes": 5}, {"status": "ok"}, []),
    (MARKET, {"k": 2, "depart": "2026-12-26T05:59", "frozen": True}, {"ended": "count"}, []),
    (MARKET, {"holiday": True, "width": 2, "length": 7}, {"status": "ok"}, ["holiday is ignored"]),
    (
        GRID,
        {"height": 4, "depart": "2026-12-26T09:00"},
        {},
        ["size and load are ignored", "depart is ignored"],
    ),
    (GRID, {"diverse": True, "max_overlap": 0.5}, {"status": "ok"}, []),
    (GRID, {"diverse": True, "algorithm": "exact", "max_overlap": 0.5}, {"algorithm": "exact"}, []),
    (GRID, {"choice_set": True, "k": 7, "attributes": True, "links": True}, {"ended": "count"}, []),
    (GRID, {"choice_set": True, "k": 4, "algorithm": "penalty", "penalty_factor": 1.5}, {"status": "ok"}, []),
    (BLOCK, {"attributes": True, "links": True}, {"status": "ok"}, []),
    (GRID, {"algorithm": "vanhove-fack"}, {"approximate": True}, []),
    (GRID, {"metric": "distance"}, {"status": "ok"}, ["metric distance is ignored"]),
    (GRID, {"work_limit": 1}, {"status": "gave_up", "ended": "work_limit"}, ["after 0 routes"]),
    (GRID, {"k": 1000, "work_limit": 2000}, {"status": "ok", "ended": "work_limit"}, ["work limit"]),
]
REFUSED = [
    (("block", "北京街", 4), {}, 'is called "北京街"; did you mean "北京路"'),
    (("block", "https://maps.app.goo.gl/a1", 4), {}, "is a shortened link"),
    (BLOCK, {"avoid": "tols"}, "not 'tols'; did you mean toll"),
    (BLOCK, {"k": 0}, "k must be a whole number from 1 to 100000, not '0'"),
    (BLOCK, {"avoid": "hills"}, "avoid must be toll, motorway, ferry, .* or pushing, not 'hills'"),
    (BLOCK, {"approach": "curb,curb,curb"}, "approach has 3 values for 2 points"),
    (BLOCK, {"approach": "left"}, "approach must be curb, opposite or empty, not 'left'"),
    (BLOCK, {"max_overlap": 0.5}, "max-overlap applies only together with diverse"),
    (BLOCK, {"speeds": "1,2,30\n2,3,-4\n"}, "is not a speed"),
    (MARKET, {"depart": "2026-12-26T09:00Z"}, "depart must be a local time"),
    (MARKET, {"height": 400}, "height must be a number from 0 to 20"),
    (GRID, {"avoid": "toll"}, "a plain graph has no kinds of road"),
]


class RefusedError(Exception):
    pass


def typed(value):
    return "true" if value is True else str(value)


def with_points(start, end, options):
    """All the parameters of a request. A point that is a number is a node."""
    given = {"from": start, "to": end} | options
    nodes = {name for name in ("from", "to", "via") if isinstance(given.get(name), int)}
    return {f"{name}_node" if name in nodes else name: value for name, value in given.items()}


class FrontEnds:
    """Each way of asking returns the JSON answer and the warnings, or raises RefusedError."""

    def __init__(self, tools, graphs, port):
        self.tools, self.graphs, self.port = tools, graphs, port

    @staticmethod
    def with_files(options):
        """Each file is named as its option is, so that messages read as they do over HTTP."""
        files = {name: name for name in options if KINDS.get(name, "").endswith("_file")}
        for name in files:
            with open(name, "w", encoding="utf-8") as file:
                file.write(options[name])
        return options | files

    def command_line(self, graph, start, end, options):
        words = ["--format", "json"]
        for name, value in with_points(start, end, self.with_files(options)).items():
            flag = "-k" if name == "k" else "--" + name.replace("_", "-")
            words += [flag] if value is True else [flag, value]
        done = self.tools.run("route", self.graphs[graph], *words, status=None)
        if done.returncode not in (0, 3):
            raise RefusedError(done.stderr.removeprefix("ksp-route: ").strip())
        lines = [line.partition("ksp-route: warning: ")[2] for line in done.stderr.splitlines()]
        return json.loads(done.stdout), list(filter(None, lines))

    def http(self, graph, start, end, options):
        body = with_points(start, end, options) | {"profile": "car" if graph == "block" else graph}
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)) as server:
            server.request("POST", "/ksp/v1/routes", json.dumps(body))
            answer = json.load(server.getresponse())
        if answer["status"] == "invalid":
            raise RefusedError(answer["message"])
        return answer, answer.get("warnings", [])

    def python(self, graph, start, end, options):
        with warnings.catch_warnings(record=True) as issued:
            warnings.simplefilter("always")
            try:
                routes = package.open(self.graphs[graph]).routes(start, end, **self.with_files(options))
            except package.Error as error:
                raise RefusedError(str(error)) from None
        return json.loads(json.dumps(routes.to_dict())), [str(warning.message) for warning in issued]

    def cpp(self, graph, start, end, options):
        words = [word for option in self.with_files(options).items() for word in option]
        command = [self.tools.folder.parent / "tests/api-client", self.graphs[graph], start, end, *words]
        done = subprocess.run(map(typed, command), capture_output=True, encoding="utf-8", timeout=60)
        if done.returncode != 0:
            raise RefusedError(done.stderr.strip())
        answer, *lines = done.stdout.removesuffix("\n").split("\n")
        return json.loads(answer), lines


@pytest.fixture(scope="module")
def market(ksp, data, tmp_path_factory):
    graph = tmp_path_factory.mktemp("market") / "market.ksp"
    ksp.run("import", data / "market.osm", "--profile", "truck", "-o", graph)
    return graph


@pytest.fixture(scope="module")
def port(ksp, block, grid, market):
    command = ksp.command("serve", block, grid, market, "--port", 0, "--quiet")
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield int(server.stdout.readline().rpartition(":")[2])
        finally:
            server.terminate()


@pytest.fixture
def front_ends(ksp, block, grid, market, port, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ends = FrontEnds(ksp, {"block": block, "grid": grid, "truck": market}, port)
    # The server is asked twice, as it answers the second time from the scenario that it kept.
    return [ends.command_line, ends.http, ends.http, ends.python, ends.cpp]


@pytest.mark.parametrize(("trip", "options", "fields", "warned"), ANSWERED)
def test_answers_and_warnings_agree(front_ends, trip, options, fields, warned):
    results = [ask(*trip, options) for ask in front_ends]
    expected, expected_warnings = results[0]
    assert {name: expected[name] for name in fields} == fields
    assert all(part in message for part, message in zip(warned, expected_warnings, strict=True))
    for ask, (answer, messages) in zip(front_ends, results, strict=True):
        # Only some front ends give a changed map a hierarchy, so their work differs.
        work = {"search_ms": 0, "settled": 0}
        assert answer | work == expected | work, ask.__name__
        assert messages == expected_warnings, ask.__name__


@pytest.mark.parametrize(("trip", "options", "cause"), REFUSED)
def test_refusals_agree(front_ends, trip, options, cause):
    messages = set()
    for ask in front_ends:
        with pytest.raises(RefusedError, match=cause) as refusal:
            ask(*trip, options)
        messages.add(re.sub("^(--from|from|point): ", "", str(refusal.value)))
    assert len(messages) == 1, messages
