// The page as ksp-serve serves it: every change asks the server again.

import { putQueryInAddress, queryInAddress } from "./address.js";
import {
  fetchAnswer,
  fetchDirections,
  fetchInfo,
  fetchPlaces,
  fetchReach,
  fetchRoutesFile,
  serverTiles,
} from "./api.js";
import { Areas } from "./areas.js";
import { BaseMap } from "./base_map.js";
import { byId, element, offerDownloads, sentence, showError } from "./dom.js";
import { kindOf, OptionsForm } from "./options_form.js";
import { waypointName } from "./places.js";
import { reachAreas } from "./reach_areas.js";
import { Results } from "./results.js";
import { Waiting } from "./waiting.js";
import { Waypoints } from "./waypoints.js";

/** In milliseconds: how long a click waits to see whether it is half of a double click, which zooms. */
const DOUBLE_CLICK_WAIT = 250;
const TYPED_FIELDS = "input:is([type=text], [type=number], [type=datetime-local])";

class LivePage {
  #map = new BaseMap();
  #results = new Results(this.#map);
  #areas = new Areas(this.#map, (areas) => this.#change({ areas }));
  #waypoints = new Waypoints(
    this.#map,
    (text) => fetchPlaces(text, this.#map.graph),
    (points, how) => this.#change({ points }, how),
  );
  #waiting = new Waiting(() => this.#change({}));
  #reach = L.featureGroup().addTo(this.#map.leaflet);
  #form;
  #query = queryInAddress();
  #asking = false;
  /** Until then the map jumps to where it is to be, rather than glides. */
  #answered = false;
  /** When the next answer moves the map. @type {"always" | "if hidden" | "never"} */
  #refit = "never";

  /** @param {ServerInfo} info */
  constructor(info) {
    this.#form = new OptionsForm(info, (options, how) => this.#change({ options }, how));
    byId("query").hidden = false;
    byId("map").classList.add("editable");
    offerDownloads((format) => fetchRoutesFile(this.#asSent(this.#query), format));
    this.#listenToMap();
    addEventListener("hashchange", () => this.#followAddress());
    this.#followAddress();
  }

  #listenToMap() {
    const { leaflet } = this.#map;
    let waiting = 0;
    // By the time of the click, the field has lost the focus.
    let leavesField = false;
    byId("map").addEventListener(
      "pointerdown",
      () => (leavesField = document.activeElement?.matches(TYPED_FIELDS) ?? false),
      true,
    );
    leaflet.on("click", (/** @type {L.LeafletMouseEvent} */ { latlng, originalEvent }) => {
      if (this.#areas.drawing) this.#areas.place(latlng);
      else if (originalEvent.detail > 1) clearTimeout(waiting);
      else if (!leavesField || this.#waypoints.awaitsClick)
        waiting = setTimeout(() => this.#waypoints.place(latlng), DOUBLE_CLICK_WAIT);
    });
    byId("map").addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.target !== event.currentTarget) return;
      event.preventDefault();
      (this.#areas.drawing ? this.#areas : this.#waypoints).place(leaflet.getCenter());
    });
  }

  #followAddress() {
    this.#query = queryInAddress();
    this.#showGraph();
    this.#refit = this.#map.followAddress() ? "never" : "always";
    this.#showQuery();
    this.#ask();
  }

  /** @param {Partial<Query>} change @param {HowChanged} [how] */
  #change(change, how) {
    this.#query = { ...this.#query, ...change };
    this.#refit = this.#refitAfter(how);
    if (how !== "dragging") {
      putQueryInAddress(this.#query, how !== "still typing");
      if (this.#showGraph()) this.#map.findGraph();
      this.#showQuery();
    }
    this.#ask();
  }

  /**
   * New routes are fitted. Later ones are kept in view, unless the user has moved in on a part of them.
   * @param {HowChanged} [how]
   */
  #refitAfter(how) {
    const shown = this.#results.bounds();
    if (how === "dragging") return "never";
    if (how === "typed" || !shown.isValid()) return "always";
    return this.#map.leaflet.getBounds().contains(shown) ? "if hidden" : "never";
  }

  /** @returns {boolean} whether the query's graph is another than before */
  #showGraph() {
    const graph = this.#form.graphOf(this.#query.options);
    if (graph === this.#map.graph) return false;
    this.#map.showGraph(graph, serverTiles(graph.profile));
    return true;
  }

  #showQuery() {
    this.#waypoints.show(this.#query.points);
    this.#form.show(this.#query.options);
    this.#areas.show(this.#query.areas);
  }

  /** One request at a time, and then the latest query: a drag follows as fast as the server answers. */
  async #ask() {
    this.#waiting.giveUpIfOverdue();
    if (this.#asking) return;
    this.#asking = true;
    byId("results").setAttribute("aria-busy", "true");
    for (let asked; asked !== this.#query;) {
      asked = this.#query;
      await this.#answer(asked);
    }
    this.#fitAnswer();
    byId("results").setAttribute("aria-busy", "false");
    this.#asking = false;
  }

  /** Without the options that do nothing for this profile or kind of routes. @param {Query} query */
  #asSent(query) {
    return { ...query, options: this.#form.activeOptions(query.options) };
  }

  /** @param {Query} query */
  async #answer(query) {
    const { points, options } = query;
    const sent = this.#asSent(query);
    let answer;
    try {
      if (!this.#map.graph.view) {
        throw new Error(
          "This graph has no coordinates, so there is no map to show. Import it again with --coordinates.",
        );
      }
      this.#form.checkFilledIn();
      if (points[0] === "")
        this.#results.clear("Click the map to place the start, or type a street or a town.");
      else if (points.at(-1) === "") this.#results.clear("Click the map to place the destination.");
      else answer = await this.#waiting.for((signal) => fetchAnswer(sent, this.#map.graph, signal));
      if (answer) this.#showAnswer(answer, sent);
      await this.#showReach(sent, options.reach);
    } catch (problem) {
      if (!answer) this.#results.clear("");
      this.#showAreas([]);
      showError(problem);
    }
    this.#waypoints.linkToRoads(query === this.#query ? answer : undefined);
  }

  /** @param {Answer} answer @param {Query} sent */
  #showAnswer(answer, sent) {
    const names = sent.points.flatMap((text, i) => (text ? waypointName(i, sent.points.length) : []));
    const directions = this.#map.graph.kind === "osm" ? () => fetchDirections(sent) : undefined;
    this.#results.show(answer, kindOf(sent.options), { names, directions });
    if (answer.failed_point === undefined || answer.status !== "off_network") return;
    const name = names[answer.failed_point];
    showError(
      `${name.startsWith("Stop") ? name : `The ${name.toLowerCase()}`} is too far from any open road on this map. ` +
        "Click near a road to put it there, or drag its pin.",
    );
  }

  /** @param {Query} sent @param {string} [minutes] */
  async #showReach(sent, minutes) {
    if (!minutes || !sent.points.at(sent.options.arrive ? -1 : 0)) return this.#showAreas([]);
    const reach = await this.#waiting.for((signal) => fetchReach(sent, minutes, signal));
    this.#showAreas(reachAreas(reach, this.#map.longitude, this.#map.graph.kind === "osm"));
    if (reach.message) byId("reach-key").replaceChildren(element("li", {}, sentence(reach.message)));
  }

  /** @param {ReturnType<typeof reachAreas>} areas */
  #showAreas(areas) {
    this.#reach.clearLayers();
    for (const { shape } of areas) this.#reach.addLayer(shape.setStyle({ interactive: false }));
    this.#reach.bringToBack();
    byId("reach-key").replaceChildren(
      ...areas.map(({ swatch, words }) => element("li", {}, swatch, words)).reverse(),
    );
  }

  #fitAnswer() {
    const { leaflet } = this.#map;
    const bounds = this.#results.bounds().extend(this.#reach.getBounds());
    const found = bounds.isValid();
    // A point far from the graph, as when its halves are swapped, would take the view to a blank world.
    for (const place of this.#waypoints.places()) {
      if (found || this.#map.isNearGraph(place)) bounds.extend(place);
    }
    if (this.#refit !== "never" && bounds.isValid()) {
      const lone = bounds.getSouthWest().equals(bounds.getNorthEast());
      const hidden = !leaflet.getBounds().contains(bounds);
      if (lone && hidden) leaflet.panTo(bounds.getCenter());
      else if (!lone && (hidden || (found && this.#refit === "always")))
        this.#map.fit(bounds, this.#answered);
    }
    this.#refit = "never";
    this.#answered = true;
  }
}

export async function startLivePage() {
  new LivePage(await new Waiting(() => location.reload()).for(fetchInfo));
}
