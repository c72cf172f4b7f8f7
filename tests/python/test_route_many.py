import geopandas
import ksp
import numpy as np
import pandas as pd
import pytest


@pytest.mark.parametrize(
    ("options", "flags"),
    [({}, ""), ({"threads": 3, "diverse": True, "via": [(50.02, -15.03)]}, "--diverse --via 50.02,-15.03")],
)
def test_a_frame_holds_what_the_batch_writes(graph, make_pairs, assert_equals_batch, options, flags):
    pairs = make_pairs(40)
    assert_equals_batch(graph.route_many(pairs, ids=True, **options), pairs, *flags.split())


def test_pairs_in_every_form(graph, make_pairs):
    pairs = make_pairs(5).drop(columns="id")
    array = pairs.to_numpy()
    renamed = pairs.set_axis(["Origin_Lat", "origin_lng", "dest_lat", "dest_lon"], axis=1).iloc[:, ::-1]
    points = {
        name: geopandas.GeoSeries.from_xy(array[:, i + 1], array[:, i], crs=4326)
        for name, i in (("origin", 0), ("destination", 2))
    }
    expected = graph.route_many(pairs).drop(columns="search_ms")
    assert list(expected.id.unique()) == [0, 1, 2, 3, 4]
    forms = [
        array,
        array.reshape(5, 2, 2),
        array.tolist(),
        array.reshape(5, 2, 2).tolist(),
        pairs.astype(str),
    ]
    for form in [*forms, renamed.assign(note="x"), pd.DataFrame(array), pairs.to_dict("list"), points]:
        pd.testing.assert_frame_equal(graph.route_many(form).drop(columns="search_ms"), expected)


def test_each_pair_fails_in_its_own_row(block):
    pairs = pd.DataFrame({"source": [1, None, 1, 99], "target": [4, 4, 7, 4]}, index=list("abcd"))
    routes = ksp.open(block).route_many(pairs, ids=True, geometry=True)
    assert list(routes.id) == ["a", "a", "b", "c", "d"]
    assert list(routes.status) == ["ok", "ok", "invalid", "no_route", "off_network"]
    assert list(routes.ways) == [[10], [10, 11, 10], None, None, None]
    assert list(routes.geometry.isna()) == list(routes["rank"].isna()) == [False] * 2 + [True] * 3
    assert list(routes.geometry[0].coords) == ksp.open(block).routes(1, 4)[0].geometry


def test_what_is_no_point_fails_alone(block):
    routes = ksp.open(block).route_many([("\ud800", 4), ([1, 2, 3], 4), (1, 2)])
    assert list(routes.status) == ["invalid", "off_network", "ok"]


def test_no_pairs_give_the_same_columns(graph, make_pairs):
    pairs = make_pairs(3)
    assert dict(graph.route_many(pairs[:0]).dtypes) == dict(graph.route_many(pairs).dtypes)
    assert graph.route_many([]).empty


@pytest.mark.parametrize(
    ("pairs", "options", "message"),
    [
        (np.zeros((2, 3)), {}, "shape"),
        ([1, 2], {}, "list of"),
        (7, {}, "list of"),
        (pd.DataFrame({"a": [1], "b": [2]}), {}, "these have a, b"),
        (pd.DataFrame([[1, 2, 3]], columns=["from_node", "source_node", "to_node"]), {}, "both"),
        ([(1, 2)], {"threads": -1}, "threads"),
        ([(1, 2)], {"explain": True}, "explain"),
        ([(1, 2)], {"geometry": True}, "coordinates"),
    ],
)
def test_bad_batches_are_refused(grid, pairs, options, message):
    with pytest.raises(ksp.UsageError, match=message):
        ksp.open(grid).route_many(pairs, **options)


def test_far_moves_are_shown_and_warned_of_once(block):
    pairs = [((-33.9, 151.2), (-33.896, 151.203))] * 3
    with pytest.warns(ksp.RoutingWarning, match="3 of 3 pairs.*445 m") as issued:
        routes = ksp.open(block).route_many(pairs, k=1, geometry=True)
    assert len(issued) == 1
    assert list(routes.columns[-5:]) == ["geometry", "from_snap_m", "to_snap_m", "rules", "blocked_by"]
    assert list(routes.to_snap_m) == [444.78] * 3
