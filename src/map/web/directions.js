// The chosen route's turn-by-turn directions.

import { element } from "./dom.js";
import { copyNear } from "./places.js";
import { lengthInWords, readableNames } from "./words.js";

/** By a step's modifier: degrees clockwise from straight on. @type {Record<string, number>} */
const TURN_ANGLES = {
  "slight right": 45,
  right: 90,
  "sharp right": 135,
  uturn: 180,
  "sharp left": -135,
  left: -90,
  "slight left": -45,
};
const STEP_ZOOM = 17;

/** @param {string} modifier */
const turnArrow = (modifier) =>
  element("span", { class: "turn", style: `rotate: ${TURN_ANGLES[modifier] ?? 0}deg` });

/** What the signpost says, and the lanes with those to take picked out. @param {Step} step */
function roadSignsOf({ exits, destinations, lanes = [] }) {
  const says = [exits && `Exit ${readableNames(exits)}`, destinations].filter(Boolean).join(" · ");
  const signs = says ? [element("span", { class: "signpost" }, says)] : [];
  if (lanes.length === 0) return signs;
  const taken = lanes.flatMap(({ valid }, i) => (valid ? i + 1 : []));
  const label = `Use lane ${taken.join(" or ")} of ${lanes.length}, from the left`;
  const pictures = lanes.map(({ indications, valid }) =>
    element("span", { class: valid ? "lane valid" : "lane" }, ...indications.map(turnArrow)),
  );
  return [
    ...signs,
    element("span", { class: "lanes", role: "img", "aria-label": label, title: label }, ...pictures),
  ];
}

/** @param {Step} step */
function signOf({ type, modifier = "", exit }) {
  const sign = element("span", { class: "sign", "aria-hidden": "true" });
  if (type === "depart" || type === "arrive") sign.classList.add("end");
  else if (exit) sign.append(element("span", { class: "exit" }, String(exit)));
  else sign.append(turnArrow(modifier));
  return sign;
}

export class Directions {
  #map;
  #list = element("ol", { class: "steps", "aria-label": "Directions" });
  #spot = L.circleMarker([0, 0], {
    pane: "tags",
    className: "step-spot",
    radius: 8,
    color: "#1c2430",
    fillColor: "#fff",
    fillOpacity: 1,
    interactive: false,
  });

  /** @param {import("./base_map.js").BaseMap} map */
  constructor(map) {
    this.#map = map;
  }

  /** Lists a route's steps under its card, in place of any others. @param {Route} route @param {HTMLElement} card */
  show({ directions = [] }, card) {
    this.hide();
    this.#list.replaceChildren(...directions.map((step) => element("li", {}, this.#button(step))));
    if (directions.length > 0) card.after(this.#list);
  }

  hide() {
    this.#list.remove();
    this.#spot.remove();
  }

  /** @param {Step} step */
  #button(step) {
    const { leaflet, longitude } = this.#map;
    const place = copyNear(L.latLng(step.lat, step.lon), longitude);
    const button = element(
      "button",
      { type: "button", class: "step" },
      signOf(step),
      element("span", { class: "says" }, element("bdi", {}, readableNames(step.text)), ...roadSignsOf(step)),
      element("span", { class: "length" }, step.type === "arrive" ? "" : lengthInWords(step.distance_m)),
    );
    for (const event of ["pointerenter", "focus", "click"])
      button.addEventListener(event, () => this.#spot.setLatLng(place).addTo(leaflet));
    button.addEventListener("click", () => leaflet.setView(place, Math.max(leaflet.getZoom(), STEP_ZOOM)));
    return button;
  }
}
