import type { Reply } from "./module.js";
import type { Encoded, Text } from "./text.js";

export interface Span {
  start: number;
  end: number;
}

/** What is wrong, or probably wrong, at a place in a pattern or a template. */
export interface Remark extends Span {
  /** The name of the cause, such as `UnclosedGroup`. */
  kind: string;
  /** Several lines, with carets under the place. */
  message: string;
  /** The whole pattern or template as it was probably meant. */
  suggestion: Text | undefined;
}

/** A wrong pattern or template, or one that cannot be compared or translated. */
export class PatternError extends Error implements Remark {
  override name = "PatternError";
  declare kind: string;
  declare start: number;
  declare end: number;
  declare suggestion: Text | undefined;
  /** In a set, the index of the pattern that is wrong. */
  declare pattern?: number;

  constructor(remark: Remark) {
    super(remark.message);
    Object.assign(this, remark);
  }
}

/** A search used up its steps or its memory. Whether there is a match is not known. */
export class BudgetError extends Error {
  override name = "BudgetError";
}

/** A span in a pattern may hold part of a character, and then gets all of it. */
export function readSpan(reply: Reply, source: Encoded<Text>): Span {
  let start = reply.number();
  while (typeof source.given === "string" && ((source.bytes[start] ?? 0) & 0xc0) === 0x80) start--;
  return { start: source.offset(start), end: source.offset(reply.number(), true) };
}

export function readRemark(reply: Reply, source: Encoded<Text>): Remark {
  const [message, kind, span, spelling] = [reply.words(), reply.words(), readSpan(reply, source), reply.bytes()];
  const isString = typeof source.given === "string";
  const suggestion = spelling && (isString ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(spelling) : spelling);
  return { message, kind, ...span, suggestion };
}

/** Throws if the reply is an error. Its span is in `source`. */
export function checked(reply: Reply, source: Encoded<Text>): Reply {
  if (reply.status === 0) return reply;
  const remark = readRemark(reply, source);
  throw remark.kind.startsWith("OutOf") ? new BudgetError(remark.message) : new PatternError(remark);
}
