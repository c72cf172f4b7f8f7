"""Roads added at the import, and speeds and costs by link."""

import geopandas
import ksp
import pandas as pd
import pytest
from shapely import LineString

TRIP = (50.0230, -15.0450), (50.0157, -15.0157)


def test_roads_come_as_a_frame_in_any_system_or_as_a_dict(graph, data):
    [before] = graph.routes(*TRIP, k=1)
    ends = before.geometry[1], before.geometry[-2]
    tags = {"highway": ["trunk"], "maxspeed": [100], "ref": [None]}
    roads = geopandas.GeoDataFrame(tags, geometry=[LineString(ends)], crs=4326)
    for given in (roads.to_crs(3857), roads.__geo_interface__):
        changed = ksp.import_graph(data / "town.osm", add_roads=given)
        assert "the end of the added way -1 joins" in changed.import_summary
        assert -1 in changed.routes(*TRIP, k=1)[0].ways
    with pytest.raises(ksp.InputError, match="loose"):
        ksp.import_graph(data / "town.osm", add_roads=roads.set_geometry(roads.translate(1, 0)))


def test_costs_and_speeds_take_links_and_ways(graph):
    [best] = graph.routes(*TRIP, k=1, links=True)
    link = best.links["links"][3]
    for costs in ({link: 9000}, pd.DataFrame({"link": [link], "cost": [9000.0]})):
        assert link not in graph.routes(*TRIP, k=1, links=True, costs=costs)[0].links["links"]
    closed = pd.DataFrame({"way": [best.ways[2]], "speed": [0]})
    assert best.ways[2] not in graph.routes(*TRIP, k=1, speeds=closed)[0].ways
