"""The DataFrames of flows and vital roads, which show their map in a notebook."""

from __future__ import annotations

import functools
import html
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ksp import _core
from ksp._labels import Labels, numbers_if_all
from ksp._options import Path

_ROWS_UNDER_MAP = 10


@dataclass
class Extras:
    """What comes with a frame of roads."""

    report: _core.Report
    unrouted: pd.DataFrame
    pairs: pd.DataFrame | None = None
    routes: pd.DataFrame | None = None
    has_map: bool = False


class RoadFrame(pd.DataFrame):
    """A row for each road, with the columns of ksp-flows or ksp-vital; with lines, a GeoDataFrame too.

    The map and the members below belong to the result itself. A copy or a selection is an ordinary frame.
    """

    @property
    def totals(self) -> dict[str, float]:
        """The pairs and the demand, how much of each found no route or was left out, and the whole cost."""
        return self._extras().report.totals()

    @property
    def unrouted(self) -> pd.DataFrame:
        """The pairs without a route, and why."""
        return self._extras().unrouted

    @property
    def pairs(self) -> pd.DataFrame | None:
        """With `pairs=True`, each pair's best cost, mean cost and logsum."""
        return self._extras().pairs

    @property
    def routes(self) -> pd.DataFrame | None:
        """With `routes=True`, each route with its probability and flow."""
        return self._extras().routes

    @property
    def gaining_roads(self) -> pd.DataFrame:
        """In a comparison, each street that gains traffic, by the link that gains most."""
        return pd.DataFrame(self).loc[list(self._comparison()["gaining"]), :]

    @property
    def losing_roads(self) -> pd.DataFrame:
        """In a comparison, each street that loses traffic, by the link that loses most."""
        return pd.DataFrame(self).loc[list(self._comparison()["losing"]), :]

    @property
    def zones(self) -> pd.DataFrame:
        """In a comparison, what the trips from each origin pay more, and how many are cut off."""
        zones = pd.DataFrame(self._comparison()["zones"], columns=["zone", "demand", "extra_cost", "cut_off"])
        return zones.assign(zone=numbers_if_all(zones["zone"].tolist()))

    @property
    def removed(self) -> pd.DataFrame:
        """With `compare_with`, the earlier run's links that this graph lacks."""
        ids = ["way" if "way" in self.columns else "arc", "from_node", "to_node"]
        links = pd.DataFrame(self._comparison()["removed"], columns=[*ids, "unchanged_flow", "name"])
        return links.assign(**{name: numbers_if_all(links[name].tolist()) for name in ids})

    def _comparison(self) -> dict[str, Any]:
        comparison = self._extras().report.comparison()
        if comparison is None:
            raise AttributeError("this result is of no comparison")
        return comparison

    def save(self, path: Path) -> None:
        """Writes what the program would: .csv, .json, .geojson, .txt, or .html for the map."""
        self._extras().report.save(path)

    def _extras(self) -> Extras:
        extras: Extras | None = vars(self).get("_ksp_extras")
        if extras is None:
            raise AttributeError("a copy of the result has only its rows")
        return extras

    def _repr_html_(self) -> str | None:
        extras = vars(self).get("_ksp_extras")
        plain: Any = pd.DataFrame(self)
        if extras is None or not extras.has_map:
            table: str | None = plain._repr_html_()
            return table
        page = html.escape(extras.report.format("html"))
        first = plain.head(_ROWS_UNDER_MAP).drop(columns=["geometry", "detour_geometry"], errors="ignore")
        frame = (
            f'<iframe title="Roads" srcdoc="{page}" style="width: 100%; height: 520px; border: 0"></iframe>'
        )
        return f"{frame}{first.to_html()}<p>{len(self):,} rows</p>"


@functools.cache
def _geo_road_frame() -> Any:
    """Made on demand, as GeoPandas may be absent."""
    import geopandas

    def reduce(frame: Any) -> tuple[Any, ...]:
        return geopandas.GeoDataFrame, (pd.DataFrame(frame),)

    return type(
        "GeoRoadFrame", (RoadFrame, geopandas.GeoDataFrame), {"__reduce__": reduce, "__module__": "ksp"}
    )


def road_frame(labels: Labels, extras: Extras, lines: bool) -> RoadFrame:
    columns = extras.report.columns(lines)
    road = "way" if "way" in columns else "arc"
    numbers = columns[road]
    columns[road] = labels.roads(numbers)
    for end in {"from_node", "to_node"} & columns.keys():
        columns[end] = labels.nodes(columns[end])
    if "detour" in columns:
        columns["detour"] = [None if roads is None else labels.roads(roads) for roads in columns["detour"]]

    frame: RoadFrame
    if lines:
        import geopandas

        shapes = [_shape(labels, parts, numbers[i : i + 1]) for i, parts in enumerate(columns["geometry"])]
        columns["geometry"] = geopandas.GeoSeries(shapes, crs=4326)
        if "detour_geometry" in columns:
            detours = extras.report.columns(False)["detour"]
            shapes = [
                _shape(labels, *detour) for detour in zip(columns["detour_geometry"], detours, strict=True)
            ]
            columns["detour_geometry"] = geopandas.GeoSeries(shapes, crs=4326)
        frame = _geo_road_frame()(columns, geometry="geometry")
    else:
        frame = RoadFrame(columns)
    extras.has_map = labels.network.has_coordinates
    object.__setattr__(frame, "_ksp_extras", extras)
    return frame


def _shape(labels: Labels, parts: list[_core.Floats], roads: _core.Integers) -> Any:
    import shapely

    if len(parts) == 1:
        return shapely.linestrings(labels.line(parts[0].reshape(-1, 2), roads))
    return shapely.MultiLineString([np.reshape(part, (-1, 2)) for part in parts]) if parts else None
