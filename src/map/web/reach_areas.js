// The areas within reach, on the map.

import { element } from "./dom.js";
import { unbrokenLine } from "./places.js";

const AREA_COLOUR = "#1a5fd8";
/** The areas lie on each other. Where all of them do, they cover this much of the map. */
const FULL_COVER = 0.5;

/** @param {AreaGeometry} geometry @param {number} longitude */
function polygonsOf(geometry, longitude) {
  const polygons = geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates;
  return polygons.map((rings) =>
    rings.map((ring) =>
      unbrokenLine(
        ring.map(([lon, lat]) => L.latLng(lat, lon)),
        longitude,
      ),
    ),
  );
}

/**
 * A shape for each limit, the largest first, with its words and a sample of its colour.
 * @param {Reach} reach
 * @param {number} longitude
 * @param {boolean} inMinutes
 */
export function reachAreas({ features }, longitude, inMinutes) {
  const coverOf = (/** @type {number} */ layers) => 1 - (1 - FULL_COVER) ** (layers / features.length);
  const style = { color: AREA_COLOUR, weight: 1.5, fillOpacity: coverOf(1), className: "reached-area" };
  return features.map(({ properties: { minutes }, geometry }, i) => ({
    shape: L.polygon(polygonsOf(geometry, longitude), style),
    words: inMinutes ? `Within ${minutes} min` : `Within a cost of ${minutes}`,
    swatch: element("span", {
      class: "swatch",
      style: `background: ${AREA_COLOUR}; opacity: ${coverOf(i + 1)}`,
    }),
  }));
}
