// The figures of ksp-flows and ksp-vital, as people read them.

import { element } from "./dom.js";
import { counted, lengthInWords, readableNames, timeInWords } from "./words.js";

/** @param {number} value */
const rounded = (value) =>
  value.toLocaleString(
    "en-GB",
    Math.abs(value) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 },
  );

/** @param {number} cost @param {RoadReport} report */
function costInWords(cost, { unit }) {
  if (unit === "s") return cost < 36_000 ? timeInWords(cost) : `${rounded(cost / 3600)} h`;
  if (unit === "m") return cost < 100_000 ? lengthInWords(cost) : `${rounded(cost / 1000)} km`;
  return rounded(cost);
}

/**
 * What the lines' widths can stand for; the first is shown first.
 * @param {RoadReport} report
 * @returns {Measure[]}
 */
export function measuresOf(report) {
  const extra = { s: "Extra time", m: "Extra distance" }[report.unit] ?? "Extra cost";
  if (report.kind === "detours")
    return [{ key: "extra_cost", name: extra, legend: `${extra} if closed`, colour: "more" }];
  if (report.kind === "vital") {
    return [
      { key: "extra_cost", name: extra, legend: `${extra} if closed, over all trips`, colour: "more" },
      { key: "cut_off", name: "Cut off", legend: "Demand cut off if closed", colour: "cut" },
      { key: "flow", name: "Flow", legend: "Flow on the best routes", colour: "plain" },
    ];
  }
  /** @type {Measure} */
  const flow = { key: "flow", name: "Flow", legend: "Flow, the busier direction", colour: "plain" };
  /** @type {Measure[]} */
  const flows = [flow];
  if (report.roads.totals.gap !== undefined)
    flows.push({
      key: "vc",
      name: "Load",
      legend: "Flow over capacity, the fuller direction",
      colour: "more",
    });
  if (!report.compares) return flows;
  return [
    { key: "difference", name: "Difference", legend: "Change in flow, one direction", colour: "more" },
    ...flows,
    { key: "unchanged_flow", name: "Unchanged", legend: "Flow before the change", colour: "plain" },
  ];
}

/** @param {number} value @param {Measure} measure @param {RoadReport} report */
export function amountInWords(value, measure, report) {
  if (measure.key === "extra_cost") return costInWords(value, report);
  return `${measure.key === "difference" && value > 0 ? "+" : ""}${rounded(value)}`;
}

/** @param {RoadFigures} row */
function roadId(row) {
  const more = (row.ways?.length ?? 1) - 1;
  return row.way === undefined ? `arc ${row.arc}` : `way ${row.way}${more ? ` and ${more} more` : ""}`;
}

/** @param {RoadFigures} row */
export const roadTitle = (row) =>
  (row.name ? readableNames(row.name) : roadId(row)) + (row.change ? ` (${row.change})` : "");

/** @param {RoadFigures} row */
export const endsOf = (row) =>
  row.from_node === undefined ? "" : `, from ${row.from_node} to ${row.to_node}`;

/** @param {RoadFigures} row */
export const isClosed = (row) => row.cost === null;

/** @param {RoadFigures[]} rows of one line on the map @param {RoadReport} report */
export function detailsOf(rows, report) {
  const details = element("div", {});
  if (rows[0].name) details.append(element("strong", {}, roadTitle(rows[0])));
  for (const row of rows) {
    const figures = measuresOf(report).map(
      (measure) => `${measure.name}: ${amountInWords(row[measure.key] ?? 0, measure, report)}`,
    );
    const noDetour = report.kind === "detours" && row.cut_off;
    details.append(
      element("p", { class: "road-id" }, roadId(row) + endsOf(row)),
      element("p", {}, noDetour ? "There is no detour." : figures.join(" · ")),
    );
  }
  return details;
}

/** Vehicle-hours and vehicle-kilometres, with their change. @param {Record<string, number>} totals */
function vehicleSums(totals) {
  return Object.entries({ vehicle_hours: "Vehicle-hours", vehicle_km: "Vehicle-kilometres" })
    .filter(([key]) => totals[key] !== undefined)
    .map(([key, name]) => {
      const change = totals[`${key}_difference`];
      const compared =
        change === undefined ? "" : `, ${change < 0 ? "down" : "up"} ${rounded(Math.abs(change))}`;
      return `${name}: ${rounded(totals[key])}${compared}.`;
    });
}

/** @param {RoadReport} report */
export function headingOf({ kind, compares, roads }) {
  if (kind === "detours") return "The roads that one trip depends on";
  if (kind === "vital") return "What closing each road would cost";
  return (
    (compares ? "The change in flows" : "Flows") + (roads.totals.gap === undefined ? "" : " with congestion")
  );
}

/** @param {string} opening @param {RoadFigures[]} rows */
function namedRoads(opening, rows) {
  const MOST_NAMED = 8;
  const names = [...new Set(rows.map((row) => (row.name ? readableNames(row.name) : roadId(row))))];
  const more = names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "";
  return names.length > 0 ? [`${opening}: ${names.slice(0, MOST_NAMED).join(", ")}${more}.`] : [];
}

/** What was closed, added or otherwise changed. @param {RoadReport} report */
function changesInWords({ changes, roads }) {
  const rows = roads.features.map(({ properties }) => properties);
  const withChange = (/** @type {string} */ change) => rows.filter((row) => row.change === change);
  return [
    ...(changes.length > 0 ? [`With ${changes.join("; ")}.`] : []),
    ...namedRoads(
      "Closed",
      rows.filter((row) => isClosed(row) && !row.change),
    ),
    ...namedRoads("Added", withChange("new")),
    ...namedRoads("Removed", withChange("removed")),
  ];
}

/** What the list's figures are of, and what the page leaves out. @param {RoadReport} report */
export function basisInWords({ kind, not_drawn, roads }) {
  if (kind === "detours") return "Choose a road to see its detour.";
  const row = kind === "flows" ? "one direction of one link" : "one road";
  const basis = `Each figure is for ${row}, as in the CSV. A street is listed by its largest.`;
  if (not_drawn === 0) return basis;
  const held = `The map and the download hold the first ${counted(roads.features.length, "row")}`;
  return `${basis} ${held}, and leave out ${rounded(not_drawn)}. For all of them, write a CSV or GeoJSON file.`;
}

/** @param {RoadReport} report */
export function totalsInWords(report) {
  const { totals } = report.roads;
  if (report.kind === "detours")
    return [...changesInWords(report), `The best route costs ${costInWords(totals.cost, report)}.`].join(
      "\n",
    );
  const sentences = [
    ...changesInWords(report),
    `A demand of ${rounded(totals.demand)} in ${counted(totals.pairs, "pair")}.`,
  ];
  if (totals.unrouted_pairs > 0) sentences.push(`Without a route: ${rounded(totals.unrouted_demand)}.`);
  if (totals.selected_demand !== undefined)
    sentences.push(`Shown are the ${rounded(totals.selected_demand)} that use the selected roads.`);
  if (totals.gap !== undefined) {
    const reached = totals.converged && totals.unchanged_converged !== 0;
    const gap = Math.max(totals.gap, totals.unchanged_gap ?? 0).toExponential(1);
    sentences.push(`${reached ? "At" : "NOT at"} equilibrium, with a gap of ${gap}.`);
  }
  if (report.compares || totals.gap !== undefined) sentences.push(...vehicleSums(totals));
  if (totals.cut_off > 0) sentences.push(`Cut off, and not in these sums: ${rounded(totals.cut_off)}.`);
  const loads = report.roads.features.map(({ properties }) => properties.vc ?? 0);
  if (totals.gap !== undefined)
    sentences.push(`Over capacity: ${counted(loads.filter((load) => load > 1).length, "link")}.`);
  return sentences.join("\n");
}
