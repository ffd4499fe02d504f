/** Runs the latest state in a worker, and drops work that no one waits for any more. */

import type { Outcome } from "./outcome.js";
import type { State } from "./state.js";

// build.js supplies these.
declare const WORKER_SOURCE: string;
declare const MODULE_BASE64: string;

/** Stale work may go on for so many milliseconds, which is about what a new worker costs. */
const PATIENCE = 300;

const script = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
const binary = atob(MODULE_BASE64);
const moduleBytes = new Uint8Array(binary.length).map((_, index) => binary.charCodeAt(index));

export class Engine {
  readonly #show: (outcome: Outcome | undefined) => void;
  #worker: Worker | undefined;
  #isBusy = false;
  #waiting: State | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  /** `show` gets `undefined` if the engine cannot run. */
  constructor(show: (outcome: Outcome | undefined) => void) {
    this.#show = show;
  }

  run(state: State): void {
    this.#waiting = state;
    if (this.#isBusy) this.#timer ??= setTimeout(() => this.#restart(), PATIENCE);
    else this.#next();
  }

  #restart(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#next();
  }

  #next(): void {
    const [state, isNew] = [this.#waiting, !this.#worker];
    clearTimeout(this.#timer);
    [this.#waiting, this.#timer, this.#isBusy] = [undefined, undefined, state !== undefined];
    if (state) (this.#worker ??= this.#start()).postMessage({ state, module: isNew ? moduleBytes : undefined });
  }

  #start(): Worker {
    const worker = new Worker(script);
    const finish = (outcome: Outcome | undefined): void => {
      if (worker !== this.#worker) return;
      if (!this.#waiting) this.#show(outcome);
      // WebAssembly never gives memory back.
      if (outcome && outcome.failure !== "room" && !outcome.isResultCut) this.#next();
      else this.#restart();
    };
    worker.addEventListener("message", ({ data }: MessageEvent<Outcome>) => finish(data));
    worker.addEventListener("error", () => finish(undefined));
    return worker;
  }
}
