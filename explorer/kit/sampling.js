// Ordering pictures from the sampler, and clicking on them. The server's half is views/samples.

import { shownAt } from "./paint.js";
import { layerOf } from "./picture.js";

/** A standing order, which the sampler fills again for each new tensor. It answers on the topic `namePicture`. */
export class StandingOrder {
  #link;
  #name;
  #text = "{}";
  #number = 0;

  constructor(link, name) {
    [this.#link, this.#name] = [link, name];
  }

  /** `wanted` has the fields of a `sample` request in link/messages.py. With none, the order is withdrawn. */
  place(wanted = {}) {
    if (JSON.stringify(wanted) === this.#text) return;
    this.#text = JSON.stringify(wanted);
    this.#link.tell("sample", { name: this.#name, order: ++this.#number, ...wanted });
  }

  /** The latest answer, which may be to an earlier order or for an earlier tensor. */
  get picture() {
    return this.#link.data[`${this.#name}Picture`];
  }

  get isCurrent() {
    return this.picture?.order === this.#number && this.picture.revision >= this.#link.data.legend?.revision;
  }
}

/** Starts the runs from the very sample whose colour shows at that place of the globe's layer. */
export function pickSample(link, picture, globe, place) {
  const layer = layerOf(picture, globe);
  link.request("pick", { window: picture.window, place: globe === "field" ? place : layer.sourceOf(shownAt(layer, place).place) });
}
