// An answer: the list of its routes, kept in step with their lines on the map.

import { readAddress, writeAddress } from "./address.js";
import { Directions } from "./directions.js";
import { byId, element, showError, showWarnings } from "./dom.js";
import { movedPointNotes, routeCard } from "./route_card.js";
import { RouteLines } from "./route_lines.js";
import { counted, ENDINGS, headlineOf } from "./words.js";

/** How many more routes are listed and drawn at a time. */
const ROUTES_AT_ONCE = 50;

export class Results {
  #map;
  #lines;
  #directions;
  /** @type {Answer} */
  #answer = { status: "ok", routes: [] };
  /** @type {AskedTrip} */
  #trip = {};
  /** @type {HTMLElement[]} */
  #rows = [];
  /** The rank that stays highlighted while nothing is pointed at; 0 for none. */
  #chosen = 0;

  /** @param {import("./base_map.js").BaseMap} map */
  constructor(map) {
    this.#map = map;
    this.#directions = new Directions(map);
    this.#lines = new RouteLines(
      map.leaflet,
      (rank) => this.#highlight(rank),
      (rank) => {
        this.#choose(rank);
        this.#rows[rank - 1].parentElement?.scrollIntoView({ block: "nearest" });
      },
    );
    byId("more").addEventListener("click", () => {
      const listed = this.#rows.length;
      this.#list(listed + ROUTES_AT_ONCE);
      this.#rows[listed].focus();
    });
  }

  /** @param {Answer} answer @param {RouteKind} kind @param {AskedTrip} [trip] */
  show(answer, kind, trip = {}) {
    const found = answer.routes.length > 0;
    const chosen = Number(readAddress().get("route"));
    this.#answer = answer;
    this.#trip = trip;
    this.#chosen = answer.routes[chosen - 1] ? chosen : 0;
    this.#list(Math.max(ROUTES_AT_ONCE, this.#chosen));
    byId("status").textContent = found ? headlineOf(answer, kind) : "";
    byId("ending").textContent = (found && ENDINGS[answer.ended ?? ""]) || "";
    showWarnings(answer.warnings);
    byId("downloads").hidden = !found;
    showError(answer.message ?? (!found && answer.ended === "work_limit" ? ENDINGS.work_limit : ""));
  }

  /** @param {string} hint what to do next */
  clear(hint) {
    this.show({ status: "ok", routes: [] }, "shortest");
    byId("status").textContent = hint;
  }

  /** The box round the routes; not valid when there are none. */
  bounds() {
    return this.#lines.bounds(0);
  }

  /** @param {number} count */
  #list(count) {
    const routes = this.#answer.routes.slice(0, count);
    this.#lines.show(routes, this.#map.longitude);
    this.#rows = routes.map((route) => this.#row(route));
    byId("routes").replaceChildren(...this.#rows.map((row) => element("li", {}, row)));
    const left = this.#answer.routes.length - routes.length;
    byId("more").hidden = left === 0;
    byId("more").textContent = `Show ${counted(Math.min(left, ROUTES_AT_ONCE), "more route")}`;
    this.#showChosen();
  }

  /** @param {Route} route */
  #row(route) {
    const { rank } = route;
    const row = routeCard(route, this.#answer, this.#map.graph, this.#lines.departureCount(rank));
    row.append(...movedPointNotes(this.#answer, this.#trip.names));
    row.addEventListener("pointerenter", () => this.#highlight(rank));
    row.addEventListener("focus", () => this.#highlight(rank));
    row.addEventListener("pointerleave", () => this.#highlight(0));
    row.addEventListener("blur", () => this.#highlight(0));
    row.addEventListener("click", () => {
      this.#choose(rank);
      this.#map.fit(this.#lines.bounds(this.#chosen), true);
      row.parentElement?.scrollIntoView({ block: "nearest" });
    });
    row.addEventListener("keydown", (event) => {
      const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (step === undefined) return;
      event.preventDefault();
      this.#rows[rank - 1 + step]?.focus();
    });
    return row;
  }

  /** Choosing the chosen route lets it go. @param {number} rank */
  #choose(rank) {
    this.#chosen = rank === this.#chosen ? 0 : rank;
    writeAddress({ route: this.#chosen > 0 ? String(this.#chosen) : undefined });
    this.#showChosen();
  }

  #showChosen() {
    const { routes } = this.#answer;
    if (this.#chosen > 0) this.#directions.show(routes[this.#chosen - 1], this.#rows[this.#chosen - 1]);
    else this.#directions.hide();
    const hint = byId("directions-hint");
    const offered = Boolean(routes[0]?.directions ?? this.#trip.directions);
    hint.hidden = routes.length === 0 || this.#map.graph.kind !== "osm" || (offered && this.#chosen > 0);
    hint.textContent = offered
      ? "Choose a route for its directions."
      : "So long a list is saved without directions, unless you add --directions.";
    this.#highlight(0);
    if (this.#chosen > 0 && !routes[0].directions) this.#addDirections().catch(showError);
  }

  async #addDirections() {
    const { routes } = this.#answer;
    const guided = await this.#trip.directions?.();
    if (!guided || routes !== this.#answer.routes) return;
    if (routes.some(({ cost }, i) => cost !== guided[i]?.cost))
      throw new Error("The server’s map has changed since these routes were found. Reload the page.");
    routes.forEach((route, i) => (route.directions = guided[i].directions ?? []));
    this.#showChosen();
  }

  /** @param {number} pointedAt 0 for none */
  #highlight(pointedAt) {
    const lit = pointedAt || this.#chosen;
    this.#lines.highlight(lit);
    this.#rows.forEach((row, i) => {
      row.classList.toggle("lit", i + 1 === lit);
      row.setAttribute("aria-pressed", String(i + 1 === this.#chosen));
    });
  }
}
