// Requests to ksp-serve. Addresses are relative, so the page also works under a proxy's prefix.

import { VEHICLE_OPTIONS } from "./address.js";
import { parseArea, parsePlace, placeText, unbrokenLine } from "./places.js";

const MOST_SUGGESTIONS = 6;
/** A longer list gets its directions only once a route is chosen: they would be most of its bytes. */
const MOST_ROUTES_WITH_DIRECTIONS = 100;

/** What a reach shares with a route. */
const REACH_OPTIONS = ["profile", "avoid", ...VEHICLE_OPTIONS, "depart", "arrive", "holiday"];

/** The same request may well succeed later. */
export class Unanswered extends Error {}

/**
 * Throws an error in words unless the server did what was asked.
 * @param {string} path
 * @param {object} [body]
 * @param {AbortSignal} [signal]
 */
async function request(path, body, signal) {
  const post = {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(`ksp/v1/${path}`, { ...(body && post), signal }).catch(() => {
    throw new Unanswered("The server does not answer. Check that ksp-serve is still running.");
  });
  if (response.ok) return response;
  const refusal = await response.json().catch(() => null);
  const message = refusal?.message ?? `The server answered with status ${response.status}.`;
  throw response.status >= 500 ? new Unanswered(message) : new Error(message);
}

/**
 * @param {Query} query
 * @returns {Record<string, unknown>}
 */
function bodyOf({ points, options, areas }) {
  // The server reads more than the page does: names, other forms of coordinates, and the addresses of maps.
  const places = points.filter(Boolean).map((text) => {
    const place = parsePlace(text);
    return place ? placeText(place, 7) : text;
  });
  const polygons = areas.map((text, i) => {
    const corners = parseArea(text);
    if (!corners)
      throw new Error(`Area ${i + 1} needs at least three corners, each a latitude and a longitude.`);
    return [unbrokenLine([...corners, corners[0]], 0).map(({ lat, lng }) => [lng, lat])];
  });
  return {
    ...options,
    from: places[0],
    to: places.at(-1),
    ...(places.length > 2 && { via: places.slice(1, -1) }),
    ...(polygons.length > 0 && { avoid_area: { type: "MultiPolygon", coordinates: polygons } }),
  };
}

/** @param {AbortSignal} signal @returns {Promise<ServerInfo>} */
export const fetchInfo = async (signal) => (await request("info", undefined, signal)).json();

/** @param {Query} query @param {GraphInfo} graph @param {AbortSignal} signal @returns {Promise<Answer>} */
export async function fetchAnswer(query, { kind }, signal) {
  const directions = Number(query.options.k ?? 0) <= MOST_ROUTES_WITH_DIRECTIONS;
  const details = kind === "osm" && { attributes: true, directions };
  return (await request("routes", { ...bodyOf(query), ...details, ids: false }, signal)).json();
}

/** @param {Query} query @returns {Promise<Pick<Route, "cost" | "directions">[]>} for each route */
export async function fetchDirections(query) {
  const body = { ...bodyOf(query), directions: true, geometry: false, ids: false };
  return (await (await request("routes", body)).json()).routes;
}

/**
 * From the start or, with a time to arrive by, to the destination.
 * @param {Query} query
 * @param {string} minutes
 * @param {AbortSignal} signal
 * @returns {Promise<Reach>}
 */
export async function fetchReach(query, minutes, signal) {
  const whole = bodyOf(query);
  const inbound = Boolean(query.options.arrive);
  const shared = [...REACH_OPTIONS, "avoid_area"].map((name) => [name, whole[name]]);
  const body = { ...Object.fromEntries(shared), from: inbound ? whole.to : whole.from, minutes, inbound };
  return (await request("reach", body, signal)).json();
}

/** @param {string} text @param {GraphInfo} graph @returns {Promise<FoundPlace[]>} */
export async function fetchPlaces(text, { profile }) {
  const asked = new URLSearchParams({ q: text, profile, limit: String(MOST_SUGGESTIONS) });
  return (await (await request(`places?${asked}`)).json()).places;
}

/** @param {Query} query @param {FileFormat} format */
export const fetchRoutesFile = async (query, format) =>
  (await request("routes", { ...bodyOf(query), format })).blob();

/**
 * @param {string} profile
 * @returns {TileSource}
 */
export function serverTiles(profile) {
  const KEPT_TILES = 128;
  /** @type {Map<string, Promise<RoadTile>>} */
  const kept = new Map();
  return async (z, x, y) => {
    const path = `roads/${encodeURIComponent(profile)}/${z}/${x}/${y}`;
    const tile = kept.get(path) ?? request(path).then((response) => response.json());
    // A map keeps its order of insertion, so its first entry is the one used longest ago.
    kept.delete(path);
    kept.set(path, tile);
    if (kept.size > KEPT_TILES) kept.delete([...kept.keys()][0]);
    try {
      return { z, tile: await tile };
    } catch (problem) {
      kept.delete(path);
      throw problem;
    }
  };
}
