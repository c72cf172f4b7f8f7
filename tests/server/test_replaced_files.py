"""A server's speeds, and files that change under it."""

import shutil
import threading

import pytest


@pytest.fixture
def live(serve, block, tmp_path):
    shutil.copy(block, tmp_path / "block.ksp")
    (tmp_path / "speeds.csv").write_text("2,3,1\n")
    return serve(tmp_path / "block.ksp", "--speeds", tmp_path / "speeds.csv", "--quiet")


def best(server):
    return server.routes(from_node=1, to_node=4, k=1)["routes"][0]["ways"]


def report(server):
    """Waits for what the server says of a file."""
    while "in service" not in (line := server.process.stderr.readline()):
        assert line
    return line


def test_speeds_are_replaced_without_a_request_lost(live, tmp_path):
    assert best(live) == [10, 11, 10]
    answers, done = [], threading.Event()

    def ask():
        while not done.is_set():
            try:
                answers.append(tuple(best(live)))
            except Exception as error:
                answers.append(error)

    asker = threading.Thread(target=ask)
    asker.start()
    (tmp_path / "next.csv").write_text("2,3,90\n")
    (tmp_path / "next.csv").replace(tmp_path / "speeds.csv")
    line = report(live)
    done.set()
    asker.join()
    assert "now in service" in line
    assert best(live) == [10]
    assert {(10, 11, 10)} <= set(answers) <= {(10, 11, 10), (10,)}


def test_bad_files_leave_the_old_in_service(live, ksp, block, grid, tmp_path):
    (tmp_path / "speeds.csv").write_text("2,3,90\n3,4,fast\n")
    assert "stays in service" in report(live)
    for contents in (block.read_bytes()[:200], grid.read_bytes()):
        (tmp_path / "block.ksp").write_bytes(contents)
        assert "stays in service" in report(live)
        assert best(live) == [10, 11, 10]

    # The last good speeds apply to the new graph too.
    before = live.routes(from_node=1, to_node=4)["routes"]
    ksp.run("prepare", block, "--avoid", "toll", "-o", tmp_path / "block.ksp")
    assert "now in service" in report(live)
    assert [route["cost"] for route in live.routes(from_node=1, to_node=4)["routes"]] == [before[1]["cost"]]


def test_speeds_wait_until_their_writer_has_closed_them(live, tmp_path):
    with (tmp_path / "speeds.csv").open("w") as file:
        file.write("2,3,9")
        file.flush()
        assert "still being written" in live.process.stderr.readline()
        assert best(live) == [10, 11, 10]
        file.write("0\n")
    assert "now in service" in report(live)
    assert best(live) == [10]
