"""Flows and vital roads from Python, held to the programs."""

import pickle

import dask.dataframe as dd
import geopandas
import ksp
import ksp.dask
import networkx as nx
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def demand(data):
    return pd.read_csv(data / "town-demand.csv")


@pytest.mark.filterwarnings("ignore:OpenStreetMap has no capacities")
@pytest.mark.parametrize(
    ("tool", "options", "flags"),
    [
        ("flows", {}, []),
        (
            "flows",
            {"k": 3, "theta": 0.02, "avoid": "toll", "compare": True},
            ["-k3", "--theta=0.02", "--avoid=toll", "--compare"],
        ),
        (
            "flows",
            {"equilibrium": True, "gap": 1e-8, "capacity_factor": 0.3, "distance_weight": 20},
            ["--equilibrium", "--gap=1e-8", "--capacity-factor=0.3", "--distance-weight=20"],
        ),
        (
            "flows",
            {"equilibrium": True, "choice_set": True, "k": 3, "utility": {"minutes": -1, "signals": -0.2}},
            ["--equilibrium", "--choice-set", "-k3", "--utility=minutes=-1,signals=-0.2"],
        ),
        ("vital", {"together": "street"}, ["--together=street"]),
    ],
)
def test_equals_the_program(tools, town, graph, data, demand, tmp_path, tool, options, flags):
    tools.run(tool, town, data / "town-demand.csv", *flags, "-o", tmp_path / "expected.csv")
    expected = pd.read_csv(tmp_path / "expected.csv")
    for source in demand, data / "town-demand.csv":
        roads = getattr(graph, tool)(source, **options)
        assert isinstance(roads, geopandas.GeoDataFrame)
        assert list(roads.columns) == list(expected.columns)
        figures = expected.select_dtypes("number")
        pd.testing.assert_frame_equal(pd.DataFrame(roads[figures.columns]), figures, check_dtype=False)
        assert roads.geometry.geom_equals_exact(
            geopandas.GeoSeries.from_wkt(expected.geometry, crs=4326), 1e-9
        ).all()
    roads.save(tmp_path / "saved.csv")
    assert (tmp_path / "saved.csv").read_bytes() == (tmp_path / "expected.csv").read_bytes()


def test_the_result_shows_a_map_and_a_selection_its_rows(graph, demand):
    roads = graph.flows(demand, 1)
    assert "<iframe" in roads._repr_html_()
    for plain in roads.head(3), roads[roads.flow > 5], pickle.loads(pickle.dumps(roads)):
        assert "<iframe" not in plain._repr_html_()
        assert plain.crs == 4326


def test_pairs_routes_and_what_found_no_route(graph, make_pairs):
    told = []
    with pytest.warns(ksp.RoutingWarning) as warnings:
        roads = graph.flows(
            make_pairs(6).assign(demand=2.5),
            4,
            pairs=True,
            routes=True,
            progress=lambda *now: told.append(now),
        )
    assert any("2.5 out of 15 found no route" in str(warning.message) for warning in warnings)
    assert roads.unrouted[["id", "status"]].values.tolist() == [["trip 2", "off_network"]]
    assert (roads.totals["demand"], roads.totals["unrouted_demand"]) == (15, 2.5)
    assert roads.routes.groupby("id").probability.sum().tolist() == pytest.approx([1] * 5)
    assert roads.pairs.best_cost.dropna().tolist() == roads.routes.query("rank == 1").cost.tolist()
    assert told[-1] == (6, 1)


def test_a_networkx_graph_keeps_its_labels():
    graph = ksp.from_networkx(nx.grid_2d_graph(2, 2))
    demand = pd.DataFrame({"from_node": [(0, 0)], "to_node": [(1, 1)], "demand": [10]})
    roads = graph.flows(demand, 2, select_way=((0, 0), (0, 1)), pairs=True)
    assert dict(zip(roads.arc, roads.flow, strict=True)) == {((0, 0), (0, 1)): 5, ((0, 1), (1, 1)): 5}
    assert roads.pairs.destination.tolist() == [(1, 1)]


def test_detours_are_the_routes_under_each_closure(graph):
    ends = (50.0230, -15.0450), (50.0157, -15.0157)
    roads = graph.detours(*ends)
    assert roads.way.tolist() == graph.routes(*ends, 1)[0].ways
    assert roads.cut_off.iloc[0] == 1
    assert roads.detour_geometry.isna().tolist() == roads.cut_off.astype(bool).tolist()
    for road in roads[roads.cut_off == 0].itertuples():
        assert road.detour_cost == graph.routes(*ends, 1, avoid_way=road.way)[0].cost


@pytest.mark.parametrize("tool", ["flows", "vital"])
def test_dask_gives_the_same_figures_in_any_partitions(graph, demand, tool):
    expected = getattr(graph, tool)(demand)
    for partitions in 1, 11:
        roads = getattr(ksp.dask, tool)(graph, dd.from_pandas(demand, partitions))
        pd.testing.assert_frame_equal(pd.DataFrame(roads), pd.DataFrame(expected), check_exact=True)
        assert roads.totals == expected.totals


def test_a_study_at_equilibrium(graph, demand):
    gaps = []
    narrow = pd.DataFrame({"way": [1010], "capacity": [300]})
    settings = {"equilibrium": True, "capacities": narrow, "pairs": True}
    with pytest.warns(match="defaults for an hour"):
        today = graph.flows(demand, **settings, on_iteration=lambda _, gap: gaps.append(gap))
        at_once = graph.flows(demand, **settings, avoid_way=1005, compare=True)
        later = graph.flows(demand, **settings, avoid_way=1005, compare_with=today)
    assert gaps[-1] == today.totals["gap"] and len(gaps) == today.totals["iterations"]
    assert set(today.loc[today["way"] == 1010, "capacity"]) == {300}
    assert later.totals["vehicle_hours_difference"] == pytest.approx(
        at_once.totals["vehicle_hours_difference"]
    )
    pd.testing.assert_frame_equal(later.zones, at_once.zones)
    pd.testing.assert_frame_equal(later.pairs, at_once.pairs)
    assert list(later.losing_roads["name"]).count("Old Bridge") == 1 and later.removed.empty
    assert (later.gaining_roads["difference"] > 0).all()
    with pytest.raises(ksp.UsageError, match="gap needs equilibrium=True"):
        graph.flows(demand, gap=1e-3)
