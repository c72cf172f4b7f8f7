/**
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof (kind ?? HTMLElement))) throw new Error(`the page lacks #${id}`);
  return /** @type {T} */ (found);
}

/**
 * A new element. Strings among its children become text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {(Node | string)[]} children
 */
export function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** A message may begin with an option's name, which keeps its spelling. @param {string} message */
export const sentence = (message) =>
  message.replace(/^[a-z](?=[a-z]* )/, (letter) => letter.toUpperCase()).replace(/[^.?]$/, "$&.");

/**
 * Shows what went wrong as a sentence; "" takes it away.
 * @param {unknown} problem
 */
export function showError(problem) {
  const text = problem instanceof Error ? problem.message : String(problem);
  const box = byId("error");
  box.textContent = sentence(text);
  if (text) box.scrollIntoView({ block: "nearest" });
}

/** @param {string[]} [warnings] */
export function showWarnings(warnings = []) {
  byId("warnings").replaceChildren(...warnings.map((text) => element("li", {}, sentence(text))));
}

/**
 * Offers the file that `fetchFile` gives when a download button is pressed.
 * @param {(format: FileFormat) => Promise<Blob>} fetchFile
 * @param {string} [name] of the file, without its ending
 */
export function offerDownloads(fetchFile, name = "routes") {
  for (const format of /** @type {const} */ (["geojson", "gpx"])) {
    byId(format).addEventListener("click", async () => {
      try {
        const href = URL.createObjectURL(await fetchFile(format));
        element("a", { href, download: `${name}.${format}` }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      } catch (problem) {
        showError(problem);
      }
    });
  }
}
