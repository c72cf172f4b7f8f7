// The page as ksp-flows and ksp-vital save it: roads as wide as their figures, a legend and a ranking.

import { Segments } from "./departures.js";
import { byId, element, offerDownloads, showWarnings } from "./dom.js";
import { copyNear, unbrokenLine } from "./places.js";
import {
  amountInWords,
  basisInWords,
  detailsOf,
  endsOf,
  headingOf,
  isClosed,
  measuresOf,
  roadTitle,
  totalsInWords,
} from "./report_words.js";
import { savedMap } from "./saved_page.js";
import { waypointPin } from "./waypoints.js";
import { subtitleOf } from "./words.js";

const WIDEST = 14;
const THINNEST = 1;
const LISTED = 50;
const COLOURS = {
  plain: "#1a5fd8",
  more: "#d9480f",
  less: "#1a5fd8",
  cut: "#862e9c",
  detour: "#0b8562",
  closed: "#1c2430",
};
const DOTTED = `repeating-linear-gradient(90deg, ${COLOURS.closed} 0 4px, #fff 0 8px)`;

/**
 * @typedef {object} Road What is drawn as one line: a row, or the two directions of one stretch.
 * @property {RoadFigures[]} rows
 * @property {L.LatLng[][]} lines
 */

/** @typedef {{road: Road, row: RoadFigures, value: number}} Valued A row, as the CSV has it, with one of its figures. */

/** @param {LineGeometry} geometry @param {number} longitude */
function linesOf(geometry, longitude) {
  const lines = geometry.type === "LineString" ? [geometry.coordinates] : geometry.coordinates;
  return lines.map((line) =>
    unbrokenLine(
      line.map(([lon, lat]) => L.latLng(lat, lon)),
      longitude,
    ),
  );
}

/** Rows that run along the same line would hide each other. @param {RoadReport} report @param {number} longitude */
function roadsOf(report, longitude) {
  /** @type {Map<string, Road>} */
  const roads = new Map();
  for (const { properties, geometry } of report.roads.features) {
    if (!geometry) continue;
    const lines = linesOf(geometry, longitude);
    const points = lines.flat().map(({ lat, lng }) => `${lat} ${lng}`);
    const key = points.sort().join();
    const road = roads.get(key) ?? { rows: [], lines };
    road.rows.push(properties);
    roads.set(key, road);
  }
  return [...roads.values()];
}

/** 1, 2 or 5 times a power of ten, and at most the amount. @param {number} amount */
function roundDown(amount) {
  const power = 10 ** Math.floor(Math.log10(amount));
  return power * ([5, 2].find((times) => times * power <= amount) ?? 1);
}

/** The same in hours, minutes or seconds. @param {number} seconds */
function roundTime(seconds) {
  const unit = [3600, 60].find((length) => length <= seconds) ?? 1;
  return unit * roundDown(seconds / unit);
}

/** @param {number} width @param {string} colour @param {string} label */
function legendLine(width, colour, label) {
  const sample = element("span", { class: "sample", style: `height: ${width}px; background: ${colour}` });
  return element("li", {}, sample, label);
}

/**
 * The first row of each group that rises, and the first that falls, so that opposite changes both show.
 * @param {Valued[]} valued
 * @param {(item: Valued) => unknown} groupOf
 */
function firstOfEach(valued, groupOf) {
  const [rising, falling] = [new Set(), new Set()];
  return valued.filter((item) => {
    const seen = item.value < 0 ? falling : rising;
    return !seen.has(groupOf(item)) && seen.add(groupOf(item));
  });
}

class ReportView {
  #drawn = L.layerGroup();
  #lit = L.layerGroup();
  #canvas = L.canvas({ tolerance: 4 });
  #legend = element("div", { id: "legend" });
  /** The road that stays lit while nothing is pointed at. @type {Road | null} */
  #chosen = null;

  /** @param {import("./base_map.js").BaseMap} map @param {RoadReport} report */
  constructor(map, report) {
    this.map = map;
    this.report = report;
    this.roads = roadsOf(report, map.longitude);
    map.leaflet.addLayer(this.#drawn).addLayer(this.#lit);
    byId("map").after(this.#legend);
  }

  bounds() {
    return L.latLngBounds(this.roads.flatMap((road) => road.lines.flat()));
  }

  /** @param {Measure} measure */
  show(measure) {
    const valued = this.roads
      .flatMap((road) => road.rows.map((row) => ({ road, row, value: row[measure.key] ?? 0 })))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    const largest = Math.abs(valued[0]?.value ?? 0);
    /** @param {number} value */
    const widthOf = (value) => THINNEST + ((WIDEST - THINNEST) * Math.abs(value)) / (largest || 1);
    /** @param {number} value */
    const colourOf = (value) => COLOURS[value < 0 ? "less" : measure.colour];

    this.#drawn.clearLayers();
    const hasNoDetour = (/** @type {Valued} */ { row }) =>
      this.report.kind === "detours" && Boolean(row.cut_off);
    const widest = new Map(valued.toReversed().map((item) => [item.road, item]));
    // The widest come last, and so lie on top.
    for (const item of valued.toReversed()) {
      if (widest.get(item.road) !== item) continue;
      if (hasNoDetour(item)) this.#draw(item.road, COLOURS.cut, WIDEST / 2);
      else this.#draw(item.road, item.value ? colourOf(item.value) : "#8b95a3", widthOf(item.value));
    }
    const opposed = firstOfEach(valued, ({ road }) => road).filter(
      (item) => item.value && widest.get(item.road) !== item,
    );
    for (const { road, value } of opposed) this.#draw(road, colourOf(value), widthOf(value), "6 10");
    const closed = this.roads.filter(({ rows }) => rows.some(isClosed));
    for (const road of closed) this.#draw(road, COLOURS.closed, 4, "2 8");

    const isTime = measure.key === "extra_cost" && this.report.unit === "s";
    const samples = largest ? [1, 2, 10].map((part) => (isTime ? roundTime : roundDown)(largest / part)) : [];
    if (valued.some(({ value }) => value < 0)) samples.push(...samples.map((value) => -value).reverse());
    const key = samples.map((value) =>
      legendLine(widthOf(value), colourOf(value), amountInWords(value, measure, this.report)),
    );
    if (this.report.kind === "detours") {
      key.push(legendLine(WIDEST / 2, COLOURS.cut, "No detour"), legendLine(4, COLOURS.detour, "The detour"));
    }
    if (closed.length > 0) key.push(legendLine(4, DOTTED, "Closed"));
    this.#legend.replaceChildren(element("strong", {}, measure.legend), element("ol", {}, ...key));

    const nonzero = valued.filter(({ value }) => value !== 0);
    // A street has a figure for each block or way, which would fill the list with one name.
    const listed =
      this.report.kind === "detours"
        ? [...valued.filter(hasNoDetour), ...nonzero]
        : firstOfEach(nonzero, ({ row }) => row.name || (row.way ?? row)).slice(0, LISTED);
    byId("routes").replaceChildren(
      ...listed.map((item, i) =>
        hasNoDetour(item)
          ? this.#listItem(item, i + 1, COLOURS.cut, "No detour")
          : this.#listItem(
              item,
              i + 1,
              colourOf(item.value),
              amountInWords(item.value, measure, this.report),
            ),
      ),
    );
  }

  /** @param {Road} road @param {string} color @param {number} weight @param {string} [dashArray] */
  #draw(road, color, weight, dashArray) {
    // The many thin lines are faint, or together they would outweigh the few that matter.
    const opacity = this.report.kind === "detours" ? 0.85 : Math.min(0.85, 0.4 * weight);
    const line = L.polyline(road.lines, { renderer: this.#canvas, color, weight, opacity, dashArray });
    line.bindTooltip(() => detailsOf(road.rows, this.report), { sticky: true, className: "road-details" });
    line.on("mouseover", () => this.#light(road)).on("mouseout", () => this.#light(this.#chosen));
    line.on("click", () => (this.#chosen = road));
    this.#drawn.addLayer(line);
  }

  /** @param {Road} road */
  #detourOf({ rows }) {
    return rows.flatMap(({ detour_geometry: detour }) => (detour ? linesOf(detour, this.map.longitude) : []));
  }

  /** @param {Road | null} road */
  #light(road) {
    this.#lit.clearLayers();
    if (!road) return;
    const style = { pane: "highlight", interactive: false, weight: 4 };
    const detour = this.#detourOf(road);
    if (detour.length > 0)
      this.#lit.addLayer(L.polyline(detour, { ...style, color: COLOURS.detour, className: "detour" }));
    this.#lit.addLayer(L.polyline(road.lines, { ...style, color: "#1c2430" }));
  }

  /** Shows the road, and all of its detour that leaves the best route. @param {Road} road */
  #choose(road) {
    this.#chosen = road;
    const bounds = L.latLngBounds(road.lines.flat());
    const best = this.report.kind === "detours" ? this.roads.flatMap(({ lines }) => lines) : [];
    const onBest = best.reduce((set, line) => set.add(line).add(line.toReversed()), new Segments());
    const away = this.#detourOf(road).flatMap((line) => onBest.departuresOf(line).flat());
    this.map.leaflet.closePopup();
    this.map.fit(away.length > 0 ? L.latLngBounds(away).extend(bounds) : bounds.pad(2), false);
    // It would cover the detour.
    if (away.length > 0) return;
    this.map.leaflet.openPopup(detailsOf(road.rows, this.report), bounds.getCenter());
  }

  /** @param {Valued} item @param {number} rank @param {string} colour @param {string} amount */
  #listItem({ road, row }, rank, colour, amount) {
    const button = element(
      "button",
      { type: "button", class: "ranked", style: `--colour: ${colour}` },
      element("span", { class: "rank" }, String(rank)),
      element(
        "span",
        { class: "title" },
        roadTitle(row),
        element("small", {}, row.way === undefined ? endsOf(row) : ""),
      ),
      element("span", { class: "amount" }, amount),
    );
    for (const event of ["mouseenter", "focus"]) button.addEventListener(event, () => this.#light(road));
    for (const event of ["mouseleave", "blur"])
      button.addEventListener(event, () => this.#light(this.#chosen));
    button.addEventListener("click", () => this.#choose(road));
    return element("li", {}, button);
  }
}

/** @param {Measure[]} measures @param {(measure: Measure) => void} choose */
function measureChoice(measures, choose) {
  const labels = measures.map((measure, i) => {
    const input = element("input", { type: "radio", name: "measure", value: measure.key });
    input.checked = i === 0;
    input.addEventListener("change", () => choose(measure));
    return element("label", {}, input, element("span", {}, measure.name));
  });
  return element(
    "div",
    { id: "measures", class: "choice", role: "radiogroup", "aria-label": "Line width" },
    ...labels,
  );
}

/** @param {SavedReport} saved */
export function startReportPage({ graph, tiles, report }) {
  const title = report.kind === "flows" ? "Flows" : "Vital roads";
  document.title = byId("heading").textContent = headingOf(report);
  byId("panel").setAttribute("aria-label", title);
  byId("results").setAttribute("aria-label", "Roads");
  byId("routes").setAttribute("aria-label", "Roads, the most important first");
  byId("status").textContent = totalsInWords(report);
  byId("ending").textContent = basisInWords(report);
  byId("routes").before(byId("ending"));
  showWarnings(report.warnings);
  offerDownloads(
    async () => new Blob([JSON.stringify(report.roads)], { type: "application/geo+json" }),
    report.kind,
  );
  byId("gpx").hidden = true;
  byId("downloads").hidden = false;

  const map = savedMap(graph, tiles);
  byId("subtitle").textContent = subtitleOf(graph, title);
  const view = new ReportView(map, report);
  const ends = report.ends.map(([lon, lat]) => copyNear(L.latLng(lat, lon), map.longitude));
  ends.forEach((place, i) => waypointPin(place, i, ends.length, false).addTo(map.leaflet));
  const measures = measuresOf(report);
  if (measures.length > 1) byId("ending").before(measureChoice(measures, (measure) => view.show(measure)));

  const followAddress = () => {
    if (!map.followAddress() && view.roads.length > 0) map.fit(view.bounds(), false);
  };
  addEventListener("hashchange", followAddress);
  followAddress();
  view.show(measures[0]);
}
