/** Matches, as the module's replies give them. */

import type { Span } from "./errors.js";
import { NONE, type Reply } from "./module.js";
import type { Encoded, Like, Text } from "./text.js";

export interface Group<T extends Text = string> extends Span {
  text: T;
}

export interface Match<T extends Text = string> extends Group<T> {
  /** From group 1 on. A position capture is empty; only a regular expression's can be missing. */
  groups: (Group<T> | undefined)[];
  /** A regular expression's named groups that took part. */
  named: Record<string, Group<T>>;
}

/** What compiling tells of a pattern. */
export interface Shape {
  groupCount: number;
  isLinear: boolean;
  names: [string, number][];
}

export function readShape(reply: Reply): Shape {
  const [groupCount, isLinear] = [reply.number() - 1, reply.number() !== 0];
  return { groupCount, isLinear, names: reply.list(() => [reply.words(), reply.number()]) };
}

export function readMatch<T extends Text>(reply: Reply, encoded: Encoded<T>, shape: Shape): Match<Like<T>> {
  const group = (): Group<Like<T>> | undefined => {
    const [first, last] = [reply.number(), reply.number()];
    if (first === NONE) return undefined;
    const [from, to] = [encoded.offset(first), encoded.offset(last)];
    return { start: from, end: to, text: encoded.slice(from, to) };
  };
  const whole = group()!;
  const groups = [];
  while (groups.length < shape.groupCount) groups.push(group());
  const named: Match<Like<T>>["named"] = Object.create(null);
  for (const [name, number] of shape.names) {
    const found = groups[number - 1];
    if (found) named[name] = found;
  }
  return { start: whole.start, end: whole.end, text: whole.text, groups, named };
}
