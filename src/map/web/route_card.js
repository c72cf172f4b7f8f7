// A route's card in the list.

import { element } from "./dom.js";
import { waypointName } from "./places.js";
import { colourOf, rankBadge } from "./route_lines.js";
import { figuresOf, lengthInWords, quietnessOf, readableNames, relationToBest } from "./words.js";

/** In metres: a point that is moved further than this gets a note. */
const FAR_MOVE = 100;

/** @param {NonNullable<SnappedPlace["blocked_by"]>} blockage */
function causeInWords({ tag, option }) {
  if (tag) return `is behind ${tag}`;
  return option?.includes("area") ? "is cut off by a closed area" : `is cut off by ${option}`;
}

/**
 * Says which points the routes miss, by how much, and why.
 * @param {Answer} answer
 * @param {string[]} [names] of its points, if they are not simply numbered in order
 */
export function movedPointNotes({ from, via = [], to }, names) {
  const places = from && to ? [from, ...via, to] : [];
  return places.flatMap(({ snap_m = 0, blocked_by }, i) => {
    if (!blocked_by && snap_m <= FAR_MOVE) return [];
    const name = names?.[i] ?? waypointName(i, places.length);
    const cause = blocked_by ? causeInWords(blocked_by) : "has no usable road nearby";
    return element(
      "span",
      { class: "moved" },
      `${name} ${cause}: the route misses it by ${lengthInWords(snap_m)}`,
    );
  });
}

/** @param {Route} route */
function timesNote({ departs, arrives }) {
  if (!departs || !arrives) return [];
  const [leaving, arriving] = [departs, arrives].map((time) => time.slice(11, 16));
  const day = arrives.slice(0, 10) === departs.slice(0, 10) ? "" : ` on ${arrives.slice(0, 10)}`;
  return [element("span", { class: "times" }, `Leave ${leaving}, arrive ${arriving}${day}`)];
}

/** @param {Route} route */
function badgesOf({ toll_m, ferry_m }) {
  return Object.entries({ Toll: toll_m, Ferry: ferry_m }).flatMap(([name, metres]) =>
    metres
      ? element("span", { class: `badge ${name.toLowerCase()}`, title: lengthInWords(metres) }, name)
      : [],
  );
}

/** Names the streets; the tags show once the route is chosen. @param {NonNullable<Route["rules"]>} rules */
function ruleNotes(rules) {
  const openings = { timed: "Rules that depend on the time", unread: "Rules that ksp could not read" };
  return Object.entries(openings).flatMap(([kind, opening]) => {
    const own = rules.filter((rule) => rule.kind === kind);
    if (own.length === 0) return [];
    const streets = new Set(own.map(({ street }) => readableNames(street) || "an unnamed road"));
    const tags = new Set(own.map(({ key, value }) => `${key}=${value}`));
    const details = [...tags].map((tag) => element("code", {}, tag));
    return element("span", { class: "rules" }, `${opening}: ${[...streets].join(", ")}`, ...details);
  });
}

/**
 * @param {Route} route
 * @param {Answer} answer
 * @param {GraphInfo} graph
 * @param {number} departures how often it leaves the best route
 */
export function routeCard(route, answer, graph, departures) {
  const { main, other, extra } = figuresOf(route, answer);
  const streets = readableNames(route.summary);
  const quietness = quietnessOf(route, answer, graph);
  return element(
    "button",
    { type: "button", class: "route", style: `--colour: ${colourOf(route.rank)}` },
    rankBadge(route.rank),
    element("span", { class: "figure" }, main),
    element("span", { class: "other-figure" }, other),
    element("span", { class: "extra" }, extra),
    element(
      "span",
      { class: "way" },
      element("span", { class: "streets", title: streets }, element("bdi", {}, streets)),
      ...badgesOf(route),
    ),
    ...timesNote(route),
    ...(quietness ? [element("span", { class: "quietness" }, quietness)] : []),
    element("span", { class: "relation" }, relationToBest(route, departures)),
    ...ruleNotes(route.rules ?? []),
  );
}
