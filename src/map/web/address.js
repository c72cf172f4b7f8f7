// The page's state lives after the # of its address, under the names that the server's API uses.

export const VEHICLE_OPTIONS = ["height", "width", "length", "weight", "axle_load", "hazmat"];
const OPTION_NAMES = [
  ...["profile", "k", "diverse", "choice_set", "max_overlap", "max_stretch", "metric", "avoid"],
  ...[...VEHICLE_OPTIONS, "depart", "arrive", "holiday", "reach"],
];

export const readAddress = () => new URLSearchParams(location.hash.slice(1));

/**
 * Sets these names, dropping those without a value, and leaves the others.
 * @param {Record<string, string | string[] | undefined>} values
 * @param {boolean} [undoable] whether Back returns to the address as it was
 */
export function writeAddress(values, undoable = false) {
  const address = readAddress();
  for (const [name, value] of Object.entries(values)) {
    address.delete(name);
    for (const item of Array.isArray(value) ? value : value ? [value] : []) address.append(name, item);
  }
  const hash = `#${address.toString().replace(/%2C|%2F|%3A|%3B|%40/g, decodeURIComponent)}`;
  if (hash === (location.hash || "#")) return;
  try {
    history[undoable ? "pushState" : "replaceState"](null, "", hash);
  } catch {
    // Sandboxed previews of a saved page have no history, and Safari limits how often it may change.
  }
}

/**
 * A link to a trip means what the server's API would. Only a page that is asked nothing picks different routes.
 * @returns {Query}
 */
export function queryInAddress() {
  const address = readAddress();
  const points = [address.get("from") ?? "", ...address.getAll("via"), address.get("to") ?? ""];
  const options = Object.fromEntries(
    [...address].filter(([name, value]) => OPTION_NAMES.includes(name) && value),
  );
  if (!points.some(Boolean) && !options.choice_set) options.diverse ??= "true";
  return { points, options, areas: address.getAll("area") };
}

/**
 * A chosen route belongs to the query before, so it goes.
 * @param {Query} query
 * @param {boolean} undoable
 */
export function putQueryInAddress({ points, options, areas }, undoable) {
  const named = Object.fromEntries(OPTION_NAMES.map((name) => [name, options[name]]));
  const places = { from: points[0], via: points.slice(1, -1), to: points.at(-1) };
  writeAddress({ ...places, ...named, area: areas, route: undefined }, undoable);
}
