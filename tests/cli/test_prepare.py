"""ksp-prepare, and a plain graph's new costs."""

import pytest

ACROSS = ("--from-node", 1, "--to-node", 4)
CORNERS = ("--from-node", 1, "--to-node", 10, "-k", 2)


def costs(answer):
    return [route["cost"] for route in answer["routes"]]


@pytest.mark.parametrize("metric", ["time", "distance"])
@pytest.mark.parametrize("change", [("--avoid", "toll"), ("--avoid-turn", "1:2:3"), ("--speeds", "slow.csv")])
def test_a_prepared_graph_answers_as_the_option_does(ksp, block, tmp_path, change, metric):
    (tmp_path / "slow.csv").write_text("2,3,1\n")
    change = (change[0], tmp_path / change[1]) if change[0] == "--speeds" else change
    ksp.run("prepare", block, *change, "-o", tmp_path / "changed.ksp")
    query = (*ACROSS, "--metric", metric)
    prepared = ksp.route(tmp_path / "changed.ksp", *query)["routes"]
    assert prepared == ksp.route(block, *query, *change)["routes"] != ksp.route(block, *query)["routes"]


def test_it_needs_a_change_and_a_new_file(ksp, block, tmp_path):
    assert "give a change" in ksp.run("prepare", block, "-o", tmp_path / "same.ksp", status=2).stderr
    assert "-o GRAPH" in ksp.run("prepare", block, "--avoid", "toll", status=2).stderr
    ksp.run("prepare", block, "--avoid", "toll", "-o", block, status=2)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("1,0.025\n", [0.125, 0.2]),
        ("1,0\n", [0.1, 0.2]),
        ("\ufeffCost;Arc\r\n0,025;1\r\n", [0.125, 0.2]),
        ("id,cost\n1,9\n1,0\n", [0.1, 0.2]),
        ("id,cost\n1,inf\n", [0.2, 0.4]),
        ("id,cost,reverse_cost\n1,-1,0.1\n", [0.2, 0.4]),
    ],
)
def test_new_costs_keep_their_own_decimals(ksp, grid, tmp_path, rows, expected):
    file = tmp_path / "costs.csv"
    file.write_text(rows, encoding="utf-8")
    assert costs(ksp.route(grid, *CORNERS, "--costs", file)) == expected
    ksp.run("prepare", grid, "--costs", file, "-o", tmp_path / "changed.ksp")
    assert costs(ksp.route(tmp_path / "changed.ksp", *CORNERS)) == expected


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("id,cost\n1,2\n2,-3\n", "is negative"),
        ("id,cost\n1,nan\n", "not a finite number"),
        ("source,target,cost\n1,2,3\n", "id"),
        ("position,cost\n1,2\n", "leaves out arc"),
        ("id,cost\n1,3e15\n2,3e15\n", "add up to less than"),
    ],
)
def test_bad_costs_are_refused(ksp, grid, tmp_path, rows, message):
    (tmp_path / "costs.csv").write_text(rows)
    done = ksp.run("route", grid, *CORNERS, "--costs", tmp_path / "costs.csv", status=None)
    assert done.returncode in (1, 2)
    assert message in done.stderr


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("id,cost\n1,5\n1,6\n", "several rows of costs"),
        ("id;cost\n1;1.100\n2;3\n", "if it separates thousands"),
    ],
)
def test_doubtful_costs_are_warned_of(ksp, grid, tmp_path, rows, words):
    (tmp_path / "costs.csv").write_text(rows)
    assert words in ksp.run("route", grid, *CORNERS, "--costs", tmp_path / "costs.csv").stderr
