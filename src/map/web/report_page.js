// The page as ksp-flows and ksp-vital save it: roads as wide as their figures, a legend and a ranking.

import { byId, element, offerDownloads } from "./dom.js";
import { unbrokenLine } from "./places.js";
import { amountInWords, detailsOf, measuresOf, roadTitle, totalsInWords } from "./report_words.js";
import { savedMap } from "./saved_page.js";
import { subtitleOf } from "./words.js";

const WIDEST = 14;
const THINNEST = 1;
const LISTED = 50;
const COLOURS = { plain: "#1a5fd8", more: "#d9480f", less: "#1a5fd8", cut: "#862e9c", detour: "#0b8562" };

/**
 * @typedef {object} Road What is drawn as one line: a row, or the two directions of one stretch.
 * @property {RoadFigures[]} rows
 * @property {L.LatLng[][]} lines
 */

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

/** The directions' flows add up, but their loads do not. @param {Road} road @param {Measure} measure */
function valueOf(road, { key }) {
  const values = road.rows.map((row) => row[key] ?? 0);
  return key === "vc" ? Math.max(...values) : values.reduce((sum, value) => sum + value);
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
 * A street has a figure for each block or way, which would fill the list with one name.
 * @param {{road: Road, value: number}[]} valued
 */
function firstOfEachStreet(valued) {
  const seen = new Set();
  return valued.filter(({ road }) => {
    const street = road.rows[0].name || (road.rows[0].way ?? road);
    return !seen.has(street) && seen.add(street);
  });
}

class ReportView {
  #drawn = L.layerGroup();
  #lit = L.layerGroup();
  #canvas = L.canvas({ tolerance: 4 });
  #legend = element("div", { id: "legend" });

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
      .map((road) => ({ road, value: valueOf(road, measure) }))
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
    const largest = Math.abs(valued[0]?.value ?? 0);
    /** @param {number} value */
    const widthOf = (value) => THINNEST + ((WIDEST - THINNEST) * Math.abs(value)) / (largest || 1);
    /** @param {number} value */
    const colourOf = (value) => COLOURS[value < 0 ? "less" : measure.colour];

    this.#drawn.clearLayers();
    // The widest come last, and so lie on top.
    for (const { road, value } of [...valued].reverse()) {
      const cutsTrip = this.report.kind === "detours" && road.rows.some((row) => row.cut_off);
      if (cutsTrip) this.#draw(road, COLOURS.cut, WIDEST / 2);
      else this.#draw(road, value ? colourOf(value) : "#8b95a3", widthOf(value));
    }

    const isTime = measure.key === "extra_cost" && this.report.unit === "s";
    const samples = largest ? [1, 2, 10].map((part) => (isTime ? roundTime : roundDown)(largest / part)) : [];
    if (valued.some(({ value }) => value < 0)) samples.push(...samples.map((value) => -value).reverse());
    const key = samples.map((value) =>
      legendLine(widthOf(value), colourOf(value), amountInWords(value, measure, this.report)),
    );
    if (this.report.kind === "detours") {
      key.push(legendLine(WIDEST / 2, COLOURS.cut, "No detour"), legendLine(4, COLOURS.detour, "The detour"));
    }
    this.#legend.replaceChildren(element("strong", {}, measure.legend), element("ol", {}, ...key));

    const nonzero = valued.filter(({ value }) => value !== 0);
    const listed = (this.report.kind === "detours" ? nonzero : firstOfEachStreet(nonzero)).slice(0, LISTED);
    byId("routes").replaceChildren(
      ...listed.map(({ road, value }, i) =>
        this.#listItem(road, i + 1, colourOf(value), amountInWords(value, measure, this.report)),
      ),
    );
  }

  /** @param {Road} road @param {string} color @param {number} weight */
  #draw(road, color, weight) {
    // The many thin lines are faint, or together they would outweigh the few that matter.
    const opacity = this.report.kind === "detours" ? 0.85 : Math.min(0.85, 0.4 * weight);
    const line = L.polyline(road.lines, { renderer: this.#canvas, color, weight, opacity });
    line.bindTooltip(() => detailsOf(road.rows, this.report), { sticky: true, className: "road-details" });
    line.on("mouseover", () => this.#light(road)).on("mouseout", () => this.#lit.clearLayers());
    this.#drawn.addLayer(line);
  }

  /** @param {Road} road */
  #light(road) {
    this.#lit.clearLayers();
    const style = { pane: "highlight", interactive: false, weight: 4 };
    for (const { detour_geometry: detour } of road.rows) {
      if (!detour) continue;
      this.#lit.addLayer(
        L.polyline(linesOf(detour, this.map.longitude), { ...style, color: COLOURS.detour }),
      );
    }
    this.#lit.addLayer(L.polyline(road.lines, { ...style, color: "#1c2430" }));
  }

  /** @param {Road} road @param {number} rank @param {string} colour @param {string} amount */
  #listItem(road, rank, colour, amount) {
    const button = element(
      "button",
      { type: "button", class: "ranked", style: `--colour: ${colour}` },
      element("span", { class: "rank" }, String(rank)),
      element("span", { class: "title" }, roadTitle(road.rows[0])),
      element("span", { class: "amount" }, amount),
    );
    for (const event of ["mouseenter", "focus"]) button.addEventListener(event, () => this.#light(road));
    for (const event of ["mouseleave", "blur"]) button.addEventListener(event, () => this.#lit.clearLayers());
    button.addEventListener("click", () => {
      const bounds = L.latLngBounds(road.lines.flat());
      this.map.fit(bounds.pad(2), false);
      this.map.leaflet.openPopup(detailsOf(road.rows, this.report), bounds.getCenter());
    });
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
  document.title = `ksp ${title.toLowerCase()}`;
  byId("panel").setAttribute("aria-label", title);
  byId("results").setAttribute("aria-label", "Roads");
  byId("routes").setAttribute("aria-label", "Roads, the most important first");
  byId("status").textContent = totalsInWords(report);
  offerDownloads(
    async () => new Blob([JSON.stringify(report.roads)], { type: "application/geo+json" }),
    report.kind,
  );
  byId("gpx").hidden = true;
  byId("downloads").hidden = false;

  const map = savedMap(graph, tiles);
  byId("subtitle").textContent = subtitleOf(graph, title);
  const view = new ReportView(map, report);
  const measures = measuresOf(report);
  if (measures.length > 1) byId("status").after(measureChoice(measures, (measure) => view.show(measure)));

  const followAddress = () => {
    if (!map.followAddress() && view.roads.length > 0) map.fit(view.bounds(), false);
  };
  addEventListener("hashchange", followAddress);
  followAddress();
  view.show(measures[0]);
}
