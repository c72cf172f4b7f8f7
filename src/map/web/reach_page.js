// The page as ksp-reach saves it: an area for each limit, and the point.

import { byId, element, offerDownloads, showWarnings } from "./dom.js";
import { copyNear } from "./places.js";
import { reachAreas } from "./reach_areas.js";
import { MEDIA_TYPES, savedMap } from "./saved_page.js";
import { subtitleOf } from "./words.js";

/** @param {SavedReach} saved */
export function startReachPage({ graph, tiles, reach, in_minutes }) {
  const map = savedMap(graph, tiles);
  document.title = "ksp reach";
  byId("panel").setAttribute("aria-label", "Reach");
  byId("subtitle").textContent = subtitleOf(graph, "Reach");
  byId("results").setAttribute("aria-label", "Areas");
  byId("routes").setAttribute("aria-label", "Areas, the smallest first");
  byId("status").textContent =
    reach.message ??
    (reach.inbound ? "Where the point can be reached from" : "What can be reached from the point");
  showWarnings(reach.warnings);
  offerDownloads(async () => new Blob([JSON.stringify(reach)], { type: MEDIA_TYPES.geojson }), "reach");
  byId("gpx").hidden = true;
  byId("downloads").hidden = false;

  const bounds = L.latLngBounds([]);
  for (const { shape, words, swatch } of reachAreas(reach, map.longitude, in_minutes)) {
    shape.bindTooltip(words, { sticky: true }).addTo(map.leaflet);
    bounds.extend(shape.getBounds());
    const row = element("button", { type: "button", class: "ranked" }, swatch, words);
    row.addEventListener("click", () => map.fit(shape.getBounds(), false));
    byId("routes").prepend(element("li", {}, row));
  }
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
