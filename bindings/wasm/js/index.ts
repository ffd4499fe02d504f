/** aardio's patterns for JavaScript. `docs/javascript.md` is the manual. */

import { type Remark, type Span, checked, readRemark, readSpan } from "./errors.js";
import { type Match, type Shape, readMatch, readShape } from "./match.js";
import { Operation, type Reply, type Request, SLOTS, call, owners } from "./module.js";
import { type Options, checkOptions, count, optionNumbers } from "./options.js";
import { Encoded, type Like, type Text, encode } from "./text.js";

export { BudgetError, PatternError, type Remark, type Span } from "./errors.js";
export type { Group, Match } from "./match.js";
export { init } from "./module.js";
export type { Options } from "./options.js";
export { PatternSet, type SetMatch } from "./set.js";
export type { Text } from "./text.js";

/** A part of a pattern, with its meaning in words. */
export interface Part extends Span {
  depth: number;
  meaning: string;
}

/** Where the attempt failed that came furthest. */
export interface Miss {
  /** What it got through, in the text. */
  attempt: Span;
  /** The item that failed, in the pattern. */
  item: Span;
  needs: string;
  /** The budget ran out before every start was tried. */
  isPartial: boolean;
}

export interface Translation {
  source: string;
  /** The option `unicode` for it. */
  unicode: boolean;
  /** If it lists invisible spaces: the pattern for texts that have no space beyond ASCII. */
  withAsciiSpaces?: Translation;
}

let nextSlot = 0;

/** A compiled pattern. It needs no freeing. */
export class Pattern {
  readonly source: Text;
  readonly groupCount: number;
  /** Whether every search is promised to take time linear in the text. */
  readonly isLinear: boolean;
  readonly #encoded: Encoded<Text>;
  readonly #options: Options;
  readonly #shape: Shape;
  #slot = 0;

  /** @throws {PatternError} */
  constructor(source: Text, options: Options = {}) {
    checkOptions(options);
    this.source = source instanceof Uint8Array ? Uint8Array.from(source) : source;
    this.#encoded = new Encoded(this.source);
    this.#options = { ...options };
    this.#shape = readShape(this.#compile());
    this.groupCount = this.#shape.groupCount;
    this.isLinear = this.#shape.isLinear;
  }

  /** Whether it matches anywhere. */
  test(text: Text): boolean {
    return !this.#call({ operation: Operation.Find, text: encode(text).bytes, numbers: [0, 1] }).isDone;
  }

  /** The leftmost match from `start`, where aardio's `^` holds. */
  find<T extends Text>(text: T, start = 0): Match<Like<T>> | undefined {
    return this.findAll(text, { start, limit: 1 })[0];
  }

  findAll<T extends Text>(text: T, { start = 0, limit = Infinity } = {}): Match<Like<T>>[] {
    const encoded = encode(text);
    const numbers: [number, number] = [encoded.byte(count(start, "start")), count(limit, "limit")];
    const reply = this.#call({ operation: Operation.Find, text: encoded.bytes, numbers });
    return reply.list(() => readMatch(reply, encoded, this.#shape));
  }

  /** The number of matches. */
  count(text: Text): number {
    return this.#call({ operation: Operation.Count, text: encode(text).bytes }).number();
  }

  /** Replaces every match, or the first `limit`. A function that gives `undefined` keeps the match. */
  replace<T extends Text>(
    text: T,
    replacement: Text | ((match: Match<Like<T>>) => Text | undefined),
    limit = Infinity,
  ): Like<T> {
    const encoded = encode(text);
    if (typeof replacement !== "function") {
      const template = encode(replacement);
      const numbers: [number, number] = [count(limit, "limit"), Number(typeof text === "string")];
      const request = { operation: Operation.Replace, text: encoded.bytes, source: template.bytes, numbers };
      return encoded.like(this.#call(request, template).rest());
    }
    let done = 0;
    const pieces = this.findAll(text, { limit }).flatMap((match): Text[] => {
      const before = encoded.slice(done, match.start);
      done = match.end;
      return [before, replacement(match) ?? match.text];
    });
    pieces.push(encoded.slice(done));
    if (typeof text === "string" && pieces.every((piece) => typeof piece === "string")) {
      return pieces.join("") as Like<T>;
    }
    return encoded.like(joined(pieces.map((piece) => new Encoded(piece).bytes)));
  }

  /** The pieces between matches, empty ones included. */
  split<T extends Text>(text: T): Like<T>[] {
    const [encoded, matches] = [encode(text), this.findAll(text)];
    return [...matches, undefined].map((next, index) => encoded.slice(matches[index - 1]?.end ?? 0, next?.start));
  }

  /** Up to 20 places where the pattern, or a template for it, probably does not mean what it seems to. */
  warnings(template?: Text): Remark[] {
    const source = template === undefined ? this.#encoded : encode(template);
    const operation = template === undefined ? Operation.Warnings : Operation.TemplateWarnings;
    const reply = this.#call({ operation, source: source.bytes });
    return reply.list(() => readRemark(reply, source));
  }

  /** What it means and how it searches, for people. The words may change in any release. */
  explain(): string {
    return new TextDecoder().decode(this.#call({ operation: Operation.Explain }).rest());
  }

  /** The parts that `explain` lists. */
  outline(): Part[] {
    const reply = this.#call({ operation: Operation.Outline });
    return reply.list(() => ({ ...readSpan(reply, this.#encoded), depth: reply.number(), meaning: reply.words() }));
  }

  /** Why the text has no match; `undefined` if it has one. */
  whyNot(text: Text): Miss | undefined {
    if (this.test(text)) return undefined;
    const encoded = encode(text);
    const reply = this.#call({ operation: Operation.Miss, text: encoded.bytes });
    const [attempt, item] = [readSpan(reply, encoded), readSpan(reply, this.#encoded)];
    return { attempt, item, needs: reply.words(), isPartial: reply.number() !== 0 };
  }

  /** For an expression of ECMAScript or PCRE: the aardio pattern with the same matches and groups. */
  toAardio(): Translation {
    const reply = this.#call({ operation: Operation.Translate });
    const [exact, simpler] = reply.list(() => ({ source: reply.words(), unicode: reply.number() !== 0 }));
    return simpler ? { ...exact!, withAsciiSpaces: simpler } : exact!;
  }

  #compile(): Reply {
    const numbers = optionNumbers(this.source, this.#options);
    const request = { operation: Operation.Compile, slot: nextSlot, source: this.#encoded.bytes, numbers };
    const reply = checked(call(request), this.#encoded);
    owners[(this.#slot = nextSlot)] = this;
    nextSlot = (nextSlot + 1) % SLOTS;
    return reply;
  }

  #call(request: Request, source = this.#encoded): Reply {
    if (owners[this.#slot] !== this) this.#compile();
    request.slot = this.#slot;
    request.maxSteps = this.#options.maxSteps;
    return checked(call(request), source);
  }
}

/** A pattern that matches this text and nothing else. A regular expression may need it to be UTF-8. */
export function escape<T extends Text>(text: T): Like<T> {
  const encoded = encode(text);
  return encoded.like(call({ operation: Operation.Escape, source: encoded.bytes }).rest());
}

function joined(pieces: Uint8Array[]): Uint8Array {
  const all = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  pieces.reduce((at, piece) => (all.set(piece, at), at + piece.length), 0);
  return all;
}
