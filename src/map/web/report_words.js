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
  const flow = { key: "flow", name: "Flow", legend: "Flow, both directions", colour: "plain" };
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
    { key: "difference", name: "Difference", legend: "Change in flow, both directions", colour: "more" },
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

/** @param {RoadFigures[]} rows of one line on the map @param {RoadReport} report */
export function detailsOf(rows, report) {
  const details = element("div", {});
  if (rows[0].name) details.append(element("strong", {}, roadTitle(rows[0])));
  for (const row of rows) {
    const ends = row.from_node === undefined ? "" : `, from ${row.from_node} to ${row.to_node}`;
    const figures = measuresOf(report).map(
      (measure) => `${measure.name}: ${amountInWords(row[measure.key] ?? 0, measure, report)}`,
    );
    const noDetour = report.kind === "detours" && row.cut_off;
    details.append(
      element("p", { class: "road-id" }, roadId(row) + ends),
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
export function totalsInWords(report) {
  const { totals } = report.roads;
  if (report.kind === "detours")
    return `The best route costs ${costInWords(totals.cost, report)}. Point at a road to see its detour.`;
  const sentences = [`A demand of ${rounded(totals.demand)} in ${counted(totals.pairs, "pair")}.`];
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
  sentences.push("A street is listed by its largest figure.");
  if (report.not_drawn > 0) sentences.push(`Not drawn: ${counted(report.not_drawn, "lesser road")}.`);
  return sentences.join(" ");
}
