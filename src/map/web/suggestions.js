// A field that suggests streets and towns as one types: the combobox of the ARIA Authoring Practices.

import { element } from "./dom.js";
import { parsePlace } from "./places.js";
import { readableNames } from "./words.js";

/** In milliseconds: how long the typing must pause. */
const TYPING_PAUSE = 120;

/**
 * Its town, or its coordinates if that would not tell it from another in the list.
 * @param {FoundPlace} place
 * @param {FoundPlace[]} all
 */
function whereabouts(place, all) {
  const alike = all.filter(
    ({ name, kind, near }) => name === place.name && kind === place.kind && near === place.near,
  );
  return alike.length > 1 ? `${place.lat.toFixed(3)}, ${place.lon.toFixed(3)}` : place.near;
}

export class Suggestions {
  #field;
  #find;
  #onSettle;
  #list;
  /** @type {FoundPlace[]} */
  #found = [];
  /** The position that the arrow keys have reached; -1 for the text as typed. */
  #active = -1;
  /** Counts the changes, so that suggestions which come late are dropped. */
  #turn = 0;
  #edited = false;

  /**
   * @param {HTMLInputElement} field with an id, and in the document
   * @param {(text: string) => Promise<FoundPlace[]>} find
   * @param {(picked?: FoundPlace) => void} onSettle given nothing when the text is meant as it was typed
   */
  constructor(field, find, onSettle) {
    this.#field = field;
    this.#find = find;
    this.#onSettle = onSettle;
    const id = `${field.id}-suggestions`;
    this.#list = element("ul", { id, class: "suggestions", role: "listbox", "aria-label": "Suggestions" });
    field.after(this.#list);
    field.setAttribute("role", "combobox");
    field.setAttribute("aria-autocomplete", "list");
    field.setAttribute("aria-controls", id);
    this.#show([]);
    field.addEventListener("input", () => this.#suggest());
    field.addEventListener("keydown", (event) => this.#onKey(event));
    field.addEventListener("blur", () => this.#settle());
    // The field keeps the focus, or the list would be gone before the click ends.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  async #suggest() {
    const turn = ++this.#turn;
    const text = this.#field.value.trim();
    this.#edited = true;
    this.#activate(-1);
    await new Promise((resume) => setTimeout(resume, TYPING_PAUSE));
    if (turn !== this.#turn) return;
    const isName = text !== "" && !parsePlace(text) && !text.includes("://");
    // If the server fails, it says why once the text is entered.
    const found = isName ? await this.#find(text).catch(() => []) : [];
    if (turn === this.#turn) this.#show(found);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.isComposing) return;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    const stops = this.#found.length + 1;
    if (event.key === "Tab") return this.#settle(this.#found[this.#active]);
    if (event.key === "Enter") this.#settle(this.#found[this.#active]);
    else if (event.key === "Escape") this.#close();
    else if (step && stops > 1) this.#activate(((this.#active + 1 + step + stops) % stops) - 1);
    else return;
    event.preventDefault();
  }

  /** @param {FoundPlace} [picked] */
  #settle(picked) {
    const changed = picked || this.#edited;
    this.#edited = false;
    this.#close();
    if (changed) this.#onSettle(picked);
  }

  #close() {
    this.#turn++;
    this.#show([]);
  }

  /** @param {FoundPlace[]} found */
  #show(found) {
    this.#found = found;
    const options = found.map((place, i) =>
      element(
        "li",
        { id: `${this.#list.id}-${i}`, role: "option" },
        element("bdi", {}, readableNames(place.name)),
        " ",
        element("small", {}, [place.kind, whereabouts(place, found)].filter(Boolean).join(" · ")),
      ),
    );
    options.forEach((option, i) => option.addEventListener("click", () => this.#settle(found[i])));
    this.#list.replaceChildren(...options);
    this.#list.hidden = found.length === 0;
    this.#field.setAttribute("aria-expanded", String(found.length > 0));
    this.#activate(-1);
  }

  /** @param {number} position */
  #activate(position) {
    const options = [...this.#list.children];
    this.#active = position;
    options.forEach((option, i) => option.setAttribute("aria-selected", String(i === position)));
    options[position]?.scrollIntoView({ block: "nearest" });
    if (position < 0) this.#field.removeAttribute("aria-activedescendant");
    else this.#field.setAttribute("aria-activedescendant", options[position].id);
  }
}
