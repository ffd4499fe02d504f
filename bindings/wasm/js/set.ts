import { PatternError, checked } from "./errors.js";
import { type Match, type Shape, readMatch, readShape } from "./match.js";
import { Operation, type Reply, type Request, SLOTS, call, owners } from "./module.js";
import { type Options, checkOptions, count, optionNumbers } from "./options.js";
import { Encoded, type Like, type Text, encode } from "./text.js";

export interface SetMatch<T extends Text = string> extends Match<T> {
  /** Which pattern of the set it is a match of. */
  pattern: number;
}

/** Sets are dear to compile again, so they have slots of their own, after those of the patterns. */
const SET_SLOTS = 64;
let nextSlot = 0;

const NO_SOURCE = new Encoded<Text>("");

/** Many patterns, searched in one pass. It needs no freeing. */
export class PatternSet {
  readonly sources: readonly Text[];
  readonly #options: Options;
  readonly #shapes: Shape[];
  #slot = 0;

  /** @throws {PatternError} whose `pattern` is the index of the source that is wrong. */
  constructor(sources: Iterable<Text>, options: Options = {}) {
    if (typeof sources === "string" || sources instanceof Uint8Array) {
      throw new TypeError("a set needs a list of patterns, not one pattern");
    }
    checkOptions(options);
    const copy = (source: Text): Text => (source instanceof Uint8Array ? Uint8Array.from(source) : source);
    this.sources = Object.freeze(Array.from(sources, copy));
    this.#options = { ...options };
    this.#shapes = this.#compile();
  }

  /** The earliest listed pattern that matches anywhere, with its leftmost match. */
  first<T extends Text>(text: T): SetMatch<Like<T>> | undefined {
    const encoded = encode(text);
    return this.#read(this.#call({ operation: Operation.SetFirst, text: encoded.bytes }), encoded)[0];
  }

  /** The indices of all the patterns that match anywhere, in order. */
  matches(text: Text): number[] {
    const reply = this.#call({ operation: Operation.SetMatches, text: encode(text).bytes });
    return reply.list(() => reply.number());
  }

  /** The leftmost match wins, and at one start the earliest pattern. */
  findAll<T extends Text>(text: T, { start = 0, limit = Infinity } = {}): SetMatch<Like<T>>[] {
    const encoded = encode(text);
    const numbers: [number, number] = [encoded.byte(count(start, "start")), count(limit, "limit")];
    return this.#read(this.#call({ operation: Operation.SetFind, text: encoded.bytes, numbers }), encoded);
  }

  #read<T extends Text>(reply: Reply, encoded: Encoded<T>): SetMatch<Like<T>>[] {
    return reply.list(() => {
      const pattern = reply.number();
      return { pattern, ...readMatch(reply, encoded, this.#shapes[pattern]!) };
    });
  }

  #compile(): Shape[] {
    call({ operation: Operation.SetBegin });
    const shapes = this.sources.map((source, index) => {
      const [encoded, numbers] = [new Encoded(source), optionNumbers(source, this.#options)];
      try {
        return readShape(checked(call({ operation: Operation.SetAdd, source: encoded.bytes, numbers }), encoded));
      } catch (error) {
        if (error instanceof PatternError) error.pattern = index;
        if (error instanceof Error) error.message = `pattern ${index} of the set: ${error.message}`;
        throw error;
      }
    });
    checked(call({ operation: Operation.SetFinish, slot: SLOTS + nextSlot }), NO_SOURCE);
    owners[(this.#slot = SLOTS + nextSlot)] = this;
    nextSlot = (nextSlot + 1) % SET_SLOTS;
    return shapes;
  }

  #call(request: Request): Reply {
    if (owners[this.#slot] !== this) this.#compile();
    return checked(call({ ...request, slot: this.#slot, maxSteps: this.#options.maxSteps }), NO_SOURCE);
  }
}
