// The steps that Back, Forward and Ctrl+Z go through, as in views/history/view.py. A step is all that one gesture changed.

const freshName = () => Math.random().toString(36).slice(2);

export class History {
  place = { name: freshName(), isNew: false };
  #steps = new Map();
  #gesture = null;
  #kept;
  #glances;

  /** Undoing leaves the `kept` choices as they are. The `glances` belong to a step, but make none. */
  constructor({ kept, glances }) {
    [this.#kept, this.#glances] = [kept, glances];
  }

  /** The choices of the step with that name, if there is one. */
  recall(name) {
    return this.#steps.get(name);
  }

  /** At the step with that name, or at an address. */
  arrive(texts, name) {
    [this.place, this.#gesture] = [{ name: this.#steps.has(name) ? name : freshName(), isNew: false }, null];
    this.#remember(texts);
  }

  change(texts, gesture) {
    const isStep = Object.entries(this.recall(this.place.name) ?? {}).some(([name, text]) => texts[name] !== text && !this.#glances.includes(name));
    if (isStep && gesture !== this.#gesture) [this.place, this.#gesture] = [{ name: freshName(), isNew: true }, gesture];
    this.#remember(texts);
  }

  #remember(texts) {
    this.#steps.set(this.place.name, Object.fromEntries(Object.entries(texts).filter(([name]) => !this.#kept.includes(name))));
  }
}
