"""Networks from GeoPandas, and demand from arrays and DataFrames."""

import os
import subprocess
import sys

import geopandas
import ksp
import numpy as np
import pandas as pd
import pyogrio
import pytest
from shapely import LineString, box

pytestmark = pytest.mark.filterwarnings("ignore::ksp.RoutingWarning")


@pytest.fixture
def roads():
    shapes = [LineString([(9, 48), (9.0005, 48.0005), (9, 48.001)]), LineString([(9, 48.001), (9, 48.002)])]
    table = {"u": [1, 2], "v": [2, 3], "length": [140.5, 111.25], "name": ["Aß", None]}
    return geopandas.GeoDataFrame(table, geometry=shapes, crs=4326)


@pytest.fixture
def line():
    return ksp.from_edges(
        [1, 2], [2, 3], [1, 2], directed=False, coordinates={n: (0, n / 100) for n in (1, 2, 3)}
    )


def test_any_crs_gives_the_same_route(roads):
    route = ksp.from_geopandas(roads.set_index(["u", "v"]).to_crs(25832)).routes(1, 3)[0]
    assert (route.cost, route.nodes, route.summary) == (251.75, [1, 2, 3], "Aß")
    assert ksp.from_geopandas(roads.geometry).routes((48.0015, 9), (48.001, 9))[0].cost == pytest.approx(55.6)


@pytest.mark.parametrize("name", ["it's.gpkg", "roads.shp", "roads.parquet", "roads.xlsx"])
def test_the_command_lines_advice_works(tools, roads, tmp_path, name):
    if name.endswith(".parquet"):
        roads.to_parquet(tmp_path / name)
    elif name.endswith(".xlsx"):
        pyogrio.write_dataframe(roads.to_wkt(), tmp_path / name, driver="XLSX")
    else:
        roads.to_file(tmp_path / name)
    advice = tools.run("import", name, cwd=tmp_path, status=1).stderr.partition("GeoPandas: ")[2]
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    subprocess.run(["sh", "-c", advice], cwd=tmp_path, check=True, env=os.environ | {"PATH": path})
    assert ksp.open((tmp_path / name).with_suffix(".ksp")).routes(1, 3)[0].cost == 251.75


def test_centroids_may_be_closed_to_through_traffic(roads):
    nodes = pd.DataFrame({"id": [1, 2, 3], "x": 9, "y": [48, 48.001, 48.002], "is_centroid": [0, 1, 0]})
    graph = ksp.from_geopandas(roads, nodes=nodes, block_centroids=True)
    assert [len(graph.routes(*ends)) for ends in [(1, 2), (2, 3), (1, 3)]] == [1, 1, 0]


def test_a_fault_names_the_table_and_its_line(roads):
    with pytest.raises(ksp.InputError, match='^edges, line 3, column "length": "-1'):
        ksp.from_geopandas(roads.assign(length=[1, -1]))


def test_an_infinite_weight_closes_its_edge():
    assert [route.cost for route in ksp.from_edges([1, 1], [2, 2], [np.inf, 3]).routes(1, 2)] == [3]


def test_demand_comes_in_any_form(line, tmp_path):
    array = np.array([[9, 5, 0], [0, 0, 2.5], [0, np.nan, 0]])
    long = pd.DataFrame({"O": [1, 1, 2], "D": [1, 2, 3], "tons": [9, 5, 2.5]})
    long.to_csv(tmp_path / "od.csv", index=False)
    labelled = pd.DataFrame(array, index=[1, 2, 3], columns=["1", "2", "3"]).iloc[:, ::-1]
    for source in array, long, labelled, tmp_path / "od.csv":
        for routes in line.route_many(source, k=1), line.route_many(line.demand(source), k=1):
            assert routes[["from_zone", "to_zone", "demand", "cost"]].to_numpy().tolist() == [
                [1, 2, 5, 1],
                [2, 3, 2.5, 2],
            ]
    with pytest.warns(ksp.RoutingWarning, match="both ends in one zone"):
        line.demand(long)


def test_zones_may_be_polygons_and_columns_are_kept(line):
    areas = [box(x - 0.001, -0.001, x + 0.001, 0.001) for x in (0.01, 0.03)]
    zones = geopandas.GeoDataFrame({"taz": ["west", "east"]}, geometry=areas, crs=4326).to_crs(3857)
    table = pd.DataFrame({"from_zone": ["west"], "to_zone": ["east"], "trips": [4], "mode": ["car"]})
    routes = line.route_many(line.demand(table, zones=zones, keep=["mode"]), k=1, keep=["mode"])
    assert routes[["cost", "demand", "mode"]].to_numpy().tolist() == [[3, 4, "car"]]
    with pytest.raises(ksp.InputError, match='line 2: zones has no zone "north"'):
        line.demand(table.assign(to_zone="north"), zones=zones)
