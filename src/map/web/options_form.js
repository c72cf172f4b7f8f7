// The form of options.

import { VEHICLE_OPTIONS } from "./address.js";
import { byId, element } from "./dom.js";
import { percent } from "./words.js";

/** The engine's defaults, which the address leaves out. @type {Record<string, string>} */
const OPTION_DEFAULTS = { k: "3", max_overlap: "0.7", metric: "time" };
const CHOICE_SET_ROUTES = "20";
/**
 * What each kind of routes asks for. The shortest say so, since a page that is asked nothing picks for itself.
 * @type {Record<string, Record<string, string>>}
 */
const KINDS = {
  different: { diverse: "true", choice_set: "" },
  shortest: { diverse: "false", choice_set: "" },
  choice_set: { diverse: "", choice_set: "true" },
};

/** @param {Record<string, string>} options @returns {RouteKind} */
export const kindOf = ({ diverse, choice_set }) =>
  choice_set === "true" ? "choice_set" : diverse === "true" ? "different" : "shortest";

/** @param {GraphInfo} graph */
const hasVehicle = ({ profile }) => profile === "car" || profile === "truck";

/**
 * The options that would do nothing to a route. They stay in the form, for when they do.
 * @param {Record<string, string>} options
 * @param {GraphInfo} graph
 */
const idleOptions = (options, graph) => [
  "reach",
  ...(kindOf(options) === "different" ? [] : ["max_overlap"]),
  ...(graph.kind === "plain" ? ["metric", "avoid", "depart", "arrive", "holiday"] : []),
  ...(hasVehicle(graph) ? [] : VEHICLE_OPTIONS),
  ...(options.depart || options.arrive ? [] : ["holiday"]),
];

/** "7,5" is seven and a half. "7,500" could be either, so the server is left to refuse it. @param {string} text */
const withDecimalPoint = (text) => text.trim().replace(/^(\d+),(\d\d?)$/, "$1.$2");

export class OptionsForm {
  #form = byId("options", HTMLFormElement);
  #time = byId("depart", HTMLInputElement);
  #info;
  /** @type {Record<string, string>} */
  #options = {};
  /** Whether the time has changed since its field got the focus. Each digit changes it. */
  #typingTime = false;
  #timeHalfFilled = false;

  /**
   * @param {ServerInfo} info
   * @param {(options: Record<string, string>, how?: HowChanged) => void} onChange
   */
  constructor(info, onChange) {
    this.#info = info;
    const profiles = [...info.graphs.map(({ profile }) => profile), ...info.vehicles.map(({ name }) => name)];
    for (const profile of profiles) {
      const radio = element("input", { type: "radio", name: "profile", value: profile });
      const name = profile.charAt(0).toUpperCase() + profile.slice(1);
      byId("profiles").append(element("label", {}, radio, element("span", {}, name)));
    }
    byId("profile-option").hidden = profiles.length === 1;
    byId("k", HTMLInputElement).max = String(info.limits.k);
    byId("settings", HTMLDetailsElement).open = !matchMedia("(max-width: 700px)").matches;

    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", () =>
      this.#showOverlap(byId("max-overlap", HTMLInputElement).value),
    );
    /** @param {HTMLInputElement} field */
    const changed = (field) => {
      const how = field === this.#time && this.#typingTime ? "still typing" : undefined;
      this.#typingTime = field === this.#time;
      this.#timeHalfFilled = this.#time.validity.badInput;
      onChange(this.#optionsAfter(field), how);
    };
    this.#form.addEventListener(
      "change",
      ({ target }) => target instanceof HTMLInputElement && changed(target),
    );
    // Browsers tell of no change while a time stays incomplete.
    this.#time.addEventListener("keyup", () => {
      if (this.#time.validity.badInput !== this.#timeHalfFilled) changed(this.#time);
    });
    this.#time.addEventListener("blur", () => {
      if (this.#time.validity.badInput !== this.#timeHalfFilled) changed(this.#time);
      this.#typingTime = false;
    });
    byId("clear-time").addEventListener("click", () => {
      this.#time.value = "";
      changed(this.#time);
      this.#typingTime = false;
    });
  }

  /** That of the profile, or of the named vehicle. @param {Record<string, string>} options */
  graphOf(options) {
    const { graphs, vehicles } = this.#info;
    const wanted = vehicles.find(({ name }) => name === options.profile)?.profile ?? options.profile;
    return graphs.find(({ profile }) => profile === wanted) ?? graphs[0];
  }

  /** @param {Record<string, string>} options */
  activeOptions(options) {
    const idle = idleOptions(options, this.graphOf(options));
    return Object.fromEntries(Object.entries(options).filter(([name]) => !idle.includes(name)));
  }

  /** Throws for a field that shows something, but whose value the browser gives as empty. */
  checkFilledIn() {
    if (this.#time.validity.badInput)
      throw new Error(
        "The time is only partly filled in. Give both the date and the time of day, or clear it.",
      );
    if (byId("k", HTMLInputElement).validity.badInput)
      throw new Error("The number of routes is not a number.");
  }

  /** @param {Record<string, string>} options */
  show(options) {
    this.#options = options;
    /** @type {Record<string, string>} */
    const values = { ...this.#defaultsOf(options), ...options, kind: kindOf(options) };
    values.time = options.depart ?? options.arrive ?? "";
    values.when = options.depart ? "depart" : options.arrive ? "arrive" : this.#valueOf("when") || "depart";
    for (const input of this.#form.querySelectorAll("input")) {
      const value = values[input.name] ?? "";
      if (input.type === "radio" || input.type === "checkbox")
        input.checked = value.split(",").includes(input.value);
      // Setting a date that is half typed would wipe it.
      else if (input.value !== value && !(input.type === "number" && input.validity.badInput))
        input.value = value;
    }
    const vehicle = hasVehicle(this.graphOf(options));
    byId("overlap-option").hidden = values.kind !== "different";
    byId("vehicle-option").hidden = !vehicle;
    byId("holiday-option").hidden = !values.time && !options.holiday;
    byId("clear-time").hidden = !values.time && !this.#time.validity.badInput;
    byId("situation-label").textContent = vehicle ? "Vehicle and time" : "Time";
    if ([...VEHICLE_OPTIONS, "depart", "arrive"].some((name) => options[name]))
      byId("situation", HTMLDetailsElement).open = true;
    this.#showOverlap(values.max_overlap);
  }

  /** @param {string} name */
  #valueOf(name) {
    return new FormData(this.#form).getAll(name).join(",");
  }

  /** @param {HTMLInputElement} changed @returns {Record<string, string>} */
  #changeBy({ name, value }) {
    if (name === "kind") return KINDS[value];
    if (name === "time" || name === "when")
      return { depart: "", arrive: "", [this.#valueOf("when")]: this.#time.value };
    return {
      [name]: VEHICLE_OPTIONS.includes(name) ? withDecimalPoint(this.#valueOf(name)) : this.#valueOf(name),
    };
  }

  /** @param {HTMLInputElement} changed */
  #optionsAfter(changed) {
    const options = { ...this.#options, ...this.#changeBy(changed) };
    const defaults = this.#defaultsOf(options);
    return Object.fromEntries(
      Object.entries(options).filter(([key, text]) => text && text !== defaults[key]),
    );
  }

  /** @param {Record<string, string>} options @returns {Record<string, string>} */
  #defaultsOf(options) {
    const k = kindOf(options) === "choice_set" ? CHOICE_SET_ROUTES : OPTION_DEFAULTS.k;
    return { ...OPTION_DEFAULTS, k, profile: this.#info.graphs[0].profile };
  }

  /** @param {string} share */
  #showOverlap(share) {
    const words = `${percent(Number(share))} overlap`;
    byId("overlap-value").textContent = words;
    byId("max-overlap").setAttribute("aria-valuetext", words);
  }
}
