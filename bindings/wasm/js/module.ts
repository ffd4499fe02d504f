/** The WebAssembly module: loading it, and one call of it. `src/calls.rs` is the other side. */

export const enum Operation {
  Compile,
  Escape,
  Find,
  Count,
  Replace,
  Warnings,
  TemplateWarnings,
  Explain,
  Outline,
  Miss,
  Translate,
  SetBegin,
  SetAdd,
  SetFinish,
  SetFirst,
  SetMatches,
  SetFind,
}

/** In place of a number or a text. */
export const NONE = 0xffff_ffff;

interface Exports {
  memory: WebAssembly.Memory;
  argument(index: number, length: number): number;
  call(operation: number, slot: number, first: number, second: number, maxSteps: number): number;
}

let compiled: WebAssembly.Module | undefined;
let running: Exports | undefined;

/** The module keeps so many patterns compiled, and any other is compiled again when it is used. */
export const SLOTS = 256;

/** Which pattern or set each slot of the running module holds. */
export const owners: (object | undefined)[] = [];

/**
 * Loads the engine; call it once before anything else. With no argument, it takes `apat.wasm` from
 * beside this file.
 */
export async function init(source?: BufferSource | WebAssembly.Module): Promise<void> {
  if (compiled) return;
  source ??= await ownFile();
  const module = source instanceof WebAssembly.Module ? source : await WebAssembly.compile(source);
  const instance = await WebAssembly.instantiate(module);
  running ??= instance.exports as unknown as Exports;
  compiled = module;
}

async function ownFile(): Promise<BufferSource> {
  const url = new URL("apat.wasm", import.meta.url);
  if (url.protocol === "file:") {
    // In a variable, so that a bundler for browsers leaves it alone.
    const files = "node:fs/promises";
    return (await import(files)).readFile(url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`cannot load ${url}: ${response.status}`);
  return response.arrayBuffer();
}

export interface Request {
  operation: Operation;
  slot?: number;
  numbers?: [number, number?];
  maxSteps?: number | undefined;
  source?: Uint8Array;
  text?: Uint8Array;
}

export function call({ operation, slot, numbers, maxSteps, source, text }: Request): Reply {
  if (!compiled) throw new Error("call `await init()` first");
  const module = (running ??= new WebAssembly.Instance(compiled).exports as unknown as Exports);
  [source, text].forEach((bytes, index) => {
    if (!bytes) return;
    const address = module.argument(index, bytes.length) >>> 0;
    if (address === 0) throw new RangeError("WebAssembly has no room for the text");
    new Uint8Array(module.memory.buffer).set(bytes, address);
  });
  let address: number;
  try {
    address = module.call(operation, slot ?? 0, numbers?.[0] ?? 0, numbers?.[1] ?? 0, maxSteps ?? -1) >>> 0;
  } catch (error) {
    // A module that has trapped cannot go on. The next call gets a new one.
    running = undefined;
    owners.length = 0;
    throw error;
  }
  const length = new DataView(module.memory.buffer).getUint32(address, true);
  const reply = new Reply(new Uint8Array(module.memory.buffer, address, length).slice());
  if (reply.status === 2) throw new RangeError("WebAssembly has no room for the result");
  return reply;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

export class Reply {
  readonly status: number;
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 4;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer);
    this.status = this.number();
  }

  get isDone(): boolean {
    return this.#at === this.#bytes.length;
  }

  number(): number {
    this.#at += 4;
    return this.#view.getUint32(this.#at - 4, true);
  }

  bytes(): Uint8Array | undefined {
    const length = this.number();
    return length === NONE ? undefined : this.#bytes.subarray(this.#at, (this.#at += length));
  }

  words(): string {
    return decoder.decode(this.bytes());
  }

  rest(): Uint8Array {
    return this.#bytes.slice(this.#at);
  }

  /** Reads entries up to the end. */
  list<T>(read: () => T): T[] {
    const entries: T[] = [];
    while (!this.isDone) entries.push(read());
    return entries;
  }
}
