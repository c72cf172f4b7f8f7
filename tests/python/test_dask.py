"""On a cluster of processes that listens on loopback."""

import os
import signal
from pathlib import Path

import dask.dataframe as dd
import geopandas
import ksp.dask
import pandas as pd
import pytest
from distributed import Client, LocalCluster


@pytest.fixture(scope="module", autouse=True)
def client():
    listening = {"host": "127.0.0.1", "dashboard_address": None}
    # Without a dashboard the scheduler still serves a health page.
    listening["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **listening) as cluster, Client(cluster) as client:
        yield client


def test_each_worker_maps_the_graph_once(client, town, make_pairs, assert_equals_batch, tmp_path):
    pairs = make_pairs(120)
    for folder in ("first", "second"):
        ksp.dask.route_to_parquet(town, dd.from_pandas(pairs, 12), tmp_path / folder, ids=True)
    assert_equals_batch(pd.read_parquet(tmp_path / "second"), pairs)
    mappings = client.run(lambda: Path("/proc/self/maps").read_text().count(str(town)))
    assert max(mappings.values()) == 1


def test_closures_tie_as_in_one_batch(graph, make_pairs, assert_equals_batch):
    pairs = make_pairs(1300)
    routes = ksp.dask.route_many(
        graph, dd.from_pandas(pairs, 7), k=2, ids=True, avoid="toll", metric="distance"
    )
    assert_equals_batch(routes.compute(), pairs, "-k", 2, "--avoid", "toll", "--metric", "distance")


def test_rows_are_numbered_across_files_and_empty_partitions(graph, make_pairs, tmp_path):
    pairs = make_pairs(9).drop(columns="id")
    # The third file has only a pair without a route.
    for i, (first, last) in enumerate([(0, 2), (2, 2), (2, 3), (3, 9)]):
        pairs[first:last].to_parquet(tmp_path / f"{i}.parquet", index=False)
    files = dd.from_map(pd.read_parquet, sorted(map(str, tmp_path.glob("*.parquet"))))
    ksp.dask.route_to_parquet(graph, files, tmp_path / "out", ids=True, geometry=True)
    routes, expected = pd.read_parquet(tmp_path / "out"), graph.route_many(pairs, geometry=True)
    assert list(routes.id) == list(expected.id)
    assert list(geopandas.GeoSeries.from_wkb(routes.geometry)) == list(expected.geometry)


@pytest.mark.parametrize("options", [{}, {"avoid": "toll"}])
def test_ids_survive_the_optimiser(graph, make_pairs, tmp_path, options):
    wide = make_pairs(40).drop(columns="id").assign(**{f"note{i}": "x" * 50 for i in range(40)})
    for i in range(8):
        wide[5 * i : 5 * i + 5].to_parquet(tmp_path / f"{i}.parquet", index=False)
    pairs = dd.read_parquet(tmp_path)
    routes = ksp.dask.route_many(graph, pairs, k=1, **options)
    assert list(routes.partitions[2].compute().id) == [10, 11, 12, 13, 14]
    assert list(routes.tail(2).id) == [38, 39]
    merged = routes.merge(dd.from_pandas(wide.assign(id=range(40)), 3), on="id")[["id", "cost"]].compute()
    expected = graph.route_many(wide, k=1, **options)
    pd.testing.assert_series_equal(merged.sort_values("id").cost, expected.cost, check_index=False)


def test_a_worker_refuses_another_graph(graph, block, make_pairs):
    with pytest.raises(ksp.InputError, match="different graph"):
        ksp.dask.route_many(graph, dd.from_pandas(make_pairs(4), 1), worker_path=block).compute()


def test_only_earlier_routes_are_overwritten(graph, make_pairs, tmp_path):
    pairs = dd.from_pandas(make_pairs(6), 3)
    ksp.dask.route_to_parquet(graph, pairs, tmp_path, k=1)
    with pytest.raises(ksp.UsageError, match="overwrite=True"):
        ksp.dask.route_to_parquet(graph, pairs, tmp_path, k=1)
    ksp.dask.route_to_parquet(graph, pairs.repartition(npartitions=1), tmp_path, k=1, overwrite=True)
    assert len(pd.read_parquet(tmp_path)) == 6
    (tmp_path / "notes.txt").touch()
    with pytest.raises(ksp.UsageError, match=r"notes\.txt"):
        ksp.dask.route_to_parquet(graph, pairs, tmp_path, overwrite=True)
    assert len(list(tmp_path.iterdir())) == 2


def test_earlier_routes_outlive_a_run_that_fails(graph, block, make_pairs, tmp_path):
    pairs = dd.from_pandas(make_pairs(6), 3)
    ksp.dask.route_to_parquet(graph, pairs, tmp_path, k=1)
    with pytest.raises(ksp.InputError, match="different graph"):
        ksp.dask.route_to_parquet(graph, pairs, tmp_path, overwrite=True, worker_path=block)
    assert len(pd.read_parquet(tmp_path)) == 6
    ksp.dask.route_to_parquet(graph, pairs, tmp_path, k=1, links=True, overwrite=True)
    assert list(pd.read_parquet(tmp_path).links[0]) == graph.route_many(make_pairs(6), 1, links=True).links[0]
    assert len(list(tmp_path.iterdir())) == 3


def test_every_lazy_frame_can_be_saved_and_read_back(graph, make_pairs, tmp_path):
    routes = ksp.dask.route_many(
        graph, dd.from_pandas(make_pairs(4), 4), 1, ids=True, links=True, geometry=True
    )
    line = graph.routes((50.0230, -15.0450), (50.0157, -15.0157))[0].geometry
    trace = pd.DataFrame(line, columns=["lon", "lat"]).assign(trip="a")
    fixes = dd.from_pandas(pd.concat([trace, trace.assign(trip="at sea", lat=10.0)], ignore_index=True), 4)
    frames = [
        (routes, "nodes"),
        (routes[routes.status == "ok"], "link_cost"),
        (ksp.dask.match(graph, fixes), "ways"),
        (ksp.dask.observed(graph, fixes, 2, links=True), "links"),
    ]
    for number, (frame, column) in enumerate(frames):
        frame.to_parquet(tmp_path / str(number))
        saved = [list(cell) for cell in pd.read_parquet(tmp_path / str(number))[column].dropna()]
        assert saved
        assert saved == list(frame.compute()[column].dropna())


def test_a_worker_killed_halfway_loses_nothing(client, graph, make_pairs, assert_equals_batch, tmp_path):
    pairs, output, victim = make_pairs(400), tmp_path / "routes", tmp_path / "victim"
    workers = set(client.run(os.getpid).values())

    def die_once(partition, partition_info=None):
        """Leaves half a file behind, as a worker that is killed while it writes does."""
        halfway = len(list(output.glob("*.parquet"))) >= 8
        if halfway and os.getpid() in workers and not victim.exists():
            victim.write_text(str(os.getpid()))
            (output / f"routes.{partition_info['number']:08d}.parquet").write_bytes(b"PAR1")
            os.kill(os.getpid(), signal.SIGKILL)
        return partition

    source = dd.from_pandas(pairs, 20)
    ksp.dask.route_to_parquet(graph, source.map_partitions(die_once, meta=source._meta), output, ids=True)
    assert int(victim.read_text()) in workers
    assert_equals_batch(pd.read_parquet(output), pairs)
