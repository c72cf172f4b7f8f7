// The page as ksp-reach saves it: an area for each limit, and the point.

import { byId, element, offerDownloads } from "./dom.js";
import { copyNear, unbrokenLine } from "./places.js";
import { MEDIA_TYPES, savedMap } from "./saved_page.js";
import { subtitleOf } from "./words.js";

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

/** @param {SavedReach} saved */
export function startReachPage({ graph, tiles, reach, in_minutes }) {
  const map = savedMap(graph, tiles);
  document.title = "ksp reach";
  byId("panel").setAttribute("aria-label", "Reach");
  byId("subtitle").textContent = subtitleOf(graph, "Reach");
  byId("results").setAttribute("aria-label", "Areas");
  byId("routes").setAttribute("aria-label", "Areas, the smallest first");
  byId("status").textContent =
    reach.message ?? (reach.inbound ? "Where the point can be reached from" : "What can be reached from the point");
  byId("warnings").replaceChildren(...reach.warnings.map((warning) => element("li", {}, warning)));
  offerDownloads(async () => new Blob([JSON.stringify(reach)], { type: MEDIA_TYPES.geojson }), "reach");
  byId("gpx").hidden = true;
  byId("downloads").hidden = false;

  const coverOf = (/** @type {number} */ layers) => 1 - (1 - FULL_COVER) ** (layers / reach.features.length);
  const bounds = L.latLngBounds([]);
  reach.features.forEach(({ properties, geometry }, i) => {
    const words = in_minutes ? `Within ${properties.minutes} min` : `Within a cost of ${properties.minutes}`;
    const area = L.polygon(polygonsOf(geometry, map.longitude), {
      color: AREA_COLOUR,
      weight: 1.5,
      fillOpacity: coverOf(1),
      className: "reached-area",
    });
    area.bindTooltip(words, { sticky: true }).addTo(map.leaflet);
    bounds.extend(area.getBounds());
    const style = `background: ${AREA_COLOUR}; opacity: ${coverOf(i + 1)}`;
    const row = element("button", { type: "button", class: "ranked" }, element("span", { class: "swatch", style }), words);
    row.addEventListener("click", () => map.fit(area.getBounds(), false));
    byId("routes").prepend(element("li", {}, row));
  });
  if (reach.from) {
    const place = copyNear(L.latLng(reach.from.lat, reach.from.lon), map.longitude);
    const dot = { radius: 7, color: "#fff", weight: 2, fillColor: "#1f2933", fillOpacity: 1 };
    L.circleMarker(place, dot).bindTooltip("The point").addTo(map.leaflet);
  }

  const followAddress = () => {
    if (!map.followAddress() && bounds.isValid()) map.fit(bounds, false);
  };
  addEventListener("hashchange", followAddress);
  followAddress();
}
