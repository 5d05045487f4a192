// A pool of workers. Where a host forbids them, the same short tasks run on the page's own thread.

import { runLibrary } from "../../../kit/library.js";
import { perform } from "../engine/tasks.js";
import { carriedBytes } from "./wire.js";

const MOST_WORKERS = 8;
const TASK_SAMPLES = [64, 16_384];

/** A function that does one task at a time: in a worker, or on this thread once that has failed. */
function startWorker(address) {
  let [worker, underway] = [null, null];
  const here = ({ task, resolve }) => resolve(new Promise((later) => setTimeout(later)).then(() => perform(task)));
  try {
    worker = new Worker(address);
    worker.onmessage = ({ data }) => underway.resolve(data);
    worker.onerror = (event) => {
      event.preventDefault();
      worker = null;
      if (underway) here(underway);
    };
  } catch {
    // Some browsers refuse at once, and others by the event.
  }
  return (task) =>
    new Promise((resolve) => {
      underway = { task, resolve };
      if (worker) worker.postMessage(task);
      else here(underway);
    });
}

class Workers {
  #idle;
  #waiting = [];

  constructor(programs) {
    const source = [programs, "\n", document.getElementById("worker").textContent];
    const address = URL.createObjectURL(new Blob(source, { type: "text/javascript" }));
    this.count = Math.min(navigator.hardwareConcurrency || 2, MOST_WORKERS);
    this.#idle = Array.from({ length: this.count }, () => startWorker(address));
  }

  perform(task, signal) {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ task, signal, resolve, reject });
      this.#dispatch();
    });
  }

  /** Does `task` for the samples, and writes each result at its sample in `into`. Rejects once `signal` aborts. */
  async fill(task, samples, into, signal) {
    const length = Math.min(Math.max(Math.ceil(samples.length / this.count), TASK_SAMPLES[0]), TASK_SAMPLES[1]);
    const finish = async (part) => {
      const { done, arrays } = await this.perform({ ...task, samples: part }, signal);
      for (const [name, values] of Object.entries(arrays)) {
        const target = into[name];
        for (let place = 0; place < done; place++) target[part[place]] = values[place];
      }
      // What was too slow for one task is shared out again.
      const middle = (done + part.length) >> 1;
      const rest = part.length - done > 4 * done ? [part.slice(done, middle), part.slice(middle)] : [part.slice(done)];
      await Promise.all(rest.filter((each) => each.length).map(finish));
    };
    const parts = Array.from({ length: Math.ceil(samples.length / length) }, (_, place) => samples.slice(place * length, (place + 1) * length));
    await Promise.all(parts.map(finish));
    signal.throwIfAborted();
  }

  #dispatch() {
    while (this.#idle.length && this.#waiting.length) {
      const order = this.#waiting.shift();
      if (order.signal.aborted) order.reject(order.signal.reason);
      else this.#give(this.#idle.pop(), order);
    }
  }

  async #give(worker, { task, resolve, reject }) {
    await worker(task).then(resolve, reject);
    this.#idle.push(worker);
    this.#dispatch();
  }
}

const pools = {};

/** Compiling all programs would delay the first picture, so each shape of tensor has a pool, started on first use. */
export function workersFor(shape) {
  return (pools[shape] ??= carriedBytes(`programs${shape}`).then((programs) => {
    const workers = new Workers(programs);
    // Single runs are computed on this thread.
    runLibrary(programs);
    return workers;
  }));
}
