// The page as ksp-match saves it: each trace's fixes beside the route that they were matched to.

import { readAddress, writeAddress } from "./address.js";
import { byId, element, offerDownloads } from "./dom.js";
import { copyNear, unbrokenLine } from "./places.js";
import { colourOf, rankBadge } from "./route_lines.js";
import { MEDIA_TYPES, savedMap } from "./saved_page.js";
import { counted, lengthInWords, readableNames } from "./words.js";

const LEFT_OUT_COLOUR = "#c92a2a";
const OTHERS_COLOUR = "#b4bcc8";
const FIX_COLOUR = "#1f2933";
/** In metres: a fix that was left out is kept in view if it is this close to the middle of its route. */
const NEAR_ROUTE = 1000;

/** @type {Record<string, string>} */
const CAUSES = {
  off_network: "the trace leaves the map’s roads",
  no_route: "no legal route fits",
  too_fast: "the jump is too far for the time",
};

/** The mean over the pieces' fixes, where a fix in no piece counts as 0. @param {MatchedTrace} trace */
function confidenceOf({ routes, fixes }) {
  const sum = fixes.reduce((total, { rank }) => total + (rank ? routes[rank - 1].confidence : 0), 0);
  return fixes.length > 0 ? sum / fixes.length : 0;
}

/** @param {MatchedTrace} trace */
function remarksOn({ fixes, splits }) {
  const leftOut = fixes.filter(({ status }) => status !== "matched").length;
  return [
    `${fixes.length} ${fixes.length === 1 ? "fix" : "fixes"}${leftOut ? `, ${leftOut} left out` : ""}`,
    ...(splits.length > 0 ? [`split at fix ${splits.map((split) => split.after_fix).join(", ")}`] : []),
  ].join(" · ");
}

class MatchView {
  #map;
  #traces;
  #lines;
  #details = L.layerGroup();
  /** Thousands of fixes are too many for SVG. The lines share it, or it would hide them from the pointer. */
  #canvas = L.canvas({ tolerance: 4 });
  #rows;
  /** From 1; 0 for none. */
  #chosen = 0;

  /** @param {import("./base_map.js").BaseMap} map @param {MatchedTrace[]} traces */
  constructor(map, traces) {
    this.#map = map;
    this.#traces = traces;
    this.#lines = traces.map(({ routes }, i) =>
      L.polyline(
        routes.map(({ geometry }) =>
          unbrokenLine(
            geometry.map(([lon, lat]) => L.latLng(lat, lon)),
            map.longitude,
          ),
        ),
        { renderer: this.#canvas, color: colourOf(i + 1), opacity: 0.85 },
      )
        .on("click", () => this.#choose(i + 1))
        .addTo(map.leaflet),
    );
    this.#details.addTo(map.leaflet);
    this.#rows = traces.map((trace, i) => this.#row(trace, i + 1));
    const leastSureFirst = traces
      .map((trace, i) => ({ confidence: confidenceOf(trace), row: this.#rows[i] }))
      .sort((a, b) => a.confidence - b.confidence);
    byId("routes").replaceChildren(...leastSureFirst.map(({ row }) => element("li", {}, row)));
  }

  /** @param {number} number of the trace, from 1; 0 for all @param {boolean} fit */
  show(number, fit) {
    const trace = this.#traces[number - 1] ?? (this.#traces.length === 1 ? this.#traces[0] : undefined);
    this.#chosen = trace ? this.#traces.indexOf(trace) + 1 : 0;
    const shown = (/** @type {number} */ i) => !trace || i + 1 === this.#chosen;
    // However many of the others lie on one road, they add up to no more than pale grey.
    this.#lines.forEach((line, i) =>
      line.setStyle(
        shown(i) ? { color: colourOf(i + 1), weight: trace ? 7 : 5 } : { color: OTHERS_COLOUR, weight: 2 },
      ),
    );
    this.#lines[this.#chosen - 1]?.bringToFront();
    this.#rows.forEach((row, i) => row.setAttribute("aria-pressed", String(i + 1 === this.#chosen)));
    this.#details.clearLayers();
    const bounds = L.latLngBounds([]);
    this.#lines.forEach((line, i) => shown(i) && bounds.extend(line.getBounds()));
    // A stray fix, as at 0,0, would take the view to a blank world.
    const around = bounds.isValid()
      ? bounds
          .getCenter()
          .toBounds(2 * NEAR_ROUTE)
          .extend(bounds.pad(0.5))
      : null;
    for (const place of trace ? this.#drawFixes(trace) : []) {
      if (around ? around.contains(place) : this.#map.isNearGraph(place)) bounds.extend(place);
    }
    if (fit && bounds.isValid()) this.#map.fit(bounds, false);
  }

  /** Choosing the chosen trace lets it go. @param {number} number */
  #choose(number) {
    this.show(number === this.#chosen ? 0 : number, true);
    writeAddress({ trace: this.#chosen > 0 ? String(this.#chosen) : undefined });
  }

  /** @param {MatchedTrace} trace @returns {L.LatLng[]} where its fixes lie */
  #drawFixes({ fixes, splits }) {
    const at = (/** @type {number} */ lat, /** @type {number} */ lon) =>
      copyNear(L.latLng(lat, lon), this.#map.longitude);
    const places = fixes.map(({ lat, lon }) => at(lat, lon));
    const thin = { renderer: this.#canvas, color: FIX_COLOUR, weight: 1, interactive: false };
    const ties = fixes.flatMap(({ road_lat, road_lon }, i) =>
      road_lat === undefined || road_lon === undefined ? [] : [[places[i], at(road_lat, road_lon)]],
    );
    this.#details.addLayer(L.polyline(places, { ...thin, opacity: 0.45, dashArray: "2 4" }));
    this.#details.addLayer(L.polyline(ties, thin));
    fixes.forEach(({ status, snap_m }, i) => {
      const matched = status === "matched";
      const where = matched ? `${lengthInWords(snap_m ?? 0)} from the route` : status.replace("_", " ");
      const dot = L.circleMarker(places[i], {
        renderer: this.#canvas,
        radius: i === 0 ? 6.5 : matched ? 3.5 : 4.5,
        color: "#fff",
        weight: 1.5,
        fillColor: matched ? FIX_COLOUR : LEFT_OUT_COLOUR,
        fillOpacity: 1,
      });
      this.#details.addLayer(dot.bindTooltip(`Fix ${i}: ${where}`));
    });
    for (const { after_fix, before_fix, cause } of splits) {
      const style = { renderer: this.#canvas, color: LEFT_OUT_COLOUR, weight: 3, dashArray: "6 6" };
      const gap = L.polyline([places[after_fix], places[before_fix]], style);
      this.#details.addLayer(gap.bindTooltip(`Split: ${CAUSES[cause]}`));
    }
    return places;
  }

  /** @param {MatchedTrace} trace @param {number} number */
  #row(trace, number) {
    const { id, routes, message } = trace;
    const length = routes.reduce((sum, route) => sum + route.distance_m, 0);
    const streets = message ?? routes.map(({ summary }) => readableNames(summary)).find(Boolean) ?? "";
    const row = element(
      "button",
      { type: "button", class: "route", style: `--colour: ${colourOf(number)}` },
      rankBadge(number),
      element("span", { class: "figure" }, element("bdi", {}, id)),
      element("span", { class: "other-figure" }, message ? "" : lengthInWords(length)),
      element(
        "span",
        { class: "extra" },
        message ? "not matched" : `confidence ${confidenceOf(trace).toFixed(2)}`,
      ),
      element("span", { class: "streets", title: streets }, element("bdi", {}, streets)),
      element("span", { class: "relation" }, remarksOn(trace)),
    );
    row.addEventListener("click", () => this.#choose(number));
    return row;
  }
}

/** @param {SavedMatches} saved */
export function startMatchPage(saved) {
  const { graph, traces, tiles } = saved;
  const map = savedMap(graph, tiles);
  const view = new MatchView(map, traces);
  byId("subtitle").textContent = "GPS traces on the map";
  byId("routes").setAttribute("aria-label", "Traces, the least confident first");
  const order = traces.length > 1 ? ", the least confident first. Choose one to see its fixes" : "";
  byId("status").textContent = `${counted(traces.length, "trace")}${order}`;
  byId("ending").textContent = "Dots are fixes, and the large one is the first. Red ones were left out.";
  byId("downloads").hidden = false;
  offerDownloads(async (format) => new Blob([saved[format]], { type: MEDIA_TYPES[format] }), "matches");

  const followAddress = () => {
    const number = Number(readAddress().get("trace"));
    view.show(number, !map.followAddress());
  };
  addEventListener("hashchange", followAddress);
  followAddress();
}
