// Start, stops and destination: a field in the panel and a pin on the map for each.

import { byId, element } from "./dom.js";
import { makeDraggable } from "./dragging.js";
import {
  copyNear,
  fieldText,
  foundPlaceText,
  parsePlace,
  placeText,
  snappedPlaces,
  waypointName,
} from "./places.js";
import { Suggestions } from "./suggestions.js";

/** In pixels. @type {Record<string, L.PointTuple>} */
const PIN_STEPS = { ArrowLeft: [-12, 0], ArrowRight: [12, 0], ArrowUp: [0, -12], ArrowDown: [0, 12] };

/** Letters, since numbers stand for routes. @param {number} position @param {number} count */
function waypointBadge(position, count) {
  const stop = position > 0 && position < count - 1;
  const letter =
    String.fromCharCode(65 + (position % 26)) + (position < 26 ? "" : Math.floor(position / 26) + 1);
  return element("span", { class: stop ? "waypoint stop" : "waypoint", "aria-hidden": "true" }, letter);
}

/**
 * @param {L.LatLng} place
 * @param {number} position
 * @param {number} count
 * @param {boolean} movable
 */
export function waypointPin(place, position, count, movable) {
  const icon = L.divIcon({ className: "pin", html: waypointBadge(position, count), iconSize: [26, 26] });
  const title = waypointName(position, count) + (movable ? ": drag it, or use the arrow keys" : "");
  return L.marker(place, { icon, title, keyboard: movable });
}

export class Waypoints {
  #map;
  #find;
  #onChange;
  #links = L.polyline([], { color: "#1c2430", weight: 2.5, dashArray: "0 6", interactive: false });
  /** @type {string[]} */
  #points = [];
  /** @type {{field: HTMLInputElement, pin: L.Marker}[]} */
  #items = [];
  /** The position of the point that is too far from any road; -1 for none. */
  #stray = -1;

  /**
   * @param {import("./base_map.js").BaseMap} map
   * @param {(text: string) => Promise<FoundPlace[]>} find
   * @param {(points: string[], how?: HowChanged) => void} onChange
   */
  constructor(map, find, onChange) {
    this.#map = map;
    this.#find = find;
    this.#onChange = onChange;
    byId("reverse").addEventListener("click", () => onChange([...this.#points].reverse()));
    byId("swap").addEventListener("click", () =>
      onChange(
        this.#points.map((text) => this.#swapped(text) ?? text),
        "typed",
      ),
    );
    byId("clear").addEventListener("click", () => onChange(["", ""]));
    byId("add-stop").addEventListener("click", () => {
      const last = this.#points.length - 1;
      onChange([...this.#points.slice(0, last), "", this.#points[last]]);
      this.#items[last].field.focus();
    });
  }

  /**
   * Rows and pins are kept while their number stays the same, and so is the keyboard's focus.
   * @param {string[]} points
   */
  show(points) {
    this.#points = points;
    this.#stray = -1;
    if (points.length !== this.#items.length) {
      for (const { pin } of this.#items) pin.remove();
      byId("points").replaceChildren();
      this.#items = points.map((_, i) => ({ field: this.#addRow(i), pin: this.#makePin(i) }));
    }
    this.#items.forEach(({ field, pin }, i) => {
      const place = parsePlace(points[i]);
      field.value = fieldText(points[i]);
      field.setAttribute("aria-invalid", String(this.#swapped(points[i]) !== null));
      if (place) pin.setLatLng(copyNear(place, this.#map.longitude)).addTo(this.#map.leaflet);
      else pin.remove();
    });
    byId("swapped").hidden = !points.some((text) => this.#swapped(text));
    byId("map").classList.toggle("placing", points.includes(""));
  }

  /** Whether a field is empty, and so the next click on the map moves nothing. */
  get awaitsClick() {
    return this.#points.includes("");
  }

  /** Moves a stray point, or fills the first empty field, or else moves the destination. @param {L.LatLng} place */
  place(place) {
    const wanting = [this.#stray, this.#points.indexOf("")].find((position) => position >= 0);
    this.#set(wanting ?? this.#points.length - 1, placeText(place));
  }

  /**
   * Joins each pin to where its routes meet the road. A point that only the server could read gets its pin there.
   * @param {Answer} [answer] to the points that are shown; without it the links go
   */
  linkToRoads(answer) {
    const { leaflet, longitude } = this.#map;
    const snapped = answer ? snappedPlaces(answer, longitude) : [];
    const asked = this.#items.filter((_, i) => this.#points[i] !== "");
    const stray = asked[answer?.failed_point ?? -1];
    this.#stray = this.#items.indexOf(stray);
    stray?.field.setAttribute("aria-invalid", "true");
    const links = asked.flatMap(({ pin }, i) => {
      if (!snapped[i]) return [];
      if (!leaflet.hasLayer(pin)) pin.setLatLng(snapped[i]).addTo(leaflet);
      return [[pin.getLatLng(), snapped[i]]];
    });
    this.#links.setLatLngs(links).addTo(leaflet);
  }

  /** Where the pins are. */
  places() {
    return this.#items.filter(({ pin }) => this.#map.leaflet.hasLayer(pin)).map(({ pin }) => pin.getLatLng());
  }

  /**
   * A point that is far from the graph, the other way round; null unless that lies near it.
   * @param {string} text
   */
  #swapped(text) {
    const place = parsePlace(text);
    const swapped = parsePlace(
      text
        .split(/\s*,\s*|\s+/)
        .reverse()
        .join(),
    );
    if (!swapped || !this.#map.isNearGraph(swapped) || (place && this.#map.isNearGraph(place))) return null;
    return placeText(swapped, 7);
  }

  /** @param {number} position @param {string} text @param {HowChanged} [how] */
  #set(position, text, how) {
    this.#onChange(
      this.#points.map((old, i) => (i === position ? text : old)),
      how,
    );
  }

  /** A start or destination with no stop to take its place is emptied instead. @param {number} position */
  #remove(position) {
    if (this.#points.length === 2) this.#set(position, "");
    else this.#onChange(this.#points.filter((_, i) => i !== position));
  }

  /** @param {number} position */
  #addRow(position) {
    const count = this.#points.length;
    const name = waypointName(position, count);
    const placeholder = `${name}: type, or click the map`;
    const field = element("input", {
      id: `point-${position}`,
      type: "text",
      "aria-label": name,
      placeholder,
      autocomplete: "off",
      spellcheck: "false",
    });
    const row = element("li", {}, waypointBadge(position, count), field);
    if (position > 0 && position < count - 1) {
      const remove = element("button", { type: "button", "aria-label": `Remove ${name.toLowerCase()}` }, "×");
      remove.addEventListener("click", () => {
        this.#remove(position);
        byId("add-stop").focus();
      });
      row.append(remove);
    }
    byId("points").append(row);
    new Suggestions(field, this.#find, (picked) => {
      const place = parsePlace(field.value);
      const typed = place ? placeText(place, 7) : field.value.trim();
      this.#set(position, picked ? foundPlaceText(picked) : typed, "typed");
    });
    return field;
  }

  /** @param {number} position */
  #makePin(position) {
    const { leaflet } = this.#map;
    const pin = waypointPin(L.latLng(0, 0), position, this.#points.length, true);
    /** @param {KeyboardEvent} event */
    const onKey = (event) => {
      const step = PIN_STEPS[event.key];
      if (step) {
        const place = leaflet.unproject(
          leaflet.project(pin.getLatLng(), leaflet.getZoom()).add(step),
          leaflet.getZoom(),
        );
        this.#set(position, placeText(place));
        leaflet.panInside(place, { padding: [30, 30] });
      } else if (event.key === "Delete" || event.key === "Backspace") {
        this.#remove(position);
        leaflet.getContainer().focus();
      } else {
        return;
      }
      L.DomEvent.stop(event);
    };
    return pin.on("click", L.DomEvent.stopPropagation).on("add", () => {
      pin.getElement()?.setAttribute("role", "button");
      pin.getElement()?.addEventListener("keydown", onKey);
      makeDraggable(pin, leaflet, (held) =>
        this.#set(position, placeText(pin.getLatLng()), held ? "dragging" : undefined),
      );
    });
  }
}
