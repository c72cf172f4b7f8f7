"""ksp-flows and ksp-vital."""

import csv
import json
import math
from collections import Counter

import pytest

#   1 --a-- 2 --b-- 4 --e-- 5        6 --f-- 7
#    \       \c    /
#     `--d--- 3 --g
NETWORK = "id,source,target,cost\na,1,2,2\nb,2,4,2\nc,2,3,1\nd,1,3,4\ng,3,4,2\ne,4,5,1\nf,6,7,1\n"
DEMAND = "from_node,to_node,demand\n1,5,100\n2,4,10\n1,7,3\n4,4,8\n1,2,0\n"


@pytest.fixture(scope="module")
def network(make_graph):
    return make_graph("network.csv", NETWORK)


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def column(ksp, tool, graph, name, *flags, demand=DEMAND):
    table = rows(ksp.run(tool, graph, "-", "--format", "csv", *flags, input=demand).stdout)
    return {row["arc"]: float(row[name]) for row in table}


def test_flows_follow_path_size_logit(ksp, network, tmp_path):
    # From 1 to 5: abe costs 5, acge 6 and dge 7. Two routes share a, two share g, and all share e.
    sizes = [(1 + 2 + 1 / 3) / 5, (1 + 1 + 1 + 1 / 3) / 6, (4 + 1 + 1 / 3) / 7]
    weights = [size**2 * math.exp(-0.5 * cost) for size, cost in zip(sizes, (5, 6, 7), strict=True)]
    abe, acge, dge = (100 * weight / sum(weights) for weight in weights)
    flags = (
        "-k",
        3,
        "--theta",
        0.5,
        "--beta",
        2,
        "--pairs",
        tmp_path / "p.csv",
        "--routes",
        tmp_path / "r.csv",
    )
    flows = column(ksp, "flows", network, "flow", *flags, demand="from_node,to_node,demand\n1,5,100\n")
    assert flows == pytest.approx({"a": abe + acge, "b": abe, "c": acge, "d": dge, "g": acge + dge, "e": 100})

    (pair,) = rows((tmp_path / "p.csv").read_text())
    figures = [float(pair[name]) for name in ("routes", "best_cost", "mean_cost", "logsum")]
    assert figures == pytest.approx([3, 5, (5 * abe + 6 * acge + 7 * dge) / 100, math.log(sum(weights))])
    routes = rows((tmp_path / "r.csv").read_text())
    assert ["".join(json.loads(route["arcs"])) for route in routes] == ["abe", "acge", "dge"]
    assert [100 * float(route["probability"]) for route in routes] == pytest.approx([abe, acge, dge])


def test_demand_without_a_route_is_counted_and_listed(ksp, network, tmp_path):
    flags = ("-k", 1, "--format", "json", "--unrouted", tmp_path / "lost.csv")
    done = ksp.run("flows", network, "-", *flags, input=DEMAND + "1,nowhere,2\n1,5,many\n")
    report = json.loads(done.stdout)
    assert {road["arc"]: road["flow"] for road in report["roads"]} == {"a": 100, "b": 110, "e": 100}
    assert report["totals"] == {
        "pairs": 5,
        "demand": 115,
        "unrouted_pairs": 3,
        "unrouted_demand": 5,
        "left_out_pairs": 2,
        "left_out_demand": 8,
        "cost": 520,
        "vehicle_time": 520,
    }
    lost = rows((tmp_path / "lost.csv").read_text())
    assert [(row["destination"], row["demand"]) for row in lost] == [("7", "3"), ("nowhere", "2"), ("5", "0")]
    assert "from 1 to 7, with a demand of 3: no legal route" in done.stderr
    assert "a demand of 5 out of 115 found no route" in done.stderr


def test_a_selected_road_gives_just_its_trips(ksp, network, tmp_path):
    everyone = column(ksp, "flows", network, "flow", "-k", 3)
    flags = ("-k", 3, "--select-way", "d", "--pairs", tmp_path / "pairs.csv")
    assert column(ksp, "flows", network, "flow", *flags) == dict.fromkeys("dge", everyone["d"])
    (pair,) = rows((tmp_path / "pairs.csv").read_text())
    assert (pair["origin"], pair["destination"], float(pair["flow"])) == ("1", "5", everyone["d"])
    assert "of 100 from 1 to 5" in ksp.run("flows", network, "-", *flags, input=DEMAND).stdout


def test_the_difference_is_from_the_unchanged_map(ksp, network, tmp_path):
    closed = column(ksp, "flows", network, "difference", "-k", 1, "--avoid-way", "b", "--compare")
    assert closed == {"a": 0, "b": -110, "c": 110, "g": 110, "e": 0}
    (tmp_path / "costs.csv").write_text("id,cost\nd,0.125\n")
    flags = ("-k", 1, "--costs", tmp_path / "costs.csv", "--compare", "--format", "json")
    totals = json.loads(ksp.run("flows", network, "-", *flags, input=DEMAND).stdout)["totals"]
    assert (totals["cost"], totals["unchanged_cost"]) == (332.5, 520)


def test_the_default_is_the_choice_set_of_ksp_route(ksp, town, data, tmp_path):
    demand = data / "town-demand.csv"
    ksp.run("flows", town, demand, "--avoid", "ferry", "--routes", tmp_path / "routes.csv")
    batch = ksp.run("route", town, "--batch", demand, "--avoid", "ferry", "--choice-set", "--format", "csv")
    ours = rows((tmp_path / "routes.csv").read_text())
    assert [row["nodes"] for row in ours] == [row["nodes"] for row in rows(batch.stdout)]


@pytest.mark.parametrize("tool", ["flows", "vital"])
def test_every_format_agrees_on_any_threads(ksp, town, data, tool):
    def written(name, threads=1):
        return ksp.run(tool, town, data / "town-demand.csv", "--format", name, "--threads", threads).stdout

    assert written("csv") == written("csv", 4)
    table, features = rows(written("csv")), json.loads(written("geojson"))["features"]
    assert [(int(row["way"]), float(row["flow"])) for row in table] == [
        (feature["properties"]["way"], feature["properties"]["flow"]) for feature in features
    ]
    assert all(
        row["geometry"].startswith(f["geometry"]["type"].upper())
        for row, f in zip(table, features, strict=True)
    )
    assert table[0]["way"] in written("table").splitlines()[4]


def test_vital_roads_of_a_table_and_of_one_trip(ksp, network):
    assert column(ksp, "vital", network, "extra_cost") == {"a": 200, "b": 110, "e": 0}
    assert column(ksp, "vital", network, "cut_off") == {"a": 0, "b": 0, "e": 100}
    trip = rows(ksp.run("vital", network, "--from-node", 1, "--to-node", 5, "--format", "csv").stdout)
    assert [(row["arc"], row["detour_cost"], row["detour"]) for row in trip] == [
        ("a", "7", '["d","g","e"]'),
        ("b", "6", '["a","c","g","e"]'),
        ("e", "", ""),
    ]
    assert "no legal route" in ksp.run("vital", network, "--from-node", 1, "--to-node", 7, status=3).stderr


def test_the_towns_bridges_matter_most(ksp, town, data):
    table = rows(
        ksp.run("vital", town, data / "town-demand.csv", "--together", "bridge", "--format", "csv").stdout
    )
    assert "Bridge" in table[0]["name"]
    assert max(Counter(way for row in table for way in json.loads(row["ways"])).values()) == 1


def test_names_stay_text(ksp, block):
    demand = "from_node,to_node\n2,3\n"
    names = [
        row["name"]
        for row in csv.DictReader(
            ksp.run("flows", block, "-", "-k", 2, "--format", "csv", input=demand).stdout.splitlines(True)
        )
    ]
    assert [name[:5] for name in names] == ["北京路", "'=1+1"]
    assert "\x9b" not in ksp.run("flows", block, "-", "-k", 2, input=demand).stdout
    assert "<b> &" not in ksp.run("flows", block, "-", "-k", 2, "--format", "html", input=demand).stdout


@pytest.mark.parametrize(
    ("tool", "flags", "message"),
    [
        ("flows", ["--theta", "-1"], "--theta: -1 is not from 0"),
        ("flows", ["--beta", "nan"], "--beta: nan is not from 0"),
        ("flows", ["--select-way", "z"], "the graph has no arc z to select"),
        ("flows", ["--format", "gpx"], "is not one of table|csv|json|geojson|html"),
        ("flows", ["--format", "html"], "needs coordinates"),
        ("flows", ["--explain", "-k", "2"], "explain is for one query"),
        ("flows", ["--pairs", "demand.csv"], "demand.csv"),
        ("flows", ["--pairs", "a.csv", "-o", "./a.csv"], "another output goes to"),
        ("vital", ["--together", "bridge"], "needs an OpenStreetMap graph"),
        ("vital", ["--together", "river"], "must be bridge, tunnel or street"),
        ("vital", ["--from-node", "1"], "either a DEMAND table, or one trip"),
    ],
)
def test_wrong_usage_writes_nothing(ksp, network, tmp_path, tool, flags, message):
    (tmp_path / "demand.csv").write_text(DEMAND)
    assert message in ksp.run(tool, network, "demand.csv", *flags, status=2, cwd=tmp_path).stderr
    assert {file.name: file.read_text() for file in tmp_path.iterdir()} == {"demand.csv": DEMAND}


def test_demand_past_the_limit_is_refused(ksp, network):
    done = ksp.run("flows", network, "-", input="from_node,to_node,demand\n1,5,1e13\n", status=1)
    assert "line 2 of the demand table" in done.stderr


def test_a_column_that_may_be_the_demand_is_not_passed_over_in_silence(ksp, network):
    for tool in "flows", "vital":
        assert 'such as "count"' in ksp.run(tool, network, "-", input="from,to,count\n1,5,100\n").stderr
        assert "one trip" not in ksp.run(tool, network, "-", input="from,to\n1,5\n").stderr


def test_flows_may_pass_a_stop(ksp, network):
    flows = column(ksp, "flows", network, "flow", "-k", 1, "--via-node", 3, demand="from,to,demand\n1,4,7\n")
    assert flows == {"a": 7, "c": 7, "g": 7}


@pytest.mark.parametrize(
    ("tool", "printed", "saved"),
    [
        ("flows", "--routes", "-o"),
        ("flows", "--routes", "--pairs"),
        ("flows", "-o", "--routes"),
        ("vital", "--unrouted", "-o"),
    ],
)
def test_files_are_finished_though_the_reader_of_the_output_goes(
    ksp, network, closed_pipe, tmp_path, tool, printed, saved
):
    demand = DEMAND + "1,5,1\n1,7,1\n" * 1000
    whole, cut = tmp_path / "whole.csv", tmp_path / "cut.csv"
    cut.write_text("old")
    flags = [printed, "-"] if "-o" in (printed, saved) else [printed, "-", "-o", "/dev/null"]
    ksp.run(tool, network, "-", *flags, saved, whole, input=demand)
    ksp.run(tool, network, "-", *flags, saved, cut, input=demand, stdout=closed_pipe)
    assert cut.read_text() == whole.read_text()
