"""ksp-flows at equilibrium, beside an earlier run, and with a utility."""

import csv
import json
import math

import pytest

# Braess's network. Links a and d take x/100 minutes, b and c take 45, and the new link e takes none.
HEADER = "id,source,target,cost,capacity,b,power,toll\n"
BEFORE = HEADER + "a,S,A,1e-6,1,1e4,1,0\nb,A,T,45,1,0,1,0\nc,S,B,45,1,0,1,0\nd,B,T,1e-6,1,1e4,1,0\n"
AFTER = BEFORE.replace("\na,", "\ne,A,B,0,1,0,1,10\na,")
TRIPS = "from_node,to_node,demand\nS,T,4000\n"
EXACT = ("--equilibrium", "--gap", 1e-12)


@pytest.fixture(scope="module")
def before(make_graph):
    return make_graph("before.csv", BEFORE)


@pytest.fixture(scope="module")
def after(make_graph):
    return make_graph("after.csv", AFTER)


def rows(text):
    return list(csv.DictReader(text.splitlines()))


def solve(ksp, graph, *flags, demand=TRIPS):
    return json.loads(ksp.run("flows", graph, "-", "--format", "json", *flags, input=demand).stdout)


def by_arc(found, name="flow"):
    return {road["arc"]: road[name] for road in found["roads"]}


def test_braess_paradox(ksp, before, after):
    without, with_link = solve(ksp, before, *EXACT), solve(ksp, after, *EXACT)
    assert by_arc(without) == pytest.approx(dict.fromkeys("abcd", 2000))
    assert by_arc(with_link) == pytest.approx({"a": 4000, "e": 4000, "d": 4000, "b": 0, "c": 0})
    assert (without["totals"]["cost"], with_link["totals"]["cost"]) == pytest.approx((65 * 4000, 80 * 4000))
    assert without["totals"]["objective"] == pytest.approx(2 * (45 * 2000 + 2000**2 / 200))

    closed = solve(ksp, after, *EXACT, "--avoid-way", "e", "--compare")
    assert closed["totals"]["vehicle_time_difference"] == pytest.approx(-15 * 4000)
    assert closed["zones"] == [
        {"zone": "S", "demand": 4000, "extra_cost": pytest.approx(-60000), "cut_off": 0}
    ]
    assert {road["arc"] for road in closed["gaining_roads"]} == {"b", "c"}


def test_a_toll_is_a_cost_but_no_time(ksp, after, tmp_path):
    # With a toll worth 10 minutes, a and d fill until they take 35.
    found = solve(
        ksp, after, *EXACT, "--toll-weight", 1, "--pairs", tmp_path / "p.csv", "--routes", tmp_path / "r.csv"
    )
    assert by_arc(found) == pytest.approx({"a": 3500, "e": 3000, "d": 3500, "b": 500, "c": 500})
    assert found["totals"]["cost"] - found["totals"]["vehicle_time"] == pytest.approx(10 * 3000)
    (pair,) = rows((tmp_path / "p.csv").read_text())
    assert (float(pair["best_cost"]), pair["routes"], pair["logsum"]) == (pytest.approx(80), "3", "")
    routes = {"".join(json.loads(row["arcs"])): row for row in rows((tmp_path / "r.csv").read_text())}
    assert {name: float(row["flow"]) for name, row in routes.items()} == pytest.approx(
        {"aed": 3000, "ab": 500, "cd": 500}
    )
    assert [float(row["cost"]) for row in routes.values()] == pytest.approx([80] * 3)


def test_select_link_shows_its_trips_under_the_whole_load(ksp, after):
    found = solve(ksp, after, *EXACT, "--toll-weight", 1, "--select-way", "b")
    assert by_arc(found) == pytest.approx({"a": 500, "b": 500, "c": 0, "d": 0, "e": 0})
    assert (by_arc(found, "cost")["a"], found["totals"]["selected_demand"]) == pytest.approx((35, 500))


def test_pairs_with_the_same_choice_split_alike(ksp, make_graph, tmp_path):
    graph = make_graph(
        "fork.csv", "id,source,target,cost,capacity\nx,1,3,1,9e9\ny,2,3,1,9e9\nu,3,4,10,50\nv,3,4,12,50\n"
    )
    solve(
        ksp,
        graph,
        *EXACT,
        "--routes",
        tmp_path / "r.csv",
        demand="from_node,to_node,demand\n1,4,100\n2,4,30\n",
    )
    shares = [
        float(row["probability"]) for row in rows((tmp_path / "r.csv").read_text()) if "u" in row["arcs"]
    ]
    assert 0.5 < shares[0] < 0.7 and shares[1] == pytest.approx(shares[0])


@pytest.mark.parametrize("power", [0.3, 1, 2.5, 16])
def test_any_power_converges(ksp, make_graph, power):
    graph = make_graph(
        "two.csv", f"id,source,target,cost,capacity,b,power\nu,1,2,10,50,1,{power}\nv,1,2,12,5,1,{power}\n"
    )
    flows = by_arc(solve(ksp, graph, *EXACT, demand="from_node,to_node,demand\n1,2,300\n"))
    assert 10 * (1 + (flows["u"] / 50) ** power) == pytest.approx(
        12 * (1 + (flows["v"] / 5) ** power), rel=1e-10
    )


def test_a_gap_that_is_not_reached_is_said_everywhere(ksp, before):
    flags = ("flows", before, "-", "--equilibrium", "--max-iterations", 1)
    done = ksp.run(*flags, input=TRIPS)
    assert (
        "NOT at equilibrium" in done.stdout
        and "not at equilibrium: after 1 iteration the gap is" in done.stderr
    )
    assert {row["converged"] for row in rows(ksp.run(*flags, "--format", "csv", input=TRIPS).stdout)} == {"0"}
    totals = solve(ksp, before, *flags[3:])["totals"]
    assert (totals["converged"], totals["gap"]) == (0, pytest.approx(85 / 45 - 1))


def test_demand_that_is_cut_off_or_makes_no_sense_is_listed(ksp, before, tmp_path):
    demand = TRIPS + "A,T,7\nT,S,3\nS,Q,2\nS,A,x\n"
    flags = ("--avoid-way", "b", "--compare", "--unrouted", tmp_path / "lost.csv")
    for kind in ((), ("-k", 2)):
        totals = solve(ksp, before, *EXACT, *kind, *flags, demand=demand)["totals"]
        assert (totals["unrouted_demand"], totals["cut_off"]) == (12, 7)
        at_equilibrium = (tmp_path / "lost.csv").read_text()
        solve(ksp, before, "-k", 1, *flags, demand=demand)
        assert [row["status"] for row in rows(at_equilibrium)] == [
            row["status"] for row in rows((tmp_path / "lost.csv").read_text())
        ]


def test_an_earlier_run_on_another_import(ksp, before, after, tmp_path):
    for graph in before, after:
        files = ("-o", tmp_path / f"{graph.stem}.csv", "--pairs", tmp_path / f"{graph.stem}-pairs.csv")
        ksp.run("flows", graph, "-", *EXACT, *files, input=TRIPS)

    flags = ("--compare-with", tmp_path / "before.csv", "--compare-with", tmp_path / "before-pairs.csv")
    built = solve(ksp, after, *EXACT, *flags, "--pairs", tmp_path / "p.csv")
    assert by_arc(built, "difference") == pytest.approx(
        {"a": 2000, "d": 2000, "e": 4000, "b": -2000, "c": -2000}
    )
    assert [arc for arc, change in by_arc(built, "change").items() if change] == ["e"]
    assert (built["totals"]["vehicle_time_difference"], built["zones"][0]["extra_cost"]) == pytest.approx(
        (60000, 60000)
    )
    assert float(rows((tmp_path / "p.csv").read_text())[0]["unchanged_best_cost"]) == pytest.approx(65)

    done = ksp.run(
        "flows", before, "-", *EXACT, "--compare-with", tmp_path / "after.csv", "--format", "csv", input=TRIPS
    )
    gone = rows(done.stdout)[-1]
    assert (gone["arc"], gone["change"], float(gone["difference"])) == ("e", "removed", pytest.approx(-4000))
    assert "this graph lacks 1 of its links" in done.stderr


@pytest.mark.parametrize("kind", [("-k", 1), ("--equilibrium", "--capacity-factor", 0.3)])
def test_both_ways_to_compare_agree(ksp, town, data, tmp_path, kind):
    demand = (data / "town-demand.csv").read_text()
    ksp.run("flows", town, "-", *kind, "-o", tmp_path / "f.csv", "--pairs", tmp_path / "p.csv", input=demand)
    earlier = ("--compare-with", tmp_path / "f.csv", "--compare-with", tmp_path / "p.csv")
    at_once, later = (
        solve(ksp, town, *kind, "--avoid-way", 1005, *how, demand=demand) for how in (["--compare"], earlier)
    )
    for name in ("vehicle_hours_difference", "vehicle_km_difference", "unchanged_cost"):
        assert later["totals"][name] == pytest.approx(at_once["totals"][name])
    assert at_once["totals"]["vehicle_hours"] == pytest.approx(at_once["totals"]["cost"] / 3600)
    assert [zone["extra_cost"] for zone in later["zones"]] == pytest.approx(
        [zone["extra_cost"] for zone in at_once["zones"]], abs=1e-3
    )
    streets = [road["name"] for road in at_once["losing_roads"]]
    assert streets.count("Old Bridge") == streets.count("High Street") == 1


def test_a_new_road_splits_links_without_changing_their_past(ksp, town, data, tmp_path):
    ksp.run(
        "import", data / "town.osm", "--add-roads", data / "new-bridge.geojson", "-o", tmp_path / "new.ksp"
    )
    demand = (data / "town-demand.csv").read_text()
    ksp.run("flows", town, "-", "--equilibrium", "-o", tmp_path / "f.csv", input=demand)
    found = solve(
        ksp, tmp_path / "new.ksp", "--equilibrium", "--compare-with", tmp_path / "f.csv", demand=demand
    )
    assert [road["way"] for road in found["roads"] if road["change"]] == [-1, -1]
    balance = {}
    for road in found["roads"]:
        balance[road["from_node"]] = balance.get(road["from_node"], 0) - road["unchanged_flow"]
        balance[road["to_node"]] = balance.get(road["to_node"], 0) + road["unchanged_flow"]
    joins = {road["from_node"] for road in found["roads"] if road["change"]}
    assert [balance[node] for node in joins] == pytest.approx([0, 0], abs=1e-6)

    ksp.run("flows", tmp_path / "new.ksp", "-", "--equilibrium", "-o", tmp_path / "f.csv", input=demand)
    back = solve(ksp, town, "--equilibrium", "--compare-with", tmp_path / "f.csv", demand=demand)
    assert [(road["way"], road["change"]) for road in back["roads"] if road["change"]] == [
        (-1, "removed")
    ] * 2


def test_a_utility_is_the_sum_of_its_terms(ksp, town, tmp_path):
    trip = "from_lat,from_lon,to_lat,to_lon\n50.0230,-15.0450,50.0157,-15.0157\n"
    routes = ksp.route(
        town, "--from", "50.0230,-15.0450", "--to", "50.0157,-15.0157", "-k", 4, "--diverse", "--attributes"
    )["routes"]
    weights = [
        route["path_size"] ** 0.8
        * math.exp(
            -1.2 * route["duration_s"] / 60 - 0.3 * route["left_turns"] + 0.5 * route["distance_m"] / 1000
        )
        for route in routes
    ]
    flags = ("-k", 4, "--diverse", "--utility", "minutes=-1.2, left_turns=-0.3,km=0.5,ln_path_size=0.8")
    for kind in ((), ("--equilibrium",)):
        solve(
            ksp,
            town,
            *flags,
            *kind,
            "--pairs",
            tmp_path / "p.csv",
            "--routes",
            tmp_path / "r.csv",
            demand=trip,
        )
        shares = [float(row["probability"]) for row in rows((tmp_path / "r.csv").read_text())]
        assert shares == pytest.approx([weight / sum(weights) for weight in weights], rel=1e-2)
        assert float(rows((tmp_path / "p.csv").read_text())[0]["logsum"]) == pytest.approx(
            math.log(sum(weights)), abs=1e-2
        )


def test_minutes_deter_at_equilibrium_as_cost_does(ksp, town, data):
    flags = ("--equilibrium", "-k", 3, "--diverse", "--capacity-factor", 0.3, "--gap", 1e-9)
    demand = (data / "town-demand.csv").read_text()
    by_cost = solve(ksp, town, *flags, "--theta", 0.02, demand=demand)["totals"]
    by_time = solve(ksp, town, *flags, "--utility", "minutes=-1.2,log_path_size=1", demand=demand)["totals"]
    assert by_time["cost"] == pytest.approx(by_cost["cost"], rel=1e-5) and by_time["converged"] == 1


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (("--gap", 1e-3), "--gap needs --equilibrium"),
        (("--equilibrium", "--gap", 0), "--gap"),
        (("--equilibrium", "--capacity-factor", 0), "capacity-factor must be more than 0"),
        (("--equilibrium", "--theta", 1), "need choice-set"),
        (("--equilibrium", "--metric", "distance"), "lengths do not rise with flow"),
        (("--equilibrium", "--via", "50.02,-15.03"), "without stops"),
        (("--equilibrium", "--choice-set", "--utility", "minutes=1"), "a delay must not attract trips"),
        (("--utility", "minuets=-1"), "did you mean minutes"),
        (("--utility", "minutes"), "expected NAME=X"),
        (("--utility", "minutes=-1,duration_s=-1"), "given twice"),
        (("--utility", "minutes=-1", "--theta", 1), "takes the place of theta"),
    ],
)
def test_wrong_usage(ksp, town, data, flags, words):
    assert words in ksp.run("flows", town, data / "town-demand.csv", *flags, status=2).stderr


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("arc,from_node,to_node,flow\na,S,A,lots\n", "line 2"),
        ("arc,from_node,to_node,flow\nz,1,2,5\n", "none of its 1 links is in this graph"),
        ("a,b\n1,2\n", "earlier.csv"),
    ],
)
def test_a_bad_earlier_run_is_refused(ksp, before, tmp_path, text, words):
    (tmp_path / "earlier.csv").write_text(text)
    assert (
        words
        in ksp.run(
            "flows", before, "-", "--compare-with", tmp_path / "earlier.csv", input=TRIPS, status=1
        ).stderr
    )
