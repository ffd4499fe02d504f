/** A string or bytes as the engine reads them, and the way back to the caller's offsets. */

/** A string has offsets in UTF-16 units, as `slice` takes them. Bytes have offsets in bytes. */
export type Text = string | Uint8Array;

/** `string` for any string, and otherwise `Uint8Array`. */
export type Like<T extends Text> = T extends string ? string : Uint8Array;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const SPLIT = "this splits a character, which a string cannot hold; use `unicode: true`, or a Uint8Array";

/** So that a loop over one long string encodes it once. */
let last: Encoded<string> | undefined;

export function encode<T extends Text>(text: T): Encoded<T> {
  if (typeof text !== "string" || text.length < 256) return new Encoded(text);
  if (last?.given !== text) {
    if (!last) queueMicrotask(() => (last = undefined));
    last = new Encoded<string>(text);
  }
  return last as Encoded<Text> as Encoded<T>;
}

export class Encoded<T extends Text> {
  readonly given: T;
  readonly bytes: Uint8Array;
  /** The place that was last asked for. Counting on from there keeps an iteration linear. */
  #byte = 0;
  #unit = 0;

  constructor(given: T) {
    this.given = given;
    if (typeof given === "string") {
      if (!given.isWellFormed()) {
        const index = given.search(/\p{Surrogate}/u);
        throw new TypeError(`a lone surrogate, at index ${index}, is no character; see toWellFormed()`);
      }
      this.bytes = encoder.encode(given);
    } else if (ArrayBuffer.isView(given) && given.BYTES_PER_ELEMENT === 1) {
      this.bytes = given;
    } else {
      throw new TypeError(`expected a string or a Uint8Array, not ${typeof given}`);
    }
  }

  /** With `rounding`, an offset inside a character moves to its end, and is no error. */
  offset(byte: number, rounding = false): number {
    if (this.bytes.length === this.given.length) return byte;
    while (this.#byte < byte) this.#unit += width(this.bytes[this.#byte++]);
    while (this.#byte > byte) this.#unit -= width(this.bytes[--this.#byte]);
    if (!rounding && width(this.bytes[byte]) === 0) throw new RangeError(SPLIT);
    return this.#unit;
  }

  /** An offset inside a character moves to its end, and one past the text stays past it. */
  byte(offset: number): number {
    if (offset > this.given.length) return this.bytes.length + 1;
    if (this.bytes.length === this.given.length) return offset;
    while (this.#unit > offset) this.#unit -= width(this.bytes[--this.#byte]);
    while (this.#unit < offset || width(this.bytes[this.#byte]) === 0) {
      this.#unit += width(this.bytes[this.#byte++]);
    }
    return this.#byte;
  }

  slice(start: number, end?: number): Like<T> {
    const { given } = this;
    return (typeof given === "string" ? given.slice(start, end) : given.subarray(start, end)) as Like<T>;
  }

  /** The bytes as a string, if this is one. */
  like(bytes: Uint8Array): Like<T> {
    try {
      return (typeof this.given === "string" ? decoder.decode(bytes) : bytes) as Like<T>;
    } catch (error) {
      throw error instanceof TypeError ? new RangeError(SPLIT) : error;
    }
  }
}

/** The UTF-16 units of the character that starts with this byte; 0 if none does. */
function width(byte = 0): number {
  return byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
}
