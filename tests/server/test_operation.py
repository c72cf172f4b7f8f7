"""What an operator sees: metrics, the map's date and checksum, and the access log."""

import json
import shutil
import signal
import time

import pytest
from prometheus_client.parser import text_string_to_metric_families


def metrics(server):
    response = server.request("GET", "/metrics")
    assert response.getheader("Content-Type").startswith("text/plain; version=0.0.4")
    return [sample for family in text_string_to_metric_families(response.text) for sample in family.samples]


def total(samples, name, **labels):
    return sum(s.value for s in samples if s.name == name and labels.items() <= s.labels.items())


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def test_requests_are_counted_by_endpoint_profile_and_status(serve, town, trip):
    server = serve(town, "--quiet", "--vehicle", "van=car,height=2.6")
    server.routes(**trip)
    server.routes(**trip, profile="driving")
    server.routes(**trip, profile="van")
    server.routes(**{**trip, "to": "10,10"})
    server.routes(400, **trip, profile="secret")
    server.get("/route/v1/car/-15.045,50.023;10,10?radiuses=50;50", 400)
    server.get("/secret", 404)

    samples = metrics(server)
    counted = {tuple(s.labels.values()): s.value for s in samples if s.name == "ksp_requests_total"}
    assert counted == {
        ("/ksp/v1/routes", "car", "ok"): 2,
        ("/ksp/v1/routes", "van", "ok"): 1,
        ("/ksp/v1/routes", "car", "off_network"): 1,
        ("/ksp/v1/routes", "", "invalid"): 1,
        ("/route/v1/", "car", "off_network"): 1,
        ("other", "", "invalid"): 1,
    }
    assert total(samples, "ksp_request_duration_seconds_bucket", le="+Inf") == 7
    assert total(samples, "ksp_request_duration_seconds_sum") > 0
    assert total(samples, "ksp_cache_hits_total", cache="weights") >= 2
    assert total(samples, "ksp_workers") >= 3
    assert total(samples, "process_resident_memory_bytes") > 1e6


def test_a_failed_reload_is_counted_and_a_file_name_stays_a_label(serve, grid, tmp_path):
    graph = tmp_path / 'a "b\\.ksp'
    shutil.copy(grid, graph)
    server = serve(graph, "--quiet")
    assert total(metrics(server), "ksp_reload_failures_total") == 0
    graph.write_bytes(b"no graph")
    wait_for(lambda: total(metrics(server), "ksp_reload_failures_total") == 1)
    assert {s.labels["profile"] for s in metrics(server) if s.name == "ksp_cache_entries"} == {'a "b\\'}


@pytest.mark.parametrize(
    ("header", "edited", "date"),
    [
        ("", "", None),
        ("", "2024-03-01T10:00:00Z", "2024-03-01T10:00:00Z"),
        ('<meta osm_base="2025-01-02T03:04:05Z"/>', "2024-03-01T10:00:00Z", "2025-01-02T03:04:05Z"),
    ],
)
def test_info_gives_the_maps_date_and_checksum(serve, ksp, make_graph, header, edited, date):
    graph = make_graph(
        "dated.osm",
        f"""<osm>{header}<node id="1" lat="0" lon="0"/><node id="2" lat="0" lon="0.001"/>
        <way id="1" timestamp="{edited}"><nd ref="1"/><nd ref="2"/>
        <tag k="highway" v="primary"/></way></osm>""",
    )
    of_file = json.loads(ksp.run("info", graph, "--format", "json").stdout)
    served = serve(graph, "--quiet").get("/ksp/v1/info")["graphs"][0]
    assert served["map_date"] == of_file["map_date"] == date
    assert served["checksum"] == of_file["checksum"]


def test_the_access_log_survives_rotation(serve, grid, tmp_path):
    log = tmp_path / "access.log"
    server = serve(grid, "--access-log", log)
    server.get("/health?before")
    wait_for(lambda: "before" in log.read_text())
    rotated = log.rename(tmp_path / "access.log.1")
    server.process.send_signal(signal.SIGHUP)
    server.get("/health?after")
    server.stop()
    assert [line.split()[3] for line in log.read_text().splitlines()] == ['"/health?after"']
    assert "after" not in rotated.read_text()
