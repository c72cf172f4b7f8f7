"""Translation between what the user calls nodes and edges, and the engine's ids."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from ksp import _core
from ksp._errors import UsageError


def id_text(value: object) -> str:
    """An id as the engine reads it. Whole floats count as integers, since a gap in a column makes them so."""
    if isinstance(value, float | np.floating) and float(value).is_integer():
        return str(int(value))
    return str(value)


def numbers_if_all(texts: Sequence[str]) -> Any:
    """Text stays text if a number would lose anything of it, as of "007"."""
    whole = [int(text) if text.lstrip("-").isdecimal() and text.count("-") < 2 else None for text in texts]
    return whole if list(map(str, whole)) == list(texts) and None not in whole else list(texts)


def engine_text(text: str) -> str:
    """Without lone surrogates, which UTF-8 cannot hold."""
    return text.encode(errors="backslashreplace").decode()


def engine_ids(labels: Sequence[Hashable]) -> tuple[_core.Ids, bool]:
    """Distinct ids for distinct labels, and whether they are the labels themselves."""
    kinds = set(map(type, labels))
    if all(kind is int or issubclass(kind, np.integer) for kind in kinds):
        try:
            return np.array(labels, dtype=np.int64), True
        except OverflowError:
            pass
    elif kinds == {str} and all(map(str.isprintable, map(str, labels))):
        return list(map(str, labels)), True
    names = list(map(ascii, labels))
    if len(set(names)) < len(names):
        names = [f"{name}#{position}" for position, name in enumerate(names)]
    return names, False


def lat_lon(value: Any) -> tuple[float, float] | None:
    """The coordinates of a pair of numbers or of a GeoJSON point; None for anything else."""
    shape = getattr(value, "__geo_interface__", value)
    if isinstance(shape, dict):
        if shape.get("type") != "Point" or len(shape.get("coordinates", ())) < 2:
            return None
        return float(shape["coordinates"][1]), float(shape["coordinates"][0])
    if isinstance(value, str | bytes | set | frozenset):
        return None
    try:
        lat, lon = value
        return float(lat), float(lon)
    except (TypeError, ValueError):
        return None


class Labels:
    """For a graph whose ids are the engine's own, unless `nodes` says what each of its names stands for."""

    def __init__(self, network: _core.Network, nodes: dict[str, Hashable] | None = None) -> None:
        self.network = network
        self._node_of = nodes or {}
        self._name_of = {node: name for name, node in self._node_of.items()}

    def point(self, value: Any) -> _core.Point:
        """A node's label wins over its reading as a coordinate: grid graphs label their nodes (0, 1)."""
        if self._name_of:
            try:
                return self._name_of[value]
            except (KeyError, TypeError):
                coordinates = lat_lon(value) if self.network.has_coordinates else None
                return coordinates or f"{value!a} "  # no name ends in a space
        if isinstance(value, str):
            text = engine_text(value)
            if self.network.has_coordinates and not self.network.has_node(text):
                try:
                    return _core.parse_lat_lon(text)
                except UsageError:
                    pass
            return text
        if isinstance(value, numbers.Real):
            return id_text(value)
        if coordinates := lat_lon(value):
            return coordinates
        raise UsageError(f"a point is (latitude, longitude), a name or a node's id, not {value!r:.80}")

    def node(self, name: Any) -> Any:
        """The label of a node that the engine names."""
        return self._node_of[name] if self._node_of else name

    @property
    def renames_nodes(self) -> bool:
        return bool(self._node_of)

    def node_or_text(self, name: str) -> Any:
        """The same for text that may name no node."""
        return self._node_of.get(name, name)

    def nodes(self, found: _core.Integers) -> list[Any]:
        names = self.network.node_names(found)
        if self._node_of and names:
            return [self._node_of[name] for name in names]
        return names or list(found.tolist())

    def roads(self, found: _core.Integers) -> list[Any]:
        return self.network.road_names(found) or list(found.tolist())

    def road_ids(self, given: Any) -> list[str]:
        """The engine's ids for what `avoid_way` lists."""
        return [id_text(road) for road in listed(given)]

    def line(self, straight: _core.Floats, roads: _core.Integers) -> _core.Floats:
        """A route's rows of longitude and latitude, given the engine's."""
        return straight


def listed(given: Any) -> list[Any]:
    """The values of an option that takes one or several."""
    if given is None:
        return []
    return [given] if isinstance(given, str | numbers.Number) else list(given)
