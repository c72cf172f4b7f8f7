"""The protocol, the limits, and the life of the process."""

import json
import re
import select
import shutil
import signal
import socket
import subprocess

import pytest

LIGHT = "/ksp/v1/routes?from_node=1&to_node=2&k=1"
# Hours of work on the maze.
ENDLESS = "/ksp/v1/routes?from_node=1&to_node=10000&k=100000&algorithm=yen&work_limit=1000000000000"
POST = "POST /ksp/v1/routes HTTP/1.1\r\n"


def get(target):
    return f"GET {target} HTTP/1.1\r\n\r\n"


def is_waiting(connection):
    return not select.select([connection], [], [], 0)[0]


@pytest.fixture(scope="module")
def maze(make_graph):
    pairs = [(n, n + 1) for n in range(1, 10001) if n % 100] + [(n, n + 100) for n in range(1, 9901)]
    rows = [f"{a},{b},{10 + a * b % 7},{10 + a * b % 5}" for a, b in pairs]
    return make_graph("maze.csv", "\n".join(["source,target,cost,reverse_cost", *rows]))


def test_a_connection_serves_many_requests(server):
    with server.send("") as connection:
        for target, status in ("/health", 200), ("/nowhere", 404), ("/nearest/v1/car/0,0", 200), ("/", 200):
            connection.sendall(get(target).encode())
            assert server.receive(connection).status == status


def test_head_has_the_length_but_no_body(server):
    with server.send("HEAD /ksp/v1/info HTTP/1.0\r\n\r\n") as connection:
        head, _, body = connection.makefile("rb").read().partition(b"\r\n\r\n")
    assert f"Content-Length: {len(server.request('GET', '/ksp/v1/info').text)}" in head.decode()
    assert body == b""


def test_expect_continue_and_chunks(server, trip):
    body = json.dumps(trip)
    with server.send(f"{POST}Expect: 100-continue\r\nTransfer-Encoding: chunked\r\n\r\n") as connection:
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(f"{len(body):x}\r\n{body}\r\n0\r\n\r\n".encode())
        assert json.loads(server.receive(connection).text)["status"] == "ok"


def test_a_client_may_close_its_sending_half(server, trip):
    with server.send(get(f"/ksp/v1/routes?from={trip['from']}&to={trip['to']}&avoid_way=1")) as connection:
        connection.shutdown(socket.SHUT_WR)
        assert server.receive(connection).status == 200


def test_wrong_methods(server):
    response = server.request("DELETE", "/ksp/v1/routes")
    assert (response.status, response.headers["Allow"]) == (405, "GET, HEAD, POST, OPTIONS")
    assert (
        json.loads(server.request("POST", "/route/v1/car/0,0;1,1", '{"coordinates": []}').text)["code"]
        == "InvalidUrl"
    )


@pytest.mark.parametrize(
    ("text", "status", "message"),
    [
        ("hello\r\n\r\n", 400, "not valid HTTP"),
        (f"{POST}Content-Length: 4000000000\r\n\r\n", 413, "2000000 bytes"),
        (f"{POST}Content-Length: 3000000\r\n\r\n" + "x" * 3_000_000, 413, "2000000 bytes"),
        (f"{POST}Transfer-Encoding: chunked\r\n\r\nfffffff\r\n", 413, "2000000 bytes"),
        (f"{POST}Transfer-Encoding: chunked\r\n\r\n" + "0" * 200_000, 431, "64000 bytes"),
        ("GET /table/v1/car/" + "1,1;" * 50_000, 431, '"TooBig"'),
        (f"{POST}" + "A: b\r\n" * 100_000, 431, "64000 bytes"),
    ],
    ids=["garbage", "claimed body", "sent body", "chunk", "chunk size", "address", "headers"],
)
def test_a_bad_request_is_refused_in_words(server, text, status, message):
    with server.send(text) as connection:
        response = server.receive(connection)
    assert (response.status, response.headers["Connection"]) == (status, "close")
    assert message in response.text


def test_cors_is_off_unless_asked_for(server, serve, grid):
    def allowed(by, origin, method="GET"):
        return by.request(method, LIGHT, headers={"Origin": origin}).headers["Access-Control-Allow-Origin"]

    assert allowed(server, "https://a.example") is None
    assert allowed(serve("--cors", grid), "https://a.example") == "*"
    one = serve("--cors-origin", "https://a.example/", grid)
    assert allowed(one, "https://a.example") == "https://a.example"
    assert allowed(one, "https://b.example") is None
    preflight = one.request("OPTIONS", LIGHT, headers={"Origin": "https://a.example"})
    assert preflight.status == 204
    assert "POST" in preflight.headers["Access-Control-Allow-Methods"]
    assert "Content-Type" in preflight.headers["Access-Control-Allow-Headers"]


def test_limits_can_be_set(serve, town, trip):
    server = serve(town, "--max-k", 2, "--max-points", 2, "--max-body", 10, "--max-response", 1500)
    assert len(server.routes(**trip, geometry="false", ids="false")["routes"]) == 2
    assert "limit of 2" in server.routes(400, **trip, k=3)["message"]
    assert "limit of 2" in server.routes(400, **trip, via=trip["to"])["message"]
    assert "limit of 1500 bytes" in server.routes(400, **trip)["message"]
    assert "limit of 10 bytes" in server.post(trip, 413)["message"]


def test_connections_past_the_limit_are_told_so(serve, grid):
    server = serve(grid, "--max-connections", 2)
    with server.send(""), server.send("GET /health HTTP/1.1\r\n") as second:
        assert "the limit is 2" in server.get("/health", 503)["message"]
        second.sendall(b"Connection: close\r\n\r\n")
        assert server.receive(second).status == 200
        assert second.recv(1) == b""
        assert server.get("/health") == {"status": "ok"}


def test_a_slow_client_is_cut_off(serve, grid):
    server = serve(grid, "--client-timeout", 0.3)
    with server.send(f"{POST}Content-Length: 10\r\n\r\n{{") as slow, server.send("") as silent:
        assert server.receive(slow).status == 408
        assert silent.recv(1) == b""


def test_a_query_ends_at_the_time_limit(serve, maze):
    server = serve(maze, "--time-limit", 0.2, "--max-k", 100_000)
    assert "time limit of 0.2 s" in server.request("GET", ENDLESS).text


def test_huge_queries_and_slow_clients_hold_up_nobody(serve, maze):
    server = serve(maze, "--threads", 1, "--time-limit", 3600, "--max-k", 100_000)
    unread = "/ksp/v1/routes?from_node=1&to_node=10000&k=3000"
    others = [server.send(text) for text in (get(unread), get(ENDLESS), get(ENDLESS), "GET /hea")]
    for _ in range(20):
        assert server.get(LIGHT)["status"] == "ok"
    assert all(map(is_waiting, others[1:]))
    # The server stops soon after this test only if it gives up on queries whose clients have gone.
    for connection in others:
        connection.close()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_stopping_finishes_what_is_under_way(serve, maze, stop):
    server = serve(maze)
    body = "from_node=1&to_node=2"
    with (
        server.send("") as idle,
        server.send(f"{POST}Content-Length: {len(body)}\r\n\r\n") as sending,
        server.send(get("/ksp/v1/routes?from_node=1&to_node=10000&k=1000")) as searching,
    ):
        server.process.send_signal(stop)
        assert idle.recv(1) == b""
        with pytest.raises(ConnectionRefusedError):
            server.send("")
        sending.sendall(body.encode())
        assert server.receive(sending).headers["Connection"] == "close"
        assert len(json.loads(server.receive(searching).text)["routes"]) == 1000
    assert server.process.wait(60) == 0


def test_a_second_signal_stops_at_once(serve, grid):
    server = serve(grid)
    with server.send("") as idle, server.send("GET /"):
        server.process.terminate()
        assert idle.recv(1) == b""
        server.process.terminate()
        assert server.process.wait(60) == -signal.SIGTERM


def test_the_access_log_has_a_line_for_each_request(serve, grid, tmp_path):
    log = tmp_path / "access.log"
    log.write_text("earlier\n")
    servers = serve(grid), serve(grid, "--access-log", log), serve(grid, "--quiet")
    for server in servers:
        server.get(LIGHT)
    line = rf'\d{{4}}-\S+Z 127\.0\.0\.1 GET "{re.escape(LIGHT)}" 200 \d+ [\d.]+ms\n'
    assert re.fullmatch(line, servers[0].stop())
    assert servers[1].stop() == servers[2].stop() == ""
    assert re.fullmatch(f"earlier\n{line}", log.read_text())


def test_a_log_that_nobody_reads_holds_up_nothing(serve, grid):
    server = serve(grid)
    for _ in range(200):
        assert server.get("/health?" + "x" * 1000)["status"] == "ok"
    server.process.terminate()
    assert server.process.wait(60) == 0


def test_it_answers_while_its_graph_is_replaced(ksp, serve, town, trip, data, tmp_path):
    graph = shutil.copy(town, tmp_path / "served.ksp")
    server = serve(graph)
    before = server.routes(**trip)["routes"]
    command = ksp.command("import", data / "town.osm", "--profile", "foot", "-o", graph)
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as importing:
        while importing.poll() is None:
            assert server.routes(**trip)["routes"] == before
    assert importing.returncode == 0
    assert server.routes(**trip)["routes"] == before
    assert serve(graph).routes(**trip)["routes"] != before
    graph.unlink()
    assert server.routes(**trip)["routes"] == before


def test_it_says_why_it_cannot_start(ksp, server, town, data):
    for arguments, status, message in [
        ([town, "--port", server.port], 1, "already in use"),
        ([town, town], 2, "second graph for the profile car"),
        ([data / "town.osm"], 1, "town.osm"),
        ([town, "--access-log", town], 2, "overwrite"),
        ([town, "--access-log", data / "absent/log", "--port", 0], 1, "absent/log"),
        ([town, "--threads", 257], 2, "--threads"),
        ([town, "--port", 65536], 2, "--port"),
        ([town, "--time-limit", "nan"], 2, "--time-limit"),
        ([town, "--cors-origin", "example.org"], 2, "--cors-origin"),
        ([], 2, "GRAPH"),
    ]:
        assert message in ksp.run("serve", *arguments, status=status).stderr


def test_the_operator_sets_a_default_radius(serve, town):
    swapped = "/nearest/v1/car/50.0230,-15.0450"
    assert "longitude comes first" in serve(town).get(swapped)["warnings"][0]
    assert serve(town, "--default-radius", 500).get(swapped, 400)["code"] == "NoSegment"


def test_it_serves_though_nobody_reads_its_output(ksp, town, closed_pipe):
    command = ksp.command("serve", town, "--port", 0)
    with subprocess.Popen(command, stdout=closed_pipe, stderr=subprocess.PIPE, text=True) as process:
        try:
            port = int(process.stderr.readline().rpartition(":")[2])
            with socket.create_connection(("127.0.0.1", port), timeout=60) as connection:
                connection.sendall(get("/health").encode())
                assert connection.recv(12) == b"HTTP/1.1 200"
        finally:
            process.terminate()
