"""Places: those that have a name, and those at which a route's points met the network."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, Literal

PlaceKind = Literal["street", "city", "town", "island", "suburb", "village", "neighbourhood", "hamlet"]


@dataclass(frozen=True)
class NamedPlace:
    """A street, a town or a quarter, from `Graph.places`. Any query takes it as a point."""

    name: str
    """As the map spells it."""
    kind: PlaceKind
    """Either "street", or the kind of place as OpenStreetMap has it."""
    near: str | None
    """The town or quarter that it is in or near, if there is one."""
    lat: float
    """The latitude of a point near the middle of the street, or of the centre of the place."""
    lon: float
    """The longitude of that point."""

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A GeoJSON Point."""
        return {"type": "Point", "coordinates": (self.lon, self.lat)}


@dataclass(frozen=True)
class Place:
    """Where a start, stop or destination met the network."""

    lat: float | None = None
    """Its latitude; None in a graph without coordinates."""
    lon: float | None = None
    """Its longitude."""
    snap_m: float | None = None
    """How far that is from the coordinate that was asked for, in metres."""
    node: Any = None
    """The node, if the place is a junction."""
    name: str | None = None
    """For a point that was given by name: the street or town that it was taken to be."""
    kind: PlaceKind | None = None
    """What kind of place that is."""
    near: str | None = None
    """The town or quarter that it is in or near."""
    others: tuple[NamedPlace, ...] = ()
    """Up to five other places of that name, the most prominent first."""
    blocked_by: dict[str, Any] | None = field(default=None, hash=False)
    """For a blocked point: the `way` or `node`, the `tag` or `option` that shuts it off, and `moved_m`."""

    def __repr__(self) -> str:
        shown = [*vars(self).items()][: 8 if self.name else 4]
        if self.blocked_by:
            shown.append(("blocked_by", self.blocked_by))
        return f"Place({', '.join(f'{name}={value!r}' for name, value in shown)})"


def place_of(fields: dict[str, Any]) -> Place:
    """From a place of the JSON answer."""
    others = tuple(NamedPlace(**other) for other in fields.get("others", ()))
    members: dict[str, Any] = fields | {"others": others}
    return Place(**members)
