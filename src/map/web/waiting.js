// Says so when the server is slow or silent, and offers to ask again.

import { Unanswered } from "./api.js";
import { byId, showError } from "./dom.js";

/** In milliseconds. */
const PATIENCE = 4000;

export class Waiting {
  /** Ends the request that the server is slow to answer, if there is one. @type {AbortController | null} */
  #overdue = null;

  /** @param {() => void} retry */
  constructor(retry) {
    byId("retry").onclick = retry;
  }

  giveUpIfOverdue() {
    this.#overdue?.abort();
  }

  /**
   * @template T
   * @param {(signal: AbortSignal) => Promise<T>} ask
   * @returns {Promise<T>}
   */
  async for(ask) {
    const controller = new AbortController();
    const timer = setTimeout(() => {
      this.#overdue = controller;
      showError("The server has not answered yet. You can wait, or try again.");
      byId("retry").hidden = false;
    }, PATIENCE);
    byId("retry").hidden = true;
    try {
      const answer = await ask(controller.signal);
      byId("retry").hidden = true;
      if (this.#overdue) showError("");
      return answer;
    } catch (problem) {
      byId("retry").hidden = !(problem instanceof Unanswered);
      throw problem;
    } finally {
      clearTimeout(timer);
      this.#overdue = null;
    }
  }
}
