"""Tables of costs, and OMX files."""

import h5py
import ksp
import numpy as np
import pandas as pd
import pytest

START, END = (50.0230, -15.0450), (50.0157, -15.0157)


def test_a_point_off_the_network_empties_only_its_own_row_and_column(graph):
    with pytest.warns(ksp.RoutingWarning, match="point 1 has no routes"):
        table = graph.table([START, (0, 0), END])
    assert np.isnan(table.cost).tolist() == [[False, True, False], [True] * 3, [False, True, False]]
    assert table.cost[0, 2] == graph.routes(START, END)[0].cost
    assert [bool(message) for message in table.origin_messages] == [False, True, False]
    assert table.origins[1] == ksp.Place()


def test_approaches_are_for_each_point_or_for_all(block):
    graph, stop = ksp.open(block), (-33.9001, 151.2005)
    each = graph.table([1], [stop] * 3, destination_approach=[None, "curb", "opposite"]).distance_m[0]
    assert (
        each[0] == each[1] < each[2] == graph.table([1], [stop], destination_approach="opposite").distance_m
    )
    with pytest.raises(ksp.UsageError, match="2 values for 3 points"):
        graph.table([stop] * 3, approach=["curb", "curb"])


def test_past_the_work_limit_every_cell_is_empty(graph):
    table = graph.table([START, END], work_limit=1)
    assert (table.status, np.isnan(table.cost).sum()) == ("gave_up", 4)


@pytest.mark.parametrize("ids", [[30, 4], [2**40, 1], ["007", "北"]])
def test_a_table_of_zones_comes_back_from_omx(graph, tmp_path, ids):
    zones = pd.DataFrame({"zone_id": ids, "lat": [START[0], END[0]], "lon": [START[1], END[1]]})
    for table in (graph.table(zones), graph.table(zones, [END, START, END])):
        table.to_omx(tmp_path / "skims.omx")
        back = ksp.read_omx(tmp_path / "skims.omx", "distance_m")
        assert (list(back.index), list(back.columns)) == (ids, table.destination_ids)
        assert back.to_numpy().ravel().tolist() == table.to_pandas()["distance_m"].tolist()
    assert [path.name for path in tmp_path.iterdir()] == ["skims.omx"]


def test_omx_serves_as_demand_and_is_never_guessed_at(grid, tools, tmp_path):
    path = tmp_path / "trips.omx"
    ksp.write_omx(path, {"am": [[0, 5], [-1, 0]], "pm": np.eye(2)}, [9, 2])
    with h5py.File(path, "a") as file:
        file["data/am"].attrs["NA"] = -1
        file["lookup/district"] = [1, 1]
    with pytest.raises(ksp.UsageError, match="needs matrix=NAME; it has 'am', 'pm'"):
        ksp.read_omx(path)
    with pytest.raises(ksp.UsageError, match="needs lookup=NAME"):
        ksp.read_omx(path, "am")
    with pytest.raises(ksp.InputError, match="an id twice"):
        ksp.read_omx(path, "am", "district")
    demand = ksp.open(grid).demand(ksp.read_omx(path, "am", "zones")).query("demand > 0")
    assert demand[["from_node", "to_node", "demand"]].to_numpy().tolist() == [[9, 2, 5]]
    assert "ksp.read_omx" in tools.run("table", grid, path, status=1).stderr
    with pytest.raises(ksp.InputError, match="cannot read it as an OMX file"):
        ksp.read_omx(grid)
